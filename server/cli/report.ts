import { posix } from "node:path";
import type { Diagnostic } from "../../shared/diagnostics/diagnostic";
import type { CheckedText } from "../../shared/project/baseline";
import type { Options } from "../../shared/project/options";
import { displayPath, isWithin, joinPath, relativePath, resolvePath } from "../../shared/project/paths";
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
  /** The top of the repository, or else the current folder. */
  readonly root: string;
  /** The named paths that start with `..`, each as it was written, by its absolute path. */
  readonly spellings?: ReadonlyMap<string, string>;
}

export type PathStyle = Pick<CheckReport, "cwd" | "options" | "spellings">;

/** Relative within the current folder and absolute outside it, unless the user named it by climbing out. */
export function shownPath(report: PathStyle, path: string): string {
  if (report.options.showAbsolutePath) return path;
  for (const [named, written] of report.spellings ?? []) {
    if (isWithin(named, path)) return path === named ? written : joinPath(written, relativePath(named, path));
  }
  return displayPath(report.cwd, path);
}

export function climbingSpellings(cwd: string, patterns: readonly string[]): Map<string, string> {
  const paths = patterns.map((pattern) => posix.normalize(pattern).replace(/\/[^/]*[*?[].*|\/$/, ""));
  return new Map(paths.filter((path) => /^\.\.(\/|$)/.test(path)).map((path) => [resolvePath(cwd, path), path]));
}

/** A diagnostic's columns as mypy counts them: in UTF-8 bytes or in characters, by its release. */
export function mypyColumns({ options }: CheckReport, text: string, at: Diagnostic): [start: number, end: number] {
  const columnAt = (offset: number, units: number): number => {
    const before = text.slice(Math.max(offset - units, 0), offset);
    const width = options.rules.columnsCountCharacters ? [...before].length : Buffer.byteLength(before);
    return units + width - before.length;
  };
  return [columnAt(at.start, at.column), columnAt(at.end, at.endColumn)];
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
