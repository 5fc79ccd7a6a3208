import { readdirSync } from "node:fs";

// Node's `v8` module is loaded late: it is slow to load, and a short run has no use for it.
const v8 = (): typeof import("node:v8") => require("node:v8");

/** It has no compiler between the baseline and the optimising one. Later versions have, and lack its flags. */
const IS_NODE_20 = process.versions.v8.startsWith("11.3.");

/** Any lower, and on a busy machine the compiler and the collector starve. */
const BACKGROUND_NICENESS = 10;
const MAX_NICENESS = 19;

let mayTune = false;
let isTuned = false;

/** Only the command calls this: the library leaves its host's settings alone. */
export function allowTuning(): void {
  // Flags come and go between versions of V8, which complains on stderr of one that it doesn't know. They are also
  // part of the key of saved compiled code, which is always loaded before they are set.
  mayTune = Number.parseInt(process.versions.v8, 10) <= 13 && process.env.EIDER_SAVE_COMPILED_CODE === undefined;
}

/** Suits V8 to a large program that runs for seconds. */
export function tuneEngine(): void {
  if (!mayTune || isTuned) return;
  isTuned = true;
  const { setFlagsFromString } = v8();
  // Compiling with much inlining takes so long that a check ends before its hot functions are ready.
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  setFlagsFromString("--semi-space-growth-factor=16");
  // V8 would guess from the outlines of files that all nodes live long, and a body's don't.
  setFlagsFromString("--no-allocation-site-pretenuring");
  setFlagsFromString("--no-flush-bytecode");
  setFlagsFromString("--no-allocation-site-tracking");
  // A collection between two slices of work would find the young generation only part full.
  setFlagsFromString("--no-minor-gc-task");
  if (!IS_NODE_20) return;
  // Optimising thousands of lukewarm functions takes more from the main thread than it gives.
  setFlagsFromString("--interrupt-budget=200000");
  setFlagsFromString("--turbo-force-mid-tier-regalloc");
  setFlagsFromString("--no-turbo-loop-peeling");
}

/** Has V8 optimise functions sooner and more cheaply, which pays in a check of seconds with a core to spare. */
export function optimiseEagerly(): void {
  if (!isTuned || !IS_NODE_20) return;
  const { setFlagsFromString } = v8();
  if (demoteBackgroundThreads()) setFlagsFromString("--interrupt-budget=40000");
  setFlagsFromString("--ticks-before-optimization=1");
  setFlagsFromString("--bytecode-size-allowance-per-tick=1000");
  for (const phase of ["load-elimination", "store-elimination", "escape", "move-optimization", "splitting"])
    setFlagsFromString(`--no-turbo-${phase}`);
}

/**
 * V8 compiles on four threads at once, which on a small machine take the check's own core from it. Only Linux lets a
 * process rank its threads. False if that could not be done.
 */
function demoteBackgroundThreads(): boolean {
  if (process.platform !== "linux") return false;
  const { getPriority, setPriority } = require("node:os") as typeof import("node:os");
  try {
    const lower = Math.min(getPriority() + BACKGROUND_NICENESS, MAX_NICENESS);
    for (const thread of readdirSync("/proc/self/task").map(Number))
      if (thread !== process.pid) setPriority(thread, lower);
    return true;
  } catch {
    return false;
  }
}

let heapBytes: number | undefined;

export function heapLimit(): number {
  heapBytes ??= v8().getHeapStatistics().heap_size_limit;
  return heapBytes;
}
