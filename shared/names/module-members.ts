// What a module's namespace holds: its own names, those that star imports bring in, and its submodules.

import { definePairQuery, defineQuery } from "../engine/query";
import { isImplicitName } from "./current-declarations";
import type { Declaration } from "./declaration";
import { DeclarationKind } from "./declaration";
import { dunderAllOf } from "./dunder-all";
import { optionsOf } from "./fingerprints";
import type { Referent } from "./handles";
import { type Module, ReferentKind, type SymbolHandle } from "./handles";
import { importedNames, importsTransitively } from "./import-graph";
import { absoluteModuleName, importedFrom, importModule, libraryModule } from "./imports";
import type { Program } from "./program";
import { resolveSymbol } from "./resolve";
import { boundNames, declarationsOf, ownSymbol, trackedBindings } from "./syntax-access";

const FIREWALL = { isFirewall: true };

const starImportNames = defineQuery(
  "star imports",
  (module: Module): readonly string[] => {
    const statements = trackedBindings(module.scope).starImports ?? [];
    return statements.map((statement) => absoluteModuleName(module, statement.level, statement.module.id) ?? "");
  },
  FIREWALL,
);

/** How many star imports come before the module's own first binding of a name. */
const starImportsBefore = definePairQuery(
  "star imports before",
  (module: Module, name: string): number => {
    const { names, starImports = [] } = trackedBindings(module.scope);
    const bound = names.get(name)?.[0].nameSpan.start ?? Number.POSITIVE_INFINITY;
    return starImports.filter((statement) => statement.start < bound).length;
  },
  FIREWALL,
);

/**
 * The first binding wins, as in mypy, except that a stub may replace what it star-imports. `path` holds the modules whose
 * star imports led here, and `seen` all that have been searched.
 */
function findInNamespace(
  module: Module,
  name: string,
  path: readonly Module[],
  seen?: Set<Module>,
): SymbolHandle | undefined {
  if (isImplicitName(module.scope, name)) return module.scope.symbol(name);
  const own = ownSymbol(module.scope, name);
  if (own !== undefined && (module.isStub || name === "__all__")) return own;
  const stars = starImportNames(module);
  if (stars.length === 0) return own;
  const searched = seen ?? new Set([module]);
  const inner = [...path, module];
  let borrowed: SymbolHandle | undefined;
  for (const star of own === undefined ? stars : stars.slice(0, starImportsBefore(module, name))) {
    const source = importModule(module, star);
    if (source === undefined || searched.has(source) || !isListedForStar(source, name)) continue;
    const symbol = findInNamespace(source, name, inner, searched.add(source));
    if (symbol === undefined || !isReexported(source, symbol)) continue;
    if (!isBorrowedFrom(symbol, inner)) return symbol;
    borrowed ??= symbol;
  }
  return own ?? borrowed;
}

/**
 * Whether the symbol is only imported back from one of these modules, and so defines nothing. A package has
 * `from .barn import *` and `from .cow import *`, and `barn` has `from . import Cow`: the package's `Cow` is that of `cow`.
 */
function isBorrowedFrom(start: SymbolHandle, lenders: readonly Module[]): boolean {
  const chain = new Set([start]);
  for (const symbol of chain) {
    const [first] = declarationsOf(symbol);
    if (first?.kind !== DeclarationKind.ImportFrom) return false;
    const source = importedFrom(symbol.module, first.statement);
    if (source === undefined) return false;
    const name = first.imported.name.id;
    if (name === start.name && lenders.includes(source)) return true;
    chain.add(ownSymbol(source.scope, name) ?? symbol);
  }
  return false;
}

export function isImportedFrom(symbol: SymbolHandle, module: Module): boolean {
  const [first] = declarationsOf(symbol);
  return first?.kind === DeclarationKind.ImportFrom && importedFrom(symbol.module, first.statement) === module;
}

/** The symbol behind a global name, with imports not followed. After a star import it is another module's. */
export const namespaceSymbol = definePairQuery("global", (module: Module, name: string): SymbolHandle | undefined =>
  findInNamespace(module, name, []),
);

function listedNames(module: Module): ReadonlySet<string> | undefined {
  const all = dunderAllOf(module);
  if (all?.takenFrom === undefined) return all?.names;
  const source = importModule(module, all.takenFrom);
  const taken = source === undefined ? undefined : dunderAllOf(source)?.names;
  return taken === undefined || all.names.size === 0 ? taken : new Set([...taken, ...all.names]);
}

export function isListedForStar(module: Module, name: string): boolean {
  return listedNames(module)?.has(name) ?? !name.startsWith("_");
}

/** In a stub, or without `implicit_reexport`, an import is private unless it is `x as x` or is listed in `__all__`. */
function isReexported(module: Module, symbol: SymbolHandle): boolean {
  if (symbol.module !== module || (!module.isStub && optionsOf(module).implicitReexport)) return true;

  const declarations = declarationsOf(symbol);
  if (declarations.length === 0 || !isPrivateImport(declarations[0])) return true;
  return (
    listedNames(module)?.has(symbol.name) === true ||
    isOwnSubmodule(module, declarations[0]) ||
    isAlsoStarImported(module, symbol.name)
  );
}

