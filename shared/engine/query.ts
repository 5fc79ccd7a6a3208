// Memoised functions whose dependencies are recorded by reading. A query must be a pure function of its key
// and of the other queries and inputs that it reads.

import { Cell, CellState, type QueryKey } from "./cell";
import { equalData } from "./equal-data";
import { changeInput, readCell, untracked } from "./evaluate";
import { knownEntry, slotIn } from "./memo-slots";

export interface QuerySettings<Key, Value, Detail = undefined> {
  /** The answer that the query gets when it asks for itself. Every possible cycle needs one member with this. */
  readonly onCycle?: (key: Key, detail: Detail) => Value;
  /** `equalData` by default. */
  readonly equals?: (before: Value, after: Value) => boolean;
  /** Recomputed as soon as it is suspect. It must be cheap, never throw, and read only inputs and other firewalls. */
  readonly isFirewall?: boolean;
  readonly onSuspect?: (key: Key) => void;
}

interface Definition<Key, Value, Detail> extends QuerySettings<Key, Value, Detail> {
  readonly name: string;
  readonly compute: (key: Key, detail: Detail) => Value;
}

/** A durable result needs no cell. This stands in the cell's place, and for such a result that is `undefined`. */
const DURABLE = Symbol("durable");

export type QueryObserver = (query: string, key: string) => void;
const firewallsByName = new Map<string, (key: QueryKey, detail: unknown) => unknown>();
let observer: QueryObserver | undefined;

/** Tells of each query that runs, for traces and for tests that count work. */
export function observeQueries(next: QueryObserver | undefined): void {
  observer = next;
}

class QueryCell<Key extends QueryKey, Value, Detail> extends Cell<Value> {
  constructor(
    readonly definition: Definition<Key, Value, Detail>,
    readonly key: Key,
    readonly detail: Detail,
  ) {
    super();
  }

  recoversFromCycles(): boolean {
    return this.definition.onCycle !== undefined;
  }

  isFirewall(): boolean {
    return this.definition.isFirewall === true;
  }

  compute(): Value {
    observer?.(this.definition.name, this.key.stableName);
    return this.definition.compute(this.key, this.detail);
  }

  fallback(): Value {
    return this.definition.onCycle?.(this.key, this.detail) as Value;
  }

  equals(before: Value, after: Value): boolean {
    return (this.definition.equals ?? equalData)(before, after);
  }

  describe(): string {
    return `${this.definition.name}(${this.key.stableName}${typeof this.detail === "string" ? `, ${this.detail}` : ""})`;
  }

  becameSuspect(): void {
    this.definition.onSuspect?.(this.key);
  }
}

export interface Query<Key, Value> {
  (key: Key): Value;
  /** Whether asking now would do no work. */
  isCurrent(key: Key): boolean;
  /** The result, without depending on it. The caller must depend on something that covers the part it uses. */
  peek(key: Key): Value;
  /** Frees the result. Only where no input will change. */
  forget(key: Key): void;
}

export function defineQuery<Key extends QueryKey, Value>(
  name: string,
  compute: (key: Key) => Value,
  settings: QuerySettings<Key, NoInfer<Value>> = {},
): Query<Key, Value> {
  const definition = define<Key, Value, undefined>(name, compute, settings);
  const slots: number[] = [];
  const ask = (key: Key): Value => {
    const { memos } = key;
    const slot = slotIn(key, slots);
    let cell = memos[slot + 1] as Cell<Value> | typeof DURABLE | undefined;
    if (cell === DURABLE) return memos[slot] as Value;
    if (cell === undefined) {
      cell = new QueryCell(definition, key, undefined);
      memos[slot + 1] = cell;
    }
    const value = readCell(cell);
    if (isDurable(cell)) {
      memos[slot] = value;
      memos[slot + 1] = DURABLE;
    }
    return value;
  };
  const query = (key: Key): Value => (knownEntry(key, slots) as Value | undefined) ?? ask(key);
  const cellOf = (key: Key): unknown => key.memos[slotIn(key, slots) + 1];
  query.isCurrent = (key: Key): boolean => {
    const cell = cellOf(key);
    return cell === DURABLE || (cell as Cell | undefined)?.state === CellState.Clean;
  };
  query.forget = (key: Key): void => {
    const slot = slotIn(key, slots);
    key.memos.fill(undefined, slot, slot + 2);
  };
  query.peek = (key: Key): Value => {
    const known = knownEntry(key, slots);
    if (known !== undefined) return known as Value;
    const cell = cellOf(key) as Cell<Value> | undefined;
    return cell?.state === CellState.Clean ? (cell.value as Value) : askUntracked(ask, key);
  };
  return query;
}

