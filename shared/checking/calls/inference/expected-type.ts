// What the expected type says about a generic call, before any argument is looked at.
//
//     def wrap(item: T) -> list[T]
//     prices: list[float] = wrap(1)        list[T] must fit list[float], so T is float

import type { TypeContext } from "../../../types/context";
import { ERASED } from "../../../types/create";
import { eraseVariables } from "../../../types/erase";
import { properType } from "../../../types/shapes/aliases";
import { removeNone, unionItems } from "../../../types/shapes/unions";
import type { Unknown } from "../../../types/solving/bounds";
import { Bounds, isFreshVariable, isUnbounded, mayHaveUnknowns } from "../../../types/solving/bounds";
import { requireAssignable } from "../../../types/solving/fit";
import { admittedValue } from "../../../types/solving/instantiate";
import { valueBetween } from "../../../types/solving/value";
import { someType } from "../../../types/traverse";
import type { CallableType, Type, TypeVariable } from "../../../types/type";
import { TypeFlags, TypeKind } from "../../../types/type";
import type { Checker } from "../../checker";
import { expectsLiteral } from "../call-site";

/** A variable that the expected type settles. */
export interface Expectation {
  /** With the bounds that the expected type gives it. */
  readonly unknown: Unknown;
  readonly value: Type;
}

/** An expected type may mention what an enclosing call has yet to solve. Those parts say nothing. */
export function withoutOuterUnknowns(cx: TypeContext, type: Type): Type {
  return mayHaveUnknowns(type) ? eraseVariables(cx, type, isFreshVariable, ERASED) : type;
}

export function expectationsOfCall(c: Checker, signature: CallableType, expected: Type | undefined): Expectation[] {
  if (expected === undefined || !mayHaveUnknowns(signature.returns)) return [];
  const areOptional = [signature.returns, expected].every((type) =>
    unionItems(c, type).some((item) => item.kind === TypeKind.None),
  );
  const [result, place] = [signature.returns, withoutOuterUnknowns(c, expected)].map((type) =>
    areOptional ? removeNone(c, type) : type,
  );
  return isBestLeftToArguments(c, result, expected) ? [] : expectationsOf(c, signature.variables, result, place);
}

/** `first(circles)` is a `Circle` also where any `Shape` would do. Only `[]` or a literal needs to be told what it is. */
function isBestLeftToArguments(c: Checker, result: Type, expected: Type): boolean {
  const isBare = (result.kind === TypeKind.Union ? result.items : [result]).every(
    ({ kind }) => kind === TypeKind.TypeVar,
  );
  if (!isBare) return false;
  const proper = properType(c, expected);
  return !(proper.kind === TypeKind.Instance && proper.args.length > 0) && !expectsLiteral(c, expected);
}

/** The variables that get a complete and allowed value from `result` having to fit `place`. */
export function expectationsOf(
  cx: TypeContext,
  variables: readonly TypeVariable[],
  result: Type,
  place: Type,
): Expectation[] {
  const bounds = new Bounds(variables);
  requireAssignable(cx, bounds, result, place);
  const expectations: Expectation[] = [];
  for (const unknown of bounds.unknowns) {
    const found = unknown.isBorrowed || isUnbounded(unknown) ? undefined : valueBetween(cx, unknown);
    if (found === undefined || !canBeExpected(cx, found) || bounds.appearIn(found)) continue;
    const value = admittedValue(cx, unknown.variable, found);
    if (value !== undefined) expectations.push({ unknown, value });
  }
  return expectations;
}

export function canBeExpected(cx: TypeContext, type: Type): boolean {
  if (!isComplete(type)) return false;
  return (
    cx.options.rules.explicitNeverIsExpected ||
    type.kind === TypeKind.Never ||
    !someType(type, ({ kind }) => kind === TypeKind.Never)
  );
}

export function isComplete(type: Type): boolean {
  return (type.flags & (TypeFlags.HasAmbiguousNever | TypeFlags.HasErased)) === 0;
}
