// When an instance of a class is below another type.

import {
  homogeneousTuple,
  isInstanceNamed,
  isNativeInteger,
  isObjectType,
  namedInstance,
  promotedClassName,
} from "../builtins";
import type { ClassHandle } from "../class-handle";
import type { ClassHierarchy, TypeContext } from "../context";
import { AMBIGUOUS_NEVER, SPECIAL_ANY } from "../create";
import { properType } from "../shapes/aliases";
import { isSubclass, mapToBase, tupleOfInstance } from "../shapes/instances";
import { sumTypeValues } from "../shapes/literals";
import { isPlainTuple, normalTuple, spreadItemType, unpackIndex } from "../shapes/tuples";
import { groupArguments } from "../substitute";
import type { Instance, LiteralType, ProperType, TupleType, Type } from "../type";
import { TypeKind, Variance } from "../type";
import { callSignatureOf, implementsProtocol } from "./protocols";
import { Relation } from "./relation";
import { relates, relatesBothWays } from "./subtype";

export function instanceRelates(cx: TypeContext, left: Instance, right: ProperType, mode: Relation): boolean {
  const isProper = (mode & Relation.Proper) !== 0;
  const hierarchy = cx.facts.hierarchy(left.cls);
  // An unknown base may be any class, but `None` has no subclasses.
  if (hierarchy.hasAnyBase && !isProper) return right.kind !== TypeKind.None;
  switch (right.kind) {
    case TypeKind.Instance:
      return classRelates(cx, left, hierarchy, right, mode);
    case TypeKind.Literal:
      return left.knownValue === right || isOnlyValue(cx, left, right);
    case TypeKind.Tuple:
      return instanceFitsTuple(cx, left, right, mode);
    case TypeKind.TypeVarTuple:
      return !isProper && isGradualTuple(cx, left);
    case TypeKind.TypeOf: {
      if (isProper || !hierarchy.isMetaclass) return false;
      const item = properType(cx, right.item);
      return isInstanceNamed(left, "builtins.type") || item.kind === TypeKind.Any || isObjectType(item);
    }
    case TypeKind.Callable:
    case TypeKind.Overloaded: {
      const call = callSignatureOf(cx, left);
      return call !== undefined && relates(cx, call, right, mode);
    }
    default:
      return false;
  }
}

/** An enum with one member is that member. */
function isOnlyValue(cx: TypeContext, left: Instance, right: LiteralType): boolean {
  return (
    cx.options.rules.loneMemberIsItsEnum && left.cls === right.fallback.cls && sumTypeValues(cx, left.cls)?.length === 1
  );
}

function classRelates(
  cx: TypeContext,
  left: Instance,
  hierarchy: ClassHierarchy,
  right: Instance,
  mode: Relation,
): boolean {
  const isNominal =
    left.cls === right.cls ||
    hierarchy.ancestors.has(right.cls) ||
    isObjectType(right) ||
    (right.cls.name === "NamedTuple" && isNamedTupleBase(cx, hierarchy, right.cls));
  const { isProtocol } = cx.facts.hierarchy(right.cls);
  if (isNominal && !(isProtocol && mode & Relation.ByMembers)) {
    const mapped = mapToBase(cx, left, right.cls);
    return argumentsRelate(cx, mapped, right, mode);
  }
  if (isProtocol) return implementsProtocol(cx, left, right, mode);
  return !(mode & Relation.NoPromotions) && isPromoted(cx, hierarchy, right, mode);
}

/** `NamedTuple` is no base at run time, but it serves as the type of all named tuples. */
function isNamedTupleBase(cx: TypeContext, hierarchy: ClassHierarchy, cls: ClassHandle): boolean {
  const isTyping = cls.module.fullName === "typing" || cls.module.fullName === "typing_extensions";
  return isTyping && hierarchy.mro.some((ancestor) => cx.facts.hierarchy(ancestor).isNamedTuple);
}

