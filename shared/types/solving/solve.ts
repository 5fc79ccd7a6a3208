// Gives the unknowns their values.
//
// Usually each bound is a plain type, and `value.ts` settles each unknown alone. When a generic function is passed to
// another, bounds mention other unknowns:
//
//     def call(f: Callable[[A], B], x: A) -> B          call(wrap, 1), where wrap is (U) -> list[U]
//     int is below A, A below U, and list[U] below B
//
// Whatever is below an unknown must fit whatever is above it, which carries `int` up to `U`. Then unknowns are settled
// as their bounds become plain, and put into the bounds of the rest: `U` is `int`, so `B` is `list[int]`.
// An unknown that nothing bounds could be anything, and is left *free*.

import { isObjectType, plainTuple } from "../builtins";
import type { TypeContext } from "../context";
import { copyVariable, unpackOf } from "../create";
import { eraseVariables } from "../erase";
import { meetTypes } from "../lattice/meet";
import { substitute } from "../substitute";
import { includesVariable, isTypeVariable, mentionedVariables } from "../traverse";
import type { Type, TypeVariable } from "../type";
import { TypeKind } from "../type";
import type { Bounds, Unknown } from "./bounds";
import { isUnbounded } from "./bounds";
import { requireAssignable } from "./fit";
import type { Covering } from "./value";
import { coverByJoin, keptInDeclaredBound, valueBetween } from "./value";

/** Recursive bounds, as of a `T` above `list[T]`, can imply new ones without end. Real calls need a few dozen. */
const MAX_IMPLIED_FITS = 1000;

export interface Solution {
  /** By `variableId`. A value may mention the free variables. */
  readonly values: Map<number, Type>;
  readonly free: TypeVariable[];
  /** The unknowns whose bounds contradict each other. They have no value. */
  readonly conflicts: TypeVariable[];
}

interface Solving extends Solution {
  readonly cx: TypeContext;
  readonly bounds: Bounds;
  readonly cover: Covering;
}

export function solve(cx: TypeContext, bounds: Bounds, cover: Covering = coverByJoin): Solution {
  const solving: Solving = { cx, bounds, cover, values: new Map(), free: [], conflicts: [] };
  const mentionsUnknown = (bound: Type): boolean => bounds.appearIn(bound);
  if (bounds.unknowns.some(({ lower, upper }) => lower.some(mentionsUnknown) || upper.some(mentionsUnknown)))
    solveInTurn(solving);
  else {
    for (const unknown of bounds.unknowns) {
      if (isUnbounded(unknown)) leaveFree(solving, [unknown]);
      else settle(solving, unknown);
    }
  }
  return solving;
}

/** The values, with one type in place of every free variable. */
export function valuesWithFreeAs(cx: TypeContext, { values, free }: Solution, filler: Type): Map<number, Type> {
  if (free.length === 0) return values;
  const isFree = (variable: TypeVariable): boolean => includesVariable(free, variable);
  const filled = ([variableId, value]: [number, Type]): [number, Type] => [
    variableId,
    free.some((each) => each.variableId === variableId) ? filler : eraseVariables(cx, value, isFree, filler),
  ];
  return new Map([...values].map(filled));
}

function settle({ cx, cover, values, conflicts }: Solving, unknown: Unknown): void {
  const { variable, lower, isBorrowed } = unknown;
  const value = valueBetween(cx, unknown, cover);
  if (value !== undefined) values.set(variable.variableId, keptInDeclaredBound(cx, unknown, value));
  // The argument that lent the variable doesn't fit, and that is the error to report.
  else if (isBorrowed) values.set(variable.variableId, cover(cx, lower));
  else conflicts.push(variable);
}

/** A *link* is a bound that is nothing but another variable. It says nothing until one of the two has a value. */
function linkedVariable({ variable }: Unknown, bound: Type): TypeVariable | undefined {
  const only = bound.kind === TypeKind.Tuple && bound.items.length === 1 ? bound.items[0] : undefined;
  const other = only?.kind === TypeKind.Unpack ? only.item : bound;
  if (!isTypeVariable(other) || other.kind !== variable.kind) return undefined;
  return other.kind === TypeKind.ParamSpec && other.prefix.length > 0 ? undefined : other;
}

