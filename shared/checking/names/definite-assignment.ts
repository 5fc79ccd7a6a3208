// Finds reads of a variable that come before its assignment, on every path or on some.
//
// One walk carries two sets of a scope's own names, as bit sets: those assigned on some path so far, and those
// assigned on all. A read of a name in neither is held back until the name is assigned: inside a loop that makes it
// possibly undefined, and anywhere else used before its definition.

import { possiblyUndefined, usedBeforeDefinition } from "../../diagnostics/messages/names";
import { forEachCapture, forEachOwnExpression, nameBoundBy } from "../../names/bindings";
import { isImplicitName } from "../../names/current-declarations";
import { type Scope, ScopeKind } from "../../names/handles";
import { isBuiltinName } from "../../names/lookup";
import { namespaceSymbol } from "../../names/module-members";
import { forEachLiveBlock, staticTruth } from "../../names/static-conditions";
import { functionSyntax, ownSymbol, scopeOf, topLevelOf, trackedBindings } from "../../names/syntax-access";
import { isCodeEnabled } from "../../project/options";
import type {
  Block,
  ClassDef,
  ComprehensionExpr,
  Expression,
  ForStatement,
  FunctionDef,
  IfStatement,
  MatchStatement,
  NameExpr,
  Statement,
  TryStatement,
  WhileStatement,
} from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { TypeKind } from "../../types/type";
import { isAtom } from "../calls/evaluation";
import type { Checker } from "../checker";
import { inScope, silently } from "../checker";
import { leafTargets } from "../flow/closures";
import { recordedType } from "../flow/flow";
import { isCheckedFunction } from "../inference";
import { narrowByCondition } from "../narrowing/condition";
import { wasSkipped } from "../statements/reachability";
import type { BitSet } from "./bit-sets";
import { commonBits, hasBit, NO_BITS, unionOfBits, withBit } from "./bit-sets";

interface Assigned {
  maybe: BitSet;
  surely: BitSet;
  /** Control can't get here. */
  hasLeft: boolean;
}

interface Walk {
  readonly c: Checker;
  readonly scope: Scope;
  readonly bits: Map<string, number>;
  earlyReads: Map<string, NameExpr[]> | undefined;
  state: Assigned;
  /** What the branches beside the current ones assign. */
  besides: BitSet;
  loops: { atBreaks: Assigned[] }[];
  tryDepth: number;
  /** While this is set, `return`, `raise` and their like don't end a branch. */
  ignoresJumps: boolean;
  /** The variables of the comprehensions that the walk is in. */
  shadowed: readonly string[];
  /** A generator runs later, and mypy gives every comprehension the benefit of that doubt. */
  isInComprehension: boolean;
}

export function checkDefiniteAssignment(c: Checker, target: Scope): void {
  const { options, module } = c;
  if (module.isStub || (!isCodeEnabled(options, "used-before-def") && !isCodeEnabled(options, "possibly-undefined")))
    return;
  if (target.kind === ScopeKind.Module) walkBlock(startWalk(c, target), topLevelOf(module));
  else walkFunction(c, target, functionSyntax(target));
}

function startWalk(c: Checker, scope: Scope): Walk {
  const state = { maybe: NO_BITS, surely: NO_BITS, hasLeft: false };
  return {
    c,
    scope,
    bits: new Map(),
    earlyReads: undefined,
    state,
    besides: NO_BITS,
    loops: [],
    tryDepth: 0,
    ignoresJumps: false,
    shadowed: [],
    isInComprehension: false,
  };
}

function walkFunction(c: Checker, definition: Scope, node: FunctionDef): void {
  if (!isCheckedFunction(definition)) return;
  // A function that binds nothing but its parameters has nothing to read too early.
  const { names } = trackedBindings(definition);
  if (names.size === node.parameters.length && node.parameters.every(({ name }) => names.get(name.id)?.length === 1))
    return;
  const w = startWalk(c, definition);
  for (const parameter of node.parameters) define(w, parameter.name.id);
  walkBlock(w, node.body.statements());
}

function bitOf(w: Walk, name: string): number {
  let bit = w.bits.get(name);
  if (bit === undefined) {
    bit = w.bits.size;
    w.bits.set(name, bit);
  }
  return bit;
}

