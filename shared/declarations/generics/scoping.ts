// Which class, function or alias a type variable belongs to. An old-style variable belongs to the outermost definition
// whose header names it. A class doesn't pass its variables on to a class directly inside it.

import { ignoreReports } from "../../diagnostics/diagnostic";
import { misplacedParamSpec } from "../../diagnostics/messages/type-expressions";
import {
  aliasOfBoundVariable,
  hiddenTypeParameter,
  subscriptedTypeVariable,
  typeVarTupleNeedsUnpack,
  unboundTypeVariable,
  undeclaredTypeParameter,
} from "../../diagnostics/messages/type-variables";
import { defineQuery } from "../../engine/query";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { functionSyntax, typeParameterSymbols } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { ERROR_ANY } from "../../types/create";
import type { Type, TypeVariable } from "../../types/type";
import { TypeKind } from "../../types/type";
import { classOfScope } from "../classes/handles";
import { annotationsOfFunction } from "../functions/signature";
import { meaningOf, SymbolMeaning } from "../meaning";
import type { TypeSite } from "../type-expressions/site";
import { Allowed, rejectType, siteContext } from "../type-expressions/site";
import type { CallablePolicy } from "../type-names";
import { forEachNamedSymbol } from "../type-names";
import { classTypeParameters, classVariableSymbols } from "./class-parameters";
import { bindVariables, variableTemplate } from "./type-variable";

type Place = Pick<TypeSite, "scope" | "header" | "ownVariables">;

/** The class or function, from `start` outwards, that is generic in the variable. */
export function variableOwner(symbol: SymbolHandle, start: Scope | undefined): Scope | undefined {
  if (symbol.role === SymbolRole.TypeParameter && symbol.binder.kind !== ScopeKind.Function) return symbol.binder;
  let leftClass = false;
  for (let scope = start; scope !== undefined; scope = scope.parent) {
    if (scope.kind === ScopeKind.Function) {
      if (functionVariableSymbols(scope).includes(symbol)) return scope;
      leftClass = false;
    } else if (scope.kind === ScopeKind.Class) {
      if (!leftClass && classVariableSymbols(classOfScope(scope)).includes(symbol)) return scope;
      leftClass = true;
    }
  }
  return undefined;
}

/** The type variables in some expressions that nothing at that place binds, in order of first appearance. */
export function unboundVariableSymbols(
  nodes: readonly Expression[],
  place: Place,
  policy: CallablePolicy,
  from: Scope = place.header ?? place.scope,
): SymbolHandle[] {
  const symbols: SymbolHandle[] = [];
  for (const node of nodes) {
    forEachNamedSymbol(node, place.scope, place.header, policy, (symbol) => {
      if (meaningOf(symbol) !== SymbolMeaning.TypeVariable || symbols.includes(symbol)) return;
      if (!place.ownVariables?.has(symbol) && variableOwner(symbol, from) === undefined) symbols.push(symbol);
    });
  }
  return symbols;
}

export function variablesBySymbol(
  symbols: readonly SymbolHandle[],
  variables: readonly TypeVariable[],
): Map<SymbolHandle, TypeVariable> {
  return new Map(symbols.map((symbol, index) => [symbol, variables[index]]));
}

function variablesOfScope(scope: Scope): readonly TypeVariable[] {
  if (scope.kind === ScopeKind.Class) return classTypeParameters(classOfScope(scope));
  return scope.kind === ScopeKind.Function ? functionVariables(scope) : [];
}

