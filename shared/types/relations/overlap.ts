// Whether one value can be of both of two types.
//
// Each type is read as a list of alternatives: the items of a union, or what a variable may stand for. Two alternatives
// overlap if one is below the other, or if they have the same shape and all their parts overlap:
//
//     tuple[int | None, str]  and  tuple[int | bytes, object]       both hold (1, "a")
//
// A class that might derive from both doesn't count, and neither does an empty list, or nearly all types would overlap.

import { isInstanceNamed, isObjectType, strType } from "../builtins";
import type { TypeContext } from "../context";
import { NEVER, NONE, SPECIAL_ANY, unpackOf } from "../create";
import { upperBoundOf } from "../erase";
import { properType } from "../shapes/aliases";
import { fallbackInstance, isSubclass, mapToBase } from "../shapes/instances";
import { constructedType, isFunctionLike } from "../shapes/signatures";
import { itemsAtLength, spreadItemType, unpackIndex } from "../shapes/tuples";
import { pairTypedDictItems, typedDictShape } from "../shapes/typed-dicts";
import { relevantItems } from "../shapes/unions";
import { fitSignatures } from "../solving/fit-functions";
import { specialize } from "../solving/instantiate";
import { groupArguments } from "../substitute";
import { isTypeVariable } from "../traverse";
import type { CallableType, Instance, ProperType, TupleType, Type, TypedDictType, TypeOfType, TypePair } from "../type";
import { TypeKind } from "../type";
import { callSignatureOf } from "./protocols";
import { Relation } from "./relation";
import { expansionOrigin } from "./remember";
import { sharedArguments } from "./shared-calls";
import { relates } from "./subtype";

/** For `==`, where an `int` may equal a `float`. */
export function mayBeEqual(cx: TypeContext, a: Type, b: Type): boolean {
  return overlap({ cx, relation: Relation.Assignable, trail: [] }, a, b);
}

/** For `isinstance` and `is`. */
export function mayShareValue(cx: TypeContext, a: Type, b: Type): boolean {
  return overlap({ cx, relation: Relation.NoPromotions, trail: [] }, a, b);
}

/**
 * For the parameters of two overloads, where only a sure overlap is worth an error. `Any` overlaps nothing but `object`,
 * and `None` doesn't overlap `object` or a variable, since an overload for `None` before a general one is so common.
 */
export function surelyShareValue(cx: TypeContext, a: Type, b: Type): boolean {
  return overlap({ cx, relation: Relation.Certain, trail: [] }, a, b);
}

interface Search {
  readonly cx: TypeContext;
  /** The sense of "below". */
  readonly relation: Relation;
  readonly trail: TypePair[];
}

/** Pairs of parts that must all overlap. Each list of `Shapes` is one way for a value to be both. */
type Parts = readonly (readonly [Type, Type])[];
type Shapes = readonly Parts[];

const DISJOINT: Shapes = [];
const OVERLAPPING: Shapes = [[]];

function overlap(search: Search, left: Type, right: Type): boolean {
  const { cx, trail } = search;
  if (left === right && left.kind !== TypeKind.Never && left.kind !== TypeKind.Any) return true;
  if (isPlainClass(left) && isPlainClass(right)) return areNested(search, left, right);
  // Nothing in a recursive type has told the two apart so far.
  if (trail.some((pair) => pair.left === left && pair.right === right) || expansionOrigin(trail, left, right))
    return true;
  trail.push({ left, right });
  const shapes = waysToBeBoth(search, properType(cx, left), properType(cx, right));
  const found = shapes.some((parts) => parts.every(([a, b]) => overlap(search, a, b)));
  trail.pop();
  return found;
}

function isPlainClass(type: Type): boolean {
  return type.kind === TypeKind.Instance && type.args.length === 0;
}

function areNested({ cx, relation }: Search, a: Type, b: Type): boolean {
  return relates(cx, a, b, relation) || relates(cx, b, a, relation);
}

