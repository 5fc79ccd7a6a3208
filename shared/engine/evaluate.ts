// Brings cells up to date.
//
// Changing an input marks all that depends on it as suspect. Reading a suspect cell refreshes what it read, in order,
// and recomputes it only if one of those really changed. Marking stops at a firewall: a cheap query close to the
// inputs, which is recomputed at once and passes the mark on only if it changed. So an edit in one body never
// visits the rest of the workspace.
//
// Reading a cell that is being computed is a cycle, and gives that cell's fallback. Every result computed from the
// fallback is provisional, and is dropped when the cycle's head finishes. The head keeps its own result only if it is
// the canonical member. Otherwise the canonical one is computed first, so no answer depends on where we came in.
//
// A long chain of definitions, asked from its far end, would overflow the stack. So when the frames reach a limit,
// they are abandoned back to a base, a cell from halfway up is computed from there, and the base starts again.

import { type Cell, CellState, nextMark } from "./cell";
import { freeOldOrphans, linkNewCells, setReads } from "./edges";

/** A query with no fallback may be entered again while it runs, on the way to one that has. More often is a fault. */
const MAX_REENTRIES = 40;
/** How many queries may wait for each other on the stack. */
const MAX_QUERY_DEPTH = 128;
/** How many abandoned stretches of a chain may wait. A chain that needs more is taken to have no end. */
const MAX_POSTPONED_STRETCHES = 5000;
const RESTART_DEPTH = 48;
const HALFWAY_DEPTH = (RESTART_DEPTH + MAX_QUERY_DEPTH) / 2;
const TOO_DEEP = new Error("A chain of queries is being restarted");
const NO_CYCLE = 0x3fffffff;

interface Frame {
  /** Each cell that bears this mark is among `reads`. */
  id: number;
  reads: Cell[] | undefined;
  /** The depth of the outermost running cell whose fallback this frame has seen. */
  head: number;
  /** The cells that hold provisional results from within this frame. */
  members: Cell[] | undefined;
  reentries: number;
}

const frames: Frame[] = [];
const suspectFirewalls: Cell[] = [];
let current: Frame | undefined;
let revision = 1;
let tracksReaders = true;
let mayRestart = true;
/** Set while frames are being abandoned: the cell to compute first. */
let postponed: Cell | undefined;
let halfwayCell: Cell | undefined;

export function readCell<Value>(cell: Cell<Value>): Value {
  if (cell.state !== CellState.Clean) return readSlowly(cell);
  if (cell.reads !== undefined) record(cell);
  return cell.value as Value;
}

/** Runs `work` without making the running query depend on what it reads. */
export function untracked<Value>(work: () => Value): Value {
  const frame = current;
  if (frame === undefined) return work();
  const { reads } = frame;
  const count = reads?.length ?? 0;
  try {
    return work();
  } finally {
    frame.reads?.splice(count);
    frame.reads = reads;
    frame.id = nextMark();
  }
}

/** For a read that one query repeats often: while the same query runs, the last answer stands, and is already recorded. */
export function onceInEachRun<Key, Value>(read: (key: Key) => Value): (key: Key) => Value {
  let last: { readonly run: number; readonly key: Key; readonly value: Value } | undefined;
  return (key) => {
    if (last?.key === key && last.run === current?.id) return last.value;
    const value = read(key);
    last = current && { run: current.id, key, value };
    return value;
  };
}

/** The queries that `work` runs are not prepared for changes, so use this only where no input will change. */
export function withFixedInputs<Value>(work: () => Value): Value {
  tracksReaders = false;
  try {
    return work();
  } finally {
    tracksReaders = true;
  }
}

/**
 * Runs `work` with fixed inputs, and finds the firewalls that its result rests on. There are none to give if it read
 * an input other than through a firewall.
 */
