// Turns what the user named (paths, packages, modules, a program) into the list of files to check.

import type { Exclusion } from "./exclusion";
import { findModule } from "./find-module";
import type { EntryKind, Host } from "./host";
import { rememberingView } from "./host";
import type { NamingRules } from "./package-names";
import { nameByPackages } from "./package-names";
import { baseName, displayPath, isPythonPath, isWithin, joinPath, parentFolder, relativePath } from "./paths";
import type { ProjectProblem } from "./problem";
import type { Project } from "./project";

export interface Source {
  readonly path: string;
  readonly moduleName: string;
  /** The folder from which the name leads to the file. Absent where the file was found by its name. */
  readonly base?: string;
  /** The program given with `-c`. */
  readonly text?: string;
}

export interface SourceSearch extends NamingRules {
  readonly host: Host;
  readonly cwd: string;
  readonly isExcluded: Exclusion;
  readonly problems: ProjectProblem[];
}

/** A search of more folders than this was surely started in the wrong place, such as a home folder. */
export const MAX_SEARCHED_FOLDERS = 100_000;

/** Whether the arguments or the config name the file, so that `follow_imports` never skips or silences it. */
export function isNamedSource(project: Project, path: string): boolean {
  if (project.namedPaths.has(path) || project.targets.includes(path)) return true;
  if (!project.isLive || !isPythonPath(path)) return false;
  return project.targets.some((target) => isWithin(target, path) && !isLeftOut(project, target, path));
}

function isLeftOut(project: Project, target: string, path: string): boolean {
  for (let current = path; current.length > target.length; current = parentFolder(current)) {
    if (project.isExcluded(current, current === path ? "file" : "directory")) return true;
  }
  return false;
}

export function sourcesAtPaths(search: SourceSearch, paths: readonly string[]): Source[] {
  const { host, problems } = search;
  const sources: Source[] = [];
  const files = rememberingView(host);
  const badPackages = new Set<string>();
  for (const path of paths) {
    const kind = host.kindOf(path);
    if (kind === "file" && !isPythonPath(path)) {
      sources.push({
        path,
        moduleName: search.options.scriptsAreModules ? baseName(path) : "__main__",
        base: parentFolder(path),
      });
      continue;
    }
    const found = kind === "directory" ? pythonFilesIn(search, path) : kind ? [path] : [];
    if (found.length === 0) {
      problems.push({
        severity: "error",
        path,
        text: kind ? "This folder has no .py or .pyi file to check" : "No such file or folder",
      });
    }
    for (const file of found) {
      const { name, base, badPackage } = nameByPackages(search, files, file);
      if (badPackage) badPackages.add(badPackage);
      sources.push({ path: file, moduleName: name, base });
    }
  }
  for (const path of badPackages) {
    problems.push({
      severity: "error",
      path,
      text: "This folder has an __init__ file, but its name can't be imported. Rename it, or remove that file",
    });
  }
  return sources;
}

/** `__init__` comes first, and of one name the package, then the stub, then the source: only the first counts. */
function inSearchOrder(entries: ReadonlyMap<string, EntryKind>): { name: string; stem: string; kind: EntryKind }[] {
  const relevant = [...entries].filter(([name, kind]) => kind === "directory" || isPythonPath(name));
  const keyed = relevant.map(([name, kind]) => {
    const stem = kind === "file" ? name.slice(0, name.lastIndexOf(".")) : name;
    const form = kind === "directory" ? 0 : name.endsWith("i") ? 1 : 2;
    return { name, stem, kind, key: `${stem === "__init__" ? 0 : 1}${form}${stem}` };
  });
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1));
}

