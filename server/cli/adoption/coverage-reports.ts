// The coverage reports of `eider check`, with the file names and the shapes that mypy gives them.

import type { LineCoverage, Precision } from "../../../shared/adoption/line-precision";
import { lineCoverageOf } from "../../../shared/adoption/line-precision";
import { openForAdoption } from "../../../shared/adoption/sources";
import { releaseBodies } from "../../../shared/names/module-syntax";
import type { Host } from "../../../shared/project/host";
import { baseName, displayPath, joinPath, resolvePath } from "../../../shared/project/paths";
import type { ProjectProblem } from "../../../shared/project/problem";
import { writeFileAtomically } from "../../node/write-file";
import type { CommandLine } from "../arguments";
import { escapeXml } from "../formats/junit";
import { EIDER_VERSION } from "../help";
import { projectOfCommand } from "../jobs/runner";
import { internalProblem } from "./command";

interface ModuleCoverage extends LineCoverage {
  readonly name: string;
  readonly path: string;
}

/** Returns what went wrong. */
export function writeCoverageReports(host: Host, cwd: string, commandLine: CommandLine): ProjectProblem[] {
  const project = projectOfCommand(host, cwd, commandLine);
  const problems: ProjectProblem[] = [];
  const modules = openForAdoption(project).modules.flatMap((module): ModuleCoverage[] => {
    try {
      const coverage = lineCoverageOf(module);
      releaseBodies(module);
      return [{ ...coverage, name: module.fullName, path: displayPath(cwd, module.path) }];
    } catch (failure) {
      problems.push(internalProblem(module, failure));
      return [];
    }
  });
  const write = (folder: string | undefined, name: string, format: () => string): void => {
    const failure = folder ? writeFileAtomically(joinPath(resolvePath(cwd, folder), name), format()) : undefined;
    if (failure) problems.push(failure);
  };
  write(project.options.linecountReport, "linecount.txt", () => formatLineCounts(modules));
  write(project.options.coberturaXmlReport, "cobertura.xml", () => formatAsCobertura(modules, cwd));
  return problems;
}

/** Typed lines, lines, annotated functions and functions. A module's lines count as typed in the share that its functions are. */
function formatLineCounts(modules: readonly ModuleCoverage[]): string {
  const rows = modules.map(({ name, lineCount, annotatedFunctions, functions }) => {
    const typed = functions === 0 ? lineCount : Math.floor((lineCount * annotatedFunctions) / functions);
    return { name, counts: [typed, lineCount, annotatedFunctions, functions] };
  });
  rows.sort(
    (a, b) => b.counts.map((count, index) => count - a.counts[index]).find(Boolean) ?? (a.name < b.name ? 1 : -1),
  );
  const widths = [7, 7, 6, 6];
  const total = widths.map((_, column) => rows.reduce((sum, { counts }) => sum + counts[column], 0));
  return [{ name: "total", counts: total }, ...rows]
    .map(
      ({ name, counts }) => `${counts.map((count, column) => `${count}`.padStart(widths[column])).join(" ")} ${name}\n`,
    )
    .join("");
}

function coveredCount(lines: LineCoverage["lines"]): number {
  return lines.filter(([, precision]) => precision !== "any").length;
}

function rates(lines: LineCoverage["lines"]): string {
  return `branch-rate="0" line-rate="${(lines.length === 0 ? 1 : coveredCount(lines) / lines.length).toFixed(4)}"`;
}

/** An imprecise line is shown as a branch that is half covered. */
function lineElement(line: number, precision: Precision): string {
  const isHalf = precision === "imprecise";
  const attributes = `branch="${isHalf}" hits="${Number(precision !== "any")}" number="${line}" precision="${precision}"`;
  return `<line ${attributes}${isHalf ? ' condition-coverage="50% (1/2)"' : ""}/>`;
}

function element(name: string, attributes: string, children: readonly string[]): string[] {
  return [`<${name}${attributes && ` ${attributes}`}>`, ...children.map((line) => `  ${line}`), `</${name}>`];
}

function formatAsCobertura(modules: readonly ModuleCoverage[], cwd: string): string {
  const packages = modules.flatMap(({ name, path, lines }) => {
    const names = `filename="${escapeXml(path)}" name="${escapeXml(baseName(path))}"`;
    const listed = element(
      "lines",
      "",
      lines.map((line) => lineElement(...line)),
    );
    const classes = element(
      "classes",
      "",
      element("class", `complexity="1.0" ${names} ${rates(lines)}`, ["<methods/>", ...listed]),
    );
    return element("package", `complexity="1.0" name="${escapeXml(name)}" ${rates(lines)}`, classes);
  });
  const all = modules.flatMap(({ lines }) => lines);
  const counts = `lines-covered="${coveredCount(all)}" lines-valid="${all.length}"`;
  const attributes = `timestamp="${Math.floor(Date.now() / 1000)}" version="${EIDER_VERSION}" ${rates(all)} ${counts}`;
  const sources = element("sources", "", [`<source>${escapeXml(cwd)}</source>`]);
  return `${element("coverage", attributes, [...sources, ...element("packages", "", packages)]).join("\n")}\n`;
}
