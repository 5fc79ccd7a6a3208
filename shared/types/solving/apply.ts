// Gives a generic callable its type arguments.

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

/**
 * `args` go with the callable's variables, and it stays generic in those that have none. An argument outside its
 * variable's bound or values goes to `onViolation` and is used all the same, or with `skipUnsatisfied` is left out.
 */
export function applyTypeArguments(
  cx: TypeContext,
  type: CallableType,
  args: readonly (Type | undefined)[],
  onViolation?: (variable: TypeVariable, value: Type) => void,
  skipUnsatisfied = false,
): CallableType {
  const substitution = new Map<number, Type>();
  for (const [index, variable] of type.variables.entries()) {
    const arg = args[index];
    if (arg === undefined) continue;
    const value =
      arg === AMBIGUOUS_NEVER && variable.default
        ? defaultValue(cx, variable.default, substitution)
        : allowedValue(cx, variable, arg);
    if (value === undefined && skipUnsatisfied) continue;
    if (value === undefined) onViolation?.(variable, arg);
    substitution.set(variable.variableId, value ?? arg);
  }
  const variables = type.variables.filter((variable) => !substitution.has(variable.variableId));
  return substituteCallable(cx, copyCallable(type, { variables }), substitution);
}

function defaultValue(cx: TypeContext, declared: Type, earlier: Substitution): Type {
  return substitute(cx, declared.kind === TypeKind.Unpack ? declared.item : declared, earlier);
}

/** The argument itself, or for a restricted variable the narrowest of its values that takes the argument. */
function allowedValue(cx: TypeContext, variable: TypeVariable, arg: Type): Type | undefined {
  if (variable.kind !== TypeKind.TypeVar) return arg;
  const { values, upperBound, isSelf } = variable;
  // A known value is forgotten on substitution, which would leave a plain `str`.
  if (arg.kind === TypeKind.Instance && fitsLiteralString(arg, upperBound)) return upperBound;
  if (values.length === 0) {
    return isObjectType(upperBound) || isSubtype(cx, arg, isSelf ? eraseVariables(cx, upperBound) : upperBound)
      ? arg
      : undefined;
  }
  const proper = properType(cx, arg);
  if (proper.kind === TypeKind.Any) return arg;
  if (proper.kind === TypeKind.TypeVar && proper.values.length > 0) {
    if (proper.values.every((own) => values.some((value) => isSameType(cx, own, value)))) return arg;
  }
  const matching = values.filter((value) => isSubtype(cx, arg, value));
  return matching.length === 0
    ? undefined
    : matching.reduce((best, value) => (isSubtype(cx, value, best) ? value : best));
}
