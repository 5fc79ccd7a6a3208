// Names and imports as the editor follows them. The verdict view stops at an installed package without `py.typed`,
// and at a module that `follow_imports` skips. These functions read its source all the same.

import { nameBoundBy } from "../../names/bindings";
import type { ImportDeclaration, ImportFromDeclaration } from "../../names/declaration";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { absoluteModuleName, importModule } from "../../names/imports";
import { lookupName } from "../../names/lookup";
import { exportedSymbol, moduleMemberNames, namespaceSymbol, starExportedNames } from "../../names/module-members";
import { bindingsOf, moduleSyntax } from "../../names/module-syntax";
import { classScopeOfSymbol, followImport, resolveSymbol } from "../../names/resolve";
import { declarationsOf, ownSymbol } from "../../names/syntax-access";
import { findModule } from "../../project/find-module";
import type { Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";

/** A longer chain of imports can only be a circle. */
const MAX_IMPORT_HOPS = 20;

export function reachModule(importer: Module, name: string): Module | undefined {
  const typed = importModule(importer, name);
  if (typed !== undefined || name === "") return typed;
  const { program } = importer;
  const search = findModule(program.project, program.sources, name);
  if (search.found) return program.module(name, search.path, search.origin, search.isNamespace);
  return search.untypedPath === undefined ? undefined : program.module(name, search.untypedPath, "site-packages");
}

/** The modules that star imports take names from, where the verdict view can't read them. */
function unreadStarSources(module: Module): Module[] {
  const statements = bindingsOf(moduleSyntax(module), module.scope).starImports ?? [];
  return statements.flatMap((statement) => {
    const name = absoluteModuleName(module, statement.level, statement.module.id);
    return name === undefined || importModule(module, name) !== undefined ? [] : (reachModule(module, name) ?? []);
  });
}

function withStarSources(module: Module): Set<Module> {
  const modules = new Set([module]);
  for (const reached of modules) for (const source of unreadStarSources(reached)) modules.add(source);
  return modules;
}

function reachGlobal(module: Module, name: string): SymbolHandle | undefined {
  const own = namespaceSymbol(module, name);
  if (own !== undefined || name.startsWith("_")) return own;
  for (const source of withStarSources(module)) {
    const symbol = namespaceSymbol(source, name);
    if (symbol !== undefined) return symbol;
  }
  return undefined;
}

function reachSubmodule(module: Module, name: string): Module | undefined {
  return module.isPackage && name !== "" ? reachModule(module, `${module.fullName}.${name}`) : undefined;
}

/** Imports are not followed. */
export function reachModuleMember(module: Module, name: string): Referent | undefined {
  return reachGlobal(module, name) ?? reachSubmodule(module, name);
}

/** The names that are worth offering after `module.`. */
export function offeredModuleNames(module: Module): string[] {
  const own = moduleMemberNames(module).filter(
    (name) => !module.isStub || (exportedSymbol(module, name)?.isExported && !/^_(?!_)/.test(name)),
  );
  const starred = [...withStarSources(module)].slice(1).flatMap(starExportedNames);
  return [...new Set([...own, ...starred])];
}

export function reachName(scope: Scope, node: NameExpr, header?: Scope): SymbolHandle | undefined {
  return lookupName(scope, node, header) ?? reachGlobal(scope.module, node.id);
}

/** One step along an import. */
export function reachImport(
  importer: Module,
  declaration: ImportDeclaration | ImportFromDeclaration,
): Referent | undefined {
  const next = followImport(importer, declaration);
  if (!("cause" in next) && (next.kind === ReferentKind.Module || next.module !== importer)) return next;
  const { name, alias } = declaration.imported;
  if (declaration.kind === DeclarationKind.Import)
    return reachModule(importer, alias === undefined ? nameBoundBy(declaration.imported) : name.id);
  const from = absoluteModuleName(importer, declaration.statement.level, declaration.statement.module.id);
  if (from === undefined) return undefined;
  const source = reachModule(importer, from);
  return (
    (source === undefined || source === importer ? undefined : reachGlobal(source, name.id)) ??
    reachModule(importer, `${from}.${name.id}`)
  );
}

export function importDeclarationOf(symbol: SymbolHandle): ImportDeclaration | ImportFromDeclaration | undefined {
  const first = declarationsOf(symbol).at(0);
  return first?.kind === DeclarationKind.Import || first?.kind === DeclarationKind.ImportFrom ? first : undefined;
}

/** Follows imports as far as they lead. */
export function reachReferent(start: Referent): Referent {
  let referent = start;
  for (let hop = 0; hop < MAX_IMPORT_HOPS && referent.kind === ReferentKind.Symbol; hop++) {
    const resolved = resolveSymbol(referent);
    const declaration = resolved.kind === ReferentKind.Symbol ? importDeclarationOf(resolved) : undefined;
    const next =
      declaration && resolved.kind === ReferentKind.Symbol ? reachImport(resolved.module, declaration) : undefined;
    if (next === undefined) return resolved;
    referent = next;
  }
  return referent;
}

/** `a.b.c` through modules and the own bodies of classes, with imports followed. */
export function reachDotted(scope: Scope, node: Expression, header?: Scope): Referent | undefined {
  let found: Referent | undefined;
  if (node.kind === NodeKind.Name) found = reachName(scope, node, header);
  else if (node.kind === NodeKind.Attribute) {
    const owner = reachDotted(scope, node.value, header);
    const cls =
      owner?.kind === ReferentKind.Symbol &&
      owner.scope.kind !== ScopeKind.Lambda &&
      declarationsOf(owner)[0]?.kind === DeclarationKind.Class
        ? classScopeOfSymbol(owner)
        : undefined;
    found =
      owner?.kind === ReferentKind.Module
        ? reachModuleMember(owner, node.name.id)
        : cls && ownSymbol(cls, node.name.id);
  }
  return found && reachReferent(found);
}
