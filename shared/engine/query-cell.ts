// A query's cells, and the table in each key that holds them.

import { Cell, CellState, type QueryKey } from "./cell";
import { equalData } from "./equal-data";
import { readCell } from "./evaluate";
import { claimSlots, withRoomFor } from "./memo-slots";

export interface QuerySettings<Key, Value, Detail = undefined> {
  /** The answer that the query gets when it asks for itself. Every possible cycle needs one member with this. */
  readonly onCycle?: (key: Key, detail: Detail) => Value;
  /** `equalData` by default. */
  readonly equals?: (before: Value, after: Value) => boolean;
  /** Recomputed as soon as it is suspect. It must be cheap, never throw, and read only inputs and other firewalls. */
  readonly isFirewall?: boolean;
  readonly onSuspect?: (key: Key) => void;
  /** A quick test that the new value of something that it read leaves its result as it is. */
  readonly ignoresChange?: (key: Key, changed: unknown) => boolean;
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

  /** For a result that is not known to be durable. */
  ask(key: Key, memos: unknown[], detail: Detail): Value {
    const cell = this.cellIn(memos, detail) ?? this.createCell(key, memos, detail);
    if (cell.state === CellState.Clean && cell.reads !== undefined) return readCell(cell);
    const value = readCell(cell);
    if (cell.state === CellState.Clean && cell.reads === undefined) this.keepDurably(key.memos, detail, value);
    return value;
  }

  cellIn(memos: unknown[], detail: Detail): Cell<Value> | undefined {
    const entry = memos[this.slot + 1];
    if (!this.hasDetail || entry === undefined) return entry as Cell<Value> | undefined;
    return (entry as Map<Detail, Cell<Value>>).get(detail);
  }

  dropCell(memos: unknown[], detail: Detail): void {
    const cells = memos[this.slot + 1];
    if (this.hasDetail) (cells as Map<Detail, Cell<Value>> | undefined)?.delete(detail);
    else if (cells !== undefined) memos[this.slot + 1] = undefined;
  }

  private createCell(key: Key, known: unknown[], detail: Detail): Cell<Value> {
    if (this.slot === 0) this.slot = claimSlots(key);
    const memos = withRoomFor(key, known, this.slot);
    const cell = new QueryCell(this, key, detail);
    this.put(memos, this.slot + 1, detail, cell);
    return cell;
  }

  private keepDurably(memos: unknown[], detail: Detail, value: Value): void {
    this.put(memos, this.slot, detail, value === undefined ? ABSENT : value);
    this.dropCell(memos, detail);
  }

  private put(memos: unknown[], slot: number, detail: Detail, entry: unknown): void {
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
    return `${this.definition.name}(${this.key.stableName}${typeof this.detail === "string" ? `, ${this.detail}` : ""})`;
  }

  ignoresChange(changed: Cell): boolean {
    return this.definition.settings.ignoresChange?.(this.key, changed.value) === true;
  }

  becameSuspect(): void {
    this.definition.settings.onSuspect?.(this.key);
  }

  evict(): void {
    this.definition.dropCell(this.key.memos, this.detail);
  }
}
