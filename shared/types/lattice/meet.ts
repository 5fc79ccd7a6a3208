// The meet of two types: a type below both, and as high as can be spelled. Unrelated classes meet at `Never`.

import { homogeneousTuple, isInstanceNamed, isNativeInteger } from "../builtins";
import type { TypeContext } from "../context";
import { copyVariable, instanceOf, NEVER, NONE, SPECIAL_ANY, tupleOf, typeOf, unpackOf } from "../create";
import { callbackSignatureOf } from "../relations/protocols";
import { Relation } from "../relations/relation";
import { isSameType, isSubtype, relates } from "../relations/subtype";
import { properType } from "../shapes/aliases";
import { isFunctionLike, signaturesOf } from "../shapes/signatures";
import {
  flattenUnpacks,
  isPlainTuple,
  isTupleLikeClass,
  itemsAtLength,
  normalTuple,
  repeatedItemType,
  spreadItemType,
  unpackIndex,
} from "../shapes/tuples";
import { simplifiedUnion, unionItems } from "../shapes/unions";
import { groupArguments } from "../substitute";
import type { FunctionLike, Instance, ProperType, TupleType, Type } from "../type";
import { TypeKind } from "../type";
import { meetParameterLists, meetSignatures } from "./signatures";
import { isGoingRound, latticeContextOf } from "./trail";
import { meetTypedDicts } from "./typed-dict-lattice";

/** The type of no value at all. Without `strict_optional`, `None` is a value of every type. */
export function emptyType(cx: TypeContext): Type {
  return cx.options.strictOptional ? NEVER : NONE;
}

export function meetTypes(context: TypeContext, left: Type, right: Type): Type {
  if (left === right) return left;
  const cx = latticeContextOf(context);
  const mode = Relation.Certain;
  if (left.kind === TypeKind.Instance && right.kind === TypeKind.Instance && left.cls === right.cls) {
    // Of two instances that differ in what `hasattr` has shown, the better known is the lower.
    const surplus = (left.extraAttributes?.length ?? 0) - (right.extraAttributes?.length ?? 0);
    if (surplus !== 0 && isSameType(cx, left, right)) return surplus > 0 ? left : right;
  }
  if (relates(cx, left, right, mode)) return left;
  if (relates(cx, right, left, mode)) return right;
  if (left.kind === TypeKind.Alias || right.kind === TypeKind.Alias) {
    if (isSubtype(cx, left, right)) return left;
    if (isSubtype(cx, right, left)) return right;
  }
  if (isGoingRound(cx.meeting, left, right)) return emptyType(cx);
  cx.meeting.push({ left, right });
  const met = meetProper(cx, properType(cx, left), properType(cx, right));
  cx.meeting.pop();
  return met;
}

function meetProper(cx: TypeContext, a: ProperType, b: ProperType): Type {
  if (a.kind === TypeKind.Any || b.kind === TypeKind.Erased) return b;
  if (b.kind === TypeKind.Any || a.kind === TypeKind.Erased) return a;
  if (a.kind === TypeKind.Union || b.kind === TypeKind.Union) return meetUnions(cx, a, b);
  return meetOrdered(cx, a, b) ?? meetOrdered(cx, b, a) ?? emptyType(cx);
}

function meetUnions(cx: TypeContext, a: ProperType, b: ProperType): Type {
  const [outer, inner] = b.kind === TypeKind.Union ? [b, a] : [a, b];
  const others = unionItems(cx, inner);
  return simplifiedUnion(
    cx,
    unionItems(cx, outer).flatMap((item) => others.map((other) => meetTypes(cx, item, other))),
  );
}

/** The rules that go by the kind of `b`. Absent where they find nothing. */
function meetOrdered(cx: TypeContext, a: ProperType, b: ProperType): Type | undefined {
  switch (b.kind) {
    case TypeKind.Instance:
      return a.kind === TypeKind.Instance ? meetInstances(cx, a, b) : undefined;
    case TypeKind.Literal:
      return a.kind === TypeKind.Instance && isSubtype(cx, b.fallback, a) ? b : undefined;
    case TypeKind.Tuple:
      return meetWithTuple(cx, a, b);
    case TypeKind.TypedDict:
      if (a.kind === TypeKind.TypedDict) return meetTypedDicts(cx, a, b);
      return a.kind === TypeKind.Instance && isSubtype(cx, b, a) ? b : undefined;
    case TypeKind.Callable:
    case TypeKind.Overloaded:
      return meetWithFunction(cx, a, b);
    case TypeKind.TypeOf: {
      if (a.kind !== TypeKind.TypeOf) return isInstanceNamed(a, "builtins.type") ? b : undefined;
      const item = meetTypes(cx, b.item, a.item);
      return item === NONE ? item : typeOf(item, a.isTypeForm && b.isTypeForm);
    }
    case TypeKind.TypeVar:
      if (a.kind !== TypeKind.TypeVar || a.variableId !== b.variableId) return undefined;
      return copyVariable(a, { upperBound: meetTypes(cx, a.upperBound, b.upperBound) });
    case TypeKind.Parameters:
      return a.kind === TypeKind.Parameters ? meetParameterLists(cx, a, b) : undefined;
    default:
      return undefined;
  }
}