function setAssigned({ state }: Walk, bit: number, isAssigned: boolean): void {
  const isCertain = state.maybe === state.surely;
  state.maybe = withBit(state.maybe, bit, isAssigned);
  state.surely = isCertain ? state.maybe : withBit(state.surely, bit, isAssigned);
}

function define(w: Walk, name: string): void {
  setAssigned(w, bitOf(w, name), true);
  const reads = w.earlyReads?.get(name);
  if (reads === undefined) return;
  w.earlyReads?.delete(name);
  for (const read of reads) w.c.report(read, w.loops.length > 0 ? possiblyUndefined(name) : usedBeforeDefinition(name));
}

/** Whether reading the name here can fail for want of an assignment in this scope. */
function isOwnVariable({ scope, shadowed }: Walk, name: string): boolean {
  if (shadowed.includes(name) || ownSymbol(scope, name) === undefined) return false;
  if (scope.kind !== ScopeKind.Module) return true;
  return (
    !isImplicitName(scope, name) &&
    !isBuiltinName(scope.module, name) &&
    namespaceSymbol(scope.module, name) === scope.symbol(name)
  );
}

function read(w: Walk, node: NameExpr): void {
  const name = node.id;
  const { state } = w;
  const bit = w.bits.get(name);
  if ((bit !== undefined && hasBit(state.surely, bit)) || !isOwnVariable(w, name)) return;
  if (bit !== undefined && hasBit(state.maybe, bit)) {
    if (isCodeEnabled(w.c.options, "possibly-undefined")) w.c.report(node, possiblyUndefined(name));
    // Once is enough.
    state.surely = withBit(state.surely, bit, true);
  } else if (bit !== undefined && hasBit(w.besides, bit)) {
    w.c.report(node, w.loops.length > 0 || w.tryDepth > 0 ? possiblyUndefined(name) : usedBeforeDefinition(name));
  } else if (w.scope.kind !== ScopeKind.Class && !w.isInComprehension) {
    w.earlyReads = (w.earlyReads ?? new Map()).set(name, [...(w.earlyReads?.get(name) ?? []), node]);
  }
}

/** Runs each alternative from the current state, and merges the states that they end in. */
function branch(w: Walk, alternatives: readonly (Block | (() => void))[]): void {
  const { state: before, besides } = w;
  let maybe = NO_BITS;
  let surely: BitSet | undefined;
  for (const alternative of alternatives) {
    w.state = { maybe: before.maybe, surely: before.surely, hasLeft: false };
    if (typeof alternative === "function") alternative();
    else walkBlock(w, alternative);
    maybe = unionOfBits(w.state.maybe, maybe);
    if (w.state.surely !== before.surely) w.besides = unionOfBits(w.state.surely, w.besides);
    if (!w.state.hasLeft) surely = commonBits(surely ?? w.state.surely, w.state.surely);
  }
  w.besides = besides;
  w.state = { maybe, surely: surely ?? before.surely, hasLeft: before.hasLeft || surely === undefined };
}

function leave(w: Walk): void {
  if (!w.ignoresJumps) w.state.hasLeft = true;
}

const NOTHING: Block = [];

function walkBlock(w: Walk, block: Block): void {
  for (const statement of block) {
    if (wasSkipped(w.c, statement)) {
      w.state.hasLeft = true;
      return;
    }
    walkStatement(w, statement);
  }
}

function walkStatement(w: Walk, statement: Statement): void {
  switch (statement.kind) {
    case NodeKind.Assign:
      // As in mypy the targets come first, which lets an alias, a named tuple or a TypedDict refer to itself.
      for (const target of statement.targets) assign(w, target);
      if (statement.value !== undefined) walkExpression(w, statement.value);
      break;
    case NodeKind.AugmentedAssign:
      walkExpression(w, statement.target);
      walkExpression(w, statement.value);
      break;
    case NodeKind.Import:
    case NodeKind.ImportFrom:
      for (const imported of statement.names) define(w, nameBoundBy(imported));
      break;
    case NodeKind.TypeAlias:
      define(w, statement.name.id);
      break;
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
      walkDefinition(w, statement);
      break;
    case NodeKind.If:
      walkIf(w, statement);
      break;
    case NodeKind.For:
    case NodeKind.While:
      walkLoop(w, statement);
      break;
    case NodeKind.Try:
      walkTry(w, statement);
      break;
    case NodeKind.With:
      for (const { manager, target } of statement.items) {
        walkExpression(w, manager);
        if (target !== undefined) assign(w, target);
      }
      walkBlock(w, statement.body);
      break;
    case NodeKind.Match:
      walkMatch(w, statement);
      break;
    case NodeKind.ExpressionStatement:
    case NodeKind.Return:
      if (statement.value !== undefined) walkExpression(w, statement.value);
      if (endsBranch(w, statement)) leave(w);
      break;
    default:
      forEachOwnExpression(statement, (node) => walkExpression(w, node));
      if (statement.kind === NodeKind.Break && !w.state.hasLeft) w.loops.at(-1)?.atBreaks.push({ ...w.state });
      if (endsBranch(w, statement)) leave(w);
  }
}

