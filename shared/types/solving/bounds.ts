// What is known of the type variables that are being solved for: the *unknowns*.
//
// Passing an `int` for a parameter of type `T` gives `T` the lower bound `int`. Passing a `Callable[[str], None]` for a
// `Callable[[T], None]` gives it the upper bound `str`. `fit.ts` collects such bounds, and `solve.ts` picks the values.

import { definePairQuery } from "../../engine/query";
import type { TypeContext } from "../context";
import { AMBIGUOUS_NEVER } from "../create";
import { Relation } from "../relations/relation";
import { questionAbout } from "../relations/remember";
import { FRESHNESS_STRIDE, freshen } from "../substitute";
import type { RelationQuestion } from "../table";
import { isTypeVariable, mentionedVariables, someType } from "../traverse";
import type { CallableType, Type, TypeVariable } from "../type";
import { TypeFlags } from "../type";

export interface Unknown {
  readonly variable: TypeVariable;
  /** It belongs to a generic function that was met on the way, such as an argument. */
  readonly isBorrowed: boolean;
  /** The types that must be assignable to it. For a TypeVarTuple these are tuples, and for a ParamSpec parameter lists. */
  readonly lower: Type[];
  readonly upper: Type[];
}

export class Bounds {
  readonly unknowns: Unknown[] = [];

  /** The variables must be fresh: see `withFreshVariables`. */
  constructor(variables: readonly TypeVariable[]) {
    for (const variable of variables) this.unknowns.push({ variable, isBorrowed: false, lower: [], upper: [] });
  }

  /** The unknown that this type is. Any other variable is a fixed type, as `T` is inside `def f(x: T)`. */
  unknownFor(type: Type): Unknown | undefined {
    if (!isTypeVariable(type)) return undefined;
    for (const unknown of this.unknowns) if (unknown.variable.variableId === type.variableId) return unknown;
    return undefined;
  }

  /** Whether there is an unknown anywhere in the type. */
  appearIn(type: Type): boolean {
    return mayHaveUnknowns(type) && someType(type, (part) => this.unknownFor(part) !== undefined);
  }

  include(variable: TypeVariable, isBorrowed: boolean): Unknown {
    const known = this.unknownFor(variable);
    if (known !== undefined) return known;
    const unknown = { variable, isBorrowed, lower: [], upper: [] };
    this.unknowns.push(unknown);
    return unknown;
  }

  /** The same unknowns with nothing known of them, on which a match can be tried. */
  blank(): Bounds {
    const copy = new Bounds([]);
    for (const { variable, isBorrowed } of this.unknowns) copy.include(variable, isBorrowed);
    return copy;
  }

  /** Takes over the bounds of a trial. `adjust` may change a bound, or drop it. */
  adopt(trial: Bounds, adjust: (bound: Type, variable: TypeVariable) => Type | undefined = (bound) => bound): void {
    for (const { variable, isBorrowed, lower, upper } of trial.unknowns) {
      const own = this.include(variable, isBorrowed);
      for (const bound of lower) addLowerBound(own, adjust(bound, variable));
      for (const bound of upper) addUpperBound(own, adjust(bound, variable));
    }
  }

  get isEmpty(): boolean {
    return this.unknowns.every(isUnbounded);
  }
}

export function isUnbounded({ lower, upper }: Unknown): boolean {
  return lower.length === 0 && upper.length === 0;
}

export function addLowerBound({ lower }: Unknown, bound: Type | undefined): void {
  if (bound !== undefined && !lower.includes(bound)) lower.push(bound);
}

export function addUpperBound({ upper }: Unknown, bound: Type | undefined): void {
  // The `Never` in the type of `[]` only means that nothing is known yet.
  if (bound !== undefined && bound !== AMBIGUOUS_NEVER && !upper.includes(bound)) upper.push(bound);
}

/** A quick test, since every unknown is fresh. */
export function mayHaveUnknowns(type: Type): boolean {
  return (type.flags & TypeFlags.HasFreshVariable) !== 0;
}

export function isFreshVariable(variable: TypeVariable): boolean {
  return variable.freshness > 0;
}

const freshCopy = definePairQuery(
  "~freshened",
  ({ cx, left }: RelationQuestion, freshness: number): CallableType => freshen(cx, left as CallableType, freshness),
);

/** The signature in copies of its variables. Inside `def f(x: T)`, a call of `f` solves for another `T` than that of `x`. */
export function withFreshVariables(cx: TypeContext, signature: CallableType, freshness: number): CallableType {
  return freshCopy(questionAbout(cx, signature, signature, Relation.Operation), freshness);
}

/** The signature in fresh variables that `other` doesn't mention. */
export function freshBeside(cx: TypeContext, signature: CallableType, other: Type): CallableType {
  const taken = [signature, other].filter(mayHaveUnknowns).flatMap(mentionedVariables);
  return withFreshVariables(cx, signature, Math.max(0, ...taken.map(({ freshness }) => freshness)) + FRESHNESS_STRIDE);
}
