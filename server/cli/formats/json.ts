import type { Diagnostic } from "../../../shared/diagnostics/diagnostic";
import type { CheckReport } from "../report";
import { mypyColumns, shownPath } from "../report";

/** mypy's `--output json`: one object on each line, with columns from 0. */
export function formatAsJson(report: CheckReport): string {
  return report.files.flatMap((file) => file.diagnostics.map((each) => jsonLine(report, file.text, each))).join("");
}

function jsonLine(report: CheckReport, text: string, diagnostic: Diagnostic): string {
  const [column, endColumn] = mypyColumns(report, text, diagnostic);
  const fields = {
    file: shownPath(report, diagnostic.path),
    line: diagnostic.line,
    column,
    end_line: diagnostic.endLine,
    end_column: endColumn,
    message: diagnostic.message,
    hint: diagnostic.notes.length > 0 ? diagnostic.notes.join("\n") : null,
    code: diagnostic.code ?? "misc",
    severity: diagnostic.severity,
  };
  return `${JSON.stringify(fields)}\n`;
}
