// What `==` says about one operand, given the type of the other. It narrows as `is` does, but spares whatever might be
// equal without being the same: a class with an `__eq__` of its own, and classes of one family, such as `int` and `float`.
//
//     value: int | str | None, ratio: float        value == ratio        makes `value` an `int`

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import { derivesFrom } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { NONE, unionOf } from "../../types/create";
import { rememberOperation } from "../../types/relations/remember";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { removeNone, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { identicalPart, narrowItems } from "./identity";
import type { Split } from "./outcomes";
import {
  asLiteral,
  hasOneValue,
  isEnumInstance,
  keptReachable,
  knownLiteral,
  pickLiteral,
  withoutValue,
} from "./values";

/** Classes whose instances may be equal to those of another class in the same row. */
const EQUALITY_FAMILIES: readonly (readonly string[])[] = [
  ["builtins.int", "builtins.float", "builtins.complex"],
  ["builtins.str"],
  ["builtins.bytes", "builtins.bytearray", "builtins.memoryview"],
  ["typing.AbstractSet"],
  ["typing.Mapping"],
];

export const splitByEquality = rememberOperation("equality", equalitySplit);

function equalitySplit(c: TypeContext, type: Type, otherType: Type): Split {
  if (!c.options.rules.valueEnumsNarrow && mixesValueEnum(c, type, otherType)) return { yes: type, no: type };
  const isAboutLiterals = isLiteralTest(c, type, otherType);
  const other = isAboutLiterals ? asLiteral(c, otherType) : properType(c, otherType);
  const picked = other.kind === TypeKind.Literal && pickLiteral(c, type, other);
  if (picked) return hasCustomEquality(c, other) ? { yes: type, no: picked.no } : picked;
  const isOneValue = other.kind === TypeKind.Literal || hasOneValue(c, other);
  const no = isOneValue ? withoutValue(c, type, other) : type;
  const yes = equalPart(c, isAboutLiterals && other.kind === TypeKind.Literal ? knownLiteral(type) : type, other);
  return { yes: keptReachable(c, yes, type, isOneValue), no };
}

/** `name == "a"` leaves a `str` alone, since it may be compared with "b" after a change that we can't see. */
export function isLiteralTest(c: TypeContext, type: Type, other: Type): boolean {
  return (
    isEnumInstance(type) || hasLiteral(c, type) || hasLiteral(c, other) || unionItems(c, other).some(isEnumInstance)
  );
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

function hasLiteral(c: TypeContext, type: Type): boolean {
  return unionItems(c, type).some((item) =>
    item.kind === TypeKind.TypeVar ? hasLiteral(c, item.upperBound) : item.kind === TypeKind.Literal,
  );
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
