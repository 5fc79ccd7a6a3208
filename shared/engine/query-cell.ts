// A query's cells, and the table in each key that holds them.

import { Cell, CellState, type QueryKey } from "./cell";
import { equalData } from "./equal-data";
import { readCell } from "./evaluate";
import { claimSlot, withRoomFor } from "./memo-slots";

export interface QuerySettings<Key, Value, Detail = undefined> {
  /** The answer that the query gets when it asks for itself. Every possible cycle needs one member with this. */
  readonly onCycle?: (key: Key, detail: Detail) => Value;
  /** `equalData` by default. */
  readonly equals?: (before: Value, after: Value) => boolean;
  /** Recomputed as soon as it is suspect. It must be cheap, never throw, and read only inputs and other firewalls. */
  readonly isFirewall?: boolean;
  readonly onSuspect?: (key: Key) => void;
  /** A quick test that the new value of something that it read leaves its result as it is. */
  readonly ignoresChange?: (key: Key, changed: unknown, result: Value) => boolean;
}

/** Stands for a durable result that is `undefined`. */
export const ABSENT = Symbol("absent");

export type QueryObserver = (query: string, key: string) => void;
let observer: QueryObserver | undefined;

/** Tells of each query that runs, for traces and for tests that count work. */
export function observeQueries(next: QueryObserver | undefined): void {
  observer = next;
}

/** A durable result needs no cell: once it is known, the bare value takes the cell's place. */
export class QueryDefinition<Key extends QueryKey, Value, Detail> {
  slot = 0;
  readonly settings: Required<Pick<QuerySettings<Key, Value, Detail>, "equals" | "isFirewall">> &
    QuerySettings<Key, Value, Detail>;

  constructor(
    readonly name: string,
    readonly compute: (key: Key, detail: Detail) => Value,
    /** Whether a key holds a map of results, by a second argument. */
    private readonly hasDetail: boolean,
    { onCycle, equals = equalData, isFirewall = false, onSuspect, ignoresChange }: QuerySettings<Key, Value, Detail>,
  ) {
    this.settings = { onCycle, equals, isFirewall, onSuspect, ignoresChange };
  }

  /** `known` is what the key holds. Absent at the first question. */
  ask(key: Key, detail: Detail, known: Cell | undefined): Value {
    const cell = (known as Cell<Value> | undefined) ?? new QueryCell(this, key, detail);
    if (known === undefined) this.put(key, detail, cell);
    const value = readCell(cell);
    if (cell.reads === undefined && cell.state === CellState.Clean)
      this.put(key, detail, value === undefined ? ABSENT : value);
    return value;
  }

  /** A cell, a durable result, or nothing. */
  entryOf({ memos }: Key, detail: Detail): unknown {
    const entry = memos[this.slot];
    return this.hasDetail ? (entry as Map<Detail, unknown> | undefined)?.get(detail) : entry;
  }

  remove({ memos }: Key, detail: Detail): void {
    const entry = memos[this.slot];
    if (entry === undefined) return;
    if (this.hasDetail) (entry as Map<Detail, unknown>).delete(detail);
    else memos[this.slot] = undefined;
  }

  private put(key: Key, detail: Detail, entry: unknown): void {
    if (this.slot === 0) this.slot = claimSlot(key);
    const { slot } = this;
    let { memos } = key;
    if (slot >= memos.length) memos = key.memos = withRoomFor(memos, slot);
    if (this.hasDetail) memos[slot] = ((memos[slot] ?? new Map()) as Map<Detail, unknown>).set(detail, entry);
    else memos[slot] = entry;
  }
}

export class QueryCell<Key extends QueryKey, Value, Detail> extends Cell<Value> {
  constructor(
    readonly definition: QueryDefinition<Key, Value, Detail>,
    readonly key: Key,
    readonly detail: Detail,
  ) {
    super();
  }

  recoversFromCycles(): boolean {
    return this.definition.settings.onCycle !== undefined;
  }

  isFirewall(): boolean {
    return this.definition.settings.isFirewall;
  }

  compute(): Value {
    observer?.(this.definition.name, this.key.stableName);
    return this.definition.compute(this.key, this.detail);
  }

  fallback(): Value {
    return this.definition.settings.onCycle?.(this.key, this.detail) as Value;
  }

  equals(before: Value, after: Value): boolean {
    return this.definition.settings.equals(before, after);
  }

  describe(): string {
    const detail =
      typeof this.detail === "string" ? this.detail : (this.detail as Partial<QueryKey> | undefined)?.stableName;
    return `${this.definition.name}(${this.key.stableName}${detail === undefined ? "" : `, ${detail}`})`;
  }

  ignoresChange(changed: Cell): boolean {
    return this.definition.settings.ignoresChange?.(this.key, changed.value, this.value as Value) === true;
  }

  becameSuspect(): void {
    this.definition.settings.onSuspect?.(this.key);
  }

  isWatched(): boolean {
    return this.definition.settings.onSuspect !== undefined;
  }

  evict(): void {
    if (this.definition.entryOf(this.key, this.detail) === this) this.definition.remove(this.key, this.detail);
  }
}
