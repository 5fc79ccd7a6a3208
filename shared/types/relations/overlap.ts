// Whether some value can be of both of two types. Multiple inheritance is not considered.

import { isInstanceNamed, isObjectType, strType } from "../builtins";
import type { TypeContext } from "../context";
import { NEVER, NONE, SPECIAL_ANY, unionOf, unpackOf } from "../create";
import { upperBoundOf } from "../erase";
import { properType } from "../shapes/aliases";
import { fallbackInstance, isSubclass, mapToBase } from "../shapes/instances";
import { constructedType, isFunctionLike } from "../shapes/signatures";
import { itemsAtLength, spreadItemType, unpackIndex } from "../shapes/tuples";
import { pairTypedDictItems, typedDictShape } from "../shapes/typed-dicts";
import { relevantItems, unionItems } from "../shapes/unions";
import { groupArguments } from "../substitute";
import { isTypeVariable } from "../traverse";
import type {
  Instance,
  LiteralValue,
  ProperType,
  TupleType,
  Type,
  TypedDictItem,
  TypedDictType,
  TypeOfType,
  TypePair,
} from "../type";
import { TypeKind } from "../type";
import type { CallableComparison } from "./callable-compatibility";
import { areParametersCompatible, isCallableCompatible } from "./callable-compatibility";
import { callSignatureOf } from "./protocols";
import { Relation } from "./relation";
import { expansionOrigin } from "./remember";
import { relates } from "./subtype";

export interface OverlapSettings {
  readonly ignorePromotions?: boolean;
  /** Only an overlap that could make overloads unsafe counts: `Any` is then like `object`, and `None` is no variable. */
  readonly forOverloads?: boolean;
  readonly prohibitNoneTypeVarOverlap?: boolean;
}

interface OverlapSearch extends OverlapSettings {
  readonly cx: TypeContext;
  readonly inProgress: TypePair[];
}

export function isOverlapping(cx: TypeContext, a: Type, b: Type, settings: OverlapSettings = {}): boolean {
  if (a === b && overlapsItself(a)) return true;
  const { ignorePromotions = false, forOverloads = false, prohibitNoneTypeVarOverlap = false } = settings;
  return overlaps({ cx, ignorePromotions, forOverloads, prohibitNoneTypeVarOverlap, inProgress: [] }, a, b);
}

function overlapsItself({ kind }: Type): boolean {
  return kind !== TypeKind.Never && kind !== TypeKind.Any;
}

function overlaps(search: OverlapSearch, left: Type, right: Type): boolean {
  const { cx, inProgress } = search;
  if (left === right && overlapsItself(left)) return true;
  if (isPlainInstance(left) && isPlainInstance(right))
    return isBelow(search, left, right) || isBelow(search, right, left);
  if (inProgress.some((pair) => pair.left === left && pair.right === right)) return true;
  if (expansionOrigin(inProgress, left, right) !== undefined) return true;
  inProgress.push({ left, right });
  const result = properOverlap(search, withoutIrrelevantNone(cx, left), withoutIrrelevantNone(cx, right));
  inProgress.pop();
  return result;
}

function isPlainInstance(type: Type): boolean {
  return type.kind === TypeKind.Instance && type.args.length === 0;
}

function withoutIrrelevantNone(cx: TypeContext, type: Type): ProperType {
  return properType(cx, cx.options.strictOptional ? type : unionOf(relevantItems(cx, type)));
}