export function firewallsBehind<Value>(work: () => Value): { value: Value; firewalls: Cell[] | undefined } {
  const root: Frame = { id: nextMark(), reads: undefined, head: NO_CYCLE, members: undefined, reentries: 0 };
  frames.push(root);
  current = root;
  let value: Value;
  try {
    value = withFixedInputs(work);
  } finally {
    frames.pop();
    current = undefined;
  }
  const firewalls: Cell[] = [];
  const mark = nextMark();
  const pending = root.reads ?? [];
  for (let cell = pending.pop(); cell !== undefined; cell = pending.pop()) {
    if (cell.lastReadBy === mark) continue;
    cell.lastReadBy = mark;
    if (cell.isFirewall()) firewalls.push(cell);
    else if (cell.reads?.length === 0) return { value, firewalls: undefined };
    else for (const read of cell.reads ?? []) if (read.lastReadBy !== mark) pending.push(read);
  }
  return { value, firewalls };
}

export function changeInput<Value>(input: Cell<Value>, value: Value): void {
  input.value = value;
  announceChange(input);
}

/** Brings the suspect firewalls up to date. Call it after setting inputs, before reading anything. */
export function settleFirewalls(): void {
  for (let index = 0; index < suspectFirewalls.length; index++) {
    const cell = suspectFirewalls[index];
    if (cell.state === CellState.Suspect) refresh(cell);
  }
  suspectFirewalls.length = 0;
  freeOldOrphans();
}

function announceChange(changed: Cell): void {
  linkNewCells();
  changed.changedAt = ++revision;
  const pending: Cell[] = [changed];
  for (let cell = pending.pop(); cell !== undefined; cell = pending.pop()) {
    for (const reader of cell.readers ?? []) {
      if (reader.state !== CellState.Clean || (cell === changed && reader.ignoresChange(changed))) continue;
      reader.state = CellState.Suspect;
      reader.becameSuspect();
      (reader.isFirewall() ? suspectFirewalls : pending).push(reader);
    }
  }
}

function record(cell: Cell): void {
  const frame = current;
  if (frame === undefined || cell.lastReadBy === frame.id) return;
  cell.lastReadBy = frame.id;
  if (frame.reads === undefined) frame.reads = [cell];
  else frame.reads.push(cell);
}

function readSlowly<Value>(cell: Cell<Value>): Value {
  if (cell.depth >= 0) return reenter(cell);
  if (cell.provisional === undefined) refresh(cell);
  if (cell.provisional === undefined) return readCell(cell);
  taint(cell.provisional.head);
  return cell.provisional.value;
}

function taint(head: number): void {
  if (current !== undefined && head < current.head) current.head = head;
}

function reenter<Value>(cell: Cell<Value>): Value {
  if (cell.recoversFromCycles()) {
    taint(cell.depth);
    return cell.fallback();
  }
  const frame = frames[cell.depth];
  if (frame.reentries >= MAX_REENTRIES) throw new Error(`${cell.describe()} depends on itself`);
  frame.reentries++;
  try {
    return cell.compute();
  } finally {
    frame.reentries--;
  }
}

function enter(cell: Cell): Frame {
  const frame: Frame = { id: nextMark(), reads: undefined, head: NO_CYCLE, members: undefined, reentries: 0 };
  cell.depth = frames.push(frame) - 1;
  current = frame;
  return frame;
}

function leave(cell: Cell): void {
  frames.pop();
  current = cell.depth > 0 ? frames[cell.depth - 1] : undefined;
  cell.depth = -1;
}

function dropProvisionalResults(frame: Frame): void {
  for (const member of frame.members ?? []) member.provisional = undefined;
}

/** Leaves the cell clean, or with a provisional result. */
function refresh(cell: Cell): void {
  const depth = frames.length;
  if (depth >= RESTART_DEPTH && mayRestart) {
    if (depth === HALFWAY_DEPTH) halfwayCell = cell;
    if (depth >= MAX_QUERY_DEPTH) postponed = halfwayCell;
    if (postponed !== undefined) throw TOO_DEEP;
    if (depth === RESTART_DEPTH) {
      refreshInStretches(cell);
      return;
    }
  }
  refreshHere(cell);
}

