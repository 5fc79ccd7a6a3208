// A project is all that is settled before any Python is read: the options, the environment, where to look for
// modules and which files to check. It never changes. When its inputs do, a new one is made.

import type { ConfigFile } from "./config-file";
import { findConfigFile, readConfigFile } from "./config-file";
import type { Environment } from "./environment";
import { findEnvironment, namedEnvironment } from "./environment";
import type { Exclusion } from "./exclusion";
import { createExclusion } from "./exclusion";
import type { FileView, Host } from "./host";
import { pathListVariable, rememberingView } from "./host";
import { ModuleOptionsCache } from "./module-options";
import { strictSettings } from "./option-table";
import type { Options, PythonVersion } from "./options";
import { defaultOptions } from "./options";
import type { NamingRules } from "./package-names";
import { isWithin, joinPath, resolvePath } from "./paths";
import type { ProjectProblem } from "./problem";
import type { MypyChoice } from "./releases/choice";
import { chooseMypy, unknownReleaseNote } from "./releases/choice";
import { OLDEST_PYTHON, type Release } from "./releases/release";
import type { ProjectPlugins } from "./script-plugins";
import { loadProjectPlugins, mypyPluginProblems, unknownPluginCodeProblems } from "./script-plugins";
import type { Settings } from "./settings";
import { withSettings } from "./settings";
import type { InstalledPaths } from "./site-packages";
import { installedPathsOf } from "./site-packages";
import type { Source, SourceSearch } from "./sources";
import { expandGlob, sourcesAtPaths, sourcesByName, withoutDuplicates } from "./sources";
import type { StandardLibrary } from "./typeshed";
import { CORE_MODULES, standardLibraryOf } from "./typeshed";

/** What the command line, or an editor's `args`, asks for. */
export interface Flags {
  readonly settings: Settings;
  /** Empty for no config file at all; absent to search for one. */
  readonly configFile?: string;
  readonly paths?: readonly string[];
  /** The program given with `-c`. */
  readonly command?: string;
}

export interface ProjectRequest {
  readonly host: Host;
  readonly cwd: string;
  readonly flags: Flags;
  /** For an editor or `--watch`: files come and go, and with no targets the whole folder is meant. */
  readonly isLive?: boolean;
  /** Where the search for an environment starts, if not at `cwd`. */
  readonly environmentFolder?: string;
  /** A folder whose programs must not be run. */
  readonly untrustedFolder?: string;
}

export interface Project extends NamingRules, ProjectPlugins {
  readonly request: ProjectRequest;
  readonly host: Host;
  readonly cwd: string;
  readonly isLive: boolean;
  readonly options: Options;
  readonly moduleOptions: ModuleOptionsCache;
  readonly config: ConfigFile | undefined;
  readonly environment: Environment | undefined;
  readonly mypy: MypyChoice;
  /** MYPYPATH, `mypy_path`, the bases of the sources, and the current folder. */
  readonly userRoots: readonly string[];
  readonly standardLibrary: StandardLibrary;
  readonly installed: InstalledPaths;
  /** A view that remembers listings, for the site folders, whose content is durable. */
  readonly siteFiles: FileView;
  /** The files and folders that were named. */
  readonly targets: readonly string[];
  /** The files to check, as they were when the project was made. */
  readonly sources: readonly Source[];
  /** The sources whose names are fixed. In a live project, only those named by `-m` and `-p`. */
  readonly namedPaths: ReadonlyMap<string, Source>;
  readonly namedModules: ReadonlyMap<string, string>;
  readonly isExcluded: Exclusion;
  readonly problems: readonly ProjectProblem[];
}

