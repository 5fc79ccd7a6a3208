// One pass of the insight view: the checker runs the statements that some goals depend on, and this observer
// replaces each vague type with a better one.

import type { Checker } from "../../checking/checker";
import { createChecker, silently } from "../../checking/checker";
import { checkExpression } from "../../checking/expressions/expression";
import { optionsForUntypedBodies } from "../../checking/inferred-returns";
import { sliceOf } from "../../checking/slices/slice";
import { checkModuleBody } from "../../checking/statements/block";
import { checkFunctionBody } from "../../checking/statements/function-body";
import { contextOf } from "../../declarations/context";
import { forEachOwnExpression } from "../../names/bindings";
import { type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { bodyOf, functionSyntax, topLevelOf } from "../../names/syntax-access";
import { definitionStart, dottedName } from "../../syntax/shapes";
import type { Block, CallExpr, Expression, Node, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { pathTo, walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { UNANNOTATED_ANY, unionOf } from "../../types/create";
import { isClassObject } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import { Observation } from "../observation";
import type { Insight } from "./insight";
import { refineExpression } from "./refine";
import { isVague, uniteKnown } from "./vague-types";

/** What one call gives a function, for a return type that depends on it. */
export interface CallBinding {
  readonly definition: Scope;
  readonly receiver: Type | undefined;
  argumentFor(parameter: SymbolHandle): Type | undefined;
}

interface BodyShape {
  /** The expressions whose type decides which branch runs. */
  readonly tested: ReadonlySet<Expression>;
  /** The parts of its conditions whose types can matter to no other statement. */
  readonly idle: readonly Expression[];
  readonly callOf: ReadonlyMap<Expression, CallExpr>;
}

const shapes = new WeakMap<Statement, BodyShape>();

const CLASS_TEST = /^(isinstance|issubclass|callable|hasattr)$/;

function idleParts(test: Expression): Expression[] {
  if (test.kind === NodeKind.BoolOp) return test.operands.flatMap(idleParts);
  if (test.kind === NodeKind.Unary) return idleParts(test.operand);
  let matters = test.kind === NodeKind.Call && CLASS_TEST.test(dottedName(test.callee) ?? "");
  walk(test, ({ kind }) => {
    matters ||= kind === NodeKind.Walrus;
    return !matters;
  });
  return matters ? [] : [test];
}

function shapeOf(statement: Statement): BodyShape {
  const known = shapes.get(statement);
  if (known !== undefined) return known;
  const conditions =
    statement.kind === NodeKind.If
      ? statement.branches.map((branch) => branch.test)
      : statement.kind === NodeKind.While || statement.kind === NodeKind.Assert
        ? [statement.test]
        : [];
  const shape = {
    idle: conditions.flatMap(idleParts),
    tested: new Set<Expression>(),
    callOf: new Map<Expression, CallExpr>(),
  };
  const test = (nodes: readonly (Expression | undefined)[]): void => {
    for (const node of nodes) if (node !== undefined) shape.tested.add(node);
  };
  test(statement.kind === NodeKind.Match ? [statement.subject] : conditions);
  forEachOwnExpression(statement, (root) =>
    walk(root, (node) => {
      if (node.kind === NodeKind.Compare) test(node.operands);
      else if (node.kind === NodeKind.BoolOp) test(shape.tested.has(node) ? node.operands : node.operands.slice(0, -1));
      else if (node.kind === NodeKind.Unary && node.operator === "not") test([node.operand]);
      else if (node.kind === NodeKind.Conditional) test([node.test]);
      else if (node.kind === NodeKind.Comprehension) test(node.clauses.flatMap((clause) => clause.conditions));
      else if (node.kind === NodeKind.Call) {
        shape.callOf.set(node.callee, node);
        if (CLASS_TEST.test(dottedName(node.callee) ?? "")) test([node.args[0]?.value]);
      }
      return true;
    }),
  );
  shapes.set(statement, shape);
  return shape;
}

export class InsightPass extends Observation {
  readonly infersReturns = true;
  private readonly tested: Set<Expression> = new Set();
  private readonly callOf: Map<Expression, CallExpr> = new Map();
  /** Stretches whose types can't matter to the goals, so that no budget is spent on them. */
  private muted: Span[] = [];

  constructor(
    readonly insight: Insight,
    private readonly goals: readonly Expression[],
    statements: Iterable<Statement>,
    readonly binding: CallBinding | undefined,
  ) {
    super();
    for (const statement of statements) {
      const { tested, idle, callOf } = shapeOf(statement);
      for (const node of tested) this.tested.add(node);
      for (const [callee, call] of callOf) this.callOf.set(callee, call);
      if (statement.kind === NodeKind.Return || statement.kind === NodeKind.Raise) this.mute(statement);
      for (const node of idle) this.mute(node);
    }
  }

  override expression(c: Checker, node: Expression, verdict: Type, expected: Type | undefined): Type {
    // An unannotated parameter as the context would make `[1]` a `list[Any]`.
    const isBlurred =
      expected?.kind === TypeKind.Any && verdict.kind !== TypeKind.Any && (verdict.flags & TypeFlags.HasAny) !== 0;
    if (isBlurred && this.goals.includes(node)) return checkExpression(c, node);
    const isMuted = this.muted.some(({ start, end }) => node.start >= start && node.end <= end);
    const type =
      isMuted || !isVague(verdict)
        ? verdict
        : (uniteKnown(c, [refineExpression(this, c, node, verdict), verdict]) ?? unknownFor(node, verdict));
    super.expression(c, node, type, expected);
    const call = this.callOf.get(node);
    if (call !== undefined && ignoresArguments(type)) this.mute({ start: node.end, end: call.end });
    // A guess may be wrong, so it must not make a branch unreachable.
    const isTestedValue =
      this.tested.has(node) &&
      (node.kind === NodeKind.Name || node.kind === NodeKind.Attribute || node.kind === NodeKind.Subscript);
    return isTestedValue && type.kind !== TypeKind.Any && !isClassObject(type)
      ? unionOf([type, UNANNOTATED_ANY])
      : type;
  }

  override parameter(_checker: Checker, symbol: SymbolHandle, type: Type): Type {
    const { binding } = this;
    const isReceiver =
      binding?.definition === symbol.scope && functionSyntax(symbol.scope).parameters[0]?.name.id === symbol.name;
    return (isReceiver && binding.receiver) || type;
  }

  /** The type of an argument that was passed over, now that it turns out to matter. */
  lateType(c: Checker, node: Expression): Type | undefined {
    const { muted } = this;
    this.muted = [];
    try {
      return uniteKnown(c, [silently(c, () => checkExpression(c, node))]);
    } finally {
      this.muted = muted;
    }
  }

  private mute(span: Span): void {
    if (!this.goals.some((goal) => goal.start >= span.start && goal.start < span.end)) this.muted.push(span);
  }
}

/** A name that narrowing has ruled out is simply unknown. A call that never returns stays so. */
function unknownFor(node: Expression, verdict: Type): Type {
  return verdict.kind === TypeKind.Never && node.kind !== NodeKind.Call ? UNANNOTATED_ANY : verdict;
}

function ignoresArguments(callee: Type): boolean {
  return (
    callee.kind === TypeKind.Any ||
    (callee.kind === TypeKind.Callable && callee.variables.length === 0 && callee.name !== "type")
  );
}

export function statementAround(root: Block, goal: Expression): Statement | undefined {
  const outermost = root.findLast((statement) => definitionStart(statement) <= goal.start);
  if (outermost === undefined || goal.start > outermost.end) return undefined;
  const isStatement = (node: Node): node is Statement =>
    node.kind >= NodeKind.ExpressionStatement && node.kind <= NodeKind.ClassDef;
  return pathTo(outermost, goal.start).findLast(isStatement);
}

/** Observes some expressions of one scope. Absent if the budget is spent. */
export function observeGoals(
  insight: Insight,
  scope: Scope,
  goals: readonly Expression[],
  binding?: CallBinding,
): InsightPass | undefined {
  return insight.spend(() => {
    const { target, module } = scope;
    const isFunction = target.kind === ScopeKind.Function;
    const root = isFunction ? bodyOf(target).statements() : topLevelOf(module);
    const slice = new Set<Statement>();
    for (const goal of goals) {
      const definition = statementAround(root, goal);
      if (definition !== undefined) for (const statement of sliceOf(target, definition)) slice.add(statement);
    }
    insight.charge(slice.size);
    const observer = new InsightPass(insight, goals, slice, binding);
    const options = optionsForUntypedBodies(module);
    const c = createChecker(target.parent ?? target, { slice, observer, options });
    if (isFunction) checkFunctionBody(c, target, functionSyntax(target));
    else checkModuleBody(c, root);
    // What the pass didn't reach is evaluated on its own, with the variables as the pass left them.
    for (const goal of goals.filter((node) => !observer.types.has(node))) {
      const alone = createChecker(scope, { slice, observer, options });
      for (const [symbol, type] of c.inferred) alone.inferred.set(symbol, type);
      checkExpression(alone, goal);
    }
    return observer;
  });
}

/** The union of what is known of some expressions of one scope. */
export function insightOfAll(
  insight: Insight,
  scope: Scope,
  goals: readonly Expression[],
  binding?: CallBinding,
): Type | undefined {
  const pass = goals.length === 0 ? undefined : observeGoals(insight, scope, goals, binding);
  return (
    pass &&
    uniteKnown(
      contextOf(scope.module),
      goals.map((goal) => pass.types.get(goal)),
    )
  );
}

export function insightOfExpression(insight: Insight, scope: Scope, node: Expression): Type | undefined {
  return insightOfAll(insight, scope, [node]);
}
