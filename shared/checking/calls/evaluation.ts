// Evaluates arguments without reporting, and remembers the results.
//
// A generic or overloaded call needs an argument's type in several contexts, so nested calls would take exponential
// time. While the outermost such call lasts, each argument is evaluated once for each distinct context. That is sound
// because no statement runs meanwhile: a node always sees the same narrowing. Only a lambda's parameters can change,
// so its body has a table of its own for each signature that it is tried with.

import type { LazyMessage } from "../../diagnostics/diagnostic";
import type { CallExpr, Expression, LambdaExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { Covering } from "../../types/solving/value";
import { coverByJoin, coverByUnion } from "../../types/solving/value";
import type { Type } from "../../types/type";
import { TypeFlags } from "../../types/type";
import type { CapturedReport, Checker } from "../checker";
import { capture, replay } from "../checker";
import { checkExpression } from "../expressions/expression";
import { recordType } from "../flow/flow";

export interface Evaluation {
  readonly context: Type | undefined;
  readonly type: Type;
  readonly reports: readonly CapturedReport[];
}

interface EvaluationTable {
  /** The most recent evaluation comes last. */
  readonly byNode: Map<Expression, Evaluation[]>;
  lambdas: { readonly node: LambdaExpr; readonly signature: Type; readonly table: EvaluationTable }[] | undefined;
}

/** What a pass keeps about calls. */
export interface CallState {
  /** How many calls that may evaluate an argument twice are in progress. */
  depth: number;
  table: EvaluationTable | undefined;
  /** How the types that one variable must hold are made into one. It depends on what the expression is part of. */
  covering: Covering;
  /** How many generic calls have taken a value from their expected type. */
  guided: number;
  /** How often lambdas have been checked inside the outermost one. */
  innerLambdaChecks: number;
  /** How often arguments have been evaluated again for the editor, inside the outermost call. */
  repeats: number;
  /** The signatures with a `TypeGuard` or `TypeIs` that calls resolved to. */
  guards: Map<CallExpr, Type> | undefined;
}

export function createCallState(): CallState {
  return {
    depth: 0,
    table: undefined,
    covering: coverByJoin,
    guided: 0,
    innerLambdaChecks: 0,
    repeats: 0,
    guards: undefined,
  };
}

function createTable(): EvaluationTable {
  return { byNode: new Map(), lambdas: undefined };
}

/** Runs `work`, which is part of one expression and may evaluate the same nodes several times. */
export function sharingEvaluations<Value>(c: Checker, work: () => Value): Value {
  const { calls } = c;
  calls.depth++;
  try {
    return work();
  } finally {
    if (--calls.depth === 0) {
      calls.table = undefined;
      calls.repeats = 0;
    }
  }
}

/** Runs `work` on the body of a lambda whose parameters are those of `signature`. */
export function inLambdaBody<Value>(c: Checker, node: LambdaExpr, signature: Type, work: () => Value): Value {
  const { calls } = c;
  if (calls.depth === 0) return work();
  calls.table ??= createTable();
  const outer = calls.table;
  outer.lambdas ??= [];
  let entry = outer.lambdas.findLast((seen) => seen.node === node && seen.signature === signature);
  if (entry === undefined) {
    entry = { node, signature, table: createTable() };
    outer.lambdas.push(entry);
  }
  calls.table = entry.table;
  try {
    return work();
  } finally {
    calls.table = outer;
  }
}

/** A constant or a dotted name: cheap to evaluate, and with no call inside. */
export function isAtom(node: Expression): boolean {
  let root = node;
  while (root.kind === NodeKind.Attribute) root = root.value;
  switch (root.kind) {
    case NodeKind.Name:
    case NodeKind.Int:
    case NodeKind.Float:
    case NodeKind.Str:
    case NodeKind.Bytes:
    case NodeKind.True:
    case NodeKind.False:
    case NodeKind.None:
      return true;
    default:
      return false;
  }
}

export function withCovering<Value>({ calls }: Checker, covering: Covering, work: () => Value): Value {
  const outer = calls.covering;
  calls.covering = covering;
  try {
    return work();
  } finally {
    calls.covering = outer;
  }
}

function checkAgainst(c: Checker, node: Expression, context: Type | undefined): Type {
  if (context === undefined || !(context.flags & TypeFlags.HasAlias)) return checkExpression(c, node, context);
  // A recursive alias is nearly always a union, and a join of the parts of a value for it would be too wide.
  return withCovering(c, coverByUnion, () => checkExpression(c, node, context));
}

function evaluateAfresh(c: Checker, node: Expression, context: Type | undefined): Evaluation {
  const { value, reports } = capture(c, () => checkAgainst(c, node, context));
  return { context, type: value, reports: reports.length > 1 ? withoutRepeats(reports) : reports };
}

/** A call may report an argument's errors once for each context, which would double them at each level of nesting. */
function withoutRepeats(reports: readonly CapturedReport[]): readonly CapturedReport[] {
  const places = new Map<LazyMessage, Span>();
  return reports.filter(({ at, message }) => places.get(message) !== at && places.set(message, at));
}

export function evaluateInContext(c: Checker, node: Expression, context: Type | undefined): Evaluation {
  const { calls } = c;
  if (calls.depth === 0 || isAtom(node)) return evaluateAfresh(c, node, context);
  calls.table ??= createTable();
  const { byNode } = calls.table;
  const earlier = byNode.get(node);
  const known = earlier?.find((evaluation) => evaluation.context === context);
  if (known !== undefined) return known;
  const evaluation = evaluateAfresh(c, node, context);
  if (earlier === undefined) byNode.set(node, [evaluation]);
  else earlier.push(evaluation);
  return evaluation;
}

/** Each level of nested overloaded calls doubles the repeats. */
const MAX_OBSERVED_REPEATS = 2000;

/** Makes `evaluation` the one that counts: reports its errors, and lets the editor see its types last. */
export function commitEvaluation(c: Checker, node: Expression, evaluation: Evaluation): Type {
  if (c.observer !== undefined) {
    const all = c.calls.table?.byNode.get(node);
    if (all === undefined || (all.at(-1) !== evaluation && c.calls.repeats++ < MAX_OBSERVED_REPEATS)) {
      evaluateAfresh(c, node, evaluation.context);
      all?.push(evaluation);
    }
  }
  recordType(c, node, evaluation.type);
  replay(c, evaluation.reports);
  return evaluation.type;
}

/** `checkExpression` for a node that may be checked again: within `sharingEvaluations` a repeat costs nothing. */
export function checkOperand(c: Checker, node: Expression, context: Type | undefined): Type {
  if (c.calls.depth === 0 || isAtom(node)) return checkAgainst(c, node, context);
  return commitEvaluation(c, node, evaluateInContext(c, node, context));
}