function meetInstances(cx: TypeContext, a: Instance, b: Instance): Type | undefined {
  if (a.cls !== b.cls) {
    if (isNativeInteger(a.cls) && isInstanceNamed(b, "builtins.int")) return a;
    return isSubtype(cx, b, a) ? b : isSubtype(cx, a, b) ? a : undefined;
  }
  if (!isSubtype(cx, a, b) && !isSubtype(cx, b, a)) return undefined;
  const parameters = cx.facts.typeParameters(a.cls);
  const others = groupArguments(cx, parameters, a.args);
  const args = groupArguments(cx, parameters, b.args).map((arg, index) => {
    const met = meetTypes(cx, arg, others[index] ?? SPECIAL_ANY);
    if (parameters[index]?.kind !== TypeKind.TypeVarTuple) return met;
    return unpackOf(met.kind === TypeKind.Tuple || met.kind === TypeKind.Instance ? met : homogeneousTuple(cx, met));
  });
  return instanceOf(a.cls, flattenUnpacks(cx, args));
}

function meetWithTuple(cx: TypeContext, a: ProperType, b: TupleType): Type | undefined {
  if (a.kind === TypeKind.Tuple) {
    const items = meetTupleItems(cx, b.items, a.items);
    return items && normalTuple(cx, items, isPlainTuple(b) ? a.fallback : b.fallback);
  }
  if (a.kind !== TypeKind.Instance) return undefined;
  if (isTupleLikeClass(a.cls) && a.args.length > 0) {
    return tupleOf(
      b.items.map((item) => meetItem(cx, item, a.args[0])),
      b.fallback,
    );
  }
  return isSubtype(cx, b, a) ? b : undefined;
}

/** The meet of an item, which may be a repeated one, with a single type. */
function meetItem(cx: TypeContext, item: Type, other: Type): Type {
  if (item.kind !== TypeKind.Unpack) return meetTypes(cx, item, other);
  const repeated = repeatedItemType(cx, item);
  return repeated === undefined ? item : unpackOf(homogeneousTuple(cx, meetTypes(cx, repeated, other)));
}

function meetTupleItems(cx: TypeContext, a: readonly Type[], b: readonly Type[]): readonly Type[] | undefined {
  const [at, otherAt] = [unpackIndex(a), unpackIndex(b)];
  const isOpaque = (items: readonly Type[], index: number): boolean =>
    index >= 0 && repeatedItemType(cx, items[index]) === undefined;
  if (isOpaque(a, at) || isOpaque(b, otherAt)) return undefined;
  if (at >= 0 && otherAt >= 0) {
    if (at !== otherAt || a.length !== b.length) return undefined;
    return a.map((item, index) => meetItem(cx, item, spreadItemType(cx, b[index])));
  }
  const { length } = at < 0 ? a : b;
  const others = itemsAtLength(cx, b, length);
  return others && itemsAtLength(cx, a, length)?.map((item, index) => meetTypes(cx, item, others[index]));
}

function meetWithFunction(cx: TypeContext, a: ProperType, b: FunctionLike): Type | undefined {
  if (a.kind === TypeKind.Callable && b.kind === TypeKind.Callable) return meetSignatures(cx, a, b);
  if (isFunctionLike(a)) return isSubtype(cx, a, b) ? a : isSubtype(cx, b, a) ? b : undefined;
  const callback = callbackSignatureOf(cx, a);
  if (callback !== undefined) return meetTypes(cx, b, callback);
  const { constructs, variables, fallback } = signaturesOf(b)[0];
  if (constructs === undefined) return undefined;
  if (a.kind === TypeKind.Instance)
    return cx.facts.hierarchy(a.cls).isMetaclass && isSubtype(cx, fallback, a) ? b : undefined;
  if (a.kind !== TypeKind.TypeOf || variables.length > 0) return undefined;
  const item = meetTypes(cx, a.item, constructs);
  return item.kind === TypeKind.Never || item === NONE ? undefined : typeOf(item);
}
