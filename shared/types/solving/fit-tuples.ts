// Fitting lists of items, either of which may have a variadic part.
//
//     (int, str, bytes)  into  (T, *Ts)       T is above int, and Ts above (str, bytes)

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
import type { Instance, ProperType, TupleType, Type, UnpackType } from "../type";
import { TypeKind } from "../type";
import { addLowerBound, addUpperBound, mayHaveUnknowns } from "./bounds";
import type { Fitting } from "./fit";
import { fit } from "./fit";

export function fitIntoTuple(fitting: Fitting, source: ProperType, target: TupleType): void {
  if (source.kind === TypeKind.Tuple) fitTuples(fitting, source, target);
  else if (source.kind === TypeKind.TypeVarTuple) fitItems(fitting, [unpackOf(source)], target.items);
  else if (source.kind === TypeKind.Instance && mayHaveUnknowns(target)) {
    const shape = shapeBeside(fitting, source, target);
    if (shape?.kind === TypeKind.Tuple) fit(fitting, shape, target);
    else if (shape !== undefined) fitItems(fitting, [shape], target.items);
  }
}

/** A call that returns `tuple[T, S]` learns nothing from an expected `Sequence[float]`. It needs a tuple's shape. */
export function fitTupleIntoTupleClass(fitting: Fitting, source: TupleType, target: Instance): void {
  const shape = shapeBeside(fitting, target, source);
  if (shape?.kind === TypeKind.Tuple) fit(fitting, source, shape);
  else if (shape !== undefined && unpackIndex(source.items) >= 0) fitItems(fitting, source.items, [shape]);
}

/** The items of an instance of `tuple`. `tuple[X, ...]` has a length to match a fixed tuple only if `X` is `Any`. */
function shapeBeside({ cx }: Fitting, instance: Instance, other: TupleType): TupleType | UnpackType | undefined {
  if (!derivesFrom(cx, instance.cls, "builtins.tuple")) return undefined;
  const repeated = mapToBase(cx, instance, homogeneousTuple(cx, SPECIAL_ANY).cls);
  const mayMatch = unpackIndex(other.items) >= 0 || repeated.args[0].kind === TypeKind.Any;
  return tupleOfInstance(cx, instance) ?? (mayMatch ? unpackOf(repeated) : undefined);
}

function fitTuples(fitting: Fitting, source: TupleType, target: TupleType): void {
  const open = mayHaveUnknowns(target) ? target : source;
  const areNamed = [source, target].every((each) => fitting.cx.facts.hierarchy(each.fallback.cls).isNamedTuple);
  // The arguments of a generic named tuple say more than its items, which may be unions of them.
  if (!areNamed || unpackIndex(open.items) >= 0) fitItems(fitting, source.items, target.items);
  if (!isPlainTuple(open)) fit(fitting, source.fallback, target.fallback);
}

/** The side that has the unknowns decides how the other's items are split. */
interface Sides {
  readonly pattern: readonly Type[];
  readonly values: readonly Type[];
  readonly isPatternTarget: boolean;
}

export function fitItems(fitting: Fitting, source: readonly Type[], target: readonly Type[]): void {
  const byTarget = { pattern: target, values: source, isPatternTarget: true };
  const bySource = { pattern: source, values: target, isPatternTarget: false };
  const splitsSource = target.some(mayHaveUnknowns) && splitByPattern(fitting, byTarget);
  const takesRest = (items: readonly Type[]): boolean =>
    items.some((item) => item.kind === TypeKind.Unpack && mayHaveUnknowns(item));
  if (splitsSource ? takesRest(source) && !takesRest(target) : source.some(mayHaveUnknowns))
    splitByPattern(fitting, bySource);
}

function fitPair(fitting: Fitting, { isPatternTarget }: Sides, pattern: Type, value: Type): void {
  if (isPatternTarget) fit(fitting, value, pattern);
  else fit(fitting, pattern, value);
}

/** Says whether every item found its place. */
function splitByPattern(fitting: Fitting, sides: Sides): boolean {
  const { cx } = fitting;
  const { pattern, values } = sides;
  const pairwise = (patterns: readonly Type[], others: readonly Type[]): void => {
    for (let index = 0; index < patterns.length && index < others.length; index++) {
      if (others[index].kind !== TypeKind.Unpack) fitPair(fitting, sides, patterns[index], others[index]);
    }
  };
  const shape = variadicItems(pattern);
  const valuesAt = unpackIndex(values);
  // The items of a `*Ts` can't be dealt out one by one, as those of `*tuple[int, ...]` can.
  const isOpaque = valuesAt >= 0 && repeatedItemType(cx, values[valuesAt]) === undefined;
  if (shape === undefined) {
    if (!isOpaque) pairwise(pattern, itemsAtLength(cx, values, pattern.length) ?? []);
    return !isOpaque;
  }
  const { prefix, unpack, suffix } = shape;
  if (valuesAt < 0 && values.length < pattern.length - 1) {
    // Too short to match. An empty variadic part gives the clearest error.
    fitVariadicPart(fitting, sides, unpack, []);
    return true;
  }
  if (isOpaque && (valuesAt < prefix.length || values.length - valuesAt - 1 < suffix.length)) {
    pairwise(prefix, values.slice(0, valuesAt));
    pairwise(suffix.toReversed(), values.slice(valuesAt + 1).reverse());
    return false;
  }
  const parts = splitItems(cx, values, prefix.length, suffix.length);
  fitVariadicPart(fitting, sides, unpack, parts.middle);
  pairwise(prefix, parts.prefix);
  pairwise(suffix, parts.suffix);
  return true;
}

function fitVariadicPart(fitting: Fitting, sides: Sides, unpack: UnpackType, items: readonly Type[]): void {
  const { cx, bounds } = fitting;
  const unknown = bounds.unknownFor(unpack.item);
  if (unknown !== undefined) {
    const [addOwn, addOther] = sides.isPatternTarget ? [addLowerBound, addUpperBound] : [addUpperBound, addLowerBound];
    const other = items.length === 1 && items[0].kind === TypeKind.Unpack && bounds.unknownFor(items[0].item);
    if (other === unknown) return;
    addOwn(unknown, normalTuple(cx, items));
    if (other) addOther(other, normalTuple(cx, [unpack]));
    return;
  }
  const repeated = repeatedItemType(cx, unpack);
  for (const item of items) {
    const each = item.kind === TypeKind.Unpack ? repeatedItemType(cx, item) : item;
    if (repeated !== undefined && each !== undefined) fitPair(fitting, sides, repeated, each);
  }
}
