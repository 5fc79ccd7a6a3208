// Picks the statements that must run for one variable to get the type that a whole pass would give it.
//
// A statement's types depend on earlier statements only through references that those assign or narrow. So a slice
// is the defining statement, the earlier ones that affect what it reads, and so on, with the statements that contain
// them and the exits that decide which branches meet. References are matched by their spelling, which errs on the
// side of including too much.

import { forEachCapture, forEachOwnExpression } from "../names/bindings";
import { withAncestors } from "../names/imports";
import { isCheckerOnlyTest } from "../names/static-conditions";
import { dottedName } from "../syntax/shapes";
import type { Block, Expression, Statement } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { forEachBlock, walk } from "../syntax/walk";
import { isFillingMethod } from "./statements/partial-types";

interface FlowIndex {
  readonly parents: ReadonlyMap<Statement, Statement | undefined>;
  /** For each dotted reference, the statements that may assign or narrow it. */
  readonly effects: ReadonlyMap<string, readonly Statement[]>;
  /** For each dotted reference, the statements that name it. Only partial types need it. */
  mentions: Map<string, Statement[]> | undefined;
}

const indexes = new WeakMap<Block, FlowIndex>();

/** Visits the longest dotted name of each chain in an expression. */
function forEachReference(root: Expression, visit: (reference: string) => void): void {
  walk(root, (node) => {
    const reference = node.kind === NodeKind.Name || node.kind === NodeKind.Attribute ? dottedName(node) : undefined;
    if (reference !== undefined) visit(reference);
    return reference === undefined;
  });
}

function forEachRead(statement: Statement, visit: (reference: string) => void): void {
  forEachOwnExpression(statement, (root) =>
    forEachReference(root, (reference) => withAncestors(reference).forEach(visit)),
  );
}

function mayBeEmptyContainer(value: Expression | undefined): boolean {
  switch (value?.kind) {
    case NodeKind.List:
      return value.items.length === 0;
    case NodeKind.Dict:
      return value.entries.length === 0;
    case NodeKind.Tuple:
      return value.items.some(mayBeEmptyContainer);
    case NodeKind.Call:
      return value.args.length === 0 || dottedName(value.callee)?.endsWith("defaultdict") === true;
    default:
      return false;
  }
}

/** The `items` of `items.append(x)` or `items[key].append(x)`, where that may complete its type. */
function filledContainer(value: Expression, emptied: ReadonlySet<string>): Expression | undefined {
  if (
    value.kind !== NodeKind.Call ||
    value.callee.kind !== NodeKind.Attribute ||
    !isFillingMethod(value.callee.name.id)
  )
    return undefined;
  const receiver = value.callee.value;
  const container = receiver.kind === NodeKind.Subscript ? receiver.value : receiver;
  return emptied.has(dottedName(container) ?? "") ? container : undefined;
}

/** `emptied` gathers the references that have been given what may be an empty container. */
function forEachEffect(statement: Statement, emptied: Set<string>, visit: (reference: string) => void): void {
  // A test of `a.b` can narrow `a`, as with a tagged union, but `self` is no union.
  const narrow = (test: Expression): void =>
    forEachReference(test, (reference) => {
      for (const prefix of withAncestors(reference)) if (prefix !== "self" || prefix === reference) visit(prefix);
    });
  const assign = (target: Expression | undefined): void => target && forEachReference(target, visit);
  switch (statement.kind) {
    case NodeKind.Assign:
      statement.targets.forEach(assign);
      if (statement.annotation === undefined && mayBeEmptyContainer(statement.value)) {
        for (const target of statement.targets) forEachReference(target, (reference) => emptied.add(reference));
      }
      break;
    case NodeKind.ExpressionStatement:
      assign(filledContainer(statement.value, emptied));
      break;
    case NodeKind.AugmentedAssign:
    case NodeKind.For:
      assign(statement.target);
      break;
    case NodeKind.With:
      for (const item of statement.items) assign(item.target);
      break;
    case NodeKind.Try:
      for (const handler of statement.handlers) assign(handler.name);
      break;
    case NodeKind.If:
      // Where all its branches meet again, what the tests narrowed is undone.
      if (mayLeaveEarly(statement)) for (const branch of statement.branches) narrow(branch.test);
      break;
    case NodeKind.While:
    case NodeKind.Assert:
      narrow(statement.test);
      break;
    case NodeKind.Match:
      forEachOwnExpression(statement, narrow);
      for (const { pattern } of statement.cases) forEachCapture(pattern, assign);
      break;
  }
}

function indexOf(root: Block, isFunction: boolean): FlowIndex {
  const known = indexes.get(root);
  if (known !== undefined) return known;
  const parents = new Map<Statement, Statement | undefined>();
  const effects = new Map<string, Statement[]>();
  const emptied = new Set<string>();
  const visit = (block: Block, parent: Statement | undefined): void => {
    for (const statement of block) {
      parents.set(statement, parent);
      forEachEffect(statement, emptied, (reference) => append(effects, reference, statement));
      if (statement.kind === NodeKind.ClassDef) visit(statement.body, statement);
      else if (statement.kind !== NodeKind.FunctionDef) forEachBlock(statement, (inner) => visit(inner, statement));
      else if (isFunction) visit(statement.body.statements(), statement);
    }
  };
  visit(root, undefined);
  const index = { parents, effects, mentions: undefined };
  indexes.set(root, index);
  return index;
}

