// When a tuple is below another type.

import { isObjectType } from "../builtins";
import type { TypeContext } from "../context";
import { SPECIAL_ANY } from "../create";
import { isSubclass } from "../shapes/instances";
import { isFunctionLike } from "../shapes/signatures";
import {
  isPlainTuple,
  isTupleLikeClass,
  itemsAtLength,
  repeatedItemType,
  splitItems,
  spreadItemType,
  tupleFallback,
  unpackIndex,
} from "../shapes/tuples";
import type { ProperType, TupleType, Type } from "../type";
import { TypeKind } from "../type";
import { implementsProtocol } from "./protocols";
import { Relation } from "./relation";
import { relates } from "./subtype";

export function tupleRelates(cx: TypeContext, left: TupleType, right: ProperType, mode: Relation): boolean {
  if (right.kind === TypeKind.Tuple) {
    if (!itemsRelate(cx, left.items, right.items, mode)) return false;
    if (isPlainTuple(right)) return true;
    return !isPlainTuple(left) && relates(cx, left.fallback, right.fallback, mode);
  }
  if (right.kind !== TypeKind.Instance) {
    return isFunctionLike(right) && !isPlainTuple(left) && relates(cx, left.fallback, right, mode);
  }
  if (isObjectType(right)) return true;
  if (isTupleLikeClass(right.cls)) {
    const expected = right.args[0] ?? SPECIAL_ANY;
    if (expected.kind === TypeKind.Any && right.cls.fullName === "builtins.tuple") return true;
    return left.items.every((item) => relates(cx, spreadItemType(cx, item), expected, mode));
  }
  if (cx.facts.hierarchy(right.cls).isProtocol && !isSubclass(cx, left.fallback.cls, right.cls)) {
    return implementsProtocol(cx, left, right, mode) || relates(cx, tupleFallback(cx, left), right, mode);
  }
  return relates(cx, tupleFallback(cx, left), right, mode);
}

/** Whether every shape that the left items can take is one that the right items allow. */
function itemsRelate(cx: TypeContext, left: readonly Type[], right: readonly Type[], mode: Relation): boolean {
  const pairwise = (a: readonly Type[] | undefined, b: readonly Type[] | undefined): boolean =>
    a !== undefined && a.length === b?.length && a.every((item, index) => relates(cx, item, b[index], mode));
  const leftAt = unpackIndex(left);
  const rightAt = unpackIndex(right);
  if (leftAt === rightAt && pairwise(left, right)) return true;
  const isGradual = leftAt >= 0 && isGradualPart(cx, left, mode);
  if (isGradual) {
    if (rightAt < 0) return pairwise(itemsAtLength(cx, left, right.length), right);
    const { prefix, middle, suffix } = splitItems(cx, left, rightAt, right.length - rightAt - 1);
    if (middle.length === 1 && pairwise([...prefix, right[rightAt], ...suffix], right)) return true;
  }
  if (rightAt < 0 || repeatedItemType(cx, right[rightAt]) === undefined) return false;
  if (leftAt < 0) return pairwise(left, itemsAtLength(cx, right, left.length));
  // Past these lengths, each further item pairs the repeated part of one side with that of the other.
  const lengths = Array.from({ length: right.length + 2 }, (_, extra) => left.length - 1 + extra);
  const fitsAt = (length: number): boolean =>
    pairwise(itemsAtLength(cx, left, length), itemsAtLength(cx, right, length));
  return isGradual ? lengths.some(fitsAt) : lengths.every(fitsAt);
}

/** Whether the left's `*tuple[Any, ...]` may take whatever length suits. One that stands alone always may. */
function isGradualPart(cx: TypeContext, left: readonly Type[], mode: Relation): boolean {
  if (mode & Relation.Proper || repeatedItemType(cx, left[unpackIndex(left)])?.kind !== TypeKind.Any) return false;
  return left.length === 1 || cx.options.rules.gradualTupleTakesAnyLength;
}
