// Lists of types that may hold one unpacked part of unknown length: tuple items, and the arguments of variadic classes.

import { homogeneousTuple, objectType, plainTuple } from "../builtins";
import type { ClassHandle } from "../class-handle";
import type { TypeContext } from "../context";
import { copyInstance, tupleOf, unionOf } from "../create";
import type { Instance, TupleType, Type, UnpackType } from "../type";
import { TypeFlags, TypeKind } from "../type";
import { properType } from "./aliases";
import { simplifiedUnion } from "./unions";

export function isPlainTuple(type: TupleType): boolean {
  return type.fallback.cls.fullName === "builtins.tuple";
}

/** Where the unpacked part is, or -1. */
export function unpackIndex(items: readonly Type[]): number {
  for (let index = 0; index < items.length; index++) if (items[index].kind === TypeKind.Unpack) return index;
  return -1;
}

/** The `X` of `*tuple[X, ...]`. Absent for `*Ts` and for anything that is not unpacked. */
export function repeatedItemType(cx: TypeContext, item: Type): Type | undefined {
  if (item.kind !== TypeKind.Unpack) return undefined;
  const inner = properType(cx, item.item);
  if (inner.kind === TypeKind.Any) return inner;
  return inner.kind === TypeKind.Instance && inner.cls.fullName === "builtins.tuple" ? inner.args[0] : undefined;
}

/** The type of any one value that an item stands for: `X` for `*tuple[X, ...]`, and `object` for `*Ts`. */
export function spreadItemType(cx: TypeContext, item: Type): Type {
  return item.kind === TypeKind.Unpack ? (repeatedItemType(cx, item) ?? objectType(cx)) : item;
}

/** The tuple as an instance: `tuple[int | str, ...]` for `tuple[int, str]`. */
export function tupleFallback(cx: TypeContext, type: TupleType): Instance {
  if (!isPlainTuple(type)) return type.fallback;
  const items = type.items.map((item) => spreadItemType(cx, item));
  // Simplifying would unfold a recursive alias, which may lead back to this very tuple.
  const item = type.flags & TypeFlags.HasAlias ? unionOf(items) : simplifiedUnion(cx, items);
  return copyInstance(type.fallback, { args: [item] });
}

/** Splices in the items of each unpacked tuple of fixed shape. */
export function flattenUnpacks(cx: TypeContext, items: readonly Type[]): readonly Type[] {
  if (unpackIndex(items) < 0) return items;
  return items.flatMap((item) => {
    const inner = item.kind === TypeKind.Unpack ? properType(cx, item.item) : undefined;
    return inner?.kind === TypeKind.Tuple ? flattenUnpacks(cx, inner.items) : [item];
  });
}

/** A tuple of these items, where `tuple[*tuple[X, ...]]` is spelled `tuple[X, ...]`. */
export function normalTuple(cx: TypeContext, items: readonly Type[], fallback?: Instance): TupleType | Instance {
  const repeated = items.length === 1 ? repeatedItemType(cx, items[0]) : undefined;
  if (fallback === undefined || fallback.cls.fullName === "builtins.tuple") {
    return repeated === undefined ? plainTuple(cx, items) : homogeneousTuple(cx, repeated);
  }
  return repeated === undefined ? tupleOf(items, fallback) : fallback;
}

export interface SplitItems {
  readonly prefix: readonly Type[];
  readonly middle: readonly Type[];
  readonly suffix: readonly Type[];
}

/** Takes a number of items off each end. A `*tuple[X, ...]` that is in the way supplies as many `X` as are needed. */
export function splitItems(
  cx: TypeContext,
  items: readonly Type[],
  prefixLength: number,
  suffixLength: number,
): SplitItems {
  const at = unpackIndex(items);
  const repeated = at < 0 ? undefined : repeatedItemType(cx, items[at]);
  let all = items;
  if (repeated !== undefined) {
    const before = new Array<Type>(Math.max(0, prefixLength - at)).fill(repeated);
    const after = new Array<Type>(Math.max(0, suffixLength - (items.length - at - 1))).fill(repeated);
    all = [...items.slice(0, at), ...before, items[at], ...after, ...items.slice(at + 1)];
  }
  const end = Math.max(prefixLength, all.length - suffixLength);
  return { prefix: all.slice(0, prefixLength), middle: all.slice(prefixLength, end), suffix: all.slice(end) };
}

/** The items around the unpacked part. */
export interface VariadicItems {
  readonly prefix: readonly Type[];
  readonly unpack: UnpackType;
  readonly suffix: readonly Type[];
}

export function variadicItems(items: readonly Type[]): VariadicItems | undefined {
  const at = unpackIndex(items);
  return at < 0
    ? undefined
    : { prefix: items.slice(0, at), unpack: items[at] as UnpackType, suffix: items.slice(at + 1) };
}

/** The items at a given length, with the repeated part written out. Absent if the tuple cannot have that length. */
export function itemsAtLength(cx: TypeContext, items: readonly Type[], length: number): readonly Type[] | undefined {
  const parts = variadicItems(items);
  if (parts === undefined) return items.length === length ? items : undefined;
  if (length < items.length - 1) return undefined;
  const middle = new Array<Type>(length - items.length + 1).fill(spreadItemType(cx, parts.unpack));
  return [...parts.prefix, ...middle, ...parts.suffix];
}

const TUPLE_BASES = new Set([
  "builtins.tuple",
  "typing.Iterable",
  "typing.Container",
  "typing.Sequence",
  "typing.Reversible",
]);

/** Whether the class is `tuple` or a base of it whose one argument is the item type. */
export function isTupleLikeClass(cls: ClassHandle): boolean {
  return TUPLE_BASES.has(cls.fullName);
}
