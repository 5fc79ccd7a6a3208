// A function's decorators and defaults belong to its own target, but run where the `def` stands, under what the top
// level has narrowed: `if app is not None:`, then `@app.route("/")`. That seldom matters, so the header is tried
// without it first, and only one that fails comes to depend on the top level.

import { definePairQuery, defineQuery } from "../../engine/query";
import type { Scope } from "../../names/handles";
import { functionSyntax, topLevelOf } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isExpression, walk } from "../../syntax/walk";
import type { Type } from "../../types/type";
import type { Checker } from "../checker";
import { capture, createChecker, replay } from "../checker";
import type { Narrowing, ReferenceKey } from "../flow/flow";
import { inBranch, NOTHING_NARROWED } from "../flow/flow";
import { referenceKey } from "../flow/reference-key";
import { flowIndexOf } from "../slices/flow-index";
import { sliceOf } from "../slices/slice";
import { checkModuleBody } from "../statements/block";

type NarrowedTypes = ReadonlyMap<ReferenceKey, Omit<Narrowing, "node">>;

const narrowedAtDefinition = defineQuery(
  "narrowed at definition",
  (definition: Scope): NarrowedTypes => {
    const root = topLevelOf(definition.module);
    const slice = sliceOf(definition.module.scope, functionSyntax(definition));
    if (slice.size === 1) return new Map();
    const c = createChecker(definition.module.scope, { slice });
    checkModuleBody(c, root);
    const facts = [...(c.flow.factsAtDefinition ?? [])].filter(([, fact]) => !fact.isDeleted);
    return new Map(facts.map(([key, { type, isGuarded }]) => [key, { type, isGuarded }]));
  },
  { onCycle: () => new Map() },
);

/** What the top level has narrowed a global to where the function is defined. */
export const globalAtDefinition = definePairQuery(
  "global at definition",
  (definition: Scope, name: string): Type | undefined => {
    const { scope } = definition.module;
    const effects = flowIndexOf(scope).effects.get(name) ?? [];
    // The definition alone narrows nothing.
    if (effects.length < 2) return undefined;
    const c = createChecker(scope, { slice: sliceOf(scope, functionSyntax(definition), effects) });
    checkModuleBody(c, topLevelOf(definition.module));
    return c.flow.factsAtDefinition?.get(scope.symbol(name))?.type;
  },
  { onCycle: () => undefined },
);

/** Runs `work`, which checks these expressions from the header of a function. */
export function inHeader<Value>(
  c: Checker,
  definition: Scope,
  expressions: readonly Expression[],
  work: () => Value,
): Value {
  if (definition.target !== definition) return work();
  const { value, reports, failed } = capture(c, work);
  const narrowing = failed ? narrowingOf(c, narrowedAtDefinition(definition), expressions) : NOTHING_NARROWED;
  if (narrowing.size > 0) return inBranch(c, narrowing, work);
  replay(c, reports);
  return value;
}

function narrowingOf(
  c: Checker,
  types: NarrowedTypes,
  expressions: readonly Expression[],
): Map<ReferenceKey, Narrowing> {
  const narrowing = new Map<ReferenceKey, Narrowing>();
  for (const root of types.size === 0 ? [] : expressions) {
    walk(root, (node) => {
      if (!isExpression(node)) return true;
      const key = referenceKey(c, node);
      const known = key === undefined ? undefined : types.get(key);
      if (key !== undefined && known !== undefined) narrowing.set(key, { node, ...known });
      return node.kind !== NodeKind.Lambda;
    });
  }
  return narrowing;
}
