// `eider doctor`: which config, environment and search path are in use, and why.

import { CONFIG_FILE_NAMES } from "../../shared/project/config-file";
import { moduleNameOf } from "../../shared/project/find-module";
import type { Host } from "../../shared/project/host";
import { projectForFile } from "../../shared/project/live-project";
import { moduleOptions } from "../../shared/project/module-options";
import { allOptionSpecs } from "../../shared/project/option-table";
import { defaultOptions } from "../../shared/project/options";
import { displayPath, isWithin, joinPath, parentFolder, resolvePath } from "../../shared/project/paths";
import type { Project } from "../../shared/project/project";
import { followedVersion, reasonForVersion } from "../../shared/project/releases/choice";
import type { Settings } from "../../shared/project/settings";
import { isNamedSource } from "../../shared/project/sources";
import type { CommandLine } from "./arguments";
import { formatProblem } from "./formats/text";
import { COMMANDS_HELP, EIDER_VERSION } from "./help";
import type { RunResult } from "./print-report";
import { refuseArguments } from "./print-report";
import { countedNoun, hasFatalProblem } from "./report";

type Row = readonly [label: string, ...lines: string[]];

function formatRows(rows: readonly Row[]): string {
  return rows
    .flatMap(([label, ...lines]) => lines.map((line, index) => `${(index === 0 ? label : "").padEnd(16)}${line}\n`))
    .join("");
}

export function describeProject(project: Project): string {
  const { config, environment, options, installed, mypy, request } = project;
  const shown = (path: string): string => displayPath(project.cwd, path);
  const looked = "VIRTUAL_ENV, CONDA_PREFIX, .venv, venv, Poetry, pyenv and PATH";
  const versionReason = request.flags.settings.pythonVersion
    ? "from --python-version"
    : config?.settings.pythonVersion
      ? "from the config"
      : environment?.version?.join() === options.pythonVersion.join()
        ? "the environment's"
        : "by default";
  const hooks = [...installed.hooked].map(([name, path]) => `${name} at ${shown(path)}, through an import hook`);
  return formatRows([
    ["Eider", EIDER_VERSION],
    ["Folder", project.cwd],
    [
      "Config",
      config
        ? `${shown(config.path)} (${config.reason}${config.basePath ? `; mypy's settings are in ${shown(config.basePath)}` : ""})`
        : `none (looked for ${CONFIG_FILE_NAMES.join(", ")})`,
    ],
    [
      "Environment",
      options.noSitePackages
        ? "none (no_site_packages is on)"
        : environment
          ? `${shown(environment.location)} (${environment.reason})`
          : `none (looked at ${looked})`,
    ],
    ["Python", `${options.pythonVersion.join(".")} (${versionReason}) on ${options.platform}`],
    ["mypy", `${followedVersion(mypy)} (${reasonForVersion(mypy)})`],
    ["Your modules", ...project.userRoots.map(shown)],
    ["Stubs", ...project.standardLibrary.roots.filter((root) => root.endsWith("/stdlib"))],
    ["Packages", ...installed.roots.map(shown), ...hooks],
  ]);
}

/** Describes the project that an editor opened at `cwd` would use for the file named in the arguments, if any. */
export function runDoctor(host: Host, cwd: string, commandLine: CommandLine): RunResult {
  if (commandLine.wantsHelp) return { stdout: COMMANDS_HELP, stderr: "", status: 0 };
  const [written, ...others] = commandLine.flags.paths ?? [];
  const path = resolvePath(cwd, written ?? ".");
  const refusals = [...commandLine.problems];
  if (others.length > 0) refusals.push({ severity: "error", text: "eider doctor takes one file" });
  if (!host.kindOf(path)) refusals.push({ severity: "error", path, text: "No such file or folder" });
  if (hasFatalProblem(refusals)) return refuseArguments(cwd, refusals);

  const isFile = host.kindOf(path) === "file";
  const workspaceFolder = isWithin(cwd, path) ? cwd : isFile ? parentFolder(path) : path;
  const settings = { host, workspaceFolder, flags: { ...commandLine.flags, paths: [] }, trusted: true };
  const { project, baseline, problems } = projectForFile(
    new Map(),
    settings,
    isFile ? path : joinPath(path, "__init__.py"),
  );
  const rows: Row[] = [
    ["Sources", countedNoun(project.sources.length, "file")],
    ["Baseline", host.kindOf(baseline.path) ? displayPath(project.cwd, baseline.path) : "none"],
  ];
  if (isFile) rows.push(...describeFile(project, path));
  const stderr = [...refusals, ...problems]
    .map((problem) => formatProblem({ cwd, options: project.options }, problem))
    .join("");
  return { stdout: describeProject(project) + formatRows(rows), stderr, status: hasFatalProblem(problems) ? 2 : 0 };
}

function describeFile(project: Project, path: string): Row[] {
  const { name, base } = moduleNameOf(project, project.host, path);
  const source = project.host.readSource(path);
  const { options } = moduleOptions(project, name, "text" in source ? source.text : "");
  const current: Settings = options;
  const defaults: Settings = { ...defaultOptions, ...options.release.defaults };
  const changed = allOptionSpecs.flatMap(({ key, field, perModule }) =>
    perModule && field && String(current[field]) !== String(defaults[field]) ? `${key} = ${current[field]}` : [],
  );
  return [
    [
      "Module",
      `${name} (from ${displayPath(project.cwd, base)})${isNamedSource(project, path) ? "" : ", checked only where it is imported"}`,
    ],
    ["Its options", ...(changed.length > 0 ? changed : ["the defaults"])],
  ];
}
