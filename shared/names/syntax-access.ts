// How queries get at syntax. Each function returns nodes of the current tree, and depends on a fingerprint of just
// their text. So the nodes are always fresh, and a reader runs again only when that text changes.

import { definePairQuery, defineQuery } from "../engine/query";
import type { Block, ClassDef, ComprehensionExpr, FunctionBody, FunctionDef, LambdaExpr } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import type { DefinitionNode } from "./bindings";
import { bindExpressionScope } from "./bindings";
import { currentDeclarations } from "./current-declarations";
import type { Declaration } from "./declaration";
import {
  classBodyFingerprint,
  headerFingerprint,
  optionsOf,
  outlineOf,
  symbolFingerprint,
  targetFingerprint,
} from "./fingerprints";
import { type Module, Scope, ScopeKind, type SymbolHandle, SymbolRole } from "./handles";
import {
  bindingsOf,
  childDefinitionOf,
  childDefinitions,
  childScope,
  currentSyntax,
  type ModuleSyntax,
} from "./module-syntax";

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
  (scope: Scope): readonly string[] => [...bindingsOf(trackedOutline(scope), scope).names.keys()],
  FIREWALL,
);

/** `outlineOf`, without hashing text that can't change. */
export function trackedOutline(scope: Scope): ModuleSyntax {
  const syntax = currentSyntax(scope.module);
  return syntax.isEditable && !isExpressionScope(scope) ? outlineOf(scope) : syntax;
}

const isBound = definePairQuery(
  "is bound",
  (scope: Scope, name: string): boolean => bindingsOf(outlineOf(scope), scope).names.has(name),
  FIREWALL,
);

/** The symbol that a statement of this very scope binds. */
export function ownSymbol(scope: Scope, name: string): SymbolHandle | undefined {
  if (scope.fixedBindings !== undefined) return scope.fixedBindings.names.has(name) ? scope.symbol(name) : undefined;
  const syntax = currentSyntax(scope.module);
  const isShared = syntax.isEditable && !isLocal(scope) && !isExpressionScope(scope);
  const found = isShared ? isBound(scope, name) : bindingsOf(trackedOutline(scope), scope).names.has(name);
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

const methodsOf = defineQuery(
  "methods",
  (cls: Scope): readonly Scope[] =>
    childDefinitions(trackedOutline(cls), cls).flatMap((child) =>
      child.node.kind === NodeKind.FunctionDef ? [childScope(cls, child)] : [],
    ),
  FIREWALL,
);

function findAssignedAttributes(method: Scope): readonly string[] {
  const syntax = trackedOutline(method);
  const node = childDefinitionOf(syntax, method)?.node;
  if (node?.kind !== NodeKind.FunctionDef) return NO_NAMES;
  if (method.fixedBindings === undefined && !mayAssignAttribute(syntax.file.text, node)) return NO_NAMES;
  const { attributes } = bindingsOf(syntax, method);
  return attributes === undefined ? NO_NAMES : [...attributes.keys()];
}

const NO_NAMES: readonly string[] = [];
const attributesAssignedBy = defineQuery("attributes assigned", findAssignedAttributes, FIREWALL);

/** An attribute as a target is followed by `=`, an annotation or more targets, or comes after `as` or `for`. */
const ATTRIBUTE_TARGET = /\.\s*[^\s.,=:()[\]]+[\s)\]\\]*(?:[:,]|=(?!=)|in\b)/;
/** What can't come just before a target: a call's opening bracket, or a keyword other than `as` and `for`. */
const NOT_A_TARGET = /\w(?<!\bas|\bfor)(?:\(| +)/;
const SELF_ATTRIBUTE_TARGET = new RegExp(`self(?<!${NOT_A_TARGET.source}self)[\\s)\\\\]*${ATTRIBUTE_TARGET.source}`);

/** Saves parsing the many methods that assign nothing. */
function mayAssignAttribute(text: string, method: FunctionDef): boolean {
  const pattern = method.parameters[0]?.name.id === "self" ? SELF_ATTRIBUTE_TARGET : ATTRIBUTE_TARGET;
  return pattern.test(text.slice(method.body.start, method.body.end));
}

const NO_ATTRIBUTES: ReadonlyMap<string, readonly SymbolHandle[]> = new Map();

/** For each name assigned through `self`, one symbol for each method that assigns it, in source order. */
export const assignedAttributes = defineQuery(
  "assigned attributes",
  (cls: Scope): ReadonlyMap<string, readonly SymbolHandle[]> => {
    if (cls.module.origin === "typeshed") return NO_ATTRIBUTES;
    const attributes = new Map<string, SymbolHandle[]>();
    const namesIn = currentSyntax(cls.module).isEditable ? attributesAssignedBy : findAssignedAttributes;
    for (const method of methodsOf(cls)) {
      for (const name of namesIn(method)) {
        attributes.set(name, [...(attributes.get(name) ?? []), method.symbol(name, SymbolRole.Attribute)]);
      }
    }
    return attributes;
  },
);

export function enclosingClass(scope: Scope): Scope | undefined {
  let around: Scope | undefined = scope;
  while (around !== undefined && around.kind !== ScopeKind.Class) around = around.parent;
  return around;
}
