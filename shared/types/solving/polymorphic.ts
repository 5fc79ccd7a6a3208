// Solves constraints that relate variables to each other, as arise when a generic function is passed to another.
//
// 1. Close the constraints under transitivity. `T <: S` is an edge between variables, and any other target is a bound.
//    A lower and an upper bound of one variable imply further constraints between their parts.
// 2. Group the variables that depend on each other, through an edge or by appearing in a bound.
// 3. A group with no bounds at all could be anything, so one of its variables is left free to stand for it.
// 4. Solve the rest, each group after those that it depends on.

import { isObjectType, plainTuple } from "../builtins";
import type { TypeContext } from "../context";
import { copyVariable, unpackOf } from "../create";
import { meetTypes } from "../lattice/meet";
import { substitute } from "../substitute";
import { isTypeVariable, mentionedVariables } from "../traverse";
import type { Type, TypeVariable, TypeVarType } from "../type";
import { TypeKind } from "../type";
import type { Constraint } from "./constraint";
import { Direction } from "./constraint";
import { inferConstraints } from "./infer-constraints";
import type { SolveSettings } from "./solve";
import { solveBounds } from "./solve";

/** Recursive bounds such as `T :> list[T]` can imply new constraints without end. Real calls need a few dozen. */
const MAX_IMPLIED_CONSTRAINTS = 1000;

interface Unknown {
  readonly variable: TypeVariable;
  readonly lower: Set<Type>;
  readonly upper: Set<Type>;
  /** The unknowns that it is below, itself included. */
  readonly below: Set<Unknown>;
}

type Unknowns = ReadonlyMap<number, Unknown>;

export function solveTogether(
  cx: TypeContext,
  variables: readonly TypeVariable[],
  extra: readonly TypeVariable[],
  constraints: readonly Constraint[],
  settings: SolveSettings,
): { solved: Map<number, Type | undefined>; free: TypeVariable[] } {
  const solved = new Map<number, Type | undefined>();
  const free: TypeVariable[] = [];
  if (constraints.length === 0) return { solved, free };
  const unknowns = new Map<number, Unknown>();
  for (const variable of [...variables, ...extra]) {
    const unknown: Unknown = { variable, lower: new Set(), upper: new Set(), below: new Set() };
    unknown.below.add(unknown);
    unknowns.set(variable.variableId, unknown);
  }
  closeConstraints(cx, unknowns, withoutUnionEchoes(constraints));
  const groups = dependencyGroups(unknowns);
  // A variable whose bound mentions its own group, as in `T :> list[T]`, has no finite solution.
  const isCircular = (group: readonly Unknown[]): boolean =>
    group.some((each) => unknownsInBounds(unknowns, each).some((other) => group.includes(other)));
  if (groups.some(isCircular)) return { solved, free };
  const substitution = new Map<number, Type>();
  for (const group of groups) {
    const isUnbounded = group.every((each) => each.lower.size + each.upper.size === 0);
    const chosen = isUnbounded
      ? chooseFree(
          cx,
          group.map((each) => each.variable),
        )
      : undefined;
    if (chosen !== undefined) {
      free.push(chosen);
      const value = chosen.kind === TypeKind.TypeVarTuple ? plainTuple(cx, [unpackOf(chosen)]) : chosen;
      for (const each of group) each.lower.add(value);
    }
    solveGroup(cx, group, substitution, solved, settings);
  }
  return { solved, free };
}

/** Matching both ways turns `T <: S | None` into `S :> T` as well, which claims more than is known. */
function withoutUnionEchoes(constraints: readonly Constraint[]): Constraint[] {
  const isVariable = (type: Type, variable: TypeVariable): boolean =>
    type.kind === TypeKind.TypeVar && type.variableId === variable.variableId;
  const isEchoOf = (echo: Constraint, source: Constraint): boolean => {
    if (source.target.kind !== TypeKind.Union) return false;
    const { items } = source.target;
    const isSameWay = echo.direction === source.direction;
    if (echo === source)
      return source.direction === Direction.SubtypeOf && items.some((item) => isVariable(item, source.variable));
    if (isSameWay)
      return (
        isVariable(echo.variable, source.variable) &&
        echo.target.kind === TypeKind.TypeVar &&
        items.includes(echo.target)
      );
    return isVariable(echo.target, source.variable) && items.some((item) => isVariable(item, echo.variable));
  };
  return constraints.filter((echo) => !constraints.some((source) => isEchoOf(echo, source)));
}

/** The unknown that a target is nothing more than. */
function bareUnknown(unknowns: Unknowns, kind: TypeKind, target: Type): Unknown | undefined {
  const only = target.kind === TypeKind.Tuple && target.items.length === 1 ? target.items[0] : undefined;
  const inner = only?.kind === TypeKind.Unpack ? only.item : target;
  if (!isTypeVariable(inner) || inner.kind !== kind || (inner.kind === TypeKind.ParamSpec && inner.prefix.length > 0))
    return undefined;
  return unknowns.get(inner.variableId);
}

