// What a value can be once it has passed a test for another type.
//
//     known               tested        result
//     Shape               Circle        Circle
//     Sequence[Any]       list[int]     list[int]       the more exact of each part
//     T, bound Shape      Circle        T, bound Circle
//     TypedDict           dict          the TypedDict   the test says nothing new
//
// Unlike a meet, the result is not only a type below both: it keeps whichever spelling tells the most.

import { isInstanceNamed, isNativeInteger } from "../builtins";
import type { TypeContext } from "../context";
import { copyCallable, copyInstance, copyVariable, NONE, typeOf } from "../create";
import { mayBeEqual, mayShareValue } from "../relations/overlap";
import { isSameType, isSubtype } from "../relations/subtype";
import { properType } from "../shapes/aliases";
import { sumTypeValues } from "../shapes/literals";
import { isClassObject } from "../shapes/signatures";
import { INDEXED_UNION_SIZE, relevantItems, simplifiedUnion, unionItems } from "../shapes/unions";
import { isTypeVariable } from "../traverse";
import type { ProperType, Type, TypeOfType } from "../type";
import { TypeFlags, TypeKind } from "../type";
import { emptyType, meetTypes } from "./meet";

export function refineByTest(cx: TypeContext, knownType: Type, testedType: Type): Type {
  const [known, tested] = [properType(cx, knownType), properType(cx, testedType)];
  if (known === tested) return knownType;
  if (known.kind === TypeKind.TypeVar && tightensBound(cx, known.upperBound, tested))
    return copyVariable(known, { upperBound: testedType });
  if (known.kind !== TypeKind.Union && tested.kind !== TypeKind.Union) return refineItem(cx, known, tested);
  return selectedItems(cx, known, tested) ?? refineEachPair(cx, known, tested);
}

function tightensBound(cx: TypeContext, bound: Type, tested: Type): boolean {
  return bound.kind !== TypeKind.Any && !(tested.flags & TypeFlags.HasTypeVariable) && isSubtype(cx, tested, bound);
}

/** Usually a test has only picked out some items of a union or members of an enum, and nothing need be compared. */
function selectedItems(cx: TypeContext, known: ProperType, tested: ProperType): Type | undefined {
  const picked = relevantItems(cx, tested);
  const isLarge = picked.length > INDEXED_UNION_SIZE;
  if (known.kind === TypeKind.Instance) {
    const isSome = isLarge && picked.length < (sumTypeValues(cx, known.cls)?.length ?? 0);
    return isSome && picked.every((item) => item.kind === TypeKind.Literal && item.fallback === known)
      ? tested
      : undefined;
  }
  if (known.flags & (isLarge ? TypeFlags.HasAny : TypeFlags.HasAny | TypeFlags.HasTypeVariable)) return undefined;
  const items = unionItems(cx, known);
  if (!isLarge) {
    const kept = items.filter((item) => picked.includes(item));
    // A class with a `__getattr__` fits any protocol, so it comes back with one.
    const isRegained =
      kept.some((item) => isProtocolInstance(cx, item)) &&
      items.some((item) => !kept.includes(item) && isSubtype(cx, item, tested));
    return kept.length === picked.length && !isRegained ? simplifiedUnion(cx, kept) : undefined;
  }
  const own = new Set<Type>(items);
  const isOwn = (item: Type): boolean =>
    own.has(item) || (item.kind === TypeKind.Instance && own.has(copyInstance(item, { truth: undefined })));
  return picked.every(isOwn) ? tested : undefined;
}

function isProtocolInstance(cx: TypeContext, type: Type): boolean {
  return type.kind === TypeKind.Instance && cx.facts.hierarchy(type.cls).isProtocol;
}

