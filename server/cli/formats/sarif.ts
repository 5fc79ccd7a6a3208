import { pathToFileURL } from "node:url";
import type { Location } from "../../../shared/diagnostics/diagnostic";
import { displayPath } from "../../../shared/project/paths";
import { EIDER_VERSION } from "../help";
import type { CheckReport } from "../report";
import { diagnosticsOfReport, hasFatalProblem } from "../report";
import { formatProblem } from "./text";

/** SARIF 2.1.0, which code scanning services read. */
export function formatAsSarif(report: CheckReport): string {
  const diagnostics = diagnosticsOfReport(report);
  const rules = [...new Set(diagnostics.map((diagnostic) => diagnostic.code ?? "misc"))].sort().map((id) => ({ id }));
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code ?? "misc",
    level: diagnostic.severity,
    message: sarifMessage([diagnostic.message, ...diagnostic.notes].join("\n")),
    locations: [{ physicalLocation: physicalLocation(report, diagnostic) }],
    relatedLocations: diagnostic.related.map((related, id) => ({
      id,
      physicalLocation: physicalLocation(report, related),
      message: sarifMessage(related.message),
    })),
  }));
  const invocation = {
    executionSuccessful: !hasFatalProblem(report.problems),
    toolExecutionNotifications: report.problems.map((problem) => ({
      level: problem.severity,
      message: sarifMessage(formatProblem(report, problem).trim()),
    })),
  };
  const tool = { driver: { name: "Eider", version: EIDER_VERSION, rules } };
  const run = { tool, invocations: [invocation], columnKind: "utf16CodeUnits", results };
  return `${JSON.stringify({ $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] }, null, 2)}\n`;
}

/** A single brace would start a placeholder. */
function sarifMessage(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&") };
}

function physicalLocation(report: CheckReport, { path, line, column, endLine, endColumn }: Location): object {
  const shown = displayPath(report.root, path);
  const uri = shown === path ? pathToFileURL(path).href : shown.split("/").map(encodeURIComponent).join("/");
  return {
    artifactLocation: { uri },
    region: { startLine: line, startColumn: column + 1, endLine, endColumn: endColumn + 1 },
  };
}
