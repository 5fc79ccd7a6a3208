// `eider check`, from its arguments to its output. It prints nothing itself, so the library's `run` is the same code.

import type { Diagnostic } from "../../shared/diagnostics/diagnostic";
import type { Baseline, CheckedText } from "../../shared/project/baseline";
import {
  applyBaseline,
  baselineText,
  countStaleEntries,
  readBaseline,
  updatedBaseline,
} from "../../shared/project/baseline";
import type { Host } from "../../shared/project/host";
import { repositoryRootOf } from "../../shared/project/host";
import { resolvePath } from "../../shared/project/paths";
import type { ProjectProblem } from "../../shared/project/problem";
import type { Project } from "../../shared/project/project";
import { journal } from "../node/journal";
import { loadBundle } from "../node/load-bundle";
import { createNodeHost } from "../node/node-host";
import { writeFileAtomically } from "../node/write-file";
import type { CommandLine } from "./arguments";
import { parseCommandLine, withFlags } from "./arguments";
import { describeProject } from "./doctor";
import { formatAsJunit } from "./formats/junit";
import { formatProblem } from "./formats/text";
import { checkHelp, EIDER_VERSION } from "./help";
import type { Confirm } from "./install-types";
import { installStubs } from "./install-types";
import { checkSources } from "./jobs/check-sources";
import { projectOfCommand } from "./jobs/runner";
import type { RunResult, Terminal } from "./print-report";
import { printReport, refuseArguments } from "./print-report";
import type { CheckReport } from "./report";
import { climbingSpellings, countedNoun, hasFatalProblem } from "./report";

export function commandLineOf(host: Host, cwd: string, args: readonly string[]): CommandLine {
  return parseCommandLine(args, (path) => host.readText(resolvePath(cwd, path)));
}

/** The people and the screen at the other end of a command. A call of the library has neither. */
export interface UserConsole {
  readonly terminal?: Terminal;
  readonly confirm?: Confirm;
}

export async function runCheck(
  host: Host,
  cwd: string,
  commandLine: CommandLine,
  { terminal, confirm }: UserConsole = {},
): Promise<RunResult> {
  if (commandLine.wantsHelp) return { stdout: checkHelp(), stderr: "", status: 0 };
  if (commandLine.wantsVersion) return { stdout: `eider ${EIDER_VERSION}\n`, stderr: "", status: 0 };
  if (hasFatalProblem(commandLine.problems)) return refuseArguments(cwd, commandLine.problems);
  const started = Date.now();
  const project = projectOfCommand(host, cwd, commandLine);
  const { options, sources } = project;
  const writesCoverage = Boolean(options.linecountReport || options.coberturaXmlReport);
  // Playing such a run back would write no file, or tell of work that was not done.
  if (commandLine.writesBaseline || options.junitXml || writesCoverage || options.installTypes || options.verbosity > 0)
    journal()?.giveUp();
  const problems = [...commandLine.problems, ...project.problems];
  if (sources.length === 0 && !hasFatalProblem(problems)) {
    if (options.installTypes) return installForFolder(host, cwd, commandLine, confirm);
    const text = 'Nothing to check. Name a path, as in "eider check .", or set "files" in the config';
    return refuseArguments(cwd, [...problems, { severity: "error", text }]);
  }

  const { files: checked, summary, missingStubs } = await checkSources(project, commandLine, problems, terminal);
  const installation: ProjectProblem[] = [];
  if (missingStubs.length > 0 && installStubs(project, missingStubs, confirm, installation)) {
    const again = withFlags(
      { ...commandLine, problems: [...commandLine.problems, ...installation] },
      { settings: { installTypes: false } },
    );
    // This host remembers the folders as they were.
    return runCheck(
      { ...createNodeHost({ live: false }), readSource: host.readSource, readText: host.readText },
      cwd,
      again,
      { terminal },
    );
  }
  problems.push(...installation, ...unusedSectionProblems(project));
  if (writesCoverage) problems.push(...adoptionBundle().writeCoverageReports(host, cwd, commandLine));
  const baseline = settleBaseline(project, commandLine.writesBaseline, checked, problems);
  const report = reportOf(project, baseline, checked, problems);
  const junitProblem =
    options.junitXml &&
    writeFileAtomically(resolvePath(cwd, options.junitXml), formatAsJunit(report, (Date.now() - started) / 1000));
  if (junitProblem) problems.push(junitProblem);
  const result = printReport(host, report, terminal);
  return options.verbosity > 0 ? { ...result, stderr: describeProject(project) + summary + result.stderr } : result;
}