function pythonFilesIn(search: SourceSearch, top: string): string[] {
  const { host } = search;
  const found: string[] = [];
  const open = new Set<string>();
  let searched = 0;
  const visit = (folder: string): void => {
    const real = host.realPath(folder);
    if (open.has(real)) {
      search.problems.push({
        severity: "warning",
        path: folder,
        text: "Skipped: this link leads back to a folder above it",
      });
      return;
    }
    if (++searched > MAX_SEARCHED_FOLDERS) return;
    const entries = host.entries(folder);
    const failure = entries.size === 0 && host.listingFailure?.(folder);
    if (failure) search.problems.push({ severity: "error", path: folder, text: `Can't read this folder: ${failure}` });
    open.add(real);
    const taken = new Set<string>();
    for (const { name, stem, kind } of inSearchOrder(entries)) {
      const path = joinPath(folder, name);
      if (taken.has(stem) || search.isExcluded(path, kind)) continue;
      const before = found.length;
      if (kind === "directory") visit(path);
      else found.push(path);
      if (found.length > before) taken.add(stem);
    }
    open.delete(real);
  };
  visit(top);
  if (searched > MAX_SEARCHED_FOLDERS) {
    search.problems.push({
      severity: "error",
      path: top,
      text: `The search stopped after ${MAX_SEARCHED_FOLDERS} folders. Name a smaller folder, or use exclude`,
    });
  }
  return found;
}

/** The files of `-m` (one module) or `-p` (a package and all in it). */
export function sourcesByName(project: Project, search: SourceSearch, name: string, isRecursive: boolean): Source[] {
  const module = findModule(project, project.host, name);
  if (!module.found) {
    const hint = /[\\/]/.test(name)
      ? ". Give a dotted name, not a path"
      : module.reason === "untyped"
        ? " with a py.typed marker"
        : "";
    search.problems.push({
      severity: "error",
      text: `Can't find ${isRecursive ? "a package" : "a module"} "${name}"${hint}`,
    });
    return [];
  }
  if (!isRecursive || !module.isPackage) return module.isNamespace ? [] : [{ path: module.path, moduleName: name }];
  const folder = module.isNamespace ? module.path : parentFolder(module.path);
  const sources = pythonFilesIn(search, folder).map((path) => {
    const below = relativePath(folder, path).replace(/(^|\/)__init__\.pyi?$|\.pyi?$/, "");
    return { path, moduleName: below === "" ? name : `${name}.${below.replaceAll("/", ".")}` };
  });
  if (sources.length === 0)
    search.problems.push({ severity: "error", text: `The package "${name}" has no .py or .pyi file to check` });
  return sources.filter(({ moduleName }) => findModule(project, project.host, moduleName).found);
}

/** Keeps the first file of each module name, and reports the others. */
export function withoutDuplicates(search: SourceSearch, sources: readonly Source[]): Source[] {
  const byName = new Map<string, Source>();
  for (const source of sources) {
    const first = byName.get(source.moduleName);
    if (!first) byName.set(source.moduleName, source);
    if (!first || first.path === source.path) continue;
    const text = `Not checked: "${displayPath(search.cwd, first.path)}" is also the module "${source.moduleName}". Exclude one of them, add __init__.py files, or use --explicit-package-bases`;
    search.problems.push({ severity: "error", path: source.path, text });
  }
  return [...byName.values()];
}

/** The paths that an entry of `files` stands for. One that matches nothing stands for itself, and is reported as missing. */
export function expandGlob(host: Host, pattern: string): string[] {
  const firstStar = pattern.search(/[*?[]/);
  if (firstStar < 0 || host.kindOf(pattern)) return [pattern];
  const top = parentFolder(pattern.slice(0, firstStar + 1));
  const visible = (folder: string): string[] =>
    [...host.entries(folder).keys()].filter((name) => name[0] !== ".").sort();
  const descend = (path: string, seen: Set<string>): string[] => {
    const real = host.realPath(path);
    if (host.kindOf(path) !== "directory" || seen.has(real)) return [];
    seen.add(real);
    return [path, ...visible(path).flatMap((name) => descend(joinPath(path, name), seen))];
  };
  let matches = [top];
  for (const part of relativePath(top, pattern).split("/")) {
    const source = part
      .replace(/[.+^${}()|\\]|\[(?![^\]]+\])/g, "\\$&")
      .replaceAll("[!", "[^")
      .replaceAll("*", ".*")
      .replaceAll("?", ".");
    const matcher = new RegExp(`^${source}$`);
    matches = matches.flatMap((folder) =>
      part === "**"
        ? descend(folder, new Set())
        : visible(folder)
            .filter((name) => matcher.test(name))
            .map((name) => joinPath(folder, name)),
    );
  }
  return matches.length > 0 ? matches : [pattern];
}
