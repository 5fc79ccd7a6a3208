import type { CoverageCounts } from "../../../shared/adoption/coverage";
import { coverageOf, emptyCoverage } from "../../../shared/adoption/coverage";
import { openForAdoption } from "../../../shared/adoption/sources";
import { releaseBodies } from "../../../shared/names/module-syntax";
import { displayPath } from "../../../shared/project/paths";
import { hasFatalProblem } from "../report";
import type { AdoptionCommand } from "./command";
import { forSoundModules } from "./command";

interface CoverageRow extends CoverageCounts {
  readonly module: string;
}

export const coverageCommand: AdoptionCommand = {
  summary: "Shows how much of each module is typed. The modules with the most Any come first.",
  flags: [
    { flag: "--output", short: "-O", value: "FORMAT", help: "text or json" },
    { flag: "--fail-under", value: "PERCENT", help: "Exit with status 1 if less than this is typed in all" },
  ],
  run(project, flags, problems) {
    const format = flags.get("--output") ?? "text";
    const floor = Number(flags.get("--fail-under") ?? 0);
    if (format !== "text" && format !== "json")
      problems.push({ severity: "error", text: `--output is text or json here, and not "${format}"` });
    if (!(floor >= 0 && floor <= 100))
      problems.push({ severity: "error", text: "--fail-under takes a number from 0 to 100" });
    if (hasFatalProblem(problems)) return undefined;
    const rows = forSoundModules(openForAdoption(project).modules, problems, (module) => {
      const counts = coverageOf(module);
      releaseBodies(module);
      return { module: module.fullName, path: displayPath(project.cwd, module.path), ...counts };
    }).sort((a, b) => b.anyExpressions - a.anyExpressions);
    const total = emptyCoverage();
    for (const key of Object.keys(total) as (keyof CoverageCounts)[]) for (const row of rows) total[key] += row[key];
    const withPercent = (counts: CoverageCounts): object => ({ ...counts, typedPercent: typedPercent(counts) });
    const stdout =
      format === "json"
        ? `${JSON.stringify({ modules: rows.map(withPercent), total: withPercent(total) }, undefined, 2)}\n`
        : coverageTable([...rows, { module: "Total", ...total }]);
    if (typedPercent(total) >= floor) return { stdout };
    return { stdout, stderr: `${typedPercent(total)}% is typed, which is under ${floor}%\n`, status: 1 };
  },
};

/** Rounded down, so that 100 means all. */
function typedPercent({ expressions, anyExpressions }: CoverageCounts): number {
  return expressions === 0 ? 100 : Math.floor((1000 * (expressions - anyExpressions)) / expressions) / 10;
}

function coverageTable(rows: readonly CoverageRow[]): string {
  const cells = [
    ["Module", "Annotated functions", "Expressions", "Any", "Imprecise", "Typed"],
    ...rows.map((row) => [
      row.module,
      `${row.annotatedFunctions}/${row.functions}`,
      ...[row.expressions, row.anyExpressions, row.impreciseExpressions].map(String),
      `${typedPercent(row).toFixed(1)}%`,
    ]),
  ];
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return cells.map((row) => `${row.map(pad).join("  ")}\n`).join("");
}
