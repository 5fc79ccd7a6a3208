// Where a new import goes, and how a module can refer to a name from elsewhere.

import { type Module, ReferentKind, ScopeKind, type SymbolHandle } from "../../names/handles";
import { absoluteModuleName, importModule } from "../../names/imports";
import { lookupGlobal } from "../../names/lookup";
import { moduleSyntax } from "../../names/module-syntax";
import { ownSymbol } from "../../names/syntax-access";
import { docstringOf } from "../../syntax/shapes";
import type { ImportFromStatement, ImportStatement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { publicHomeOf } from "../completion/auto-import";
import { reachReferent } from "../insight/untyped-modules";
import type { Edit } from "../source/place";
import { indentationAt, insertionIn, lineBreakOf, lineEndAt, lineStartAt } from "../source/place";

/** Adds `from source import name`, or with no source, `import name`. */
export function importEditFor(module: Module, source: string | undefined, name: string): Edit {
  const { text, module: root } = moduleSyntax(module).file;
  const lineBreak = lineBreakOf(text);
  const hasDocstring = docstringOf(root.body) !== undefined;
  const imports: (ImportStatement | ImportFromStatement)[] = [];
  for (const statement of root.body.slice(Number(hasDocstring))) {
    if (statement.kind === NodeKind.Import || statement.kind === NodeKind.ImportFrom) imports.push(statement);
    else break;
  }
  const sourceOf = (statement: ImportStatement | ImportFromStatement): string =>
    statement.kind === NodeKind.Import
      ? (statement.names[0]?.name.id ?? "")
      : (absoluteModuleName(module, statement.level, statement.module.id) ?? "");
  const existing = imports.find(
    (statement) =>
      statement.kind === NodeKind.ImportFrom && statement.names.length > 0 && sourceOf(statement) === source,
  );
  if (existing !== undefined) {
    const later = existing.names.find((imported) => imported.name.id > name);
    const neighbour = later ?? existing.names[existing.names.length - 1];
    const indent = indentationAt(text, neighbour.start);
    const separator =
      lineStartAt(text, neighbour.start) + indent.length === neighbour.start ? `,${lineBreak}${indent}` : ", ";
    return later
      ? insertionIn(module, later.start, name + separator)
      : insertionIn(module, neighbour.end, separator + name);
  }
  const line = source === undefined ? `import ${name}` : `from ${source} import ${name}`;
  // The order that isort gives: by origin, then `import` before `from`, then by name.
  const orderOf = (imported: string, isFrom: boolean): string =>
    `${originRank(module, imported)}${Number(isFrom)}${imported.toLowerCase()}`;
  const order = orderOf(source ?? name, source !== undefined);
  const previous = imports.findLast(
    (statement) => orderOf(sourceOf(statement), statement.kind === NodeKind.ImportFrom) < order,
  );
  const next = imports[previous ? imports.indexOf(previous) + 1 : 0];
  const joinsPrevious = previous !== undefined && originRank(module, sourceOf(previous)) === Number(order[0]);
  const joinsNext = next !== undefined && originRank(module, sourceOf(next)) === Number(order[0]);
  if (next !== undefined && !joinsPrevious && (joinsNext || previous === undefined))
    return insertionIn(module, lineStartAt(text, next.start), line + lineBreak.repeat(joinsNext ? 1 : 2));
  const anchor = previous ?? (hasDocstring ? root.body[0] : undefined);
  if (anchor !== undefined)
    return insertionIn(module, lineEndAt(text, anchor.end), lineBreak.repeat(joinsPrevious ? 1 : 2) + line);
  return insertionIn(module, /^\ufeff?(?:#.*\r?\n)*/.exec(text)?.[0].length ?? 0, line + lineBreak.repeat(2));
}

function originRank(importer: Module, name: string): number {
  if (name === "__future__") return 0;
  const origin = importModule(importer, name.split(".")[0])?.origin;
  return origin === "typeshed" ? 1 : origin === "user" ? 3 : 2;
}

export interface Spelling {
  readonly text: string;
  readonly importEdit: Edit | undefined;
}

/** Absent where the module can't name the symbol: it is local to a function, or its name is taken. */
export function spellingIn(module: Module, symbol: SymbolHandle): Spelling | undefined {
  const { scope, name } = symbol;
  if (scope.parent !== undefined) {
    const outer = scope.kind === ScopeKind.Class ? spellingIn(module, scope.parent.symbol(scope.name)) : undefined;
    return outer && { ...outer, text: `${outer.text}.${name}` };
  }
  const visible = lookupGlobal(module, name);
  const referent = visible && reachReferent(visible);
  if (
    referent === symbol ||
    (referent?.kind === ReferentKind.Symbol &&
      symbol.module.fullName === "typing" &&
      referent.name === name &&
      referent.module.origin === "typeshed")
  )
    return { text: name, importEdit: undefined };
  const home = publicHomeOf(symbol, module);
  const packageName = ownSymbol(module.scope, home);
  if (packageName !== undefined && reachReferent(packageName).fullName === home)
    return { text: `${home}.${name}`, importEdit: undefined };
  const isHidden = symbol.module.isStub && (name.startsWith("_") || home.startsWith("_"));
  return visible !== undefined || isHidden ? undefined : { text: name, importEdit: importEditFor(module, home, name) };
}