function spreadBounds({ cx, bounds }: Solving): void {
  const fitted = new Set<string>();
  for (let before = -1; fitted.size > before; ) {
    before = fitted.size;
    for (const { lower, upper } of [...bounds.unknowns]) {
      for (const source of [...lower]) {
        for (const target of [...upper]) {
          const pair = `${source.id} ${target.id}`;
          if (fitted.has(pair) || fitted.size >= MAX_IMPLIED_FITS) continue;
          fitted.add(pair);
          requireAssignable(cx, bounds, source, target);
        }
      }
    }
  }
}

function solveInTurn(solving: Solving): void {
  spreadBounds(solving);
  let waiting = solving.bounds.unknowns;
  while (waiting.length > 0) {
    const done = settleNext(solving, waiting) ?? freeNext(solving, waiting);
    // What is left goes round in a circle, as a `T` above `list[T]` does, and has no finite value.
    if (done === undefined) return;
    waiting = waiting.filter((unknown) => !done.includes(unknown));
  }
}

function findAmong(unknowns: readonly Unknown[], variable: TypeVariable | undefined): Unknown | undefined {
  return unknowns.find((unknown) => unknown.variable.variableId === variable?.variableId);
}

/** The unknown with the values so far put into its bounds, and without its links to those that have none. */
function asKnownSoFar({ cx, values, conflicts }: Solving, unknown: Unknown, waiting: readonly Unknown[]): Unknown {
  const isKnown = (bound: Type): boolean => {
    const linked = linkedVariable(unknown, bound);
    return linked === undefined || !(findAmong(waiting, linked) || includesVariable(conflicts, linked));
  };
  const known = (bounds: readonly Type[]): Type[] => bounds.filter(isKnown).map((each) => substitute(cx, each, values));
  return { ...unknown, lower: known(unknown.lower), upper: known(unknown.upper) };
}

/** Settles the first unknown that has bounds, and all of them plain. */
function settleNext(solving: Solving, waiting: readonly Unknown[]): Unknown[] | undefined {
  const isPlain = (bound: Type): boolean => !mentionedVariables(bound).some((each) => findAmong(waiting, each));
  for (const unknown of waiting) {
    const known = asKnownSoFar(solving, unknown, waiting);
    if (isUnbounded(known) || !known.lower.every(isPlain) || !known.upper.every(isPlain)) continue;
    settle(solving, known);
    return [unknown];
  }
  return undefined;
}

/** Frees the first group of linked unknowns that has no other bounds. */
function freeNext(solving: Solving, waiting: readonly Unknown[]): Unknown[] | undefined {
  for (const start of waiting) {
    const linked = new Set([start]);
    for (const each of linked)
      for (const bound of [...each.lower, ...each.upper])
        linked.add(findAmong(waiting, linkedVariable(each, bound)) ?? start);
    const group = waiting.filter((unknown) => linked.has(unknown));
    if (!group.every((unknown) => isUnbounded(asKnownSoFar(solving, unknown, waiting)))) continue;
    leaveFree(solving, group);
    return group;
  }
  return undefined;
}

/** Linked unknowns become one free variable. It is named after the first, so the callee's own name is preferred. */
function leaveFree({ cx, values, free }: Solving, group: readonly Unknown[]): void {
  const variable = commonVariable(
    cx,
    group.map((each) => each.variable),
  );
  if (variable === undefined) return;
  free.push(variable);
  for (const each of group) values.set(each.variable.variableId, valueOfVariable(cx, variable));
}

/** The value that stands for a variable itself. */
export function valueOfVariable(cx: TypeContext, variable: TypeVariable): Type {
  return variable.kind === TypeKind.TypeVarTuple ? plainTuple(cx, [unpackOf(variable)]) : variable;
}

/** A variable that allows only what all of these allow. Absent where that is nothing, or can't be written. */
function commonVariable(cx: TypeContext, variables: readonly TypeVariable[]): TypeVariable | undefined {
  const [first] = variables;
  if (variables.length === 1 || first.kind !== TypeKind.TypeVar) return first;
  const upperBound = variables.map((each) => each.upperBound).reduce((met, each) => meetTypes(cx, met, each));
  const lists = variables.flatMap((each) =>
    each.kind === TypeKind.TypeVar && each.values.length > 0 ? [each.values] : [],
  );
  const isEmpty = upperBound.kind === TypeKind.Never || upperBound.kind === TypeKind.None;
  if (isEmpty || lists.length + Number(!isObjectType(upperBound)) > 1) return undefined;
  return copyVariable(first, { upperBound, values: lists[0] ?? [] });
}
