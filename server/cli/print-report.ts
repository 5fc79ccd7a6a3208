import type { Host } from "../../shared/project/host";
import type { Options, OutputFormat } from "../../shared/project/options";
import { defaultOptions } from "../../shared/project/options";
import type { ProjectProblem } from "../../shared/project/problem";
import { formatForGitHub } from "./formats/github";
import { formatAsJson } from "./formats/json";
import { formatAsSarif } from "./formats/sarif";
import type { TextStyle } from "./formats/text";
import { formatFileAsText, formatProblem, formatSummary, PLAIN_STYLE } from "./formats/text";
import type { CheckReport } from "./report";
import { exitStatusOf } from "./report";

export interface RunResult {
  readonly stdout: string;
  readonly stderr: string;
  /** 0 for no errors, 1 for type errors, 2 for syntax errors or bad input. */
  readonly status: number;
}

/** Where output goes to a person rather than to a pipe. */
export interface Terminal {
  readonly columns: number;
  /** Shows a passing line of status; the empty string clears it. */
  showProgress(text: string): void;
}

function styleOf(host: Host, options: Options, terminal: Terminal | undefined): TextStyle {
  const isForced = ["FORCE_COLOR", "MYPY_FORCE_COLOR"].some((name) => (host.variable(name) || "0") !== "0");
  const hasColour = options.colorOutput && !host.variable("NO_COLOR") && (terminal !== undefined || isForced);
  return {
    hasColour,
    hasFrames: options.pretty ?? terminal !== undefined,
    columns: terminal?.columns ?? PLAIN_STYLE.columns,
  };
}

/** Diagnostics go to stdout. Problems with the set-up go to stderr, so that stdout stays in its format. */
export function printReport(host: Host, report: CheckReport, terminal: Terminal | undefined): RunResult {
  const style = styleOf(host, report.options, terminal);
  const summary = report.options.errorSummary && report.sourceCount > 0 ? formatSummary(report, style) : "";
  const formats: Record<OutputFormat, () => string> = {
    text: () => report.files.map((file) => formatFileAsText(report, file, style)).join("") + summary,
    github: () => formatForGitHub(report) + summary,
    json: () => formatAsJson(report),
    sarif: () => formatAsSarif(report),
  };
  const stderr = report.problems.map((problem) => formatProblem(report, problem, style)).join("");
  return { stdout: formats[report.options.output](), stderr, status: exitStatusOf(report) };
}

/** The end of a run whose arguments were not understood. */
export function refuseArguments(cwd: string, problems: readonly ProjectProblem[]): RunResult {
  const lines = problems.map((problem) => formatProblem({ cwd, options: defaultOptions }, problem));
  return { stdout: "", stderr: `${lines.join("")}See eider check --help\n`, status: 2 };
}