export function createProject(request: ProjectRequest): Project {
  const { host, cwd, flags, isLive = false } = request;
  const config = chooseConfigFile(host, cwd, flags);
  const problems = [...(config?.problems ?? [])];
  const configured = config?.settings ?? {};
  const environment = chooseEnvironment(request, { ...configured, ...flags.settings }, problems);
  const mypy = chooseMypy({
    host,
    cwd,
    environment,
    byFlag: flags.settings.mypyVersion,
    byConfig: configured.mypyVersion,
  });
  const settings = mergeSettings(configured, flags, mypy.release);
  const options = optionsOf(request, settings, environment, mypy.release);
  problems.push(...unknownReleaseNote(mypy), ...oldPythonProblems(flags, config, mypy.release));
  const mypyPath = [...pathListVariable(host, "MYPYPATH"), ...options.mypyPath].map((path) => resolvePath(cwd, path));
  const explicitBases = options.explicitPackageBases ? [...mypyPath, cwd] : [];
  const isExcluded = createExclusion(host, cwd, options, problems);
  const search: SourceSearch = { host, cwd, options, explicitBases, isExcluded, problems };

  const targets = flags.paths?.length
    ? flags.paths.map((path) => resolvePath(cwd, path))
    : options.files.flatMap((pattern) => expandGlob(host, resolvePath(cwd, pattern)));
  const isWholeFolder = isLive && targets.length + options.modules.length + options.packages.length === 0;
  const byPath = sourcesAtPaths(isWholeFolder ? { ...search, problems: [] } : search, isWholeFolder ? [cwd] : targets);
  const bases = byPath.flatMap((source) => source.base ?? []);
  const usesSitePackages = environment !== undefined && !options.noSitePackages;
  const unnamed: Project = {
    request,
    host,
    cwd,
    isLive,
    options,
    config,
    environment,
    mypy,
    explicitBases,
    isExcluded,
    problems,
    ...loadProjectPlugins(request, config, problems),
    moduleOptions: new ModuleOptionsCache(options, config?.sections ?? []),
    // As in mypy, the base of a later source comes before that of an earlier one.
    userRoots: [...new Set([...mypyPath, ...[...new Set(bases)].reverse(), cwd])],
    standardLibrary: standardLibraryOf(host, options, mypy.typeshed),
    installed: usesSitePackages
      ? installedPathsOf(host, cwd, environment.siteFolders)
      : { roots: [], hooked: new Map() },
    siteFiles: rememberingView(host),
    targets: isWholeFolder ? [cwd] : targets,
    sources: [],
    namedPaths: new Map(),
    namedModules: new Map(),
  };

  const byName = [
    ...options.packages.flatMap((name) => sourcesByName(unnamed, search, name, true)),
    ...options.modules.flatMap((name) => sourcesByName(unnamed, search, name, false)),
  ];
  if (flags.command !== undefined)
    byName.push({ path: joinPath(cwd, "<string>"), moduleName: "__main__", text: flags.command });
  // An editor checks each file by itself, so two scripts of one name are no trouble there.
  const sources = isLive ? [...byPath, ...byName] : withoutDuplicates(search, [...byPath, ...byName]);
  const fixed = isLive ? byName : sources;
  problems.push(...mypyPluginProblems(unnamed), ...unknownPluginCodeProblems(unnamed), ...problemsOf(unnamed));
  return {
    ...unnamed,
    sources,
    namedPaths: new Map(fixed.map((source) => [source.path, source])),
    namedModules: new Map(
      fixed.filter((source) => !CORE_MODULES.has(source.moduleName)).map((source) => [source.moduleName, source.path]),
    ),
  };
}

export function chooseConfigFile(host: Host, cwd: string, flags: Flags): ConfigFile | undefined {
  if (flags.configFile === undefined) return findConfigFile(host, cwd);
  return flags.configFile === ""
    ? undefined
    : readConfigFile(host, resolvePath(cwd, flags.configFile), "named by --config-file");
}

/** Flags win over the config, and in each a single option wins over `strict`. A flag adds to a list of the config's. */
function mergeSettings(configured: Settings, flags: Flags, release: Release): Settings {
  const given = flags.settings;
  const strict = { ...strictSettings, ...release.strict };
  const merged: Settings = {
    ...(configured.strict ? strict : {}),
    ...configured,
    ...(given.strict ? strict : {}),
    ...given,
  };
  for (const field of [
    "exclude",
    "alwaysTrue",
    "alwaysFalse",
    "untypedCallsExclude",
    "deprecatedCallsExclude",
    "enableErrorCode",
    "disableErrorCode",
    "enableIncompleteFeature",
  ] as const) {
    merged[field] = [...(configured[field] ?? []), ...(given[field] ?? [])];
  }
  const namesTargets = flags.paths?.length || flags.command !== undefined || given.modules || given.packages;
  return namesTargets ? { ...merged, files: [], modules: given.modules ?? [], packages: given.packages ?? [] } : merged;
}

