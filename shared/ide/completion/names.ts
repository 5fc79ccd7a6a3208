// Names in scope, keywords, and names that an import would bring into scope.

import { type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { libraryModule } from "../../names/imports";
import { moduleMemberNames, namespaceSymbol } from "../../names/module-members";
import { bindingsOf, moduleSyntax } from "../../names/module-syntax";
import { declarationsOf, typeParameterSymbols } from "../../names/syntax-access";
import { offeredModuleNames } from "../insight/untyped-modules";
import { lineStartAt } from "../source/place";
import { preferFitting } from "./attributes";
import { autoImports } from "./auto-import";
import type { Suggestion, Typing } from "./suggestion";
import { privacyScore, quickKindOf, SCORE } from "./suggestion";
import { expectedTypeAt } from "./values";

const VALUE_KEYWORDS = ["None", "True", "False", "not", "lambda", "await"];
const INFIX_KEYWORDS = ["and", "or", "in", "is", "not", "if", "else", "for", "as"];
const STATEMENT_KEYWORDS =
  "assert async break case class continue def del elif else except finally for from global if import match nonlocal pass raise return try while with yield".split(
    " ",
  );
/** With fewer letters than this, the names that could be imported are too many to help. */
const SHORTEST_IMPORT_PREFIX = 2;

/** For each name, the symbol that it would refer to, and how many scopes away that is. */
export function visibleNames(start: Scope): Map<string, { symbol: SymbolHandle | undefined; distance: number }> {
  const visible = new Map<string, { symbol: SymbolHandle | undefined; distance: number }>();
  const add = (name: string, symbol: SymbolHandle | undefined, distance: number): void => {
    if (!visible.has(name)) visible.set(name, { symbol, distance });
  };
  const { module } = start;
  for (let scope = start; scope.parent !== undefined; scope = scope.parent) {
    const distance = scope === start ? 0 : 1;
    if (scope.kind !== ScopeKind.Class || scope === start)
      for (const name of bindingsOf(moduleSyntax(module), scope).names.keys()) add(name, scope.symbol(name), distance);
    for (const symbol of typeParameterSymbols(scope)) add(symbol.name, symbol, distance);
  }
  for (const name of module.isStub ? moduleMemberNames(module) : offeredModuleNames(module))
    add(name, namespaceSymbol(module, name), 2);
  const builtins = libraryModule(module.program, "builtins");
  for (const name of builtins ? offeredModuleNames(builtins) : [])
    add(name, builtins && namespaceSymbol(builtins, name), 3);
  for (const name of ["__name__", "__file__", "__doc__"]) add(name, undefined, 3);
  return visible;
}

export function nameSuggestions(typing: Typing): Suggestion[] {
  const { analysis, module, site, text, wordStart, prefix } = typing;
  const before = text.slice(lineStartAt(text, wordStart), wordStart);
  const startsStatement = before.trim() === "" && typing.brackets.length === 0;
  const previous = /(\w+|[)\]}"'])\s+$/.exec(before)?.[1];
  const followsValue =
    previous !== undefined && ![...STATEMENT_KEYWORDS, ...INFIX_KEYWORDS, "lambda", "await"].includes(previous);
  if (followsValue) return INFIX_KEYWORDS.map((label) => ({ label, kind: "keyword", score: 0 }));

  const visible = visibleNames(site.header ?? site.scope);
  if (site.header !== undefined)
    for (const name of bindingsOf(moduleSyntax(module), site.header).names.keys()) visible.delete(name);
  if (site.header !== undefined)
    for (const [name, entry] of visibleNames(site.scope)) if (!visible.has(name)) visible.set(name, entry);
  const recent = recentWords(typing);
  const wantsException = previous === "raise" || previous === "except";
  const names = [...visible].flatMap(([label, { symbol, distance }]): Suggestion[] => {
    const declarations = symbol?.module === module ? declarationsOf(symbol) : [];
    if (declarations.length === 1 && declarations[0].nameSpan.start === wordStart) return [];
    const isYetToBeBound =
      distance === 0 && site.scope.kind === ScopeKind.Function && declarations[0]?.nameSpan.start > wordStart;
    const privacy = distance < 3 && privacyScore(label) === SCORE.private ? -2 : privacyScore(label);
    const score =
      3 * (3 - distance) +
      (recent.get(label) ?? 0) +
      privacy -
      (isYetToBeBound ? 8 : 0) +
      (wantsException && /(Error|Exception)$/.test(label) ? 10 : 0);
    return [
      {
        label,
        kind: symbol === undefined || site.isDead ? "variable" : quickKindOf(symbol),
        score,
        referent: site.isDead ? undefined : symbol,
      },
    ];
  });
  const expected = expectedTypeAt(typing);
  const keywords = [...VALUE_KEYWORDS, ...(startsStatement ? STATEMENT_KEYWORDS : ["yield"])];
  return [
    ...(expected === undefined ? names : preferFitting(module, names, expected)),
    ...keywords.map(
      (label): Suggestion => ({
        label,
        kind: "keyword",
        score: 2 + (recent.get(label) ?? 0) + (label === prefix ? SCORE.fitsExactly : 0),
      }),
    ),
    ...(prefix.length < SHORTEST_IMPORT_PREFIX
      ? []
      : autoImports(analysis.index, module, prefix, (name) => !visible.has(name))),
  ];
}

/** How far back a word still counts as fresh in the writer's mind. */
const RECENT_LENGTH = 2000;

/** A score up to 3 for each word shortly before the cursor, the later the higher. */
function recentWords({ text, wordStart }: Typing): Map<string, number> {
  const window = text.slice(Math.max(0, wordStart - RECENT_LENGTH), wordStart);
  const scores = new Map<string, number>();
  for (const match of window.matchAll(/(?<![\w.])\w+/g))
    scores.set(match[0], 3 - (2 * (window.length - match.index)) / RECENT_LENGTH);
  return scores;
}
