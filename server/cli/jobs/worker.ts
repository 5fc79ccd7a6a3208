// Spreads jobs over threads. Each has a whole checker of its own, and takes the next job from a shared counter.
// Neighbouring files use the same declarations, so every thread works through a stretch of its own, and helps with
// the others' stretches from their far ends once it is done.

import { join } from "node:path";
import type { FileJob } from "../../../shared/workspace/check-plan";
import { journal, startJournal } from "../../node/journal";
import { ownCompiledCode } from "../../node/load-bundle";
import { createNodeHost } from "../../node/node-host";
import type { Observation } from "../../node/observations";
import type { CommandLine } from "../arguments";
import type { JobResult, RunnerReadings } from "./runner";
import { JobRunner, projectOfCommand } from "./runner";

/** A thread takes its share in at least this many parts, so that the others can help with what is left. */
const BATCHES_FOR_EACH_THREAD = 8;
const WORKER_STACK_MB = 8;
const WORKER_YOUNG_HEAP_MB = 96;

interface Assignment {
  readonly cwd: string;
  readonly commandLine: CommandLine;
  readonly recordsEvidence: boolean;
  readonly jobs: readonly FileJob[];
  /** For each job, whether a thread has taken it. */
  readonly taken: Int32Array;
  readonly thread: number;
  readonly threads: number;
}

export interface ThreadReport {
  readonly results: readonly JobResult[];
  readonly readings: RunnerReadings;
  readonly observations: readonly Observation[] | undefined;
}

/** Node's worker module is loaded late: a small check has no use for it. */
function threadModule(): typeof import("node:worker_threads") {
  return require("node:worker_threads");
}

function doShare({ jobs, taken, thread, threads }: Assignment, runner: JobRunner, onJob: () => void): JobResult[] {
  const startOf = (share: number): number => Math.floor((jobs.length * share) / threads);
  const [start, ownCount] = [startOf(thread), startOf(thread + 1) - startOf(thread)];
  let step = 0;
  const take = (): FileJob | undefined => {
    for (; step < jobs.length; step++) {
      const index = step < ownCount ? start + step : (start - (step - ownCount) - 1 + jobs.length) % jobs.length;
      if (Atomics.exchange(taken, index, 1) !== 0) continue;
      onJob();
      return jobs[index];
    }
    return undefined;
  };
  return runner.runAll(take, threads === 1 ? jobs.length : Math.ceil(ownCount / BATCHES_FOR_EACH_THREAD));
}

/** The entry of a worker thread. */
export function serveJobs(): void {
  const { workerData, parentPort } = threadModule();
  const assignment: Assignment = workerData;
  if (assignment.recordsEvidence) startJournal();
  const project = projectOfCommand(createNodeHost({ live: false }), assignment.cwd, assignment.commandLine);
  const runner = new JobRunner(project, assignment.recordsEvidence);
  const results = doShare(assignment, runner, () => {});
  const report: ThreadReport = { results, readings: runner.readings(), observations: journal()?.observations() };
  parentPort?.postMessage(report);
}

function startWorker(assignment: Assignment, compiledCode: Uint8Array | undefined): Promise<ThreadReport | Error> {
  return new Promise((resolve) => {
    const workerData = { ...assignment, compiledCode };
    const resourceLimits = { stackSizeMb: WORKER_STACK_MB, maxYoungGenerationSizeMb: WORKER_YOUNG_HEAP_MB };
    new (threadModule().Worker)(join(__dirname, "eider.js"), { workerData, argv: ["--worker"], resourceLimits })
      .once("message", resolve)
      .once("error", resolve)
      .once("exit", (status) => resolve(new Error(`it ended with status ${status}`)));
  });
}

export interface SharedRun extends Pick<Assignment, "cwd" | "commandLine" | "recordsEvidence" | "jobs" | "threads"> {
  /** This thread's own. */
  readonly runner: JobRunner;
  /** Told how many of the jobs have been taken, each time that this thread takes one. */
  readonly onProgress: ((taken: number) => void) | undefined;
}

/** A worker that dies gives an error in place of its report, and the jobs that it took have no result. */
export async function runOnThreads({
  runner,
  onProgress,
  ...shared
}: SharedRun): Promise<{ own: JobResult[]; others: (ThreadReport | Error)[] }> {
  const taken = new Int32Array(new SharedArrayBuffer(4 * shared.jobs.length));
  const compiledCode = shared.threads > 1 ? ownCompiledCode() : undefined;
  const workers = Array.from({ length: shared.threads - 1 }, (_, index) =>
    startWorker({ ...shared, taken, thread: index + 1 }, compiledCode),
  );
  const own = doShare({ ...shared, taken, thread: 0 }, runner, () =>
    onProgress?.(taken.reduce((sum, flag) => sum + flag, 0)),
  );
  return { own, others: await Promise.all(workers) };
}