function refreshInStretches(first: Cell): void {
  const waiting = [first];
  try {
    while (waiting.length > 0) {
      try {
        refreshHere(waiting[waiting.length - 1]);
        waiting.pop();
      } catch (failure) {
        const next = postponed;
        postponed = undefined;
        if (next === undefined) throw failure;
        // A long cycle must be on the stack as a whole, to be seen as one.
        if (waiting.includes(next) || waiting.length >= MAX_POSTPONED_STRETCHES) mayRestart = false;
        else waiting.push(next);
      }
    }
  } finally {
    mayRestart = true;
    halfwayCell = undefined;
  }
}

function refreshHere(cell: Cell): void {
  if (cell.state === CellState.Suspect && stillHolds(cell)) {
    cell.state = CellState.Clean;
    cell.verifiedAt = revision;
    return;
  }
  while (cell.state !== CellState.Clean && cell.provisional === undefined) recompute(cell);
}

function stillHolds(cell: Cell): boolean {
  const frame = enter(cell);
  try {
    for (const read of cell.reads ?? []) {
      if (read.depth >= 0 || read.provisional !== undefined) return false;
      if (read.state !== CellState.Clean) refresh(read);
      if (read.state !== CellState.Clean || read.changedAt > cell.verifiedAt) return false;
    }
    return true;
  } catch {
    if (postponed !== undefined) throw TOO_DEEP;
    // Recomputing meets the same failure, where the query itself can handle it.
    return false;
  } finally {
    leave(cell);
    dropProvisionalResults(frame);
  }
}

function recompute(cell: Cell): void {
  const frame = enter(cell);
  const depth = cell.depth;
  let value: unknown;
  try {
    value = cell.compute();
    // The query caught what was meant to abandon it, so its result is worthless.
    if (postponed !== undefined) throw TOO_DEEP;
  } catch (failure) {
    leave(cell);
    dropProvisionalResults(frame);
    // Whoever catches this must run again when its cause changes.
    if (postponed === undefined) for (const read of frame.reads ?? []) record(read);
    throw failure;
  }
  leave(cell);
  if (frame.head === NO_CYCLE) store(cell, value, frame.reads);
  else if (frame.head < depth) holdProvisionally(cell, value, frame);
  else closeCycle(cell, value, frame);
}

/** The caller takes over the frame's reads, so that the cycle's head ends up with those of all its members. */
function holdProvisionally(cell: Cell, value: unknown, frame: Frame): void {
  const caller = frames[frames.length - 1];
  cell.provisional = { value, head: frame.head };
  caller.members ??= [];
  caller.members.push(cell);
  for (const member of frame.members ?? []) {
    if (member.provisional !== undefined) member.provisional = { value: member.provisional.value, head: frame.head };
    caller.members.push(member);
  }
  for (const read of frame.reads ?? []) record(read);
  taint(frame.head);
}

function closeCycle(head: Cell, value: unknown, frame: Frame): void {
  dropProvisionalResults(frame);
  let canonical = head;
  for (const member of frame.members ?? []) {
    if (member.recoversFromCycles() && member.describe() < canonical.describe()) canonical = member;
  }
  if (canonical === head) store(head, value, frame.reads);
  else refresh(canonical);
}

function store(cell: Cell, value: unknown, reads: Cell[] | undefined): void {
  if (cell.state === CellState.Empty) {
    cell.value = value;
  } else if (!cell.equals(cell.value, value)) {
    cell.value = value;
    if (cell.isFirewall()) announceChange(cell);
    else cell.changedAt = revision;
  }
  if (!tracksReaders) cell.reads = reads?.slice();
  else if (reads !== cell.reads) setReads(cell, reads);
  cell.state = CellState.Clean;
  cell.verifiedAt = revision;
}
