// Where paths meet. A reference stays narrowed only if every path that arrives knows something of it, and then
// has the union of what they know. If all paths arrive and none assigned it, the branches only split its type
// between them, so it goes back to what it was at the fork, whatever the pieces would add up to.

import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { valueTypeOf } from "../../declarations/values";
import { ReferentKind } from "../../names/handles";
import { resolveName } from "../../names/resolve";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isInstanceNamed } from "../../types/builtins";
import { copyVariable } from "../../types/create";
import { isSameType } from "../../types/relations/subtype";
import { unpackIndex } from "../../types/shapes/tuples";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { TupleType, Type, TypeVarType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { Fact, Flow, FlowSnapshot, ReferenceKey } from "./flow";
import { restoreFlow, writableFacts } from "./flow";

/**
 * Continues from the meeting of `outcomes`, which all forked from `fork`. Pass the unreachable ones too.
 * Returns whether any reference is now narrowed to something else than at the fork.
 */
export function joinFlows(c: Checker, fork: FlowSnapshot, outcomes: readonly FlowSnapshot[]): boolean {
  const { flow } = c;
  const arriving = outcomes.filter((outcome) => outcome.isReachable);
  restoreFlow(c, fork);
  flow.isReachable = arriving.length > 0;
  const allArrive = arriving.length === outcomes.length;
  if (!allArrive) flow.route = arriving.at(-1)?.route;
  const changed = arriving.filter((outcome) => outcome.facts !== fork.facts);
  if (changed.length === 0) return false;

  const before = flow.facts;
  const seen = new Set<ReferenceKey>();
  let differs = false;
  for (const { facts } of changed) {
    for (const [key, fact] of facts) {
      const original = fork.facts.get(key);
      if (fact === original || seen.has(key)) continue;
      seen.add(key);
      const current = before.get(key);
      const known = factsOnArrival(flow, key, arriving, original, current);
      if (known === undefined || (allArrive && !known.some((each) => each.isLasting))) continue;
      const merged = mergeFacts(c, known);
      if (current?.type === merged.type && current.isDeleted === merged.isDeleted) continue;
      writableFacts(flow).set(key, merged);
      differs ||= current === undefined || !isSameFact(c, current, merged);
    }
  }
  return differs;
}

/** What each path knows of the key, or `undefined` if one of them knows nothing. */
function factsOnArrival(
  flow: Flow,
  key: ReferenceKey,
  arriving: readonly FlowSnapshot[],
  original: Fact | undefined,
  current: Fact | undefined,
): Fact[] | undefined {
  const known: Fact[] = [];
  for (const { facts } of arriving) {
    const own = facts.get(key);
    const fact = own === original ? current : own;
    if (fact !== undefined) known.push(fact);
    else if (!flow.tracked?.has(key)) {
      if (current !== undefined) writableFacts(flow).delete(key);
      return undefined;
    }
  }
  return known.length === 0 ? undefined : known;
}

function isSameFact(c: Checker, a: Fact, b: Fact): boolean {
  return a.isDeleted === b.isDeleted && (a.type === b.type || isSameType(c, a.type, b.type));
}

function mergeFacts(c: Checker, facts: readonly Fact[]): Fact {
  const { node } = facts[0];
  const types = [...new Set(facts.filter((fact) => !fact.isDeleted).map((fact) => fact.type))];
  if (types.length === 0) return facts[0];
  const type = types.length === 1 ? types[0] : mergeTypes(c, node, types);
  return { node, type, isLasting: true, isDeleted: false, isGuarded: facts.some((fact) => fact.isGuarded) };
}

function mergeTypes(c: Checker, node: Expression, types: readonly Type[]): Type {
  const declared = unnarrowedTypeOf(c, node);
  if (declared?.kind === TypeKind.Any)
    return types.every((type) => isSameType(c, type, types[0])) ? types[0] : declared;
  const [first] = types;
  if (
    first.kind === TypeKind.TypeVar &&
    types.every((type): type is TypeVarType => type.kind === TypeKind.TypeVar && type.variableId === first.variableId)
  ) {
    return copyVariable(first, {
      upperBound: simplifiedUnion(
        c,
        types.map((type) => type.upperBound),
      ),
    });
  }
  const union = simplifiedUnion(c, types);
  if (declared === undefined || union.kind !== TypeKind.Union) return union;
  // An `Any` that one branch brought in is dropped once the other items cover the whole declared type.
  const known = union.items.filter((item) => item.kind !== TypeKind.Any);
  if (hasSameItems(known, unionItems(c, declared))) return declared;
  // Checks of `len` split a tuple of any length into fixed lengths and a rest, which make it whole again here.
  const isWhole = union.items.every((item) => item.kind === TypeKind.Tuple) && coversEveryLength(union.items);
  return isWhole && isInstanceNamed(declared, "builtins.tuple") ? declared : union;
}

function hasSameItems(a: readonly Type[], b: readonly Type[]): boolean {
  return a.length === b.length && a.every((item) => b.includes(item));
}

function coversEveryLength(tuples: readonly TupleType[]): boolean {
  const open = tuples.find((tuple) => unpackIndex(tuple.items) >= 0);
  if (open === undefined) return false;
  const lengths = new Set(tuples.filter((tuple) => tuple !== open).map((tuple) => tuple.items.length));
  return open.items.slice(1).every((_, length) => lengths.has(length));
}

/** The type that a plain variable has before any narrowing. */
export function unnarrowedTypeOf(c: Checker, node: Expression): Type | undefined {
  const name = node.kind === NodeKind.Walrus ? node.target : node;
  const symbol = name.kind === NodeKind.Name ? resolveName(c.scope, name) : undefined;
  if (symbol?.kind !== ReferentKind.Symbol) return undefined;
  return c.inferred.get(symbol) ?? (meaningOf(symbol) === SymbolMeaning.Variable ? valueTypeOf(symbol) : undefined);
}
