// How much of the machine a round of jobs is worth.

import type { FileJob } from "../../../shared/workspace/check-plan";
import { sizeOfFile } from "../../node/node-host";
import { collectRarely, coreCount, optimiseEagerly, tuneEngine } from "../../node/tune-engine";

/** Less than this is checked before tuning V8 could pay for itself. */
const BYTES_WORTH_TUNING = 20_000;
/** Less than this is checked before V8's eager optimising could pay for itself. */
const BYTES_WORTH_OPTIMISING = 3_000_000;
/** Starting a thread, which must warm up and read shared declarations anew, costs about as much as checking this. */
const THREAD_COST_IN_BYTES = 1_000_000;
/** The same for a thread that takes the core of V8's compiler, and so slows the others' warming up too. */
const CROWDED_THREAD_COST_IN_BYTES = 5_000_000;
/** Past this many, threads mostly repeat each other's work on shared declarations. */
const MAX_AUTOMATIC_THREADS = 8;
/** Each thread keeps about a third of another core busy with compiling and collecting garbage. */
const CORES_FOR_EACH_THREAD = 1.35;

/** Suits V8 to the jobs, and gives the number of threads to do them on. */
export function prepareMachine(jobs: readonly FileJob[], wantedThreads: number | undefined): number {
  const bytes = jobs.reduce((sum, job) => sum + (job.isReported ? sizeOfFile(job.path) : 0), 0);
  if (jobs.length > 1 || bytes >= BYTES_WORTH_TUNING) tuneEngine();
  const atMost = (threads: number): number => Math.max(1, Math.min(threads, jobs.length));
  if (bytes < BYTES_WORTH_OPTIMISING) return atMost(wantedThreads ?? 1);
  const threads = atMost(wantedThreads ?? automaticThreads(bytes, coreCount()));
  optimiseEagerly(threads);
  collectRarely();
  return threads;
}

export function automaticThreads(bytes: number, cores: number): number {
  // The nth thread takes about 1/n² of the whole off the time.
  const worthStarting = (cost: number): number => Math.floor(Math.sqrt(bytes / cost));
  const withSpareCores = Math.min(worthStarting(THREAD_COST_IN_BYTES), Math.ceil(cores / 2));
  const crowded = Math.min(worthStarting(CROWDED_THREAD_COST_IN_BYTES), Math.ceil(cores / CORES_FOR_EACH_THREAD));
  return Math.min(Math.max(withSpareCores, crowded, 1), MAX_AUTOMATIC_THREADS);
}
