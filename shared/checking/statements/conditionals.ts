// `if` and `assert`.

import { assertOnTuple } from "../../diagnostics/messages/control-flow";
import { staticTruth } from "../../names/static-conditions";
import type { AssertStatement, Expression, IfStatement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import type { FlowSnapshot, NarrowingMap } from "../flow/flow";
import {
  applyNarrowing,
  inBranch,
  isReachable,
  markUnreachable,
  restoreFlow,
  snapshotFlow,
  takeRoute,
} from "../flow/flow";
import { joinFlows } from "../flow/join";
import { narrowByCondition } from "../narrowing/condition";
import { checkBlock } from "./block";
import { passUnreachable } from "./reachability";

export interface ConditionOutcomes {
  readonly whenTrue: NarrowingMap;
  readonly whenFalse: NarrowingMap;
}

export function checkCondition(c: Checker, test: Expression): ConditionOutcomes {
  checkExpression(c, test);
  return narrowByCondition(c, test);
}

/** An `elif` is an `if` inside the `else`, so each has a join of its own. They are done last to first, in a loop. */
export function checkIfStatement(c: Checker, statement: IfStatement): void {
  const forks: { readonly fork: FlowSnapshot; readonly taken: FlowSnapshot }[] = [];
  let isRestLive = true;
  for (const branch of statement.branches) {
    if (!isReachable(c)) {
      const branches = statement.branches.slice(forks.length);
      const rest: IfStatement = { ...statement, start: branch.start, branches };
      passUnreachable(c, [rest], 0);
      isRestLive = false;
      break;
    }
    const truth = staticTruth(branch.test, c.options);
    const { whenTrue, whenFalse } = checkCondition(c, branch.test);
    const fork = snapshotFlow(c);
    applyNarrowing(c, whenTrue);
    takeRoute(c, "branch-ends", branch.test, whenTrue);
    if (truth === false) markUnreachable(c);
    else checkBlock(c, branch.body);
    forks.push({ fork, taken: snapshotFlow(c) });
    restoreFlow(c, fork);
    applyNarrowing(c, whenFalse);
    takeRoute(c, "condition-false", branch.test, whenFalse);
    if (truth === true) {
      markUnreachable(c);
      isRestLive = false;
      break;
    }
  }
  if (isRestLive) checkBlock(c, statement.orElse);
  for (const { fork, taken } of forks.reverse()) joinFlows(c, fork, [taken, snapshotFlow(c)]);
}

export function checkAssertStatement(c: Checker, statement: AssertStatement): void {
  const { test, message } = statement;
  const { whenTrue, whenFalse } = checkCondition(c, test);
  if (test.kind === NodeKind.Tuple && test.items.length > 0) c.report(statement, assertOnTuple());
  if (message !== undefined) inBranch(c, whenFalse, () => checkExpression(c, message));

  applyNarrowing(c, whenTrue, true);
}