function endsBranch(w: Walk, statement: Statement): boolean {
  switch (statement.kind) {
    case NodeKind.Return:
    case NodeKind.Raise:
    case NodeKind.Break:
    case NodeKind.Continue:
      return true;
    case NodeKind.Assert:
      return constantTruth(statement.test) === false;
    case NodeKind.ExpressionStatement:
      return recordedType(w.c, statement.value)?.kind === TypeKind.Never;
    default:
      return false;
  }
}

function constantTruth(test: Expression): boolean | undefined {
  if (test.kind === NodeKind.Int) return test.value !== 0;
  return test.kind === NodeKind.True ? true : test.kind === NodeKind.False ? false : undefined;
}

function walkDefinition(w: Walk, statement: FunctionDef | ClassDef): void {
  const scope = scopeOf(w.scope, statement);
  for (const decorator of statement.decorators) walkExpression(w, decorator);
  if (statement.kind === NodeKind.ClassDef) {
    walkBlock(startWalk(w.c, scope), statement.body);
  } else if (scope.target !== scope) {
    for (const parameter of statement.parameters)
      if (parameter.default !== undefined) walkExpression(w, parameter.default);
    walkFunction(w.c, scope, statement);
  }
  define(w, statement.name.id);
}

function walkIf(w: Walk, statement: IfStatement): void {
  const alternatives: Block[] = [];
  let rest = statement.orElse;
  for (const { test, body } of statement.branches) {
    walkExpression(w, test);
    const truth = staticTruth(test, w.c.options);
    if (truth === true) {
      rest = body;
      break;
    }
    if (truth === undefined) alternatives.push(body);
  }
  if (rest.length > 0 || canFail(w, statement.branches[statement.branches.length - 1].test)) alternatives.push(rest);
  branch(w, alternatives);
}

/** Whether the types leave a way past an `if` that has no `else`. */
function canFail({ c, scope }: Walk, test: Expression): boolean {
  if (!isCodeEnabled(c.options, "possibly-undefined") || !c.options.rules.definednessFollowsExits) return true;
  return inScope(c, scope, () => silently(c, () => narrowByCondition(c, test))).whenFalse !== undefined;
}

function walkLoop(w: Walk, statement: ForStatement | WhileStatement): void {
  const isFor = statement.kind === NodeKind.For;
  walkExpression(w, isFor ? statement.iterable : statement.test);
  if (isFor) assign(w, statement.target);
  const loop: { atBreaks: Assigned[] } = { atBreaks: [] };
  let atEnd = w.state;
  const walkBody = (): void => {
    w.loops.push(loop);
    walkBlock(w, statement.body);
    w.loops.pop();
    atEnd = w.state;
  };
  const isEndless = !isFor && constantTruth(statement.test) === true;
  branch(w, [walkBody, NOTHING]);
  // After `while True`, mypy goes by what a whole round assigns, wherever the `break` is.
  if (isEndless && !atEnd.hasLeft && loop.atBreaks.length > 0) {
    w.state = { ...w.state, surely: atEnd.surely };
    return;
  }
  const finish = (): void => (isEndless ? leave(w) : walkBlock(w, statement.orElse));
  // Otherwise a `break` counts only as a way around the `else`.
  const followsBreaks = isEndless || (isFor && w.c.options.rules.definednessFollowsExits);
  const breaks = loop.atBreaks.map((state) => (): void => {
    if (followsBreaks) w.state = state;
  });
  branch(w, [finish, ...breaks]);
}

