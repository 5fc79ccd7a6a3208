// Finds the Python environment without activating or running it: by variables, well-known folders and `pyvenv.cfg`.

import { tomlValue } from "./config-syntax";
import type { Host } from "./host";
import { homeFolder, isRepositoryRoot, pathListVariable } from "./host";
import type { PythonVersion } from "./options";
import { baseName, foldersUpFrom, joinPath, parentFolder, resolvePath } from "./paths";

export interface Environment {
  /** The interpreter, or the folder of the environment. */
  readonly location: string;
  /** Why this one was chosen. */
  readonly reason: string;
  readonly version: PythonVersion | undefined;
  /** The folders that packages are installed into. */
  readonly siteFolders: readonly string[];
}

export interface EnvironmentSearch {
  readonly host: Host;
  readonly cwd: string;
  /** Where the search for a project's own environment starts. */
  readonly folder: string;
  /** Whether an interpreter may be run where its files don't tell enough. */
  readonly mayRun: (executable: string) => boolean;
}

export const VENV_FOLDER_NAMES = [".venv", "venv"];

export function findEnvironment(search: EnvironmentSearch): Environment | undefined {
  return (
    fromVariable(search, "VIRTUAL_ENV") ??
    fromVariable(search, "CONDA_PREFIX") ??
    inProject(search) ??
    fromPyenvFile(search) ??
    onPath(search)
  );
}

/** `written` is the path of an interpreter or of an environment's folder, or a command to look for on PATH. */
export function namedEnvironment(search: EnvironmentSearch, written: string): Environment | undefined {
  const { host } = search;
  const reason = "named by python_executable";
  const path = /[\\/]/.test(written) ? undefined : commandPath(search, [written]);
  const location = path ?? resolvePath(search.cwd, written);
  if (host.kindOf(location) === "directory") return atPrefix(search, location, reason);
  const executable = [location, `${location}.exe`].find((candidate) => host.kindOf(candidate) === "file");
  return executable ? ofInterpreter(search, executable, reason) : undefined;
}

function fromVariable(search: EnvironmentSearch, name: string): Environment | undefined {
  const prefix = search.host.variable(name);
  return prefix ? atPrefix(search, resolvePath(search.cwd, prefix), `named by ${name}`) : undefined;
}

function inProject(search: EnvironmentSearch): Environment | undefined {
  for (const folder of foldersUpFrom(search.folder)) {
    for (const name of VENV_FOLDER_NAMES) {
      const prefix = joinPath(folder, name);
      const found = search.host.kindOf(prefix) && atPrefix(search, prefix, `the nearest ${name} folder`);
      if (found) return found;
    }
    const found = ofPoetry(search, folder);
    if (found || isRepositoryRoot(search.host, folder)) return found;
  }
  return undefined;
}

/** Poetry keeps environments in its cache, named after the project and a hash of its folder. */
function ofPoetry(search: EnvironmentSearch, folder: string): Environment | undefined {
  const { host } = search;
  if (!host.digest || !host.kindOf(joinPath(folder, "poetry.lock"))) return undefined;
  const real = host.realPath(folder);
  const hash = host.digest(host.platform === "win32" ? real.toLowerCase().replaceAll("/", "\\") : real).slice(0, 8);
  const store = resolvePath(search.cwd, host.variable("POETRY_VIRTUALENVS_PATH") ?? `${poetryCache(host)}/virtualenvs`);
  const names = newestFirst([...host.entries(store).keys()].filter((name) => name.includes(`-${hash}-py`)));
  if (names.length === 0) return undefined;
  const stem = names[0].slice(0, names[0].lastIndexOf("-py"));
  const chosen = `${stem}-py${tomlValue(host.readText(joinPath(store, "envs.toml")) ?? "", `${stem}.minor`)}`;
  return atPrefix(
    search,
    joinPath(store, names.includes(chosen) ? chosen : names[0]),
    "Poetry's environment for this project",
  );
}

