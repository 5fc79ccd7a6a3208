// From mypy 2.5, the expected type only limits a variable, and the arguments may choose within the limits.
//
//     shapes: Sequence[Shape] = wrap(circle)       T is at most Shape and at least Circle: a list[Circle]
//     shapes: list[Shape] = wrap(circle)           T is exactly Shape
//
// The arguments are still evaluated with the expected values in mind. If they then have no values in common with the
// expected type, the expected values stand, and the arguments are what is reported.

import type { TypeContext } from "../../../types/context";
import { eraseKnownValues } from "../../../types/erase";
import { isSameType, isSubtype } from "../../../types/relations/subtype";
import type { Bounds } from "../../../types/solving/bounds";
import { addLowerBound, addUpperBound } from "../../../types/solving/bounds";
import { admittedValue } from "../../../types/solving/instantiate";
import type { Covering } from "../../../types/solving/value";
import { keptInDeclaredBound, valueBetween } from "../../../types/solving/value";
import type { Type } from "../../../types/type";
import { TypeFlags, TypeKind } from "../../../types/type";
import type { Expectation } from "./expected-type";

/** Whether the expected type leaves the arguments a choice. */
export function leavesChoice(cx: TypeContext, { unknown: { lower, upper }, value }: Expectation): boolean {
  if (value.kind === TypeKind.Any) return false;
  return !lower.some((floor) => upper.some((ceiling) => isSameType(cx, floor, ceiling)));
}

/** A value for each expectation, given the bounds that the arguments gave. Absent where the expected values stand. */
export function refinedValues(
  cx: TypeContext,
  expectations: readonly Expectation[],
  bounds: Bounds,
  cover: Covering,
): Type[] | undefined {
  const values: Type[] = [];
  for (const expectation of expectations) {
    const value = refinedValue(cx, expectation, bounds, cover);
    if (value === undefined) return undefined;
    values.push(leavesChoice(cx, expectation) ? value : expectation.value);
  }
  return values;
}

function refinedValue(
  cx: TypeContext,
  { unknown: limits }: Expectation,
  bounds: Bounds,
  cover: Covering,
): Type | undefined {
  const unknown = bounds.include(limits.variable, false);
  // A generic function among the arguments could be given any value, so it is no reason for a narrower one.
  if ([...unknown.lower, ...unknown.upper].some((bound) => bounds.appearIn(bound))) return undefined;
  for (const bound of limits.lower) addLowerBound(unknown, bound);
  for (const bound of limits.upper) addUpperBound(unknown, bound);
  const found = valueBetween(cx, unknown, cover);
  if (found === undefined || found.flags & TypeFlags.HasErased) return undefined;
  const value = admittedValue(cx, unknown.variable, keptInDeclaredBound(cx, unknown, found));
  // `(RED, 1)` fits `tuple[Literal[RED], int]`, but the list that it is put in forgets which colour it was.
  const lasting = value && eraseKnownValues(cx, value);
  return lasting && limits.upper.every((ceiling) => lasting === value || isSubtype(cx, lasting, ceiling))
    ? value
    : undefined;
}
