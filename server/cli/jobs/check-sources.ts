// Gets each file's diagnostics by the cheapest road: from the cache, or else from one of the threads.

import type { CheckedText } from "../../../shared/project/baseline";
import { displayPath } from "../../../shared/project/paths";
import type { ProjectProblem } from "../../../shared/project/problem";
import type { Project } from "../../../shared/project/project";
import { textFingerprint } from "../../../shared/text/fingerprint";
import { journal } from "../../node/journal";
import type { CommandLine } from "../arguments";
import { readsStream } from "../arguments";
import type { Terminal } from "../print-report";
import { prepareMachine } from "./effort";
import { cachePlaceOf, ResultCache } from "./result-cache";
import type { RunnerReadings } from "./runner";
import { JobRunner } from "./runner";
import { runOnThreads } from "./worker";

/** A shorter run shows no progress, which would only flicker. */
const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 100;

export async function checkSources(
  project: Project,
  commandLine: CommandLine,
  problems: ProjectProblem[],
  terminal: Terminal | undefined,
): Promise<{ files: CheckedText[]; summary: string; missingStubs: string[] }> {
  const { cwd, options } = project;
  const place = project.sources.length > 0 ? cachePlaceOf(project, commandLine) : undefined;
  const recordsEvidence = place !== undefined;
  const runner = new JobRunner(project, recordsEvidence);
  const planner = runner.createWorkspace();
  const cache = place && new ResultCache(place, cwd, planner.evidence());
  const plan = planner.plan(project.sources, shardFilter(cwd, commandLine.shard));
  const readings: RunnerReadings[] = [];
  const counts = { checked: 0, cached: 0, threads: 1 };
  for (let planned = plan.takeJobs(); planned.length > 0; planned = plan.takeJobs()) {
    const jobs = planned.filter((job) => {
      const outcome = cache?.lookUp(job);
      if (outcome !== undefined) plan.finish(outcome);
      counts[outcome === undefined ? "checked" : "cached"] += Number(job.isReported);
      return outcome === undefined;
    });
    const wanted = options.numWorkers === "auto" ? undefined : options.numWorkers;
    const threads = prepareMachine(jobs, readsStream(commandLine) ? 1 : wanted);
    counts.threads = Math.max(counts.threads, threads);
    const onProgress = terminal && progressReporter(terminal, jobs.length);
    const { own, others } = await runOnThreads({
      cwd,
      commandLine,
      recordsEvidence,
      jobs,
      threads,
      runner,
      onProgress,
    });
    const reports = others.flatMap((other) => (other instanceof Error ? [] : [other]));
    for (const other of others) {
      if (other instanceof Error)
        problems.push({
          severity: "error",
          text: `A worker thread died, so some files were not checked: ${other.message}. Try -n 1`,
        });
    }
    for (const report of reports) journal()?.merge(report.observations);
    readings.push(...reports.map((report) => report.readings));
    for (const result of [own, ...reports.map((report) => report.results)].flat()) {
      plan.finish(result);
      cache?.add(result);
    }
  }
  terminal?.showProgress("");
  cache?.save([...readings, runner.readings()]);
  problems.push(...plan.problems);
  const files = plan.results().map(({ path, diagnostics }) => {
    let text: string | undefined;
    return {
      path,
      diagnostics,
      // Few kinds of output need the text, and after a cached run it has not been decoded.
      get text(): string {
        text ??= project.namedPaths.get(path)?.text ?? planner.textOf(path) ?? "";
        return text;
      },
    };
  });
  return {
    files,
    missingStubs: options.installTypes ? plan.missingStubs() : [],
    summary: `Files checked: ${counts.checked}; taken from the cache: ${counts.cached}; threads: ${counts.threads}\n`,
  };
}

/** A file's share follows from its path alone, so adding a file moves no other. */
function shardFilter(cwd: string, shard: CommandLine["shard"]): ((path: string) => boolean) | undefined {
  return (
    shard &&
    ((path): boolean => Math.floor(textFingerprint(displayPath(cwd, path)) / 2 ** 32) % shard.count === shard.index - 1)
  );
}

function progressReporter(terminal: Terminal, total: number): (taken: number) => void {
  let next = Date.now() + PROGRESS_DELAY_MS;
  return (taken) => {
    if (Date.now() < next) return;
    terminal.showProgress(`Checking ${taken} of ${total} files`);
    next = Date.now() + PROGRESS_INTERVAL_MS;
  };
}