function poetryCache(host: Host): string {
  const named = host.variable("POETRY_CACHE_DIR");
  if (named) return named;
  if (host.platform === "win32") return `${host.variable("LOCALAPPDATA")}/pypoetry/Cache`;
  if (host.platform === "darwin") return `${homeFolder(host)}/Library/Caches/pypoetry`;
  return `${host.variable("XDG_CACHE_HOME") ?? `${homeFolder(host)}/.cache`}/pypoetry`;
}

function pyenvRoot({ host, cwd }: EnvironmentSearch): string {
  const usual = `${homeFolder(host)}/.pyenv${host.platform === "win32" ? "/pyenv-win" : ""}`;
  return resolvePath(cwd, host.variable("PYENV_ROOT") ?? usual);
}

function fromPyenvFile(search: EnvironmentSearch): Environment | undefined {
  const named = search.host.variable("PYENV_VERSION");
  if (named) return ofPyenv(search, named, "named by PYENV_VERSION");
  for (const folder of foldersUpFrom(search.folder)) {
    const path = joinPath(folder, ".python-version");
    if (search.host.kindOf(path)) return ofPyenv(search, search.host.readText(path) ?? "", `named by ${path}`);
  }
  return undefined;
}

function ofPyenv(search: EnvironmentSearch, choices: string, reason: string): Environment | undefined {
  const wanted = /^[^\s:#]+/m.exec(choices)?.[0];
  const store = joinPath(pyenvRoot(search), "versions");
  const installed = [...search.host.entries(store).keys()];
  const [name] = newestFirst(installed.filter((version) => version === wanted || version.startsWith(`${wanted}.`)));
  return name ? atPrefix(search, joinPath(store, name), reason) : undefined;
}

function onPath(search: EnvironmentSearch): Environment | undefined {
  const executable = commandPath(search, ["python3", "python"]);
  return executable ? ofInterpreter(search, executable, "the first Python on PATH") : undefined;
}

/** A program that is installed in the environment, such as `python` or `mypy`. */
export function programOf(host: Host, { location }: Environment, name: string): string | undefined {
  const isInterpreter = host.kindOf(location) === "file";
  if (isInterpreter && name === "python") return location;
  const prefix = isInterpreter ? prefixOf(location) : location;
  const places = host.platform === "win32" ? [`Scripts/${name}.exe`, `${name}.exe`] : [`bin/${name}`, `bin/${name}3`];
  return places.map((place) => joinPath(prefix, place)).find((path) => host.kindOf(path) === "file");
}

/** The first of these programs on PATH. */
export function commandPath(
  { host, cwd }: Pick<EnvironmentSearch, "host" | "cwd">,
  names: readonly string[],
): string | undefined {
  const endings = host.platform === "win32" ? [".exe", ".bat", ""] : [""];
  for (const entry of pathListVariable(host, "PATH")) {
    const candidates = names.flatMap((name) => endings.map((ending) => resolvePath(cwd, `${entry}/${name}${ending}`)));
    const found = candidates.find((path) => host.kindOf(path) === "file");
    if (found) return found;
  }
  return undefined;
}

function ofInterpreter(search: EnvironmentSearch, executable: string, reason: string): Environment | undefined {
  const { host } = search;
  const found =
    parentFolder(executable) === joinPath(pyenvRoot(search), "shims")
      ? behindPyenvShim(search, executable, reason)
      : aroundInterpreter(search, executable, reason);
  if (found) return found;
  const facts = search.mayRun(executable) ? host.askInterpreter?.(executable) : undefined;
  const siteFolders = facts?.paths.map((path) => resolvePath(search.cwd, path)) ?? [];
  return facts && { location: executable, reason, version: facts.version, siteFolders };
}

function behindPyenvShim(search: EnvironmentSearch, shim: string, reason: string): Environment | undefined {
  const global = search.host.readText(joinPath(pyenvRoot(search), "version")) ?? "";
  const found = fromPyenvFile(search) ?? ofPyenv(search, global, `${reason}, through pyenv`);
  const asked = versionIn(baseName(shim));
  return asked && asked.join() !== found?.version?.join() ? undefined : found;
}

function aroundInterpreter(search: EnvironmentSearch, executable: string, reason: string): Environment | undefined {
  const { host } = search;
  // A virtual environment's interpreter is a link out of it, so look around the link before following it.
  const venv = prefixOf(executable);
  if (host.kindOf(joinPath(venv, "pyvenv.cfg"))) return atPrefix(search, venv, reason);
  const real = host.realPath(executable);
  // Only a real interpreter has its version in its name. Anything else may be a script that starts another.
  const version = versionIn(baseName(real));
  if (!version && host.platform !== "win32") return undefined;
  const found = atPrefix(search, prefixOf(real), reason, version);
  return found && { ...found, location: executable };
}

function prefixOf(executable: string): string {
  const folder = parentFolder(executable);
  return /^(bin|scripts)$/i.test(baseName(folder)) ? parentFolder(folder) : folder;
}

function versionIn(text: string | undefined): PythonVersion | undefined {
  const match = /(\d)\.(\d+)/.exec(text ?? "");
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}

function newestFirst(names: string[]): string[] {
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(8, "0"));
  return names.sort((a, b) => (padded(a) < padded(b) ? 1 : -1));
}

