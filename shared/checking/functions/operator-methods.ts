// `a + b` may end up in `a.__add__` or in `b.__radd__`, and `a += b` in `__iadd__` or `__add__`, depending on
// classes that are only known at run time. So each pair must agree, much as two overloads must.

import { findMember, ownMember } from "../../declarations/classes/members";
import { metaclassOf } from "../../declarations/classes/metaclass";
import {
  forwardOperatorNotCallable,
  inPlaceOperatorNarrower,
  operatorsOverlap,
  specialMethodShape,
} from "../../diagnostics/messages/functions";
import { headerOf } from "../../syntax/shapes";
import { isInstanceNamed } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { copyCallable, SPECIAL_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { Relation } from "../../types/relations/relation";
import { takesCallsOf } from "../../types/relations/signatures";
import { isProperSubtype, isSameType, isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import type { CallableType, FunctionLike, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { inheritedType } from "../classes/inherited";
import { OPERATOR_METHODS } from "../expressions/operator-methods";
import { accessMember } from "../members/access";
import { operatorMethodsConflict, withEachRestrictedValue } from "./overload-overlap";
import type { DefinitionSite } from "./site";
import { firstLineOf, isOverloadImplementation, isOverloadRun } from "./site";
import { positionalCallable } from "./special-methods";

const FORWARD_OF_REVERSE: ReadonlyMap<string, string> = new Map(
  Object.values(OPERATOR_METHODS).map(({ forward, reflected }) => [reflected, forward]),
);

const FORWARD_METHODS: ReadonlySet<string> = new Set(FORWARD_OF_REVERSE.values());

const PLAIN_OF_IN_PLACE: ReadonlyMap<string, string> = new Map(
  Object.values(OPERATOR_METHODS)
    .filter(({ forward, isArithmetic }) => isArithmetic && forward !== "__divmod__")
    .map(({ forward }) => [`__i${forward.slice(2)}`, forward]),
);

export function isForwardOperatorMethod(name: string): boolean {
  return FORWARD_METHODS.has(name);
}

/** `__add__` for `__iadd__`. */
export function plainOperatorMethod(inPlaceName: string): string | undefined {
  return PLAIN_OF_IN_PLACE.get(inPlaceName);
}

export function checkOperatorMethod(c: Checker, site: DefinitionSite, cls: ClassHandle, signature: CallableType): void {
  const forward = FORWARD_OF_REVERSE.get(site.name);
  if (forward !== undefined && !isOverloadImplementation(site)) checkReverseMethod(c, site, signature, forward);
  const plain = PLAIN_OF_IN_PLACE.get(site.name);
  if (plain !== undefined && site.index === 0) checkInPlaceMethod(c, site, cls, plain);
}

function checkReverseMethod(c: Checker, site: DefinitionSite, signature: CallableType, forwardName: string): void {
  if (!isSubtype(c, signature, positionalCallable(c, [SPECIAL_ANY, SPECIAL_ANY], SPECIAL_ANY))) {
    c.report(headerOf(site.node), specialMethodShape(site.name, showType(c, signature), "(self, other)"));
    return;
  }
  if (site.name === "__eq__" || site.name === "__ne__") return;
  const returns = properType(c, signature.returns);
  if (returns.kind === TypeKind.Any || isInstanceNamed(returns, "builtins.object")) return;
  for (const variant of withEachRestrictedValue(c, signature)) {
    if (reportForwardConflict(c, site, variant, forwardName)) return;
  }
}

function reportForwardConflict(c: Checker, site: DefinitionSite, reverse: CallableType, forwardName: string): boolean {
  const [self, other = self] = reverse.parameters.map((parameter) => parameter.type);
  const holder = operandInstance(c, other);
  if (holder === undefined || !unionItems(c, holder).every((item) => definesMember(item, forwardName))) return false;
  const at = headerOf(site.node);
  for (const forward of unionItems(
    c,
    silently(c, () => accessMember(c, other, forwardName, at)),
  )) {
    if (forward.kind === TypeKind.Any) continue;
    if (!isFunctionLike(forward)) {
      c.report(at, forwardOperatorNotCallable(forwardName, showType(c, other)));
      return true;
    }
    const asReverse = copyCallable(positionalCallable(c, [other, self], reverse.returns), {
      variables: reverse.variables,
    });
    if (signaturesOf(forward).some((item) => operatorsConflict(c, site, item, asReverse))) {
      c.report(at, operatorsOverlap(site.name, forwardName, showType(c, other)));
      return true;
    }
  }
  return false;
}

function definesMember(type: ProperType, name: string): boolean {
  return type.kind === TypeKind.Instance && findMember(type.cls, name) !== undefined;
}

/** Where the operand's own operator methods are looked up. */
function operandInstance(c: Checker, operand: Type): Type | undefined {
  const type = boundOf(c, operand);
  if (type.kind === TypeKind.Union) return type;
  if (type.kind !== TypeKind.TypeOf) return fallbackInstance(c, type);
  return type.item.kind === TypeKind.Instance ? metaclassOf(type.item.cls) : undefined;
}

function boundOf(c: Checker, type: Type): ProperType {
  return properType(c, type.kind === TypeKind.TypeVar ? type.upperBound : type);
}

/** `reverse` has its operands in the order that they are written. */
function operatorsConflict(c: Checker, site: DefinitionSite, method: CallableType, reverse: CallableType): boolean {
  const operand = method.parameters.at(0);
  if (operand === undefined) return false;
  const [left, right] = reverse.parameters.map((parameter) => boundOf(c, parameter.type));
  if (isSameType(c, left, right)) return false;
  const forward = copyCallable(positionalCallable(c, [left, operand.type], method.returns), {
    variables: method.variables,
  });
  // Python tries the reverse method first if the right operand's class derives from the left's.
  const [first, second] = isSubtype(c, right, left) ? [reverse, forward] : [forward, reverse];
  return operatorMethodsConflict(c, first, second, site.cls);
}

function checkInPlaceMethod(c: Checker, site: DefinitionSite, cls: ClassHandle, plainName: string): void {
  const isOverloaded = isOverloadRun(site);
  if (!isOverloaded && site.node.decorators.length > 0) return;
  const [own, plain] = [ownMember(cls, site.name), findMember(cls, plainName)];
  if (own === undefined || plain === undefined) return;
  const [inPlace, general] = [own, plain].map((member) => properType(c, inheritedType(c, member, cls)));
  if (isFunctionLike(inPlace) && isFunctionLike(general) && takesAllOperandsOf(c, inPlace, general)) return;
  c.report(firstLineOf(site.node), inPlaceOperatorNarrower(site.name, plainName));
}

function takesAllOperandsOf(c: Checker, inPlace: FunctionLike, plain: FunctionLike): boolean {
  const [own, others] = [signaturesOf(inPlace), signaturesOf(plain)];
  const passes = (a: Type, b: Type): boolean => (own.length > 1 ? isSameType(c, a, b) : isProperSubtype(c, a, b));
  return (
    own.length === others.length &&
    own.every((item, index) => takesCallsOf(c, item, others[index], Relation.Proper, passes))
  );
}
