// Which names of an enum are its members, in a class statement and in `Enum("Color", "RED GREEN")`.

import type { Message, Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  definingCallArguments,
  definingCallNeedsName,
  enumNeedsMembers,
  fieldsNeedDisplay,
} from "../../diagnostics/messages/class-declarations";
import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import type { Scope, SymbolHandle } from "../../names/handles";
import { fullNameOf } from "../../names/resolve";
import { boundNames, declarationsOf } from "../../names/syntax-access";
import type { Argument, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { isSentinelClass } from "../../types/class-handle";
import { SPECIAL_ANY, withKnownValue } from "../../types/create";
import { contextOf } from "../context";
import { meaningOf, SymbolMeaning } from "../meaning";
import { displayItems, keywordValue, positionalValues, splitFieldNames } from "../syntax-shapes";
import { writtenLiteral } from "../type-expressions/literal";
import { resolveTypeSymbol } from "../type-names";
import { variableQualifiers } from "../variables/variable";
import type { ClassCall } from "./handles";
import { classCallOf } from "./handles";
import { classHierarchy } from "./hierarchy";
import type { Member } from "./members";
import { synthesizedMember } from "./members";
import { constantString } from "./named-tuple";

/** `_value_`, `__doc__`, `__private` and their like, which `Enum` leaves alone. */
export function isReservedEnumName(name: string): boolean {
  return name.startsWith("__") || (name.length > 2 && name.startsWith("_") && name.endsWith("_"));
}

const NON_MEMBER_WRAPPERS: ReadonlySet<string> = new Set([
  "enum.nonmember",
  "builtins.staticmethod",
  "builtins.classmethod",
  "builtins.property",
]);

export const enumMembers = defineQuery(
  "enum members",
  (cls: ClassHandle): readonly string[] => {
    const { origin } = cls;
    if (!classHierarchy(cls).isEnum) return [];
    if (origin.form === "statement")
      return boundNames(origin.scope).filter((name) => isEnumMember(origin.scope.symbol(name)));
    if (isSentinelClass(cls)) return [cls.name];
    const definition = classCallOf(cls);
    return definition?.form === "Enum" ? enumCallItems(definition, ignoreReports).map((item) => item.name) : [];
  },
  { onCycle: () => [] },
);

function isEnumMember(symbol: SymbolHandle): boolean {
  const { scope } = symbol;
  const declaration = isReservedEnumName(symbol.name) ? undefined : declarationsOf(symbol).at(0);
  const isDecoratedAs = (decorators: readonly Expression[], name: string): boolean =>
    decorators.some((decorator) => fullNameOf(scope, decorator) === name);
  switch (declaration?.kind) {
    case DeclarationKind.Function:
      return isDecoratedAs(declaration.statement.decorators, "enum.member");
    case DeclarationKind.Class:
      return !isDecoratedAs(declaration.statement.decorators, "enum.nonmember");
    case DeclarationKind.Variable:
      return (
        variableQualifiers(symbol).hasValue &&
        (declaration.value === undefined || !isNonMemberValue(declaration.value, scope))
      );
    default:
      return false;
  }
}

function isNonMemberValue(value: Expression, scope: Scope): boolean {
  if (value.kind === NodeKind.Call) return NON_MEMBER_WRAPPERS.has(fullNameOf(scope, value.callee) ?? "");
  const named = resolveTypeSymbol(scope, value);
  return value.kind === NodeKind.Lambda || (named !== undefined && meaningOf(named) === SymbolMeaning.Function);
}

export interface EnumCallItem {
  readonly name: string;
  readonly value: Expression | undefined;
}

const ENUM_KEYWORDS: ReadonlySet<string> = new Set(["value", "names", "module", "qualname", "type", "start"]);

export function enumCallItems({ call, scope }: ClassCall, report: Report): EnumCallItem[] {
  const fail = (message: Message): EnumCallItem[] => {
    report(call, message);
    return [];
  };
  const positionals = positionalValues(call.args);
  const name = positionals.at(0) ?? keywordValue(call.args, "value");
  const names = positionals.at(1) ?? keywordValue(call.args, "names");
  const isKnown = ({ kind, name }: Argument): boolean =>
    kind === ArgumentKind.Positional || ENUM_KEYWORDS.has(name?.id ?? "");
  if (name === undefined || names === undefined || call.args.length > ENUM_KEYWORDS.size || !call.args.every(isKnown)) {
    return fail(definingCallArguments("Enum", "a name and its members"));
  }
  if (name.kind !== NodeKind.Str) return fail(definingCallNeedsName("Enum"));
  const items = listedEnumItems(names, scope);
  if (items === undefined) return fail(fieldsNeedDisplay("Enum"));
  return items.length > 0 ? items : fail(enumNeedsMembers());
}

function listedEnumItems(node: Expression, scope: Scope): EnumCallItem[] | undefined {
  const text = constantString(node, scope);
  if (text !== undefined) return splitFieldNames(text).map((name) => ({ name, value: undefined }));
  const pairs: readonly (readonly (Expression | undefined)[])[] | undefined =
    node.kind === NodeKind.Dict
      ? node.entries.map(({ key, value }) => [key, value])
      : displayItems(node)?.map((item) => (displayItems(item)?.length === 2 ? (displayItems(item) ?? []) : [item]));
  const items = pairs?.flatMap(([key, value]) => (key?.kind === NodeKind.Str ? [{ name: key.value, value }] : []));
  return items?.length === pairs?.length ? items : undefined;
}

/** The member's type is that of its value, as in a class statement. */
export function enumCallMember(cls: ClassHandle, name: string): Member {
  const definition = classCallOf(cls);
  const value = definition && enumCallItems(definition, ignoreReports).find((item) => item.name === name)?.value;
  const literal = value && writtenLiteral(contextOf(cls.module), value);
  return synthesizedMember(cls, name, literal ? withKnownValue(literal) : SPECIAL_ANY, {
    isFinal: true,
    isInferred: true,
  });
}
