// Finds a type for each variable that satisfies its constraints: the join of its lower bounds if it has any, and else
// the meet of its upper bounds.

import { isObjectType } from "../builtins";
import type { TypeContext } from "../context";
import { AMBIGUOUS_NEVER, derivedAny, SPECIAL_ANY, unionOf } from "../create";
import { joinAll } from "../lattice/join";
import { meetTypes } from "../lattice/meet";
import { isSubtype } from "../relations/subtype";
import { isProtocolInstance } from "../shapes/instances";
import { unpackIndex } from "../shapes/tuples";
import { includesVariable, mentionedVariables } from "../traverse";
import type { Type, TypeVariable } from "../type";
import { TypeKind } from "../type";
import type { Constraint } from "./constraint";
import { Direction } from "./constraint";
import { solveTogether } from "./polymorphic";

export interface SolveSettings {
  /** Whether a variable without constraints is `Never`, as by default, rather than `Any`. */
  readonly strict?: boolean;
  /** Constraints may relate variables to each other, and some may be left free. */
  readonly polymorphic?: boolean;
  /** A solution outside a variable's bound is kept as it is, for the caller to skip. */
  readonly skipUnsatisfied?: boolean;
  /** Lower bounds make a union rather than a join, as a recursive type in the context needs. */
  readonly inferUnions?: boolean;
}

export interface Solution {
  /** One for each variable; absent where its constraints contradict each other. */
  readonly solutions: (Type | undefined)[];
  /** The variables that the solutions are still generic in. */
  readonly free: TypeVariable[];
}

export function solveConstraints(
  cx: TypeContext,
  variables: readonly TypeVariable[],
  allConstraints: readonly Constraint[],
  settings: SolveSettings = {},
): Solution {
  const constraints = withoutImpreciseParameters(allConstraints);
  const extra: TypeVariable[] = [];
  for (const constraint of constraints) {
    for (const each of constraint.extraVariables ?? []) {
      if (!includesVariable(variables, each) && !includesVariable(extra, each)) extra.push(each);
    }
  }
  const { solved, free } = settings.polymorphic
    ? solveTogether(cx, variables, extra, constraints, settings)
    : { solved: solveSeparately(cx, variables, extra, constraints, settings), free: [] };
  const solutions = variables.map((variable) => {
    if (!solved.has(variable.variableId)) return settings.strict === false ? SPECIAL_ANY : AMBIGUOUS_NEVER;
    const solution = solved.get(variable.variableId);
    if (solution === undefined || free.length > 0 || settings.skipUnsatisfied) return solution;
    return withinBound(cx, variable, solution, constraints);
  });
  return { solutions, free };
}

/** Parameters guessed from the arguments of a call give way to any that were read from a signature. */
function withoutImpreciseParameters(constraints: readonly Constraint[]): readonly Constraint[] {
  const isImprecise = ({ target }: Constraint): boolean => target.kind === TypeKind.Parameters && target.isImprecise;
  if (!constraints.some(isImprecise)) return constraints;
  const isPrecise = (each: Constraint): boolean =>
    !isImprecise(each) && (each.target.kind === TypeKind.Parameters || each.target.kind === TypeKind.ParamSpec);
  const known = constraints.filter(isPrecise).map((each) => each.variable);
  return constraints.filter((each) => !isImprecise(each) || !includesVariable(known, each.variable));
}

function solveSeparately(
  cx: TypeContext,
  variables: readonly TypeVariable[],
  extra: readonly TypeVariable[],
  constraints: readonly Constraint[],
  settings: SolveSettings,
): Map<number, Type | undefined> {
  const solved = new Map<number, Type | undefined>();
  for (const { variableId, kind } of variables) {
    const lower: Type[] = [];
    const upper: Type[] = [];
    for (const { variable, direction, target } of constraints) {
      if (variable.variableId === variableId) (direction === Direction.SupertypeOf ? lower : upper).push(target);
    }
    if (lower.length + upper.length === 0) continue;
    const isRagged = cx.options.rules.variadicLengthsAgree && kind === TypeKind.TypeVarTuple && differInLength(lower);
    const solution = isRagged ? undefined : solveBounds(cx, lower, upper, settings);
    // The variables of a generic argument mean nothing outside it.
    if (solution === undefined || !mentionsAny(solution, extra)) solved.set(variableId, solution);
  }
  return solved;
}

/** mypy joins such values of a TypeVarTuple to a tuple of any length, which the specification forbids. */
function differInLength(tuples: readonly Type[]): boolean {
  const lengths = tuples.flatMap((each) =>
    each.kind === TypeKind.Tuple && unpackIndex(each.items) < 0 ? [each.items.length] : [],
  );
  return new Set(lengths).size > 1;
}

export function mentionsAny(type: Type, variables: readonly TypeVariable[]): boolean {
  return variables.length > 0 && mentionedVariables(type).some((each) => includesVariable(variables, each));
}

export function solveBounds(
  cx: TypeContext,
  lower: readonly Type[],
  allUpper: readonly Type[],
  settings: SolveSettings,
): Type | undefined {
  // An upper bound that an earlier, failed inference left behind says nothing.
  const upper = allUpper.filter((bound) => bound !== AMBIGUOUS_NEVER);
  if (lower.length + upper.length === 0) return AMBIGUOUS_NEVER;
  const bottom =
    lower.length === 0 ? undefined : settings.inferUnions ? unionOf(lower) : joinAll(cx, inJoinOrder(lower));
  const top = upper.length === 0 ? undefined : upper.reduce((met, bound) => meetTypes(cx, met, bound));
  if (top?.kind === TypeKind.Any) return derivedAny(top);
  if (bottom?.kind === TypeKind.Any) return derivedAny(bottom);
  if (bottom === undefined || top === undefined) return bottom ?? top;
  return isSubtype(cx, bottom, top) ? bottom : undefined;
}

/** Joining is not associative. Once there is a union, later types are added to it, so unions and `None` go first. */
function inJoinOrder(types: readonly Type[]): readonly Type[] {
  const rank = (type: Type): number => (type.kind === TypeKind.Union ? 0 : type.kind === TypeKind.None ? 1 : 2);
  return types.length <= 2 ? types : types.toSorted((a, b) => rank(a) - rank(b));
}

/** A join may overshoot the variable's bound even though the bound itself satisfies every constraint. */
function withinBound(
  cx: TypeContext,
  variable: TypeVariable,
  solution: Type,
  constraints: readonly Constraint[],
): Type {
  const bound = variable.upperBound;
  if (variable.kind !== TypeKind.TypeVar || isObjectType(bound) || isSubtype(cx, solution, bound)) return solution;
  if (isProtocolInstance(cx, bound) && cx.facts.protocolMembers(bound.cls).includes("__call__")) return solution;
  const satisfies = ({ variable: other, direction, target }: Constraint): boolean =>
    other.variableId !== variable.variableId ||
    (direction === Direction.SubtypeOf ? isSubtype(cx, bound, target) : isSubtype(cx, target, bound));
  return constraints.every(satisfies) ? bound : solution;
}
