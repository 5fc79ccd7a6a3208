// A global or class variable that starts as `None` may get its type in a function: through `global`, or through
// `self` in a method. Without `local_partial_types`, so may an empty global container.
//
// The pass that infers the variable runs such a function in place. The module's own pass only asks for the result,
// so that typing in the function doesn't check the top level again.

import { valueTypeOf } from "../../declarations/values";
import { definePairQuery, defineQuery } from "../../engine/query";
import { type Scope, ScopeKind } from "../../names/handles";
import { forEachLiveBlock } from "../../names/static-conditions";
import { assignedAttributes, bodyOf, functionSyntax, scopeOf } from "../../names/syntax-access";
import type { Block, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import type { Checker } from "../checker";
import { inScope, silently } from "../checker";
import { namesDeclaredOuter } from "../flow/closures";
import { forgetReference } from "../flow/flow";
import { symbolKey } from "../flow/reference-key";
import { isCheckedFunction } from "../inference";
import { checksRules } from "./block";
import { checkDefStatement } from "./definitions";
import { checkFunctionBody } from "./function-body";
import type { PartialType } from "./partial-types";
import { completePartial } from "./partial-types";
import { sourceTextOf } from "./unchecked-body";

/** The names that a function declares `global`. */
const globalsDeclaredIn = defineQuery("globals declared", (definition: Scope): readonly string[] => {
  const mayHaveAny = sourceTextOf(definition.module, bodyOf(definition)).includes("global");
  return mayHaveAny ? [...namesDeclaredOuter(functionSyntax(definition))] : [];
});

const mentionsName = definePairQuery("mentions name", (definition: Scope, name: string): boolean =>
  sourceTextOf(definition.module, bodyOf(definition)).includes(name),
);

function mayComplete(c: Checker, { symbol, container, isOpen }: PartialType, definition: Scope): boolean {
  if (!isOpen) return false;
  if (symbol.scope.kind === ScopeKind.Class) {
    const attributes = container === undefined ? assignedAttributes(symbol.scope).get(symbol.name) : undefined;
    return attributes?.some((attribute) => attribute.binder === definition) === true;
  }
  if (container === undefined) return globalsDeclaredIn(definition).includes(symbol.name);
  return !c.options.localPartialTypes && mentionsName(definition, symbol.name);
}

/** Called as the top level passes the `def` of a function that is a target of its own. */
export function completePartialsInFunction(c: Checker, definition: Scope): void {
  const awaited = [...c.flow.partials.values()].filter((partial) => mayComplete(c, partial, definition));
  if (awaited.length === 0) return;
  if (!isCheckedFunction(definition)) {
    for (const partial of awaited) {
      if (partial.container !== undefined) completePartial(c, partial, instanceWithAnyArgs(c, partial.container.cls));
    }
  }
  if (checksRules(c)) {
    for (const partial of awaited) {
      const type = partial.isOpen ? valueTypeOf(partial.symbol) : undefined;
      if (type !== undefined && type !== partial.fallback) completePartial(c, partial, type);
    }
  } else {
    bodyOf(definition);
    c.flow.awaited = awaited;
    silently(c, () => checkFunctionBody(c, definition, functionSyntax(definition)));
    c.flow.awaited = undefined;
  }
  for (const { symbol, isOpen } of awaited) if (!isOpen) forgetReference(c.flow, symbolKey(symbol));
}

/** For a statement that a slice leaves out: the functions in it may still complete a partial type. */
export function completePartialsInDefinitions(c: Checker, statement: Statement): void {
  if (c.scope.target.kind !== ScopeKind.Module) return;
  const visit = (block: Block): void => {
    for (const inner of block) completePartialsInDefinitions(c, inner);
  };
  if (statement.kind === NodeKind.FunctionDef) checkDefStatement(c, statement);
  else if (statement.kind === NodeKind.ClassDef) inScope(c, scopeOf(c.scope, statement), () => visit(statement.body));
  else forEachLiveBlock(statement, c.options, visit);
}