function adoptionBundle(): typeof import("./adoption/main") {
  return loadBundle("adoption.js");
}

/** `--install-types` with nothing to check: installs what the current folder's code lacks, and reports no type errors. */
async function installForFolder(
  host: Host,
  cwd: string,
  bare: CommandLine,
  confirm: Confirm | undefined,
): Promise<RunResult> {
  const commandLine = withFlags(bare, { paths: ["."], settings: { incremental: false } });
  const project = projectOfCommand(host, cwd, commandLine);
  const { missingStubs } = await checkSources(project, commandLine, [], undefined);
  const problems: ProjectProblem[] = [];
  if (missingStubs.length > 0) installStubs(project, missingStubs, confirm, problems);
  const stderr = problems.map((problem) => formatProblem(project, problem)).join("");
  return { stdout: "", stderr, status: hasFatalProblem(problems) ? 2 : 0 };
}

export function reportOf(
  project: Project,
  baseline: Baseline,
  checked: readonly CheckedText[],
  problems: readonly ProjectProblem[],
): CheckReport {
  const files = checked.map((file) =>
    baseline.files.size === 0 || file.diagnostics.length === 0
      ? file
      : { ...file, diagnostics: applyBaseline(baseline, file.path, file.text, file.diagnostics) },
  );
  const accepted = files.reduce(
    (sum, file, index) => sum + checked[index].diagnostics.length - file.diagnostics.length,
    0,
  );
  const { host, cwd, options, sources, request } = project;
  return {
    cwd,
    options,
    files: withEachPluginFailureOnce(files),
    problems,
    sourceCount: sources.length,
    accepted,
    root: repositoryRootOf(host, cwd),
    spellings: climbingSpellings(cwd, [...(request.flags.paths ?? []), ...options.files]),
  };
}

/** A broken plugin fails alike in many files. The first says all there is to say. */
function withEachPluginFailureOnce(files: readonly CheckedText[]): CheckedText[] {
  const seen = new Set<string>();
  const isNews = ({ code, message }: Diagnostic): boolean =>
    code !== "plugin-error" || (!seen.has(message) && Boolean(seen.add(message)));
  return files.map((file) => {
    const diagnostics = file.diagnostics.filter(isNews);
    return diagnostics.length === file.diagnostics.length ? file : { ...file, diagnostics };
  });
}

/** Reads the baseline and, if asked to, writes it. A file that can't be read as a baseline is never overwritten. */
function settleBaseline(
  project: Project,
  writes: boolean,
  checked: readonly CheckedText[],
  problems: ProjectProblem[],
): Baseline {
  const stored = readBaseline(project);
  if (stored.problem && (!writes || project.host.kindOf(stored.path))) problems.push(stored.problem);
  if (!writes) {
    const stale = countStaleEntries(stored, project.host, checked);
    const text = `${countedNoun(stale, "accepted error")} no longer ${stale === 1 ? "occurs" : "occur"}. Run with --write-baseline to update this file`;
    if (stale > 0) problems.push({ severity: "note", path: stored.path, text });
    return stored;
  }
  if (hasFatalProblem(problems)) {
    problems.push({ severity: "error", path: stored.path, text: "Not written, because of the errors above" });
    return stored;
  }
  const updated = updatedBaseline(stored, project.host, checked);
  const failure = writeFileAtomically(updated.path, baselineText(updated));
  if (failure) problems.push(failure);
  return failure ? stored : updated;
}

function unusedSectionProblems({ options, moduleOptions }: Project): ProjectProblem[] {
  if (!options.warnUnusedConfigs) return [];
  return moduleOptions.unusedSections().map(({ pattern, path, line }) => ({
    severity: "warning",
    path,
    line,
    text: `The section for "${pattern}" matches no module`,
  }));
}
