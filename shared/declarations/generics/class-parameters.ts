// The type parameters of a class: those in its brackets, or in `Generic[...]`, or else those that its bases name.

import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  genericNeedsFreeVariables,
  incompleteGenericBase,
  redundantGenericBase,
  repeatedGenericArgument,
  severalGenericBases,
  severalTypeVarTuples,
  undeclaredTypeParameter,
} from "../../diagnostics/messages/type-variables";
import { defineQuery } from "../../engine/query";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { classSyntax, typeParameterSymbols } from "../../names/syntax-access";
import { headerOf } from "../../syntax/shapes";
import type { Expression, SubscriptExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import { typeVarOf } from "../../types/create";
import { selfTypeOf } from "../../types/shapes/instances";
import type { TypeVariable, TypeVarType } from "../../types/type";
import { classCallOf } from "../classes/handles";
import { namedTupleSyntax } from "../classes/named-tuple";
import { typedDictCallFields } from "../classes/typed-dict";
import { contextOf } from "../context";
import { meaningOf, SymbolMeaning } from "../meaning";
import { specialFormOf } from "../special-forms";
import { headOf, indexItems, positionalValues, unquoted } from "../syntax-shapes";
import { unpackOperandOf } from "../type-expressions/callable";
import type { TypeSite } from "../type-expressions/site";
import { forEachNamedSymbol, resolveTypeName, resolveTypeSymbol } from "../type-names";
import { unboundVariableSymbols, variableOwner } from "./scoping";
import type { VariableShape } from "./type-variable";
import { bindVariables, shapesOfVariables, variableShape } from "./type-variable";

export const classVariableSymbols = defineQuery(
  "class variables",
  (cls: ClassHandle): readonly SymbolHandle[] => {
    const { origin } = cls;
    if (origin.form === "statement") return findClassVariables(origin.scope, ignoreReports);
    const definition = origin.form === "call" ? classCallOf(cls) : undefined;
    if (definition === undefined || (definition.form !== "NamedTuple" && definition.form !== "TypedDict")) return [];
    const fields =
      definition.form === "NamedTuple"
        ? namedTupleSyntax(cls, ignoreReports)
        : typedDictCallFields(definition.call, ignoreReports);
    return unboundVariableSymbols(
      fields.flatMap((field) => field.annotation ?? []),
      { scope: definition.scope },
      "enter-callables",
    );
  },
  { onCycle: () => [] },
);

export const classVariableShapes = defineQuery("class shapes", (cls: ClassHandle): readonly VariableShape[] =>
  shapesOfVariables(classVariableSymbols(cls)),
);

export const classTypeParameters = defineQuery("class type parameters", (cls: ClassHandle): readonly TypeVariable[] =>
  bindVariables(classVariableSymbols(cls), cls),
);

export function findClassVariables(header: Scope, report: Report): SymbolHandle[] {
  const node = classSyntax(header);
  if (node.args.length === 0 && node.typeParameters.length === 0) return [];
  const scope = header.parent ?? header;
  const at = headerOf(node);
  const bracketed = typeParameterSymbols(header);
  const ordinaryBases: Expression[] = [];
  let listed: SymbolHandle[] | undefined;
  for (const base of positionalValues(node.args)) {
    const form = specialFormOf(resolveTypeName(scope, headOf(base), header));
    if (form !== "Generic" && form !== "Protocol") {
      if (base.kind !== NodeKind.Call) ordinaryBases.push(base);
    } else if (bracketed.length > 0) {
      if (form === "Generic" || base.kind === NodeKind.Subscript) report(at, redundantGenericBase(form));
      ordinaryBases.push(base);
    } else if (base.kind === NodeKind.Subscript) {
      if (listed !== undefined) report(at, severalGenericBases());
      listed = [...(listed ?? []), ...listedVariables(base, form, { scope, header, report }, at)];
    }
  }
  const found = new Set<SymbolHandle>();
  for (const base of ordinaryBases) {
    forEachNamedSymbol(base, scope, header, "enter-callables", (symbol) => {
      if (
        meaningOf(symbol) === SymbolMeaning.TypeVariable &&
        variableOwner(symbol, enclosingFunctionScope(scope)) === undefined
      )
        found.add(symbol);
    });
  }
  const declared = new Set(bracketed.length > 0 ? bracketed : listed);
  if (listed !== undefined && declared.size < listed.length) report(at, repeatedGenericArgument());
  const missing = [...found].find((symbol) => !declared.has(symbol));
  const isRedundant = ordinaryBases.some(
    (base) => base.kind === NodeKind.Subscript && isGenericMarker(base, scope, header),
  );
  if (missing !== undefined && bracketed.length > 0 && !isRedundant) report(at, undeclaredTypeParameter(missing.name));
  else if (missing !== undefined && declared.size > 0) report(at, incompleteGenericBase(missing.name));
  return withOneTypeVarTuple([...new Set([...declared, ...found])], () =>
    report(at, severalTypeVarTuples(optionsOf(header.module).rules.secondTypeVarTupleIsUnbound)),
  );
}

function enclosingFunctionScope(start: Scope): Scope | undefined {
  let scope: Scope | undefined = start;
  while (scope?.kind === ScopeKind.Class) scope = scope.parent;
  return scope;
}

function listedVariables(base: SubscriptExpr, form: string, site: TypeSite, at: Span): SymbolHandle[] {
  const symbols: SymbolHandle[] = [];
  for (const item of indexItems(base.index)) {
    const operand = unpackOperandOf(item, site);
    const symbol = resolveTypeSymbol(site.scope, unquoted(operand ?? item), site.header);
    const shape = symbol && variableShape(symbol);
    if (symbol !== undefined && shape !== undefined && variableOwner(symbol, site.scope) === undefined) {
      const isUnpackedRight = (shape.form === "TypeVarTuple") === (operand !== undefined);
      if (isUnpackedRight) symbols.push(symbol);
      else site.report(at, genericNeedsFreeVariables(form));
    } else if (symbol === undefined || meaningOf(symbol) !== SymbolMeaning.UnresolvedImport) {
      site.report(at, genericNeedsFreeVariables(form));
    }
  }
  return symbols;
}

export function withOneTypeVarTuple(symbols: readonly SymbolHandle[], onExtra: () => void): SymbolHandle[] {
  const variadic = symbols.filter((symbol) => variableShape(symbol)?.form === "TypeVarTuple");
  if (variadic.length > 1) onExtra();
  return symbols.filter((symbol) => variadic.indexOf(symbol) < 1);
}

/** `Self` in a class's variables and methods. */
export const selfVariableOf = defineQuery(
  "Self",
  (cls: ClassHandle): TypeVarType =>
    typeVarOf({ name: "Self", owner: cls, isSelf: true, upperBound: selfTypeOf(contextOf(cls.module), cls) }),
);

function isGenericMarker(base: SubscriptExpr, scope: Scope, header: Scope): boolean {
  const form = specialFormOf(resolveTypeName(scope, base.value, header));
  return form === "Generic" || form === "Protocol";
}
