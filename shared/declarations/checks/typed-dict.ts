// A TypedDict must be usable wherever each of its bases is.

import type { Report } from "../../diagnostics/diagnostic";
import {
  incompatibleExtraItems,
  incompatibleTypedDictKey,
  keyAddedToClosed,
  keywordUnknownToMypy,
  unexpectedTypedDictKeyword,
} from "../../diagnostics/messages/class-declarations";
import type { Argument } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { TypeContext } from "../../types/context";
import { showType } from "../../types/printing/show";
import { isEquivalent, isSubtype } from "../../types/relations/subtype";
import type { TypedDictItem, TypedDictShape } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { FieldSyntax } from "../classes/handles";
import type { TypedDictParent } from "../classes/typed-dict";

const TYPED_DICT_KEYWORDS: readonly string[] = ["total", "closed", "extra_items"];

export function checkTypedDictKeywords(
  cx: TypeContext,
  args: readonly Argument[],
  isStatement: boolean,
  at: Span,
  report: Report,
): void {
  const seen = new Set<string>();
  for (const { name } of args) {
    if (name === undefined) continue;
    const isKnown = cx.options.rules.closedTypedDicts ? TYPED_DICT_KEYWORDS.includes(name.id) : name.id === "total";
    const code = isStatement ? "call-arg" : "misc";
    if (seen.has(name.id) || !isKnown) report(at, unexpectedTypedDictKeyword(name.id, code));
    else if (name.id === "extra_items") report(at, keywordUnknownToMypy(name.id, code));
    seen.add(name.id);
  }
}

export function checkTypedDictInheritance(
  cx: TypeContext,
  shape: TypedDictShape,
  parents: readonly TypedDictParent[],
  fields: readonly FieldSyntax[],
  at: Span,
  report: Report,
): void {
  for (const { name: base, shape: inherited } of parents) {
    const extra = inherited.extraItems;
    for (const item of shape.items) {
      const place = fields.find((field) => field.name === item.name)?.at ?? at;
      const original = inherited.items.find(({ name }) => name === item.name);
      if (original === undefined && extra?.type.kind === TypeKind.Never) {
        report(place, keyAddedToClosed(item.name, base));
        continue;
      }
      const expected = original ?? (extra && { ...extra, name: item.name, isRequired: false });
      const problem = expected && overrideProblem(cx, item, expected);
      if (problem !== undefined) report(place, incompatibleTypedDictKey(item.name, base, problem));
    }
    if (extra === undefined) continue;
    const asItem = (extraItems: typeof extra): TypedDictItem => ({ ...extraItems, name: "", isRequired: false });
    const own = shape.extraItems;
    if (own === undefined || overrideProblem(cx, asItem(own), asItem(extra))) report(at, incompatibleExtraItems(base));
  }
}

function overrideProblem(cx: TypeContext, item: TypedDictItem, original: TypedDictItem): string | undefined {
  if (original.isRequired && !item.isRequired) return "is required";
  if (!original.isReadOnly && item.isReadOnly) return "can be changed";
  if (!original.isReadOnly && item.isRequired && !original.isRequired) return "can be deleted";
  const fits = original.isReadOnly
    ? isSubtype(cx, item.type, original.type)
    : isEquivalent(cx, item.type, original.type);
  return fits ? undefined : `has type "${showType(cx, original.type)}"`;
}
