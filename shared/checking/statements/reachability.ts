// What happens to code that the types rule out: it is skipped, and `warn_unreachable` reports where it starts.

import { unreachableStatement } from "../../diagnostics/messages/control-flow";
import { definitionStart, headerOf } from "../../syntax/shapes";
import type { Block, Expression, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { checkExpression } from "../expressions/expression";
import { noteSkipped } from "../flow/rounds";
import { checksRules } from "./block";

/** Whether code that can't run, or a test that can't fail, is worth a report here. */
export function shouldReportUnreachable(c: Checker): boolean {
  return c.options.warnUnreachable && !c.flow.expectsUnreachable && c.frame?.isChecked !== false;
}

/** Passes over the statements of a block from `first` on. */
export function skipUnreachable(c: Checker, block: Block, first: number): void {
  noteSkipped(c, { start: definitionStart(block[first]), end: block[block.length - 1].end });
  c.observer?.unreachable(c, block[first]);
  if (!shouldReportUnreachable(c) || !checksRules(c)) return;
  const statement = block.slice(first).find((each) => !isGuardAgainstReaching(c, each));
  if (statement === undefined) return;
  const isDefinition = statement.kind === NodeKind.FunctionDef || statement.kind === NodeKind.ClassDef;
  const at = isDefinition ? (statement.decorators[0] ?? headerOf(statement)) : statement;
  c.report({ start: at.start, end: at.end }, unreachableStatement());
}

/** Statements that people write for the very reason that they should never run. */
function isGuardAgainstReaching(c: Checker, statement: Statement): boolean {
  switch (statement.kind) {
    case NodeKind.Raise:
      return true;
    case NodeKind.Assert:
      return (
        statement.test.kind === NodeKind.False || (statement.test.kind === NodeKind.Int && statement.test.value === 0)
      );
    case NodeKind.Return:
      return statement.value !== undefined && isNotImplementedName(statement.value);
    case NodeKind.ExpressionStatement: {
      const { value } = statement;
      if (value.kind !== NodeKind.Call) return false;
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
