// Taking unions apart, and building them without redundant items.

import { equalData } from "../../engine/equal-data";
import { defineQuery } from "../../engine/query";
import { isObjectType } from "../builtins";
import type { TypeContext } from "../context";
import { copyInstance, copyVariable, NEVER, NONE, unionOf } from "../create";
import { Relation } from "../relations/relation";
import { questionAbout } from "../relations/remember";
import { relates } from "../relations/subtype";
import type { RelationQuestion } from "../table";
import type { LiteralType, ProperType, Type } from "../type";
import { TypeFlags, TypeKind } from "../type";
import { properType } from "./aliases";
import { ClassIndex } from "./class-index";
import { contractLiterals, literalOfType } from "./literals";
import { canBeFalse, canBeTrue } from "./truthiness";

/** The items of a union, with aliases unfolded; for any other type, just that type. */
export function unionItems(cx: TypeContext, type: Type): readonly ProperType[] {
  const proper = properType(cx, type);
  if (proper.kind !== TypeKind.Union) return [proper];
  if (!(proper.flags & TypeFlags.HasAlias)) return proper.items as readonly ProperType[];
  return flattenAliasedUnions(cx, proper.items).map((item) => properType(cx, item));
}

/** Flattens unions, also those behind an alias. Any other alias stays folded. */
export function flattenAliasedUnions(
  cx: TypeContext,
  items: readonly Type[],
  flat: Type[] = [],
  unfolded: Type[] = [],
): Type[] {
  for (const item of items) {
    const proper = properType(cx, item);
    if (proper.kind !== TypeKind.Union) flat.push(item);
    else if (!unfolded.includes(item)) {
      if (item !== proper) unfolded.push(item);
      flattenAliasedUnions(cx, proper.items, flat, unfolded);
    }
  }
  return flat;
}

/** The items that matter: without `strict_optional`, `None` in a union does not. */
export function relevantItems(cx: TypeContext, type: Type): readonly ProperType[] {
  const items = unionItems(cx, type);
  return cx.options.strictOptional || items.length === 1 ? items : items.filter((item) => item !== NONE);
}

/** Whether it is a union with `None` in it. */
export function isOptional(cx: TypeContext, type: Type): boolean {
  const items = unionItems(cx, type);
  return items.length > 1 && items.includes(NONE);
}

export function removeNone(cx: TypeContext, type: Type): Type {
  const items = unionItems(cx, type);
  return items.includes(NONE) ? unionOf(items.filter((item) => item !== NONE)) : type;
}

/** A union tidied without comparing types, so it is safe while a class or an alias is still being declared. */
export function unionWithoutTrivia(cx: TypeContext, items: readonly Type[]): Type {
  const union = unionOf(items);
  if (union.kind !== TypeKind.Union) return union;
  const top = union.items.find(isObjectType);
  if (top !== undefined) return top;
  if (union.items.every((item) => item.kind === TypeKind.Any)) return union.items[0];
  const kept = union.items.filter(
    (item) => item.kind !== TypeKind.Never && (cx.options.strictOptional || item !== NONE),
  );
  if (kept.length === union.items.length) return union;
  return kept.length === 0 && union.items.includes(NONE) ? NONE : unionOf(kept);
}

export interface UnionSettings {
  /** Whether `Literal[True, False]` becomes `bool`, and likewise for enums. On by default. */
  readonly contractLiterals?: boolean;
}

/** A union without the items that another item covers. `Any` covers nothing, and `float` does not cover `int`. */
export function simplifiedUnion(cx: TypeContext, items: readonly Type[], settings: UnionSettings = {}): Type {
  const [first] = items;
  if (first !== undefined && first.kind !== TypeKind.Union && items.every((item) => item === first)) return first;
  const flat = mergeNarrowedVariables(cx, flattenAliasedUnions(cx, items));
  if (flat.length === 1) return flat[0];
  const mode = Relation.Certain;
  const isLarge = flat.length >= REMEMBERED_UNION_SIZE;
  const kept = isLarge
    ? uncoveredItemsOf(questionAbout(cx, unionOf(flat), NEVER, mode))
    : uncoveredItems(cx, flat, mode);
  if (kept.length === 0) return flat[0] ?? NEVER;
  const isContracted = settings.contractLiterals !== false && kept.length > 1;
  return unionOf(
    isContracted && kept.filter((item) => item.kind === TypeKind.Literal).length > 1
      ? contractLiterals(cx, kept)
      : kept,
  );
}