function waysToBeBoth(search: Search, a: ProperType, b: ProperType): Shapes {
  const { cx } = search;
  const given = verdictOnSight(search, a, b) ?? verdictOnSight(search, b, a);
  if (given !== undefined) return given ? OVERLAPPING : DISJOINT;
  if (a.kind === TypeKind.Literal && b.kind === TypeKind.Literal) {
    // `True == 1`.
    const [one, other] = [a.value, b.value].map((value) => (typeof value === "boolean" ? Number(value) : value));
    return one === other ? [[[a.fallback, b.fallback]]] : DISJOINT;
  }
  // Without `strict_optional`, the `None` in two unions would make them all overlap.
  const hasIdleNone = !cx.options.strictOptional && (a.kind === TypeKind.Union || b.kind === TypeKind.Union);
  if (!hasIdleNone && areNested(search, a, b)) return OVERLAPPING;
  const [lefts, rights] = [alternativesOf(cx, a), alternativesOf(cx, b)];
  if (lefts[0] !== a || rights[0] !== b) return lefts.flatMap((x) => rights.map((y): Parts => [[x, y]]));
  if (a === NONE || b === NONE) return DISJOINT;
  return shapesInCommon(search, a, b) ?? shapesInCommon(search, b, a) ?? classesInCommon(search, a, b);
}

function verdictOnSight({ relation }: Search, a: ProperType, b: ProperType): boolean | undefined {
  const mustBeSure = (relation & Relation.Proper) !== 0;
  if (a.kind === TypeKind.Erased) return true;
  if (a.kind === TypeKind.Any) return !mustBeSure || isObjectType(b);
  return mustBeSure && a === NONE && (isTypeVariable(b) || isObjectType(b)) ? false : undefined;
}

function alternativesOf(cx: TypeContext, type: ProperType): readonly Type[] {
  if (type.kind === TypeKind.Union) return relevantItems(cx, type);
  if (type.kind === TypeKind.Overloaded) return type.items;
  if (type.kind === TypeKind.TypeVar && type.values.length > 0) return type.values;
  return [isTypeVariable(type) ? upperBoundOf(cx, type) : type];
}

/** For an `a` that is more than an instance of its class. Absent where only their classes can tell. */
function shapesInCommon(search: Search, a: ProperType, b: ProperType): Shapes | undefined {
  const { cx } = search;
  switch (a.kind) {
    case TypeKind.TypedDict:
      if (b.kind === TypeKind.TypedDict) return keysInCommon(cx, a, b);
      return b.kind === TypeKind.Instance ? entriesInCommon(cx, a, b) : undefined;
    case TypeKind.Tuple:
      return itemsInCommon(cx, a, b);
    case TypeKind.TypeOf:
      return classObjectsInCommon(cx, a, b);
    case TypeKind.Unpack:
      return [[[spreadItemType(cx, a), spreadItemType(cx, b)]]];
    case TypeKind.Parameters: {
      const shared = b.kind === TypeKind.Parameters ? sharedArguments(cx, a, b, namingOf(search)) : undefined;
      return shared === undefined ? DISJOINT : [shared];
    }
    case TypeKind.Callable: {
      if (b.kind === TypeKind.Callable) return [...callsInCommon(search, a, b), ...callsInCommon(search, b, a)];
      const call = b.kind === TypeKind.Instance ? callSignatureOf(cx, b) : undefined;
      return call !== undefined && isFunctionLike(call) ? [[[a, call]]] : undefined;
    }
    default:
      return undefined;
  }
}

function namingOf({ relation }: Search): Relation {
  return relation & Relation.Proper ? relation : Relation.FreeParameterNames;
}

function callsInCommon(search: Search, a: CallableType, b: CallableType): Shapes {
  // In a `Callable[P, R]`, `P` may stand for the parameters of the other.
  const takesAnything = a.variables.length === 0 && a.parameters.at(0)?.type.kind === TypeKind.ParamSpec;
  if (takesAnything && !(search.relation & Relation.Proper)) return [[[a.returns, b.returns]]];
  const special = specialize(search.cx, a, b, fitSignatures);
  const naming = a.isUnannotated || b.isUnannotated ? Relation.FreeParameterNames : namingOf(search);
  const shared = special && sharedArguments(search.cx, special, b, naming);
  return special && shared ? [[[special.returns, b.returns], ...shared]] : DISJOINT;
}