function closeConstraints(cx: TypeContext, unknowns: Unknowns, constraints: readonly Constraint[]): void {
  const pending = [...constraints];
  const all = [...unknowns.values()];
  const addBound = (unknown: Unknown, bound: Type, isLower: boolean): void => {
    const bounds = isLower ? unknown.lower : unknown.upper;
    if (bounds.has(bound)) return;
    bounds.add(bound);
    for (const other of isLower ? unknown.upper : unknown.lower) {
      const [low, high] = isLower ? [bound, other] : [other, bound];
      if (low === high) continue;
      const implied = [
        ...inferConstraints(cx, low, high, Direction.SubtypeOf),
        ...inferConstraints(cx, high, low, Direction.SupertypeOf),
      ];
      pending.push(...withoutUnionEchoes(implied));
    }
  };
  for (let index = 0; index < pending.length && index < constraints.length + MAX_IMPLIED_CONSTRAINTS; index++) {
    const { variable, direction, target } = pending[index];
    const unknown = unknowns.get(variable.variableId);
    if (unknown === undefined) continue;
    const other = bareUnknown(unknowns, variable.kind, target);
    const isBelow = direction === Direction.SubtypeOf;
    if (other === undefined) {
      const affected = isBelow ? all.filter((each) => each.below.has(unknown)) : unknown.below;
      for (const each of affected) addBound(each, target, !isBelow);
      continue;
    }
    const [low, high] = isBelow ? [unknown, other] : [other, unknown];
    if (low.below.has(high)) continue;
    for (const under of all.filter((each) => each.below.has(low))) {
      for (const over of [...high.below]) under.below.add(over);
      for (const bound of [...high.upper]) addBound(under, bound, false);
    }
    for (const over of high.below) for (const bound of [...low.lower]) addBound(over, bound, true);
  }
}

function unknownsInBounds(unknowns: Unknowns, { lower, upper }: Unknown): Unknown[] {
  return [...lower, ...upper]
    .flatMap(mentionedVariables)
    .flatMap((variable) => unknowns.get(variable.variableId) ?? []);
}

/** The strongly connected groups, each after those that it depends on. There are few unknowns, so plain searches do. */
function dependencyGroups(unknowns: Unknowns): Unknown[][] {
  const all = [...unknowns.values()];
  const direct = new Map(
    all.map((each) => [
      each,
      [...each.below, ...all.filter((other) => other.below.has(each)), ...unknownsInBounds(unknowns, each)],
    ]),
  );
  const reached = new Map<Unknown, Set<Unknown>>();
  for (const start of all) {
    const seen = new Set([start]);
    for (const each of seen) for (const next of direct.get(each) ?? []) seen.add(next);
    reached.set(start, seen);
  }
  const groups: Unknown[][] = [];
  // Whatever depends on a group reaches more than that group does.
  for (const each of all.toSorted((a, b) => (reached.get(a)?.size ?? 0) - (reached.get(b)?.size ?? 0))) {
    if (groups.some((group) => group.includes(each))) continue;
    groups.push(all.filter((other) => reached.get(each)?.has(other) && reached.get(other)?.has(each)));
  }
  return groups;
}

/** The variable that stands for a group, bounded so that it suits them all. The callee's own come first. */
function chooseFree(cx: TypeContext, group: readonly TypeVariable[]): TypeVariable | undefined {
  if (group.length === 1) return group[0];
  const bound = group.map((each) => each.upperBound).reduce((met, each) => meetTypes(cx, met, each));
  if (bound.kind === TypeKind.Never || bound.kind === TypeKind.None) return undefined;
  const restricted = group.filter(
    (each): each is TypeVarType => each.kind === TypeKind.TypeVar && each.values.length > 0,
  );
  if (restricted.length > 1 || (restricted.length === 1 && !isObjectType(bound))) return undefined;
  const [first] = group;
  return first.kind === TypeKind.TypeVar
    ? copyVariable(first, { upperBound: bound, values: restricted[0]?.values ?? [] })
    : first;
}

/** Each solution becomes a bound of the unsolved variables that are linked to it. */
function solveGroup(
  cx: TypeContext,
  group: readonly Unknown[],
  substitution: Map<number, Type>,
  solved: Map<number, Type | undefined>,
  settings: SolveSettings,
): void {
  const waiting = new Set(group);
  const known = (bounds: Set<Type>): Type[] => [...bounds].map((bound) => substitute(cx, bound, substitution));
  const found = new Map<number, Type>();
  for (;;) {
    const next = [...waiting].find((each) => each.lower.size + each.upper.size > 0);
    if (next === undefined) break;
    waiting.delete(next);
    const solution = solveBounds(cx, known(next.lower), known(next.upper), settings);
    solved.set(next.variable.variableId, solution);
    if (solution === undefined) continue;
    found.set(next.variable.variableId, solution);
    for (const other of waiting) {
      if (next.below.has(other)) other.lower.add(solution);
      if (other.below.has(next)) other.upper.add(solution);
    }
  }
  for (const [variableId, solution] of found) substitution.set(variableId, solution);
}
