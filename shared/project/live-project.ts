// Projects for an editor: which project a file belongs to, and which changes on disk mean making it again.

import type { Baseline } from "./baseline";
import { readBaseline } from "./baseline";
import { CONFIG_FILE_NAMES, findConfigFile } from "./config-file";
import { VENV_FOLDER_NAMES } from "./environment";
import type { Host } from "./host";
import { baseName, foldersUpFrom, isPythonPath, isWithin, joinPath, parentFolder, resolvePath } from "./paths";
import type { ProjectProblem } from "./problem";
import type { Flags, Project, ProjectRequest } from "./project";
import { createProject } from "./project";
import { mayHoldPin } from "./releases/pins";

export interface LiveSettings {
  /** A host that doesn't remember what it has read. */
  readonly host: Host;
  readonly workspaceFolder: string;
  readonly flags: Flags;
  /** Until the user trusts the workspace, no program in it or named by it is run. */
  readonly trusted: boolean;
}

export interface LiveProject {
  /** Its entry in the map of known projects. */
  readonly key: string;
  readonly project: Project;
  readonly baseline: Baseline;
  readonly problems: readonly ProjectProblem[];
  /** The files and folders, existing or not, at or in which any change means starting afresh. */
  readonly watched: readonly string[];
  /** The Python files to check in the background. `isProjectOutdated` keeps it up to date. */
  readonly sourcePaths: Set<string>;
}

/** Files that mark the folder of a project with an environment of its own. */
const ENVIRONMENT_MARKERS = ["poetry.lock", ".python-version"];

/** The project of the file's nearest config and environment. Files that share both share the entry in `known`. */
export function projectForFile(known: Map<string, LiveProject>, settings: LiveSettings, path: string): LiveProject {
  const { host, workspaceFolder, flags } = settings;
  const folder = isWithin(workspaceFolder, parentFolder(path)) ? parentFolder(path) : workspaceFolder;
  const markers = [...VENV_FOLDER_NAMES.map((name) => `${name}/pyvenv.cfg`), ...ENVIRONMENT_MARKERS];
  const isMarked = (candidate: string): boolean => markers.some((name) => host.kindOf(joinPath(candidate, name)));
  const marked =
    [...foldersUpFrom(folder)].find((candidate) => candidate === workspaceFolder || isMarked(candidate)) ??
    workspaceFolder;
  const config = flags.configFile === undefined ? findConfigFile(host, folder) : undefined;
  const ownCwd = config && !config.isUserWide ? parentFolder(config.path) : marked;
  // Paths in the flags were written with the workspace's folder in mind.
  const cwd = flags.configFile || flags.paths?.length ? workspaceFolder : ownCwd;
  const key = `${cwd}\n${marked}`;
  let live = known.get(key);
  if (!live) {
    const untrustedFolder = settings.trusted ? undefined : workspaceFolder;
    const anchored = withAbsoluteInterpreter(flags, workspaceFolder);
    live = createLiveProject(
      { host, cwd, flags: anchored, isLive: true, environmentFolder: marked, untrustedFolder },
      key,
    );
    known.set(key, live);
  }
  return live;
}

function withAbsoluteInterpreter(flags: Flags, folder: string): Flags {
  const written = flags.settings.pythonExecutable;
  if (!written || !/[\\/]/.test(written)) return flags;
  return { ...flags, settings: { ...flags.settings, pythonExecutable: resolvePath(folder, written) } };
}

export function createLiveProject(request: ProjectRequest, key: string = request.cwd): LiveProject {
  const project = createProject(request);
  const baseline = readBaseline(project);
  const names = [...CONFIG_FILE_NAMES, ...VENV_FOLDER_NAMES, ...ENVIRONMENT_MARKERS];
  const folders = new Set([project.cwd, request.environmentFolder ?? project.cwd]);
  const watched = new Set([...folders].flatMap((folder) => names.map((name) => joinPath(folder, name))));
  for (const path of [
    baseline.path,
    project.config?.path,
    project.config?.basePath,
    ...(project.environment?.siteFolders ?? []),
  ])
    if (path) watched.add(path);
  for (const path of project.pluginFiles.keys()) watched.add(path);
  const problems = baseline.problem ? [...project.problems, baseline.problem] : project.problems;
  return {
    key,
    project,
    baseline,
    problems,
    watched: [...watched],
    sourcePaths: new Set(project.sources.map((source) => source.path)),
  };
}

/**
 * Whether files or folders created, changed or deleted on disk call for a new project: its config, environment,
 * mypy, plugins or baseline changed, or the folders that modules are looked for in did.
 */
export function isProjectOutdated(live: LiveProject, changedPaths: readonly string[]): boolean {
  const { project, sourcePaths } = live;
  const paths = changedPaths.filter((path) => !/\/(__pycache__|\.git)(\/|$)/.test(path));
  const settingNames = [
    ...CONFIG_FILE_NAMES,
    ...ENVIRONMENT_MARKERS,
    "pyvenv.cfg",
    ...(project.options.excludeGitignore ? [".gitignore"] : []),
  ];
  const isSetting = (path: string): boolean => settingNames.includes(baseName(path)) && isWithin(project.cwd, path);
  if (paths.some((path) => isSetting(path) || live.watched.some((watched) => isWithin(watched, path)))) return true;
  const mayMoveRoots = (path: string): boolean => {
    const kind = project.host.kindOf(path);
    if (kind === "file") return isPythonPath(path) && !sourcePaths.has(path);
    return kind === "directory" || [...sourcePaths].some((source) => isWithin(path, source));
  };
  if (!paths.some((path) => mayMoveRoots(path) || mayHoldPin(path))) return false;
  const fresh = createProject(project.request);
  sourcePaths.clear();
  for (const source of fresh.sources) sourcePaths.add(source.path);
  return fresh.userRoots.join("\n") !== project.userRoots.join("\n") || fresh.mypy.version !== project.mypy.version;
}
