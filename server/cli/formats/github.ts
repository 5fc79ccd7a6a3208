import { displayPath } from "../../../shared/project/paths";
import type { CheckReport } from "../report";
import { diagnosticsOfReport } from "../report";

/** Workflow commands, which GitHub Actions shows as annotations on a pull request. */
export function formatForGitHub(report: CheckReport): string {
  const lines = diagnosticsOfReport(report).map((diagnostic) => {
    const { line, endLine, code } = diagnostic;
    // GitHub takes columns only for a range within one line.
    const columns = line === endLine ? { col: diagnostic.column + 1, endColumn: diagnostic.endColumn + 1 } : {};
    const title = code ? `Eider (${code})` : "Eider";
    const properties = Object.entries({
      file: displayPath(report.root, diagnostic.path),
      line,
      endLine,
      ...columns,
      title,
    });
    const list = properties.map(
      ([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
    );
    const text = [diagnostic.message, ...diagnostic.notes].join("\n").replace(/[%\r\n]/g, encodeURIComponent);
    return `::${diagnostic.severity === "error" ? "error" : "notice"} ${list.join(",")}::${text}\n`;
  });
  return lines.join("");
}
