// From a symbol to what it stands for, through imports and module aliases.

import { equalData } from "../engine/equal-data";
import { defineQuery } from "../engine/query";
import type { AssignStatement, Expression, NameExpr } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { nameBoundBy } from "./bindings";
import type { ImportDeclaration, ImportFromDeclaration, VariableDeclaration } from "./declaration";
import { DeclarationKind } from "./declaration";
import type { Referent } from "./handles";
import { type Module, ReferentKind, type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "./handles";
import { absoluteModuleName, importModule, libraryModule, resolveImport } from "./imports";
import { lookupName } from "./lookup";
import { exportedSymbol, hidesSubmodule, isImportedFrom, moduleMember, submoduleOf } from "./module-members";
import { declarationsOf, ownSymbol, scopeOf } from "./syntax-access";

export type ImportFailure =
  | { readonly cause: "missing-module" }
  | { readonly cause: "missing-name" }
  /** The module lacks the name, but has a `__getattr__`. */
  | { readonly cause: "getattr"; readonly getattr: SymbolHandle };

const MISSING_MODULE: ImportFailure = { cause: "missing-module" };
const MISSING_NAME: ImportFailure = { cause: "missing-name" };

/** What `from source import name` gets, with further imports not followed. */
export function importFromModule(importer: Module, source: Module, name: string): Referent | ImportFailure {
  const found = exportedSymbol(source, name);
  // In a package, `from . import x` means the submodule and not itself, also if the package star-imports that `x`.
  const isOwnImport =
    found?.symbol.module === importer && (source === importer || isImportedFrom(found.symbol, source));
  if (found?.isExported && !isOwnImport) return found.symbol;
  const submodule = submoduleOf(source, name, importer);
  if (submodule !== undefined && (isOwnImport || !hidesSubmodule(source, found?.symbol, submodule))) return submodule;
  if (found !== undefined && !isOwnImport && !source.isStub) return found.symbol;
  const getattr = ownSymbol(source.scope, "__getattr__");
  if (getattr !== undefined && !isOwnImport) return { cause: "getattr", getattr };
  if (source.isPackage && isPresentButUnread(importer, source, name)) return MISSING_MODULE;
  return found?.symbol ?? MISSING_NAME;
}

function isPresentButUnread(importer: Module, source: Module, name: string): boolean {
  const resolution = resolveImport(importer.program, `${source.fullName}.${name}`);
  if (resolution.outcome !== "missing") return resolution.outcome === "skipped";
  // An installed copy of the user's own package says nothing of what that package has.
  return source.origin !== "user" && !resolution.search.found && resolution.search.reason === "untyped";
}

/** One step along an import. */
export function followImport(
  importer: Module,
  declaration: ImportDeclaration | ImportFromDeclaration,
): Referent | ImportFailure {
  const { name, alias } = declaration.imported;
  if (declaration.kind === DeclarationKind.Import) {
    return importModule(importer, alias === undefined ? nameBoundBy(declaration.imported) : name.id) ?? MISSING_MODULE;
  }
  const { level, module } = declaration.statement;
  const from = absoluteModuleName(importer, level, module.id);
  if (from === undefined) return MISSING_MODULE;
  const source = importModule(importer, from);
  if (source !== undefined) return importFromModule(importer, source, name.id);
  return importModule(importer, `${from}.${name.id}`) ?? MISSING_MODULE;
}

const resolution = defineQuery(
  "resolution",
  (symbol: SymbolHandle): Referent | ImportFailure => {
    const [first] = declarationsOf(symbol);
    if (first?.kind === DeclarationKind.Import || first?.kind === DeclarationKind.ImportFrom) {
      const next = followImport(symbol.module, first);
      if ("cause" in next || next.kind === ReferentKind.Module) return next;
      if (next === symbol) return IN_CYCLE;
      const end = resolution(next);
      if (end === IN_CYCLE) return end;
      return "cause" in end ? next : end;
    }
    if (first?.kind === DeclarationKind.Implicit && symbol.name === "__builtins__")
      return libraryModule(symbol.module.program, "builtins") ?? symbol;
    return (first?.kind === DeclarationKind.Variable && aliasedModule(symbol, first)) || symbol;
  },
  {
    onCycle: () => IN_CYCLE,
    equals: (before, after) =>
      before === after || (before !== IN_CYCLE && after !== IN_CYCLE && equalData(before, after)),
  },
);

const IN_CYCLE: ImportFailure = { cause: "missing-name" };

/** `alias = some_module` makes another name for the module, usable in annotations. */
function aliasedModule(
  symbol: SymbolHandle,
  { annotation, target, value, statement, form }: VariableDeclaration,
): Module | undefined {
  if (annotation !== undefined || symbol.role !== SymbolRole.Name || statement?.kind !== NodeKind.Assign)
    return undefined;
  const source = form === "unpacking" ? pairedValue(statement, target) : value;
  const referent = source && resolveDotted(symbol.scope, source);
  return referent?.kind === ReferentKind.Module ? referent : undefined;
}

/** The `y` for `b` in `a, b = x, y`. */
export function pairedValue({ targets, value }: AssignStatement, target: Expression): Expression | undefined {
  if (value?.kind !== NodeKind.Tuple && value?.kind !== NodeKind.List) return undefined;
  for (const list of targets) {
    if ((list.kind !== NodeKind.Tuple && list.kind !== NodeKind.List) || list.items.length !== value.items.length)
      continue;
    const index = list.items.indexOf(target);
    if (index >= 0) return value.items[index];
  }
  return undefined;
}

/** Most local variables can't be imports or aliases, and need no query to say so. */
function isPlainLocal(symbol: SymbolHandle): boolean {
  if (symbol.scope.kind === ScopeKind.Module || symbol.scope.kind === ScopeKind.Class) return false;
  const [first] = declarationsOf(symbol);
  if (first?.kind === DeclarationKind.Import || first?.kind === DeclarationKind.ImportFrom) return false;
  if (first?.kind !== DeclarationKind.Variable) return true;
  if (first.form !== "unpacking") return !mayNameModule(symbol.binder, first.value);
  return (
    first.statement?.kind !== NodeKind.Assign ||
    !mayNameModule(symbol.binder, pairedValue(first.statement, first.target))
  );
}

function mayNameModule(scope: Scope, value: Expression | undefined): boolean {
  let root = value;
  while (root?.kind === NodeKind.Attribute) root = root.value;
  if (root?.kind !== NodeKind.Name) return false;
  return scope.fixedBindings?.names.get(root.id)?.[0].kind !== DeclarationKind.Parameter;
}

/** An import that leads nowhere resolves to the import's own symbol, and `importFailure` says why. */
export function resolveSymbol(symbol: SymbolHandle): Referent {
  if (isPlainLocal(symbol)) return symbol;
  const end = resolution(symbol);
  return "cause" in end ? symbol : end;
}

export function importFailure(symbol: SymbolHandle): ImportFailure | undefined {
  if (isPlainLocal(symbol)) return undefined;
  const end = resolution(symbol);
  return "cause" in end ? end : undefined;
}

/** Whether following the symbol's imports only goes round in a circle. */
export function isImportCycle(symbol: SymbolHandle): boolean {
  return importFailure(symbol) === IN_CYCLE;
}

export function resolveName(scope: Scope, node: NameExpr, header?: Scope): Referent | undefined {
  const symbol = lookupName(scope, node, header);
  return symbol && resolveSymbol(symbol);
}

/** The scope of the class statement that a symbol is, if it is one. */
export const classScopeOfSymbol = defineQuery("class scope", (symbol: SymbolHandle): Scope | undefined => {
  const [first] = declarationsOf(symbol);
  return first?.kind === DeclarationKind.Class ? scopeOf(symbol.scope, first.statement) : undefined;
});

/** `a.b.c` through modules and the own bodies of classes, but not their bases. */
export function resolveDotted(scope: Scope, node: Expression, header?: Scope): Referent | undefined {
  if (node.kind === NodeKind.Name) return resolveName(scope, node, header);
  if (node.kind !== NodeKind.Attribute) return undefined;
  const owner = resolveDotted(scope, node.value, header);
  if (owner === undefined) return undefined;
  if (owner.kind === ReferentKind.Module) {
    const member = moduleMember(owner, node.name.id, scope.module);
    return member?.isHidden ? undefined : member?.referent;
  }
  const cls =
    isPlainLocal(owner) && declarationsOf(owner)[0]?.kind !== DeclarationKind.Class
      ? undefined
      : classScopeOfSymbol(owner);
  const member = cls && ownSymbol(cls, node.name.id);
  return member && resolveSymbol(member);
}

/** The full name, with `typing_extensions.X` spelled `typing.X`. */
export function canonicalName(referent: Referent): string {
  const isBackport =
    referent.kind === ReferentKind.Symbol &&
    referent.scope.parent === undefined &&
    referent.scope.name === "typing_extensions";
  return isBackport ? `typing.${referent.name}` : referent.fullName;
}

export function fullNameOf(scope: Scope, node: Expression, header?: Scope): string | undefined {
  const referent = resolveDotted(scope, node, header);
  return referent && canonicalName(referent);
}