function walkTry(w: Walk, statement: TryStatement): void {
  w.tryDepth++;
  let inBody = NO_BITS;
  const handlers = statement.handlers.map(({ type, name, body }) => (): void => {
    w.besides = unionOfBits(w.besides, inBody);
    if (type !== undefined) walkExpression(w, type);
    if (name !== undefined) define(w, name.id);
    walkBlock(w, body);
    if (name !== undefined) setAssigned(w, bitOf(w, name.id), false);
  });
  const succeed = (): void => {
    walkBlock(w, statement.body);
    inBody = w.state.maybe;
    walkBlock(w, statement.orElse);
  };
  if (statement.finalBody.length > 0 && !w.ignoresJumps) {
    // The `finally` block also runs after the branches that jump away.
    const { state } = w;
    w.state = { ...state };
    w.ignoresJumps = true;
    const earlyReads = [...(w.earlyReads ?? [])];
    silently(w.c, () => branch(w, [succeed, ...handlers]));
    for (const [name, reads] of earlyReads) w.earlyReads?.set(name, reads);
    walkBlock(w, statement.finalBody);
    w.ignoresJumps = false;
    w.state = state;
  }
  branch(w, [succeed, ...handlers]);
  walkBlock(w, statement.finalBody);
  w.tryDepth--;
}

function walkMatch(w: Walk, statement: MatchStatement): void {
  walkExpression(w, statement.subject);
  const live = new Set<Block>();
  forEachLiveBlock(statement, w.c.options, (block) => live.add(block));
  const alternatives = statement.cases.map(({ pattern, guard, body }) => (): void => {
    forEachCapture(pattern, (name) => define(w, name.id));
    if (guard !== undefined) walkExpression(w, guard);
    if (live.has(body)) walkBlock(w, body);
    else leave(w);
  });
  const catchesAll = statement.cases.some(
    ({ pattern, guard }) => !guard && pattern.kind === NodeKind.CapturePattern && !pattern.pattern,
  );
  branch(w, catchesAll ? alternatives : [...alternatives, NOTHING]);
}

function assign(w: Walk, target: Expression): void {
  if (target.kind === NodeKind.Name) define(w, target.id);
  else if (target.kind === NodeKind.Starred) assign(w, target.value);
  else if (target.kind === NodeKind.Tuple || target.kind === NodeKind.List)
    for (const item of target.items) assign(w, item);
  else walkExpression(w, target);
}

function walkExpression(w: Walk, root: Expression): void {
  // Names, attributes and calls are most expressions, and are quicker to follow by hand.
  let head = root;
  while (head.kind === NodeKind.Attribute) head = head.value;
  if (head.kind === NodeKind.Name) read(w, head);
  else if (
    head.kind === NodeKind.Call &&
    isAtom(head.callee) &&
    head.args.every(({ kind }) => kind !== ArgumentKind.Star)
  ) {
    walkExpression(w, head.callee);
    for (const { value } of head.args) walkExpression(w, value);
  } else if (!isAtom(head)) walkCompound(w, head);
}

function walkCompound(w: Walk, root: Expression): void {
  walk(root, (node) => {
    switch (node.kind) {
      case NodeKind.Name:
        read(w, node);
        return false;
      case NodeKind.Lambda:
        return false;
      case NodeKind.Walrus:
        walkExpression(w, node.value);
        define(w, node.target.id);
        return false;
      case NodeKind.Conditional:
        for (const part of [node.test, node.whenTrue, node.whenFalse]) walkExpression(w, part);
        return false;
      case NodeKind.Comprehension:
        walkComprehension(w, node);
        return false;
      default:
        return true;
    }
  });
}

function walkComprehension(w: Walk, node: ComprehensionExpr): void {
  const { shadowed, isInComprehension } = w;
  w.isInComprehension = true;
  for (const { iterable, target, conditions } of node.clauses) {
    walkExpression(w, iterable);
    w.shadowed = [
      ...w.shadowed,
      ...leafTargets(target).flatMap((leaf) => (leaf.kind === NodeKind.Name ? [leaf.id] : [])),
    ];
    for (const condition of conditions) walkExpression(w, condition);
  }
  if (node.key !== undefined) walkExpression(w, node.key);
  walkExpression(w, node.element);
  w.shadowed = shadowed;
  w.isInComprehension = isInComprehension;
}
