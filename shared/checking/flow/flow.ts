// The state that the forward pass carries: what is known of each reference here, and whether "here" can be reached.
//
// The facts are a copy-on-write map. Taking a snapshot only marks the map as shared, so a fork costs nothing until
// one side writes. `join.ts` merges snapshots where paths meet.

import type { SymbolHandle } from "../../names/handles";
import type { Reference } from "../../names/reference";
import type { Block, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { EarlyReaders } from "../statements/early-reads";
import type { PartialType } from "../statements/partial-types";
import { existingKey, isBuiltOn } from "./reference-key";
import type { Rounds } from "./rounds";

/** A name, attribute or literal index that can be narrowed. */
export type ReferenceKey = Reference;

export interface Narrowing {
  readonly node: Expression;
  readonly type: Type;
  /** From a `TypeGuard`, whose type replaces the reference's own and need not be narrower. */
  readonly isGuarded?: boolean;
}

/** What one outcome of a condition tells. `undefined` means that the outcome is impossible. */
export type NarrowingMap = ReadonlyMap<ReferenceKey, Narrowing> | undefined;

export const NOTHING_NARROWED: ReadonlyMap<ReferenceKey, Narrowing> = new Map();

export interface Fact extends Narrowing {
  /** From an assignment or an assertion. The others only split a type between branches, and end with them. */
  readonly isLasting: boolean;
  /** After `del`. The type is then `Never`. */
  readonly isDeleted: boolean;
}

export type Facts = ReadonlyMap<ReferenceKey, Fact>;

/** A branch that a path took, kept to explain how the end of a function is reached. */
export interface Route {
  readonly at: Span;
  readonly kind: "condition-false" | "branch-ends" | "no-case-matches" | "loop-ends" | "exception-swallowed";
  /** What was left of the tested references on that branch. */
  readonly remaining: NarrowingMap;
}

export interface FlowSnapshot {
  readonly facts: Facts;
  readonly isReachable: boolean;
  /** How many assignments the pass had seen. */
  readonly clock: number;
  readonly route: Route | undefined;
}

export interface LoopExits {
  readonly breaks: FlowSnapshot[];
  readonly continues: FlowSnapshot[];
}

export interface Flow {
  facts: Map<ReferenceKey, Fact>;
  /** Whether a snapshot holds `facts`, so that it must be copied before a write. */
  isShared: boolean;
  isReachable: boolean;
  route: Route | undefined;
  /** Counts assignments. */
  clock: number;
  /** For each key, the clock just after it was last assigned. */
  assignedAt: Map<ReferenceKey, number> | undefined;
  /** The last name in each attribute that ever had a fact, and "" for an index: most need no key to be worked out. */
  narrowedNames: Set<string> | undefined;
  loop: LoopExits | undefined;
  /** For each `try` around this point, the states from which an exception may leave it. */
  raisePoints: FlowSnapshot[][];
  /** Present while a stretch of code is being checked more than once. */
  rounds: Rounds | undefined;
  /** How many more repeats the outermost such stretch may make. */
  roundsLeft: number | undefined;
  /** Set where unreachable code is expected, as in a body that is checked once for each value of a type variable. */
  expectsUnreachable: boolean;
  /** The last block whose end has been reported as unreachable. */
  deadBlock: Block | undefined;
  /** Where the stretches start that no round reached. */
  skipped: Set<number> | undefined;
  readonly expressionTypes: Map<Expression, Type>;
  /** The calls in a long chain that have been checked ahead of the links after them. */
  checkedLinks: Map<Expression, Type> | undefined;
  readonly partials: Map<SymbolHandle, PartialType>;
  /** The variables whose definition gave them a partial type. */
  everPartial: Set<SymbolHandle> | undefined;
  /** In a slice, for each partial variable, the functions that the pass left behind while it was still open. */
  earlyReaders: Map<SymbolHandle, EarlyReaders> | undefined;
  /** Set in a value that has the form of an alias, as in `x = f(list[T])[0]`, where a type variable need not be bound. */
  isInAliasForm: boolean;
  /** Whether there has been a `del`, without which no read needs to look for one. */
  hasDeletions: boolean;
  /** Whether a variable has been read whose type depends on itself. */
  hasMetCycle: boolean;
  /** The variables of `except ... as` clauses that have ended. */
  expired: Set<SymbolHandle> | undefined;
  /** Under `allow_redefinition`, the variables that have a fact wherever they are bound. */
  tracked: Set<ReferenceKey> | undefined;
  /** Counts the times that an assignment widened a variable's own type. */
  widenings: number;
  /** In a slice that leads up to a `def`, what is known there. */
  factsAtDefinition: Facts | undefined;
  /** Set while a function is run only for what it tells of these variables, whose types are partial. */
  awaited: readonly SymbolHandle[] | undefined;
}

export const NO_FACTS: Facts = new Map();

/** Most passes have no use for most of the tables, which are made when first needed. */
export function createFlow(): Flow {
  return {
    facts: NO_FACTS as Map<ReferenceKey, Fact>,
    isShared: true,
    isReachable: true,
    route: undefined,
    clock: 0,
    assignedAt: undefined,
    narrowedNames: undefined,
    loop: undefined,
    raisePoints: [],
    rounds: undefined,
    roundsLeft: undefined,
    expectsUnreachable: false,
    deadBlock: undefined,
    skipped: undefined,
    expressionTypes: new Map(),
    checkedLinks: undefined,
    partials: new Map(),
    everPartial: undefined,
    earlyReaders: undefined,
    isInAliasForm: false,
    hasDeletions: false,
    hasMetCycle: false,
    expired: undefined,
    tracked: undefined,
    widenings: 0,
    factsAtDefinition: undefined,
    awaited: undefined,
  };
}

export function isReachable(c: Checker): boolean {
  return c.flow.isReachable;
}

export function markUnreachable(c: Checker): void {
  c.flow.isReachable = false;
}

export function recordType(c: Checker, node: Expression, type: Type): void {
  c.flow.expressionTypes.set(node, type);
}

/** The type that the expression had when it was last checked. */
export function recordedType(c: Checker, node: Expression): Type | undefined {
  return c.flow.expressionTypes.get(node);
}

export function snapshotFlow(c: Checker): FlowSnapshot {
  const { flow } = c;
  flow.isShared = true;
  return { facts: flow.facts, isReachable: flow.isReachable, clock: flow.clock, route: flow.route };
}

/** Goes back to a snapshot. As in mypy, an assignment to `a` since then, on any branch, ends what it knew of `a.b`. */
export function restoreFlow(c: Checker, snapshot: FlowSnapshot): void {
  const { flow } = c;
  flow.facts = snapshot.facts as Map<ReferenceKey, Fact>;
  flow.isShared = true;
  flow.isReachable = snapshot.isReachable;
  flow.route = snapshot.route;
  if (snapshot.clock === flow.clock || flow.assignedAt === undefined) return;
  for (const key of snapshot.facts.keys()) {
    if (receiverAssignedSince(flow, key, snapshot.clock)) writableFacts(flow).delete(key);
  }
}

function receiverAssignedSince(flow: Flow, key: ReferenceKey, clock: number): boolean {
  for (let { receiver } = key; receiver !== undefined; receiver = receiver.receiver) {
    if ((flow.assignedAt?.get(receiver) ?? 0) > clock) return true;
  }
  return false;
}

/** Quicker than `new Map(map)`, which makes an array for each entry. */
export function copyOfMap<Value>(map: ReadonlyMap<ReferenceKey, Value>): Map<ReferenceKey, Value> {
  const copy = new Map<ReferenceKey, Value>();
  if (map.size > 0) for (const key of map.keys()) copy.set(key, map.get(key) as Value);
  return copy;
}

export function writableFacts(flow: Flow): Map<ReferenceKey, Fact> {
  if (flow.isShared) {
    flow.facts = copyOfMap(flow.facts);
    flow.isShared = false;
  }
  return flow.facts;
}

export function setFact(flow: Flow, key: ReferenceKey, fact: Fact): void {
  if (key.receiver !== undefined) flow.narrowedNames = (flow.narrowedNames ?? new Set()).add(lastNameOf(fact.node));
  writableFacts(flow).set(key, fact);
}

function lastNameOf(node: Expression): string {
  return node.kind === NodeKind.Attribute ? node.name.id : "";
}

export function factAbout(c: Checker, node: Expression): Fact | undefined {
  const { facts, narrowedNames } = c.flow;
  if (facts.size === 0) return undefined;
  const isName = node.kind === NodeKind.Name || node.kind === NodeKind.Walrus;
  const key = isName || narrowedNames?.has(lastNameOf(node)) ? existingKey(c, node) : undefined;
  return key === undefined ? undefined : facts.get(key);
}

/** What the reference has been narrowed to. `narrowDeclared` combines that with its own type. */
export function narrowedType(c: Checker, node: Expression): Type | undefined {
  const fact = factAbout(c, node);
  return fact === undefined || fact.isDeleted ? undefined : fact.type;
}

/** `isLasting` is for an assertion, whose narrowing outlives the branch that it is in. */
export function applyNarrowing(c: Checker, map: NarrowingMap, isLasting = false): void {
  if (map === undefined) {
    markUnreachable(c);
    return;
  }
  if (map.size === 0) return;
  for (const [key, { node, type, isGuarded }] of map) {
    // What a test leaves of the literal values that a loop runs over still replaces the variable's own type.
    const keepsValues =
      type.flags & TypeFlags.HasKnownValue && hasKnownValues(type) && c.flow.facts.get(key)?.isGuarded;
    setFact(c.flow, key, { node, type, isLasting, isDeleted: false, isGuarded: isGuarded || keepsValues === true });
  }
}

function hasKnownValues(type: Type): boolean {
  if (type.kind === TypeKind.Union) return type.items.every(hasKnownValues);
  return type.kind === TypeKind.Instance && type.knownValue !== undefined;
}

/** Notes that the reference has a new value, so that nothing is known of its attributes and items. */
export function invalidateDependents(flow: Flow, key: ReferenceKey): void {
  flow.clock++;
  if (key.steps === undefined || flow.narrowedNames === undefined) return;
  flow.assignedAt = (flow.assignedAt ?? new Map()).set(key, flow.clock);
  for (const other of flow.facts.keys()) {
    if (isBuiltOn(other, key)) writableFacts(flow).delete(other);
  }
}

export function forgetReference(flow: Flow, key: ReferenceKey): void {
  invalidateDependents(flow, key);
  if (flow.facts.has(key)) writableFacts(flow).delete(key);
}

/** Records the fact that an assignment or `del` leaves. An exception may follow at once. */
export function setAssignedFact(c: Checker, key: ReferenceKey, fact: Fact): void {
  setFact(c.flow, key, fact);
  for (const points of c.flow.raisePoints) points.push(snapshotFlow(c));
}

/** Runs `work` under a narrowing, then restores the flow. As in mypy, what a walrus in it narrowed is dropped too. */
export function inBranch<Value>(c: Checker, map: NarrowingMap, work: () => Value): Value {
  const before = snapshotFlow(c);
  applyNarrowing(c, map);
  const value = work();
  restoreFlow(c, before);
  return value;
}

/** Runs `work` on a flow of its own that starts with `facts`, as the body of a class or function does. */
export function inSeparateFlow<Value>(c: Checker, facts: Facts, work: () => Value): Value {
  const { flow } = c;
  const { loop, raisePoints, expectsUnreachable } = flow;
  const before = snapshotFlow(c);
  flow.facts = facts as Map<ReferenceKey, Fact>;
  flow.isShared = true;
  flow.isReachable = true;
  flow.route = undefined;
  flow.loop = undefined;
  flow.raisePoints = [];
  try {
    return work();
  } finally {
    flow.loop = loop;
    flow.raisePoints = raisePoints;
    flow.expectsUnreachable = expectsUnreachable;
    restoreFlow(c, { facts: before.facts, isReachable: before.isReachable, clock: flow.clock, route: before.route });
  }
}

/** Notes which way the current path went, for the explanation of a missing `return`. */
export function takeRoute(c: Checker, kind: Route["kind"], at: Span, remaining?: NarrowingMap): void {
  c.flow.route = { kind, at, remaining };
}
