// TypedDicts: `class D(TypedDict)`, `TypedDict("D", {...})` and the inline `{"key": int}`.

import type { Message, Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  closedWithExtraItems,
  definingCallArguments,
  definingCallNeedsName,
  duplicateBase,
  fieldsNeedDisplay,
  finalTypedDictBase,
  invalidTypedDictStatement,
  keywordNeedsBoolean,
  malformedField,
  nestedItemQualifier,
  repeatedTypedDictKey,
  typedDictBaseMismatch,
} from "../../diagnostics/messages/class-declarations";
import {
  formTakesOneArgument,
  inlineTypedDictIsOff,
  notATypeExpression,
} from "../../diagnostics/messages/type-expressions";
import { defineQuery } from "../../engine/query";
import type { Scope } from "../../names/handles";
import { classSyntax } from "../../names/syntax-access";
import { definitionStart, headerOf } from "../../syntax/shapes";
import type { Argument, CallExpr, DictExpr, Expression } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { namedInstance } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, NEVER, parameterOf, typedDictOf, UNANNOTATED_ANY } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import type { Parameter, Type, TypedDictItem, TypedDictShape } from "../../types/type";
import { TypeKind } from "../../types/type";
import { checkTypedDictInheritance, checkTypedDictKeywords } from "../checks/typed-dict";
import { contextOf } from "../context";
import { definingCallOf } from "../special-forms";
import { isTypeShaped, keywordValue, positionalValues, writtenBoolean } from "../syntax-shapes";
import { evaluateType } from "../type-expressions/evaluate";
import type { Qualifier } from "../type-expressions/qualifiers";
import { peelQualifiers } from "../type-expressions/qualifiers";
import type { TypeSite } from "../type-expressions/site";
import { annotationReport, rejectType, siteContext } from "../type-expressions/site";
import { evaluateBase } from "./bases";
import type { FieldSyntax } from "./handles";
import { classCallOf, fieldSiteOf } from "./handles";
import { classHierarchy } from "./hierarchy";
import { fieldStatements } from "./named-tuple";
import { writtenBases } from "./written-bases";

type ExtraItems = TypedDictShape["extraItems"];

export const classTypedDictShape = defineQuery(
  "TypedDict",
  (cls: ClassHandle): TypedDictShape => evaluateTypedDict(cls, ignoreReports),
  {
    onCycle: () => ({ items: [], extraItems: undefined }),
  },
);

/** The keys that the class's own statement or call lists. */
export function typedDictFields(cls: ClassHandle, report: Report): readonly FieldSyntax[] {
  if (cls.origin.form !== "statement") {
    const call = classCallOf(cls)?.call;
    return call ? typedDictCallFields(call, report) : [];
  }
  const fields: FieldSyntax[] = [];
  for (const statement of fieldStatements(cls.origin.scope)) {
    const target =
      statement.kind === NodeKind.Assign && statement.targets.length === 1 ? statement.targets[0] : undefined;
    if (statement.kind !== NodeKind.Assign || target?.kind !== NodeKind.Name) {
      const isDefinition = statement.kind === NodeKind.FunctionDef || statement.kind === NodeKind.ClassDef;
      report(
        isDefinition ? { start: definitionStart(statement), end: statement.name.end } : statement,
        invalidTypedDictStatement(),
      );
    } else if (fields.some((field) => field.name === target.id)) {
      report(statement, repeatedTypedDictKey(target.id));
    } else {
      if (statement.value !== undefined) report(statement, invalidTypedDictStatement());
      fields.push({ name: target.id, annotation: statement.annotation, hasDefault: false, at: statement });
    }
  }
  return fields;
}