/** The variable that a name stands for at a site. Where there is none, reports that and gives `Any`. */
export function variableInScope(symbol: SymbolHandle, at: Span, site: TypeSite): Type {
  const own = site.ownVariables?.get(symbol);
  if (own !== undefined) return own;
  if (isHiddenParameter(symbol, site, false)) return rejectType(site, at, hiddenTypeParameter(symbol.name));
  const owner = variableOwner(symbol, site.header ?? site.scope);
  const mayUseOuter = owner !== undefined && siteContext(site).options.rules.typeParametersStayInScope;
  if (site.within === "declared alias" && !mayUseOuter)
    return rejectType(site, at, undeclaredTypeParameter(symbol.name));
  const { secondTypeVarTupleIsUnbound } = siteContext(site).options.rules;
  if (site.within === "alias" && owner) return rejectType(site, at, aliasOfBoundVariable(symbol.name));
  // An alias is generic in each free variable but a second TypeVarTuple, which is reported where it is unpacked.
  if (site.within === "alias" && !secondTypeVarTupleIsUnbound) return ERROR_ANY;
  const variable = owner && variablesOfScope(owner).find((candidate) => candidate.symbol === symbol);
  if (variable !== undefined) return variable;
  const wasDropped = secondTypeVarTupleIsUnbound && owner?.kind === ScopeKind.Class;
  if (symbol.role !== SymbolRole.TypeParameter || wasDropped)
    return rejectType(site, at, unboundTypeVariable(symbol.name));
  // The function's own parameters don't use it. By the specification it is still in scope in the body.
  return siteContext(site).options.rules.typeParametersStayInScope
    ? variableTemplate(symbol)
    : rejectType(site, at, hiddenTypeParameter(symbol.name));
}

export function evaluateTypeVariable(
  symbol: SymbolHandle,
  args: readonly Expression[] | undefined,
  at: Span,
  site: TypeSite,
  allowed: Allowed,
): Type {
  const variable = variableInScope(symbol, at, site);
  if (args !== undefined) site.report(at, subscriptedTypeVariable(symbol.name));
  if (variable.kind === TypeKind.TypeVarTuple) return rejectType(site, at, typeVarTupleNeedsUnpack(symbol.name));
  if (variable.kind === TypeKind.ParamSpec && !(allowed & Allowed.Parameters))
    return rejectType(site, at, misplacedParamSpec(symbol.name));
  return variable;
}

/** A variable that appears only inside a returned `Callable[[...], R]` belongs to that callable. */
export const functionVariableSymbols = defineQuery(
  "function variables",
  (definition: Scope): readonly SymbolHandle[] => {
    const scope = definition.parent ?? definition;
    const { parameters, returns } = annotationsOfFunction(definition, functionSyntax(definition), ignoreReports);
    const place = { scope, header: definition };
    const written = parameters.filter((annotation) => annotation !== undefined);
    const inResult = (policy: CallablePolicy): SymbolHandle[] =>
      unboundVariableSymbols(returns ? [returns] : [], place, policy, scope);
    const used = [...unboundVariableSymbols(written, place, "enter-callables", scope), ...inResult("skip-callables")];
    if (!optionsOf(definition.module).rules.typeParametersStayInScope) return [...new Set(used)];
    const bracketed = typeParameterSymbols(definition).filter(
      (symbol) => used.includes(symbol) || !inResult("enter-callables").includes(symbol),
    );
    return [...new Set([...bracketed, ...used])];
  },
  { onCycle: () => [] },
);

export const functionVariables = defineQuery("function type parameters", (definition: Scope): readonly TypeVariable[] =>
  bindVariables(functionVariableSymbols(definition), definition),
);

/**
 * Python lets more code see a bracketed parameter than may use it. A bound sees none of its own list, and a default
 * only those before it. For mypy, a class directly inside a generic class sees none of that class's.
 */
export function isHiddenParameter(symbol: SymbolHandle, site: TypeSite, isInDefault: boolean): boolean {
  if (symbol.role !== SymbolRole.TypeParameter) return false;
  const { binder } = symbol;
  if (site.within === "type variable" && binder === site.header && site.defining !== undefined) {
    const order = typeParameterSymbols(binder);
    return !isInDefault || order.indexOf(symbol) >= order.indexOf(site.defining);
  }
  if (binder.kind !== ScopeKind.Class || siteContext(site).options.rules.typeParametersStayInScope) return false;
  let inner = site.within === "type variable" ? (site.header ?? site.scope) : site.scope;
  while (inner.parent !== undefined && inner.parent !== binder) inner = inner.parent;
  return inner.parent === binder && inner.kind === ScopeKind.Class;
}
