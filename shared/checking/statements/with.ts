// `with` and `async with`.

import { nameBoundBy } from "../../names/bindings";
import type { Scope } from "../../names/handles";
import type { Block, Expression, NameExpr, Node, ParameterNode, WithStatement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { SPECIAL_ANY } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { typedArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import { awaitedType } from "../expressions/iteration";
import { leafTargets } from "../flow/closures";
import { isReachable, takeRoute } from "../flow/flow";
import { joinFlows } from "../flow/join";
import { callMethod } from "../members/method-call";
import { assignTarget } from "./assignment";
import { checkBlock } from "./block";
import { collectRaisePoints } from "./exceptions";
import { parametersOfScope, statementsOf } from "./redefinition";

export function checkWithStatement(c: Checker, statement: WithStatement): void {
  let swallower: Expression | undefined;
  for (const { manager, target } of statement.items) {
    const type = checkExpression(c, manager);
    const entered = callManagerMethod(c, type, "enter", [], manager, statement.isAsync);
    if (target !== undefined) assignTarget(c, target, typedArgument(entered, manager), manager, { form: "with" });
    const exception = typedArgument(SPECIAL_ANY, manager);
    const exited = callManagerMethod(c, type, "exit", [exception, exception, exception], manager, statement.isAsync);
    if (swallowsExceptions(c, exited)) swallower ??= manager;
  }
  if (swallower === undefined) {
    checkBlock(c, statement.body);
    return;
  }
  const points = collectRaisePoints(c, () => checkBlock(c, statement.body));
  const canFinish = isReachable(c);
  joinFlows(c, points[0], points);
  if (!canFinish) takeRoute(c, "exception-swallowed", swallower);
}

function callManagerMethod(
  c: Checker,
  manager: Type,
  step: "enter" | "exit",
  args: readonly CallArgument[],
  at: Expression,
  isAsync: boolean,
): Type {
  const { returns } = callMethod(c, manager, isAsync ? `__a${step}__` : `__${step}__`, args, at);
  return isAsync ? awaitedType(c, returns, at) : returns;
}

/** By convention only `bool` and `Literal[True]` do. `bool | None` is what managers that don't are given. */
function swallowsExceptions(c: Checker, exitResult: Type): boolean {
  const type = properType(c, exitResult);
  if (type.kind === TypeKind.Literal) return type.value === true;
  if (type.kind !== TypeKind.Instance || type.cls.fullName !== "builtins.bool") return false;
  return type.knownValue === undefined ? c.options.strictOptional : type.knownValue.value === true;
}

const scopedTargetsCache = new WeakMap<Block, ReadonlySet<NameExpr>>();

/**
 * Whether this target of a `with` is a variable of its own. That is so if its name is used only inside the `with`
 * statements that bind it, in a scope where no `def`, `class` or star import could hide another use.
 */
export function isScopedToWith(scope: Scope, target: NameExpr): boolean {
  const body = statementsOf(scope);
  if (body === undefined) return false;
  let scoped = scopedTargetsCache.get(body);
  if (scoped === undefined) {
    scoped = findScopedTargets(body, parametersOfScope(scope));
    scopedTargetsCache.set(body, scoped);
  }
  return scoped.has(target);
}

function findScopedTargets(body: Block, parameters: readonly ParameterNode[]): Set<NameExpr> {
  const usedOutside = new Set(parameters.map((parameter) => parameter.name.id));
  const targets: NameExpr[] = [];
  const bound: string[] = [];
  let mayHideUses = false;
  const visit = (node: Node): boolean => {
    switch (node.kind) {
      case NodeKind.Name:
        if (!bound.includes(node.id)) usedOutside.add(node.id);
        return false;
      case NodeKind.FunctionDef:
      case NodeKind.ClassDef:
        mayHideUses = true;
        return false;
      case NodeKind.Import:
      case NodeKind.ImportFrom:
        mayHideUses ||= node.kind === NodeKind.ImportFrom && node.isStar;
        for (const imported of node.names) usedOutside.add(nameBoundBy(imported));
        return false;
      case NodeKind.Global:
      case NodeKind.Nonlocal:
        for (const name of node.names) usedOutside.add(name.id);
        return false;
      case NodeKind.With:
        visitWith(node);
        return false;
      default:
        return true;
    }
  };
  const visitWith = (statement: WithStatement): void => {
    const depth = bound.length;
    for (const { manager, target } of statement.items) {
      walk(manager, visit);
      for (const leaf of target === undefined ? [] : leafTargets(target)) {
        if (leaf.kind !== NodeKind.Name) walk(leaf, visit);
        else if (!bound.includes(leaf.id)) {
          bound.push(leaf.id);
          targets.push(leaf);
        }
      }
    }
    for (const inner of statement.body) walk(inner, visit);
    bound.length = depth;
  };
  for (const statement of body) walk(statement, visit);
  return new Set(mayHideUses ? [] : targets.filter((target) => !usedOutside.has(target.id)));
}
