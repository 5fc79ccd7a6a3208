// How a module can already name a class, and where it could import one from.

import { symbolOfClass } from "../../../declarations/classes/handles";
import { assignedAttributes } from "../../../names/assigned-attributes";
import { type Module, ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../../names/handles";
import { importModule } from "../../../names/imports";
import { lookupGlobal } from "../../../names/lookup";
import { moduleMember } from "../../../names/module-members";
import { canonicalName } from "../../../names/resolve";
import { boundNames, ownSymbol } from "../../../names/syntax-access";
import { someType } from "../../../types/traverse";
import type { Type } from "../../../types/type";
import { TypeKind } from "../../../types/type";
import { publicHomeOf } from "../../completion/auto-import";
import { importDeclarationOf, reachReferent } from "../../insight/untyped-modules";

export interface ExistingName {
  readonly text: string;
  /** The global that the text starts with. */
  readonly root: SymbolHandle;
}

/** Whether an annotation written in `scope` would find something nearer than the global of that name. */
export function isShadowedIn(scope: Scope, name: string): boolean {
  for (let around: Scope = scope; around.parent !== undefined; around = around.parent)
    if ((around === scope || around.kind !== ScopeKind.Class) && ownSymbol(around, name) !== undefined) return true;
  // Python doesn't see `self.name` from the class body, but checkers do.
  return scope.kind === ScopeKind.Class && assignedAttributes(scope).has(name);
}

function offers(module: Module | undefined, symbol: SymbolHandle): boolean {
  const member = module && moduleMember(module, symbol.name, undefined);
  return member?.isExported === true && member.referent === symbol;
}

/** For a symbol at the top of its module: by its own name, an import's alias, or through an imported module. */
export function existingNameOf(scope: Scope, symbol: SymbolHandle): ExistingName | undefined {
  const { module } = scope;
  for (const name of [symbol.name, ...boundNames(module.scope)]) {
    const root = lookupGlobal(module, name);
    if (root === undefined || (name !== symbol.name && importDeclarationOf(root) === undefined)) continue;
    if (isShadowedIn(scope, name)) continue;
    const referent = reachReferent(root);
    if (referent.kind === ReferentKind.Module) {
      if (offers(referent, symbol)) return { text: `${name}.${symbol.name}`, root };
    } else if (canonicalName(referent) === canonicalName(symbol) && !isCheckerOnlyName(root)) {
      return { text: name, root };
    }
  }
  return undefined;
}

/** Prose may match any class of the workspace by chance. One that the module already has a name for is meant. */
export function isInViewOf({ scope }: Module, type: Type): boolean {
  return !someType(type, (part) => {
    const symbol = part.kind === TypeKind.Instance ? symbolOfClass(part.cls) : undefined;
    return symbol !== undefined && spellNested(symbol, (outer) => existingNameOf(scope, outer)?.text) === undefined;
  });
}

/** What the stubs declare and Python doesn't have. */
function isCheckerOnlyName({ module, name, fullName }: SymbolHandle): boolean {
  return module.origin === "typeshed" && (name.startsWith("_") || /^builtins\.(function|ellipsis)$/.test(fullName));
}

/** The module to import the symbol from. Absent if it is private to a library. */
export function importHomeOf(importer: Module, symbol: SymbolHandle): string | undefined {
  const { module, name } = symbol;
  if (module === importer || isCheckerOnlyName(symbol)) return undefined;
  if (module.fullName === "typing" && offers(importModule(importer, "collections.abc"), symbol))
    return "collections.abc";
  const home = publicHomeOf(symbol, importer);
  if (module.origin === "user") return /^[^\d.-][^-]*$/.test(home) && home !== "__main__" ? home : undefined;
  const isPublic = !name.startsWith("_") && (module.origin !== "typeshed" || !home.startsWith("_"));
  return isPublic && (home === module.fullName || offers(importModule(importer, home), symbol)) ? home : undefined;
}

/** Spells a class inside a class through the outermost one. A function's local class has no name outside it. */
export function spellNested(
  symbol: SymbolHandle,
  spellGlobal: (symbol: SymbolHandle) => string | undefined,
): string | undefined {
  const { scope, name } = symbol;
  if (scope.parent === undefined) return spellGlobal(symbol);
  const outer = scope.kind === ScopeKind.Class ? spellNested(scope.parent.symbol(scope.name), spellGlobal) : undefined;
  return outer && `${outer}.${name}`;
}
