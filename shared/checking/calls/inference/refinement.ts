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
import type { Bounds, Unknown } from "../../../types/solving/bounds";
import { addLowerBound, addUpperBound, isUnbounded } from "../../../types/solving/bounds";
import type { Covering } from "../../../types/solving/value";
import { keptInDeclaredBound, valueBetween } from "../../../types/solving/value";
import type { Type } from "../../../types/type";
import { TypeFlags, TypeKind } from "../../../types/type";
import type { Expectation } from "./expected-type";

/** Whether the expected type leaves the arguments a choice. */
export function leavesChoice(cx: TypeContext, { unknown: { lower, upper } }: Expectation): boolean {
  return !lower.some((floor) => upper.some((ceiling) => isSameType(cx, floor, ceiling)));
}

/** A value for every variable, from the arguments' bounds and the expected type's together. Absent unless all get one. */
export function refinedValues(
  cx: TypeContext,
  expectations: readonly Expectation[],
  bounds: Bounds,
  cover: Covering,
): Map<number, Type> | undefined {
  const values = new Map<number, Type>();
  for (const unknown of bounds.unknowns.filter(({ isBorrowed }) => !isBorrowed)) {
    // A generic function among the arguments could be given any value, so it is no reason for a narrower one.
    if ([...unknown.lower, ...unknown.upper].some((bound) => bounds.appearIn(bound))) return undefined;
    const expectation = expectations.find((each) => each.unknown.variable === unknown.variable);
    const value = valueWithin(cx, unknown, expectation?.unknown, cover);
    if (value === undefined) return undefined;
    const isFixed = expectation !== undefined && !leavesChoice(cx, expectation);
    values.set(unknown.variable.variableId, isFixed ? expectation.value : value);
  }
  return values;
}

function valueWithin(
  cx: TypeContext,
  unknown: Unknown,
  limits: Unknown | undefined,
  cover: Covering,
): Type | undefined {
  for (const bound of limits?.lower ?? []) addLowerBound(unknown, bound);
  for (const bound of limits?.upper ?? []) addUpperBound(unknown, bound);
  const found = isUnbounded(unknown) ? undefined : valueBetween(cx, unknown, cover);
  if (found === undefined || found.kind === TypeKind.Never || found.flags & TypeFlags.HasErased) return undefined;
  const value = keptInDeclaredBound(cx, unknown, found);
  // `(RED, 1)` fits `tuple[Literal[RED], int]`, but the list that it is put in forgets which colour it was.
  const lasting = eraseKnownValues(cx, value);
  return lasting === value || (limits?.upper ?? []).every((ceiling) => isSubtype(cx, lasting, ceiling))
    ? value
    : undefined;
}
