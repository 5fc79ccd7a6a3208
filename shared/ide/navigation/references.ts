// Finds the occurrences of a name and of its family: all that must go by the same name for the program to work.
//
// Every occurrence of the word is resolved to its symbols. Symbols are then tied together where one overrides the
// other, implements it for a protocol, is its twin in a stub, or is the same parameter of such a method, and where one
// occurrence may mean either. The family is what is tied to the symbol at the cursor. Where an import gives
// one of the family another name, that word is searched for in turn.

import { classOfScope, classOfSymbol } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { functionInfo } from "../../declarations/functions/function-info";
import { equalData } from "../../engine/equal-data";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind, type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { declarationsOf, ownSymbol } from "../../names/syntax-access";
import { ParameterKind } from "../../syntax/tree";
import type { Analysis } from "../analysis";
import { namePathOf, sourcePathOfStub } from "../describe/twins";
import type { WorkspaceIndex } from "../index/workspace-index";
import { importDeclarationOf, reachDotted, reachImport } from "../insight/untyped-modules";
import { bindersOfMember, functionScopesOf, lineageOf } from "../members";
import { writtenReferents } from "../referents";
import type { Occurrence } from "../source/occurrences";
import { occurrenceAt, occurrencesNamed } from "../source/occurrences";
import type { Place } from "../source/place";
import { placeIn } from "../source/place";
import type { Steps } from "../steps";
import { flatMapInSteps, withoutPausing } from "../steps";
import { declaredPlaces } from "./definitions";
import { isKindOf } from "./subclasses";

export interface Reference extends Place {
  readonly isWrite: boolean;
  readonly isDefinition: boolean;
}

export interface FamilySearch {
  /** Whether `y` in `from m import x as y` is a name of its own. */
  readonly keepsAliases?: boolean;
  readonly isOneFile?: boolean;
}

/** What an occurrence stands for. Imports are followed up to an alias that gives the thing another name. */
export function identitiesOf(analysis: Analysis, occurrence: Occurrence, keepsAliases: boolean): Referent[] {
  return writtenReferents(analysis, occurrence).flatMap((written) => {
    const seen = new Set<Referent>();
    let referent = written;
    while (referent.kind === ReferentKind.Symbol && !seen.has(referent)) {
      seen.add(referent);
      const declaration = importDeclarationOf(referent);
      const alias = declaration?.imported.alias?.id;
      if (declaration === undefined || (keepsAliases && alias !== undefined && alias !== declaration.imported.name.id))
        break;
      referent = reachImport(referent.module, declaration) ?? referent;
    }
    // A library that passes the name on can't follow it to a new one.
    const inLibraries = [...seen].filter((step) => step.kind === ReferentKind.Symbol && step.module.origin !== "user");
    return keepsAliases ? [...new Set([referent, ...inLibraries])] : [referent];
  });
}

function isKeywordParameter(symbol: SymbolHandle): boolean {
  const [first] = declarationsOf(symbol);
  if (first?.kind !== DeclarationKind.Parameter || symbol.scope.kind !== ScopeKind.Function) return false;
  const isReceiver =
    first.index === 0 && symbol.scope.parent?.kind === ScopeKind.Class && !functionInfo(symbol.scope).isStatic;
  return !isReceiver && (first.node.kind === ParameterKind.Ordinary || first.node.kind === ParameterKind.KeywordOnly);
}

function isSeenOutsideFile(referent: Referent): boolean {
  if (referent.kind === ReferentKind.Module || referent.scope.kind === ScopeKind.Module) return true;
  return (
    referent.role !== SymbolRole.TypeParameter &&
    (referent.scope.kind === ScopeKind.Class || isKeywordParameter(referent))
  );
}

/** The symbols that this one overrides or repeats. Those below it find it by the same rule. */
function relativesOf(index: WorkspaceIndex, symbol: SymbolHandle): SymbolHandle[] {
  const { scope, name, module } = symbol;
  if (isKeywordParameter(symbol) && scope.parent !== undefined) {
    const method = scope.parent.symbol(scope.name);
    const isConstructor = scope.name === "__init__" || scope.name === "__new__";
    const definitions = [method, ...(isConstructor ? [] : relativesOf(index, method))].flatMap(functionScopesOf);
    return definitions.map((definition) => definition.symbol(name)).filter(isKeywordParameter);
  }
  const sourcePath = module.origin === "user" ? sourcePathOfStub(module) : undefined;
  const twin =
    sourcePath === undefined ? undefined : symbolAtPath(index.workspace.moduleAt(sourcePath), namePathOf(symbol));
  const inherited =
    scope.kind === ScopeKind.Class && symbol.role !== SymbolRole.TypeParameter
      ? lineageOf(classOfScope(scope)).flatMap((owner) => bindersOfMember(owner, name))
      : [];
  return twin === undefined ? inherited : [twin, ...inherited];
}

function symbolAtPath(module: Module, path: readonly string[]): SymbolHandle | undefined {
  let symbol = ownSymbol(module.scope, path[0]);
  for (const name of path.slice(1)) {
    const cls = symbol && classOfSymbol(symbol);
    symbol = cls && bindersOfMember(cls, name).at(0);
  }
  return symbol;
}

/** A protocol's member and what implements it, or the same parameter of those. */
function isImplementationOf(symbol: SymbolHandle, other: SymbolHandle): boolean {
  const ownerOf = (each: SymbolHandle): Scope | undefined =>
    each.scope.kind === ScopeKind.Function && isKeywordParameter(each) ? each.scope.parent : each.scope;
  const [own, protocol] = [ownerOf(symbol), ownerOf(other)];
  if (own?.kind !== ScopeKind.Class || protocol?.kind !== ScopeKind.Class || symbol.scope.kind !== other.scope.kind)
    return false;
  return (
    (own === symbol.scope || symbol.scope.name === other.scope.name) &&
    isKindOf(classOfScope(own), classOfScope(protocol))
  );
}

