// The definitions of a file, and a search through those of the workspace.

import { assignedAttributes } from "../../names/assigned-attributes";
import { DeclarationKind } from "../../names/declaration";
import { type Module, type Scope, ScopeKind } from "../../names/handles";
import { childDefinitions, childScope, moduleSyntax } from "../../names/module-syntax";
import { boundNames, declarationsOf } from "../../names/syntax-access";
import { definitionStart } from "../../syntax/shapes";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { matchesLoosely } from "../completion/suggestion";
import type { WorkspaceIndex } from "../index/workspace-index";
import type { NameKind } from "../referents";
import { isPropertyLike } from "../referents";
import type { Place } from "../source/place";
import { placeIn } from "../source/place";
import type { Steps } from "../steps";

export interface OutlineEntry {
  readonly name: string;
  readonly kind: NameKind;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: readonly OutlineEntry[];
}

/** In source order. Imports, parameters and local variables are left out. */
export function outlineEntries(module: Module, scope: Scope = module.scope): OutlineEntry[] {
  const syntax = moduleSyntax(module);
  const definitions = childDefinitions(syntax, scope)
    .filter(({ node }) => node.name.id !== "")
    .map((child): OutlineEntry => {
      const { node } = child;
      const isMethod = scope.kind === ScopeKind.Class;
      const kind =
        node.kind !== NodeKind.FunctionDef
          ? "class"
          : !isMethod
            ? "function"
            : isPropertyLike(node)
              ? "property"
              : "method";
      // Most bodies define nothing, and need not be parsed to say so.
      const isLeaf =
        node.kind === NodeKind.FunctionDef && !/\b(def|class) /.test(syntax.file.text.slice(node.body.start, node.end));
      return {
        name: node.name.id,
        kind,
        span: { start: definitionStart(node), end: node.end },
        nameSpan: node.name,
        children: isLeaf ? [] : outlineEntries(module, childScope(scope, child)),
      };
    });
  const names = scope.kind === ScopeKind.Function ? [] : boundNames(scope);
  const attributes =
    scope.kind === ScopeKind.Class
      ? [...assignedAttributes(scope)].flatMap(([name, [first]]) => (names.includes(name) ? [] : [first]))
      : [];
  const variables = [...names.map((name) => scope.symbol(name)), ...attributes].flatMap((symbol): OutlineEntry[] => {
    const [first] = declarationsOf(symbol);
    if (first?.kind !== DeclarationKind.Variable) return [];
    const kind = scope.kind === ScopeKind.Class ? "field" : /^[A-Z\d_]+$/.test(symbol.name) ? "constant" : "variable";
    return [
      {
        name: symbol.name,
        kind,
        span: first.statement?.kind === NodeKind.Assign ? first.statement : first.target,
        nameSpan: first.nameSpan,
        children: [],
      },
    ];
  });
  return [...definitions, ...variables].sort((a, b) => a.nameSpan.start - b.nameSpan.start);
}

export interface FoundSymbol {
  readonly name: string;
  readonly kind: NameKind;
  readonly place: Place;
  readonly container: string;
}

/** Each result may cost parsing a file, and nobody reads further before typing another letter. */
const MAX_WORKSPACE_SYMBOLS = 100;

/** Exact matches first, then those that start with the query, hold it, or have its letters in order. */
export function* workspaceSymbols(index: WorkspaceIndex, query: string): Steps<FoundSymbol[]> {
  yield* index.catchUp();
  const lower = query.toLowerCase();
  const rankOf = (name: string): number => {
    const at = name.toLowerCase().indexOf(lower);
    return name === query ? 0 : name.length + (at === 0 ? 0 : at > 0 ? 100 : 200);
  };
  const names = [...index.definedNames()]
    .filter((name) => matchesLoosely(name, query))
    .map((name) => ({ name, rank: rankOf(name) }));
  const outlines = new Map<string, OutlineEntry[]>();
  const found: FoundSymbol[] = [];
  for (const { name } of names.sort((a, b) => a.rank - b.rank || (a.name < b.name ? -1 : 1))) {
    for (const path of index.filesDefining(name)) {
      if (found.length >= MAX_WORKSPACE_SYMBOLS) return found;
      const module = index.workspace.moduleAt(path);
      const search = (entries: readonly OutlineEntry[], container: string): void => {
        for (const entry of entries) {
          if (entry.name === name)
            found.push({ name, kind: entry.kind, place: placeIn(module, entry.nameSpan), container });
          search(entry.children, `${container}.${entry.name}`);
        }
      };
      const outline = outlines.get(path) ?? outlineEntries(module);
      outlines.set(path, outline);
      search(outline, module.fullName);
      yield;
    }
  }
  return found;
}
