// `try` and `raise`. An exception may leave a block at its start or after any assignment, so a handler starts from
// the join of those states. A `finally` block is checked twice: from every state that can enter it, for its errors,
// and from the normal path alone, for what follows.

import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import {
  groupCaughtByStar,
  notAnException,
  notAnExceptionClass,
  notImplementedRaised,
} from "../../diagnostics/messages/control-flow";
import type { SymbolHandle } from "../../names/handles";
import { lookupTarget } from "../../names/lookup";
import { resolveSymbol } from "../../names/resolve";
import { isAtLeastPython } from "../../project/options";
import type { ExceptHandler, Expression, NameExpr, RaiseStatement, TryStatement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { namedInstance } from "../../types/builtins";
import { ERROR_ANY, NONE, typeOf, unionOf } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { isClassObject, isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { typedArgument } from "../calls/argument";
import { checkCall } from "../calls/call";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import type { FlowSnapshot } from "../flow/flow";
import { forgetReference, isReachable, markUnreachable, restoreFlow, snapshotFlow, takeRoute } from "../flow/flow";
import { joinFlows } from "../flow/join";
import { inRounds } from "../flow/rounds";
import { annotationNeededFor, withUnknownsAsAny } from "./assigned-value";
import { assignTarget } from "./assignment";
import { checkBlock, checksRules } from "./block";
import { isNotImplementedName } from "./reachability";
import { setVariableType } from "./variable-definition";

/** Runs `work`, and returns the states from which an exception may have left it, the first and last included. */
export function collectRaisePoints(c: Checker, work: () => void): FlowSnapshot[] {
  const points = [snapshotFlow(c)];
  c.flow.raisePoints.push(points);
  work();
  c.flow.raisePoints.pop();
  points.push(snapshotFlow(c));
  return points;
}

export function checkTryStatement(c: Checker, statement: TryStatement): void {
  const { finalBody } = statement;
  if (finalBody.length === 0) {
    checkTryClauses(c, statement);
    return;
  }
  const points = collectRaisePoints(c, () => checkTryClauses(c, statement));
  const normal = snapshotFlow(c);
  inRounds(c, statement, (nextRound) => {
    joinFlows(c, points[0], points);
    if (!normal.isReachable || c.flow.facts !== normal.facts) {
      nextRound();
      checkBlock(c, finalBody);
    }
    const canFinish = isReachable(c);
    restoreFlow(c, normal);
    if (!canFinish) markUnreachable(c);
    if (isReachable(c) && nextRound()) checkBlock(c, finalBody);
  });
}

function checkTryClauses(c: Checker, statement: TryStatement): void {
  const points = collectRaisePoints(c, () => checkBlock(c, statement.body));
  const [entry] = points;
  const afterBody = snapshotFlow(c);
  const outcomes: FlowSnapshot[] = [];
  if (statement.handlers.length > 0) {
    joinFlows(c, entry, points);
    const raised = snapshotFlow(c);
    for (const handler of statement.handlers) {
      restoreFlow(c, raised);
      takeRoute(c, "branch-ends", handler.type ?? handler);
      checkHandler(c, handler, statement.isStar);
      outcomes.push(snapshotFlow(c));
    }
    restoreFlow(c, { ...afterBody, clock: c.flow.clock });
  }
  checkBlock(c, statement.orElse);
  if (outcomes.length > 0) joinFlows(c, entry, [...outcomes, snapshotFlow(c)]);
}

function checkHandler(c: Checker, { type, name, body }: ExceptHandler, isStar: boolean): void {
  const caught = type === undefined ? ERROR_ANY : caughtType(c, type, isStar);
  const symbol = name === undefined ? undefined : bindExceptionVariable(c, name, caught);
  checkBlock(c, body);
  if (symbol === undefined) return;
  c.flow.expired = (c.flow.expired ?? new Set()).add(symbol);
  forgetReference(c.flow, symbol);
}

/** Each `except ... as` gives its variable a new type, whatever the name held before. */
function bindExceptionVariable(c: Checker, name: NameExpr, caught: Type): SymbolHandle | undefined {
  const symbol = lookupTarget(c.scope, name);
  if (meaningOf(symbol) !== SymbolMeaning.Variable || resolveSymbol(symbol) !== symbol) {
    assignTarget(c, name, typedArgument(caught, name), name);
    return undefined;
  }
  c.flow.partials.delete(symbol);
  if (caught.kind === TypeKind.Never) c.report(name, annotationNeededFor(c, symbol, caught));
  setVariableType(c, symbol, name, withUnknownsAsAny(c, caught));
  return symbol;
}

function caughtType(c: Checker, test: Expression, isStar: boolean): Type {
  const base = namedInstance(c, "builtins.BaseException");
  const caught: Type[] = [];
  for (const item of handlerItems(c, checkExpression(c, test))) {
    const instance = instanceOfClassValue(c, item);
    if (instance === undefined || !isSubtype(c, instance, base)) {
      c.report(test, notAnExceptionClass(showType(c, item)));
      return isStar ? exceptionGroupOf(c, test, [ERROR_ANY]) : ERROR_ANY;
    }
    caught.push(instance);
  }
  return isStar ? exceptionGroupOf(c, test, caught) : simplifiedUnion(c, caught);
}

/** The classes that a handler names: one, or a tuple of them. Python allows no tuple inside that. */
function handlerItems(c: Checker, type: Type): ProperType[] {
  const itemsOf = (item: Type): readonly Type[] => {
    if (item.kind === TypeKind.Tuple)
      return item.items.flatMap((each) => (each.kind === TypeKind.Unpack ? itemsOf(each.item) : each));
    return item.kind === TypeKind.Instance && item.cls.fullName === "builtins.tuple" ? item.args : [item];
  };
  return unionItems(c, type)
    .flatMap(itemsOf)
    .flatMap((item) => (c.options.rules.unionsInExceptTuples ? unionItems(c, item) : properType(c, item)))
    .filter((item) => item.kind !== TypeKind.Never && (item.kind !== TypeKind.None || c.options.strictOptional));
}

function instanceOfClassValue(c: Checker, type: ProperType): Type | undefined {
  if (type.kind === TypeKind.Any) return type;
  if (type.kind === TypeKind.TypeOf) return type.item;
  if (!isClassObject(type)) return undefined;
  const [signature] = signaturesOf(type);
  const own = new Set(signature.variables.map((variable) => variable.variableId));
  return eraseVariables(c, signature.constructs ?? signature.returns, (variable) => own.has(variable.variableId));
}

function exceptionGroupOf(c: Checker, test: Expression, caught: readonly Type[]): Type {
  if (!isAtLeastPython(c.options, 3, 11)) return ERROR_ANY;
  const group = namedInstance(c, "builtins.BaseExceptionGroup");
  const members = caught.map((type) => {
    if (type.kind === TypeKind.Any || !isSubtype(c, type, group)) return type;
    c.report(test, groupCaughtByStar(showType(c, type)));
    return ERROR_ANY;
  });
  const exception = namedInstance(c, "builtins.Exception");
  const name = caught.every((type) => isSubtype(c, type, exception)) ? "ExceptionGroup" : "BaseExceptionGroup";
  return namedInstance(c, `builtins.${name}`, [simplifiedUnion(c, members)]);
}

export function checkRaiseStatement(c: Checker, statement: RaiseStatement): void {
  if (checksRules(c) || c.observer !== undefined) {
    if (statement.exception !== undefined) checkRaised(c, statement, statement.exception, false);
    if (statement.cause !== undefined) checkRaised(c, statement, statement.cause, true);
  }
  markUnreachable(c);
}

function checkRaised(c: Checker, statement: RaiseStatement, node: Expression, isCause: boolean): void {
  const type = properType(c, checkExpression(c, node));
  const base = namedInstance(c, "builtins.BaseException");
  if (isNotImplementedName(node.kind === NodeKind.Call ? node.callee : node)) {
    c.report(statement, notImplementedRaised(), { focus: node });
  } else if (!isSubtype(c, type, unionOf(isCause ? [base, typeOf(base), NONE] : [base, typeOf(base)]))) {
    c.report(statement, notAnException(showType(c, type)), { focus: node });
  }
  // Python instantiates a raised class without arguments.
  if (isFunctionLike(type)) checkCall(c, type, [], node);
}