export function typedDictCallFields(call: CallExpr, report: Report): readonly FieldSyntax[] {
  const positionals = positionalValues(call.args);
  const [name, display] = positionals;
  const fail = (at: Span, message: Message): FieldSyntax[] => {
    report(at, message);
    return [];
  };
  if (positionals.length !== 2 || call.args.some((argument, index) => index > 1 && argument.name === undefined)) {
    return fail(call, definingCallArguments("TypedDict", "a name and a dictionary of keys"));
  }
  if (name.kind !== NodeKind.Str) return fail(call, definingCallNeedsName("TypedDict"));
  if (display.kind !== NodeKind.Dict) return fail(call, fieldsNeedDisplay("TypedDict"));
  const fields: FieldSyntax[] = [];
  for (const { key, value } of display.entries) {
    if (key?.kind !== NodeKind.Str) return fail(key ?? value, malformedField("TypedDict"));
    if (fields.some((field) => field.name === key.value)) report(key, repeatedTypedDictKey(key.value));
    fields.push({ name: key.value, annotation: value, hasDefault: false, at: value });
  }
  return fields;
}

function evaluateItem(name: string, annotation: Expression, isTotal: boolean, site: TypeSite): TypedDictItem {
  const isRequirement = (qualifier: Qualifier): boolean => qualifier === "Required" || qualifier === "NotRequired";
  const { qualifiers, inner } = peelQualifiers(
    annotation,
    site,
    (qualifier) => qualifier === "ReadOnly" || isRequirement(qualifier),
  );
  const requirements = qualifiers.filter(isRequirement);
  if (requirements.length > 1 || qualifiers.length - requirements.length > 1)
    site.report(annotation, nestedItemQualifier());
  return {
    name,
    type: inner ? evaluateType(inner, site) : rejectType(site, annotation, formTakesOneArgument(qualifiers[0])),
    isRequired: requirements.length > 0 ? requirements[0] === "Required" : isTotal,
    isReadOnly: qualifiers.includes("ReadOnly"),
  };
}

function booleanKeyword(args: readonly Argument[], name: string, report: Report): boolean | undefined {
  const node = keywordValue(args, name);
  const value = writtenBoolean(node);
  if (node !== undefined && value === undefined) report(node, keywordNeedsBoolean(name));
  return value;
}

export function evaluateTypedDict(cls: ClassHandle, report: Report): TypedDictShape {
  const { origin } = cls;
  const node = origin.form === "statement" ? classSyntax(origin.scope) : classCallOf(cls)?.call;
  if (node === undefined) return { items: [], extraItems: undefined };
  const isStatement = node.kind === NodeKind.ClassDef;
  const at = isStatement ? headerOf(node) : node;
  const cx = contextOf(cls.module);
  if (report !== ignoreReports) checkTypedDictKeywords(cx, node.args, isStatement, at, report);
  const isTotal = booleanKeyword(node.args, "total", report) ?? true;
  const fields = typedDictFields(cls, report);
  const own = fields.map(({ name, annotation, at: place }) => {
    const site = fieldSiteOf(
      cls,
      isStatement ? annotationReport(report, place, cls.module.scope) : report,
      "TypedDict",
    );
    if (annotation !== undefined && (isStatement || isTypeShaped(annotation, site.scope)))
      return evaluateItem(name, annotation, isTotal, site);
    if (annotation !== undefined)
      report(annotation, definingCallOf(site.scope, annotation) ? malformedField("TypedDict") : notATypeExpression());
    return { name, type: UNANNOTATED_ANY, isRequired: isTotal, isReadOnly: false };
  });
  const parents = origin.form === "statement" ? typedDictParents(origin.scope, at, report) : [];
  const closingArgs = cx.options.rules.closedTypedDicts ? node.args : [];
  const isClosed = booleanKeyword(closingArgs, "closed", report);
  const written = writtenExtraItems(cls, closingArgs, isClosed, report);
  const inherited = parents.map(({ shape }) => shape.extraItems).find((extra) => extra !== undefined);
  const shape = {
    items: mergeItems(parents, own),
    extraItems: written ?? (isClosed === false ? undefined : inherited),
  };
  if (report !== ignoreReports) checkTypedDictInheritance(cx, shape, parents, fields, at, report);
  return shape;
}

