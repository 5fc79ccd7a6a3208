// Where a key keeps its results. Asking a query is the commonest step of a check, so it must be one array read.
//
// Keys of one class are a family, and a query is asked about one family alone. At its first use it gets a slot in that
// family's `memos`. Slot 0 stays empty, for queries not yet used.

import type { QueryKey } from "./cell";

/** What a key starts with. It is never written to. */
export const NO_MEMOS: unknown[] = [undefined];

/** Lists grow by this many slots at a time. */
const GROWTH = 8;

const lastSlots = new Map<unknown, number>();
const EMPTY_SLOTS: unknown[] = [undefined];

export function claimSlot(key: QueryKey): number {
  const slot = (lastSlots.get(key.constructor) ?? 0) + 1;
  lastSlots.set(key.constructor, slot);
  while (EMPTY_SLOTS.length <= slot + GROWTH) EMPTY_SLOTS.push(undefined);
  return slot;
}

/** A copy of `memos` that is long enough for this slot. */
export function withRoomFor(memos: readonly unknown[], slot: number): unknown[] {
  const longer = EMPTY_SLOTS.slice(0, slot + GROWTH - (slot % GROWTH));
  for (let index = 1; index < memos.length; index++) longer[index] = memos[index];
  return longer;
}
