// Which statements of a target can change what the pass knows of each reference. References are matched by their
// spelling, which errs on the side of too many.
//
// This must list every way in which a statement leaves a fact behind or gives a variable a type. What an expression
// narrows, as in `x and x.y`, ends with that expression.

import { forEachCapture, forEachOwnExpression, selfNameOf } from "../../names/bindings";
import { type Scope, ScopeKind } from "../../names/handles";
import { withAncestors } from "../../names/imports";
import { bodyOf, functionSyntax, topLevelOf } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { Block, Expression, Node, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachBlock, walk } from "../../syntax/walk";
import { FILLING_METHODS } from "../statements/partial-types";
import { sourceTextOf } from "../statements/unchecked-body";

export interface Place {
  readonly block: Block;
  readonly parent: Statement | undefined;
}

export interface FlowIndex {
  readonly places: ReadonlyMap<Statement, Place>;
  /** For each dotted reference, the statements that may assign, narrow or fill it, in source order. */
  readonly effects: ReadonlyMap<string, readonly Statement[]>;
  /** For each name, the statements that have it as a variable or an attribute. Only partial types need it. */
  mentions: Map<string, Statement[]> | undefined;
}

const indexes = new WeakMap<Block, FlowIndex>();

/** Few expressions have an effect inside them, and the others need no walk. */
const MAY_HAVE_EFFECT = new RegExp(`:=|\\.\\s*(?:${[...FILLING_METHODS].join("|")})\\b`);

export function rootOf(target: Scope): Block {
  return target.kind === ScopeKind.Function ? bodyOf(target).statements() : topLevelOf(target.module);
}

export function flowIndexOf(target: Scope): FlowIndex {
  const root = rootOf(target);
  const known = indexes.get(root);
  if (known !== undefined) return known;
  const places = new Map<Statement, Place>();
  const effects = new Map<string, Statement[]>();
  const isFunction = target.kind === ScopeKind.Function;
  const self = plainSelfOf(target);
  const visit = (block: Block, parent: Statement | undefined): void => {
    const place = { block, parent };
    for (const statement of block) {
      places.set(statement, place);
      const note = (reference: string): void => append(effects, reference, statement);
      forEachEffect(statement, self, note);
      forEachOwnExpression(statement, (value) => {
        if (MAY_HAVE_EFFECT.test(sourceTextOf(target.module, value))) forEachInnerEffect(value, note);
      });
      if (statement.kind === NodeKind.ClassDef) visit(statement.body, statement);
      else if (statement.kind !== NodeKind.FunctionDef) forEachBlock(statement, (inner) => visit(inner, statement));
      else if (isFunction) visit(statement.body.statements(), statement);
    }
  };
  visit(root, undefined);
  const index = { places, effects, mentions: undefined };
  indexes.set(root, index);
  return index;
}

/** The name of a method's `self`, if it has no annotation and so is no union. */
function plainSelfOf(target: Scope): string | undefined {
  if (target.kind !== ScopeKind.Function || target.parent?.kind !== ScopeKind.Class) return undefined;
  const node = functionSyntax(target);
  return node.parameters.at(0)?.annotation === undefined ? selfNameOf(node) : undefined;
}

function forEachEffect(statement: Statement, self: string | undefined, visit: (reference: string) => void): void {
  // A test of `a.b` can narrow `a`, as with a tagged union.
  const narrow = (test: Expression): void =>
    forEachReference(test, (reference) => {
      for (const prefix of withAncestors(reference)) if (prefix !== self || prefix === reference) visit(prefix);
    });
  const assign = (target: Expression | undefined): void => target && forEachReference(target, visit);
  switch (statement.kind) {
    case NodeKind.Assign:
    case NodeKind.Delete:
      for (const target of statement.targets) assign(target);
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
      for (const branch of statement.branches) narrow(branch.test);
      break;
    case NodeKind.While:
    case NodeKind.Assert:
      narrow(statement.test);
      break;
    case NodeKind.Match:
      forEachOwnExpression(statement, narrow);
      for (const { pattern, guard } of statement.cases) {
        forEachCapture(pattern, assign);
        if (guard !== undefined) narrow(guard);
      }
      break;
    case NodeKind.FunctionDef:
      visit(statement.name.id);
      break;
  }
}

/** A walrus, and the `items` of `items.append(x)` or `items[key].append(x)`, whose type that may complete. */
function forEachInnerEffect(root: Expression, visit: (reference: string) => void): void {
  walk(root, (node) => {
    if (node.kind === NodeKind.Walrus) visit(node.target.id);
    if (node.kind === NodeKind.Attribute && FILLING_METHODS.has(node.name.id)) {
      const container = dottedName(node.value.kind === NodeKind.Subscript ? node.value.value : node.value);
      if (container !== undefined) visit(container);
    }
    return true;
  });
}

/** Visits the longest dotted name of each chain in an expression. */
function forEachReference(root: Node, visit: (reference: string) => void): void {
  walk(root, (node) => {
    const reference = node.kind === NodeKind.Name || node.kind === NodeKind.Attribute ? dottedName(node) : undefined;
    if (reference !== undefined) visit(reference);
    return reference === undefined;
  });
}

/** Visits what the statement reads outside its blocks. An assignment also reads its target, for the type that it must fit. */
export function forEachRead(statement: Statement, visit: (reference: string) => void): void {
  const read = (root: Node): void => forEachReference(root, (reference) => withAncestors(reference).forEach(visit));
  forEachOwnExpression(statement, read);
  if (statement.kind === NodeKind.Match) for (const { pattern } of statement.cases) read(pattern);
  if (statement.kind === NodeKind.FunctionDef) visit(statement.name.id);
}

/** An attribute may be reached through any name for its object, so only its own name counts. */
export function mentionsOf(index: FlowIndex, name: string): readonly Statement[] {
  if (index.mentions === undefined) {
    const mentions = new Map<string, Statement[]>();
    for (const statement of index.places.keys())
      forEachRead(statement, (each) => append(mentions, each.slice(each.lastIndexOf(".") + 1), statement));
    index.mentions = mentions;
  }
  return index.mentions.get(name) ?? [];
}

function append(table: Map<string, Statement[]>, reference: string, statement: Statement): void {
  const earlier = table.get(reference);
  if (earlier === undefined) table.set(reference, [statement]);
  else if (earlier.at(-1) !== statement) earlier.push(statement);
}
