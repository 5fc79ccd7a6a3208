// The attributes of an attrs class: names assigned `attr.ib()` or `field()`, and with `auto_attribs` all annotated ones.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { displayItems, isDunderName, keywordValue } from "../../declarations/syntax-shapes";
import { variableQualifiers } from "../../declarations/variables/variable";
import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  aliasNotLiteral,
  attributeNeedsAnnotation,
  attributeWithSeveralNames,
  defaultAndFactory,
} from "../../diagnostics/messages/records";
import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import type { Scope } from "../../names/handles";
import { fullNameOf } from "../../names/resolve";
import { classBodyOf, declarationsOf } from "../../names/syntax-access";
import type { AssignStatement, Block, CallExpr, Expression, NameExpr } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { classScope, flagArgument, liveClassStatements, writtenString } from "../records/arguments";
import type { RecordField, WrittenField } from "../records/fields";
import type { AttrsSettings } from "./settings";
import { attrsSettings } from "./settings";

const ATTRIBUTE_MAKERS: ReadonlySet<string> = new Set([
  "attr.ib",
  "attr.attrib",
  "attr.attr",
  "attr.field",
  "attrs.field",
]);

export interface WrittenAttribute extends WrittenField<RecordField> {
  readonly call: CallExpr | undefined;
  readonly isAnnotated: boolean;
}

function makerCall(scope: Scope, value: Expression | undefined): CallExpr | undefined {
  return value?.kind === NodeKind.Call && ATTRIBUTE_MAKERS.has(fullNameOf(scope, value.callee) ?? "")
    ? value
    : undefined;
}

/** Each name of an assignment with its value, taking `a, b = x, y` apart. */
function assignedPairs({ targets, value }: AssignStatement): (readonly [NameExpr, Expression | undefined])[] {
  return targets.flatMap((target) => {
    if (target.kind === NodeKind.Name) return [[target, value] as const];
    const values = displayItems(value) ?? [];
    return (displayItems(target) ?? []).flatMap((item, index) =>
      item.kind === NodeKind.Name && index < values.length ? [[item, values[index]] as const] : [],
    );
  });
}

/** The attribute's name, for `@name.default` or `@name.validator`. */
export function decoratedAttribute(decorator: Expression, role?: "default"): string | undefined {
  if (decorator.kind !== NodeKind.Attribute || decorator.value.kind !== NodeKind.Name) return undefined;
  const { id } = decorator.name;
  return id === "default" || (role === undefined && id === "validator") ? decorator.value.id : undefined;
}

export function readAttrsAttributes(
  cls: ClassHandle,
  body: Block,
  settings: AttrsSettings,
  report: Report,
): WrittenAttribute[] {
  const scope = classScope(cls);
  const statements = liveClassStatements(body, optionsOf(cls.module));
  const assignments = statements.filter((statement) => statement.kind === NodeKind.Assign);
  const hasAnnotation = (statement: AssignStatement): boolean =>
    statement.annotation !== undefined && !statement.annotationIsComment;
  const autoAttribs =
    settings.autoAttribs ??
    assignments.every(
      (statement) =>
        hasAnnotation(statement) || assignedPairs(statement).every(([, value]) => !makerCall(scope, value)),
    );
  const defaulted = statements.flatMap((statement) =>
    statement.kind === NodeKind.FunctionDef
      ? statement.decorators.map((decorator) => decoratedAttribute(decorator, "default"))
      : [],
  );
  const written = new Map<string, WrittenAttribute>();
  for (const statement of assignments) {
    for (const [target, value] of assignedPairs(statement)) {
      const call = makerCall(scope, value);
      if (call === undefined) {
        if (!autoAttribs || !hasAnnotation(statement)) continue;
        const { isClassVar, hasDeclaredType } = variableQualifiers(scope.symbol(target.id));
        if (isClassVar || (!hasDeclaredType && isDunderName(target.id))) continue;
      } else if (autoAttribs && !hasAnnotation(statement)) {
        report(target, attributeNeedsAnnotation(target.id));
        continue;
      } else if (statement.targets.length > 1) {
        report(target, attributeWithSeveralNames());
        break;
      }
      const plain: RecordField = {
        name: target.id,
        owner: cls,
        parameterName: target.id.replace(/^_+/, ""),
        hasDefault: defaulted.includes(target.id) || (call === undefined && value !== undefined),
        isInInit: true,
        isKeywordOnly: settings.kwOnly,
      };
      const field = call === undefined ? plain : describedAttribute(plain, call, report);
      // An attribute that is declared again moves to the end.
      written.delete(field.name);
      written.set(field.name, { field, at: target, call, isAnnotated: statement.annotation !== undefined });
    }
  }
  return [...written.values()];
}

function describedAttribute(plain: RecordField, call: CallExpr, report: Report): RecordField {
  const { args } = call;
  const hasValue = keywordValue(args, "default") !== undefined || args.at(0)?.kind === ArgumentKind.Positional;
  const hasFactory = keywordValue(args, "factory") !== undefined;
  if (hasValue && hasFactory) report(call, defaultAndFactory());
  const alias = keywordValue(args, "alias");
  const aliasName = alias && writtenString(classScope(plain.owner), alias);
  if (alias !== undefined && aliasName === undefined) report(alias, aliasNotLiteral());
  return {
    ...plain,
    parameterName: aliasName ?? plain.parameterName,
    hasDefault: plain.hasDefault || hasValue || hasFactory,
    isInInit: flagArgument(args, "init", report) ?? true,
    isKeywordOnly: flagArgument(args, "kw_only", report) ?? plain.isKeywordOnly,
  };
}

function ownAttributes(cls: ClassHandle): readonly WrittenAttribute[] {
  const settings = attrsSettings(cls);
  return settings === undefined ? [] : readAttrsAttributes(cls, classBodyOf(classScope(cls)), settings, ignoreReports);
}

/** Inherited ones first. Empty for a class that is no attrs class. */
export const attrsAttributes = defineQuery(
  "attrsAttributes",
  (cls: ClassHandle): readonly RecordField[] => {
    if (attrsSettings(cls) === undefined) return [];
    const own = ownAttributes(cls).map(({ field }) => field);
    const taken = new Set(own.map((field) => field.name));
    const inherited: RecordField[] = [];
    for (const field of classHierarchy(cls)
      .mro.slice(1, -1)
      .flatMap((base) => attrsAttributes(base))) {
      if (!taken.has(field.name)) inherited.push(field);
      taken.add(field.name);
    }
    return [...inherited, ...own];
  },
  { onCycle: () => [] },
);

/** The call that declares an attribute, if one does. */
export function attributeCall({ owner, name }: RecordField): CallExpr | undefined {
  const scope = classScope(owner);
  const declaration = declarationsOf(scope.symbol(name)).findLast(
    (candidate) => candidate.kind === DeclarationKind.Variable,
  );
  if (declaration?.statement?.kind !== NodeKind.Assign) return undefined;
  return makerCall(scope, assignedPairs(declaration.statement).find(([target]) => target.id === name)?.[1]);
}
