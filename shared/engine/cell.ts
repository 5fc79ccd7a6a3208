/** Something that queries can be asked about. It holds their results, so they are freed with it. */
export interface QueryKey {
  /** The same on every run, and whatever was asked first: it picks the canonical member of a cycle. */
  readonly stableName: string;
  readonly memos: unknown[];
}

export enum CellState {
  Empty,
  Clean,
  /** Something that it read, directly or not, may have changed. */
  Suspect,
}

/** Most cells have no more readers than this, and a list of them is several times smaller than a set. */
const FEW_READERS = 8;

/** One memoised result or one input, with its place in the dependency graph. */
export abstract class Cell<Value = unknown> {
  state: CellState = CellState.Empty;
  value: Value | undefined = undefined;
  changedAt = 0;
  verifiedAt = 0;
  /** What it read, in order. Absent when all of that is durable, which makes this durable too. */
  reads: Cell[] | undefined = undefined;
  readers: readonly Cell[] | Set<Cell> | undefined = undefined;
  /** The last frame that recorded this cell, to skip repeats cheaply. */
  lastReadBy = 0;
  /** The depth of its frame while it is being computed, and otherwise -1. */
  depth = -1;
  /** A result that rests on the fallback of a cycle that is still being computed. */
  provisional: { readonly value: Value; readonly head: number } | undefined = undefined;

  addReader(reader: Cell): void {
    const { readers } = this;
    if (readers === undefined) this.readers = [reader];
    else if (readers instanceof Set) readers.add(reader);
    else if (readers.length >= FEW_READERS) this.readers = new Set(readers).add(reader);
    else if (!readers.includes(reader)) this.readers = readers.toSpliced(readers.length, 0, reader);
  }

  removeReader(reader: Cell): void {
    const { readers } = this;
    if (readers instanceof Set) readers.delete(reader);
    else if (readers?.includes(reader)) this.readers = readers.toSpliced(readers.indexOf(reader), 1);
  }

  abstract recoversFromCycles(): boolean;
  abstract isFirewall(): boolean;
  abstract compute(): Value;
  abstract fallback(): Value;
  abstract equals(before: Value, after: Value): boolean;
  abstract describe(): string;
  abstract becameSuspect(): void;
}
