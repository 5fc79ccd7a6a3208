// The join of two types: a type above both, and as low as can be found without making a new union. It is what `[a, b]`
// is a list of. Instances are joined in `common-base.ts`, and functions in `signatures.ts`.

import { derivesFrom, homogeneousTuple, isInstanceNamed, isObjectType, namedInstance, objectType } from "../builtins";
import { isSentinelClass } from "../class-handle";
import type { TypeContext } from "../context";
import { copyVariable, forgetValue, NEVER, NONE, SPECIAL_ANY, typeOf, unpackOf } from "../create";
import { isProperSubtype, isSameType, isSubtype } from "../relations/subtype";
import { properType } from "../shapes/aliases";
import { isEnumLiteral } from "../shapes/literals";
import {
  isPlainTuple,
  normalTuple,
  splitItems,
  spreadItemType,
  tupleFallback,
  unpackIndex,
  variadicItems,
} from "../shapes/tuples";
import { simplifiedUnion, unionItems } from "../shapes/unions";
import type { Instance, ProperType, TupleType, Type } from "../type";
import { TypeKind } from "../type";
import { commonBase } from "./common-base";
import { joinParameterLists, joinWithFunction } from "./signatures";
import type { LatticeContext } from "./trail";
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

/** From mypy 2.5, what is known of the other value is kept beside the `Any`. */
function joinWithAny(cx: LatticeContext, any: Type, other: ProperType): Type {
  const isKept = cx.options.rules.joinKeepsTypeBesideAny && (!cx.anyAbsorbs || other === NONE);
  const isValue =
    other.kind !== TypeKind.Any && other.kind !== TypeKind.Parameters && other.kind !== TypeKind.ParamSpec;
  if (!isKept || !isValue) return any;
  return isObjectType(other) ? other : simplifiedUnion(cx, [other, any]);
}

function joinProper(cx: LatticeContext, a: ProperType, b: ProperType): Type {
  if (a.kind === TypeKind.Any) return joinWithAny(cx, a, b);
  if (b.kind === TypeKind.Any) return joinWithAny(cx, b, a);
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
      if (
        a.kind === TypeKind.Literal &&
        isEnumLiteral(cx, a) &&
        isEnumLiteral(cx, b) &&
        !isSentinelClass(b.fallback.cls)
      )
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

function joinWithInstance(cx: LatticeContext, a: ProperType, b: Instance): Type {
  switch (a.kind) {
    case TypeKind.Instance:
      return commonBase(cx, a, b);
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

function joinTuples(cx: TypeContext, a: TupleType, b: TupleType): Type {
  const items = joinTupleItems(cx, a.items, b.items);
  if (items !== undefined && (isPlainTuple(a) || isPlainTuple(b))) return normalTuple(cx, items);
  const fallback = commonBase(cx, tupleFallback(cx, b), tupleFallback(cx, a));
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
      : unpackOf(homogeneousTuple(cx, spread.find(({ kind }) => kind === TypeKind.Any) ?? joinAll(cx, spread)));
  return [...pairwise(prefix, other.prefix), middle, ...pairwise(suffix, other.suffix)];
}
