// What `is` says about one operand, given the type of the other: it is a value that both types have.
//
//     pet: Animal, dog: Dog        pet is dog        makes `pet` a `Dog`

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { isInstanceNamed } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { copyCallable, isNonType, NEVER, NONE, typeOf } from "../../types/create";
import { eraseType } from "../../types/erase";
import { withoutInstancesOf } from "../../types/lattice/subtract";
import { mayBeEqual, mayShareValue } from "../../types/relations/overlap";
import { rememberOperation } from "../../types/relations/remember";
import { isProperSubtype, isSubtype } from "../../types/relations/subtype";
import { classOfClassObject, isClassObject, isFunctionLike } from "../../types/shapes/signatures";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { CallableType, FunctionLike, ProperType, Type, TypeOfType } from "../../types/type";
import { TypeKind } from "../../types/type";
import { sharedPart } from "./isinstance";
import type { Split } from "./outcomes";
import { isNever, splitBound, splitItems } from "./outcomes";
import { classesOfType } from "./tested-classes";
import { asLiteral, hasOneValue, isSumType, keptReachable, knownLiteral, pickLiteral, withoutValue } from "./values";

export const splitByIdentity = rememberOperation("identity", identitySplit);

function identitySplit(c: TypeContext, type: Type, otherType: Type): Split {
  const other = asLiteral(c, otherType);
  const picked = other.kind === TypeKind.Literal && isSumType(other.fallback) && pickLiteral(c, type, other);
  if (picked) return picked;
  const yes = narrowItems(c, other.kind === TypeKind.Literal ? knownLiteral(type) : type, other, (item, target) =>
    identicalPart(c, item, target, target === other),
  );
  const isOneObject = other.kind === TypeKind.Literal ? isSumType(other.fallback) : hasOneValue(c, other);
  return { yes: keptReachable(c, yes, type, isOneObject), no: isOneObject ? withoutValue(c, type, other) : type };
}

export function narrowItems(
  c: TypeContext,
  type: Type,
  other: Type,
  narrow: (item: ProperType, target: ProperType) => Type,
): Type {
  if (isNonType(type)) return type;
  const targets = unionItems(c, other);
  const narrowItem = (item: ProperType): Split => {
    if (item.kind === TypeKind.TypeVar && !targets.some((target) => target.kind === TypeKind.TypeVar)) {
      return splitBound(item, (bound) => splitItems(c, bound, narrowItem));
    }
    if (targets.length === 1) return { yes: narrow(item, targets[0]), no: NEVER };
    if (item.kind === TypeKind.Literal && targets.includes(item)) return { yes: item, no: NEVER };
    const parts = targets.map((target) => narrow(item, target));
    const staysWhole = parts.includes(item) && item.kind !== TypeKind.Any;
    return { yes: staysWhole ? item : simplifiedUnion(c, parts), no: NEVER };
  };
  return splitItems(c, type, narrowItem).yes;
}

/** Type arguments don't count, since an empty `list[int]` equals an empty `list[str]`. */
export function identicalPart(c: TypeContext, item: ProperType, target: ProperType, isOnlyTarget: boolean): Type {
  if (item.kind === TypeKind.Any) return target;
  if (item.kind === TypeKind.Literal && target.kind === TypeKind.Literal) return item === target ? item : NEVER;
  if (item.kind === TypeKind.TypeOf && target.kind === TypeKind.TypeOf && target.item.kind === TypeKind.TypeVar) {
    // The variable may stand for any class within its bound.
    const { upperBound } = target.item;
    if (item.item.kind !== TypeKind.TypeVar && isSubtype(c, item.item, upperBound)) return target;
  }
  if (item.kind === TypeKind.TypeOf && isClassObject(target)) return identicalClass(c, item, target);
  if (isClassObject(target) && classOfClassObject(c, target)?.fullName === "types.NoneType")
    return sharedPart(c, item, typeOf(NONE));
  // A class is a callable, though the two kinds of type don't overlap.
  if (item.kind === TypeKind.TypeOf && isFunctionLike(target) && isSubtype(c, item, target)) return item;
  if (isFunctionLike(item) && !isClassObject(item) && target.kind === TypeKind.TypeOf && isSubtype(c, target, item))
    return target;
  if (item.kind === TypeKind.Callable && isFunctionLike(target))
    return identicalFunction(c, item, target, isOnlyTarget);
  if (item.kind === TypeKind.Instance && classHierarchy(item.cls).isProtocol && isFunctionLike(target)) {
    const shared = sharedPart(c, item, target);
    return isNever(shared) && mayBeEqual(c, item, target) ? target : shared;
  }
  if (target.kind !== TypeKind.Instance || target.args.length === 0) return sharedPart(c, item, target);
  const isSubclass = item.kind === TypeKind.Instance && classHierarchy(item.cls).ancestors.has(target.cls);
  return isSubclass ? item : sharedPart(c, item, eraseType(c, target));
}

function identicalClass(c: TypeContext, item: TypeOfType, target: FunctionLike): Type {
  const instance = classesOfType(c, target)?.[0].type ?? NEVER;
  const bound = item.item.kind === TypeKind.TypeVar ? item.item.upperBound : eraseType(c, item.item);
  if (item.item.kind === TypeKind.Any) return instance.kind === TypeKind.None ? typeOf(instance) : target;
  const isUnknown =
    bound.kind === TypeKind.Any || (item.item.kind === TypeKind.TypeVar && isInstanceNamed(bound, "builtins.object"));
  if (isUnknown || isNever(withoutInstancesOf(c, bound, instance))) return item;
  if (!mayShareValue(c, bound, instance)) return NEVER;
  return instance.kind === TypeKind.None ? typeOf(instance) : target;
}

/** A function that fits the other operand stays as it is. Against one item of a union, it must fit without help from `Any`. */
function identicalFunction(c: TypeContext, item: CallableType, target: FunctionLike, isOnlyTarget: boolean): Type {
  if (isSubtype(c, item, target)) return isOnlyTarget || isProperSubtype(c, item, target) ? item : target;
  if (target.kind === TypeKind.Callable && !target.constructs && target.variables.length === 0) {
    // A function can be found where one that returns `T` is expected, whatever it returns.
    const same = copyCallable(target, { returns: item.returns });
    if (item.returns.kind === TypeKind.TypeVar && mayBeEqual(c, item, same)) return same;
    if (target.returns.kind === TypeKind.TypeVar && mayBeEqual(c, item, same)) return item;
  }
  return sharedPart(c, item, target);
}