function refineEachPair(cx: TypeContext, known: ProperType, tested: ProperType): Type {
  const candidates = relevantItems(cx, tested);
  if (known.kind !== TypeKind.Union)
    return simplifiedUnion(
      cx,
      candidates.map((each) => refineByTest(cx, known, each)),
    );
  const values = new Set<Type>(candidates.filter((item) => item.kind === TypeKind.Literal));
  const others = candidates.filter((item) => !values.has(item));
  // A function that fits one item is not also met with the others: that would blur its signature.
  const placed = others.filter((item) => item.kind === TypeKind.Callable && isSubtype(cx, item, known));
  // A promotion counts in one direction: an `int` may be found in a `float`, but no `float` in an `int`.
  const mayBeIn = (item: Type, candidate: ProperType): boolean =>
    isSubtype(cx, candidate, item) || (!placed.includes(candidate) && mayShareValue(cx, item, candidate));
  const parts = relevantItems(cx, known).flatMap((item) => {
    if (values.has(item)) return item;
    const possible = (item.kind === TypeKind.Literal ? others : candidates).filter((each) => mayBeIn(item, each));
    return possible.map((candidate) => refineByTest(cx, item, candidate));
  });
  return simplifiedUnion(cx, parts);
}

function refineItem(cx: TypeContext, known: ProperType, tested: ProperType): Type {
  const pitsNoneAgainstVariable = [known, tested].includes(NONE) && [known, tested].some(isTypeVariable);
  if (pitsNoneAgainstVariable || !mayBeEqual(cx, known, tested)) return emptyType(cx);
  if (addsNothing(cx, known, tested)) return known.kind === TypeKind.TypeOf ? typeOf(known.item) : known;
  if (replacesKnown(cx, known, tested)) return tested;
  if (known.kind === TypeKind.TypeOf && tested.kind === TypeKind.TypeOf) return refineClass(cx, known, tested);
  if (known.kind === TypeKind.Callable && tested.kind === TypeKind.Callable)
    return copyCallable(tested, { returns: refineByTest(cx, known.returns, tested.returns) });
  return meetTypes(cx, known, tested);
}

/** The test is of the class that the value has at run time, which can't be written beside the type that is known. */
function addsNothing(cx: TypeContext, known: ProperType, tested: ProperType): boolean {
  if (tested.kind !== TypeKind.Instance) return false;
  if (known.kind === TypeKind.TypeOf) return cx.facts.hierarchy(tested.cls).isMetaclass;
  if (known.kind === TypeKind.TypedDict)
    return isInstanceNamed(tested, "builtins.dict") && tested.args.every((arg) => arg.kind === TypeKind.Any);
  if (known.kind !== TypeKind.Instance) return false;
  return isNativeInteger(known.cls) || (isNativeInteger(tested.cls) && isInstanceNamed(known, "builtins.int"));
}

/** The known type has no parts that could sharpen the tested one. */
function replacesKnown(cx: TypeContext, known: ProperType, tested: ProperType): boolean {
  if (tested.kind === TypeKind.Any) return true;
  if (tested.kind === TypeKind.TypeVar && isSubtype(cx, tested.upperBound, known)) return true;
  switch (known.kind) {
    case TypeKind.Instance:
    case TypeKind.Literal:
      return false;
    case TypeKind.Tuple:
      // What `len` has shown of a `*Ts` makes no subtype, so a meet would lose it.
      return (known.flags & TypeFlags.HasTypeVariable) !== 0 && isSameType(cx, known, tested);
    case TypeKind.TypedDict:
      return tested.kind !== TypeKind.Instance;
    case TypeKind.TypeOf:
      return isClassObject(tested) && (known.item.kind === TypeKind.Any || known.item.kind === TypeKind.TypeVar);
    case TypeKind.Callable:
      return tested.kind !== TypeKind.Callable || !(known.returns.flags & TypeFlags.HasTypeVariable);
    default:
      return true;
  }
}

function refineClass(cx: TypeContext, known: TypeOfType, tested: TypeOfType): Type {
  const item = refineByTest(cx, known.item, tested.item);
  // They overlap, so the variable stands for a class that is both.
  if (item.kind === TypeKind.Never && tested.item.kind === TypeKind.TypeVar) return tested;
  return typeOf(item, known.isTypeForm && tested.isTypeForm);
}
