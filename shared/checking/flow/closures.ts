// A nested function may run at any later time, so it keeps the narrowing of a variable only if nothing after its
// definition assigns that variable. Attributes and items are never kept.

import { lookupName } from "../../names/lookup";
import type { Block, Expression, FunctionDef, NameExpr, Node } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachBlock, walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import type { Checker, FunctionFrame } from "../checker";
import type { Fact, ReferenceKey } from "./flow";
import { inSeparateFlow, NO_FACTS } from "./flow";

/** Runs `work` as the body of a nested `def`, or of a lambda that has an expected type. Call it before setting `frame`. */
export function inNestedFunction<Value>(c: Checker, definition: Span, work: () => Value): Value {
  const outermost = outermostFunction(c.frame);
  if (outermost === undefined) return inSeparateFlow(c, NO_FACTS, work);
  const kept = new Map<ReferenceKey, Fact>();
  for (const [key, fact] of c.flow.facts) {
    const name = fact.node.kind === NodeKind.Walrus ? fact.node.target : fact.node;
    if (name.kind !== NodeKind.Name || fact.isDeleted) continue;
    const owner = functionThatBinds(c, name) ?? outermost;
    if ((lastAssignments(owner).get(name.id) ?? -1) < definition.start) kept.set(key, fact);
  }
  return inSeparateFlow(c, kept, work);
}

function outermostFunction(innermost: FunctionFrame | undefined): FunctionDef | undefined {
  let found: FunctionDef | undefined;
  for (let frame = innermost; frame !== undefined; frame = frame.outer) {
    if (frame.node.kind === NodeKind.FunctionDef) found = frame.node;
  }
  return found;
}

function functionThatBinds(c: Checker, name: NameExpr): FunctionDef | undefined {
  const scope = lookupName(c.scope, name)?.scope;
  for (let frame = c.frame; frame !== undefined; frame = frame.outer) {
    if (frame.scope === scope && frame.node.kind === NodeKind.FunctionDef) return frame.node;
  }
  return undefined;
}

const lastAssignmentsCache = new WeakMap<Block, ReadonlyMap<string, number>>();

/** For each name, the offset of its last assignment in the function, or through `nonlocal` in one inside it. */
function lastAssignments(definition: FunctionDef): ReadonlyMap<string, number> {
  const body = definition.body.statements();
  const cached = lastAssignmentsCache.get(body);
  if (cached !== undefined) return cached;
  const offsets = new Map<string, number>();
  const record = (name: NameExpr): void => void offsets.set(name.id, name.start);
  for (const statement of body) {
    walk(statement, (node) => {
      if (node.kind !== NodeKind.FunctionDef) {
        forEachAssignedName(node, record);
        return true;
      }
      const shared = namesDeclaredOuter(node);
      for (const [name, offset] of shared.size > 0 ? lastAssignments(node) : []) {
        if (shared.has(name)) offsets.set(name, offset);
      }
      return false;
    });
  }
  lastAssignmentsCache.set(body, offsets);
  return offsets;
}

/** The names in the `global` and `nonlocal` statements of a function and of those inside it. */
export function namesDeclaredOuter(definition: FunctionDef): Set<string> {
  const names = new Set<string>();
  const visit = (block: Block): void => {
    for (const statement of block) {
      if (statement.kind === NodeKind.Global || statement.kind === NodeKind.Nonlocal) {
        for (const name of statement.names) names.add(name.id);
      } else if (statement.kind === NodeKind.FunctionDef) visit(statement.body.statements());
      else if (statement.kind === NodeKind.ClassDef) visit(statement.body);
      else forEachBlock(statement, visit);
    }
  };
  visit(definition.body.statements());
  return names;
}

/** Visits the names that this very node assigns, apart from any node inside it. */
export function forEachAssignedName(node: Node, visit: (name: NameExpr) => void): void {
  const visitTarget = (target: Expression | undefined): void => {
    for (const leaf of target === undefined ? [] : leafTargets(target)) if (leaf.kind === NodeKind.Name) visit(leaf);
  };
  switch (node.kind) {
    case NodeKind.Assign:
      node.targets.forEach(visitTarget);
      break;
    case NodeKind.For:
    case NodeKind.Walrus:
      visitTarget(node.target);
      break;
    case NodeKind.With:
      for (const item of node.items) visitTarget(item.target);
      break;
    case NodeKind.CapturePattern:
    case NodeKind.StarPattern:
      visitTarget(node.name);
      break;
  }
}

/** The names, attributes and items in a target, however it nests them. */
export function leafTargets(target: Expression): Expression[] {
  if (target.kind === NodeKind.Starred) return leafTargets(target.value);
  return target.kind === NodeKind.Tuple || target.kind === NodeKind.List ? target.items.flatMap(leafTargets) : [target];
}
