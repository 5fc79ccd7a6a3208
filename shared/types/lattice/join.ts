// The join of two types: a type above both, and as low as can be found without making a new union. It is what `[a, b]`
// is a list of. Instances are joined by walking up their bases; the candidate with the longest MRO wins.

import {
  derivesFrom,
  homogeneousTuple,
  isInstanceNamed,
  isObjectType,
  namedInstance,
  objectType,
  promotedClassName,
} from "../builtins";
import type { TypeContext } from "../context";
import {
  AMBIGUOUS_NEVER,
  copyVariable,
  derivedAny,
  forgetValue,
  instanceOf,
  NEVER,
  NONE,
  SPECIAL_ANY,
  typeOf,
  unpackOf,
} from "../create";
import { Relation } from "../relations/relation";
import { isEquivalent, isProperSubtype, isSameType, isSubtype, relates } from "../relations/subtype";
import { properType } from "../shapes/aliases";
import { directBases, mapToBase } from "../shapes/instances";
import { isEnumLiteral } from "../shapes/literals";
import {
  flattenUnpacks,
  isPlainTuple,
  normalTuple,
  splitItems,
  spreadItemType,
  tupleFallback,
  unpackIndex,
  variadicItems,
} from "../shapes/tuples";
import { simplifiedUnion, unionItems } from "../shapes/unions";
import { groupArguments } from "../substitute";
import type { Instance, ProperType, TupleType, Type, TypeVariable } from "../type";
import { TypeKind, Variance } from "../type";
import { joinParameterLists, joinWithFunction } from "./callable-lattice";
import { isGoingRound, latticeContextOf } from "./trail";
import { joinTypedDicts } from "./typed-dict-lattice";

export function joinAll(cx: TypeContext, types: readonly Type[]): Type {
  return types.length === 0 ? NEVER : types.reduce((joined, type) => joinTypes(cx, joined, type));
}

export function joinTypes(context: TypeContext, left: Type, right: Type): Type {
  if (left === right)
    return left.kind === TypeKind.Instance && left.knownValue !== undefined ? forgetValue(left) : left;
  const cx = latticeContextOf(context);
  // As `str` does through `Sequence[str]`.
  if (isGoingRound(cx.joining, left, right)) return objectType(cx);
  const isRecursive = left.kind === TypeKind.Alias || right.kind === TypeKind.Alias;
  if (isRecursive && unionItems(cx, left).length + unionItems(cx, right).length === 2) {
    if (isSubtype(cx, left, right)) return right;
    if (isSubtype(cx, right, left)) return left;
  }
  cx.joining.push({ left, right });
  const joined = joinProper(cx, properType(cx, left), properType(cx, right));
  cx.joining.pop();
  return joined;
}

function joinProper(cx: TypeContext, a: ProperType, b: ProperType): Type {
  if (a.kind === TypeKind.Any) return a;
  if (b.kind === TypeKind.Any) return b;
  if (a.kind === TypeKind.Erased || a.kind === TypeKind.Never) return b;
  if (b.kind === TypeKind.Erased || b.kind === TypeKind.Never) return a;
  if (b.kind === TypeKind.Union) {
    if (isProperSubtype(cx, a, b)) return b;
    // `int | bool` joins as `int` does.
    const simple = simplifiedUnion(cx, b.items, { contractLiterals: false });
    return simple.kind === TypeKind.Union ? simplifiedUnion(cx, [a, b]) : joinTypes(cx, a, simple);
  }
  if (a.kind === TypeKind.Union) return joinProper(cx, b, a);
  if (a === NONE || b === NONE) {
    const other = a === NONE ? b : a;
    return cx.options.strictOptional ? simplifiedUnion(cx, [other, NONE]) : other;
  }
  switch (b.kind) {
    case TypeKind.Instance:
      return joinWithInstance(cx, a, b);
    case TypeKind.Literal:
      if (a.kind === TypeKind.Instance && a.knownValue === b) return b;
      if (a.kind === TypeKind.Literal && isEnumLiteral(cx, a) && isEnumLiteral(cx, b))
        return simplifiedUnion(cx, [a, b]);
      return joinTypes(cx, a.kind === TypeKind.Literal ? a.fallback : a, b.fallback);
    case TypeKind.Tuple:
      return a.kind === TypeKind.Tuple ? joinTuples(cx, a, b) : joinTypes(cx, a, tupleFallback(cx, b));
    case TypeKind.TypedDict:
      if (a.kind === TypeKind.TypedDict) return joinTypedDicts(cx, a, b);
      return a.kind === TypeKind.Instance
        ? joinTypes(cx, a, namedInstance(cx, "typing._TypedDict"))
        : unrelatedJoin(cx, a);
    case TypeKind.Callable:
    case TypeKind.Overloaded:
      return joinWithFunction(cx, a, b);
    case TypeKind.TypeOf:
      if (a.kind === TypeKind.TypeOf) return typeOf(joinTypes(cx, b.item, a.item), a.isTypeForm || b.isTypeForm);

      return isInstanceNamed(a, "builtins.type") ? a : unrelatedJoin(cx, a);
    case TypeKind.TypeVar: {
      if (a.kind !== TypeKind.TypeVar) return unrelatedJoin(cx, a);
      const upperBound = joinTypes(cx, a.upperBound, b.upperBound);
      return a.variableId === b.variableId ? copyVariable(a, { upperBound }) : upperBound;
    }
    case TypeKind.ParamSpec:
      return isSameType(cx, a, b) ? a : a.kind === TypeKind.Parameters ? SPECIAL_ANY : objectType(cx);
    case TypeKind.TypeVarTuple:
      return a.kind === TypeKind.Instance && isSubtype(cx, b, a) ? a : objectType(cx);
    case TypeKind.Parameters:
      return (a.kind === TypeKind.Parameters && joinParameterLists(cx, a, b)) || SPECIAL_ANY;
    default:
      return objectType(cx);
  }
}