function atPrefix(
  search: EnvironmentSearch,
  prefix: string,
  reason: string,
  known?: PythonVersion,
): Environment | undefined {
  const { host } = search;
  const venvConfig = host.readText(joinPath(prefix, "pyvenv.cfg"));
  const setting = (key: string): string | undefined =>
    new RegExp(`^${key}\\s*=\\s*(.*?)\\s*$`, "m").exec(venvConfig ?? "")?.[1];
  const version = known ?? versionIn(setting("version(?:_info)?")) ?? installedVersion(host, prefix);
  const siteFolders = siteFoldersOf(host, prefix, version);
  if (venvConfig === undefined && siteFolders.length === 0) return undefined;
  const home = setting("home");
  if (venvConfig === undefined) {
    siteFolders.unshift(...userSiteFolders(search, version));
  } else if (home && setting("include-system-site-packages")?.toLowerCase() === "true") {
    const base = prefixOf(resolvePath(prefix, `${home}/python`));
    siteFolders.push(...userSiteFolders(search, version), ...siteFoldersOf(host, base, version));
  }
  return { location: prefix, reason, version, siteFolders };
}

function installedVersion(host: Host, prefix: string): PythonVersion | undefined {
  if (host.platform === "win32") {
    const library = [...host.entries(prefix).keys()].map((name) => /^python(\d)(\d+)\.dll$/i.exec(name)).find(Boolean);
    return library ? [Number(library[1]), Number(library[2])] : undefined;
  }
  const names = [...host.entries(joinPath(prefix, "lib")).keys()].filter((name) =>
    /^(python|pypy)3\.\d+t?$/.test(name),
  );
  return versionIn(newestFirst(names)[0]);
}

function siteFoldersOf(host: Host, prefix: string, version: PythonVersion | undefined): string[] {
  const number = version?.join(".");
  const layouts =
    host.platform === "win32"
      ? ["Lib/site-packages"]
      : [
          `lib/python${number}/site-packages`,
          `lib64/python${number}/site-packages`,
          `lib/python${number}t/site-packages`,
          `lib/pypy${number}/site-packages`,
          // Debian's and Fedora's system Pythons.
          `local/lib/python${number}/dist-packages`,
          `local/lib/python${number}/site-packages`,
          "lib/python3/dist-packages",
        ];
  const folders = layouts.map((layout) => joinPath(prefix, layout)).filter((path) => host.kindOf(path) === "directory");
  const real = folders.map((path) => host.realPath(path));
  return folders.filter((_, index) => real.indexOf(real[index]) === index);
}

function userSiteFolders({ host, cwd }: EnvironmentSearch, version: PythonVersion | undefined): string[] {
  if (!version || host.variable("PYTHONNOUSERSITE")) return [];
  const folders =
    host.platform === "win32"
      ? [`${host.variable("APPDATA")}/Python/Python${version.join("")}/site-packages`]
      : [
          `${homeFolder(host)}/.local/lib/python${version.join(".")}/site-packages`,
          `${homeFolder(host)}/Library/Python/${version.join(".")}/lib/python/site-packages`,
        ];
  return folders.map((path) => resolvePath(cwd, path)).filter((path) => host.kindOf(path) === "directory");
}
