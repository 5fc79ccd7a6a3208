// What is left of a type once a value has passed, or failed, a test for another type.

import { isInstanceNamed, isNativeInteger } from "../builtins";
import type { TypeContext } from "../context";
import { copyCallable, copyInstance, copyVariable, NEVER, NONE, typeOf, unionOf } from "../create";
import { eraseType } from "../erase";
import { isOverlapping } from "../relations/overlap";
import { Relation } from "../relations/relation";
import { isSameType, isSubtype, relates } from "../relations/subtype";
import { properType } from "../shapes/aliases";
import { sumTypeValues } from "../shapes/literals";
import { isClassObject } from "../shapes/signatures";
import { INDEXED_UNION_SIZE, relevantItems, simplifiedUnion, unionItems } from "../shapes/unions";
import type { ProperType, Type, UnionType } from "../type";
import { TypeFlags, TypeKind } from "../type";
import { meetTypes } from "./meet";

/** The type of a value that is declared as one type and has been found to be of another. */
export function narrowDeclared(cx: TypeContext, declaredType: Type, narrowedType: Type): Type {
  const declared = properType(cx, declaredType);
  const narrowed = properType(cx, narrowedType);
  if (declared === narrowed) return declaredType;
  if (isLargePartOf(cx, narrowed, declared)) return narrowed;
  if (declared.kind === TypeKind.Union) return narrowUnion(cx, declared, narrowed);
  if (
    declared.kind === TypeKind.TypeVar &&
    declared.upperBound.kind !== TypeKind.Any &&
    !(narrowed.flags & TypeFlags.HasTypeVariable) &&
    isSubtype(cx, narrowed, declared.upperBound)
  ) {
    return copyVariable(declared, { upperBound: narrowedType });
  }
  if (!isOverlapping(cx, declared, narrowed, { prohibitNoneTypeVarOverlap: true })) return emptyType(cx);
  if (narrowed.kind === TypeKind.Union) {
    return simplifiedUnion(
      cx,
      relevantItems(cx, narrowed).map((item) => narrowDeclared(cx, declared, item)),
    );
  }
  if (narrowed.kind === TypeKind.Any) return narrowed;
  if (narrowed.kind === TypeKind.TypeVar && isSubtype(cx, narrowed.upperBound, declared)) return narrowed;
  switch (declared.kind) {
    case TypeKind.TypeOf:
      if (narrowed.kind === TypeKind.TypeOf) {
        const item = narrowDeclared(cx, declared.item, narrowed.item);
        // They overlap, so the variable stands for a class that is both.
        if (item.kind === TypeKind.Never && narrowed.item.kind === TypeKind.TypeVar) return narrowedType;
        return typeOf(item, declared.isTypeForm && narrowed.isTypeForm);
      }
      if (isClassObject(narrowed) && (declared.item.kind === TypeKind.Any || declared.item.kind === TypeKind.TypeVar))
        return narrowedType;
      // There is no way to spell a class that is both `type[C]` and an instance of some metaclass.
      if (narrowed.kind === TypeKind.Instance && cx.facts.hierarchy(narrowed.cls).isMetaclass) {
        return declared.isTypeForm ? typeOf(declared.item) : declaredType;
      }
      return meetTypes(cx, declaredType, narrowedType);
    case TypeKind.Instance: {
      const isIntAsNative =
        narrowed.kind === TypeKind.Instance &&
        isNativeInteger(narrowed.cls) &&
        isInstanceNamed(declared, "builtins.int");
      return isIntAsNative || isNativeInteger(declared.cls) ? declaredType : meetTypes(cx, declaredType, narrowedType);
    }
    case TypeKind.Tuple:
      // What `len` has shown of a `*Ts` makes no subtype, so a meet would lose it.
      if (declared.flags & TypeFlags.HasTypeVariable && isSameType(cx, declared, narrowed)) return narrowedType;
      return meetTypes(cx, declaredType, narrowedType);
    case TypeKind.Literal:
      return meetTypes(cx, declaredType, narrowedType);
    case TypeKind.TypedDict:
      if (narrowed.kind !== TypeKind.Instance) return narrowedType;
      // At run time a TypedDict is a dict.
      if (isInstanceNamed(narrowed, "builtins.dict") && narrowed.args.every((arg) => arg.kind === TypeKind.Any))
        return declaredType;
      return meetTypes(cx, declaredType, narrowedType);
    case TypeKind.Callable:
      if (narrowed.kind !== TypeKind.Callable || !(declared.returns.flags & TypeFlags.HasTypeVariable))
        return narrowedType;
      return copyCallable(narrowed, { returns: narrowDeclared(cx, declared.returns, narrowed.returns) });
    default:
      return narrowedType;
  }
}