/** mypy finds `object` through a class of the first type, and gives `Any` where that has no single class. */
function unrelatedJoin(cx: TypeContext, first: Type): Type {
  if (first.kind === TypeKind.TypeVar) return unrelatedJoin(cx, first.upperBound);
  if (first.kind === TypeKind.TypeOf) return unrelatedJoin(cx, first.item);
  const hasNoClass = [TypeKind.Literal, TypeKind.Union, TypeKind.Any, TypeKind.None].includes(first.kind);
  return hasNoClass ? SPECIAL_ANY : objectType(cx);
}

function joinWithInstance(cx: TypeContext, a: ProperType, b: Instance): Type {
  switch (a.kind) {
    case TypeKind.Instance: {
      const nominal = joinInstances(cx, b, a);
      const structural = isImplementedBy(cx, b, a) ? b : isImplementedBy(cx, a, b) ? a : undefined;
      return structural === undefined || isBetterJoin(cx, nominal, structural) ? nominal : structural;
    }
    case TypeKind.Callable:
    case TypeKind.Overloaded:
      return joinWithFunction(cx, b, a);
    case TypeKind.TypeOf:
    case TypeKind.TypedDict:
    case TypeKind.Tuple:
    case TypeKind.Literal:
    case TypeKind.TypeVarTuple:
      return joinProper(cx, b, a);
    default:
      return unrelatedJoin(cx, a);
  }
}

function isImplementedBy(cx: TypeContext, protocol: Instance, value: Instance): boolean {
  return cx.facts.hierarchy(protocol.cls).isProtocol && isSubtype(cx, value, protocol);
}

/** A class is better than a protocol, and otherwise the more derived the better. */
function isBetterJoin(cx: TypeContext, candidate: Instance, best: Instance): boolean {
  const a = cx.facts.hierarchy(candidate.cls);
  const b = cx.facts.hierarchy(best.cls);
  if (a.isProtocol !== b.isProtocol && !isObjectType(candidate) && !isObjectType(best)) return b.isProtocol;
  return a.mro.length > b.mro.length;
}

function joinInstances(cx: TypeContext, a: Instance, b: Instance): Instance {
  if (a.cls === b.cls) return joinArguments(cx, a, b) ?? objectType(cx);
  if (isObjectType(a) || isObjectType(b)) return objectType(cx);
  const isBelow = relates(cx, a, b, Relation.Proper | Relation.IgnoreTypeArguments);
  return isBelow ? joinThroughBases(cx, a, b) : joinThroughBases(cx, b, a);
}

function promotionOf(cx: TypeContext, type: Instance): Instance | undefined {
  const name = promotedClassName(cx, type.cls);
  return name === undefined ? undefined : namedInstance(cx, name);
}