function isPromoted(cx: TypeContext, { mro }: ClassHierarchy, right: Instance, mode: Relation): boolean {
  if (right.cls.module.fullName !== "builtins") {
    return isNativeInteger(right.cls) && mro.some((ancestor) => ancestor.fullName === "builtins.int");
  }
  if (isNativeInteger(mro[0])) return isInstanceNamed(right, "builtins.int");
  return mro.some((ancestor) => {
    const promoted = promotedClassName(cx, ancestor);
    return promoted !== undefined && relates(cx, namedInstance(cx, promoted), right, mode);
  });
}

/** Compares two instances of one class, argument by argument. */
export function argumentsRelate(cx: TypeContext, left: Instance, right: Instance, mode: Relation): boolean {
  if (right.args.length + left.args.length === 0) return true;
  const { cls } = right;
  const parameters = cx.facts.typeParameters(cls);
  const leftArgs = groupArguments(cx, parameters, left.args);
  const rightArgs = groupArguments(cx, parameters, right.args);
  const count = Math.min(parameters.length, leftArgs.length, rightArgs.length);
  for (let index = 0; index < count; index++) {
    if (leftArgs[index] === rightArgs[index]) continue;
    // mypy lets arguments that are all `Any` stand for any number of them.
    const isLenient = parameters[index].kind === TypeKind.TypeVarTuple && !(mode & Relation.Proper);
    if (
      isLenient &&
      !cx.options.rules.anyIsOneVariadicArgument &&
      left.args.length > 0 &&
      left.args.every((arg) => arg.kind === TypeKind.Any)
    )
      continue;
    if (!argumentRelates(cx, leftArgs[index], rightArgs[index], effectiveVariance(cx, cls, index), mode)) return false;
  }
  return true;
}

/** mypy treats a TypeVarTuple or ParamSpec as covariant, where the specification gives it a variance of its own. */
export function effectiveVariance(cx: TypeContext, cls: ClassHandle, index: number): Variance {
  const { kind } = cx.facts.typeParameters(cls)[index];
  if (kind === TypeKind.TypeVar) return cx.facts.variance(cls, index);
  if (!cx.options.rules.variadicVariance) return Variance.Covariant;
  const variance = cx.facts.variance(cls, index);
  if (kind === TypeKind.TypeVarTuple || variance === Variance.Invariant) return variance;
  // Lists of parameters are ordered as the callables that take them are, which is the reverse of their types' order.
  return variance === Variance.Covariant ? Variance.Contravariant : Variance.Covariant;
}

function argumentRelates(cx: TypeContext, left: Type, right: Type, variance: Variance, mode: Relation): boolean {
  if (variance === Variance.Covariant) return relates(cx, left, right, mode);
  if (variance === Variance.Contravariant) return relates(cx, right, left, mode);
  // The `Never` in the type of `[]` only means that nothing is known yet.
  if (left === AMBIGUOUS_NEVER || mode & Relation.CovariantArguments) return relates(cx, left, right, mode);
  return relatesBothWays(cx, left, right, mode);
}

/** `tuple[Any, ...]` is to tuples what `Any` is to types. */
function isGradualTuple(cx: TypeContext, type: Instance): boolean {
  const { cls } = homogeneousTuple(cx, SPECIAL_ANY);
  return isSubclass(cx, type.cls, cls) && mapToBase(cx, type, cls).args[0]?.kind === TypeKind.Any;
}

function instanceFitsTuple(cx: TypeContext, left: Instance, right: TupleType, mode: Relation): boolean {
  const { cls } = right.fallback;
  if (cx.facts.hierarchy(cls).isEnum) return relates(cx, left, right.fallback, mode);
  const normal = normalTuple(cx, right.items, right.fallback);
  if (normal.kind === TypeKind.Instance) return relates(cx, left, normal, mode);
  if (!isSubclass(cx, left.cls, cls)) return false;
  const tuple = tupleOfInstance(cx, left);
  if (tuple !== undefined) return relates(cx, tuple, right, mode);
  if (mode & Relation.Proper) return false;
  const { args } = mapToBase(cx, left, cls);
  if (cx.options.rules.gradualTupleTakesAnyLength && !isPlainTuple(right) && unpackIndex(args) >= 0)
    return relates(cx, left, right.fallback, mode);
  const isVariadic = isPlainTuple(right) || unpackIndex(args) >= 0;
  return isVariadic && args.every((arg) => spreadItemType(cx, arg).kind === TypeKind.Any);
}