/** Simplifying compares every pair of items, and a large union comes up again at each use of a variable. */
const REMEMBERED_UNION_SIZE = 8;

const uncoveredItemsOf = defineQuery("~union", ({ cx, left, mode }: RelationQuestion): readonly Type[] =>
  uncoveredItems(cx, left.kind === TypeKind.Union ? left.items : [left], mode),
);

/** From this size, an index by class repays its cost. */
export const INDEXED_UNION_SIZE = 32;

/** An item can be covered by an earlier one or by a later one, so this sweeps in both directions. */
function uncoveredItems(cx: TypeContext, items: readonly Type[], mode: Relation): readonly Type[] {
  const kept = dropCovered(cx, items, mode);
  return kept.length > 1 ? dropCovered(cx, kept.reverse(), mode).reverse() : kept;
}

/** Copies of one variable that were narrowed in different branches become one, bounded by what either can be. */
function mergeNarrowedVariables(cx: TypeContext, items: Type[]): Type[] {
  if (!items.some((item) => item.kind === TypeKind.TypeVar)) return items;
  return items.map((item) => {
    if (item.kind !== TypeKind.TypeVar) return item;
    const bounds = items.flatMap((other) =>
      other.kind === TypeKind.TypeVar && other.variableId === item.variableId ? [other.upperBound] : [],
    );
    return bounds.length === 1 ? item : copyVariable(item, { upperBound: simplifiedUnion(cx, bounds) });
  });
}

/**
 * Drops each item that an earlier one covers. Single values are looked up, not compared, and in a large union so are
 * classes, which keeps it linear.
 */
function dropCovered(cx: TypeContext, items: readonly Type[], mode: Relation): Type[] {
  const kept: Type[] = [];
  const coverers: number[] = [];
  let values: Map<LiteralType, number> | undefined;
  const classes = items.length > INDEXED_UNION_SIZE ? new ClassIndex(cx) : undefined;
  for (const item of items) {
    if (item.kind === TypeKind.Never) continue;
    const value = literalOfType(item);
    const candidates = classes?.possibleSupertypes(item) ?? coverers;
    const at = (value && values?.get(value)) ?? candidates.find((index) => relates(cx, item, kept[index], mode));
    if (at !== undefined) {
      kept[at] = item === value && literalOfType(kept[at]) === value ? item : widenToCover(cx, kept[at], item);
      continue;
    }
    if (value === undefined) {
      coverers.push(kept.length);
      classes?.add(item, kept.length);
    } else values = (values ?? new Map<LiteralType, number>()).set(value, kept.length);
    kept.push(item);
  }
  return values === undefined || cx.options.strictOptional ? kept : kept.filter((item) => item !== NONE);
}

/** What is known of one value only, its truth or an extra attribute, does not hold for the other. */
function widenToCover(cx: TypeContext, wide: Type, narrow: Type): Type {
  if (wide.kind !== TypeKind.Instance || wide === narrow) return wide;
  let widened = wide;
  if (wide.truth !== undefined && (wide.truth ? canBeFalse(cx, narrow) : canBeTrue(cx, narrow))) {
    widened = copyInstance(widened, { truth: undefined });
  }
  const other = narrow.kind === TypeKind.Instance ? narrow : undefined;
  // mypy takes a subclass to have the extra attributes too.
  if (other?.cls === wide.cls && !equalData(wide.extraAttributes, other.extraAttributes)) {
    widened = copyInstance(widened, { extraAttributes: undefined });
  }
  return wide.module === undefined || wide.module === other?.module
    ? widened
    : copyInstance(widened, { module: undefined });
}
