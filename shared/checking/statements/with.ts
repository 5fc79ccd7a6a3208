// `with` and `async with`.

import type { Expression, WithStatement } from "../../syntax/tree";
import { SPECIAL_ANY } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { typedArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import { awaitedType } from "../expressions/iteration";
import { isReachable, takeRoute } from "../flow/flow";
import { joinFlows } from "../flow/join";
import { callMethod } from "../members/method-call";
import { assignTarget } from "./assignment";
import { checkBlock } from "./block";
import { collectRaisePoints } from "./exceptions";

export function checkWithStatement(c: Checker, statement: WithStatement): void {
  let swallower: Expression | undefined;
  for (const { manager, target } of statement.items) {
    const type = checkExpression(c, manager);
    const entered = callManagerMethod(c, type, "enter", [], manager, statement.isAsync);
    if (target !== undefined) assignTarget(c, target, typedArgument(entered, manager), manager);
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
