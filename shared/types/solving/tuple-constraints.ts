// Constraints between lists of items, either of which may have a variadic part.

import { derivesFrom, homogeneousTuple } from "../builtins";
import { SPECIAL_ANY, unpackOf } from "../create";
import { mapToBase, tupleOfInstance } from "../shapes/instances";
import {
  isPlainTuple,
  itemsAtLength,
  normalTuple,
  repeatedItemType,
  splitItems,
  unpackIndex,
  variadicItems,
} from "../shapes/tuples";
import type { ProperType, TupleType, Type, UnpackType } from "../type";
import { TypeKind } from "../type";
import type { Direction } from "./constraint";
import type { ConstraintWalk } from "./infer-constraints";
import { constrain } from "./infer-constraints";

export function constrainTuple(
  walk: ConstraintWalk,
  template: TupleType,
  actual: ProperType,
  direction: Direction,
): void {
  const { cx } = walk;
  if (actual.kind === TypeKind.Tuple) {
    const areNamed = [template, actual].every((each) => cx.facts.hierarchy(each.fallback.cls).isNamedTuple);
    // The arguments of a generic named tuple say more than its items, which may be unions of them.
    if (!areNamed || unpackIndex(template.items) >= 0) constrainItems(walk, template.items, actual.items, direction);
    if (!isPlainTuple(template)) constrain(walk, template.fallback, actual.fallback, direction);
  } else if (actual.kind === TypeKind.TypeVarTuple) {
    constrainItems(walk, template.items, [unpackOf(actual)], direction);
  } else if (actual.kind === TypeKind.Instance && derivesFrom(cx, actual.cls, "builtins.tuple")) {
    const tuple = tupleOfInstance(cx, actual);
    const homogeneous = mapToBase(cx, actual, homogeneousTuple(cx, SPECIAL_ANY).cls);
    if (tuple !== undefined) constrain(walk, template, tuple, direction);
    else if (unpackIndex(template.items) >= 0 || homogeneous.args[0].kind === TypeKind.Any) {
      constrainItems(walk, template.items, [unpackOf(homogeneous)], direction);
    }
  }
}

export function constrainItems(
  walk: ConstraintWalk,
  template: readonly Type[],
  actual: readonly Type[],
  direction: Direction,
): void {
  const { cx } = walk;
  const pairwise = (wanted: readonly Type[], offered: readonly Type[]): void => {
    for (const [index, item] of wanted.entries()) {
      if (index < offered.length && offered[index].kind !== TypeKind.Unpack)
        constrain(walk, item, offered[index], direction);
    }
  };
  const shape = variadicItems(template);
  const actualAt = unpackIndex(actual);
  const isOpaque = actualAt >= 0 && repeatedItemType(cx, actual[actualAt]) === undefined;
  if (shape === undefined) {
    if (!isOpaque) pairwise(template, itemsAtLength(cx, actual, template.length) ?? []);
    return;
  }
  const { prefix, unpack, suffix } = shape;
  if (actualAt < 0 && actual.length < template.length - 1) {
    // Too short to match. An empty variadic part gives the clearest error.
    constrainVariadicPart(walk, unpack, [], direction);
    return;
  }
  if (isOpaque && (actualAt < prefix.length || actual.length - actualAt - 1 < suffix.length)) {
    pairwise(prefix, actual.slice(0, actualAt));
    pairwise(suffix.toReversed(), actual.slice(actualAt + 1).reverse());
    return;
  }
  const parts = splitItems(cx, actual, prefix.length, suffix.length);
  constrainVariadicPart(walk, unpack, parts.middle, direction);
  pairwise(prefix, parts.prefix);
  pairwise(suffix, parts.suffix);
}

function constrainVariadicPart(
  walk: ConstraintWalk,
  unpack: UnpackType,
  items: readonly Type[],
  direction: Direction,
): void {
  const { cx } = walk;
  if (unpack.item.kind === TypeKind.TypeVarTuple) {
    walk.found.push({ variable: unpack.item, direction, target: normalTuple(cx, items) });
    return;
  }
  const repeated = repeatedItemType(cx, unpack);
  for (const item of items) {
    const each = item.kind === TypeKind.Unpack ? repeatedItemType(cx, item) : item;
    if (repeated !== undefined && each !== undefined) constrain(walk, repeated, each, direction);
  }
}