/** The best join of `other` with something just above `type`. */
function joinThroughBases(cx: TypeContext, type: Instance, other: Instance): Instance {
  const promoted = promotionOf(cx, type);
  if (promoted !== undefined && isSubtype(cx, promoted, other)) return joinInstances(cx, promoted, other);
  const otherPromoted = promotionOf(cx, other);
  if (otherPromoted !== undefined && isSubtype(cx, otherPromoted, type)) return joinInstances(cx, type, otherPromoted);
  const above = directBases(cx, type);
  for (const base of cx.facts.bases(other.cls)) {
    if (isImplementedBy(cx, base, type) && !above.some((each) => each.cls === base.cls))
      above.push(mapToBase(cx, type, base.cls));
  }
  if (promoted !== undefined) above.push(promoted);
  let best: Instance | undefined;
  for (const base of above) {
    const candidate = joinInstances(cx, base, other);
    if (best === undefined || isBetterJoin(cx, candidate, best)) best = candidate;
  }
  return best ?? objectType(cx);
}

function joinArguments(cx: TypeContext, a: Instance, b: Instance): Instance | undefined {
  const parameters = cx.facts.typeParameters(a.cls);
  const left = groupArguments(cx, parameters, a.args);
  const right = groupArguments(cx, parameters, b.args);
  const args: Type[] = [];
  for (const [index, parameter] of parameters.entries()) {
    const joined = joinArgument(
      cx,
      parameter,
      cx.facts.variance(a.cls, index),
      left[index] ?? SPECIAL_ANY,
      right[index] ?? SPECIAL_ANY,
    );
    if (joined === undefined) return undefined;
    args.push(parameter.kind === TypeKind.TypeVarTuple ? unpackOf(joined) : joined);
  }
  return instanceOf(a.cls, flattenUnpacks(cx, args));
}

function joinArgument(
  cx: TypeContext,
  parameter: TypeVariable,
  variance: Variance,
  a: Type,
  b: Type,
): Type | undefined {
  if (a.kind === TypeKind.Any) return derivedAny(a);
  if (b.kind === TypeKind.Any) return derivedAny(b);
  if (parameter.kind === TypeKind.TypeVarTuple) return joinTypes(cx, a, b);
  if (parameter.kind === TypeKind.TypeVar && variance === Variance.Covariant) {
    const joined = joinTypes(cx, a, b);
    const isAllowed =
      parameter.values.length > 0 ? parameter.values.includes(joined) : isSubtype(cx, joined, parameter.upperBound);
    return isAllowed ? joined : undefined;
  }
  if (a === AMBIGUOUS_NEVER) return b;
  if (b === AMBIGUOUS_NEVER) return a;
  return isEquivalent(cx, a, b) ? joinTypes(cx, a, b) : undefined;
}

function joinTuples(cx: TypeContext, a: TupleType, b: TupleType): Type {
  const items = joinTupleItems(cx, a.items, b.items);
  if (items !== undefined && (isPlainTuple(a) || isPlainTuple(b))) return normalTuple(cx, items);
  const fallback = joinInstances(cx, tupleFallback(cx, a), tupleFallback(cx, b));
  if (items !== undefined)
    return normalTuple(cx, items, derivesFrom(cx, fallback.cls, "builtins.tuple") ? fallback : undefined);
  if (isProperSubtype(cx, a, b)) return b;
  return isProperSubtype(cx, b, a) ? a : fallback;
}

/** Keeps the fixed ends of a variadic tuple where the other side has items for them. */
function joinTupleItems(cx: TypeContext, a: readonly Type[], b: readonly Type[]): readonly Type[] | undefined {
  const pairwise = (x: readonly Type[], y: readonly Type[]): Type[] =>
    x.map((item, index) => joinTypes(cx, item, y[index]));
  const shape = variadicItems(a);
  const otherAt = unpackIndex(b);
  if (shape === undefined) {
    if (otherAt >= 0) return joinTupleItems(cx, b, a);
    return a.length === b.length ? pairwise(a, b) : undefined;
  }
  const { prefix, unpack, suffix } = shape;
  const fits =
    otherAt < 0 ? b.length >= a.length - 1 : otherAt >= prefix.length && b.length - otherAt - 1 >= suffix.length;
  if (!fits)
    return otherAt >= 0 && otherAt <= prefix.length && b.length - otherAt - 1 <= suffix.length
      ? joinTupleItems(cx, b, a)
      : undefined;
  const other = splitItems(cx, b, prefix.length, suffix.length);
  const spread = [unpack, ...other.middle].map((item) => spreadItemType(cx, item));
  const middle =
    other.middle.length === 1 && other.middle[0] === unpack
      ? unpack
      : unpackOf(homogeneousTuple(cx, joinAll(cx, spread)));
  return [...pairwise(prefix, other.prefix), middle, ...pairwise(suffix, other.suffix)];
}