/** Whether a large union is some of an enum's members, or some of a union's items in their order. */
function isLargePartOf(cx: TypeContext, part: ProperType, whole: ProperType): boolean {
  if (part.kind !== TypeKind.Union || part.items.length <= INDEXED_UNION_SIZE) return false;
  const { items } = part;
  if (whole.kind === TypeKind.Instance) {
    const count = sumTypeValues(cx, whole.cls)?.length ?? 0;
    return items.length < count && items.every((item) => item.kind === TypeKind.Literal && item.fallback === whole);
  }
  if (whole.flags & TypeFlags.HasAny) return false;
  let matched = 0;
  for (const item of unionItems(cx, whole)) if (item === items[matched]) matched++;
  return matched === items.length;
}

function narrowUnion(cx: TypeContext, declared: UnionType, narrowed: ProperType): Type {
  const candidates = relevantItems(cx, narrowed);
  // Usually a test has only picked out some of the items, and then there is no need to compare each with each.
  if (!(declared.flags & (TypeFlags.HasAny | TypeFlags.HasTypeVariable))) {
    const wanted = new Set<Type>(candidates);
    const picked = declared.items.filter((item) => wanted.has(item));
    if (picked.length === wanted.size) return simplifiedUnion(cx, picked);
    if (candidates.length > INDEXED_UNION_SIZE && refineItemsOf(declared, candidates)) return narrowed;
  }
  const literals = new Set<Type>(candidates.filter((item) => item.kind === TypeKind.Literal));
  const others = candidates.filter((item) => item.kind !== TypeKind.Literal);
  const parts: Type[] = [];
  // A function that fits one item is not also met with the others: that would blur its signature.
  const fitted = new Set<Type>(
    others.filter((item) => item.kind === TypeKind.Callable && isSubtype(cx, item, declared)),
  );
  for (const item of relevantItems(cx, declared)) {
    if (literals.has(item)) parts.push(item);
    for (const candidate of item.kind === TypeKind.Literal ? others : candidates) {
      if (fitted.has(candidate) && !isSubtype(cx, candidate, item)) continue;
      // A promotion counts in one direction: an `int` may be found in a `float`, but no `float` in an `int`.
      if (isOverlapping(cx, item, candidate, { ignorePromotions: true }) || isSubtype(cx, candidate, item)) {
        parts.push(narrowDeclared(cx, item, candidate));
      }
    }
  }
  return simplifiedUnion(cx, parts);
}

/** Whether each of the types is an item of the union, but for what is known of its truth. */
function refineItemsOf(union: UnionType, types: readonly Type[]): boolean {
  const items = new Set(union.items);
  return types.every((type) =>
    items.has(type.kind === TypeKind.Instance ? copyInstance(type, { truth: undefined }) : type),
  );
}

/** The type of no value at all. Without `strict_optional`, `None` is a value of every type. */
export function emptyType(cx: TypeContext): Type {
  return cx.options.strictOptional ? NEVER : NONE;
}

/**
 * What is left of `type` when `isinstance` for `removed` has failed. With `atRunTime` off, as for `TypeIs`, type
 * arguments count too.
 */
export function subtractType(cx: TypeContext, type: Type, removed: Type, atRunTime = true): Type {
  const proper = properType(cx, type);
  if (proper.kind === TypeKind.Union) {
    const items = relevantItems(cx, proper).map((item) => subtractType(cx, item, removed, atRunTime));
    return unionOf(items.filter((item) => item.kind !== TypeKind.Never));
  }
  if (proper.kind === TypeKind.Any) return type;
  if (proper.kind === TypeKind.TypeVar) {
    const upperBound = subtractType(cx, proper.upperBound, removed, atRunTime);
    return upperBound.kind === TypeKind.Never ? NEVER : copyVariable(proper, { upperBound });
  }
  const mode = Relation.Proper | Relation.IgnorePromotions;
  const isCovered = atRunTime
    ? unionItems(cx, removed).some((item) => coversAtRunTime(cx, proper, item)) || relates(cx, proper, removed, mode)
    : relates(cx, proper, removed, mode) || relates(cx, proper, removed, mode | Relation.EraseInstances);
  return isCovered ? NEVER : type;
}

/** Whether `isinstance(value, tested)` is true for every value of `type`. */
function coversAtRunTime(cx: TypeContext, type: Type, tested: Type): boolean {
  const mode = Relation.Proper | Relation.IgnorePromotions;
  const item = properType(cx, type);
  const target = isClassObject(tested) ? tested : eraseType(cx, tested);
  if (item.kind === TypeKind.TypeVar) return coversAtRunTime(cx, item.upperBound, tested);
  if (relates(cx, eraseType(cx, item), target, mode | Relation.EraseInstances)) return true;
  if (target.kind !== TypeKind.Instance) return false;
  if (cx.facts.hierarchy(target.cls).isProtocol) return relates(cx, item, target, mode);
  if (item.kind === TypeKind.TypedDict) return isInstanceNamed(target, "builtins.dict");
  return item.kind === TypeKind.Instance && isNativeInteger(item.cls) && isInstanceNamed(target, "builtins.int");
}