function askUntracked<Key, Value>(ask: (key: Key) => Value, key: Key): Value {
  return untracked(() => ask(key));
}

function isDurable(cell: Cell): boolean {
  return cell.state === CellState.Clean && cell.reads === undefined;
}

/** A query with a second argument, which is compared by identity: a name, a number, a handle or an interned type. */
export function definePairQuery<Key extends QueryKey, Detail, Value>(
  name: string,
  compute: (key: Key, detail: Detail) => Value,
  settings: QuerySettings<Key, NoInfer<Value>, Detail> = {},
): (key: Key, detail: Detail) => Value {
  const definition = define(name, compute, settings);
  const slots: number[] = [];
  const ask = (key: Key, detail: Detail): Value => {
    const { memos } = key;
    const slot = slotIn(key, slots);
    const cells = (memos[slot + 1] ?? new Map()) as Map<Detail, Cell<Value>>;
    let cell = cells.get(detail);
    if (cell === undefined) {
      cell = new QueryCell(definition, key, detail);
      memos[slot + 1] = cells.set(detail, cell);
    }
    const value = readCell(cell);
    if (isDurable(cell)) {
      memos[slot] ??= new Map();
      (memos[slot] as Map<Detail, unknown>).set(detail, value === undefined ? DURABLE : value);
      if (cells.delete(detail) && cells.size === 0) memos[slot + 1] = undefined;
    }
    return value;
  };
  return (key, detail) => {
    const known = (knownEntry(key, slots) as Map<Detail, unknown> | undefined)?.get(detail);
    return known === undefined ? ask(key, detail) : ((known === DURABLE ? undefined : known) as Value);
  };
}

function define<Key, Value, Detail>(
  name: string,
  compute: (key: Key, detail: Detail) => Value,
  { onCycle, equals, isFirewall, onSuspect }: QuerySettings<Key, Value, Detail>,
): Definition<Key, Value, Detail> {
  if (isFirewall) firewallsByName.set(name, compute as (key: QueryKey, detail: unknown) => unknown);
  return { name, compute, onCycle, equals, isFirewall, onSuspect };
}

export interface Question {
  readonly query: string;
  readonly key: QueryKey;
  readonly detail: unknown;
}

export function questionOf(cell: Cell): Question | undefined {
  return cell instanceof QueryCell ? { query: cell.definition.name, key: cell.key, detail: cell.detail } : undefined;
}

/** Asks a firewall by its name, as the disk cache does to see whether an old answer still holds. */
export function askFirewall({ query, key, detail }: Question): unknown {
  return firewallsByName.get(query)?.(key, detail);
}

/** A value that is set from outside. Set it between queries, never inside one. */
export class Input<Value> extends Cell<Value> {
  constructor(value: Value) {
    super();
    this.value = value;
    this.state = CellState.Clean;
    this.reads = [];
  }

  get(): Value {
    return readCell(this);
  }

  set(value: Value): void {
    if (!this.equals(this.compute(), value)) changeInput(this, value);
  }

  recoversFromCycles(): boolean {
    return false;
  }

  isFirewall(): boolean {
    return false;
  }

  compute(): Value {
    return this.value as Value;
  }

  fallback(): Value {
    return this.compute();
  }

  equals(before: Value, after: Value): boolean {
    return equalData(before, after);
  }

  describe(): string {
    return "input";
  }

  becameSuspect(): void {}
}
