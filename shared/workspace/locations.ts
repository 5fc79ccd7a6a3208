import type { Location } from "../diagnostics/diagnostic";
import { assignedAttributes } from "../names/assigned-attributes";
import { type Module, ScopeKind } from "../names/handles";
import { importModule } from "../names/imports";
import { childDefinitions, childScope, moduleSyntax } from "../names/module-syntax";
import { declarationsOf, ownSymbol } from "../names/syntax-access";
import type { Span } from "../text/span";

export function locationOf(module: Module, { start, end }: Span): Location {
  const { lines } = moduleSyntax.peek(module);
  const [line, endLine] = [lines.lineOf(start), lines.lineOf(end)];
  return {
    path: module.path,
    start,
    end,
    line,
    column: start - lines.startOfLine(line),
    endLine,
    endColumn: end - lines.startOfLine(endLine),
  };
}

/** Where the definition with this dotted path now is. */
export function locateDeclaration(viewer: Module, moduleName: string, path: readonly string[]): Location | undefined {
  const module = importModule(viewer, moduleName);
  const name = path.at(-1);
  if (module === undefined || name === undefined) return undefined;
  const syntax = moduleSyntax.peek(module);
  let scope = module.scope;
  for (const step of path.slice(0, -1)) {
    const child = childDefinitions(syntax, scope).find(({ node }) => node.name.id === step);
    if (child === undefined) return undefined;
    scope = childScope(scope, child);
  }
  const symbol =
    ownSymbol(scope, name) ?? (scope.kind === ScopeKind.Class ? assignedAttributes(scope).get(name)?.[0] : undefined);
  const declaration = symbol && declarationsOf(symbol)[0];
  return declaration && locationOf(module, declaration.nameSpan);
}
