// `allow_redefinition_old`: an assignment starts a new variable of the same name if the old one has been read, was
// defined in the same block, and no other path can see both. This is decided from the syntax alone, by one walk.

import { forEachOwnExpression } from "../../names/bindings";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind } from "../../names/handles";
import { forEachLiveBlock } from "../../names/static-conditions";
import { bodyOf, classBodyOf, functionSyntax, topLevelOf } from "../../names/syntax-access";
import type { Options } from "../../project/options";
import type {
  Block,
  Expression,
  ForStatement,
  NameExpr,
  ParameterNode,
  Statement,
  TryStatement,
  WhileStatement,
} from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { leafTargets } from "../flow/closures";

interface Definition {
  block: object | undefined;
  isRead: boolean;
}

interface RedefinitionWalk {
  readonly options: Options;
  readonly definitions: Map<string, Definition>;
  readonly found: Set<NameExpr>;
  /** Identifies the block being walked. */
  block: object;
  /** The blocks inside the innermost loop. */
  loopBlocks: Set<object> | undefined;
  /** Inside the body of a `try`, where a handler may see either variable. */
  isGuarded: boolean;
}

const redefinitionsCache = new WeakMap<Block, ReadonlySet<NameExpr>>();

/** Whether assigning to this target, in this scope, starts a new variable. */
export function isRedefinition(scope: Scope, target: NameExpr): boolean {
  const options = optionsOf(scope.module);
  if (!options.allowRedefinitionOld) return false;
  const body = statementsOf(scope);
  if (body === undefined) return false;

  let found = redefinitionsCache.get(body);
  if (found === undefined) {
    found = findRedefinitions(options, body, parametersOfScope(scope));
    redefinitionsCache.set(body, found);
  }
  return found.has(target);
}

export function statementsOf(scope: Scope): Block | undefined {
  if (scope.kind === ScopeKind.Module) return topLevelOf(scope.module);
  if (scope.kind === ScopeKind.Class) return classBodyOf(scope);
  return scope.kind === ScopeKind.Function ? bodyOf(scope).statements() : undefined;
}

export function parametersOfScope(scope: Scope): readonly ParameterNode[] {
  return scope.kind === ScopeKind.Function ? functionSyntax(scope).parameters : [];
}

function findRedefinitions(options: Options, body: Block, parameters: readonly ParameterNode[]): Set<NameExpr> {
  const state: RedefinitionWalk = {
    options,
    definitions: new Map(),
    found: new Set(),
    block: body,
    loopBlocks: undefined,
    isGuarded: false,
  };
  for (const { name } of parameters) {
    state.definitions.set(name.id, { block: name.id === "self" ? undefined : body, isRead: false });
  }
  for (const statement of body) visitStatement(state, statement);
  return state.found;
}

function visitBlock(state: RedefinitionWalk, block: Block): void {
  const outer = state.block;
  state.block = block;
  state.loopBlocks?.add(block);
  for (const statement of block) visitStatement(state, statement);
  state.block = outer;
}

function noteReads(state: RedefinitionWalk, root: Expression): void {
  walk(root, (node) => {
    const definition = node.kind === NodeKind.Name ? state.definitions.get(node.id) : undefined;
    if (definition !== undefined) definition.isRead = true;
    return true;
  });
}

function noteTarget(state: RedefinitionWalk, target: Expression): void {
  for (const leaf of leafTargets(target)) {
    if (leaf.kind !== NodeKind.Name) {
      noteReads(state, leaf);
      continue;
    }
    const earlier = state.definitions.get(leaf.id);
    const isRead = leaf !== target && leaf.id === "_";
    if (earlier === undefined)
      state.definitions.set(leaf.id, { block: state.isGuarded ? undefined : state.block, isRead });
    else if (earlier.block !== state.block || state.isGuarded) earlier.isRead = true;
    else if (earlier.isRead) {
      state.found.add(leaf);
      earlier.isRead = isRead;
    }
  }
}

function visitStatement(state: RedefinitionWalk, statement: Statement): void {
  switch (statement.kind) {
    case NodeKind.Assign:
      if (statement.value !== undefined) noteReads(state, statement.value);
      for (const target of statement.targets) noteTarget(state, target);
      return;
    case NodeKind.FunctionDef:
    case NodeKind.ClassDef:
      // It may capture any variable defined so far.
      for (const definition of state.definitions.values()) definition.block = undefined;
      state.definitions.set(statement.name.id, { block: undefined, isRead: false });
      return;
    case NodeKind.Break:
    case NodeKind.Continue:
      for (const definition of state.definitions.values()) {
        if (definition.block !== undefined && state.loopBlocks?.has(definition.block)) definition.block = undefined;
      }
      return;
    case NodeKind.For:
      noteReads(state, statement.iterable);
      noteTarget(state, statement.target);
      noteReads(state, statement.target);
      visitLoop(state, statement);
      return;
    case NodeKind.While:
      noteReads(state, statement.test);
      visitLoop(state, statement);
      return;
    case NodeKind.With:
      for (const { manager, target } of statement.items) {
        noteReads(state, manager);
        if (target !== undefined) noteTarget(state, target);
      }
      visitBlock(state, statement.body);
      return;
    case NodeKind.Try:
      visitTry(state, statement);
      return;
    default:
      forEachOwnExpression(statement, (node) => noteReads(state, node));
      forEachLiveBlock(statement, state.options, (block) => visitBlock(state, block));
  }
}

function visitLoop(state: RedefinitionWalk, { body, orElse }: ForStatement | WhileStatement): void {
  const outer = state.loopBlocks;
  state.loopBlocks = new Set();
  visitBlock(state, body);
  state.loopBlocks = outer;
  visitBlock(state, orElse);
}

function visitTry(state: RedefinitionWalk, statement: TryStatement): void {
  const wasGuarded = state.isGuarded;
  state.isGuarded = true;
  visitBlock(state, statement.body);
  state.isGuarded = wasGuarded;
  for (const { name, body } of statement.handlers) {
    const outer = state.block;
    state.block = body;
    if (name !== undefined) noteTarget(state, name);
    visitBlock(state, body);
    state.block = outer;
  }
  visitBlock(state, statement.orElse);
  visitBlock(state, statement.finalBody);
}
