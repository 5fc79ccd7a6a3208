// What may be assigned to or deleted. A target is parsed as an expression and checked afterwards.
import type { Span } from "../text/span";
import { parseArithmetic, parseExpressionList, parseStarred } from "./expressions";
import type { Parser } from "./parser";
import { Token } from "./tokens";
import type { Expression } from "./tree";
import { NodeKind } from "./tree";

export function parseLoopTarget(parser: Parser): Expression {
  return validTarget(parser, parseExpressionList(parser, parseTargetItem), "assign to");
}

export function parseTargetItem(parser: Parser): Expression {
  return parser.at(Token.Star) ? parseStarred(parser, parseArithmetic) : parseArithmetic(parser);
}

export function isSingleTarget(target: Expression): boolean {
  return target.kind === NodeKind.Name || target.kind === NodeKind.Attribute || target.kind === NodeKind.Subscript;
}

/** The target itself, or an `Invalid` node in its place, so that later stages meet no target of another kind. */
export function validTarget(parser: Parser, target: Expression, action: "assign to" | "delete"): Expression {
  const offender = findOffender(target, action === "assign to");
  return offender ? rejectTarget(parser, target, `Can't ${action} ${describeExpression(offender)}`, offender) : target;
}

export function rejectTarget(parser: Parser, target: Expression, message: string, at: Span = target): Expression {
  parser.fail(message, at);
  return { kind: NodeKind.Invalid, start: target.start, end: target.end };
}

function findOffender(target: Expression, allowsStar: boolean): Expression | undefined {
  if (isSingleTarget(target)) return undefined;
  if (target.kind === NodeKind.Starred && allowsStar) return findOffender(target.value, allowsStar);
  if (target.kind !== NodeKind.Tuple && target.kind !== NodeKind.List) return target;
  for (const item of target.items) {
    const offender = findOffender(item, allowsStar);
    if (offender) return offender;
  }
  return undefined;
}

function describeExpression(expression: Expression): string {
  if (expression.kind === NodeKind.Call) return "a call";
  if (expression.kind === NodeKind.Compare) return "a comparison";
  return expression.kind <= NodeKind.Ellipsis ? "a literal" : "this kind of expression";
}
