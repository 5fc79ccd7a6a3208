// Instances of classes, and how they look as instances of their bases.

import { homogeneousTuple, namedInstance, plainTuple } from "../builtins";
import type { ClassHandle } from "../class-handle";
import type { TypeContext } from "../context";
import { instanceOf, SPECIAL_ANY, tupleOf, unpackOf } from "../create";
import { upperBoundOf } from "../erase";
import { substituteInstance } from "../substitute";
import type { Instance, TupleType, Type, TypeVariable } from "../type";
import { TypeKind } from "../type";
import { properType } from "./aliases";
import { tupleFallback } from "./tuples";

export function isSubclass(cx: TypeContext, cls: ClassHandle, base: ClassHandle): boolean {
  return cls === base || cx.facts.hierarchy(cls).ancestors.has(base);
}

export function isProtocolInstance(cx: TypeContext, type: Type): type is Instance {
  return type.kind === TypeKind.Instance && cx.facts.hierarchy(type.cls).isProtocol;
}

/** A type parameter as it is written among arguments: a TypeVarTuple is unpacked. */
function variableAsArgument(variable: TypeVariable): Type {
  return variable.kind === TypeKind.TypeVarTuple ? unpackOf(variable) : variable;
}

export function anyArguments(cx: TypeContext, cls: ClassHandle, any: Type = SPECIAL_ANY): Type[] {
  return cx.facts
    .typeParameters(cls)
    .map((parameter) => (parameter.kind === TypeKind.TypeVarTuple ? unpackOf(homogeneousTuple(cx, any)) : any));
}

/** The type of `self`: the class with its own type parameters as arguments. */
export function selfTypeOf(cx: TypeContext, cls: ClassHandle): Instance | TupleType {
  const parameters = cx.facts.typeParameters(cls);
  const instance = parameters.length === 0 ? instanceOf(cls) : instanceOf(cls, parameters.map(variableAsArgument));
  const tuple = cx.facts.tupleType(cls);
  return tuple === undefined ? instance : tupleOf(tuple.items, instance);
}

export function instanceWithAnyArgs(cx: TypeContext, cls: ClassHandle): Instance | TupleType {
  const instance = instanceOf(cls, anyArguments(cx, cls));
  return tupleOfInstance(cx, instance) ?? instance;
}

/** The items of an instance of a named tuple, or of another subclass of a tuple of fixed shape. */
export function tupleOfInstance(cx: TypeContext, instance: Instance): TupleType | undefined {
  const declared = cx.facts.tupleType(instance.cls);
  if (declared === undefined) return undefined;
  const tuple = substituteInstance(cx, plainTuple(cx, declared.items), instance);
  return tuple.kind === TypeKind.Tuple ? tupleOf(tuple.items, instance) : undefined;
}

/** The instance whose class has the type's attributes. */
export function fallbackInstance(cx: TypeContext, type: Type): Instance | undefined {
  const proper = properType(cx, type);
  switch (proper.kind) {
    case TypeKind.Instance:
      return proper;
    case TypeKind.Literal:
    case TypeKind.TypedDict:
    case TypeKind.Callable:
      return proper.fallback;
    case TypeKind.Overloaded:
      return proper.items[0].fallback;
    case TypeKind.Tuple:
      return tupleFallback(cx, proper);
    case TypeKind.TypeVar:
    case TypeKind.ParamSpec:
    case TypeKind.TypeVarTuple:
      return fallbackInstance(cx, upperBoundOf(cx, proper));
    default:
      return undefined;
  }
}

/** The class's direct bases, with the instance's arguments filled in. */
export function directBases(cx: TypeContext, type: Instance): Instance[] {
  return cx.facts.bases(type.cls).map((base) => baseOfInstance(cx, type, base));
}

function baseOfInstance(cx: TypeContext, type: Instance, base: Instance): Instance {
  const declared = base.cls.fullName === "builtins.tuple" ? cx.facts.tupleType(type.cls) : undefined;
  const mapped = substituteInstance(cx, declared === undefined ? base : plainTuple(cx, declared.items), type);
  return mapped.kind === TypeKind.Tuple ? tupleFallback(cx, mapped) : (mapped as Instance);
}

/** `list[int]` as a `Sequence` is `Sequence[int]`. With a class that is no base, the arguments are `Any`. */
export function mapToBase(cx: TypeContext, type: Instance, base: ClassHandle): Instance {
  if (type.cls === base) return type;
  if (cx.facts.typeParameters(base).length === 0) return instanceOf(base);
  let current = type;
  // Each step goes to a proper ancestor, so the length of the MRO bounds the walk even if the bases form a cycle.
  for (let steps = cx.facts.hierarchy(type.cls).mro.length; steps > 0; steps--) {
    const next = cx.facts.bases(current.cls).find((each) => isSubclass(cx, each.cls, base));
    if (next === undefined) break;
    current = baseOfInstance(cx, current, next);
    if (current.cls === base) return current;
  }
  return instanceOf(base, anyArguments(cx, base));
}

/** The type of the class object of `type[item]`, where the item has a class. */
export function metaclassOfItem(cx: TypeContext, item: Type): Instance | undefined {
  const instance = fallbackInstance(cx, item);
  return instance && (cx.facts.metaclass(instance.cls) ?? namedInstance(cx, "builtins.type"));
}
