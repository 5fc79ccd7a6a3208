// Names that are one import away: in the workspace, the standard library and the installed packages.

import type { Module, Referent, SymbolHandle } from "../../names/handles";
import { importModule, withAncestors } from "../../names/imports";
import { exportedSymbol, moduleMember } from "../../names/module-members";
import { ownSymbol } from "../../names/syntax-access";
import { importEditFor } from "../edits/add-import";
import { nearestFirst, type WorkspaceIndex } from "../index/workspace-index";
import { reachModule, reachModuleMember, reachReferent } from "../insight/untyped-modules";
import type { Suggestion } from "./suggestion";
import { quickKindOf, SCORE } from "./suggestion";

/** Each candidate costs reading its module, and the list is asked for again at the next letter. */
const MAX_AUTO_IMPORTS = 25;
/** Where several modules of the standard library have a name, these are the ones that people mean. */
const FAVOURED_MODULES = [
  "collections.abc",
  "collections",
  "typing",
  "pathlib",
  "dataclasses",
  "datetime",
  "enum",
  "functools",
  "itertools",
  "contextlib",
];

export interface Importable {
  /** Absent for `import name`. */
  readonly from: string | undefined;
  readonly referent: Referent;
}

/** The likeliest first. */
export function importablesNamed(index: WorkspaceIndex, importer: Module, name: string): Importable[] {
  const found: Importable[] = [];
  const module =
    index.libraries.moduleNames().includes(name) || importModule(importer, name)?.origin === "user"
      ? reachModule(importer, name)
      : undefined;
  if (module !== undefined && module !== importer) found.push({ from: undefined, referent: module });
  for (const path of nearestFirst(index.filesExporting(name), importer.path).slice(0, MAX_AUTO_IMPORTS)) {
    const home = index.workspace.moduleAt(path);
    const symbol =
      home === importer || importModule(importer, home.fullName) !== home ? undefined : ownSymbol(home.scope, name);
    if (symbol !== undefined) found.push({ from: publicHomeOf(symbol, importer), referent: symbol });
  }
  const favour = (from: string): number =>
    FAVOURED_MODULES.includes(from) ? FAVOURED_MODULES.indexOf(from) : FAVOURED_MODULES.length;
  for (const from of (index.libraries.exports().get(name) ?? []).toSorted((a, b) => favour(a) - favour(b))) {
    const source = reachModule(importer, from);
    const member = source && reachModuleMember(source, name);
    const isExported = source && (!source.isStub || exportedSymbol(source, name)?.isExported);
    if (member === undefined || !isExported || source === importer) continue;
    const referent = reachReferent(member);
    if (!found.some((other) => other.referent === referent)) found.push({ from, referent });
  }
  return found;
}

/** The outermost package that passes the symbol on, unless the importer is itself inside that package. */
export function publicHomeOf(symbol: SymbolHandle, importer: Module): string {
  const { fullName } = symbol.module;
  if (fullName === "_collections_abc") return "collections.abc";
  const passesOn = (name: string): boolean => {
    const owner =
      importer.fullName === name || importer.fullName.startsWith(`${name}.`) ? undefined : importModule(importer, name);
    const member = owner && moduleMember(owner, symbol.name, undefined);
    return member?.isExported === true && member.referent === symbol;
  };
  return withAncestors(fullName.replace(/^_(?!_)/, "")).find(passesOn) ?? fullName;
}

export function autoImports(
  index: WorkspaceIndex,
  importer: Module,
  prefix: string,
  isWanted: (name: string) => boolean,
): Suggestion[] {
  const lower = prefix.toLowerCase();
  const penalties = new Map<string, number>();
  const consider = (names: Iterable<string>, penalty: number): void => {
    for (const name of names) {
      if (
        name.length < prefix.length ||
        name.slice(0, prefix.length).toLowerCase() !== lower ||
        penalties.has(name) ||
        !isWanted(name)
      )
        continue;
      penalties.set(name, penalty + (name.startsWith(prefix) ? 0 : 3) + (name.length - prefix.length) / 5);
    }
  };
  consider(index.exportedNames(), 0);
  consider(
    index.libraries.moduleNames().filter((name) => !name.includes(".")),
    0,
  );
  const libraries = index.libraries.exports();
  consider(
    [...libraries].flatMap(([name, modules]) =>
      name[0].toLowerCase() === lower[0] && modules.some((from) => FAVOURED_MODULES.includes(from)) ? [name] : [],
    ),
    0.5,
  );
  consider(libraries.keys(), 2);
  const suggestions: Suggestion[] = [];
  for (const [label, penalty] of [...penalties].sort((a, b) => a[1] - b[1] || (a[0] < b[0] ? -1 : 1))) {
    if (suggestions.length >= MAX_AUTO_IMPORTS) break;
    importablesNamed(index, importer, label)
      .slice(0, 3)
      .forEach(({ from, referent }, position) => {
        const score = SCORE.unimported - penalty - position;
        suggestions.push({
          label,
          kind: quickKindOf(referent),
          score,
          referent,
          origin: from ?? `import ${label}`,
          importEdit: importEditFor(importer, from, label),
        });
      });
  }
  return suggestions;
}
