// Import resolution, in the order of PEP 561: the user's folders, the standard library, stub packages, typed packages.
//
// Each folder may offer a candidate. One whose parents all have an `__init__` wins at once. The others are inside
// namespace packages, or are one, and are weighed only when no folder has a better offer.
//
// The user's folders are read only through `files`, and nothing about them is kept: the engine records those reads.

import type { Message } from "../diagnostics/diagnostic";
import { error } from "../diagnostics/diagnostic";
import type { EntryKind, FileView } from "./host";
import { configuredOptions } from "./module-options";
import { nameByPackages } from "./package-names";
import { baseName, displayPath, isWithin, joinPath, parentFolder, relativePath } from "./paths";
import type { Project } from "./project";
import { stubDistributionOf } from "./stub-packages";
import { CORE_MODULES, whyNotInStandardLibrary } from "./typeshed";

export type ModuleOrigin = "user" | "site-packages" | "typeshed";

export interface FoundModule {
  readonly found: true;
  /** A folder, for a namespace package. */
  readonly path: string;
  readonly origin: ModuleOrigin;
  readonly isPackage: boolean;
  readonly isNamespace: boolean;
}

export interface MissingModule {
  readonly found: false;
  readonly reason: "not-found" | "untyped" | "stubs-not-installed";
  /** The source of an installed module without types, for the editor. */
  readonly untypedPath: string | undefined;
}

export type ModuleSearch = FoundModule | MissingModule;

interface Candidate {
  readonly module: FoundModule;
  /** Whether every package above the module has an `__init__`. */
  readonly isRegular: boolean;
  /** How many levels above the module the outermost `__init__` is. */
  readonly initLevel: number;
  /** Whether the module, or a package above it, has a `py.typed` marker. */
  readonly isMarked: boolean;
}

/** Deeper than real namespace packages nest, and shallow enough not to search a folder of data. */
const MAX_NAMESPACE_DEPTH = 3;

type Entries = ReadonlyMap<string, EntryKind>;

function initFileIn(entries: Entries): string | undefined {
  if (entries.get("__init__.pyi") === "file") return "__init__.pyi";
  return entries.get("__init__.py") === "file" ? "__init__.py" : undefined;
}

function moduleAt(path: string, origin: ModuleOrigin): FoundModule {
  return { found: true, path, origin, isPackage: /\/__init__\.pyi?$/.test(path), isNamespace: false };
}

function candidateIn(
  files: FileView,
  root: string,
  parts: readonly string[],
  origin: ModuleOrigin,
): Candidate | undefined {
  let folder = root;
  let entries = files.entries(root);
  let isRegular = true;
  let isMarked = false;
  let initLevel = 0;
  const last = parts.length - 1;
  for (let index = 0; index < last; index++) {
    if (entries.get(parts[index]) !== "directory") return undefined;
    folder = joinPath(folder, parts[index]);
    entries = files.entries(folder);
    isMarked ||= entries.has("py.typed");
    if (initFileIn(entries)) initLevel ||= last - index;
    else isRegular = false;
  }
  const name = parts[last];
  const path = joinPath(folder, name);
  const inside = entries.get(name) === "directory" ? files.entries(path) : undefined;
  isMarked ||= inside?.has("py.typed") ?? false;
  const init = inside && initFileIn(inside);
  if (init) return { module: moduleAt(joinPath(path, init), origin), isRegular, initLevel, isMarked };
  const ending = [".pyi", ".py"].find((suffix) => entries.get(name + suffix) === "file");
  if (ending) return { module: moduleAt(path + ending, origin), isRegular, initLevel, isMarked };
  if (!inside) return undefined;
  return {
    module: { found: true, path, origin, isPackage: true, isNamespace: true },
    isRegular: false,
    initLevel,
    isMarked,
  };
}

