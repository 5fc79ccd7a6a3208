// Where a key keeps its results. Asking a query is the commonest step of a check, so it must be one array read.
//
// Keys of one class are a family, and a query is asked about one family alone. At its first use it gets two slots in
// that family's `memos`: one for durable results, and the next for cells. Slot 0 stays empty, for queries not yet used.

import type { QueryKey } from "./cell";

/** What a key starts with. It is never written to. */
export const NO_MEMOS: unknown[] = [undefined, undefined];

/** Lists grow by this many slots at a time. */
const GROWTH = 8;

const nextSlots = new Map<unknown, number>();
const EMPTY_SLOTS: unknown[] = [undefined, undefined];

export function claimSlots(key: QueryKey): number {
  const slot = nextSlots.get(key.constructor) ?? NO_MEMOS.length;
  nextSlots.set(key.constructor, slot + 2);
  while (EMPTY_SLOTS.length < slot + 2 + GROWTH) EMPTY_SLOTS.push(undefined);
  return slot;
}

/** The key's `memos`, made long enough for this slot and the next. */
export function withRoomFor(key: QueryKey, memos: unknown[], slot: number): unknown[] {
  if (slot + 1 < memos.length) return memos;
  const longer = EMPTY_SLOTS.slice(0, slot + GROWTH - (slot % GROWTH));
  for (let index = NO_MEMOS.length; index < memos.length; index++) longer[index] = memos[index];
  key.memos = longer;
  return longer;
}
