// Rewrites a bundle into code that V8 runs faster before it has optimised it, which is most of a check's time.

import { lowerClosures } from "./closures.mjs";
import { lowerIteration } from "./iteration.mjs";
import { copyQueryDefiners } from "./query-copies.mjs";

/** esbuild puts a comment with its path before each source file's code. */
const FILE_MARKER = /^\/\/ (\S+)$/gm;

export function lowerBundle(bundle) {
  if (/\P{ASCII}/u.test(bundle)) throw new Error("A bundle must be ASCII: see server/node/load-bundle.ts");
  const source = copyQueryDefiners(bundle);
  const files = [...source.matchAll(FILE_MARKER)];
  const isChecker = (offset) => files.findLast(({ index }) => index < offset)?.[1].startsWith("shared/") ?? false;
  return lowerIteration(lowerClosures(source, isChecker));
}