function properOverlap(search: OverlapSearch, left: ProperType, right: ProperType): boolean {
  const { cx, forOverloads } = search;
  if (left.kind === TypeKind.Erased || right.kind === TypeKind.Erased) return true;
  if (left.kind === TypeKind.Any || right.kind === TypeKind.Any) {
    return !forOverloads || isObjectType(left) || isObjectType(right);
  }
  if (search.prohibitNoneTypeVarOverlap || forOverloads) {
    if ((left === NONE && isTypeVariable(right)) || (right === NONE && isTypeVariable(left))) return false;
  }
  if (forOverloads && ((left === NONE && isObjectType(right)) || (right === NONE && isObjectType(left)))) return false;
  if (left.kind === TypeKind.Literal && right.kind === TypeKind.Literal) {
    return equalAtRunTime(left.value, right.value) && overlaps(search, left.fallback, right.fallback);
  }
  if (isBelow(search, left, right) || isBelow(search, right, left)) return true;
  const leftVariants = variantsOf(cx, left);
  const rightVariants = variantsOf(cx, right);
  if (leftVariants !== undefined || rightVariants !== undefined) {
    return (leftVariants ?? [left]).some((a) => (rightVariants ?? [right]).some((b) => overlaps(search, a, b)));
  }
  if (left === NONE || right === NONE) return false;
  return (
    shapesOverlap(search, left, right) ?? shapesOverlap(search, right, left) ?? instancesOverlap(search, left, right)
  );
}

/** `True == 1`. */
function equalAtRunTime(a: LiteralValue, b: LiteralValue): boolean {
  return (typeof a === "boolean" ? Number(a) : a) === (typeof b === "boolean" ? Number(b) : b);
}

function isBelow({ cx, forOverloads, ignorePromotions }: OverlapSearch, left: Type, right: Type): boolean {
  return relates(
    cx,
    left,
    right,
    (forOverloads ? Relation.Proper : 0) | (ignorePromotions ? Relation.IgnorePromotions : 0),
  );
}

/** The alternatives that a type stands for, if it stands for others at all. */
function variantsOf(cx: TypeContext, type: ProperType): readonly Type[] | undefined {
  if (type.kind === TypeKind.Union) return unionItems(cx, type);
  if (type.kind === TypeKind.Overloaded) return type.items;
  if (type.kind === TypeKind.TypeVar && type.values.length > 0) return type.values;
  return isTypeVariable(type) ? [upperBoundOf(cx, type)] : undefined;
}

/** The rules for a left side that is more than an instance. Absent where none applies to the pair in this order. */
function shapesOverlap(search: OverlapSearch, left: ProperType, right: ProperType): boolean | undefined {
  const { cx } = search;
  switch (left.kind) {
    case TypeKind.TypedDict:
      if (right.kind === TypeKind.TypedDict) return typedDictsOverlap(search, left, right);
      return right.kind === TypeKind.Instance ? typedDictOverlapsMapping(search, left, right) : undefined;
    case TypeKind.Tuple:
      return tuplesOverlap(search, left, right);
    case TypeKind.TypeOf:
      return classObjectsOverlap(search, left, right);
    case TypeKind.Unpack:
      return overlaps(search, spreadItemType(cx, left), spreadItemType(cx, right));
    case TypeKind.Parameters:
      if (right.kind !== TypeKind.Parameters) return false;
      return areParametersCompatible(cx, left, right, partialComparison(search));
    case TypeKind.Callable: {
      if (right.kind === TypeKind.Callable) {
        const comparison = partialComparison(search);
        return isCallableCompatible(cx, left, right, comparison) || isCallableCompatible(cx, right, left, comparison);
      }
      const call = right.kind === TypeKind.Instance ? callSignatureOf(cx, right) : undefined;
      return call !== undefined && isFunctionLike(call) ? overlaps(search, left, call) : undefined;
    }
    default:
      return undefined;
  }
}

function partialComparison(search: OverlapSearch): CallableComparison {
  return {
    isCompatible: (a, b) => overlaps(search, a, b),
    ignoreParameterNames: !search.forOverloads,
    allowPartialOverlap: true,
  };
}

