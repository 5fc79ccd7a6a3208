// A global or class variable that starts as `None` may get its type in a function: through `global`, or as an
// attribute in a method. Without `local_partial_types`, so may an empty global container.
//
// The pass that infers the variable runs such a function in place. The module's own pass only asks for the result,
// so that typing in the function doesn't check the top level again.

import { classOfScope } from "../../declarations/classes/handles";
import { findMember } from "../../declarations/classes/members";
import { functionInfo } from "../../declarations/functions/function-info";
import { valueTypeOf } from "../../declarations/values";
import { variableQualifiers } from "../../declarations/variables/variable";
import { definePairQuery, defineQuery } from "../../engine/query";
import { assignedAttributes } from "../../names/assigned-attributes";
import type { SymbolHandle } from "../../names/handles";
import { type Scope, ScopeKind } from "../../names/handles";
import { forEachLiveBlock } from "../../names/static-conditions";
import { bodyOf, functionSyntax, ownSymbol, scopeOf } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { Block, Expression, FunctionDef, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isExpression, walk } from "../../syntax/walk";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import { isOptional } from "../../types/shapes/unions";
import type { Checker } from "../checker";
import { inScope, silently } from "../checker";
import { leafTargets, namesDeclaredOuter } from "../flow/closures";
import { forgetReference } from "../flow/flow";
import { isCheckedFunction } from "../inference";
import { checksRules } from "./block";
import { checkDefStatement } from "./definitions";
import { noteCompleter, readsBeforeAssigning } from "./early-reads";
import { checkFunctionBody } from "./function-body";
import type { PartialType } from "./partial-types";
import { completePartial, keepsNoneLocal } from "./partial-types";
import { sourceTextOf } from "./unchecked-body";

/** The names that a function declares `global`. */
const globalsDeclaredIn = defineQuery("globals declared", (definition: Scope): readonly string[] => {
  const mayHaveAny = sourceTextOf(definition.module, bodyOf(definition)).includes("global");
  return mayHaveAny ? [...namesDeclaredOuter(functionSyntax(definition))] : [];
});

const mentionsName = definePairQuery("mentions name", (definition: Scope, name: string): boolean =>
  sourceTextOf(definition.module, bodyOf(definition)).includes(name),
);

const assignsAttribute = definePairQuery("assigns attribute", (definition: Scope, name: string): boolean => {
  if (!sourceTextOf(definition.module, bodyOf(definition)).includes(name)) return false;
  return assignsTarget(definition, (target) => target.kind === NodeKind.Attribute && target.name.id === name);
});

function assignsTarget(definition: Scope, test: (target: Expression) => boolean): boolean {
  let found = false;
  walk(functionSyntax(definition), (node) => {
    found ||= node.kind === NodeKind.Assign && node.targets.flatMap(leafTargets).some(test);
    return !found && !isExpression(node);
  });
  return found;
}

/** Where it reports no errors, mypy looks into a function only for the attributes that it assigns. */
function isPassedOver(c: Checker, definition: Scope): boolean {
  if (!c.options.ignoreErrors && definition.module.origin !== "site-packages") return false;
  const cls = definition.parent;
  if (cls?.kind !== ScopeKind.Class) return true;
  if (c.options.rules.silentMethodsCompleteNone) return false;
  return !addsAttribute(cls, definition);
}

function addsAttribute(cls: Scope, method: Scope): boolean {
  const isNew = ({ binder, name }: SymbolHandle): boolean =>
    binder === method && findMember(classOfScope(cls), name)?.symbol?.binder === method;
  return [...assignedAttributes(cls).values()].some(([first]) => isNew(first));
}

/** Whether the method assigns, through its first parameter, a new attribute or one that the class leaves unannotated. */
const definesAttribute = defineQuery("defines attribute", (method: Scope): boolean => {
  const cls = method.parent;
  if (cls?.kind !== ScopeKind.Class || (functionInfo(method).isStatic && method.name !== "__new__")) return false;
  const node = functionSyntax(method);
  const isUnannotated = (target: Expression): boolean => {
    const isOwn = target.kind === NodeKind.Attribute && dottedName(target.value) === node.parameters.at(0)?.name.id;
    const symbol = isOwn ? ownSymbol(cls, target.name.id) : undefined;
    return symbol !== undefined && !variableQualifiers(symbol).hasDeclaredType;
  };
  return assignsTarget(method, isUnannotated) || addsAttribute(cls, method);
});