function chooseEnvironment(
  request: ProjectRequest,
  settings: Settings,
  problems: ProjectProblem[],
): Environment | undefined {
  // Such a check asks nothing of an environment but which mypy it has.
  const isOptional = settings.noSitePackages && settings.pythonVersion;
  if (isOptional && settings.mypyVersion) return undefined;
  const { host, cwd, untrustedFolder } = request;
  // An untrusted config could name any program on the machine as its interpreter, so only the user's own choice is run.
  const isFromConfig = settings.pythonExecutable !== request.flags.settings.pythonExecutable;
  const mayRun = (executable: string): boolean =>
    !isOptional &&
    (untrustedFolder === undefined ||
      !(
        isFromConfig ||
        isWithin(untrustedFolder, executable) ||
        isWithin(host.realPath(untrustedFolder), host.realPath(executable))
      ));
  const search = { host, cwd, folder: request.environmentFolder ?? cwd, mayRun };
  if (!settings.pythonExecutable) return findEnvironment(search);
  const environment = namedEnvironment(search, settings.pythonExecutable);
  if (!environment && !isOptional)
    problems.push({
      severity: "error",
      text: `"${settings.pythonExecutable}" is not a Python interpreter that can be used here`,
    });
  return environment;
}

function supports({ oldestPython }: Pick<Release, "oldestPython">, [major, minor]: PythonVersion): boolean {
  return major === oldestPython[0] && minor >= oldestPython[1];
}

/** As in mypy, a flag that names too old a Python is refused, and a config that does gets the oldest. */
function oldPythonProblems(flags: Flags, config: ConfigFile | undefined, release: Release): ProjectProblem[] {
  const version = flags.settings.pythonVersion ?? config?.settings.pythonVersion;
  // One that no release supports was reported where it was read.
  if (version === undefined || supports(release, version) || !supports({ oldestPython: OLDEST_PYTHON }, version))
    return [];
  const text = `Python ${version.join(".")} is not supported by mypy ${release.name}; the oldest is ${release.oldestPython.join(".")}`;
  return flags.settings.pythonVersion
    ? [{ severity: "error", text: `--python-version: ${text}` }]
    : [{ severity: "warning", path: config?.path, text: `${text}. The oldest is used` }];
}

function optionsOf(
  { host, cwd }: ProjectRequest,
  settings: Settings,
  environment: Environment | undefined,
  release: Release,
): Options {
  const wanted = settings.pythonVersion ?? environment?.version ?? defaultOptions.pythonVersion;
  const pythonVersion = supports(release, wanted) ? wanted : release.oldestPython;
  const defaults = { ...defaultOptions, ...release.defaults, release, platform: host.platform };
  const options = withSettings(defaults, { ...settings, pythonVersion });
  return options.customTypeshedDir
    ? { ...options, customTypeshedDir: resolvePath(cwd, options.customTypeshedDir) }
    : options;
}

function problemsOf({ host, options, userRoots, installed, standardLibrary }: Project): ProjectProblem[] {
  const problems: ProjectProblem[] = [];
  if (options.explicitPackageBases && !options.namespacePackages) {
    problems.push({ severity: "error", text: '"explicit_package_bases" needs namespace packages to be on' });
  }
  for (const name of options.alwaysTrue.filter((name) => options.alwaysFalse.includes(name))) {
    problems.push({ severity: "error", text: `"${name}" can't be both always true and always false` });
  }
  if (standardLibrary.versions.size === 0) {
    problems.push({
      severity: "error",
      path: standardLibrary.roots.at(0),
      text: "The stubs of the standard library are missing from here",
    });
  }
  for (const root of userRoots.filter((folder) => !installed.roots.includes(folder))) {
    const entries = host.entries(root);
    for (const name of CORE_MODULES) {
      const file = [`${name}.pyi`, `${name}.py`].find((candidate) => entries.has(candidate));
      if (file)
        problems.push({
          severity: "error",
          path: joinPath(root, file),
          text: `This file hides the module "${name}", which type checking depends on. Rename it`,
        });
    }
  }
  return problems;
}
