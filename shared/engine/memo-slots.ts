// Where a key keeps its results. Asking a query is the commonest step of a check, so it must be a few array reads.
//
// Keys of one class are a family, whose number is first in a key's `memos`. A query gets two slots in each family
// that it is asked about: one for durable results, and the next for cells.

import type { QueryKey } from "./cell";

const families = new Map<unknown, number>();
const nextSlots: number[] = [];

/** What a query's first slot holds. `slots` is the query's own list of its slot in each family. */
export function knownEntry({ memos }: QueryKey, slots: readonly number[]): unknown {
  if (memos.length === 0) return undefined;
  const family = memos[0] as number;
  const slot = family < slots.length ? slots[family] : 0;
  return slot > 0 && slot < memos.length ? memos[slot] : undefined;
}

/** The query's first slot in this key, with room made for both. */
export function slotIn(key: QueryKey, slots: number[]): number {
  const { memos } = key;
  if (memos.length === 0) memos.push(familyOf(key));
  const family = memos[0] as number;
  while (slots.length <= family) slots.push(0);
  if (slots[family] === 0) {
    slots[family] = nextSlots[family];
    nextSlots[family] += 2;
  }
  const slot = slots[family];
  while (memos.length < slot + 2) memos.push(undefined);
  return slot;
}

function familyOf(key: QueryKey): number {
  let family = families.get(key.constructor);
  if (family === undefined) {
    family = nextSlots.push(1) - 1;
    families.set(key.constructor, family);
  }
  return family;
}
