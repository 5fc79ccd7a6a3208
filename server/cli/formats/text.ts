// mypy's format: `file:line: error: text  [code]`, and a last line that counts the errors.

import type { Diagnostic } from "../../../shared/diagnostics/diagnostic";
import type { CheckedText } from "../../../shared/project/baseline";
import type { ProjectProblem } from "../../../shared/project/problem";
import { USUAL_COLUMNS } from "../output";
import type { CheckReport, PathStyle } from "../report";
import { countedNoun, diagnosticsOfReport, mypyColumns, shownPath } from "../report";

export interface TextStyle {
  readonly hasColour: boolean;
  readonly hasFrames: boolean;
  /** The width of the terminal. */
  readonly columns: number;
}

export const PLAIN_STYLE: TextStyle = { hasColour: false, hasFrames: false, columns: USUAL_COLUMNS };

const COLOURS = { error: "1;31", warning: "1;33", note: "34", code: "2", success: "1;32", place: "1" };

function paint(style: TextStyle, colour: keyof typeof COLOURS, text: string): string {
  return style.hasColour ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text;
}

/** Text from the user's files must not break a line of the report, or drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

export function formatProblem(report: PathStyle, problem: ProjectProblem, style: TextStyle = PLAIN_STYLE): string {
  const place = problem.path ? shownPath(report, problem.path) + (problem.line ? `:${problem.line}` : "") : "eider";
  return `${printable(place)}: ${paint(style, problem.severity, `${problem.severity}:`)} ${printable(problem.text)}\n`;
}

export function formatFileAsText(report: CheckReport, file: CheckedText, style: TextStyle): string {
  const { showColumnNumbers, showErrorEnd, hideErrorCodes } = report.options;
  let output = "";
  for (const diagnostic of file.diagnostics) {
    const { severity, code } = diagnostic;
    let place = `${printable(shownPath(report, diagnostic.path))}:${diagnostic.line}`;
    if (showColumnNumbers || showErrorEnd) {
      const [column, endColumn] = mypyColumns(report, file.text, diagnostic);
      place += `:${column + 1}${showErrorEnd ? `:${diagnostic.endLine}:${endColumn}` : ""}`;
    }
    const hasCode =
      code && !hideErrorCodes && (severity === "error" || code === "annotation-unchecked" || code === "deprecated");
    const suffix = hasCode ? `  ${paint(style, "code", `[${code}]`)}` : "";
    output += `${paint(style, "place", `${place}:`)} ${paint(style, severity, `${severity}:`)} ${printable(diagnostic.message)}${suffix}\n`;
    if (style.hasFrames && severity === "error") output += codeFrame(diagnostic, file.text, style);
    for (const line of diagnostic.notes) output += `${place}: ${paint(style, "note", "note:")} ${printable(line)}\n`;
  }
  return output;
}

/** The line at fault, cut to the terminal's width around the error, with the range underlined. */
function codeFrame(diagnostic: Diagnostic, text: string, style: TextStyle): string {
  const room = Math.max(style.columns - 12, 20);
  const skipped = diagnostic.column > room - 10 ? diagnostic.column - Math.floor(room / 2) : 0;
  const from = diagnostic.start - diagnostic.column + skipped;
  const [visible] = text.slice(from, from + room + 1).split(/[\r\n]/, 1);
  if (visible.trim() === "") return "";
  const shown = (part: string): string => printable(part.replace(/[\t\f]/g, " "));
  const widthOf = (part: string): number =>
    [...shown(part).replace(/\p{M}/gu, "").replace(WIDE_CHARACTER, "..")].length;
  const start = diagnostic.column - skipped;
  const lead = skipped > 0 ? "..." : "";
  const marked = visible.slice(start, Math.min(room, start + diagnostic.end - diagnostic.start));
  const underline = paint(style, "error", `^${"~".repeat(Math.max(widthOf(marked) - 1, 0))}`);
  const line = lead + shown(visible.slice(0, room)) + (visible.length > room ? "..." : "");
  return `    ${line}\n    ${" ".repeat(lead.length + widthOf(visible.slice(0, start)))}${underline}\n`;
}

const WIDE_CHARACTER =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;

export function formatSummary(report: CheckReport, style: TextStyle): string {
  const errors = [...diagnosticsOfReport(report), ...report.problems].filter((found) => found.severity === "error");
  const sources = countedNoun(report.sourceCount, "source file");
  const accepted = report.accepted > 0 ? `The baseline hides ${countedNoun(report.accepted, "error")}\n` : "";
  if (errors.length === 0) return `${accepted}${paint(style, "success", `Success: no issues found in ${sources}`)}\n`;
  const files = countedNoun(new Set(errors.map((found) => found.path)).size, "file");
  return `${accepted}${paint(style, "error", `Found ${countedNoun(errors.length, "error")} in ${files} (checked ${sources})`)}\n`;
}
