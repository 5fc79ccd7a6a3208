// An attribute's type comes from its annotation or from `type=`. What `__init__` takes may differ, through a converter.

import { contextOf } from "../../declarations/context";
import { functionGroup } from "../../declarations/functions/group";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { keywordValue } from "../../declarations/syntax-shapes";
import { evaluateType } from "../../declarations/type-expressions/evaluate";
import { variableInfo } from "../../declarations/variables/variable";
import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { converterNotNamed, converterTakesNoValue } from "../../diagnostics/messages/records";
import { ReferentKind, type Scope } from "../../names/handles";
import { fullNameOf, resolveDotted } from "../../names/resolve";
import { functionSyntax } from "../../names/syntax-access";
import type { CallExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { ERROR_ANY, NONE, UNANNOTATED_ANY } from "../../types/create";
import { removeNone, simplifiedUnion } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { classScope } from "../records/arguments";
import { converterInput } from "../records/converters";
import type { RecordField } from "../records/fields";
import { annotatedFieldType } from "../records/fields";
import { attributeCall } from "./attributes";

/** The type that `type=` gives an attribute without an annotation. */
export function typeFromKeyword(field: RecordField): Type | undefined {
  const scope = classScope(field.owner);
  const node = keywordValue(attributeCall(field)?.args ?? [], "type");
  if (node === undefined || variableInfo(scope.symbol(field.name)).declared !== undefined) return undefined;
  return evaluateType(node, { scope, report: ignoreReports });
}

export function attrsAttributeType(field: RecordField): Type {
  return typeFromKeyword(field) ?? annotatedFieldType(field);
}

/** In the terms of the class that declares the attribute. */
export function attrsInitType(field: RecordField, call: CallExpr | undefined, report: Report): Type {
  const own = attrsAttributeType(field);
  const converter = keywordValue(call?.args ?? [], "converter");
  if (converter === undefined) return own;
  const scope = classScope(field.owner);
  const cx = contextOf(scope.module);
  const isOptional =
    converter.kind === NodeKind.Call && fullNameOf(scope, converter.callee) === "attr.converters.optional";
  const inner = isOptional ? (converter.args.at(0)?.value ?? converter) : converter;
  if (inner.kind === NodeKind.Lambda) return UNANNOTATED_ANY;
  const type = namedConverterType(scope, inner);
  const input = type && converterInput(cx, type, isOptional ? removeNone(cx, own) : own);
  if (input === undefined) report(inner, type === undefined ? converterNotNamed() : converterTakesNoValue());
  if (input === undefined) return ERROR_ANY;
  return isOptional ? simplifiedUnion(cx, [input, NONE]) : input;
}

function namedConverterType(scope: Scope, node: Expression): Type | undefined {
  const referent = resolveDotted(scope, node.kind === NodeKind.Subscript ? node.value : node);
  if (referent?.kind !== ReferentKind.Symbol) return undefined;
  const meaning = meaningOf(referent);
  if (meaning !== SymbolMeaning.Function && meaning !== SymbolMeaning.Class) return undefined;
  if (meaning === SymbolMeaning.Function) {
    const { first, overloads } = functionGroup(referent);
    if (overloads.length === 0 && functionSyntax(first).decorators.length > 0) return undefined;
  }
  return contextOf(scope.module).inference.expressionType(scope, node);
}
