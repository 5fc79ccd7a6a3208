// Forgetting parts of a type.

import { homogeneousTuple, namedInstance, objectType, strType } from "./builtins";
import type { TypeContext } from "./context";
import { callableOf, copyCallable, forgetValue, instanceOf, SPECIAL_ANY, typeOf, unionOf } from "./create";
import { properType } from "./shapes/aliases";
import { anyArguments } from "./shapes/instances";
import { parameterListOf } from "./shapes/signatures";
import { simplifiedUnion } from "./shapes/unions";
import { isTypeVariable, mapParts } from "./traverse";
import type { ProperType, Type, TypeVariable } from "./type";
import { TypeFlags, TypeKind } from "./type";

/** What is left of a type at run time: no type arguments, no signature and no tuple items. */
export function eraseType(cx: TypeContext, type: Type): ProperType {
  const proper = properType(cx, type);
  switch (proper.kind) {
    case TypeKind.Instance:
      return instanceOf(proper.cls, anyArguments(cx, proper.cls));
    case TypeKind.TypeVar:
    case TypeKind.ParamSpec:
    case TypeKind.Unpack:
    case TypeKind.Parameters:
      return SPECIAL_ANY;
    case TypeKind.TypeVarTuple:
      return homogeneousTuple(cx, SPECIAL_ANY);
    case TypeKind.Callable:
      return callableOf({ ...parameterListOf(SPECIAL_ANY), returns: SPECIAL_ANY, fallback: proper.fallback });
    case TypeKind.Overloaded:
      return eraseType(cx, proper.items[0].fallback);
    case TypeKind.Tuple:
    case TypeKind.TypedDict:
      return eraseType(cx, proper.fallback);
    case TypeKind.Union: {
      const items = proper.items.map((item) => eraseType(cx, item));
      return properType(cx, simplifiedUnion(cx, items));
    }
    case TypeKind.TypeOf:
      return properType(cx, typeOf(eraseType(cx, proper.item), proper.isTypeForm));
    default:
      return proper;
  }
}

/** Replaces type variables, or `only` some of them. */
export function eraseVariables(
  cx: TypeContext,
  type: Type,
  only?: (variable: TypeVariable) => boolean,
  replacement: Type = SPECIAL_ANY,
): Type {
  if (!(type.flags & TypeFlags.HasTypeVariable)) return type;
  const isErased = (variable: TypeVariable): boolean => only?.(variable) ?? true;
  const visit = (part: Type): Type => {
    if (!(part.flags & TypeFlags.HasTypeVariable)) return part;
    if (isTypeVariable(part) && isErased(part)) return replacement;
    if (part.kind === TypeKind.Callable && part.variables.some(isErased)) {
      return mapParts(cx, copyCallable(part, { variables: part.variables.filter((each) => !isErased(each)) }), visit);
    }
    return mapParts(cx, part, visit);
  };
  return visit(type);
}

/** `Literal[1]?` becomes `int`, at any depth: the type that a variable gets from a value. */
export function eraseKnownValues(cx: TypeContext, type: Type): Type {
  if (!(type.flags & TypeFlags.HasKnownValue)) return type;
  const erase = (part: Type): Type => eraseKnownValues(cx, part);
  return mapParts(cx, type.kind === TypeKind.Instance ? forgetValue(type) : type, erase);
}

/** A type variable's bound, also inside `type[...]`. */
export function eraseToBound(cx: TypeContext, type: Type): Type {
  const proper = properType(cx, type);
  if (proper.kind === TypeKind.TypeVar) return proper.upperBound;
  if (proper.kind === TypeKind.TypeOf && proper.item.kind === TypeKind.TypeVar) {
    return typeOf(proper.item.upperBound, proper.isTypeForm);
  }
  return proper;
}

/** All that a type variable can stand for: the union of its values, or else its bound. */
export function variableExtent(variable: TypeVariable): Type {
  return variable.kind === TypeKind.TypeVar && variable.values.length > 0
    ? unionOf(variable.values)
    : variable.upperBound;
}

/** A variable's bound. That of `P.args` is a tuple, and that of `P.kwargs` a dict. */
export function upperBoundOf(cx: TypeContext, variable: TypeVariable): Type {
  if (variable.kind === TypeKind.TypeVar) return variable.upperBound;
  const top = objectType(cx);
  if (variable.kind === TypeKind.TypeVarTuple || variable.flavor === "args") return homogeneousTuple(cx, top);
  return variable.flavor === "kwargs" ? namedInstance(cx, "builtins.dict", [strType(cx), top]) : top;
}
