// When a TypedDict is below another type.

import { namedInstance, strType } from "../builtins";
import type { TypeContext } from "../context";
import { isClosedShape, pairTypedDictItems, typedDictShape, unlistedItem } from "../shapes/typed-dicts";
import { unionWithoutTrivia } from "../shapes/unions";
import type { Instance, ProperType, Type, TypedDictItem, TypedDictType } from "../type";
import { TypeKind } from "../type";
import type { Relation } from "./relation";
import { isEquivalent, relates } from "./subtype";

export function typedDictRelates(cx: TypeContext, left: TypedDictType, right: ProperType, mode: Relation): boolean {
  if (right.kind === TypeKind.TypedDict) return findTypedDictConflict(cx, left, right, mode) === undefined;
  if (right.kind !== TypeKind.Instance) return false;
  const mapping = typedDictAsMapping(cx, left);
  if (mapping !== undefined && relates(cx, mapping, right, mode)) return true;
  return relates(cx, namedInstance(cx, "typing._TypedDict"), right, mode) || relates(cx, left.fallback, right, mode);
}

/** A TypedDict that bounds all its values is a `Mapping` of them, or even a `dict`. mypy does not use `closed` for this. */
export function typedDictAsMapping(cx: TypeContext, type: TypedDictType): Instance | undefined {
  const shape = typedDictShape(cx, type);
  const { items, extraItems } = shape;
  if (extraItems === undefined || (isClosedShape(shape) && !cx.options.rules.closedTypedDictIsMapping))
    return undefined;
  const isFreelyMutable =
    !extraItems.isReadOnly &&
    !isClosedShape(shape) &&
    items.every((item) => !item.isRequired && !item.isReadOnly && isEquivalent(cx, item.type, extraItems.type));
  if (isFreelyMutable) return namedInstance(cx, "builtins.dict", [strType(cx), extraItems.type]);
  const values = unionWithoutTrivia(cx, [...items.map((item) => item.type), extraItems.type]);
  return namedInstance(cx, "typing.Mapping", [strType(cx), values]);
}

export interface TypedDictConflict {
  /** Absent where the conflict is in the keys that neither side lists. */
  readonly key: string | undefined;
  readonly problem: "missing" | "unexpected" | "type" | "not-required" | "required" | "read-only";
  readonly actual: Type;
  readonly expected: Type;
}

/** The first reason why `left` cannot be used as `right`. */
export function findTypedDictConflict(
  cx: TypeContext,
  left: TypedDictType,
  right: TypedDictType,
  mode: Relation,
): TypedDictConflict | undefined {
  const have = typedDictShape(cx, left);
  const want = typedDictShape(cx, right);
  for (const pair of pairTypedDictItems(have, want)) {
    if (pair.right === undefined && want.extraItems === undefined) continue;
    const actual = pair.left ?? unlistedItem(cx, have);
    const expected = pair.right ?? unlistedItem(cx, want);
    // mypy does not let an open TypedDict lack a key, even one that could hold anything.
    const isUnknown =
      pair.left === undefined && have.extraItems === undefined && !cx.options.rules.openTypedDictHasUnknownKeys;
    const problem = isUnknown ? "missing" : itemProblem(cx, actual, expected, mode);
    if (problem === undefined) continue;
    const cause = pair.left === undefined ? "missing" : pair.right === undefined ? "unexpected" : problem;
    return { key: pair.name, problem: cause, actual: actual.type, expected: expected.type };
  }
  if (want.extraItems === undefined || (isClosedShape(have) && isClosedShape(want))) return undefined;
  const actual = unlistedItem(cx, have);
  const expected = unlistedItem(cx, want);
  const problem = itemProblem(cx, actual, expected, mode);
  return problem && { key: undefined, problem, actual: actual.type, expected: expected.type };
}

function itemProblem(
  cx: TypeContext,
  actual: TypedDictItem,
  expected: TypedDictItem,
  mode: Relation,
): TypedDictConflict["problem"] | undefined {
  if (expected.isRequired && !actual.isRequired) return "not-required";
  if (!relates(cx, actual.type, expected.type, mode)) return "type";
  if (expected.isReadOnly) return undefined;
  if (actual.isReadOnly) return "read-only";
  // Through the wider type, the key could be deleted or given any value of that type.
  if (actual.isRequired && !expected.isRequired) return "required";
  return relates(cx, expected.type, actual.type, mode) ? undefined : "type";
}
