/** Text is compared in pieces of up to this length, because comparing strings is much faster than comparing characters. */
const PIECE_LENGTH = 16384;

/** How many characters two texts share at their start and at their end, which don't overlap. */
export function commonEnds(a: string, b: string): { prefix: number; suffix: number } {
  const shorter = Math.min(a.length, b.length);
  const prefix = commonLength(shorter, (from, to) => a.slice(from, to) === b.slice(from, to));
  const suffix = commonLength(
    shorter - prefix,
    (from, to) => a.slice(a.length - to, a.length - from) === b.slice(b.length - to, b.length - from),
  );
  return { prefix, suffix };
}

function commonLength(most: number, agrees: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = PIECE_LENGTH; step >= 1; step >>= 1) {
    while (length + step <= most && agrees(length, length + step)) length += step;
  }
  return length;
}
