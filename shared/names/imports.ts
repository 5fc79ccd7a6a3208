// From the name in an import statement to a module.

import { untracked } from "../engine/evaluate";
import { definePairQuery } from "../engine/query";
import type { ModuleSearch } from "../project/find-module";
import { findModule } from "../project/find-module";
import { configuredOptions } from "../project/module-options";
import { isNamedSource } from "../project/sources";
import type { ImportFromStatement } from "../syntax/tree";
import type { Module } from "./handles";
import type { Program } from "./program";

export type ImportResolution =
  | { readonly outcome: "found"; readonly module: Module }
  | { readonly outcome: "missing"; readonly search: ModuleSearch }
  /** It exists, but `follow_imports` says not to read it. */
  | { readonly outcome: "skipped"; readonly isError: boolean };

export const resolveImport = definePairQuery(
  "import",
  (program: Program, name: string): ImportResolution => {
    const { project, sources } = program;
    const search = findModule(project, sources, name);
    if (!search.found) return { outcome: "missing", search };
    const { followImports, followImportsForStubs } = configuredOptions(project, name);
    const isUnfollowed = followImports === "skip" || followImports === "error";
    const isAlwaysRead = search.origin === "typeshed" || (search.path.endsWith(".pyi") && !followImportsForStubs);
    if (isUnfollowed && !isAlwaysRead && !search.isNamespace && !isNamedSource(project, search.path)) {
      return { outcome: "skipped", isError: followImports === "error" };
    }
    return { outcome: "found", module: program.module(name, search.path, search.origin, search.isNamespace) };
  },
  { isFirewall: true },
);

export function moduleNamed(program: Program, name: string): Module | undefined {
  const resolution = resolveImport(program, name);
  return resolution.outcome === "found" ? resolution.module : undefined;
}

/** As `moduleNamed`, for a library: unless it finds the user's code, the answer is durable. */
export function libraryModule(program: Program, name: string): Module | undefined {
  const pinned = program.pinnedImports.get(name);
  if (pinned !== undefined) return pinned;
  const module = untracked(() => moduleNamed(program, name));
  if (module !== undefined && program.sources.isEditable(module)) return moduleNamed(program, name);
  program.pinnedImports.set(name, module);
  return module;
}

export function importModule(importer: Module, name: string): Module | undefined {
  const { program } = importer;
  if (name === importer.fullName) return importer;
  return program.sources.isEditable(importer) ? moduleNamed(program, name) : libraryModule(program, name);
}

/** Absent where the dots climb out of the top package. */
export function absoluteModuleName(importer: Module, level: number, name: string): string | undefined {
  if (level === 0) return name;
  const parts = importer.fullName.split(".");
  const kept = parts.length - level + (importer.isPackage ? 1 : 0);
  if (kept < 0 || (kept === 0 && name === "")) return undefined;
  return [...parts.slice(0, kept), ...(name === "" ? [] : [name])].join(".");
}

export function importedFrom(importer: Module, statement: ImportFromStatement): Module | undefined {
  const name = absoluteModuleName(importer, statement.level, statement.module.id);
  return name === undefined ? undefined : importModule(importer, name);
}

/** `a`, `a.b` and `a.b.c` for `a.b.c`. */
export function withAncestors(name: string): string[] {
  const names: string[] = [];
  for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1)) names.push(name.slice(0, dot));
  names.push(name);
  return names;
}
