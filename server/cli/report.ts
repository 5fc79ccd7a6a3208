import type { Diagnostic } from "../../shared/diagnostics/diagnostic";
import type { CheckedText } from "../../shared/project/baseline";
import type { Options } from "../../shared/project/options";
import { displayPath } from "../../shared/project/paths";
import type { ProjectProblem } from "../../shared/project/problem";

/** What a check found, ready to be printed in any format. */
export interface CheckReport {
  readonly cwd: string;
  readonly options: Options;
  readonly files: readonly CheckedText[];
  readonly problems: readonly ProjectProblem[];
  readonly sourceCount: number;
  /** How many errors the baseline hid. */
  readonly accepted: number;
}

export function shownPath(report: Pick<CheckReport, "cwd" | "options">, path: string): string {
  return report.options.showAbsolutePath ? path : displayPath(report.cwd, path);
}

export function diagnosticsOfReport(report: CheckReport): Diagnostic[] {
  return report.files.flatMap((file) => file.diagnostics);
}

export function hasFatalProblem(problems: readonly ProjectProblem[]): boolean {
  return problems.some((problem) => problem.severity === "error");
}

export function exitStatusOf(report: CheckReport): number {
  const errors = diagnosticsOfReport(report).filter((diagnostic) => diagnostic.severity === "error");
  if (hasFatalProblem(report.problems) || errors.some((found) => found.isBlocking || found.code === "internal-error"))
    return 2;
  return errors.length > 0 ? 1 : 0;
}

export function countedNoun(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
