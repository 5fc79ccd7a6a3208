// What happens to code that the types rule out: `warn_unreachable` reports where it starts, and it is skipped unless
// `check_unreachable` is on.

import { unreachableStatement } from "../../diagnostics/messages/control-flow";
import { definitionStart, headerOf } from "../../syntax/shapes";
import type { Block, Expression, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { checkExpression } from "../expressions/expression";
import { inSeparateFlow } from "../flow/flow";
import { noteSkipped } from "../flow/rounds";
import { checkBlock, checksRules } from "./block";

/** Whether code that can't run, or a test that can't fail, is worth a report here. */
export function shouldReportUnreachable(c: Checker): boolean {
  return c.options.warnUnreachable && !c.flow.expectsUnreachable && c.frame?.isChecked !== false;
}

/** Deals with the statements of a block from `first` on, which can't be reached. */
export function passUnreachable(c: Checker, block: Block, first: number): void {
  reportUnreachable(c, block, first);
  if (c.options.checkUnreachable) checkAside(c, block.slice(first));
}

/** Checks the statements as if they ran, with the last types known. No narrowing and no jump gets out of them. */
function checkAside(c: Checker, statements: Block): void {
  const { flow, reachedTargets } = c;
  const { loop } = flow;
  // As in mypy, a function that is a target of its own stays unchecked.
  c.reachedTargets = undefined;
  inSeparateFlow(c, flow.facts, () => {
    flow.loop = loop && { breaks: [], continues: [] };
    flow.expectsUnreachable = true;
    for (const statement of statements) {
      flow.isReachable = true;
      checkBlock(c, [statement]);
    }
  });
  c.reachedTargets = reachedTargets;
}

function reportUnreachable(c: Checker, block: Block, first: number): void {
  noteSkipped(c, { start: definitionStart(block[first]), end: block[block.length - 1].end });
  c.observer?.unreachable(c, block[first]);
  if (!shouldReportUnreachable(c) || !checksRules(c)) return;
  const previous = first > 0 ? block[first - 1] : undefined;
  if (
    previous?.kind === NodeKind.With &&
    previous.body === c.flow.deadBlock &&
    c.options.rules.deadCodeRunsOnPastWith
  ) {
    c.flow.deadBlock = block;
    return;
  }
  const statement = block.slice(first).find((each) => !isGuardAgainstReaching(c, each));
  if (statement === undefined) return;
  c.flow.deadBlock = block;
  const isDefinition = statement.kind === NodeKind.FunctionDef || statement.kind === NodeKind.ClassDef;
  const at = isDefinition ? (statement.decorators[0] ?? headerOf(statement)) : statement;
  c.report({ start: at.start, end: at.end }, unreachableStatement());
}

/** Statements that people write for the very reason that they should never run. */
function isGuardAgainstReaching(c: Checker, statement: Statement): boolean {
  switch (statement.kind) {
    case NodeKind.Raise:
      return true;
    case NodeKind.Pass:
      return !c.options.rules.passIsUnreachable;
    case NodeKind.Assert:
      return (
        statement.test.kind === NodeKind.False || (statement.test.kind === NodeKind.Int && statement.test.value === 0)
      );
    case NodeKind.Return:
      return statement.value !== undefined && isNotImplementedName(statement.value);
    case NodeKind.ExpressionStatement: {
      const { value } = statement;
      if (value.kind !== NodeKind.Call) return value.kind === NodeKind.Ellipsis && !c.options.rules.passIsUnreachable;
      return silently(c, () => checkExpression(c, value, undefined, { allowNoneReturn: true })).kind === TypeKind.Never;
    }
    default:
      return false;
  }
}

export function isNotImplementedName(node: Expression): boolean {
  return node.kind === NodeKind.Name && node.id === "NotImplemented";
}

/** Whether the statement is the first of a stretch that the types ruled out. */
export function wasSkipped(c: Checker, statement: Statement): boolean {
  return c.flow.skipped?.has(definitionStart(statement)) ?? false;
}
