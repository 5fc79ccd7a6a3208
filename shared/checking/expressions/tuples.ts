// Tuples of known shape: displays, indexes, slices, concatenation and repetition.

import { namedClass } from "../../declarations/classes/handles";
import { findMember } from "../../declarations/classes/members";
import { tupleItemMismatch } from "../../diagnostics/messages/expressions";
import type { TupleExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { homogeneousTuple, isInstanceNamed, plainTuple } from "../../types/builtins";
import { unpackOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import {
  isPlainTuple,
  isTupleLikeClass,
  normalTuple,
  repeatedItemType,
  spreadItemType,
  unpackIndex,
} from "../../types/shapes/tuples";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, TupleType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { checkOperand } from "../calls/evaluation";
import type { Checker } from "../checker";
import { capture } from "../checker";
import { NOWHERE } from "../members/access";
import { checkHomogeneousDisplay } from "./displays";
import { checkExpression } from "./expression";
import { iteratedType } from "./iteration";
import { integerLiteralsOf } from "./literals";

/** `(0,) * 100_000` would otherwise build a type of that many items. A longer result is a `tuple[X, ...]`. */
const MAX_REPEATED_TUPLE_LENGTH = 1024;

export function checkTupleDisplay(c: Checker, node: TupleExpr, expected: Type | undefined): Type {
  const context = expected && tupleContext(c, node, expected);
  const wantedItems = context?.kind === TypeKind.Tuple ? context.items : undefined;
  const wantedEach = context?.kind === TypeKind.Instance ? context.args[0] : undefined;
  const keepsVariadic =
    (wantedItems !== undefined && unpackIndex(wantedItems) >= 0) ||
    c.options.rules.preciseTuples ||
    c.options.enableIncompleteFeature.includes("PreciseTupleTypes");
  // A starred item may turn this into a `tuple[X, ...]`, whose items are inferred again.
  const hasStars = node.items.some((item) => item.kind === NodeKind.Starred);
  const items: Type[] = [];
  for (const item of node.items) {
    const wanted = wantedItems?.[items.length] ?? wantedEach;
    if (item.kind !== NodeKind.Starred) {
      items.push(
        (hasStars ? checkOperand : checkExpression)(c, item, wanted?.kind === TypeKind.Unpack ? undefined : wanted),
      );
      continue;
    }
    const wantedRest = wanted?.kind === TypeKind.Unpack ? wanted.item : undefined;
    const value = checkOperand(c, item.value, wantedRest);
    const unpacked = unpackedItems(c, value, false) ?? (keepsVariadic ? repeatedItems(c, value) : undefined);
    if (unpacked === undefined || (unpackIndex(unpacked) >= 0 && unpackIndex(items) >= 0)) {
      return checkHomogeneousDisplay(c, namedClass(c.program, "builtins.tuple"), node, expected, tupleItemMismatch);
    }
    for (const type of unpacked) items.push(type);
  }
  return normalTuple(c, items);
}

function repeatedItems(c: Checker, iterable: Type): readonly Type[] | undefined {
  const item = capture(c, () => iteratedType(c, iterable, NOWHERE));
  return item.failed ? undefined : [unpackOf(homogeneousTuple(c, item.value))];
}

function unpackedItems(c: Checker, value: Type, keepsVariadic: boolean): readonly Type[] | undefined {
  const type = properType(c, value);
  if (type.kind === TypeKind.Tuple) return type.items;
  return keepsVariadic && isInstanceNamed(type, "builtins.tuple") ? [unpackOf(type)] : undefined;
}

/** The one item of the expected type that the display could be. */
function tupleContext(c: Checker, node: TupleExpr, expected: Type): ProperType | undefined {
  const items = unionItems(c, expected);
  const candidates = items.filter((item) => {
    if (item.kind === TypeKind.Tuple) return hasShapeOf(node, item);
    return item.kind === TypeKind.Instance && isTupleLikeClass(item.cls);
  });
  return candidates.length === 1 ? candidates[0] : undefined;
}

function hasShapeOf(node: TupleExpr, type: TupleType): boolean {
  const stars = node.items.filter((item) => item.kind === NodeKind.Starred).length;
  const variadicAt = unpackIndex(type.items);
  if (variadicAt < 0) return node.items.length - stars <= type.items.length;
  return stars === 1 && node.items.length === type.items.length && node.items[variadicAt].kind === NodeKind.Starred;
}

/** Whether the tuple is taken to be as long as its use needs. */
export function isLenientTuple(c: Checker, { items }: TupleType): boolean {
  return (
    c.options.rules.gradualTupleHasAnyItem && items.some((item) => repeatedItemType(c, item)?.kind === TypeKind.Any)
  );
}

/** Absent where the index is out of range. */
export function tupleItemAt(c: Checker, tuple: TupleType, index: number): Type | undefined {
  const variadicAt = unpackIndex(tuple.items);
  if (variadicAt < 0) return tuple.items.at(index);
  // An index from the end is the same question about the reversed tuple.
  const items = index < 0 ? tuple.items.toReversed() : tuple.items;
  const offset = index < 0 ? -index - 1 : index;
  const fixed = unpackIndex(items);
  if (offset < fixed) return items[offset];
  const variadic = items[fixed];
  const known =
    variadic.kind === TypeKind.Unpack && variadic.item.kind === TypeKind.TypeVarTuple ? variadic.item.minLength : 0;
  if (offset >= items.length - 1 + known && !isLenientTuple(c, tuple)) return undefined;
  return simplifiedUnion(c, [spreadItemType(c, items[fixed]), ...items.slice(fixed + 1, offset + 2)]);
}

/** Absent where the bounds cut into a part of unknown length, or the step is zero. */
export function sliceOfTuple(
  c: Checker,
  tuple: TupleType,
  lower?: number,
  upper?: number,
  step?: number,
): Type | undefined {
  const { items } = tuple;
  if (step === 0) return undefined;
  const variadicAt = unpackIndex(items);
  if (variadicAt >= 0 && !isSafeVariadicSlice(items.length, variadicAt, lower, upper, step ?? 1))
    return isLenientTuple(c, tuple)
      ? homogeneousTuple(
          c,
          simplifiedUnion(
            c,
            items.map((item) => spreadItemType(c, item)),
          ),
        )
      : undefined;
  return normalTuple(c, sliceItems(items, lower, upper, step ?? 1));
}

function isSafeVariadicSlice(
  length: number,
  variadicAt: number,
  lower: number | undefined,
  upper: number | undefined,
  step: number,
): boolean {
  if (lower === undefined && upper === undefined) return Math.abs(step) === 1;
  const inPrefix = (bound: number): boolean => bound >= 0 && bound <= variadicAt;
  const inSuffix = (bound: number): boolean => bound < 0 && length + bound > variadicAt;
  const startsInPrefix = lower === undefined || inPrefix(lower);
  const endsInSuffix = upper === undefined || inSuffix(upper);
  if (startsInPrefix && upper !== undefined && inPrefix(upper)) return step > 0 || lower !== undefined;
  if (lower !== undefined && inSuffix(lower) && endsInSuffix) return step > 0 || upper !== undefined;
  if (lower !== undefined && inSuffix(lower) && upper !== undefined && upper >= 0 && upper < variadicAt)
    return step === -1;
  return startsInPrefix && endsInSuffix && step === 1;
}

function sliceItems(
  items: readonly Type[],
  lower: number | undefined,
  upper: number | undefined,
  step: number,
): Type[] {
  const [least, most] = step > 0 ? [0, items.length] : [-1, items.length - 1];
  const clamp = (bound: number): number => Math.min(most, Math.max(least, bound < 0 ? bound + items.length : bound));
  const from = lower === undefined ? (step > 0 ? least : most) : clamp(lower);
  const to = upper === undefined ? (step > 0 ? most : least) : clamp(upper);
  const result: Type[] = [];
  for (let index = from; step > 0 ? index < to : index > to; index += step) result.push(items[index]);
  return result;
}

/** Whether the tuple's class leaves the method as `tuple` defines it. */
function usesTupleMethod(tuple: TupleType, name: string): boolean {
  const owner = findMember(tuple.fallback.cls, name)?.owner;
  return owner === undefined || owner.fullName === "builtins.tuple";
}

/** `left + right` or `left * right`, where the result has a known shape. */
export function tupleArithmetic(c: Checker, operator: string, left: ProperType, right: ProperType): Type | undefined {
  if (operator === "+") return concatenatedTuple(c, left, right);
  if (operator !== "*") return undefined;
  if (left.kind === TypeKind.Tuple && isPlainTuple(left)) return repeatedTuple(c, left, right);
  return right.kind === TypeKind.Tuple && isPlainTuple(right) ? repeatedTuple(c, right, left) : undefined;
}

function concatenatedTuple(c: Checker, left: ProperType, right: ProperType): Type | undefined {
  if (left.kind !== TypeKind.Tuple && right.kind !== TypeKind.Tuple) return undefined;
  if (left.kind === TypeKind.Tuple && !usesTupleMethod(left, "__add__")) return undefined;
  if (right.kind === TypeKind.Tuple && !usesTupleMethod(right, "__radd__")) return undefined;
  const keepsVariadic = c.options.enableIncompleteFeature.includes("PreciseTupleTypes");
  const before = unpackedItems(c, left, keepsVariadic);
  const after = unpackedItems(c, right, keepsVariadic);
  if (before === undefined || after === undefined || (unpackIndex(before) >= 0 && unpackIndex(after) >= 0))
    return undefined;
  return plainTuple(c, [...before, ...after]);
}

function repeatedTuple(c: Checker, tuple: TupleType, times: Type): Type | undefined {
  const counts = integerLiteralsOf(c, times);
  if (counts?.length !== 1 || unpackIndex(tuple.items) >= 0) return undefined;
  if (counts[0] * Math.max(1, tuple.items.length) > MAX_REPEATED_TUPLE_LENGTH) return undefined;
  return plainTuple(c, Array.from({ length: counts[0] }, () => tuple.items).flat());
}
