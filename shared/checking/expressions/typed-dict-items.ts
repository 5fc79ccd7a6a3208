// Reading and assigning the items of a TypedDict, whose keys must be known.

import type { ErrorCode } from "../../diagnostics/codes";
import {
  readOnlyKeysAssigned,
  typedDictIndexNotLiteral,
  typedDictKeyNotString,
  typedDictKeysUnknown,
  typedDictValueMismatch,
} from "../../diagnostics/messages/typed-dict-use";
import { closestName } from "../../diagnostics/suggest";
import type { Expression } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { strType } from "../../types/builtins";
import { ERROR_ANY, typedDictOf } from "../../types/create";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { typedDictAsMapping } from "../../types/relations/typed-dict-subtype";
import { literalsOf } from "../../types/shapes/literals";
import { isAnonymousTypedDict, typedDictShape } from "../../types/shapes/typed-dicts";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Instance, LiteralType, Type, TypedDictItem, TypedDictShape, TypedDictType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { recordedType } from "../flow/flow";
import { checkExpression, expectSubtype } from "./expression";
import { stringLiteralsOf } from "./literals";
import { typeOfGivenValue } from "./typed-dict-construction";

/** A declared item, or one that `extra_items` allows. */
export function typedDictItemNamed(shape: TypedDictShape, name: string): TypedDictItem | undefined {
  const declared = shape.items.find((item) => item.name === name);
  const { extraItems } = shape;
  if (declared !== undefined || extraItems === undefined || extraItems.type.kind === TypeKind.Never) return declared;
  return { name, type: extraItems.type, isRequired: false, isReadOnly: extraItems.isReadOnly };
}

/** The same TypedDict with no key required. */
export function partialTypedDict(c: Checker, type: TypedDictType, fallback: Instance = type.fallback): TypedDictType {
  const { items, extraItems } = typedDictShape(c, type);
  if (fallback === type.fallback && !items.some((item) => item.isRequired)) return type;
  return typedDictOf(fallback, { items: items.map((item) => ({ ...item, isRequired: false })), extraItems });
}

/** The type of every value, where all keys are optional, writable and alike: such a TypedDict is a `dict[str, V]`. */
export function uniformValueType(c: Checker, type: TypedDictType): Type | undefined {
  const mapping = typedDictAsMapping(c, type);
  return mapping?.cls.fullName === "builtins.dict" ? mapping.args[1] : undefined;
}

export function reportUnknownKey(c: Checker, type: TypedDictType, key: string, at: Span, isWrite: boolean): void {
  c.report(at, () => {
    const suggestion = closestName(
      key,
      typedDictShape(c, type).items.map((item) => item.name),
    );
    const message = typedDictKeysUnknown(showType(c, type), [key], suggestion);
    if (isAnonymousTypedDict(type)) return { ...message, code: "misc" };
    return isWrite ? message : { ...message, code: "typeddict-item" };
  });
}

/** The items that the index can name. Absent after an error. */
function indexedItems(
  c: Checker,
  type: TypedDictType,
  index: Expression,
  isWrite: boolean,
): readonly TypedDictItem[] | undefined {
  const shape = typedDictShape(c, type);
  const keyType = checkExpression(c, index);
  const keys = stringLiteralsOf(c, keyType) ?? enumKeysOf(c, keyType);
  if (keys === undefined) {
    const uniform = uniformValueType(c, type);
    if (uniform !== undefined && isSubtype(c, keyType, strType(c))) {
      return [{ name: "", type: uniform, isRequired: false, isReadOnly: false }];
    }
    c.report(index, () =>
      typedDictIndexNotLiteral(
        showType(c, keyType),
        shape.items.map((item) => item.name),
      ),
    );
    return undefined;
  }
  const items: TypedDictItem[] = [];
  for (const key of keys) {
    const item = typedDictItemNamed(shape, key);
    if (item === undefined) {
      reportUnknownKey(c, type, key, index, isWrite);
      return undefined;
    }
    items.push(item);
  }
  return items;
}

/** mypy takes an enum member for the key that is spelled like its name. */
function enumKeysOf(c: Checker, type: Type): string[] | undefined {
  const literals = literalsOf(c, type);
  const isKey = ({ value, fallback }: LiteralType): boolean =>
    typeof value === "string" && fallback.cls.fullName !== "builtins.bytes";
  return literals?.every(isKey) ? literals.map(({ value }) => String(value)) : undefined;
}

export function typedDictItemType(c: Checker, type: TypedDictType, index: Expression): Type {
  const items = indexedItems(c, type, index, false);
  if (items === undefined) return ERROR_ANY;
  return items.length === 1
    ? items[0].type
    : simplifiedUnion(
        c,
        items.map((item) => item.type),
      );
}

export function assignTypedDictItem(
  c: Checker,
  type: TypedDictType,
  index: Expression,
  value: CallArgument,
  isInUnion: boolean,
): void {
  const items = indexedItems(c, type, index, true);
  if (items === undefined)
    expectStringKey(c, recordedType(c, index) ?? ERROR_ANY, index, isInUnion ? "arg-type" : "typeddict-item");
  const wanted =
    items === undefined
      ? ERROR_ANY
      : simplifiedUnion(
          c,
          items.map((item) => item.type),
        );
  const readOnly = items?.filter((item) => item.isReadOnly).map((item) => item.name) ?? [];
  if (readOnly.length > 0) c.report(index, readOnlyKeysAssigned(readOnly));
  expectSubtype(c, typeOfGivenValue(c, value, wanted), wanted, value.at, (actual, expected) => {
    const message = typedDictValueMismatch(items?.[0].name ?? "", actual, expected);
    return isInUnion ? { ...message, code: "arg-type" } : message;
  });
}

export function expectStringKey(c: Checker, key: Type, at: Span, code: ErrorCode): void {
  expectSubtype(c, key, strType(c), at, (actual) => ({ ...typedDictKeyNotString(actual), code }));
}
