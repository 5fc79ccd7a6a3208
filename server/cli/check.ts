// `eider check`, from its arguments to its output. It prints nothing itself, so the library's `run` is the same code.

import type { Baseline, CheckedText } from "../../shared/project/baseline";
import { applyBaseline, baselineText, readBaseline, updatedBaseline } from "../../shared/project/baseline";
import type { Host } from "../../shared/project/host";
import { resolvePath } from "../../shared/project/paths";
import type { ProjectProblem } from "../../shared/project/problem";
import type { Project } from "../../shared/project/project";
import { createProject } from "../../shared/project/project";
import { Workspace } from "../../shared/workspace/workspace";
import { writeFileAtomically } from "../node/write-file";
import type { CommandLine } from "./arguments";
import { parseCommandLine } from "./arguments";
import { describeProject } from "./doctor";
import { formatAsJunit } from "./formats/junit";
import { checkHelp, EIDER_VERSION } from "./help";
import type { RunResult, Terminal } from "./print-report";
import { printReport, refuseArguments } from "./print-report";
import type { CheckReport } from "./report";
import { hasFatalProblem } from "./report";

/** A shorter run shows no progress, which would only flicker. */
const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 100;

export function commandLineOf(host: Host, cwd: string, args: readonly string[]): CommandLine {
  return parseCommandLine(args, (path) => host.readText(resolvePath(cwd, path)));
}

export function runCheck(host: Host, cwd: string, commandLine: CommandLine, terminal?: Terminal): RunResult {
  if (commandLine.wantsHelp) return { stdout: checkHelp(), stderr: "", status: 0 };
  if (commandLine.wantsVersion) return { stdout: `eider ${EIDER_VERSION}\n`, stderr: "", status: 0 };
  if (hasFatalProblem(commandLine.problems)) return refuseArguments(cwd, commandLine.problems);
  const started = Date.now();
  const project = createProject({
    host: withShadowFiles(host, cwd, commandLine.shadowFiles),
    cwd,
    flags: commandLine.flags,
  });
  const { options, sources } = project;
  const problems = [...commandLine.problems, ...project.problems];
  if (sources.length === 0 && !hasFatalProblem(problems)) {
    const text = 'Nothing to check. Name a path, as in "eider check .", or set "files" in the config';
    return refuseArguments(cwd, [...problems, { severity: "error", text }]);
  }

  const checked = checkSources(project, terminal);
  problems.push(...unusedSectionProblems(project));
  const baseline = settleBaseline(project, commandLine.writesBaseline, checked, problems);
  const report = reportOf(project, baseline, checked, problems);
  const junitProblem =
    options.junitXml &&
    writeFileAtomically(resolvePath(cwd, options.junitXml), formatAsJunit(report, (Date.now() - started) / 1000));
  if (junitProblem) problems.push(junitProblem);
  const result = printReport(host, report, terminal);
  return options.verbosity > 0 ? { ...result, stderr: describeProject(project) + result.stderr } : result;
}

export function reportOf(
  project: Project,
  baseline: Baseline,
  checked: readonly CheckedText[],
  problems: readonly ProjectProblem[],
): CheckReport {
  const files = checked.map((file) => ({
    ...file,
    diagnostics: applyBaseline(baseline, file.path, file.text, file.diagnostics),
  }));
  const accepted = files.reduce(
    (sum, file, index) => sum + checked[index].diagnostics.length - file.diagnostics.length,
    0,
  );
  return { cwd: project.cwd, options: project.options, files, problems, sourceCount: project.sources.length, accepted };
}

function checkSources(project: Project, terminal: Terminal | undefined): CheckedText[] {
  if (project.sources.length === 0) return [];
  const workspace = new Workspace(project, { live: false });
  const results = workspace.check(project.sources, terminal && progressReporter(project, terminal));
  terminal?.showProgress("");
  const textOf = (path: string): string => project.namedPaths.get(path)?.text ?? workspace.textOf(path) ?? "";
  return results.map(({ path, diagnostics }) => ({
    path,
    diagnostics,
    text: diagnostics.length > 0 ? textOf(path) : "",
  }));
}

/** A filter that lets every file through, and shows how far the check has come. */
function progressReporter(project: Project, terminal: Terminal): (path: string) => boolean {
  let next = Date.now() + PROGRESS_DELAY_MS;
  let done = 0;
  return (path) => {
    if (project.namedPaths.has(path)) done++;
    if (Date.now() >= next) {
      terminal.showProgress(`Checking ${done} of ${project.sources.length} files`);
      next = Date.now() + PROGRESS_INTERVAL_MS;
    }
    return true;
  };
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
  if (!writes) return stored;
  if (hasFatalProblem(problems)) {
    problems.push({ severity: "error", path: stored.path, text: "Not written, because of the errors above" });
    return stored;
  }
  const updated = updatedBaseline(stored, project.host, checked);
  const failure = writeFileAtomically(updated.path, baselineText(updated));
  if (failure) problems.push(failure);
  return failure ? stored : updated;
}

function unusedSectionProblems({ options, config, moduleOptions }: Project): ProjectProblem[] {
  if (!options.warnUnusedConfigs) return [];
  return moduleOptions.unusedSections().map(({ pattern, line }) => ({
    severity: "warning",
    path: config?.path,
    line,
    text: `The section for "${pattern}" matches no module`,
  }));
}

function withShadowFiles(host: Host, cwd: string, written: ReadonlyMap<string, string>): Host {
  if (written.size === 0) return host;
  const shadows = new Map([...written].map(([path, other]) => [resolvePath(cwd, path), resolvePath(cwd, other)]));
  return { ...host, readSource: (path) => host.readSource(shadows.get(path) ?? path) };
}
