// Aliases and tuple classes are expanded where they are used, which can't be done for those that lead back to
// themselves. Those are found in the graph of names, before any is evaluated, and their uses become alias types.

import { ignoreReports } from "../../diagnostics/diagnostic";
import { defineQuery } from "../../engine/query";
import { type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { boundNames } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { someType } from "../../types/traverse";
import type { AliasType, Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import { classOfSymbol, fieldSiteOf } from "../classes/handles";
import { classHierarchy, isTupleSubclass } from "../classes/hierarchy";
import { namedTupleSyntax } from "../classes/named-tuple";
import { newTypeBaseSyntax } from "../classes/new-type";
import { typedDictFields } from "../classes/typed-dict";
import { writtenBases } from "../classes/written-bases";
import { meaningOf, SymbolMeaning } from "../meaning";
import { aliasedCollectionName } from "../special-forms";
import type { TypeSite } from "../type-expressions/site";
import { forEachNamedSymbol } from "../type-names";
import { aliasSyntaxOf, writtenAliasTarget } from "./alias";

/** The aliases and the tuple classes that a definition's expansion names. In a function, TypedDicts count too. */
const expansionsIn = defineQuery(
  "expansions",
  (symbol: SymbolHandle): readonly SymbolHandle[] => {
    const found = new Set<SymbolHandle>();
    for (const { node, scope, header } of definingExpressions(symbol)) {
      forEachNamedSymbol(node, scope, header, "enter-callables", (named) => {
        if (isExpanded(named)) found.add(named);
      });
    }
    return [...found];
  },
  { onCycle: () => [] },
);

function isLocal(symbol: SymbolHandle): boolean {
  return symbol.scope.kind === ScopeKind.Function;
}

function isExpanded(symbol: SymbolHandle): boolean {
  const meaning = meaningOf(symbol);
  if (meaning === SymbolMeaning.Alias) return aliasedCollectionName(symbol) === undefined;
  const cls = meaning === SymbolMeaning.Class ? classOfSymbol(symbol) : undefined;
  return cls !== undefined && (isTupleSubclass(cls) || (isLocal(symbol) && classHierarchy(cls).isTypedDict));
}

interface PlacedExpression {
  readonly node: Expression;
  readonly scope: Scope;
  readonly header: Scope | undefined;
}

function definingExpressions(symbol: SymbolHandle): PlacedExpression[] {
  const cls = meaningOf(symbol) === SymbolMeaning.Class ? classOfSymbol(symbol) : undefined;
  if (cls !== undefined) return expressionsOfClass(cls);
  const syntax = aliasSyntaxOf(symbol);
  return syntax ? [{ node: syntax.value, scope: syntax.scope, header: syntax.header }] : [];
}

function expressionsOfClass(cls: ClassHandle): PlacedExpression[] {
  const { origin } = cls;
  const { scope, header } = fieldSiteOf(cls, ignoreReports);
  const fields = classHierarchy(cls).isTypedDict
    ? typedDictFields(cls, ignoreReports)
    : namedTupleSyntax(cls, ignoreReports);
  const expressions = fields.flatMap(({ annotation }) => (annotation ? [{ node: annotation, scope, header }] : []));
  if (origin.form !== "statement") {
    const base = newTypeBaseSyntax(cls);
    return base ? [{ node: base, scope, header }] : expressions;
  }
  for (const base of writtenBases(origin.scope)) {
    if (base.cls?.origin.form === "base-call") expressions.push(...expressionsOfClass(base.cls));
    else expressions.push({ node: base.node, scope: origin.scope.parent ?? scope, header: origin.scope });
  }
  return expressions;
}

/** Whether expanding `start` comes to `goal`. */
export function expandsTo(start: SymbolHandle, goal: SymbolHandle): boolean {
  const reached = new Set(expansionsIn(start));
  for (const symbol of reached) {
    if (symbol === goal) return true;
    for (const next of expansionsIn(symbol)) reached.add(next);
  }
  return false;
}

/** Inside a function nothing is recursive: `isUnfinishedLocalType` cuts the cycle. */
export const isRecursiveType = defineQuery(
  "is recursive",
  (symbol: SymbolHandle): boolean => !isLocal(symbol) && expandsTo(symbol, symbol),
  {
    onCycle: () => true,
  },
);

/** mypy has no recursive types inside a function: the name that would close the cycle is an error. */
export function isUnfinishedLocalType(symbol: SymbolHandle, { defining }: TypeSite): boolean {
  if (defining === undefined || !isLocal(symbol) || defining.scope !== symbol.scope || !isExpanded(symbol))
    return false;
  if (symbol === defining) return true;
  const order = boundNames(symbol.scope);
  return order.indexOf(symbol.name) > order.indexOf(defining.name) && expandsTo(symbol, defining);
}

export type RecursionFault =
  /** `A = A` */
  | "circular"
  /** `A = int | A`, or `A = tuple[*A]` */
  | "unguarded"
  /** `A = list[A[list[T]]]`, which grows each time that it is unfolded. */
  | "diverging";

export function recursionFault(alias: SymbolHandle): RecursionFault | undefined {
  const cycle = new Set([alias]);
  let isDiverging = false;
  for (const member of cycle) {
    someType(writtenAliasTarget(member), (part) => {
      if (
        part.kind !== TypeKind.Alias ||
        meaningOf(part.alias) !== SymbolMeaning.Alias ||
        !expandsTo(part.alias, alias)
      )
        return false;
      cycle.add(part.alias);
      isDiverging ||= part.args.some(nestsVariable);
      return false;
    });
  }
  if (reachesUnguarded(alias, (type) => (type.kind === TypeKind.Alias ? [type] : []))) return "circular";
  if (reachesUnguarded(alias, unguardedAliases)) return "unguarded";
  return isDiverging ? "diverging" : undefined;
}

function nestsVariable(argument: Type): boolean {
  const { kind } = argument.kind === TypeKind.Unpack ? argument.item : argument;
  const isVariable = kind === TypeKind.TypeVar || kind === TypeKind.ParamSpec || kind === TypeKind.TypeVarTuple;
  return !isVariable && (argument.flags & TypeFlags.HasTypeVariable) !== 0;
}

function reachesUnguarded(alias: SymbolHandle, step: (type: Type) => readonly AliasType[]): boolean {
  const reached = new Set([alias]);
  for (const symbol of reached) {
    for (const next of step(writtenAliasTarget(symbol))) {
      if (next.alias === alias) return true;
      if (meaningOf(next.alias) === SymbolMeaning.Alias) reached.add(next.alias);
    }
  }
  return false;
}

/** The aliases that must be unfolded to see what kind of type this is. */
function unguardedAliases(type: Type): readonly AliasType[] {
  switch (type.kind) {
    case TypeKind.Alias:
      return [type];
    case TypeKind.Union:
      return type.items.flatMap(unguardedAliases);
    case TypeKind.Tuple:
      return type.items.flatMap((item) => (item.kind === TypeKind.Unpack ? unguardedAliases(item.item) : []));
    default:
      return [];
  }
}

/** A tuple class whose items would be spliced into itself. Aliases that do so are found by `recursionFault`. */
export function unpacksItself(unpacked: SymbolHandle, { defining, within }: TypeSite): boolean {
  const involvesClass = within === "base class" || meaningOf(unpacked) === SymbolMeaning.Class;
  return involvesClass && defining !== undefined && expandsTo(unpacked, defining);
}