/** A dict that is both has each key that either requires. mypy takes an open TypedDict to lack the keys that it doesn't list. */
function keysInCommon(cx: TypeContext, a: TypedDictType, b: TypedDictType): Shapes {
  const [one, other] = [typedDictShape(cx, a), typedDictShape(cx, b)];
  const parts = pairTypedDictItems(one, other)
    .filter(({ left, right }) => left?.isRequired || right?.isRequired)
    .map(
      ({ left, right }) =>
        [left?.type ?? one.extraItems?.type ?? NEVER, right?.type ?? other.extraItems?.type ?? NEVER] as const,
    );
  return parts.flat().includes(NEVER) ? DISJOINT : [parts];
}

/** The mapping must hold all the required values, or where there are none, some value. */
function entriesInCommon(cx: TypeContext, dict: TypedDictType, mapping: Instance): Shapes | undefined {
  const cls = cx.facts.namedClass(cx.program, "typing.Mapping");
  if (!isSubclass(cx, mapping.cls, cls)) return undefined;
  const [key, value] = mapToBase(cx, mapping, cls).args;
  const { items } = typedDictShape(cx, dict);
  const required = items.filter((item) => item.isRequired);
  // The type of `{}`.
  if (key.kind === TypeKind.Never && value.kind === TypeKind.Never)
    return required.length === 0 ? OVERLAPPING : DISJOINT;
  const present = required.length > 0 ? [required] : items.map((item) => [item]);
  return present.map((some) => [[key, strType(cx)], ...some.map((item) => [item.type, value] as const)]);
}

function itemsInCommon(cx: TypeContext, a: TupleType, b: ProperType): Shapes | undefined {
  const isRepeated = b.kind === TypeKind.Instance && isInstanceNamed(b, "builtins.tuple");
  const others = isRepeated ? [unpackOf(b)] : b.kind === TypeKind.Tuple ? b.items : undefined;
  if (others === undefined) return undefined;
  if (b.kind === TypeKind.Tuple && lowerClassOf(cx, a.fallback, b.fallback) === undefined) return DISJOINT;
  // Two repeated parts are compared at a length where neither is empty.
  const length =
    [a.items, others].find((items) => unpackIndex(items) < 0)?.length ?? a.items.length + others.length - 1;
  const [one, other] = [itemsAtLength(cx, a.items, length), itemsAtLength(cx, others, length)];
  return one && other ? [one.map((item, index) => [item, other[index]] as const)] : DISJOINT;
}

function classObjectsInCommon(cx: TypeContext, a: TypeOfType, b: ProperType): Shapes {
  const made = b.kind === TypeKind.TypeOf ? b.item : constructedType(b);
  if (made !== undefined) return [[[a.item, made]]];
  if (b.kind !== TypeKind.Instance) return DISJOINT;
  const instance = fallbackInstance(cx, a.item);
  const metaclass = instance && cx.facts.metaclass(instance.cls);
  if (metaclass !== undefined) return [[[metaclass, b]]];
  return cx.facts.hierarchy(b.cls).isMetaclass ? OVERLAPPING : DISJOINT;
}

/** The one whose class derives from the other's. */
function lowerClassOf(cx: TypeContext, a: Instance, b: Instance): Instance | undefined {
  return isSubclass(cx, a.cls, b.cls) ? a : isSubclass(cx, b.cls, a.cls) ? b : undefined;
}

function classesInCommon(search: Search, left: ProperType, right: ProperType): Shapes {
  const { cx } = search;
  const [a, b] = [fallbackInstance(cx, left), fallbackInstance(cx, right)];
  if (a === undefined || b === undefined) return DISJOINT;
  if (areNested(search, a, b)) return OVERLAPPING;
  const lower = lowerClassOf(cx, a, b);
  if (lower === undefined) return DISJOINT;
  const { cls } = lower === a ? b : a;
  const [own, others] = [a, b].map((each) =>
    groupArguments(cx, cx.facts.typeParameters(cls), mapToBase(cx, each, cls).args),
  );
  return [own.map((arg, index) => [arg, others[index] ?? SPECIAL_ANY] as const)];
}