export function findModule(project: Project, files: FileView, name: string): ModuleSearch {
  const named = project.namedModules.get(name);
  if (named !== undefined && files.kindOf(named) === "file") return moduleAt(named, "user");
  const parts = name.split(".");
  const stubParts = [`${parts[0]}-stubs`, ...parts.slice(1)];
  const fallbacks: Candidate[] = [];
  const settles = (candidate: Candidate | undefined): candidate is Candidate => {
    if (candidate && !candidate.isRegular) fallbacks.push(candidate);
    return candidate?.isRegular ?? false;
  };

  for (const root of CORE_MODULES.has(parts[0]) ? [] : project.userRoots) {
    const stubs = candidateIn(files, root, stubParts, "user");
    if (stubs?.isRegular) return stubs.module;
    const candidate = candidateIn(files, root, parts, "user");
    if (settles(candidate)) return candidate.module;
  }

  if (whyNotInStandardLibrary(project, name) === undefined) {
    for (const root of project.standardLibrary.roots) {
      const candidate = candidateIn(project.host, root, parts, "typeshed");
      if (candidate?.isRegular) return candidate.module;
    }
  }

  const { roots, hooked } = project.installed;
  const view = (root: string): FileView => (isSiteFolder(project, root) ? project.siteFiles : files);
  const originIn = (root: string): ModuleOrigin => (isOwnFolder(project, root) ? "user" : "site-packages");
  let hasStubPackage = false;
  for (const root of roots) {
    if (view(root).entries(root).get(stubParts[0]) !== "directory") continue;
    const candidate = candidateIn(view(root), root, stubParts, originIn(root));
    if (settles(candidate)) return candidate.module;
    hasStubPackage = true;
  }

  const installed = roots.map((root) => candidateIn(view(root), root, parts, originIn(root)));
  for (const [hookedName, target] of hooked) {
    if (name !== hookedName && !name.startsWith(`${hookedName}.`)) continue;
    const below = parts.slice(hookedName.split(".").length);
    installed.push(candidateIn(files, parentFolder(target), [baseName(target), ...below], originIn(target)));
  }
  const followsUntyped = configuredOptions(project, name).followUntypedImports;
  let untyped: FoundModule | undefined;
  for (const candidate of installed) {
    if (!candidate) continue;
    const { isNamespace, path } = candidate.module;
    const isTyped = candidate.isMarked || (isNamespace && leadsToTypedPackage(project.siteFiles, path));
    if (isTyped || followsUntyped || (hasStubPackage && isPartial(project, stubParts[0]))) {
      if (settles(candidate)) return candidate.module;
    } else {
      untyped ??= candidate.module;
    }
  }

  if (project.options.namespacePackages && fallbacks.length > 0) return fallbacks.reduce(better).module;
  const untypedPath = untyped?.isNamespace ? undefined : untyped?.path;
  if (!hasStubPackage && stubDistributionOf(project.options.release, name))
    return { found: false, reason: "stubs-not-installed", untypedPath };
  const isUntyped = untyped !== undefined || roots.some((root) => hasUntypedPackage(view(root), root, parts));
  return { found: false, reason: isUntyped ? "untyped" : "not-found", untypedPath };
}

function better(best: Candidate, other: Candidate): Candidate {
  return other.initLevel > best.initLevel ? other : best;
}

/** Whether something on the way to the module is installed, and nothing on that way has a marker. */
function hasUntypedPackage(files: FileView, root: string, parts: readonly string[]): boolean {
  const onTheWay = parts.map((_, index) => candidateIn(files, root, parts.slice(0, index + 1), "site-packages"));
  return onTheWay[0] !== undefined && !onTheWay.some((candidate) => candidate?.isMarked);
}

/** An installed namespace package has no marker of its own. It counts as typed if it leads to a package that has one. */
function leadsToTypedPackage(files: FileView, folder: string, depth: number = MAX_NAMESPACE_DEPTH): boolean {
  const entries = files.entries(folder);
  if (entries.has("py.typed")) return true;
  if (depth === 0 || initFileIn(entries)) return false;
  return [...entries].some(
    ([name, kind]) => kind === "directory" && leadsToTypedPackage(files, joinPath(folder, name), depth - 1),
  );
}

