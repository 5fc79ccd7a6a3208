/** Something that queries can be asked about. It holds their results, so they are freed with it. */
export interface QueryKey {
  /** The same on every run, and whatever was asked first: it picks the canonical member of a cycle. */
  readonly stableName: string;
  /** Starts as `NO_MEMOS`. */
  memos: unknown[];
}

export enum CellState {
  Empty,
  Clean,
  /** Something that it read, directly or not, may have changed. */
  Suspect,
}

let lastMark = 0;

/** A number that no cell has as its `lastReadBy` yet. */
export function nextMark(): number {
  return ++lastMark;
}

/** One memoised result or one input, with its place in the dependency graph. */
export abstract class Cell<Value = unknown> {
  state: CellState = CellState.Empty;
  value: Value | undefined = undefined;
  changedAt = 0;
  verifiedAt = 0;
  /** What it read, in order. Absent when all of that is durable, which makes this durable too. */
  reads: Cell[] | undefined = undefined;
  readers: Cell[] | Set<Cell> | undefined = undefined;
  /** The last frame that recorded this cell, to skip repeats cheaply. */
  lastReadBy = 0;
  /** The depth of its frame while it is being computed, and otherwise -1. */
  depth = -1;
  /** A result that rests on the fallback of a cycle that is still being computed. */
  provisional: { readonly value: Value; readonly head: number } | undefined = undefined;

  abstract recoversFromCycles(): boolean;
  abstract isFirewall(): boolean;
  abstract compute(): Value;
  abstract fallback(): Value;
  abstract equals(before: Value, after: Value): boolean;
  abstract describe(): string;
  abstract ignoresChange(changed: Cell): boolean;
  abstract becameSuspect(): void;
  /** Whether something outside the engine waits to hear that it is suspect. */
  abstract isWatched(): boolean;
  /** Takes it out of its key, so that the next question makes a new cell. */
  abstract evict(): void;
}
