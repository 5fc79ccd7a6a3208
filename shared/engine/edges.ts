// The edges from each cell to those that read it, and the freeing of cells that have lost their last reader.
//
// An orphan is kept for a while: half-typed code often drops a name that the next keystroke brings back.

import { type Cell, CellState, nextMark } from "./cell";

/** A list is quicker to build than a set, and smaller. One longer than this becomes a set when a reader first leaves. */
const SEARCHED_READERS = 64;
/** An orphan is freed after at least this many rounds of changes, and at most twice as many. */
const ORPHAN_ROUNDS = 32;

const unlinked: Cell[] = [];
let youngOrphans: Cell[] = [];
let oldOrphans: Cell[] = [];
let rounds = 0;
let linksLate = false;

function addReader(cell: Cell, reader: Cell): void {
  const { readers } = cell;
  if (readers === undefined) cell.readers = [reader];
  else if (!Array.isArray(readers)) readers.add(reader);
  // Most cells have very few readers, and a list that is pushed to takes room for many.
  else if (readers.length === 1) cell.readers = [readers[0], reader];
  else if (readers.length === 2) cell.readers = [readers[0], readers[1], reader];
  else readers.push(reader);
}

function removeReader(cell: Cell, reader: Cell): void {
  if (Array.isArray(cell.readers) && cell.readers.length > SEARCHED_READERS) cell.readers = new Set(cell.readers);
  const { readers } = cell;
  if (readers === undefined) return;
  if (Array.isArray(readers)) {
    const index = readers.indexOf(reader);
    if (index < 0) return;
    readers[index] = readers[readers.length - 1];
    if (readers.pop() && readers.length > 0) return;
  } else if (!readers.delete(reader) || readers.size > 0) return;
  cell.readers = undefined;
  youngOrphans.push(cell);
}

/** Makes `reads` what the cell has read. */
export function setReads(cell: Cell, reads: Cell[] | undefined): void {
  if (!linksLate || cell.reads !== undefined) relink(cell, reads);
  else if (reads !== undefined) {
    cell.reads = reads.slice();
    unlinked.push(cell);
  }
}

/** Nothing follows an edge until an input changes, so those to the new cells of `work` can wait for `linkNewCells`. */
export function linkingLate<Value>(work: () => Value): Value {
  linksLate = true;
  try {
    return work();
  } finally {
    linksLate = false;
  }
}

/** Adds the edges to new cells. Call it before following any. False if there were none to add. */
export function linkNewCells(limit: number = unlinked.length): boolean {
  if (unlinked.length === 0) return false;
  for (const cell of unlinked.splice(-limit)) {
    const { reads } = cell;
    cell.reads = undefined;
    relink(cell, reads);
  }
  return true;
}

function relink(cell: Cell, reads: Cell[] | undefined): void {
  const [seen, kept] = [nextMark(), nextMark()];
  const before = cell.reads ?? NO_CELLS;
  for (const read of before) read.lastReadBy = seen;
  // A frame may record a cell twice, where another frame read it in between.
  let count = 0;
  for (const read of reads ?? NO_CELLS) {
    if (read.lastReadBy === kept) continue;
    if (read.lastReadBy !== seen) addReader(read, cell);
    read.lastReadBy = kept;
    (reads as Cell[])[count++] = read;
  }
  for (const read of before) if (read.lastReadBy === seen) removeReader(read, cell);
  // A copy has no room to spare, which adds up over millions of cells.
  cell.reads = reads?.slice(0, count);
}

const NO_CELLS: readonly Cell[] = [];

export function discard(cell: Cell): void {
  linkNewCells();
  cell.evict();
  for (const read of cell.reads ?? NO_CELLS) removeReader(read, cell);
  cell.state = CellState.Empty;
}

/** Call it after each round of changes, while no query runs. */
export function freeOldOrphans(): void {
  if (++rounds < ORPHAN_ROUNDS) return;
  rounds = 0;
  linkNewCells();
  const recent = youngOrphans;
  // What only an old orphan read joins this very list, and goes with it.
  youngOrphans = oldOrphans;
  for (const cell of youngOrphans) {
    if (cell.readers === undefined && cell.state !== CellState.Empty && !cell.isWatched()) discard(cell);
  }
  oldOrphans = recent;
  youngOrphans = [];
}
