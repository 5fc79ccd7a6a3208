// `eider stubgen`: the stubs of some modules, made together so that each offers what the others import from it.

import { importLines } from "../../ide/edits/signatures/import-plan";
import type { Proposals } from "../../ide/edits/signatures/proposals";
import { holdsOffset, moduleText, oneLineSource } from "../../ide/source/place";
import { DeclarationKind } from "../../names/declaration";
import { dunderAllOf } from "../../names/dunder-all";
import { optionsOf } from "../../names/fingerprints";
import type { Module, SymbolHandle } from "../../names/handles";
import { absoluteModuleName, importedFrom, importModule } from "../../names/imports";
import { forEachLiveBlock } from "../../names/static-conditions";
import { boundNames, declarationsOf, topLevelOf } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { Block, Expression, ImportFromStatement, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { definitionStub, isPublicInStub, isScratchVariable } from "./definitions";
import type { StubSettings } from "./stub-module";
import { StubModule } from "./stub-module";

export interface GeneratedStub {
  readonly module: Module;
  readonly text: string;
}

export function generateStubs(
  proposals: Proposals,
  modules: readonly Module[],
  includesPrivate: boolean,
  onFailure: (symbol: SymbolHandle, failure: unknown) => void,
): GeneratedStub[] {
  const stubs = new Map<Module, StubModule>();
  const settings: StubSettings = { proposals, includesPrivate, stubs, pending: [] };
  for (const module of modules) stubs.set(module, new StubModule(module, settings));
  for (const stub of stubs.values()) wantInterface(stub);
  const definitions = new Map<SymbolHandle, string[]>();
  // The list grows while it is read.
  for (const [stub, symbol] of settings.pending) {
    const declaration = declarationsOf(symbol).at(0);
    if (declaration?.kind === DeclarationKind.ImportFrom) {
      stub.demand(importedFrom(stub.module, declaration.statement), declaration.imported.name.id);
    } else if (declaration?.kind !== DeclarationKind.Import) {
      try {
        definitions.set(symbol, definitionStub(stub, symbol));
      } catch (failure) {
        onFailure(symbol, failure);
        definitions.set(symbol, [`${symbol.name}: ${stub.incomplete()}`]);
      }
    }
  }
  return [...stubs.values()].map((stub) => ({ module: stub.module, text: stubText(stub, definitions) }));
}

/** The live statements that run on import, with the blocks of `if`, `try` and the like opened up. */
function importTimeStatements(module: Module): Statement[] {
  const statements: Statement[] = [];
  const visit = (block: Block): void => {
    for (const statement of block) {
      statements.push(statement);
      if (!isMainGuard(module, statement)) forEachLiveBlock(statement, optionsOf(module), visit);
    }
  };
  visit(topLevelOf(module));
  return statements;
}

function isMainGuard(module: Module, statement: Statement): boolean {
  const test = statement.kind === NodeKind.If ? oneLineSource(module, statement.branches[0].test) : "";
  return /^__name__ *== *["']__main__["']$/.test(test);
}

/** The module's `__all__`, unless some of it is computed. A partial list would hide the rest from a star import. */
function literalDunderAll(module: Module): readonly string[] | undefined {
  const listed = dunderAllOf(module);
  const isStrings = (node: Expression | undefined): boolean =>
    node?.kind === NodeKind.Str ||
    ((node?.kind === NodeKind.List || node?.kind === NodeKind.Tuple) && node.items.every(isStrings));
  const isSpelledOut = (statement: Statement): boolean => {
    if (!moduleText(module).startsWith("__all__", statement.start)) return true;
    if (statement.kind === NodeKind.Assign || statement.kind === NodeKind.AugmentedAssign)
      return isStrings(statement.value);
    const call = statement.kind === NodeKind.ExpressionStatement ? statement.value : undefined;
    return call?.kind === NodeKind.Call && call.args.every(({ value }) => isStrings(value));
  };
  const isLiteral = listed?.takenFrom === undefined && importTimeStatements(module).every(isSpelledOut);
  return listed !== undefined && isLiteral ? [...listed.names] : undefined;
}

function wantInterface(stub: StubModule): void {
  const { module } = stub;
  const statements = importTimeStatements(module);
  const scripts = statements.filter((statement) => isMainGuard(module, statement));
  const deletedAt = new Map(
    statements.flatMap((statement) =>
      statement.kind === NodeKind.Delete
        ? statement.targets.map((target) => [dottedName(target), target.start] as const)
        : [],
    ),
  );
  for (const name of boundNames(module.scope)) {
    const symbol = module.scope.symbol(name);
    const declarations = declarationsOf(symbol);
    const first = declarations.at(0);
    if (first === undefined || !isPublicInStub(stub, name) || isScratchVariable(first)) continue;
    const isDeleted = declarations.every(({ nameSpan }) => nameSpan.start < (deletedAt.get(name) ?? 0));
    if (isDeleted || scripts.some((script) => holdsOffset(script, first.nameSpan.start))) continue;
    if (first.kind !== DeclarationKind.Import && first.kind !== DeclarationKind.ImportFrom) stub.want(symbol);
    else if (first.imported.alias?.id === first.imported.name.id) stub.demand(module, name);
    else if (first.kind === DeclarationKind.ImportFrom && module.isPackage) {
      // What a package imports from its own modules is there for its users.
      const { level, module: source } = first.statement;
      if (`${absoluteModuleName(module, level, source.id)}.`.startsWith(`${module.fullName}.`))
        stub.demand(module, name);
    }
  }
  for (const name of dunderAllOf(module)?.names ?? []) stub.demand(module, name);
}

function hasUnknownStar(module: Module): boolean {
  return importTimeStatements(module).some(
    (statement) => statement.kind === NodeKind.ImportFrom && statement.isStar && !importedFrom(module, statement),
  );
}

function stubText(stub: StubModule, definitions: ReadonlyMap<SymbolHandle, readonly string[]>): string {
  const { module } = stub;
  const listed = literalDunderAll(module);
  const wanted = boundNames(module.scope)
    .map((name) => module.scope.symbol(name))
    .filter((symbol) => stub.wanted.has(symbol));
  // Beside a star import from a module that is not at hand, the name may well be defined.
  const promised = (hasUnknownStar(module) ? [] : [...stub.unbound].sort()).filter(
    (name) => !(module.isPackage && importModule(module, `${module.fullName}.${name}`)) && !name.startsWith("__"),
  );
  const unknown = promised.filter((name) => /^[^\d\W]\w*$/.test(name)).map((name) => `${name}: ${stub.incomplete()}`);
  const { imports, aliases } = importStubs(stub, wanted, listed ?? []);
  const all = listed && [`__all__ = [${listed.map((name) => JSON.stringify(name)).join(", ")}]`];
  const paragraphs: string[][] = [imports, all ?? [], [...aliases, ...unknown]];
  let previousKind = "";
  for (const lines of wanted.flatMap((symbol) => (definitions.has(symbol) ? [definitions.get(symbol) ?? []] : []))) {
    const kind = /^(?:class|def|async def) /.exec(lines.find((line) => !line.startsWith("@")) ?? "")?.[0] ?? "variable";
    if (kind === "class " || kind.slice(-4) !== previousKind.slice(-4)) paragraphs.push([]);
    paragraphs[paragraphs.length - 1].push(...lines);
    previousKind = kind;
  }
  return paragraphs.flatMap((lines) => (lines.length === 0 ? [] : [`${lines.join("\n")}\n`])).join("\n");
}

/** In a stub, only `import a as a`, `from m import a as a` and `__all__` pass an import on. */
function importStubs(
  stub: StubModule,
  wanted: readonly SymbolHandle[],
  listed: readonly string[],
): { imports: string[]; aliases: string[] } {
  const plain = new Set([...stub.submodules].map((name) => `import ${name}`));
  const froms: [name: string, home: string][] = [];
  const aliases: string[] = [];
  const sourceOf = ({ level, module }: ImportFromStatement): string => ".".repeat(level) + module.id;
  for (const symbol of wanted) {
    const declarations = declarationsOf(symbol);
    const needsMark = stub.reexported.has(symbol) && !listed.includes(symbol.name);
    // `import a.b` and `import a.c` both bind `a`.
    for (const declaration of declarations[0]?.kind === DeclarationKind.Import
      ? declarations
      : declarations.slice(0, 1)) {
      if (declaration.kind !== DeclarationKind.Import && declaration.kind !== DeclarationKind.ImportFrom) continue;
      const { name, alias } = declaration.imported;
      const isRenamed = alias !== undefined && alias.id !== name.id;
      const bound = needsMark && isRenamed ? `_${symbol.name}_` : symbol.name;
      if (bound !== symbol.name && declaration === declarations[0]) aliases.push(`${symbol.name} = ${bound}`);
      const text = isRenamed || (needsMark && !name.id.includes(".")) ? `${name.id} as ${bound}` : name.id;
      if (needsMark && alias === undefined && name.id.includes(".")) plain.add(`import ${bound} as ${bound}`);
      if (declaration.kind === DeclarationKind.Import) plain.add(`import ${text}`);
      else if (declaration === declarations[0]) froms.push([text, sourceOf(declaration.statement)]);
    }
  }
  for (const [bound, { home, name }] of stub.addedImports)
    froms.push([bound === name ? name : `${name} as ${bound}`, home]);
  const order = ([name, home]: readonly [string, string]): string => `${Number(home.startsWith("."))}${home} ${name}`;
  const stars = importTimeStatements(stub.module).flatMap((statement) =>
    statement.kind === NodeKind.ImportFrom && statement.isStar ? [`from ${sourceOf(statement)} import *`] : [],
  );
  froms.sort((a, b) => (order(a) < order(b) ? -1 : 1));
  return { imports: [...[...plain].sort(), ...importLines(froms), ...new Set(stars)], aliases };
}
