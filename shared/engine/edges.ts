// The edges from each cell to those that read it, and the freeing of cells that have lost their last reader.
//
// Such an orphan is kept for a while: half-typed code often drops a name that the next keystroke brings back.

import { type Cell, CellState } from "./cell";

/** A list is quicker to build than a set, and smaller. One longer than this becomes a set when a reader first leaves. */
const SEARCHED_READERS = 64;
/** An orphan is freed after at least this many rounds of changes, and at most twice as many. */
const ORPHAN_ROUNDS = 32;

let youngOrphans: Cell[] = [];
let oldOrphans: Cell[] = [];
let rounds = 0;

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

/** Makes `reads` what the cell has read. `seen` and `kept` are numbers that no frame has or will have. */
export function relink(cell: Cell, reads: Cell[] | undefined, seen: number, kept: number): void {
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
  cell.evict();
  for (const read of cell.reads ?? NO_CELLS) removeReader(read, cell);
  cell.state = CellState.Empty;
}

/** Call it after each round of changes, while no query runs. */
export function freeOldOrphans(): void {
  if (++rounds < ORPHAN_ROUNDS) return;
  rounds = 0;
  const recent = youngOrphans;
  // What only an old orphan read joins this very list, and goes with it.
  youngOrphans = oldOrphans;
  for (const cell of youngOrphans) {
    if (cell.readers === undefined && cell.state !== CellState.Empty && !cell.isWatched()) discard(cell);
  }
  oldOrphans = recent;
  youngOrphans = [];
}