function writtenExtraItems(
  cls: ClassHandle,
  args: readonly Argument[],
  isClosed: boolean | undefined,
  report: Report,
): ExtraItems {
  const node = keywordValue(args, "extra_items");
  if (node === undefined) return isClosed ? { type: NEVER, isReadOnly: false } : undefined;
  const site = fieldSiteOf(cls, report, "TypedDict");
  if (isClosed !== undefined) report(node, closedWithExtraItems());
  const { qualifiers, inner } = peelQualifiers(
    node,
    site,
    (qualifier, outer) => qualifier === "ReadOnly" && outer.length === 0,
  );
  return { type: inner ? evaluateType(inner, site) : ERROR_ANY, isReadOnly: qualifiers.length > 0 };
}

export interface TypedDictParent {
  readonly name: string;
  readonly shape: TypedDictShape;
}

function typedDictParents(header: Scope, at: Span, report: Report): TypedDictParent[] {
  const parents: TypedDictParent[] = [];
  const seen = new Set<ClassHandle | string>();
  for (const base of writtenBases(header)) {
    if (base.role === "Generic") continue;
    const key = base.cls ?? base.role;
    if (seen.has(key)) report(at, duplicateBase(base.cls?.name ?? base.role));
    seen.add(key);
    if (base.role === "TypedDict") continue;
    if (base.cls && classHierarchy(base.cls).isFinal) report(at, finalTypedDictBase(base.cls.name));
    const type = evaluateBase(header, base, report);
    if (type.kind === TypeKind.TypedDict)
      parents.push({ name: type.fallback.cls.name, shape: typedDictShape(contextOf(header.module), type) });
    else report(at, typedDictBaseMismatch());
  }
  return parents;
}

/** Keys come in the order of the last base first. The first base that lets a key be changed gives its type. */
function mergeItems(parents: readonly TypedDictParent[], own: readonly TypedDictItem[]): TypedDictItem[] {
  const items = new Map<string, TypedDictItem>();
  for (const { shape } of parents.toReversed()) {
    for (const item of shape.items) {
      if (!item.isReadOnly || items.get(item.name)?.isReadOnly !== false) items.set(item.name, item);
    }
  }
  for (const item of own) items.set(item.name, item);
  return [...items.values()];
}

export function typedDictParameters(cls: ClassHandle): Parameter[] {
  const { items, extraItems } = classTypedDictShape(cls);
  const parameters = items.map(({ name, type, isRequired }) =>
    parameterOf(ParameterKind.KeywordOnly, name, type, !isRequired),
  );
  const takesMore = extraItems !== undefined && extraItems.type.kind !== TypeKind.Never;
  return takesMore ? [...parameters, parameterOf(ParameterKind.DoubleStar, "kwargs", extraItems.type)] : parameters;
}

export function evaluateInlineTypedDict(node: DictExpr, site: TypeSite): Type {
  const cx = siteContext(site);
  const isShaped =
    node.entries.length > 0 && node.entries.every(({ key }) => key === undefined || key.kind === NodeKind.Str);
  if (!isShaped) return rejectType(site, node, notATypeExpression());
  if (!cx.options.enableIncompleteFeature.includes("InlineTypedDict")) site.report(node, inlineTypedDictIsOff());
  const items = new Map<string, TypedDictItem>();
  const mergedLast = node.entries.toSorted((a, b) => Number(a.key === undefined) - Number(b.key === undefined));
  for (const { key, value } of mergedLast) {
    if (key?.kind === NodeKind.Str) {
      if (items.has(key.value)) site.report(key, repeatedTypedDictKey(key.value));
      items.set(key.value, evaluateItem(key.value, value, true, site));
      continue;
    }
    const merged = properType(cx, evaluateType(value, site));
    if (merged.kind !== TypeKind.TypedDict && merged.kind !== TypeKind.Any) site.report(value, typedDictBaseMismatch());
    for (const item of merged.kind === TypeKind.TypedDict ? typedDictShape(cx, merged).items : []) {
      if (items.has(item.name)) site.report(value, repeatedTypedDictKey(item.name));
      items.set(item.name, item);
    }
  }
  return typedDictOf(namedInstance(cx, "typing._TypedDict"), { items: [...items.values()], extraItems: undefined });
}
