// What the rules for a `def` share: its facts, and the run of adjacent definitions that it belongs to.

import { classOfScope } from "../../declarations/classes/handles";
import type { FunctionInfo } from "../../declarations/functions/function-info";
import { functionInfo } from "../../declarations/functions/function-info";
import type { Declaration, FunctionDeclaration } from "../../names/declaration";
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

/** A definition among others of its name. What is known of it is asked for only when it is read. */
class Sibling implements Definition {
  constructor(
    readonly scope: Scope,
    readonly node: FunctionDef,
  ) {}

  get info(): FunctionInfo {
    return functionInfo(this.scope);
  }
}

type Place = Pick<DefinitionSite, "declaration" | "run" | "index">;

/** Syntax alone, kept with the list that it comes from: each of a name's hundreds of overloads asks for its place. */
const placesByDeclarations = new WeakMap<readonly Declaration[], { parent: Scope; places: Map<Scope, Place> }>();

function placesAmong(parent: Scope, declarations: readonly Declaration[]): Map<Scope, Place> {
  const known = placesByDeclarations.get(declarations);
  if (known?.parent === parent) return known.places;
  const places = new Map<Scope, Place>();
  const runs = new Map<number, Definition[]>();
  for (const declaration of declarations) {
    if (declaration.kind !== DeclarationKind.Function) continue;
    const run = runs.get(declaration.run) ?? [];
    const sibling = new Sibling(scopeOf(parent, declaration.statement), declaration.statement);
    places.set(sibling.scope, { declaration, run, index: run.length });
    runs.set(declaration.run, run);
    run.push(sibling);
  }
  placesByDeclarations.set(declarations, { parent, places });
  return places;
}

function placeOf(
  scope: Scope,
  node: FunctionDef,
  declarations: readonly Declaration[],
): Pick<DefinitionSite, keyof Place> {
  const place = declarations.length > 1 ? placesAmong(scope.parent ?? scope, declarations).get(scope) : undefined;
  if (place !== undefined) return place;
  const [only] = declarations;
  const isOwn = only?.kind === DeclarationKind.Function && scopeOf(scope.parent ?? scope, only.statement) === scope;
  return { declaration: isOwn ? only : undefined, run: [new Sibling(scope, node)], index: 0 };
}

export function definitionSite(scope: Scope, node: FunctionDef): DefinitionSite {
  const parent = scope.parent ?? scope;
  const name = node.name.id;
  const symbol = ownSymbol(parent, name);
  const { declaration, run, index } = placeOf(scope, node, symbol === undefined ? [] : declarationsOf(symbol));
  const cls = parent.kind === ScopeKind.Class ? classOfScope(parent) : undefined;
  return { scope, node, info: functionInfo(scope), name, cls, symbol, declaration, run, index };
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
