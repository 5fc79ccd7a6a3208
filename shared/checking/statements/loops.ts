// A loop's body is checked again and again, each time from the join of the entry and of all paths that led back
// to the top, until that join stops changing. Most loops need one round.

import type { ForStatement, WhileStatement } from "../../syntax/tree";
import { typedArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import { iteratedType } from "../expressions/iteration";
import type { FlowSnapshot, NarrowingMap } from "../flow/flow";
import { applyNarrowing, markUnreachable, restoreFlow, snapshotFlow, takeRoute } from "../flow/flow";
import { joinFlows } from "../flow/join";
import { inRounds } from "../flow/rounds";
import { assignTarget } from "./assignment";
import { checkBlock } from "./block";
import { checkCondition } from "./conditionals";
import { countOpenPartials } from "./partial-types";

/** `x = [x]` in a loop never settles. mypy stops at this many rounds, so its verdicts depend on the number. */
export const MAX_LOOP_ROUNDS = 4;
/** Each round may widen a redefined variable again, so widening alone earns only this many. */
const MAX_WIDENING_ROUNDS = 2;

export function leaveLoopBody(c: Checker, exits: FlowSnapshot[] | undefined): void {
  // Outside a loop the statement is an error already, and what follows it still deserves a check.
  if (exits === undefined) return;
  exits.push(snapshotFlow(c));
  markUnreachable(c);
}

export function checkWhileStatement(c: Checker, statement: WhileStatement): void {
  const { test, body } = statement;
  let whenFalse: NarrowingMap;
  let afterWalrus: FlowSnapshot | undefined;
  const round = (): void => {
    const { clock } = c.flow;
    const outcomes = checkCondition(c, test);
    whenFalse = outcomes.whenFalse;
    afterWalrus = c.flow.clock === clock ? undefined : snapshotFlow(c);

    applyNarrowing(c, outcomes.whenTrue);
    checkBlock(c, body);
  };
  checkLoop(c, statement, round, () => {
    if (afterWalrus !== undefined) restoreFlow(c, afterWalrus);
    applyNarrowing(c, whenFalse, true);
    takeRoute(c, "loop-ends", test);
  });
}

export function checkForStatement(c: Checker, statement: ForStatement): void {
  const { target, iterable } = statement;
  const item = iteratedType(c, checkExpression(c, iterable), iterable, statement.isAsync);
  const round = (): void => {
    assignTarget(c, target, typedArgument(item, statement), statement, { form: "for" });
    checkBlock(c, statement.body);
  };
  checkLoop(c, statement, round, () => takeRoute(c, "loop-ends", iterable));
}

function checkLoop(c: Checker, statement: WhileStatement | ForStatement, round: () => void, exhaust: () => void): void {
  const { flow } = c;
  const entry = snapshotFlow(c);
  const outer = flow.loop;
  const breaks: FlowSnapshot[] = [];
  inRounds(c, statement, (nextRound) => {
    for (let count = 1; nextRound(); count++) {
      const top = snapshotFlow(c);
      const { widenings } = flow;
      const partials = countOpenPartials(c);
      const continues: FlowSnapshot[] = [];
      flow.loop = { breaks, continues };
      round();
      const isChanged = joinFlows(c, top, [top, ...continues, snapshotFlow(c)]);
      const isWidened = flow.widenings !== widenings && count < MAX_WIDENING_ROUNDS;
      if (count >= MAX_LOOP_ROUNDS || !(isChanged || isWidened || countOpenPartials(c) !== partials)) break;
    }
  });
  flow.loop = outer;
  exhaust();
  checkBlock(c, statement.orElse);
  if (breaks.length > 0) joinFlows(c, entry, [...breaks, snapshotFlow(c)]);
}
