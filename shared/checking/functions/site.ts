// What the rules for a `def` share: its facts, and the run of adjacent definitions that it belongs to.

import { classOfScope } from "../../declarations/classes/handles";
import type { FunctionInfo } from "../../declarations/functions/function-info";
import { functionInfo } from "../../declarations/functions/function-info";
import type { FunctionDeclaration } from "../../names/declaration";
import { DeclarationKind } from "../../names/declaration";
import { type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { declarationsOf, ownSymbol, scopeOf } from "../../names/syntax-access";
import { headerOf } from "../../syntax/shapes";
import type { ClassDef, FunctionDef } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";

/** One `def`. Only the target that owns `scope` may report at `node`. */
export interface Definition {
  readonly scope: Scope;
  readonly node: FunctionDef;
  readonly info: FunctionInfo;
}

/** The `def` being checked. */
export interface DefinitionSite extends Definition {
  readonly name: string;
  /** The class that it is a method of. */
  readonly cls: ClassHandle | undefined;
  readonly symbol: SymbolHandle | undefined;
  readonly declaration: FunctionDeclaration | undefined;
  /** Its overloads or a property's accessors, itself included, in source order. */
  readonly run: readonly Definition[];
  /** Its place in `run`. */
  readonly index: number;
}

export function definitionSite(scope: Scope, node: FunctionDef): DefinitionSite {
  const parent = scope.parent ?? scope;
  const name = node.name.id;
  const symbol = ownSymbol(parent, name);
  const functions = (symbol === undefined ? [] : declarationsOf(symbol)).filter(
    (candidate) => candidate.kind === DeclarationKind.Function,
  );
  const declaration = functions.find((candidate) => scopeOf(parent, candidate.statement) === scope);
  const own: Definition = { scope, node, info: functionInfo(scope) };
  const definitionOf = (item: FunctionDeclaration): Definition => {
    if (item === declaration) return own;
    const other = scopeOf(parent, item.statement);
    return { scope: other, node: item.statement, info: functionInfo(other) };
  };
  const run =
    declaration === undefined ? [own] : functions.filter((item) => item.run === declaration.run).map(definitionOf);
  const cls = parent.kind === ScopeKind.Class ? classOfScope(parent) : undefined;
  return { scope, node, info: own.info, name, cls, symbol, declaration, run, index: run.indexOf(own) };
}

export function isOverloadRun(site: DefinitionSite): boolean {
  return !site.run[0].info.isProperty && site.run.some((item) => item.info.isOverload);
}

/** mypy checks none of several decorated definitions that are neither overloads nor a property's accessors. */
export function isAmbiguousRun(site: DefinitionSite): boolean {
  return site.run.length > 1 && !site.run[0].info.isProperty && !isOverloadRun(site);
}

/** That is an error, and mypy looks no further at the function. */
export function isImplementationInStub(site: DefinitionSite): boolean {
  return site.scope.module.isStub && isOverloadImplementation(site);
}

export function isOverloadImplementation(site: DefinitionSite): boolean {
  return !site.info.isOverload && site.index === site.run.length - 1 && isOverloadRun(site);
}

/** A definition's first line: its first decorator, if it has any. An ignore comment must be on that very line. */
export function firstLineOf(node: FunctionDef | ClassDef): Span {
  const decorator = node.decorators.at(0);
  return decorator === undefined ? headerOf(node) : { start: decorator.start, end: decorator.end };
}
