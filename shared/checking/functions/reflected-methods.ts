// Python has two routes for `left + right`: `left.__add__(right)`, and `right.__radd__(left)`. Which one it takes depends
// on classes that are only known at run time, so where both are open they must agree, much as two overloads must.
//
//     class Metres:
//         def __add__(self, other: Length) -> int: ...
//     class Feet(Length):
//         def __radd__(self, other: Metres) -> str: ...   # `Metres() + length` is typed `int`, and may give a `str`

import { findMember } from "../../declarations/classes/members";
import { metaclassOf } from "../../declarations/classes/metaclass";
import type { Message } from "../../diagnostics/diagnostic";
import { forwardOperatorNotCallable, operatorsOverlap, specialMethodShape } from "../../diagnostics/messages/functions";
import { headerOf } from "../../syntax/shapes";
import { isObjectType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { copyCallable, SPECIAL_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { isSameType, isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import type { CallableType, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { accessMember } from "../members/access";
import { operatorMethodsConflict, withEachRestrictedValue } from "./overload-overlap";
import type { DefinitionSite } from "./site";
import { positionalCallable } from "./special-methods";

/** One way to evaluate the operator, with the operands in the order that they are written. */
interface Route {
  readonly left: Type;
  readonly right: Type;
  readonly method: CallableType;
}

/** `forwardName` is `__add__` for `__radd__`. */
export function checkReflectedMethod(
  c: Checker,
  site: DefinitionSite,
  signature: CallableType,
  forwardName: string,
): void {
  const { name, node } = site;
  const isBinary = isSubtype(c, signature, positionalCallable(c, [SPECIAL_ANY, SPECIAL_ANY], SPECIAL_ANY));
  const problems = isBinary
    ? reflectedRoutes(c, name, signature).flatMap((route) => disagreements(c, site, route, forwardName))
    : [specialMethodShape(name, showType(c, signature), "(self, other)")];
  if (problems.length > 0) c.report(headerOf(node), problems[0]);
}

/** None where the method can't contradict another: `==` takes anything, and a result of `object` promises nothing. */
function reflectedRoutes(c: Checker, name: string, signature: CallableType): Route[] {
  const result = properType(c, signature.returns);
  if (["__eq__", "__ne__"].includes(name) || result.kind === TypeKind.Any || isObjectType(result)) return [];
  return withEachRestrictedValue(c, signature).map((method) => {
    const [right, left = right] = method.parameters.map(({ type }) => type);
    return { left, right, method };
  });
}

function disagreements(c: Checker, site: DefinitionSite, reflected: Route, forwardName: string): Message[] {
  const left = boundOf(c, reflected.left);
  if (!unionItems(c, left).every((item) => hasOperator(c, item, forwardName, item === left))) return [];
  const forward = silently(c, () => accessMember(c, reflected.left, forwardName, site.node));
  return unionItems(c, forward).flatMap((item) => {
    if (item.kind === TypeKind.Any) return [];
    if (!isFunctionLike(item)) return [forwardOperatorNotCallable(forwardName, showType(c, reflected.left))];
    const routes = signaturesOf(item).flatMap((method): Route[] =>
      method.parameters.slice(0, 1).map(({ type }) => ({ left, right: type, method })),
    );
    const isAtOdds = routes.some((route) => areAtOdds(c, route, reflected, site.cls));
    return isAtOdds ? [operatorsOverlap(site.name, forwardName, showType(c, reflected.left))] : [];
  });
}

/** A class object has the operators of its metaclass. In a union, only plain instances count. */
function hasOperator(c: Checker, operand: ProperType, name: string, isAlone: boolean): boolean {
  if (operand.kind !== TypeKind.Instance && !isAlone) return false;
  const isClass = operand.kind === TypeKind.TypeOf;
  const instance = !isClass
    ? fallbackInstance(c, operand)
    : operand.item.kind === TypeKind.Instance
      ? metaclassOf(operand.item.cls)
      : undefined;
  return instance !== undefined && findMember(instance.cls, name) !== undefined;
}

/** Python never reflects between operands of one class, and reflects first if the right one's derives from the left's. */
function areAtOdds(c: Checker, forward: Route, reflected: Route, cls: ClassHandle | undefined): boolean {
  const right = boundOf(c, reflected.right);
  if (isSameType(c, forward.left, right)) return false;
  const tried = isSubtype(c, right, forward.left) ? [reflected, forward] : [forward, reflected];
  const [first, second] = tried.map(({ left, right, method }) =>
    copyCallable(positionalCallable(c, [left, right], method.returns), { variables: method.variables }),
  );
  return operatorMethodsConflict(c, first, second, cls);
}

function boundOf(c: Checker, type: Type): ProperType {
  return properType(c, type.kind === TypeKind.TypeVar ? type.upperBound : type);
}
