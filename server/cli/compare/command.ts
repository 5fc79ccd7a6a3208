// `eider compare`: runs the user's mypy and Eider with the same arguments, and lists the errors that only one reports.

import type { Host } from "../../../shared/project/host";
import { defaultOptions } from "../../../shared/project/options";
import { displayPath } from "../../../shared/project/paths";
import type { ProjectProblem } from "../../../shared/project/problem";
import type { Project } from "../../../shared/project/project";
import { createNodeHost } from "../../node/node-host";
import type { CommandLine } from "../arguments";
import { readsStream, withFlags } from "../arguments";
import { commandLineOf } from "../check";
import { formatProblem, printable } from "../formats/text";
import { checkSources } from "../jobs/check-sources";
import { projectOfCommand } from "../jobs/runner";
import type { OwnFlag } from "../own-flags";
import { helpOfCommand, takeOwnFlags } from "../own-flags";
import type { RunResult } from "../print-report";
import { countedNoun, hasFatalProblem } from "../report";
import type { ComparedError, Comparison } from "./differences";
import { compareErrors } from "./differences";
import type { Mypy } from "./mypy";
import { errorsOfMypy, findMypy } from "./mypy";

const SUMMARY = `Runs your mypy and Eider with the same arguments, and lists the errors that only one of them reports.
The exit status is 0 if they agree, 1 if they differ, and 2 if either could not check.`;

const FLAGS: readonly OwnFlag[] = [
  {
    flag: "--mypy-program",
    value: "PATH",
    help: "The mypy to run; by default the environment's, or the first on PATH",
  },
  { flag: "--output", short: "-O", value: "FORMAT", help: "text or json" },
];

export async function runCompare(host: Host, cwd: string, args: readonly string[]): Promise<RunResult> {
  const { own, rest, problems } = takeOwnFlags(FLAGS, args);
  const given = commandLineOf(host, cwd, rest);
  if (given.wantsHelp) return { stdout: helpOfCommand("compare", SUMMARY, FLAGS), stderr: "", status: 0 };
  const stderr = (): string =>
    problems.map((problem) => formatProblem({ cwd, options: defaultOptions }, problem)).join("");
  const giveUp = (failure?: string): RunResult => {
    const [text, ...quoted] = failure?.split("\n") ?? [];
    if (text !== undefined) problems.push({ severity: "error", text });
    return { stdout: "", stderr: stderr() + quoted.map((line) => `    ${printable(line)}\n`).join(""), status: 2 };
  };
  const format = own.get("--output") ?? "text";
  problems.push(...given.problems, ...argumentProblems(given, format));
  if (hasFatalProblem(problems)) return giveUp();

  const usual = projectOfCommand(host, cwd, given);
  const mypy = findMypy(usual, own.get("--mypy-program"));
  if ("failure" in mypy) return giveUp(mypy.failure);
  const ofMypy = errorsOfMypy(mypy, rest, cwd);
  if ("failure" in ofMypy) return giveUp(ofMypy.failure);

  const commandLine = withFlags(given, { settings: { mypyVersion: mypy.version } });
  // mypy may have installed stubs, which the first host would not see.
  const project = projectOfCommand(createNodeHost({ live: false }), cwd, commandLine);
  problems.push(...setUpNotes(usual, mypy), ...project.problems);
  const ofEider = await errorsOfEider(project, commandLine, problems);
  if (hasFatalProblem(problems)) return giveUp("Eider didn't finish its check");
  const comparison = compareErrors(ofMypy, ofEider);
  const stdout = format === "json" ? asJson(comparison, cwd) : asText(comparison, cwd, mypy);
  return { stdout, stderr: stderr(), status: comparison.differences.length === 0 ? 0 : 1 };
}

function argumentProblems(commandLine: CommandLine, format: string): ProjectProblem[] {
  const { watches, writesBaseline, shard, wantsVersion, flags } = commandLine;
  const { mypyVersion, typingSpec, inferReturnTypes, baseline } = flags.settings;
  const ownFlags = [mypyVersion, typingSpec, inferReturnTypes, baseline, shard];
  const texts = [
    format !== "text" && format !== "json" && `--output is text or json here, and not "${format}"`,
    (watches || writesBaseline || wantsVersion || ownFlags.some((value) => value !== undefined)) &&
      "eider compare takes only the flags of a check that mypy has too. To choose a mypy, use --mypy-program",
    readsStream(commandLine) && "Two checkers can't both read a stream. Save it to a file",
  ];
  return texts.flatMap((text) => (text ? [{ severity: "error", text }] : []));
}

/** Tells where a plain `eider check` would not be set up as this mypy is. */
function setUpNotes({ mypy: choice, environment, options }: Project, mypy: Mypy): ProjectProblem[] {
  const readsOwnPackages = !mypy.isInEnvironment && !options.pythonExecutable && !options.noSitePackages;
  const texts = [
    choice.version !== mypy.version &&
      `Eider follows mypy ${mypy.version} for this comparison. By itself it would follow ${choice.version} (${choice.reason})`,
    readsOwnPackages &&
      environment !== undefined &&
      `This mypy is not that of "${environment.location}", so it may see other packages. Give both --python-executable`,
  ];
  return texts.flatMap((text) => (text ? [{ severity: "note", text }] : []));
}

/** No baseline applies, since mypy has none. */
async function errorsOfEider(
  project: Project,
  commandLine: CommandLine,
  problems: ProjectProblem[],
): Promise<ComparedError[]> {
  if (project.sources.length === 0) problems.push({ severity: "error", text: "Eider found nothing to check" });
  const { files } = await checkSources(project, commandLine, problems, undefined);
  return files
    .flatMap(({ diagnostics }) => diagnostics)
    .filter(({ severity }) => severity === "error")
    .map(({ path, line, code, message }) => ({ path, line, code: code ?? "misc", message }));
}

function asText({ shared, differences }: Comparison, cwd: string, { version }: Mypy): string {
  if (differences.length === 0) return `Eider gives the verdict of mypy ${version}: ${countedNoun(shared, "error")}\n`;
  const lines = differences.map(({ path, line, only, message, code }) =>
    printable(`${displayPath(cwd, path)}:${line}: only ${only === "mypy" ? "mypy" : "Eider"}: ${message}  [${code}]`),
  );
  const missing = differences.filter(({ only }) => only === "mypy").length;
  const counts = `${missing} only from mypy, ${differences.length - missing} only from Eider, ${shared} from both`;
  return `${lines.join("\n")}\nEider differs from mypy ${version}: ${counts}\n`;
}

function asJson({ differences }: Comparison, cwd: string): string {
  return differences
    .map(
      ({ path, line, code, only, message }) =>
        `${JSON.stringify({ file: displayPath(cwd, path), line, code, only, message })}\n`,
    )
    .join("");
}
