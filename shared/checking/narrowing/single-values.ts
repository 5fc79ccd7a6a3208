// Comparisons without the rule `comparisonsNarrowToOverlap`. Only a test against a single value splits a type:
//
//   color is Color.RED     None, a bool, an enum member or `...`
//   mode == "r"            any literal, provided that one side is declared with literals or as an enum
//
// Any other test can show just one thing, that the operand is not `None`: `name == "a"`, `name in names`.

import { isObjectType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { NEVER, NONE } from "../../types/create";
import { eraseType } from "../../types/erase";
import { mayBeEqual } from "../../types/relations/overlap";
import { rememberOperation } from "../../types/relations/remember";
import { fallbackInstance } from "../../types/shapes/instances";
import { removeNone, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { hasCustomEquality, isLiteralTest, mixesValueEnum } from "./equality";
import { sharedPart } from "./isinstance";
import type { Split } from "./outcomes";
import { splitAlternatives } from "./outcomes";
import { asLiteral, isEllipsis, isEnumInstance, isSumType, knownLiteral, pickLiteral, withoutValue } from "./values";

export const splitBySameObject = rememberOperation("same object", (c, type, otherType): Split => {
  const other = asLiteral(c, otherType);
  const isOneObject = other.kind === TypeKind.Literal ? isSumType(other.fallback) : other === NONE || isEllipsis(other);
  return isOneObject ? splitByValue(c, type, other) : { yes: unlessComparableWithNone(c, type, other), no: type };
});

export const splitBySameValue = rememberOperation("same value", (c, type, otherType): Split => {
  const other = asLiteral(c, otherType);
  if (other === NONE) return { yes: type, no: isOptionalUnion(c, type) ? removeNone(c, type) : type };
  if (other.kind === TypeKind.Literal && isLiteralTest(c, type, otherType) && comparesPlainly(c, type, other))
    return splitByValue(c, type, other);
  return { yes: unlessComparableWithNone(c, type, other), no: type };
});

/** `element` is the type of a container's elements. */
export function partFoundAmong(c: TypeContext, type: Type, element: Type): Type {
  return isObjectType(element) ? type : unlessComparableWithNone(c, type, element);
}

export function splitByValue(c: TypeContext, tested: Type, value: ProperType): Split {
  const type = isEnumInstance(tested) ? knownLiteral(tested) : tested;
  const picked = value.kind === TypeKind.Literal && pickLiteral(c, type, value);
  if (picked) return picked;
  const splitItem = (item: ProperType): Split => {
    const isOtherLiteral =
      item.kind === TypeKind.Literal && item !== value && item.fallback.cls === fallbackInstance(c, value)?.cls;
    return { yes: item.kind === TypeKind.Any ? value : isOtherLiteral ? NEVER : sharedPart(c, item, value), no: NEVER };
  };
  return { yes: splitAlternatives(c, type, splitItem).yes, no: withoutValue(c, type, value) };
}

function isOptionalUnion(c: TypeContext, type: Type): boolean {
  const items = unionItems(c, type);
  return items.length > 1 && items.includes(NONE);
}

function unlessComparableWithNone(c: TypeContext, type: Type, other: Type): Type {
  if (!isOptionalUnion(c, type) || unionItems(c, other).includes(NONE)) return type;
  return mayBeEqual(c, eraseType(c, type), eraseType(c, other)) ? removeNone(c, type) : type;
}

/** False where values of different types may be equal. */
function comparesPlainly(c: TypeContext, type: Type, value: ProperType): boolean {
  const classes = [...unionItems(c, type), value].map((item) =>
    item.kind === TypeKind.Literal ? item.fallback : item,
  );
  return ![...new Set(classes)].some((item) => hasCustomEquality(c, item)) && !mixesValueEnum(c, type, value);
}