function isOfProtocol({ scope }: SymbolHandle): boolean {
  const owner = scope.kind === ScopeKind.Function ? scope.parent : scope;
  return owner?.kind === ScopeKind.Class && classHierarchy(classOfScope(owner)).isProtocol;
}

interface ResolvedOccurrence {
  readonly occurrence: Occurrence;
  readonly identities: readonly Referent[];
}

export function* searchFamily(
  analysis: Analysis,
  start: Occurrence,
  { keepsAliases = false, isOneFile = false }: FamilySearch,
): Steps<{ family: Referent[]; occurrences: Occurrence[] }> {
  const { index } = analysis;
  const targets = identitiesOf(analysis, start, keepsAliases);
  if (targets.length === 0) return { family: [], occurrences: [] };
  const isMember = targets.some(
    (target) => target.kind === ReferentKind.Symbol && target.scope.kind === ScopeKind.Class,
  );
  const isParameter = targets.some((target) => target.kind === ReferentKind.Symbol && isKeywordParameter(target));
  const isShared = !isOneFile && targets.some(isSeenOutsideFile);
  // Typing a receiver or a callee costs a pass, which is spared where the answer can't be one of the targets.
  const mayMatter = (occurrence: Occurrence): boolean => {
    if (occurrence.role === "keyword") return isParameter || isMember;
    return (
      occurrence.role !== "attribute" || isMember || reachDotted(occurrence.site.scope, occurrence.node) !== undefined
    );
  };
  const followsAliases = !keepsAliases && !isOneFile;
  const words = new Set([start.id, ...(followsAliases ? targets.map(ownNameOf).filter(Boolean) : [])]);
  const resolved: ResolvedOccurrence[] = [];
  let family = new Set(targets);
  let occurrences: Occurrence[] = [];
  if (isShared) yield* index.catchUp();
  for (const word of words) {
    const paths = isShared ? index.filesContaining(word) : [];
    const modules = new Set([start.site.scope.module, ...paths.map((path) => index.workspace.moduleAt(path))]);
    const written = yield* flatMapInSteps(modules, (module) => occurrencesNamed(module, word));
    for (const occurrence of written) {
      if (mayMatter(occurrence))
        resolved.push({ occurrence, identities: identitiesOf(analysis, occurrence, keepsAliases) });
      yield;
    }
    family = yield* familyAmong(index, resolved, targets);
    occurrences = resolved
      .filter(({ identities }) => identities.some((identity) => family.has(identity)))
      .map(({ occurrence }) => occurrence);
    if (followsAliases) for (const alias of occurrences.flatMap(aliasesGivenAt)) words.add(alias);
  }
  return { family: [...family], occurrences };
}

function ownNameOf(referent: Referent): string {
  return referent.kind === ReferentKind.Symbol
    ? referent.name
    : referent.fullName.slice(referent.fullName.lastIndexOf(".") + 1);
}

function aliasesGivenAt(occurrence: Occurrence): string[] {
  const alias =
    occurrence.role === "imported"
      ? occurrence.declaration.imported.alias
      : occurrence.role === "module"
        ? occurrence.alias
        : undefined;
  // A half-typed alias has no name yet.
  return alias?.id ? [alias.id] : [];
}

function* familyAmong(
  index: WorkspaceIndex,
  resolved: readonly ResolvedOccurrence[],
  targets: readonly Referent[],
): Steps<Set<Referent>> {
  const ties = new Map<Referent, Set<Referent>>();
  const tie = (a: Referent, b: Referent): void => {
    ties.set(a, (ties.get(a) ?? new Set()).add(b));
    ties.set(b, (ties.get(b) ?? new Set()).add(a));
  };
  for (const { identities } of resolved) for (const identity of identities) tie(identities[0], identity);
  const symbols = [...ties.keys()].filter((referent) => referent.kind === ReferentKind.Symbol);
  const inProtocols = yield* flatMapInSteps(symbols, (symbol) => (isOfProtocol(symbol) ? [symbol] : []));
  for (const symbol of symbols) {
    for (const relative of relativesOf(index, symbol)) tie(symbol, relative);
    for (const other of inProtocols) if (isImplementationOf(symbol, other)) tie(symbol, other);
    yield;
  }
  const family = new Set(targets);
  for (const member of family) for (const other of ties.get(member) ?? []) family.add(other);
  return family;
}

function* referencesOf(analysis: Analysis, module: Module, offset: number, search: FamilySearch): Steps<Reference[]> {
  const start = occurrenceAt(module, offset);
  if (start === undefined) return [];
  const { family, occurrences } = yield* searchFamily(analysis, start, search);
  const declared = yield* flatMapInSteps(family, declaredPlaces);
  return yield* flatMapInSteps(occurrences, (occurrence) => {
    const place = placeIn(occurrence.site.scope.module, occurrence);
    const isDefinition = occurrence.role === "binding" || declared.some((other) => equalData(other, place));
    return [{ ...place, isWrite: occurrence.isWrite, isDefinition }];
  });
}

export function referencesAt(analysis: Analysis, module: Module, offset: number): Steps<Reference[]> {
  return referencesOf(analysis, module, offset, {});
}

export function highlightsAt(analysis: Analysis, module: Module, offset: number): Reference[] {
  return withoutPausing(referencesOf(analysis, module, offset, { isOneFile: true }));
}
