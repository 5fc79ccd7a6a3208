// The entry of the bundle behind `eider stubgen`, `eider annotate`, `eider coverage` and the coverage reports.

import { defaultOptions } from "../../../shared/project/options";
import { createProject } from "../../../shared/project/project";
import { createNodeHost } from "../../node/node-host";
import { commandLineOf } from "../check";
import { formatProblem } from "../formats/text";
import { helpOfCommand, takeOwnFlags } from "../own-flags";
import type { RunResult } from "../print-report";
import { hasFatalProblem } from "../report";
import { annotateCommand } from "./annotate";
import type { AdoptionCommand } from "./command";
import { coverageCommand } from "./coverage";
import { stubgenCommand } from "./stubgen";

export { writeCoverageReports } from "./coverage-reports";

const COMMANDS: Readonly<Record<string, AdoptionCommand>> = {
  stubgen: stubgenCommand,
  annotate: annotateCommand,
  coverage: coverageCommand,
};

export function runAdoptionCommand(name: string, args: readonly string[], cwd: string): RunResult {
  const command = COMMANDS[name];
  const host = createNodeHost({ live: false });
  const { own, rest, problems } = takeOwnFlags(command.flags, args);
  const commandLine = commandLineOf(host, cwd, rest);
  if (commandLine.wantsHelp)
    return { stdout: helpOfCommand(name, command.summary, command.flags), stderr: "", status: 0 };
  problems.push(...commandLine.problems);
  const { watches, writesBaseline, shard, shadowFiles, flags } = commandLine;
  if (watches || writesBaseline || shard || shadowFiles.size > 0 || flags.command !== undefined) {
    const text = "-c, --watch, --shard, --shadow-file and --write-baseline work only with eider check";
    problems.push({ severity: "error", text });
  }
  const project = hasFatalProblem(problems)
    ? undefined
    : createProject({ host, cwd, flags: { ...flags, settings: { ...flags.settings, ...command.settings } } });
  problems.push(...(project?.problems ?? []));
  if (project?.sources.length === 0 && !hasFatalProblem(problems))
    problems.push({ severity: "error", text: `Nothing to work on. Name a path, as in "eider ${name} src"` });
  const outcome = project && !hasFatalProblem(problems) ? command.run(project, own, problems) : undefined;
  const printed = problems.map((problem) => formatProblem({ cwd, options: defaultOptions }, problem));
  return {
    stdout: outcome?.stdout ?? "",
    stderr: printed.join("") + (outcome ? (outcome.stderr ?? "") : `See eider ${name} --help\n`),
    status: hasFatalProblem(problems) ? 2 : (outcome?.status ?? 0),
  };
}
