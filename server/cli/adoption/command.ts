import { sourceProblemOf } from "../../../shared/adoption/sources";
import type { Module } from "../../../shared/names/handles";
import type { ProjectProblem } from "../../../shared/project/problem";
import type { Project } from "../../../shared/project/project";
import type { Settings } from "../../../shared/project/settings";
import type { OwnFlag } from "../own-flags";
import type { RunResult } from "../print-report";

export interface AdoptionCommand {
  readonly summary: string;
  readonly flags: readonly OwnFlag[];
  /** Options that it always runs with. */
  readonly settings?: Settings;
  /** An error added to `problems` makes the exit status 2. */
  run(project: Project, flags: ReadonlyMap<string, string>, problems: ProjectProblem[]): Partial<RunResult> | undefined;
}

/** Works on each module that can be read. A failure in one is reported, and the others go on. */
export function forSoundModules<Result>(
  modules: readonly Module[],
  problems: ProjectProblem[],
  work: (module: Module) => Result,
): Result[] {
  return modules.flatMap((module) => {
    try {
      const problem = sourceProblemOf(module);
      if (problem === undefined) return [work(module)];
      problems.push({ ...problem, text: `${problem.text.replace(/\.$/, "")}. This file is left out` });
    } catch (failure) {
      problems.push(internalProblem(module, failure));
    }
    return [];
  });
}

export function internalProblem({ path, program }: Module, failure: unknown): ProjectProblem {
  const wantsTrace = program.project.host.variable("EIDER_TRACEBACK") !== undefined;
  const cause = failure instanceof Error ? (wantsTrace ? failure.stack : failure.message) : failure;
  return { severity: "error", path, text: `Eider failed on this file: ${cause}` };
}
