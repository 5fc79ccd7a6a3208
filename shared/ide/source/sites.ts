// The scope that a piece of code is written in, for any code: also that which the checker takes as dead.

import type { DefinitionNode } from "../../names/bindings";
import { bindDefinition } from "../../names/bindings";
import { Scope, ScopeKind } from "../../names/handles";
import { bindingsOf, moduleSyntax } from "../../names/module-syntax";
import { scopeOf } from "../../names/syntax-access";
import type { ComprehensionExpr, LambdaExpr } from "../../syntax/tree";

export interface CodeSite {
  readonly scope: Scope;
  /** The def, class or alias whose header this is. */
  readonly header: Scope | undefined;
  /** Inside a definition that a version or platform test rules out. Names resolve there, and types are unknown. */
  readonly isDead: boolean;
}

export function siteOfScope(scope: Scope): CodeSite {
  return { scope, header: undefined, isDead: false };
}

/** The target whose pass sees the code. */
export function targetOfSite({ scope, header }: CodeSite): Scope {
  return (header ?? scope).target;
}

const deadScopes = new WeakMap<DefinitionNode, Scope>();

/** The site of a definition's body. */
export function enterDefinition(outer: CodeSite, node: DefinitionNode): CodeSite {
  const parent = outer.scope;
  const syntax = moduleSyntax(parent.module);
  if (!outer.isDead && bindingsOf(syntax, parent).childAt(node)) return siteOfScope(scopeOf(parent, node));
  // The binder has passed over it. Like a lambda, it gets a scope that lasts as long as the tree.
  let scope = deadScopes.get(node);
  if (scope?.parent !== parent) scope = new Scope(ScopeKind.Lambda, parent.module, parent, node.name.id, node.name.id);
  deadScopes.set(node, scope);
  if (!syntax.bindings.has(scope)) syntax.bindings.set(scope, bindDefinition(node, false, syntax.settings));
  return { scope, header: undefined, isDead: true };
}

export function headerSite(outer: CodeSite, body: CodeSite): CodeSite {
  return body.isDead ? outer : { ...outer, header: body.scope };
}

export function enterExpressionScope(outer: CodeSite, node: LambdaExpr | ComprehensionExpr): CodeSite {
  return { ...outer, scope: scopeOf(outer.scope, node) };
}

/** The innermost `def` around a scope, itself included. */
export function enclosingFunction(scope: Scope): Scope | undefined {
  let around: Scope | undefined = scope;
  while (around !== undefined && around.kind !== ScopeKind.Function) around = around.parent;
  return around;
}
