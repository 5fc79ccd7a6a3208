// Statements and expressions that parse anywhere but are allowed only in some places.

import type { Message } from "../../diagnostics/diagnostic";
import {
  asyncInPlainCode,
  awaitAtTopLevel,
  awaitInPlainFunction,
  bothGlobalAndNonlocal,
  duplicateParameter,
  insideComprehension,
  jumpFromExceptStar,
  misplacedStar,
  nonlocalAtTopLevel,
  nonlocalTypeParameter,
  nonlocalWithoutBinding,
  notAllowedInAlias,
  outsideFunction,
  outsideLoop,
  redirectedTooLate,
  returnOutsideFunction,
  walrusInClassComprehension,
  yieldFromInCoroutine,
} from "../../diagnostics/messages/placement";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind } from "../../names/handles";
import { bindingsOf, moduleSyntax } from "../../names/module-syntax";
import { declarationsOf, ownSymbol, typeParameterSymbols } from "../../names/syntax-access";
import type {
  Expression,
  GlobalStatement,
  Identifier,
  NonlocalStatement,
  ParameterNode,
  Statement,
} from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import type { NamesSite } from "./names-pass";

function isInCoroutine(site: NamesSite): boolean {
  return site.function?.kind === NodeKind.FunctionDef && site.function.isAsync;
}

export function checkPlacement(site: NamesSite, statement: Statement): void {
  const report = site.reportAlways;
  switch (statement.kind) {
    case NodeKind.Return:
      if (site.function === undefined) site.report(statement, returnOutsideFunction());
      if (site.exceptStar !== undefined) report(statement, jumpFromExceptStar("return"));
      break;
    case NodeKind.Break:
    case NodeKind.Continue: {
      const keyword = statement.kind === NodeKind.Break ? "break" : "continue";
      if (!site.isInLoop) report(statement, outsideLoop(keyword));
      else if (site.exceptStar === "direct") report(statement, jumpFromExceptStar(keyword));
      break;
    }
    case NodeKind.For:
    case NodeKind.With:
      if (statement.isAsync && !isInCoroutine(site)) {
        const keyword = { start: statement.start, end: statement.start + "async".length };
        site.report(keyword, asyncInPlainCode(statement.kind === NodeKind.For ? "for" : "with"));
      }
      break;
    case NodeKind.Global:
    case NodeKind.Nonlocal:
      for (const name of statement.names) checkRedirection(site, statement, name);
      break;
  }
}

function checkRedirection(
  { scope, report }: NamesSite,
  statement: GlobalStatement | NonlocalStatement,
  name: Identifier,
): void {
  const isNonlocal = statement.kind === NodeKind.Nonlocal;
  const fail = (message: Message): void => report(statement, message, { focus: name });
  if (scope.kind === ScopeKind.Module) {
    if (isNonlocal) fail(nonlocalAtTopLevel());
    return;
  }
  const redirection = bindingsOf(moduleSyntax.peek(scope.module), scope).redirected?.get(name.id);
  if (redirection !== undefined && (redirection === "nonlocal") !== isNonlocal) fail(bothGlobalAndNonlocal(name.id));
  if (!isNonlocal) return;
  if (redirection === undefined) fail(redirectedTooLate(name.id));
  for (let around: Scope | undefined = scope; around !== undefined; around = around.parent) {
    const bound = around !== scope && around.kind === ScopeKind.Function ? ownSymbol(around, name.id) : undefined;
    // mypy knows only of the bindings above this function.
    if (bound !== undefined && declarationsOf(bound)[0].nameSpan.start < statement.start) return;
    if (typeParameterSymbols(around).some((parameter) => parameter.name === name.id)) {
      fail(nonlocalTypeParameter(name.id));
      return;
    }
  }
  fail(nonlocalWithoutBinding(name.id));
}

export function checkExpressionPlacement(site: NamesSite, node: Expression): void {
  const { scope, reportAlways } = site;
  switch (node.kind) {
    case NodeKind.Yield:
    case NodeKind.YieldFrom: {
      const keyword = node.kind === NodeKind.Yield ? "yield" : "yield from";
      if (scope.kind === ScopeKind.Comprehension) reportAlways(node, insideComprehension(keyword));
      else if (site.function === undefined) reportAlways(node, outsideFunction(keyword));
      else if (node.kind === NodeKind.YieldFrom && isInCoroutine(site)) reportAlways(node, yieldFromInCoroutine());
      break;
    }
    case NodeKind.Await:
      if (site.function === undefined) reportAlways(node, awaitAtTopLevel());
      else if (!isInCoroutine(site)) reportAlways(node, awaitInPlainFunction());
      break;
    case NodeKind.Comprehension:
      if (node.form !== "generator" && !isInCoroutine(site) && node.clauses.some((clause) => clause.isAsync))
        site.report(node, asyncInPlainCode("for"));
      break;
    case NodeKind.Starred:
      reportAlways(node, misplacedStar());
      break;
    case NodeKind.Walrus: {
      let around = scope;
      while (around.kind === ScopeKind.Comprehension && around.parent !== undefined) around = around.parent;
      if (around !== scope && around.kind === ScopeKind.Class) reportAlways(node, walrusInClassComprehension());
      break;
    }
  }
}

const BARRED_FROM_ALIASES: Partial<Record<NodeKind, string>> = {
  [NodeKind.Yield]: "yield",
  [NodeKind.YieldFrom]: "yield from",
  [NodeKind.Await]: "await",
  [NodeKind.Walrus]: ":=",
};

export function checkAliasValue(site: NamesSite, value: Expression): void {
  walk(value, (node) => {
    const keyword = BARRED_FROM_ALIASES[node.kind];
    if (keyword !== undefined) site.reportAlways(node, notAllowedInAlias(keyword));
    return true;
  });
}

export function checkParameterNames(site: NamesSite, parameters: readonly ParameterNode[]): void {
  if (parameters.length < 2) return;
  const seen = new Set<string>();
  for (const { name } of parameters) {
    if (name.id !== "" && seen.has(name.id))
      site.reportAlways(name, duplicateParameter(name.id, optionsOf(site.scope.module).nativeParser));
    seen.add(name.id);
  }
}
