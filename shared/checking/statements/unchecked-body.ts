// The body of a function without annotations. Every expression in it is `Any`, so none is evaluated. What is left
// is to check the definitions nested in it, to give its variables their `Any`, and to answer `reveal_type`.

import { classOfScope } from "../../declarations/classes/handles";
import { variableInfo } from "../../declarations/variables/variable";
import { annotationUnchecked, revealedInUnchecked } from "../../diagnostics/messages/control-flow";
import { forEachOwnExpression } from "../../names/bindings";
import type { Module } from "../../names/handles";
import { lookupName, lookupTarget } from "../../names/lookup";
import { moduleSyntax } from "../../names/module-syntax";
import { fullNameOf } from "../../names/resolve";
import { forEachLiveBlock } from "../../names/static-conditions";
import { scopeOf } from "../../names/syntax-access";
import type { Block, ClassDef, Expression, FunctionDef, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { NONE, UNANNOTATED_ANY, unionOf } from "../../types/create";
import type { Checker } from "../checker";
import { inScope, silently } from "../checker";
import { checkClassDefinition } from "../classes/definition";
import { leafTargets } from "../flow/closures";
import { selfAttributeSymbol } from "./attributes";
import { checksRules } from "./block";
import { checkDefStatement } from "./definitions";
import { checkFinalName } from "./final";
import { completePartial, openPartial } from "./partial-types";
import { isDefinedAt } from "./variables";

export function visitUncheckedBody(c: Checker, node: FunctionDef, isNoTypeCheck: boolean): void {
  const body = node.body.statements();
  if (c.frame?.outer !== undefined && c.flow.partials.size > 0) settleMentionedContainers(c, body);
  if (isNoTypeCheck) silently(c, () => visitUncheckedBlock(c, body));
  else visitUncheckedBlock(c, body);
  if (!isNoTypeCheck && checksRules(c) && sourceTextOf(c.module, node.body).includes("reveal_type")) revealAny(c, body);
}

/** An empty container that an unannotated inner function uses holds `Any`, and needs no annotation. */
function settleMentionedContainers(c: Checker, body: Block): void {
  for (const statement of body) {
    walk(statement, (node) => {
      const partial = node.kind === NodeKind.Name ? openPartial(c, lookupName(c.scope, node)) : undefined;
      if (partial?.container !== undefined) completePartial(c, partial, partial.fallback);
      return true;
    });
  }
}

/** For a cheap look at text that the caller already depends on. */
export function sourceTextOf(module: Module, span: Span): string {
  return moduleSyntax.peek(module).file.text.slice(span.start, span.end);
}

function visitUncheckedBlock(c: Checker, block: Block): void {
  for (const statement of block) {
    if (statement.kind === NodeKind.FunctionDef) checkDefStatement(c, statement);
    else if (statement.kind === NodeKind.ClassDef) visitUncheckedClass(c, statement);
    else {
      if (statement.kind === NodeKind.Assign && statement.annotation !== undefined) {
        c.report(statement, annotationUnchecked());
      }
      for (const target of targetsOf(statement).flatMap(leafTargets)) assignAny(c, target, statement);
      forEachLiveBlock(statement, c.options, (inner) => visitUncheckedBlock(c, inner));
    }
  }
}

function visitUncheckedClass(c: Checker, node: ClassDef): void {
  const scope = scopeOf(c.scope, node);
  inScope(c, scope, () => visitUncheckedBlock(c, node.body));
  if (checksRules(c)) checkClassDefinition(c, classOfScope(scope), node);
}

function targetsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case NodeKind.Assign:
      return statement.targets;
    case NodeKind.AugmentedAssign:
    case NodeKind.For:
      return [statement.target];
    case NodeKind.With:
      return statement.items.flatMap((item) => item.target ?? []);
    case NodeKind.Try:
      return statement.handlers.flatMap((handler) => handler.name ?? []);
    default:
      return [];
  }
}

function assignAny(c: Checker, target: Expression, statement: Statement): void {
  const isName = target.kind === NodeKind.Name;
  // Only a pass that infers an attribute needs to find it.
  const symbol = isName ? lookupTarget(c.scope, target) : checksRules(c) ? undefined : selfAttributeSymbol(c, target);
  if (symbol === undefined) return;
  const partial = isName ? openPartial(c, symbol) : undefined;
  if (partial !== undefined) {
    completePartial(c, partial, partial.container === undefined ? unionOf([UNANNOTATED_ANY, NONE]) : partial.fallback);
  } else if (isName && symbol.scope !== c.scope) {
    checkFinalName(c, symbol, target, statement);
  } else if (isDefinedAt(c, symbol, target) && variableInfo(symbol).declared === undefined) {
    c.inferred.set(symbol, UNANNOTATED_ANY);
  }
}

function revealAny(c: Checker, block: Block): void {
  for (const statement of block) {
    if (statement.kind === NodeKind.FunctionDef) continue;
    forEachOwnExpression(statement, (root) => {
      walk(root, (node) => {
        const isReveal = node.kind === NodeKind.Call && fullNameOf(c.scope, node.callee)?.endsWith(".reveal_type");
        if (isReveal && node.args.length === 1) c.report(node.args[0].value, revealedInUnchecked());
        return true;
      });
    });
    if (statement.kind === NodeKind.ClassDef) revealAny(c, statement.body);
    else forEachLiveBlock(statement, c.options, (inner) => revealAny(c, inner));
  }
}
