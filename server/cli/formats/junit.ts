import type { CheckReport } from "../report";
import { exitStatusOf, shownPath } from "../report";
import { formatFileAsText, formatProblem, PLAIN_STYLE } from "./text";

/** Characters that XML 1.0 can't hold even when escaped are replaced. */
export function escapeXml(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, "\ufffd");
}

/** JUnit XML in mypy's shape: one test for the run or, with `junit_format = per_file`, one for each file with errors. */
export function formatAsJunit(report: CheckReport, seconds: number): string {
  const { pythonVersion, platform, junitFormat } = report.options;
  const problems = report.problems.filter((problem) => problem.severity === "error");
  const perFile = [
    ...problems.map((problem) => ({
      file: problem.path ? shownPath(report, problem.path) : "eider",
      text: formatProblem(report, problem),
    })),
    ...report.files
      .filter((file) => file.diagnostics.some((diagnostic) => diagnostic.severity === "error"))
      .map((file) => ({ file: shownPath(report, file.path), text: formatFileAsText(report, file, PLAIN_STYLE) })),
  ];
  const whole = { file: "eider", text: perFile.map(({ text }) => text).join("") };
  const tests = junitFormat === "per_file" && perFile.length > 0 ? perFile : [whole];
  const status = exitStatusOf(report);
  const tag = status === 2 ? "error" : "failure";
  const time = seconds.toFixed(3);
  const cases = tests.map(({ file, text }) => {
    const name = `eider-py${pythonVersion.join("_")}-${platform}${file === "eider" ? "" : ` ${file}`}`;
    const body = text === "" ? "" : `    <${tag} message="Eider found errors">${escapeXml(text.trimEnd())}</${tag}>\n`;
    return `  <testcase classname="eider" file="${escapeXml(file)}" line="1" name="${escapeXml(name)}" time="${time}">\n${body}  </testcase>\n`;
  });
  const counts = `errors="${status === 2 ? tests.length : 0}" failures="${status === 1 ? tests.length : 0}"`;
  return `<?xml version="1.0" encoding="utf-8"?>\n<testsuite ${counts} name="eider" skips="0" tests="${tests.length}" time="${time}">\n${cases.join("")}</testsuite>\n`;
}
