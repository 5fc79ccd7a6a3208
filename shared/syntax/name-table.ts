// A fixed-size cache from the characters of a word to its string and token, so that a word seen before costs no allocation.
import { KEYWORDS, Token } from "./tokens";

const SLOT_BITS = 15;

export const slotWords: string[] = new Array<string>(1 << SLOT_BITS).fill("");
export const slotTokens = new Uint8Array(1 << SLOT_BITS);

/** The slot that holds `text[start..end]`, until the next call. */
export function slotOfWord(text: string, start: number, end: number, hash: number): number {
  const slot = Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS);
  const cached = slotWords[slot];
  const length = end - start;
  if (cached.length === length) {
    let index = 0;
    while (index < length && cached.charCodeAt(index) === text.charCodeAt(start + index)) index++;
    if (index === length) return slot;
  }
  const word = internString(text.slice(start, end));
  slotWords[slot] = word;
  slotTokens[slot] = KEYWORDS.get(word) ?? Token.Name;
  return slot;
}

/** V8 keeps one copy of each property key. That copy compares by address and, unlike a slice, doesn't keep the source alive. */
export function internString(text: string): string {
  const holder: Record<string, boolean> = Object.create(null);
  holder[text] = true;
  return Object.keys(holder)[0];
}
