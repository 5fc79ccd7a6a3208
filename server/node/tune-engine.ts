import { getHeapStatistics, setFlagsFromString } from "node:v8";

/**
 * Suits V8 to a large program that runs for seconds. Only the command does this: the library leaves its host's
 * settings alone. The flags are part of the key of saved compiled code, so set them before loading a bundle.
 */
export function tuneEngine(): void {
  // Flags come and go between versions of V8, which complains on stderr of one that it doesn't know.
  if (Number.parseInt(process.versions.v8, 10) > 13) return;
  // Compiling with much inlining takes so long that a check ends before its hot functions are ready.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  setFlagsFromString("--semi-space-growth-factor=16");
  setFlagsFromString("--no-flush-bytecode");
}

let heapBytes: number | undefined;

export function heapLimit(): number {
  heapBytes ??= getHeapStatistics().heap_size_limit;
  return heapBytes;
}