function typedDictsOverlap(search: OverlapSearch, left: TypedDictType, right: TypedDictType): boolean {
  const leftShape = typedDictShape(search.cx, left);
  const rightShape = typedDictShape(search.cx, right);
  return pairTypedDictItems(leftShape, rightShape).every((pair) => {
    if (!pair.left?.isRequired && !pair.right?.isRequired) return true;
    // mypy takes an open TypedDict to lack the keys that it does not list.
    const a = pair.left?.type ?? leftShape.extraItems?.type ?? NEVER;
    const b = pair.right?.type ?? rightShape.extraItems?.type ?? NEVER;
    return a !== NEVER && b !== NEVER && overlaps(search, a, b);
  });
}

function typedDictOverlapsMapping(search: OverlapSearch, left: TypedDictType, right: Instance): boolean | undefined {
  const { cx } = search;
  const mapping = cx.facts.namedClass(cx.program, "typing.Mapping");
  if (!isSubclass(cx, right.cls, mapping)) return undefined;
  const [key, value] = mapToBase(cx, right, mapping).args;
  const { items } = typedDictShape(cx, left);
  const required = items.filter((item) => item.isRequired);
  // The type of `{}`.
  if (key.kind === TypeKind.Never && value.kind === TypeKind.Never) return required.length === 0;
  if (!overlaps(search, key, strType(cx))) return false;
  const fits = (item: TypedDictItem): boolean => overlaps(search, item.type, value);
  return required.length > 0 ? required.every(fits) : items.some(fits);
}

function tuplesOverlap(search: OverlapSearch, left: TupleType, right: ProperType): boolean | undefined {
  const { cx } = search;
  const isHomogeneous = right.kind === TypeKind.Instance && isInstanceNamed(right, "builtins.tuple");
  const others = isHomogeneous ? [unpackOf(right)] : right.kind === TypeKind.Tuple ? right.items : undefined;
  if (others === undefined) return undefined;
  if (right.kind === TypeKind.Tuple) {
    const [one, other] = [left.fallback.cls, right.fallback.cls];
    if (!isSubclass(cx, one, other) && !isSubclass(cx, other, one)) return false;
  }
  // As with empty lists, two repeated parts do not overlap merely because both can be empty.
  const fixed = [left.items, others].find((items) => unpackIndex(items) < 0);
  const length = fixed?.length ?? left.items.length + others.length - 1;
  const a = itemsAtLength(cx, left.items, length);
  const b = itemsAtLength(cx, others, length);
  return a !== undefined && b !== undefined && a.every((item, index) => overlaps(search, item, b[index]));
}

function classObjectsOverlap(search: OverlapSearch, left: TypeOfType, right: ProperType): boolean | undefined {
  const { cx } = search;
  if (right.kind === TypeKind.TypeOf) return overlaps(search, left.item, right.item);
  const constructed = constructedType(right);
  if (constructed !== undefined) return overlaps(search, left.item, constructed);
  if (right.kind !== TypeKind.Instance) return false;
  const instance = fallbackInstance(cx, left.item);
  const metaclass = instance && cx.facts.metaclass(instance.cls);
  return metaclass === undefined ? cx.facts.hierarchy(right.cls).isMetaclass : overlaps(search, metaclass, right);
}

function instancesOverlap(search: OverlapSearch, leftType: ProperType, rightType: ProperType): boolean {
  const { cx } = search;
  let left = fallbackInstance(cx, leftType);
  let right = fallbackInstance(cx, rightType);
  if (left === undefined || right === undefined) return false;
  if (isBelow(search, left, right) || isBelow(search, right, left)) return true;
  if (isSubclass(cx, left.cls, right.cls)) left = mapToBase(cx, left, right.cls);
  else if (isSubclass(cx, right.cls, left.cls)) right = mapToBase(cx, right, left.cls);
  else return false;
  // An empty list is both a `list[int]` and a `list[str]`, but to count that would make every container overlap.
  const parameters = cx.facts.typeParameters(left.cls);
  const others = groupArguments(cx, parameters, right.args);
  return groupArguments(cx, parameters, left.args).every((arg, index) =>
    overlaps(search, arg, others[index] ?? SPECIAL_ANY),
  );
}
