import type { CheckReport } from "../report";
import { diagnosticsOfReport, shownPath } from "../report";

/** mypy's `--output json`: one object on each line, with columns from 0. */
export function formatAsJson(report: CheckReport): string {
  const lines = diagnosticsOfReport(report).map((diagnostic) =>
    JSON.stringify({
      file: shownPath(report, diagnostic.path),
      line: diagnostic.line,
      column: diagnostic.column,
      end_line: diagnostic.endLine,
      end_column: diagnostic.endColumn,
      message: diagnostic.message,
      hint: diagnostic.notes.length > 0 ? diagnostic.notes.join("\n") : null,
      code: diagnostic.code ?? "misc",
      severity: diagnostic.severity,
    }),
  );
  return lines.map((line) => `${line}\n`).join("");
}