function isExit(statement: Statement, isLast: boolean): boolean {
  switch (statement.kind) {
    case NodeKind.Return:
    case NodeKind.Raise:
    case NodeKind.Break:
    case NodeKind.Continue:
      return true;
    case NodeKind.Assert:
      return isLast || statement.test.kind === NodeKind.False;
    case NodeKind.ExpressionStatement:
      return isLast;
    default:
      return false;
  }
}

/** A lone plain assignment outside a function narrows nothing, and its variable has a query of its own. */
function isMereDefinition(effects: readonly Statement[]): boolean {
  return effects.length === 1 && effects[0].kind === NodeKind.Assign && effects[0].annotation === undefined;
}

function mentionsOf(index: FlowIndex, reference: string): readonly Statement[] {
  if (index.mentions === undefined) {
    const mentions = new Map<string, Statement[]>();
    for (const statement of index.parents.keys()) forEachRead(statement, (each) => append(mentions, each, statement));
    index.mentions = mentions;
  }
  return index.mentions.get(reference) ?? [];
}

function append(table: Map<string, Statement[]>, reference: string, statement: Statement): void {
  const earlier = table.get(reference);
  if (earlier === undefined) table.set(reference, [statement]);
  else if (earlier.at(-1) !== statement) earlier.push(statement);
}

/** The offset before which a statement can affect this one. In a loop, the rest of the body comes round again. */
function horizonOf(parents: FlowIndex["parents"], statement: Statement): number {
  let horizon = statement.start;
  for (let around = parents.get(statement); around !== undefined; around = parents.get(around)) {
    if (around.kind === NodeKind.For || around.kind === NodeKind.While) horizon = around.end;
  }
  return horizon;
}

export interface SliceRequest {
  readonly root: Block;
  readonly isFunction: boolean;
  readonly definition: Statement;
  /** Also run the later statements that mention this, which may complete a partial type or widen it. */
  readonly followed: string | undefined;
}

export function sliceOf({ root, isFunction, definition, followed }: SliceRequest): Set<Statement> {
  const index = indexOf(root, isFunction);
  const { parents, effects } = index;
  const later =
    followed === undefined ? [] : mentionsOf(index, followed).filter((each) => each.start > definition.start);
  const seeds = [definition, ...later];
  const limit = horizonOf(parents, seeds[seeds.length - 1]);

  const slice = new Set(seeds);
  const exits = new Set<Statement>();
  const addExits = (statement: Statement): void =>
    forEachBlock(statement, (block) => {
      for (const inner of block) {
        if (inner.start >= limit) break;
        if (isExit(inner, inner === block[block.length - 1])) exits.add(inner);
        else if (
          (inner === block[block.length - 1] || isForCheckersOnly(inner)) &&
          !slice.has(inner) &&
          endsInExit(inner)
        )
          slice.add(inner);
      }
    });
  for (const statement of slice) {
    const parent = parents.get(statement);
    if (parent !== undefined) slice.add(parent);
    if (statement.kind === NodeKind.ClassDef) continue;
    addExits(statement);
    const horizon = horizonOf(parents, statement);
    forEachRead(statement, (reference) => {
      const causes = effects.get(reference) ?? [];
      if (!isFunction && isMereDefinition(causes)) return;
      for (const cause of causes) if (cause.start < horizon) slice.add(cause);
    });
  }
  for (const exit of exits) slice.add(exit);
  return slice;
}

/** Whether a compound statement may be a way out of the block that it ends. */
function endsInExit(statement: Statement): boolean {
  let found = false;
  forEachBlock(statement, (block) => {
    const last = block.at(-1);
    found ||= last !== undefined && (isExit(last, true) || endsInExit(last));
  });
  return found;
}

function mayLeaveEarly(statement: Statement): boolean {
  let found = endsInExit(statement);
  forEachBlock(statement, (block) => {
    found ||= block.some((inner) => isExit(inner, false) || isForCheckersOnly(inner));
  });
  return found;
}

/** The index of the block's first statement, from `from` on, that is in the slice; or else the block's length. */
export function nextInSlice(slice: ReadonlySet<Statement>, block: Block, from: number): number {
  // Searching pays only where the block is much longer than the slice.
  if (slice.size * slice.size > block.length - from) return from;
  let start = Number.POSITIVE_INFINITY;
  for (const statement of slice) if (statement.start >= block[from].start) start = Math.min(start, statement.start);
  let [low, high] = [from, block.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (block[middle].start < start) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `if TYPE_CHECKING: assert False` ends a branch from the middle of it. */
function isForCheckersOnly(statement: Statement): boolean {
  return statement.kind === NodeKind.If && isCheckerOnlyTest(statement.branches[0].test);
}
