import { readdirSync } from "node:fs";

// These are loaded late: they are slow to load, and a short run has no use for them.
const v8 = (): typeof import("node:v8") => require("node:v8");
const os = (): typeof import("node:os") => require("node:os");

/** It has no compiler between the baseline and the optimising one. Later versions have, and lack its flags. */
const IS_NODE_20 = process.versions.v8.startsWith("11.3.");

/** Any lower, and on a busy machine the compiler and the collector starve. */
const BACKGROUND_NICENESS = 10;

let mayTune = false;
let isTuned = false;
let isEager = false;

/** Only the command and the server call this: the library leaves its host's settings alone. */
export function allowTuning(): void {
  // Flags come and go between versions of V8, which complains on stderr of one that it doesn't know. They are also
  // part of the key of saved compiled code, so the main thread loads that before it sets them.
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
  setFlagsFromString("--no-allocation-site-tracking");
  setFlagsFromString("--no-flush-bytecode");
  // A collection between two slices of work would find the young generation only part full.
  setFlagsFromString("--no-minor-gc-task");
  if (!IS_NODE_20) return;
  // Optimising thousands of lukewarm functions takes more from the main thread than it gives.
  setFlagsFromString("--interrupt-budget=200000");
  // The compiler's time counts for more than the last few percent of its code's speed.
  setFlagsFromString("--turbo-force-mid-tier-regalloc");
  for (const phase of [
    "loop-peeling",
    "load-elimination",
    "store-elimination",
    "escape",
    "move-optimization",
    "splitting",
  ])
    setFlagsFromString(`--no-turbo-${phase}`);
}

/** Has V8 optimise functions sooner, which pays where each of our threads has a second core. */
export function optimiseEagerly(threads: number): void {
  if (!isTuned || !IS_NODE_20 || isEager || coreCount() < 2 * threads) return;
  isEager = true;
  const { setFlagsFromString } = v8();
  if (demoteBackgroundThreads()) setFlagsFromString("--interrupt-budget=40000");
  setFlagsFromString("--ticks-before-optimization=1");
  setFlagsFromString("--bytecode-size-allowance-per-tick=1000");
}

/**
 * V8 compiles on four threads at once, which on a small machine take the check's own core from it. Only Linux lets a
 * process rank its threads. False if that could not be done.
 */
function demoteBackgroundThreads(): boolean {
  if (process.platform !== "linux") return false;
  const { constants, getPriority, setPriority } = os();
  try {
    const lower = Math.min(getPriority() + BACKGROUND_NICENESS, constants.priority.PRIORITY_LOW);
    const threads = readdirSync("/proc/self/task").map(Number);
    // Under the /proc of another namespace, these numbers would name other processes.
    if (!threads.includes(process.pid)) return false;
    for (const thread of threads) if (thread !== process.pid) setPriority(thread, lower);
    return true;
  } catch {
    return false;
  }
}

/** For a one-shot check, where nearly all that outlives the young generation is kept to the end. */
export function collectRarely(): void {
  if (isTuned) v8().setFlagsFromString("--heap-growing-percent=300");
}

export function coreCount(): number {
  return os().availableParallelism();
}

let heapBytes: number | undefined;

export function heapLimit(): number {
  heapBytes ??= v8().getHeapStatistics().heap_size_limit;
  return heapBytes;
}
