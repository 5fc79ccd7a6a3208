// Memoised functions whose dependencies are recorded by reading. A query must be a pure function of its key
// and of the other queries and inputs that it reads.

import { Cell, CellState, type QueryKey } from "./cell";
import { discard, linkNewCells } from "./edges";
import { equalData } from "./equal-data";
import { changeInput, readCell, untracked } from "./evaluate";
import { ABSENT, QueryCell, QueryDefinition, type QuerySettings } from "./query-cell";

export { observeQueries } from "./query-cell";

const firewallsByName = new Map<string, (key: QueryKey, detail: unknown) => unknown>();

interface QueryControls<Key, Value> {
  /** Whether asking now would do no work. */
  isCurrent(key: Key): boolean;
  /** The result, without depending on it. The caller must depend on something that covers the part it uses. */
  peek(key: Key): Value;
  /** Frees the result. No other query may have read it, unless no input will change. */
  forget(key: Key): void;
}

export interface Query<Key, Value> extends QueryControls<Key, Value> {
  (key: Key): Value;
}

// The build gives each query its own copy of this function and the next: see scripts/lowering/query-copies.mjs.
export function defineQuery<Key extends QueryKey, Value>(
  name: string,
  compute: (key: Key) => Value,
  settings: QuerySettings<Key, NoInfer<Value>> = {},
): Query<Key, Value> {
  const definition = define<Key, Value, undefined>(name, compute, false, settings);
  const query = (key: Key): Value => {
    const known = key.memos[definition.slot];
    if (known === undefined || known instanceof QueryCell) return definition.ask(key, undefined, known);
    return (known === ABSENT ? undefined : known) as Value;
  };
  return withControls(query, definition);
}

/** A query with a second argument, which is compared by identity: a name, a number, a handle or an interned type. */
export function definePairQuery<Key extends QueryKey, Detail, Value>(
  name: string,
  compute: (key: Key, detail: Detail) => Value,
  settings: QuerySettings<Key, NoInfer<Value>, Detail> = {},
): (key: Key, detail: Detail) => Value {
  const definition = define(name, compute, true, settings);
  return (key, detail) => {
    const known = (key.memos[definition.slot] as Map<Detail, unknown> | undefined)?.get(detail);
    if (known === undefined || known instanceof QueryCell) return definition.ask(key, detail, known);
    return (known === ABSENT ? undefined : known) as Value;
  };
}

function define<Key extends QueryKey, Value, Detail>(
  name: string,
  compute: (key: Key, detail: Detail) => Value,
  hasDetail: boolean,
  settings: QuerySettings<Key, Value, Detail>,
): QueryDefinition<Key, Value, Detail> {
  if (settings.isFirewall) firewallsByName.set(name, compute as (key: QueryKey, detail: unknown) => unknown);
  return new QueryDefinition(name, compute, hasDetail, settings);
}

function withControls<Key extends QueryKey, Value>(
  query: (key: Key) => Value,
  definition: QueryDefinition<Key, Value, undefined>,
): Query<Key, Value> {
  const controls: QueryControls<Key, Value> = {
    isCurrent(key) {
      const known = key.memos[definition.slot];
      return known instanceof QueryCell ? known.state === CellState.Clean : known !== undefined;
    },
    peek(key) {
      const known = key.memos[definition.slot];
      return known instanceof QueryCell && known.state === CellState.Clean ? known.value : untracked(() => query(key));
    },
    forget(key) {
      const known = key.memos[definition.slot];
      if (known instanceof QueryCell) discard(known);
      else definition.remove(key, undefined);
    },
  };
  return Object.assign(query, controls);
}

/** Frees the key's results that nothing reads. Those that they read follow in time. */
export function forgetUnread(key: QueryKey): void {
  linkNewCells();
  const cells = key.memos.flatMap((entry) => (entry instanceof QueryCell ? [entry] : []));
  const isUnread = (cell: Cell): boolean => cell.readers === undefined && cell.state !== CellState.Empty;
  for (let cell = cells.find(isUnread); cell !== undefined; cell = cells.find(isUnread)) discard(cell);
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

  ignoresChange(): boolean {
    return false;
  }

  becameSuspect(): void {}

  isWatched(): boolean {
    return true;
  }

  evict(): void {}
}
