// Names a user's file by the packages around it. Its base is the nearest explicit package base where those are in use,
// and otherwise the folder above the outermost `__init__`. Without namespace packages, a gap in the `__init__`s ends the climb.

import type { FileView } from "./host";
import type { Options } from "./options";
import { baseName, foldersUpFrom, joinPath, parentFolder } from "./paths";

export interface NamingRules {
  readonly options: Options;
  /** Empty unless `explicit_package_bases` is on. */
  readonly explicitBases: readonly string[];
}

export interface PackageName {
  readonly name: string;
  readonly base: string;
  /** A folder that has an `__init__`, but a name that can't be imported. */
  readonly badPackage: string | undefined;
}

const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

export function nameByPackages(rules: NamingRules, files: FileView, path: string): PackageName {
  const stem = baseName(path).replace(/\.pyi?$/, "");
  const parts = stem === "__init__" ? [] : [stem];
  let best = { name: stem, base: parentFolder(path) };
  let badPackage: string | undefined;
  for (const folder of foldersUpFrom(parentFolder(path))) {
    if (rules.explicitBases.includes(folder)) return { name: parts.join(".") || stem, base: folder, badPackage };
    const name = baseName(folder).replace(/-stubs$/, "");
    const hasInit =
      files.kindOf(joinPath(folder, "__init__.py")) === "file" ||
      files.kindOf(joinPath(folder, "__init__.pyi")) === "file";
    if (!IDENTIFIER.test(name)) {
      if (hasInit) badPackage = folder;
      break;
    }
    if (!hasInit && !rules.options.namespacePackages) break;
    parts.unshift(name);
    if (hasInit) best = { name: parts.join("."), base: parentFolder(folder) };
  }
  return { ...best, badPackage };
}
