// The value of one unknown: the lowest type above its lower bounds, or without any, the highest below its upper bounds.

import { isObjectType } from "../builtins";
import type { TypeContext } from "../context";
import { derivedAny, unionOf } from "../create";
import { joinAll } from "../lattice/join";
import { meetTypes } from "../lattice/meet";
import { latticeContextOf } from "../lattice/trail";
import { isSubtype } from "../relations/subtype";
import { isProtocolInstance } from "../shapes/instances";
import { unpackIndex } from "../shapes/tuples";
import type { Type } from "../type";
import { TypeKind } from "../type";
import type { Unknown } from "./bounds";

/** Makes one type that is above several. */
export type Covering = (cx: TypeContext, types: readonly Type[]) => Type;

/** A join with a union adds to it, while a join of two classes is a base. So unions and `None` go first. */
export function coverByJoin(cx: TypeContext, types: readonly Type[]): Type {
  const rank = (type: Type): number => (type.kind === TypeKind.Union ? 0 : type.kind === TypeKind.None ? 1 : 2);
  return joinAll(cx, types.length <= 2 ? types : types.toSorted((a, b) => rank(a) - rank(b)));
}

/** mypy 2.5 keeps the older join for what is written inside a dict display, whose values are so often of mixed types. */
export function coverInsideDict(cx: TypeContext, types: readonly Type[]): Type {
  return coverByJoin(latticeContextOf(cx, true), types);
}

export function coverByUnion(_: TypeContext, types: readonly Type[]): Type {
  return unionOf(types);
}

/** The unknown must have a bound. Absent where its bounds contradict each other. */
export function valueBetween(cx: TypeContext, unknown: Unknown, cover: Covering = coverByJoin): Type | undefined {
  const { lower, upper } = unknown.variable.kind === TypeKind.ParamSpec ? withoutGuesses(unknown) : unknown;
  if (unknown.variable.kind === TypeKind.TypeVarTuple && cx.options.rules.variadicLengthsAgree && differInLength(lower))
    return undefined;
  const ceiling = upper.length === 0 ? undefined : upper.reduce((met, bound) => meetTypes(cx, met, bound));
  if (ceiling?.kind === TypeKind.Any) return derivedAny(ceiling);
  if (lower.length === 0) return ceiling;
  const floor = cover(cx, lower);
  if (floor.kind === TypeKind.Any) return derivedAny(floor);
  return ceiling === undefined || isSubtype(cx, floor, ceiling) ? floor : undefined;
}

/** Parameters guessed from the arguments of a call give way to any that were read from a signature. */
function withoutGuesses(unknown: Unknown): Unknown {
  const isRead = (bound: Type): boolean => bound.kind !== TypeKind.Parameters || !bound.isImprecise;
  const [lower, upper] = [unknown.lower.filter(isRead), unknown.upper.filter(isRead)];
  return lower.length + upper.length === 0 ? unknown : { ...unknown, lower, upper };
}

function differInLength(tuples: readonly Type[]): boolean {
  const fixed = tuples.flatMap((each) => (each.kind === TypeKind.Tuple && unpackIndex(each.items) < 0 ? each : []));
  return fixed.some(({ items }) => items.length !== fixed[0].items.length);
}

/** `1` and `"a"` join to `object`. For a `T` with the bound `int | str`, that bound is the better value. */
export function keptInDeclaredBound(cx: TypeContext, { variable, lower, upper }: Unknown, value: Type): Type {
  const declared = variable.upperBound;
  if (variable.kind !== TypeKind.TypeVar || isObjectType(declared) || isSubtype(cx, value, declared)) return value;
  if (isProtocolInstance(cx, declared) && cx.facts.protocolMembers(declared.cls).includes("__call__")) return value;
  const isBetween =
    lower.every((bound) => isSubtype(cx, bound, declared)) && upper.every((bound) => isSubtype(cx, declared, bound));
  return isBetween ? declared : value;
}
