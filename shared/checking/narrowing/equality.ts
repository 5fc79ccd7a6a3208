// What `==` and `is` say about one operand, given the type of the other.
// Identity narrows to what the two types share. Equality does the same, but spares whatever might be equal without being
// the same: a class with an `__eq__` of its own, and classes of one family, such as `int`, `float` and an `IntEnum`.
// A failed test rules something out only where the other operand can have just one value.

import { enumMembers } from "../../declarations/classes/enum";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import { derivesFrom, isInstanceNamed } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { copyCallable, isNonType, NEVER, NONE, typeOf, unionOf } from "../../types/create";
import { eraseType } from "../../types/erase";
import { withoutInstancesOf } from "../../types/lattice/subtract";
import { mayBeEqual, mayShareValue } from "../../types/relations/overlap";
import { rememberOperation } from "../../types/relations/remember";
import { isProperSubtype, isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { expandSumType } from "../../types/shapes/literals";
import { classOfClassObject, isClassObject, isFunctionLike } from "../../types/shapes/signatures";
import { removeNone, simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { CallableType, FunctionLike, Instance, LiteralType, ProperType, Type, TypeOfType } from "../../types/type";
import { TypeKind } from "../../types/type";
import { sharedPart } from "./isinstance";
import type { Split } from "./outcomes";
import { isNever, splitBound, splitItems } from "./outcomes";
import { classesOfType, hasNoSubclasses } from "./tested-classes";
import { expandItems } from "./truthiness";

/** Classes whose instances may be equal to those of another class in the same row. */
const EQUALITY_FAMILIES: readonly (readonly string[])[] = [
  ["builtins.int", "builtins.float", "builtins.complex"],
  ["builtins.str"],
  ["builtins.bytes", "builtins.bytearray", "builtins.memoryview"],
  ["typing.AbstractSet"],
  ["typing.Mapping"],
];

export const splitByIdentity = rememberOperation("identity", identitySplit);
export const splitByEquality = rememberOperation("equality", equalitySplit);

function identitySplit(c: TypeContext, type: Type, otherType: Type): Split {
  const other = asLiteral(c, otherType);
  const picked = other.kind === TypeKind.Literal && isSumType(other.fallback) && pickLiteral(c, type, other);
  if (picked) return picked;
  const yes = narrowItems(c, other.kind === TypeKind.Literal ? knownLiteral(type) : type, other, (item, target) =>
    identicalPart(c, item, target, target === other),
  );
  const isOneObject = other.kind === TypeKind.Literal ? isSumType(other.fallback) : hasOneValue(c, other);
  return { yes: keptReachable(c, yes, type, isOneObject), no: isOneObject ? without(c, type, other) : type };
}

function equalitySplit(c: TypeContext, type: Type, otherType: Type): Split {
  if (!c.options.rules.valueEnumsNarrow && mixesValueEnum(c, type, otherType)) return { yes: type, no: type };
  const isAboutLiterals = isLiteralTest(c, type, otherType);
  const other = isAboutLiterals ? asLiteral(c, otherType) : properType(c, otherType);
  const picked = other.kind === TypeKind.Literal && pickLiteral(c, type, other);
  if (picked) return hasCustomEquality(c, other) ? { yes: type, no: picked.no } : picked;
  const isOneValue = other.kind === TypeKind.Literal || hasOneValue(c, other);
  const no = isOneValue ? without(c, type, other) : type;
  const yes = equalPart(c, isAboutLiterals && other.kind === TypeKind.Literal ? knownLiteral(type) : type, other);
  return { yes: keptReachable(c, yes, type, isOneValue), no };
}

/** `name == "a"` leaves a `str` alone, since it may be compared with "b" after a change that we can't see. */
export function isLiteralTest(c: TypeContext, type: Type, other: Type): boolean {
  return (
    isEnumInstance(type) || hasLiteral(c, type) || hasLiteral(c, other) || unionItems(c, other).some(isEnumInstance)
  );
}

/** Only a test against a single value makes code unreachable, unless `warn_unreachable` is there to say so. */
function keptReachable(c: TypeContext, narrowed: Type, type: Type, isOneValue: boolean): Type {
  return isNever(narrowed) && !isOneValue && !c.options.warnUnreachable ? type : narrowed;
}

/** The short way for a union of one class's literals, which a chain of tests may go through thousands of times. */
export function pickLiteral(c: TypeContext, tested: Type, literal: LiteralType): Split | undefined {
  const type = tested === literal.fallback && isEnumInstance(tested) ? expandItems(c, tested, () => true) : tested;
  if (type.kind !== TypeKind.Union) return undefined;
  const { items } = type;
  if (!items.every((item) => item.kind === TypeKind.Literal && item.fallback === literal.fallback)) return undefined;
  const index = items.indexOf(literal);
  return index < 0 ? undefined : { yes: literal, no: unionOf(items.toSpliced(index, 1)) };
}

function equalPart(c: TypeContext, type: Type, other: ProperType): Type {
  const targets = unionItems(c, other);
  if (targets.length > 1 && targets.some((target) => target.kind === TypeKind.Any)) return type;
  // A union may have thousands of literals, all of one class.
  const byClass = new Map<Type, boolean>();
  const isCustom = (item: ProperType): boolean => {
    const type = item.kind === TypeKind.Literal ? item.fallback : item;
    const known = byClass.get(type) ?? hasCustomEquality(c, type);
    byClass.set(type, known);
    return known;
  };
  if (targets.some(isCustom))
    return unionItems(c, type).some(isCustom) && !targets.includes(NONE) ? removeNone(c, type) : type;
  return narrowItems(c, type, other, (item, target) => {
    if (item.kind === TypeKind.Any && item !== type && !c.options.rules.equalityLeavesAny)
      return unionOf([item, target]);
    return isCustom(item) || mayEqualAcrossClasses(c, item, target)
      ? item
      : identicalPart(c, item, target, target === other);
  });
}

function narrowItems(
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
    return { yes: parts.includes(item) ? item : simplifiedUnion(c, parts), no: NEVER };
  };
  return splitItems(c, type, narrowItem).yes;
}

/** Type arguments don't count, since an empty `list[int]` equals an empty `list[str]`. */
function identicalPart(c: TypeContext, item: ProperType, target: ProperType, isOnlyTarget: boolean): Type {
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

export function without(c: TypeContext, type: Type, value: ProperType): Type {
  const expanded =
    value.kind === TypeKind.Literal ? expandItems(c, type, (item) => item.cls === value.fallback.cls) : type;
  const removeFrom = (item: ProperType): Split => {
    if (item.kind === TypeKind.TypeVar)
      return splitBound(item, (bound) => ({ yes: NEVER, no: without(c, bound, value) }));
    return { yes: NEVER, no: isSameValue(c, item, value) ? NEVER : item };
  };
  return splitItems(c, expanded, removeFrom).no;
}

function isSameValue(c: TypeContext, item: ProperType, value: ProperType): boolean {
  if (item === value || (value === NONE && isNonType(item))) return true;
  if (value.kind !== TypeKind.TypeOf && !isClassObject(value)) return false;
  const isClass = item.kind === TypeKind.TypeOf || isClassObject(item);
  return isClass && classesOfType(c, item)?.[0].type === classesOfType(c, value)?.[0].type;
}

/** Literals aside: `None`, `...`, and a class that is final. */
function hasOneValue(c: TypeContext, type: ProperType): boolean {
  if (type.kind === TypeKind.None || isEllipsis(type)) return true;
  const tested = type.kind === TypeKind.TypeOf || isClassObject(type) ? classesOfType(c, type)?.[0] : undefined;
  return tested !== undefined && hasNoSubclasses(c, tested.type);
}

/** Its class has another name in Python 3.9. */
export function isEllipsis(type: Type): boolean {
  return isInstanceNamed(type, "types.EllipsisType") || isInstanceNamed(type, "builtins.ellipsis");
}

export function isEnumInstance(type: Type): boolean {
  return type.kind === TypeKind.Instance && classHierarchy(type.cls).isEnum;
}

export function isSumType(type: Instance): boolean {
  return type.cls.fullName === "builtins.bool" || isEnumInstance(type);
}

function hasLiteral(c: TypeContext, type: Type): boolean {
  return unionItems(c, type).some((item) =>
    item.kind === TypeKind.TypeVar ? hasLiteral(c, item.upperBound) : item.kind === TypeKind.Literal,
  );
}

function knownLiteral(type: Type): Type {
  return (type.kind === TypeKind.Instance && type.knownValue) || type;
}

/** Makes literals of known values, and of an enum that has one member. */
export function asLiteral(c: TypeContext, type: Type): ProperType {
  const items = unionItems(c, type).map((item) => {
    if (item.kind !== TypeKind.Instance) return item;
    return (
      item.knownValue ?? (isEnumInstance(item) && enumMembers(item.cls).length === 1 ? expandSumType(c, item) : item)
    );
  });
  return properType(c, unionOf(items));
}

export function hasCustomEquality(c: TypeContext, type: ProperType): boolean {
  if (type.kind === TypeKind.Any) return true;
  const cls = fallbackInstance(c, type)?.cls;
  const method = cls && findMember(cls, "__eq__");
  // One that a plugin adds, as to a dataclass, compares classes first.
  if (!method?.symbol) return false;
  const definer = method.owner.module.fullName;
  return definer !== "builtins" && definer !== "typing";
}

/** Whether the operands hold an `IntEnum` or a `StrEnum`, and something else that its members might equal. */
export function mixesValueEnum(c: TypeContext, type: Type, other: Type): boolean {
  const sorts = new Set<ClassHandle | "no enum">();
  for (const item of [...unionItems(c, type), ...unionItems(c, other)]) {
    const instance = item.kind === TypeKind.Literal ? item.fallback : item;
    if (instance.kind !== TypeKind.Instance || !isEnumInstance(instance)) {
      if (item !== NONE) sorts.add("no enum");
    } else if (["enum.IntEnum", "enum.StrEnum"].some((name) => derivesFrom(c, instance.cls, name)))
      sorts.add(instance.cls);
  }
  return sorts.size > 1;
}

function mayEqualAcrossClasses(c: TypeContext, item: ProperType, target: ProperType): boolean {
  const itemClass = fallbackInstance(c, item)?.cls;
  const targetClass = fallbackInstance(c, target)?.cls;
  if (!itemClass || !targetClass || itemClass === targetClass) return false;
  const isIn = (cls: ClassHandle, family: readonly string[]): boolean =>
    family.some((name) => derivesFrom(c, cls, name));
  if (itemClass.fullName === "builtins.object") {
    return classHierarchy(targetClass).isEnum && isIn(targetClass, ["builtins.int", "builtins.str"]);
  }
  if (classHierarchy(itemClass).isNewType || classHierarchy(targetClass).isNewType) {
    if (runtimeClass(itemClass) === runtimeClass(targetClass)) return true;
  }
  return EQUALITY_FAMILIES.some((family) => isIn(targetClass, family) && isIn(itemClass, family));
}

function runtimeClass(cls: ClassHandle): ClassHandle | undefined {
  return classHierarchy(cls).mro.find((base) => !classHierarchy(base).isNewType);
}
