import { commonLength } from "../../syntax/unchanged-bodies";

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
