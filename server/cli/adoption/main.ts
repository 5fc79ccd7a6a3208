// The entry of the bundle behind `eider stubgen`, `eider annotate` and `eider coverage`.

import { defaultOptions } from "../../../shared/project/options";
import type { ProjectProblem } from "../../../shared/project/problem";
import { createProject } from "../../../shared/project/project";
import { createNodeHost } from "../../node/node-host";
import { commandLineOf } from "../check";
import { formatProblem } from "../formats/text";
import type { RunResult } from "../print-report";
import { hasFatalProblem } from "../report";
import { annotateCommand } from "./annotate";
import type { AdoptionCommand, OwnFlag } from "./command";
import { coverageCommand } from "./coverage";
import { stubgenCommand } from "./stubgen";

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
  if (commandLine.wantsHelp) return { stdout: helpOf(name, command), stderr: "", status: 0 };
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

/** The other arguments are those of `eider check`. */
function takeOwnFlags(
  flags: readonly OwnFlag[],
  args: readonly string[],
): { own: Map<string, string>; rest: string[]; problems: ProjectProblem[] } {
  const taken = { own: new Map<string, string>(), rest: [] as string[], problems: [] as ProjectProblem[] };
  for (let index = 0; index < args.length; index++) {
    const [, written, attached] = /^([^=]*)(?:=(.*))?$/s.exec(args[index]) ?? [];
    const spec = taken.rest.includes("--")
      ? undefined
      : flags.find(({ flag, short }) => [flag, short].includes(written));
    if (spec === undefined) {
      taken.rest.push(args[index]);
      continue;
    }
    const value = spec.value === undefined ? attached : (attached ?? args[++index]);
    if (spec.value === undefined ? value === undefined : value && !value.startsWith("--"))
      taken.own.set(spec.flag, value ?? "");
    else taken.problems.push({ severity: "error", text: `${written} ${spec.value ? "needs a" : "takes no"} value` });
  }
  return taken;
}

function helpOf(name: string, { summary, flags }: AdoptionCommand): string {
  const lines = flags.map(({ flag, short, value = "", help }) => {
    return `  ${`${short ? `${short}, ` : ""}${flag} ${value}`.padEnd(24)} ${help}\n`;
  });
  return (
    `Usage: eider ${name} [flags] [paths | -p PACKAGE | -m MODULE]\n\n${summary}\n\n${lines.join("")}\n` +
    "The config and the flags of eider check also apply, such as --exclude and --python-version.\n"
  );
}
