// How queries get at syntax. Each function returns nodes of the current tree, and depends on a fingerprint of just
// their text. So the nodes are always fresh, and a reader runs again only when that text changes.

import { onceInEachRun } from "../engine/evaluate";
import { definePairQuery, defineQuery } from "../engine/query";
import type { Block, ClassDef, ComprehensionExpr, FunctionBody, FunctionDef, LambdaExpr } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import type { Bindings, DefinitionNode } from "./bindings";
import { bindExpressionScope } from "./bindings";
import { currentDeclarations, NO_DECLARATIONS } from "./current-declarations";
import type { Declaration } from "./declaration";
import { DeclarationKind } from "./declaration";
import {
  classBodyFingerprint,
  headerFingerprint,
  optionsOf,
  outlineOf,
  symbolFingerprint,
  targetFingerprint,
} from "./fingerprints";
import { type Module, Scope, ScopeKind, type SymbolHandle, SymbolRole } from "./handles";
import { bindingsOf, childDefinitionOf, childScope, currentSyntax, type ModuleSyntax } from "./module-syntax";

export { optionsOf } from "./fingerprints";

const FIREWALL = { isFirewall: true };

/** Whether a scope's names are known only to code inside one function, which depends on all of that function anyway. */
function isLocal(scope: Scope): boolean {
  return scope.target.kind === ScopeKind.Function;
}

export function isExpressionScope(scope: Scope): boolean {
  return scope.kind === ScopeKind.Lambda || scope.kind === ScopeKind.Comprehension;
}

export function declarationsOf(symbol: SymbolHandle): readonly Declaration[] {
  if (symbol.fixedDeclarations !== undefined) return symbol.fixedDeclarations;
  const { binder } = symbol;
  if (binder.fixedBindings === undefined && binder.kind === ScopeKind.Function && symbol.role === SymbolRole.Name)
    return readBindings(binder).names.get(symbol.name) ?? NO_DECLARATIONS;
  const syntax = currentSyntax(binder.module);
  if (syntax.isEditable && !isExpressionScope(binder)) {
    if (isLocal(binder) && symbol.role !== SymbolRole.Attribute) outlineOf(binder);
    else symbolFingerprint(symbol);
  }
  const declarations = currentDeclarations(syntax, symbol);
  if (!syntax.isEditable) symbol.fixedDeclarations = declarations;
  return declarations;
}

function definitionOf(scope: Scope, fingerprint: (scope: Scope) => number): DefinitionNode | undefined {
  if (scope.fixedDefinition !== undefined) return scope.fixedDefinition;
  const syntax = currentSyntax(scope.module);
  const node = childDefinitionOf(syntax, scope)?.node;
  if (syntax.isEditable) fingerprint(scope);
  else scope.fixedDefinition = node;
  return node;
}

function asFunction(scope: Scope, node: DefinitionNode | undefined): FunctionDef {
  if (node?.kind !== NodeKind.FunctionDef) throw new Error(`${scope.fullName} is not a function`);
  return node;
}

function asClass(scope: Scope, node: DefinitionNode | undefined): ClassDef {
  if (node?.kind !== NodeKind.ClassDef) throw new Error(`${scope.fullName} is not a class`);
  return node;
}

/** Depends on the header alone. */
export function functionSyntax(definition: Scope): FunctionDef {
  return asFunction(definition, definitionOf(definition, headerFingerprint));
}

export function bodyOf(definition: Scope): FunctionBody {
  return asFunction(
    definition,
    definitionOf(definition, (scope) => targetFingerprint(scope.target)),
  ).body;
}

/** Depends on the header alone. */
export function classSyntax(cls: Scope): ClassDef {
  return asClass(cls, definitionOf(cls, headerFingerprint));
}

/** Depends on all of the class but the bodies of its methods. */
export function classBodyOf(cls: Scope): Block {
  return asClass(cls, definitionOf(cls, classBodyFingerprint)).body;
}

/** The live statements of a module's target. */
export function topLevelOf(module: Module): Block {
  const syntax = currentSyntax(module);
  if (syntax.isEditable) targetFingerprint(module.scope);
  optionsOf(module);
  return syntax.topLevel;
}

