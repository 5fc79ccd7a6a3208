// The methods that stand in for another operator method: `__radd__` and `__iadd__` for `__add__`.

import { findMember, ownMember } from "../../declarations/classes/members";
import { inPlaceOperatorNarrower } from "../../diagnostics/messages/functions";
import type { ClassHandle } from "../../types/class-handle";
import { Relation } from "../../types/relations/relation";
import { takesCallsOf } from "../../types/relations/signatures";
import { isProperSubtype, isSameType } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import type { CallableType, FunctionLike, Type } from "../../types/type";
import type { Checker } from "../checker";
import { inheritedType } from "../classes/inherited";
import { OPERATOR_METHODS } from "../expressions/operator-methods";
import { checkReflectedMethod } from "./reflected-methods";
import type { DefinitionSite } from "./site";
import { firstLineOf, isOverloadImplementation, isOverloadRun } from "./site";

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
  if (forward !== undefined && !isOverloadImplementation(site)) checkReflectedMethod(c, site, signature, forward);
  const plain = PLAIN_OF_IN_PLACE.get(site.name);
  if (plain !== undefined && site.index === 0) checkInPlaceMethod(c, site, cls, plain);
}

/** `a += b` is typed by `__add__` where `a` is declared as a base, so `__iadd__` must take all that `__add__` does. */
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
