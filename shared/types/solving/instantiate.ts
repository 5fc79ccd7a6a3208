// Puts values in the place of a generic signature's variables.

import { isObjectType } from "../builtins";
import type { TypeContext } from "../context";
import { AMBIGUOUS_NEVER, copyCallable } from "../create";
import { eraseVariables } from "../erase";
import { isSameType, isSubtype } from "../relations/subtype";
import { properType } from "../shapes/aliases";
import { fitsLiteralString } from "../shapes/literals";
import type { Substitution } from "../substitute";
import { substitute, substituteCallable } from "../substitute";
import type { CallableType, Type, TypeVariable } from "../type";
import { TypeKind } from "../type";
import { Bounds, freshBeside } from "./bounds";
import type { Fitting } from "./fit";
import { startFitting } from "./fit";
import { solve, valuesWithFreeAs } from "./solve";

export interface Instantiation {
  /** Still generic in the variables that were given no value. */
  readonly signature: CallableType;
  /** The variables whose declarations rule their values out. The values are used all the same. */
  readonly violated: readonly TypeVariable[];
}

export function instantiate(cx: TypeContext, generic: CallableType, values: Substitution): Instantiation {
  const substitution = new Map<number, Type>();
  const violated: TypeVariable[] = [];
  const variables: TypeVariable[] = [];
  for (const variable of generic.variables) {
    const value = values.get(variable.variableId);
    if (value === undefined) {
      variables.push(variable);
      continue;
    }
    const byDefault = value === AMBIGUOUS_NEVER ? variable.default : undefined;
    const admitted =
      byDefault === undefined
        ? admittedValue(cx, variable, value)
        : substitute(cx, byDefault.kind === TypeKind.Unpack ? byDefault.item : byDefault, substitution);
    if (admitted === undefined) violated.push(variable);
    substitution.set(variable.variableId, admitted ?? value);
  }
  return { signature: substituteCallable(cx, copyCallable(generic, { variables }), substitution), violated };
}

/** What the variable is if it must hold this value: `AnyStr` is `str` for a subclass of `str`. Absent if it can't. */
export function admittedValue(cx: TypeContext, variable: TypeVariable, value: Type): Type | undefined {
  if (variable.kind !== TypeKind.TypeVar) return value;
  const { values: choices, upperBound, isSelf } = variable;
  // A known value is forgotten on substitution, which would leave a plain `str`.
  if (value.kind === TypeKind.Instance && fitsLiteralString(value, upperBound)) return upperBound;
  if (choices.length > 0) return choiceFor(cx, choices, value);
  if (isObjectType(upperBound)) return value;
  return isSubtype(cx, value, isSelf ? eraseVariables(cx, upperBound) : upperBound) ? value : undefined;
}

/** The narrowest choice that holds the value. `Any`, or a variable with no other choices, leaves the choice open. */
function choiceFor(cx: TypeContext, choices: readonly Type[], value: Type): Type | undefined {
  const proper = properType(cx, value);
  const own = proper.kind === TypeKind.TypeVar ? proper.values : [];
  const isAmong = own.length > 0 && own.every((each) => choices.some((choice) => isSameType(cx, each, choice)));
  if (proper.kind === TypeKind.Any || isAmong) return value;
  let narrowest: Type | undefined;
  for (const choice of choices) {
    if (isSubtype(cx, value, choice) && (narrowest === undefined || isSubtype(cx, choice, narrowest)))
      narrowest = choice;
  }
  return narrowest;
}

/**
 * The version of a signature that suits `other`, whose own variables are fixed types. `demand` says what suiting is.
 * Absent where no values of the signature's variables will do.
 */
export function specialize(
  cx: TypeContext,
  signature: CallableType,
  other: CallableType,
  demand: (fitting: Fitting, own: CallableType, other: CallableType) => void,
): CallableType | undefined {
  if (signature.variables.length === 0) return signature;
  const fresh = freshBeside(cx, signature, other);
  const bounds = new Bounds(fresh.variables);
  demand(startFitting(cx, bounds), fresh, other);
  const solution = solve(cx, bounds);
  if (solution.conflicts.length > 0) return undefined;
  const values = bounds.isEmpty ? valuesWithFreeAs(cx, solution, AMBIGUOUS_NEVER) : solution.values;
  for (const { variableId } of fresh.variables) if (!values.has(variableId)) values.set(variableId, AMBIGUOUS_NEVER);
  const { signature: special, violated } = instantiate(cx, fresh, values);
  return violated.length === 0 ? special : undefined;
}
