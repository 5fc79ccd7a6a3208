// Runs the statements of a block in order, up to the first that can't be reached.

import { namedTupleFields } from "../../declarations/classes/named-tuple";
import { fieldDeleted } from "../../diagnostics/messages/assignment";
import { resultNotAwaited } from "../../diagnostics/messages/control-flow";
import { isCodeEnabled } from "../../project/options";
import type {
  AttributeExpr,
  Block,
  DeleteStatement,
  Expression,
  ExpressionStatement,
  Statement,
} from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isInstanceNamed } from "../../types/builtins";
import { ERROR_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { ExpressionSettings } from "../expressions/expression";
import { checkExpression } from "../expressions/expression";
import { checkItemDeletion } from "../expressions/subscripts";
import { leafTargets } from "../flow/closures";
import { FEW_FACTS, forgetFinishedVariables } from "../flow/finished-variables";
import { recordedType } from "../flow/flow";
import { checkMatchStatement } from "../narrowing/match-statement";
import { nextInSlice } from "../slices/slice";
import { checkAssignStatement, checkAugmentedAssignment } from "./assignment";
import { checkAssertStatement, checkIfStatement } from "./conditionals";
import { checkClassStatement, checkDefStatement, checkImportedNames } from "./definitions";
import { checkRaiseStatement, checkTryStatement } from "./exceptions";
import { checkForStatement, checkWhileStatement, leaveLoopBody } from "./loops";
import { openPartial, settlePartials } from "./partial-types";
import {
  awaitsFunctions,
  completePartialsInDefinitions,
  completePartialsInEarlierFunctions,
} from "./partials-in-functions";
import { passUnreachable } from "./reachability";
import { checkReturnStatement } from "./returns";
import { isDeletedName, markDeleted } from "./variables";
import { checkWithStatement } from "./with";

export function checkBlock(c: Checker, block: Block): void {
  const { flow, slice } = c;
  for (let index = 0; index < block.length; index++) {
    const statement = block[index];
    if (!flow.isReachable) {
      passUnreachable(c, block, index);
      return;
    }
    if (flow.awaited !== undefined) {
      if (!flow.awaited.some((symbol) => openPartial(c, symbol))) return;
      checkStatement(c, statement);
    } else if (slice === undefined || slice.has(statement)) checkStatement(c, statement);
    else if (awaitsFunctions(c)) completePartialsInDefinitions(c, statement);
    else index = Math.max(index, nextInSlice(slice, block, index) - 1);
    if (flow.facts.size > FEW_FACTS) forgetFinishedVariables(c, block, statement);
  }
}

/** Checks a module's top level, a class body, or statements taken out of any scope, and gives every variable its final type. */
export function checkModuleBody(c: Checker, block: Block): void {
  checkBlock(c, block);
  completePartialsInEarlierFunctions(c, block);
  settlePartials(c, c.scope);
}

/** Whether this pass reports, as opposed to only working out the types of variables. */
export function checksRules(c: Checker): boolean {
  return c.slice === undefined;
}

function checkStatement(c: Checker, statement: Statement): void {
  switch (statement.kind) {
    case NodeKind.ExpressionStatement:
      checkExpressionStatement(c, statement);
      break;
    case NodeKind.Assign:
      checkAssignStatement(c, statement);
      break;
    case NodeKind.AugmentedAssign:
      checkAugmentedAssignment(c, statement);
      break;
    case NodeKind.Return:
      checkReturnStatement(c, statement);
      break;
    case NodeKind.Raise:
      checkRaiseStatement(c, statement);
      break;
    case NodeKind.Assert:
      checkAssertStatement(c, statement);
      break;
    case NodeKind.Delete:
      checkDeletion(c, statement);
      break;
    case NodeKind.Break:
      leaveLoopBody(c, c.flow.loop?.breaks);
      break;
    case NodeKind.Continue:
      leaveLoopBody(c, c.flow.loop?.continues);
      break;
    case NodeKind.Import:
    case NodeKind.ImportFrom:
      checkImportedNames(c, statement);
      break;
    case NodeKind.If:
      checkIfStatement(c, statement);
      break;
    case NodeKind.While:
      checkWhileStatement(c, statement);
      break;
    case NodeKind.For:
      checkForStatement(c, statement);
      break;
    case NodeKind.Try:
      checkTryStatement(c, statement);
      break;
    case NodeKind.With:
      checkWithStatement(c, statement);
      break;
    case NodeKind.Match:
      checkMatchStatement(c, statement);
      break;
    case NodeKind.FunctionDef:
      checkDefStatement(c, statement);
      break;
    case NodeKind.ClassDef:
      checkClassStatement(c, statement);
      break;
  }
}

const AS_STATEMENT: ExpressionSettings = { allowNoneReturn: true };

function checkExpressionStatement(c: Checker, statement: ExpressionStatement): void {
  // A docstring is long, and only the editor has a use for its type.
  if (statement.value.kind === NodeKind.Str && c.observer === undefined) return;
  const type = properType(c, checkExpression(c, statement.value, undefined, AS_STATEMENT));
  if (type.kind !== TypeKind.Instance || statement.value.kind === NodeKind.Str || !checksRules(c)) return;
  if (type.cls.fullName === "typing.Coroutine") {
    c.report(statement, resultNotAwaited("unused-coroutine", showType(c, type)));
  } else if (isCodeEnabled(c.options, "unused-awaitable") && c.facts.hasMember(type.cls, "__await__")) {
    if (c.options.rules.taskGroupsAwaitTheirTasks && startsTaskInGroup(c, statement.value)) return;
    c.report(statement, resultNotAwaited("unused-awaitable", showType(c, type)));
  }
}

function startsTaskInGroup(c: Checker, node: Expression): boolean {
  const method = node.kind === NodeKind.Call ? node.callee : undefined;
  if (method?.kind !== NodeKind.Attribute || method.name.id !== "create_task") return false;
  return isInstanceNamed(properType(c, recordedType(c, method.value) ?? ERROR_ANY), "asyncio.taskgroups.TaskGroup");
}

function checkDeletion(c: Checker, { targets }: DeleteStatement): void {
  const [first] = targets;
  // Among several targets, mypy checks a subscript as if it were read.
  if (targets.length === 1 && first.kind === NodeKind.Subscript) {
    checkItemDeletion(c, first);
    return;
  }
  for (const target of targets.flatMap(leafTargets)) {
    if (target.kind !== NodeKind.Name || !isDeletedName(c, target)) checkExpression(c, target);
    if (target.kind === NodeKind.Name) markDeleted(c, target);
    else if (target.kind === NodeKind.Attribute && c.options.rules.namedTupleFieldsStay) checkFieldDeletion(c, target);
  }
}

function checkFieldDeletion(c: Checker, target: AttributeExpr): void {
  const cls = fallbackInstance(c, recordedType(c, target.value) ?? ERROR_ANY)?.cls;
  if (cls !== undefined && namedTupleFields(cls)?.includes(target.name.id))
    c.report(target, fieldDeleted(target.name.id, cls.name));
}