/** Whether the import is of a module that lies within this package, at any depth. */
function isOwnSubmodule(module: Module, first: Declaration): boolean {
  if (first.kind !== DeclarationKind.ImportFrom || !module.isPackage) return false;
  const name = first.imported.name.id;
  const source = importedFrom(module, first.statement);
  if (source === module) return submoduleOf(module, name, undefined) !== undefined;
  if (!source?.fullName.startsWith(`${module.fullName}.`)) return false;
  const submodule = submoduleOf(source, name, undefined);
  return submodule !== undefined && !hidesSubmodule(source, ownSymbol(source.scope, name), submodule);
}

/** What a star import brings in is exported, even where the module has imported it privately before. */
function isAlsoStarImported(module: Module, name: string): boolean {
  return starImportNames(module).some((star) => {
    const source = importModule(module, star);
    const symbol = source && isListedForStar(source, name) ? ownSymbol(source.scope, name) : undefined;
    const first = symbol && declarationsOf(symbol)[0];
    return (
      source !== undefined &&
      symbol !== undefined &&
      first !== undefined &&
      (!isPrivateImport(first) || isOwnSubmodule(source, first))
    );
  });
}

function isPrivateImport(declaration: Declaration): boolean {
  const isImport = declaration.kind === DeclarationKind.Import || declaration.kind === DeclarationKind.ImportFrom;
  return isImport && declaration.imported.alias?.id !== declaration.imported.name.id;
}

export interface ModuleMember {
  readonly referent: Referent;
  readonly isExported: boolean;
  /** A stub's private import, which is as good as absent. */
  readonly isHidden: boolean;
}

export const exportedSymbol = definePairQuery(
  "export",
  (module: Module, name: string): { readonly symbol: SymbolHandle; readonly isExported: boolean } | undefined => {
    const symbol = namespaceSymbol(module, name);
    return symbol === undefined ? undefined : { symbol, isExported: isReexported(module, symbol) };
  },
);

/** `module.name`, with imports followed. A submodule counts if `viewer` imports it somehow, or if there is no viewer. */
export function moduleMember(module: Module, name: string, viewer: Module | undefined): ModuleMember | undefined {
  const found = exportedSymbol(module, name);
  if (found?.isExported) return { referent: resolveSymbol(found.symbol), isExported: true, isHidden: false };
  const submodule = submoduleOf(module, name, viewer);
  const isVisible = submodule !== undefined && !hidesSubmodule(module, found?.symbol, submodule);
  if (isVisible && (viewer === undefined || importsTransitively(viewer, submodule.fullName))) {
    return { referent: submodule, isExported: true, isHidden: false };
  }
  return found && { referent: resolveSymbol(found.symbol), isExported: false, isHidden: module.isStub };
}

/** After `from .delayed import delayed` in a package, the name means the function, even if it isn't exported. */
export function hidesSubmodule(module: Module, symbol: SymbolHandle | undefined, submodule: Module): boolean {
  const first = symbol && !module.isStub && symbol.module === module ? declarationsOf(symbol)[0] : undefined;
  return first?.kind === DeclarationKind.ImportFrom && importedFrom(module, first.statement) === submodule;
}

export function submoduleOf(module: Module, name: string, viewer: Module | undefined): Module | undefined {
  return module.isPackage && name !== "" ? importModule(viewer ?? module, `${module.fullName}.${name}`) : undefined;
}

/** Whether `viewer` imports `module.name` in vain, which has been reported at the import. */
export function isMissingSubmodule(module: Module, name: string, viewer: Module): boolean {
  const fullName = `${module.fullName}.${name}`;
  return importedNames(viewer).has(fullName) && importModule(viewer, fullName) === undefined;
}

/** Every name in a module's namespace, private imports included. */
export const moduleMemberNames = defineQuery("member names", (module: Module): readonly string[] => {
  const candidates = new Set<string>();
  const reached = new Set([module]);
  for (const source of reached) {
    for (const name of boundNames(source.scope)) candidates.add(name);
    for (const star of starImportNames(source)) reached.add(importModule(source, star) ?? source);
  }
  return reached.size === 1
    ? [...candidates]
    : [...candidates].filter((name) => namespaceSymbol(module, name) !== undefined);
});

/** The names that `from module import *` binds. */
export function starExportedNames(module: Module): string[] {
  return moduleMemberNames(module).filter(
    (name) => isListedForStar(module, name) && exportedSymbol(module, name)?.isExported,
  );
}

/** A name of the standard library, such as `builtins.int`, with imports followed. */
export const librarySymbol = definePairQuery(
  "library symbol",
  (program: Program, fullName: string): SymbolHandle | undefined => {
    const dot = fullName.lastIndexOf(".");
    const module = libraryModule(program, fullName.slice(0, dot));
    const symbol = module && namespaceSymbol(module, fullName.slice(dot + 1));
    const referent = symbol && resolveSymbol(symbol);
    return referent?.kind === ReferentKind.Symbol ? referent : undefined;
  },
);
