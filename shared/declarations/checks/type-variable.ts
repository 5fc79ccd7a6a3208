// The definitions of type variables, and the lists of parameters that they make up.

import type { Report } from "../../diagnostics/diagnostic";
import {
  definedNameMismatch,
  definingCallArguments,
  definingCallNeedsName,
  keywordUnknownToMypy,
  unexpectedDefiningKeyword,
} from "../../diagnostics/messages/class-declarations";
import {
  boundWithRestrictions,
  conflictingVariances,
  defaultAfterTypeVarTuple,
  defaultNotAmongValues,
  defaultOutOfScope,
  defaultOutsideBound,
  parameterNeedsDefault,
  repeatedTypeParameter,
  tooFewRestrictions,
  varianceNeedsBoolean,
} from "../../diagnostics/messages/type-variables";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { typeParameterSymbols } from "../../names/syntax-access";
import type { CallExpr, TypeParameterNode } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { NONE } from "../../types/create";
import { showType } from "../../types/printing/show";
import { isSameType, isSubtype } from "../../types/relations/subtype";
import { freeVariables } from "../../types/traverse";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { contextOf } from "../context";
import type { VariableKind } from "../generics/type-variable";
import {
  evaluateVariableDefinition,
  shapesOfVariables,
  variableSyntaxOf,
  variableTemplate,
} from "../generics/type-variable";
import { meaningOf, SymbolMeaning } from "../meaning";
import { keywordValue, positionalValues, writtenBoolean } from "../syntax-shapes";
import { checkWrittenAny } from "./any-usage";

const VARIANCE_KEYWORDS: readonly string[] = ["covariant", "contravariant", "infer_variance"];

export function checkTypeVariableCall(form: VariableKind, call: CallExpr, symbol: SymbolHandle, report: Report): void {
  const [name, ...values] = positionalValues(call.args);
  if (name?.kind !== NodeKind.Str) report(call, definingCallNeedsName(form));
  else if (name.value !== symbol.name) report(call, definedNameMismatch(form, name.value, symbol.name, "misc"));
  if (meaningOf(symbol) !== SymbolMeaning.TypeVariable) return;
  const { variadicVariance } = optionsOf(symbol.module).rules;
  if (form !== "TypeVar" && values.length > 0) report(call, definingCallArguments(form, "one positional argument"));
  for (const argument of call.args) {
    const keyword = argument.name?.id;
    if (argument.kind === ArgumentKind.Positional || keyword === "default") continue;
    const isVariance = VARIANCE_KEYWORDS.includes(keyword ?? "");
    const isKnown = form === "TypeVar" ? isVariance || keyword === "bound" : isVariance && variadicVariance;
    if (!isKnown) report(call, unexpectedDefiningKeyword(form, keyword ?? "*"));
    else if (isVariance && writtenBoolean(argument.value) === undefined)
      report(call, varianceNeedsBoolean(keyword ?? ""));
    else if (keyword === "infer_variance") report(call, keywordUnknownToMypy(keyword, "misc"));
  }
  const variances = VARIANCE_KEYWORDS.filter((keyword) => writtenBoolean(keywordValue(call.args, keyword)));
  if (variances.length > 1) report(call, conflictingVariances(variances[0], variances[1]));
  if (values.length > 0 && variableSyntaxOf(symbol)?.bound !== undefined) report(call, boundWithRestrictions());
  checkVariableDefinition(symbol, call, report);
}

function checkVariableDefinition(symbol: SymbolHandle, at: Span, report: Report): void {
  const cx = contextOf(symbol.module);
  const written = variableSyntaxOf(symbol)?.values;
  // The native parser reads `[T: ()]` as plain `[T]`.
  const isPlain = written?.length === 0 && cx.options.nativeParser;
  if (written !== undefined && written.length < 2 && !isPlain) report(at, tooFewRestrictions());
  const variable = evaluateVariableDefinition(symbol, report);
  if (variable.kind !== TypeKind.TypeVar) return;
  const { upperBound, values, default: fallback } = variable;
  checkWrittenAny([upperBound, ...values], "A bound or a restriction", symbol.binder, at, report);
  if (fallback === undefined || fallback.kind === TypeKind.Any) return;
  if (!isSubtype(cx, fallback, upperBound))
    report(at, defaultOutsideBound(showType(cx, fallback), showType(cx, upperBound)));
  const candidates = fallback.kind === TypeKind.TypeVar && fallback.values.length > 0 ? fallback.values : [fallback];
  const isListed = (candidate: Type): boolean => values.some((value) => isSameType(cx, candidate, value));
  if (values.length > 0 && !candidates.every(isListed)) report(at, defaultNotAmongValues(showType(cx, fallback)));
}

/** The `[T, *Ts, **P]` of a `def`, a `class` or a `type` statement. */
export function checkTypeParameterList(
  header: Scope,
  nodes: readonly TypeParameterNode[],
  at: Span,
  report: Report,
): void {
  if (nodes.length === 0) return;
  const seen = new Set<string>();
  for (const node of nodes) {
    const { id } = node.name;
    if (seen.has(id) || isOuterTypeParameter(header, id)) report(at, repeatedTypeParameter(id));
    seen.add(id);
    checkVariableDefinition(header.symbol(id, SymbolRole.TypeParameter), at, report);
  }
}

function isOuterTypeParameter(header: Scope, name: string): boolean {
  for (let scope = header.parent; scope?.parent !== undefined; scope = scope.parent) {
    const isGeneric = scope.kind === ScopeKind.Class || scope.kind === ScopeKind.Function;
    if (isGeneric && typeParameterSymbols(scope).some((symbol) => symbol.name === name)) return true;
  }
  return false;
}

/** Those with defaults come last, and a default names only the parameters before it. */
export function checkDefaultOrder(symbols: readonly SymbolHandle[], at: Span, report: Report): void {
  const shapes = shapesOfVariables(symbols);
  shapes.forEach(({ form, hasDefault }, index) => {
    const symbol = symbols[index];
    const previous = index > 0 ? shapes[index - 1] : undefined;
    if (!hasDefault && previous?.hasDefault) report(at, parameterNeedsDefault(symbol.name, symbols[index - 1].name));
    if (!hasDefault) return;
    if (form === "TypeVar" && previous?.form === "TypeVarTuple") report(at, defaultAfterTypeVarTuple(symbol.name));
    const earlier = symbols.slice(0, index);
    const stray = freeVariables(variableTemplate(symbol).default ?? NONE).find(
      (named) => named.symbol && !earlier.includes(named.symbol),
    );
    if (stray !== undefined) report(at, defaultOutOfScope(symbol.name, stray.name));
  });
}
