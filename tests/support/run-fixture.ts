// Checks one fixture case, and compares what is reported with what its comments expect.

import type { Diagnostic } from "../../shared/diagnostics/diagnostic";
import type { Project } from "../../shared/project/project";
import { Workspace } from "../../shared/workspace/workspace";
import type { FixtureCase, SourceLine } from "./fixture-file";
import { absolutePath, projectWith } from "./memory-project";

interface Expectation {
  /** The line of the Markdown file that it is about. */
  readonly line: number;
  readonly written: string;
  matches(diagnostic: Diagnostic): boolean;
}

const MARK = /# (error|note|revealed): *(.*?)\s*(?=# (?:error|note|revealed):|$)/g;

function revealedType(diagnostic: Diagnostic): string | undefined {
  return /^Revealed type is "(.*)"$/s.exec(diagnostic.message)?.[1];
}

function withoutMain(type: string | undefined): string | undefined {
  return type?.replace(/(?<![\w.])main\./g, "");
}

function expectationsOf(kind: string, rest: string, line: number): Expectation[] {
  if (kind === "revealed") {
    return [
      {
        line,
        written: `revealed: ${rest}`,
        matches: (found) => withoutMain(revealedType(found)) === withoutMain(rest),
      },
    ];
  }
  const words = /"(.*)"/.exec(rest)?.[1] ?? "";
  const codes = /^(?:\[[\w, -]+\],? *)+/.exec(rest)?.[0].match(/[\w-]+/g) ?? [undefined];
  return codes.map((code) => ({
    line,
    written: `${kind}:${code ? ` [${code}]` : ""}${words && ` "${words}"`}`,
    matches: (found) =>
      found.severity === kind &&
      (!code || code === (found.code ?? "misc")) &&
      [found.message, ...found.notes].join("\n").includes(words),
  }));
}

/** A mark on a line of its own is about the next line that is not such a mark. */
function expectationsIn(lines: readonly SourceLine[]): Expectation[] {
  const isOnlyMark = ({ text }: SourceLine): boolean => /^\s*# (error|note|revealed):/.test(text);
  return lines.flatMap((source, index) => {
    const subject = isOnlyMark(source) ? (lines.slice(index).find((next) => !isOnlyMark(next)) ?? source) : source;
    return [...source.text.matchAll(MARK)].flatMap(([, kind, rest]) => expectationsOf(kind, rest, subject.line));
  });
}

export function projectOfFixture(fixture: FixtureCase): Project {
  const files = Object.fromEntries(
    [...fixture.files].map(([name, lines]) => [name, lines.map(({ text }) => `${text}\n`).join("")]),
  );
  const expected = [...fixture.files.values()].flatMap(expectationsIn);
  const emptyBodies = expected.some(({ written }) => written.includes("[empty-body]"))
    ? []
    : ["--disable-error-code=empty-body"];
  return projectWith(files, [
    "--python-version=3.13",
    ...emptyBodies,
    ...fixture.flags,
    "main.py" in files ? "main.py" : ".",
  ]);
}

function faultsOf(fixture: FixtureCase): string[] {
  const project = projectOfFixture(fixture);
  const expected = [...fixture.files.values()].flatMap(expectationsIn);
  const faults = project.problems.map((problem) => `${fixture.path}:${fixture.line}: ${problem.text}`);
  const linesByPath = new Map([...fixture.files].map(([name, lines]) => [absolutePath(name), lines]));
  const met = new Set<Expectation>();
  for (const found of new Workspace(project, { live: false })
    .check(project.sources)
    .flatMap((file) => file.diagnostics)) {
    const line = linesByPath.get(found.path)?.[found.line - 1]?.line ?? fixture.line;
    const matching = expected.filter((expectation) => expectation.line === line && expectation.matches(found));
    for (const expectation of matching) met.add(expectation);
    const revealed = revealedType(found);
    if (matching.length > 0 || (found.severity === "note" && revealed === undefined)) continue;
    const what =
      revealed === undefined
        ? `error: [${found.code ?? "misc"}] ${[found.message, ...found.notes].join("\n    ")}`
        : `revealed: ${revealed}`;
    faults.push(`${fixture.path}:${line}: unexpected ${what}`);
  }
  for (const { line, written } of expected.filter((expectation) => !met.has(expectation))) {
    faults.push(`${fixture.path}:${line}: missing ${written}`);
  }
  return faults.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

/** What is wrong with the case; nothing if it passes. A case marked as known to be wrong passes while it differs. */
export function runFixture(fixture: FixtureCase): string[] {
  const faults = faultsOf(fixture);
  if (!fixture.isKnownWrong) return faults;
  if (faults.length === 0) return [`${fixture.path}:${fixture.line}: this is right now: remove "Known wrong"`];
  return faults.filter((fault) => fault.includes("[internal-error]"));
}
