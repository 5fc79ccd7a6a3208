// Each fork copies the facts, so a function that narrows thousands of variables in turn would take quadratic time.
// Once there are many facts, those about names that the rest of the function never mentions are dropped.

import type { Block, Expression, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import type { Checker } from "../checker";
import { writableFacts } from "./flow";

export const FEW_FACTS = 64;

const lastMentions = new WeakMap<Block, ReadonlyMap<string, number>>();

/** Acts only between the statements of a function's own body, where no path can lead back. */
export function forgetFinishedVariables(c: Checker, block: Block, finished: Statement): void {
  const node = c.frame?.node;
  // The editor shows the narrowed types of names that are not written yet.
  if (node?.kind !== NodeKind.FunctionDef || node.body.statements() !== block || c.observer !== undefined) return;
  const mentions = lastMentionsIn(block);
  for (const [key, fact] of c.flow.facts) {
    const name = rootNameOf(fact.node);
    if (name !== undefined && (mentions.get(name) ?? 0) < finished.end) writableFacts(c.flow).delete(key);
  }
}

function lastMentionsIn(block: Block): ReadonlyMap<string, number> {
  const known = lastMentions.get(block);
  if (known !== undefined) return known;
  const mentions = new Map<string, number>();
  for (const statement of block) {
    walk(statement, (node) => {
      if (node.kind === NodeKind.Name) mentions.set(node.id, statement.start);
      return true;
    });
  }
  lastMentions.set(block, mentions);
  return mentions;
}

function rootNameOf(reference: Expression): string | undefined {
  let part = reference;
  while (part.kind === NodeKind.Attribute || part.kind === NodeKind.Subscript) part = part.value;
  return part.kind === NodeKind.Name ? part.id : undefined;
}