/** `parent` is the scope that the node is written in. Whoever has the node already depends on it. */
export function scopeOf(parent: Scope, node: DefinitionNode | LambdaExpr | ComprehensionExpr): Scope {
  const syntax = currentSyntax(parent.module);
  if (node.kind === NodeKind.Lambda || node.kind === NodeKind.Comprehension)
    return expressionScope(syntax, parent, node);
  const child = bindingsOf(syntax, parent).childAt(node);
  if (child === undefined) throw new Error(`${node.name.id} is not defined in the live code of ${parent.fullName}`);
  return childScope(parent, child);
}

function expressionScope(syntax: ModuleSyntax, parent: Scope, node: LambdaExpr | ComprehensionExpr): Scope {
  syntax.expressionScopes ??= new Map();
  let scope = syntax.expressionScopes.get(node);
  if (scope?.parent !== parent) {
    const isLambda = node.kind === NodeKind.Lambda;
    const name = isLambda ? "<lambda>" : "<comprehension>";
    scope = new Scope(isLambda ? ScopeKind.Lambda : ScopeKind.Comprehension, parent.module, parent, name, name);
    syntax.expressionScopes.set(node, scope);
    syntax.setBindings(scope, bindExpressionScope(node, syntax.settings));
  }
  return scope;
}

/** In order of first binding, without implicit names and star imports. */
export const boundNames = defineQuery(
  "bound names",
  (scope: Scope): readonly string[] => [...trackedBindings(scope).names.keys()],
  FIREWALL,
);

/** `outlineOf`, without hashing text that can't change. */
export function trackedOutline(scope: Scope): ModuleSyntax {
  const syntax = currentSyntax(scope.module);
  return syntax.isEditable && !isExpressionScope(scope) ? outlineOf(scope) : syntax;
}

const readBindings = onceInEachRun((scope: Scope) => bindingsOf(trackedOutline(scope), scope));

/** For a firewall, or for a scope inside the function that is being checked: it depends on all of the scope's text. */
export function trackedBindings(scope: Scope): Bindings {
  return scope.fixedBindings ?? readBindings(scope);
}

/**
 * A yes depends on all the names of the scope, which is cheaper than a query for each miss.
 * A no depends on nothing, so follow it with `ownSymbol`.
 */
export function isUnbound(scope: Scope, name: string): boolean {
  if (scope.fixedBindings !== undefined) return !scope.fixedBindings.names.has(name);
  if (bindingsOf(currentSyntax(scope.module), scope).names.has(name)) return false;
  boundNames(scope);
  return true;
}

const isBound = definePairQuery(
  "is bound",
  (scope: Scope, name: string): boolean => bindingsOf(outlineOf(scope), scope).names.has(name),
  FIREWALL,
);

/** The symbol that a statement of this very scope binds. */
export function ownSymbol(scope: Scope, name: string): SymbolHandle | undefined {
  if (scope.fixedBindings !== undefined) return scope.fixedBindings.names.has(name) ? scope.symbol(name) : undefined;
  const isShared = !isLocal(scope) && !isExpressionScope(scope) && currentSyntax(scope.module).isEditable;
  const found = isShared ? isBound(scope, name) : trackedBindings(scope).names.has(name);
  return found ? scope.symbol(name) : undefined;
}

export const typeParameterSymbols = defineQuery(
  "type parameters",
  (scope: Scope): readonly SymbolHandle[] => {
    if (scope.parent === undefined || isExpressionScope(scope)) return [];
    const nodes = childDefinitionOf(trackedOutline(scope.parent), scope)?.node.typeParameters ?? [];
    return nodes.map((node) => scope.symbol(node.name.id, SymbolRole.TypeParameter));
  },
  FIREWALL,
);

/** The names in a class whose first definition is a decorated function. */
export const decoratedNames = defineQuery(
  "decorated names",
  (cls: Scope): readonly string[] => {
    const names: string[] = [];
    for (const [name, [first]] of trackedBindings(cls).names)
      if (first.kind === DeclarationKind.Function && first.statement.decorators.length > 0) names.push(name);
    return names;
  },
  FIREWALL,
);

export function enclosingClass(scope: Scope): Scope | undefined {
  let around: Scope | undefined = scope;
  while (around !== undefined && around.kind !== ScopeKind.Class) around = around.parent;
  return around;
}
