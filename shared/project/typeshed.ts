// The stubs of the standard library: those that the project's mypy carries, or else the bundled ones. The bundled folder
// holds `stdlib/`; `mypy*/`, the few stubs that releases have in another form; and `documented/`, the same stubs as `stdlib/`
// with their docstrings.

import type { Host } from "./host";
import type { Options } from "./options";
import { isWithin, joinPath, relativePath, resolvePath } from "./paths";
import type { Project } from "./project";

type VersionRange = readonly [first: number, last: number];

/** The modules that the checker itself relies on, which no file of the user's may replace. */
export const CORE_MODULES: ReadonlySet<string> = new Set([
  "builtins",
  "typing",
  "types",
  "typing_extensions",
  "mypy_extensions",
  "_typeshed",
  "_collections_abc",
  "collections",
  "sys",
  "abc",
]);

const bundledVersions = new Map<string, ReadonlyMap<string, VersionRange>>();

export interface StandardLibrary {
  /** The folders to search, in order. */
  readonly roots: readonly string[];
  /** The minor versions of Python 3 that have each module. */
  readonly versions: ReadonlyMap<string, VersionRange>;
}

export function standardLibraryOf(host: Host, options: Options, carriedByMypy: string | undefined): StandardLibrary {
  const checkout = options.customTypeshedDir || (options.rules.unadjustedStubs ? undefined : carriedByMypy);
  if (checkout) {
    const roots = ["stdlib", "stubs/mypy-extensions", "stubs/librt"].map((name) => resolvePath(checkout, name));
    return { roots, versions: readVersions(host, roots[0]) };
  }
  const stdlib = joinPath(host.typeshed, "stdlib");
  const versions = bundledVersions.get(stdlib) ?? readVersions(host, stdlib);
  bundledVersions.set(stdlib, versions);
  const adjusted = options.rules.unadjustedStubs ? [] : options.release.stubFolders;
  return { roots: [...adjusted.map((folder) => joinPath(host.typeshed, folder)), stdlib], versions };
}

function readVersions(host: Host, stdlib: string): ReadonlyMap<string, VersionRange> {
  const lines = host.readText(joinPath(stdlib, "VERSIONS"))?.matchAll(/^([\w.]+): 3\.(\d+)-(?:3\.(\d+))?/gm) ?? [];
  return new Map([...lines].map(([, name, first, last]) => [name, [Number(first), Number(last ?? Infinity)]]));
}

/** Why this Python version lacks a module of the standard library; undefined if it has it, or if it is no such module. */
export function whyNotInStandardLibrary(project: Project, moduleName: string): string | undefined {
  const minor = project.options.pythonVersion[1];
  for (let name = moduleName; name !== ""; name = name.slice(0, Math.max(name.lastIndexOf("."), 0))) {
    const range = project.standardLibrary.versions.get(name);
    if (!range) continue;
    if (minor < range[0]) return `was added in Python 3.${range[0]}`;
    return minor > range[1] ? `was removed in Python 3.${range[1] + 1}` : undefined;
  }
  return undefined;
}

/** Whether the stub comes with Eider or with mypy, and so is known to be free of syntax errors. */
export function isShippedStub({ host, mypy }: Project, path: string): boolean {
  return path.startsWith(host.typeshed) || (mypy.typeshed !== undefined && path.startsWith(mypy.typeshed));
}

/** The bundled twin of a standard library stub, which has the docstrings. It declares much the same names. */
export function documentedStubPath({ host, standardLibrary }: Project, path: string): string | undefined {
  const root = standardLibrary.roots.find((each) => isWithin(each, path));
  return root && joinPath(host.typeshed, `documented/${relativePath(root, path)}`);
}
