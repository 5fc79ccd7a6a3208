// Putting types in the place of type variables.

import { plainTuple } from "./builtins";
import type { TypeContext } from "./context";
import { copyCallable, copyVariable, forgetValue, SPECIAL_ANY } from "./create";
import { areIdenticalLists } from "./intern";
import { paramSpecComponent } from "./shapes/param-spec-components";
import { splitItems } from "./shapes/tuples";
import { includesVariable, mapParts } from "./traverse";
import type { CallableType, Instance, Type, TypeVariable, TypeVarType } from "./type";
import { TypeFlags, TypeKind } from "./type";

/**
 * By `variableId`. A TypeVarTuple maps to a tuple, and a ParamSpec to a `ParametersType`, a ParamSpec or `Any`.
 */
export type Substitution = ReadonlyMap<number, Type>;

/** A generic callable in the type stops being generic in the variables that are replaced. */
export function substitute(cx: TypeContext, type: Type, substitution: Substitution): Type {
  if (!(type.flags & TypeFlags.HasTypeVariable) || substitution.size === 0) return type;
  const visit = (part: Type): Type => {
    if (!(part.flags & TypeFlags.HasTypeVariable)) return part;
    switch (part.kind) {
      case TypeKind.TypeVar: {
        const value = substitution.get(part.variableId);
        if (value === undefined) return mapVariableParts(part, visit);
        return value.kind === TypeKind.Instance ? forgetValue(value) : value;
      }
      case TypeKind.TypeVarTuple:
        return substitution.get(part.variableId) ?? part;
      case TypeKind.ParamSpec: {
        if (part.prefix.length > 0) return mapParts(cx, part, visit);
        const value = substitution.get(part.variableId);
        if (value === undefined) return part;
        return part.flavor === "bare" ? value : paramSpecComponent(cx, part, value);
      }
      case TypeKind.Callable:
        return mapParts(cx, part.variables.length === 0 ? part : withoutReplaced(part, substitution, visit), visit);
      default:
        return mapParts(cx, part, visit);
    }
  };
  return visit(type);
}

/** The bound of `Self` mentions its class's variables, and a default may mention earlier ones. */
function mapVariableParts(variable: TypeVarType, map: (part: Type) => Type): TypeVarType {
  const upperBound = map(variable.upperBound);
  const byDefault = variable.default && map(variable.default);
  if (upperBound === variable.upperBound && byDefault === variable.default) return variable;
  return copyVariable(variable, { upperBound, default: byDefault });
}

function withoutReplaced(type: CallableType, substitution: Substitution, map: (part: Type) => Type): CallableType {
  const variables: TypeVariable[] = [];
  for (const variable of type.variables) {
    const value = substitution.get(variable.variableId);
    if (value === undefined)
      variables.push(variable.kind === TypeKind.TypeVar ? mapVariableParts(variable, map) : variable);
    else if (value === variable) variables.push(variable);
  }
  return areIdenticalLists(variables, type.variables) ? type : copyCallable(type, { variables });
}

/** One argument for each parameter: those that a TypeVarTuple takes are gathered into a tuple. */
export function groupArguments(
  cx: TypeContext,
  parameters: readonly TypeVariable[],
  args: readonly Type[],
): readonly Type[] {
  const at = parameters.findIndex((parameter) => parameter.kind === TypeKind.TypeVarTuple);
  if (at < 0) return args;
  const { prefix, middle, suffix } = splitItems(cx, args, at, parameters.length - at - 1);
  return [...prefix, plainTuple(cx, middle), ...suffix];
}

/** Pairs the parameters of a class or alias with its flat list of arguments. */
export function bindArguments(
  cx: TypeContext,
  parameters: readonly TypeVariable[],
  args: readonly Type[],
): Map<number, Type> {
  const grouped = groupArguments(cx, parameters, args);
  const substitution = new Map<number, Type>();
  for (let index = 0; index < parameters.length; index++) {
    substitution.set(parameters[index].variableId, grouped[index] ?? SPECIAL_ANY);
  }
  return substitution;
}

/** Replaces the type parameters of the receiver's class by its arguments. */
export function substituteInstance(cx: TypeContext, type: Type, receiver: Instance): Type {
  if (!(type.flags & TypeFlags.HasTypeVariable)) return type;
  const parameters = cx.facts.typeParameters(receiver.cls);
  return parameters.length === 0 ? type : substitute(cx, type, bindArguments(cx, parameters, receiver.args));
}

/** `substitute` for a callable, which stays one. */
export function substituteCallable(cx: TypeContext, type: CallableType, substitution: Substitution): CallableType {
  return substitute(cx, type, substitution) as CallableType;
}

/** The same generic callable in variables of its own. `freshness` must be a number that is not in use around it. */
export function freshen(cx: TypeContext, type: CallableType, freshness: number): CallableType {
  if (type.variables.length === 0) return type;
  const substitution = new Map<number, Type>();
  const variables: TypeVariable[] = [];
  for (const variable of type.variables) {
    const byDefault = variable.default && substitute(cx, variable.default, substitution);
    let fresh = copyVariable(variable, { freshness, default: byDefault });
    // Two variables that differed only in freshness must stay apart.
    while (includesVariable(variables, fresh))
      fresh = copyVariable(fresh, { freshness: fresh.freshness + FRESHNESS_STRIDE });
    substitution.set(variable.variableId, fresh);
    variables.push(fresh);
  }
  return copyCallable(substituteCallable(cx, type, substitution), { variables });
}

/** Far above any nesting depth, so that a variable moved by it meets none that a caller numbered. */
export const FRESHNESS_STRIDE = 1 << 12;
