// After an edit, finds the function bodies that lie wholly before it or wholly after it, so that they need no skim.

import type { SkimmedBody } from "./skim";

/** Text is compared in pieces of this length, because comparing strings is much faster than comparing characters. */
const PIECE_LENGTH = 1024;

/** The function that this returns must be asked about bodies in source order. */
export function unchangedBodyFinder(
  oldText: string,
  oldSkims: readonly SkimmedBody[],
  text: string,
): (start: number, indent: number) => SkimmedBody | undefined {
  const shorter = Math.min(oldText.length, text.length);
  const prefix = commonLength(shorter, (from, to) => oldText.slice(from, to) === text.slice(from, to));
  const suffix = commonLength(
    shorter - prefix,
    (from, to) =>
      oldText.slice(oldText.length - to, oldText.length - from) === text.slice(text.length - to, text.length - from),
  );
  const growth = text.length - oldText.length;
  let cursor = 0;
  return (start, indent) => {
    const isAfterEdit = start > text.length - suffix;
    if (!isAfterEdit && start >= prefix) return undefined;
    const oldStart = isAfterEdit ? start - growth : start;
    while (cursor < oldSkims.length && oldSkims[cursor].start < oldStart) cursor++;
    const old = oldSkims.at(cursor);
    if (old?.start !== oldStart || old.indent !== indent) return undefined;
    if (!isAfterEdit) return old.readUntil <= prefix ? old : undefined;
    return {
      start,
      end: old.end + growth,
      indent,
      readUntil: old.readUntil + growth,
      typeComments: old.typeComments.map((at) => at + growth),
      fingerprint: old.fingerprint,
    };
  };
}

export function commonLength(most: number, agrees: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = PIECE_LENGTH; step >= 1; step >>= 1) {
    while (length + step <= most && agrees(length, length + step)) length += step;
  }
  return length;
}