function mayComplete(c: Checker, { symbol, container, isOpen }: PartialType, definition: Scope): boolean {
  if (!isOpen || keepsNoneLocal(c.options)) return false;
  if (symbol.scope.kind === ScopeKind.Class) {
    if (container !== undefined || !isCheckedFunction(definition) || !assignsAttribute(definition, symbol.name))
      return false;
    return !c.options.rules.functionsAreCheckedLast || !c.options.localPartialTypes || definesAttribute(definition);
  }

  if (container === undefined) return globalsDeclaredIn(definition).includes(symbol.name);
  return !c.options.localPartialTypes && mentionsName(definition, symbol.name);
}

/** Called as the top level passes the `def` of a function that is a target of its own. */
export function completePartialsInFunction(c: Checker, definition: Scope, isAboveVariable = false): void {
  const awaited = [...c.flow.partials.values()].filter(
    (partial) =>
      mayComplete(c, partial, definition) &&
      !(isAboveVariable && readsBeforeAssigning(definition, partial.symbol.name)),
  );
  if (awaited.length === 0 || isPassedOver(c, definition)) return;
  if (!isCheckedFunction(definition)) {
    for (const partial of awaited) {
      if (partial.container !== undefined) completePartial(c, partial, instanceWithAnyArgs(c, partial.container.cls));
    }
  }
  if (checksRules(c)) {
    for (const partial of awaited) {
      const type = partial.isOpen ? valueTypeOf(partial.symbol) : undefined;
      if (type === undefined || type === partial.fallback) continue;
      // `None`, then an empty container in a function, is two guesses too far apart.
      partial.lacksAnnotation ||= partial.container === undefined && c.options.strictOptional && !isOptional(c, type);
      completePartial(c, partial, type);
    }
  } else {
    bodyOf(definition);
    c.flow.awaited = awaited.map((partial) => partial.symbol);
    silently(c, () => checkFunctionBody(c, definition, functionSyntax(definition)));
    c.flow.awaited = undefined;
  }
  for (const { symbol, isOpen } of awaited) {
    if (isOpen) continue;
    forgetReference(c.flow, symbol);
    noteCompleter(c, symbol, definition, isAboveVariable);
  }
}

/** Whether any partial type is of a kind that a function could complete. */
export function awaitsFunctions(c: Checker): boolean {
  for (const { isOpen, container } of c.flow.partials.values()) {
    if (isOpen && (container === undefined || !c.options.localPartialTypes)) return true;
  }
  return false;
}

/** For a statement that a slice leaves out: the functions in it may still complete a partial type. */
export function completePartialsInDefinitions(c: Checker, statement: Statement): void {
  forEachTargetIn(c, statement, (node) => checkDefStatement(c, node));
}

/** At the end of a module or class body, the functions above a variable's definition get their turn. */
export function completePartialsInEarlierFunctions(c: Checker, block: Block): void {
  const open = [...c.flow.partials.values()].filter(
    ({ isOpen, container, scope }) => isOpen && container === undefined && scope === c.scope,
  );
  const last = open.at(-1)?.target.start ?? 0;
  for (const statement of block) {
    if (statement.start >= last) break;
    forEachTargetIn(c, statement, (node) => completePartialsInFunction(c, scopeOf(c.scope, node), true));
  }
}

function forEachTargetIn(c: Checker, statement: Statement, visit: (node: FunctionDef) => void): void {
  if (c.scope.target.kind !== ScopeKind.Module) return;
  const visitBlock = (block: Block): void => {
    for (const inner of block) forEachTargetIn(c, inner, visit);
  };
  if (statement.kind === NodeKind.FunctionDef) visit(statement);
  else if (statement.kind === NodeKind.ClassDef)
    inScope(c, scopeOf(c.scope, statement), () => visitBlock(statement.body));
  else forEachLiveBlock(statement, c.options, visitBlock);
}