/** A stub package marked as partial leaves the modules that it lacks to the package itself. */
function isPartial(project: Project, stubPackage: string): boolean {
  return project.installed.roots.some(
    (root) => project.host.readText(`${root}/${stubPackage}/py.typed`)?.trim() === "partial",
  );
}

function isSiteFolder(project: Project, root: string): boolean {
  return project.environment?.siteFolders.includes(root) ?? false;
}

/** An editable install of the project that is open in the editor is the user's code: it changes as they type. */
function isOwnFolder(project: Project, folder: string): boolean {
  return project.isLive && isWithin(project.cwd, folder) && !isSiteFolder(project, folder);
}

export function missingModuleMessage(project: Project, name: string, search: ModuleSearch): Message {
  const reason = search.found ? "not-found" : search.reason;
  if (reason === "stubs-not-installed") {
    return error(
      "import-untyped",
      `The stubs for "${name}" are not installed`,
      `Run: pip install ${stubDistributionOf(project.options.release, name)}`,
    );
  }
  if (reason === "untyped") {
    const fix = "Install its stubs, or set follow_untyped_imports or ignore_missing_imports for it";
    return error("import-untyped", `"${name}" is installed, but has no stubs and no py.typed marker`, fix);
  }
  const why = whyNotInStandardLibrary(project, name);
  const version = project.options.pythonVersion.join(".");
  const hint = why ? `It ${why}, and this check is for ${version}` : `Looked in ${describeSearch(project)}`;
  return error("import-not-found", `Can't find the module "${name}"`, hint);
}

function describeSearch(project: Project): string {
  const shown = 3;
  const roots = project.userRoots.slice(0, shown).map((root) => `"${displayPath(project.cwd, root)}"`);
  if (project.userRoots.length > shown) roots.push(`${project.userRoots.length - shown} more folders`);
  const own = [...roots, "the standard library"].join(", ");
  if (project.options.noSitePackages) return `${own}; installed packages are turned off`;
  if (!project.environment) return `${own}; no Python environment was found`;
  return `${own} and the environment "${displayPath(project.cwd, project.environment.location)}"`;
}

export interface ModuleName {
  readonly name: string;
  /** The folder from which the name leads to the file. */
  readonly base: string;
  readonly origin: ModuleOrigin;
}

/** The module that any .py or .pyi file is. */
export function moduleNameOf(project: Project, files: FileView, path: string): ModuleName {
  const named = project.namedPaths.get(path);
  if (named) return { name: named.moduleName, base: named.base ?? project.cwd, origin: "user" };
  const stdlib = project.standardLibrary.roots.find((root) => isWithin(root, path));
  if (stdlib) return { name: nameBelow(stdlib, path), base: stdlib, origin: "typeshed" };
  const site = deepestHolding(project.installed.roots, path);
  const own = deepestHolding(project.userRoots, path);
  if (site && site.length > (own?.length ?? 0) && !isOwnFolder(project, site)) {
    return { name: nameBelow(site, path), base: site, origin: "site-packages" };
  }
  for (const [name, target] of project.installed.hooked) {
    if (own || !(isWithin(target, path) || path.replace(/\.pyi?$/, "") === target)) continue;
    const base = parentFolder(target);
    return { name: name + nameBelow(base, path).slice(baseName(target).length), base, origin: "site-packages" };
  }
  const { name, base } = nameByPackages(project, files, path);
  return { name, base, origin: "user" };
}

function deepestHolding(roots: readonly string[], path: string): string | undefined {
  return roots.filter((root) => isWithin(root, path)).sort((a, b) => b.length - a.length)[0];
}

function nameBelow(root: string, path: string): string {
  return relativePath(root, path)
    .replace(/(\/__init__)?\.pyi?$/, "")
    .replace(/^([^/]*)-stubs/, "$1")
    .replaceAll("/", ".");
}
