// Types that have one value, such as `None` or `Literal[Color.RED]`. Only a comparison with one of these says anything
// where it fails: `color is not Color.RED` leaves the other colours, but `count != other` leaves every `int`.

import { enumMembers } from "../../declarations/classes/enum";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { isInstanceNamed } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { isNonType, NEVER, NONE, unionOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { expandSumType } from "../../types/shapes/literals";
import { isClassObject } from "../../types/shapes/signatures";
import { unionItems } from "../../types/shapes/unions";
import type { Instance, LiteralType, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Split } from "./outcomes";
import { isNever, splitAlternatives } from "./outcomes";
import { classesOfType, hasNoSubclasses } from "./tested-classes";
import { expandItems } from "./truthiness";

export function isEnumInstance(type: Type): boolean {
  return type.kind === TypeKind.Instance && classHierarchy(type.cls).isEnum;
}

export function isSumType(type: Instance): boolean {
  return type.cls.fullName === "builtins.bool" || isEnumInstance(type);
}

/** Its class has another name in Python 3.9. */
export function isEllipsis(type: Type): boolean {
  return isInstanceNamed(type, "types.EllipsisType") || isInstanceNamed(type, "builtins.ellipsis");
}

/** Literals aside: `None`, `...`, and a class that is final. */
export function hasOneValue(c: TypeContext, type: ProperType): boolean {
  if (type.kind === TypeKind.None || isEllipsis(type)) return true;
  const tested = type.kind === TypeKind.TypeOf || isClassObject(type) ? classesOfType(c, type)?.[0] : undefined;
  return tested !== undefined && hasNoSubclasses(c, tested.type);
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

export function knownLiteral(type: Type): Type {
  return (type.kind === TypeKind.Instance && type.knownValue) || type;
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

export function withoutValue(c: TypeContext, type: Type, value: ProperType): Type {
  const expanded =
    value.kind === TypeKind.Literal ? expandItems(c, type, (item) => item.cls === value.fallback.cls) : type;
  return splitAlternatives(c, expanded, (item) => ({ yes: NEVER, no: isSameValue(c, item, value) ? NEVER : item })).no;
}

function isSameValue(c: TypeContext, item: ProperType, value: ProperType): boolean {
  if (item === value || (value === NONE && isNonType(item))) return true;
  if (value.kind !== TypeKind.TypeOf && !isClassObject(value)) return false;
  const isClass = item.kind === TypeKind.TypeOf || isClassObject(item);
  return isClass && classesOfType(c, item)?.[0].type === classesOfType(c, value)?.[0].type;
}

/** Only a test against a single value makes code unreachable, unless `warn_unreachable` is there to say so. */
export function keptReachable(c: TypeContext, narrowed: Type, type: Type, isOneValue: boolean): Type {
  return isNever(narrowed) && !isOneValue && !c.options.warnUnreachable ? type : narrowed;
}
