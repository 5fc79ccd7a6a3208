// Immutable sets of small numbers. Most operations are on two references to one set, and allocate nothing.

export type BitSet = readonly number[];

export const NO_BITS: BitSet = [];

/** V8 keeps this many bits of a number without allocating. */
const WORD_BITS = 30;

export function hasBit(set: BitSet, bit: number): boolean {
  const word = (bit / WORD_BITS) | 0;
  return word < set.length && (set[word] & (1 << (bit % WORD_BITS))) !== 0;
}

export function withBit(set: BitSet, bit: number, isSet: boolean): BitSet {
  if (hasBit(set, bit) === isSet) return set;
  const word = (bit / WORD_BITS) | 0;
  const changed = set.length === 0 ? [0] : set.slice();
  while (changed.length <= word) changed.push(0);
  changed[word] ^= 1 << (bit % WORD_BITS);
  return changed;
}

export function unionOfBits(a: BitSet, b: BitSet): BitSet {
  if (a === b || b.length === 0) return a;
  if (a.length < b.length) return unionOfBits(b, a);
  return a.map((word, index) => (index < b.length ? word | b[index] : word));
}

export function commonBits(a: BitSet, b: BitSet): BitSet {
  if (a === b) return a;
  return a.length > b.length ? commonBits(b, a) : a.map((word, index) => word & b[index]);
}
