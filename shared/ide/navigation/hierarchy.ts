// Who calls a function and whom it calls; what a class derives from and what derives from it.

import { classOfScope } from "../../declarations/classes/handles";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind, type Scope, ScopeKind } from "../../names/handles";
import { childDefinitionOf, moduleSyntax } from "../../names/module-syntax";
import { classScopeOfSymbol } from "../../names/resolve";
import { classSyntax, declarationsOf } from "../../names/syntax-access";
import { definitionStart } from "../../syntax/shapes";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import type { Analysis } from "../analysis";
import { directBases, functionScopesOf } from "../members";
import type { NameKind } from "../referents";
import { kindOfReferent, referentsOf } from "../referents";
import type { Occurrence } from "../source/occurrences";
import { occurrenceAt, occurrencesIn } from "../source/occurrences";
import type { Place } from "../source/place";
import { placeIn } from "../source/place";
import type { Steps } from "../steps";
import { flatMapInSteps } from "../steps";
import { searchFamily } from "./references";
import { directSubclassesOf } from "./subclasses";

export interface HierarchyEntry {
  readonly name: string;
  readonly kind: NameKind;
  readonly container: string;
  /** Of its name. */
  readonly place: Place;
  readonly span: Span;
}

export interface CallGroup {
  readonly entry: HierarchyEntry;
  readonly sites: Place[];
}

function entryOfScope(scope: Scope): HierarchyEntry {
  const { module, parent, name } = scope;
  const syntax = moduleSyntax(module);
  const node = childDefinitionOf(syntax, scope)?.node;
  if (parent === undefined || node === undefined)
    return {
      name,
      kind: "module",
      container: "",
      place: placeIn(module, { start: 0, end: 0 }),
      span: syntax.file.module,
    };
  return {
    name,
    kind: kindOfReferent(parent.symbol(name)),
    container: parent.fullName,
    place: placeIn(module, node.name),
    span: { start: definitionStart(node), end: node.end },
  };
}

function scopeOfReferent(referent: Referent): Scope[] {
  if (referent.kind === ReferentKind.Module || referent.scope.kind === ScopeKind.Lambda) return [];
  const scope =
    functionScopesOf(referent).at(-1) ??
    (declarationsOf(referent)[0]?.kind === DeclarationKind.Class ? classScopeOfSymbol(referent) : undefined);
  return scope === undefined ? [] : [scope];
}

function scopesAt(analysis: Analysis, module: Module, offset: number): Scope[] {
  const occurrence = occurrenceAt(module, offset);
  return occurrence === undefined ? [] : referentsOf(analysis, occurrence).flatMap(scopeOfReferent);
}

export function hierarchyEntriesAt(analysis: Analysis, module: Module, offset: number): HierarchyEntry[] {
  return scopesAt(analysis, module, offset).map(entryOfScope);
}

function callerOf({ site }: Occurrence): Scope {
  let { scope } = site;
  while (scope.parent !== undefined && scope.kind !== ScopeKind.Function && scope.kind !== ScopeKind.Class)
    scope = scope.parent;
  return scope;
}

function* groupCalls(calls: readonly Occurrence[], scopesOf: (call: Occurrence) => Scope[]): Steps<CallGroup[]> {
  const groups = new Map<Scope, CallGroup>();
  for (const call of calls) {
    for (const scope of call.call === undefined ? [] : scopesOf(call)) {
      const group = groups.get(scope) ?? { entry: entryOfScope(scope), sites: [] };
      group.sites.push(placeIn(call.site.scope.module, call));
      groups.set(scope, group);
    }
    yield;
  }
  return [...groups.values()];
}

export function* incomingCallsAt(analysis: Analysis, module: Module, offset: number): Steps<CallGroup[]> {
  let start = occurrenceAt(module, offset);
  // A constructor is called by the name of its class.
  if (start?.id === "__init__" && start.site.scope.kind === ScopeKind.Class)
    start = occurrenceAt(module, classSyntax(start.site.scope).name.start);
  if (start === undefined) return [];
  const { occurrences } = yield* searchFamily(analysis, start, {});
  return yield* groupCalls(occurrences, (call) => [callerOf(call)]);
}

export function outgoingCallsAt(analysis: Analysis, module: Module, offset: number): Steps<CallGroup[]> {
  const [scope = module.scope] = offset === 0 ? [] : scopesAt(analysis, module, offset);
  const calls = occurrencesIn(scope.module, entryOfScope(scope).span).filter(
    (occurrence) => callerOf(occurrence) === scope,
  );
  return groupCalls(calls, (call) => referentsOf(analysis, call).flatMap(scopeOfReferent));
}

function classesAt(analysis: Analysis, module: Module, offset: number): ClassHandle[] {
  return scopesAt(analysis, module, offset)
    .filter(({ kind }) => kind === ScopeKind.Class)
    .map((scope) => classOfScope(scope));
}

function entriesOfClass({ origin }: ClassHandle): HierarchyEntry[] {
  return origin.form === "statement" ? [entryOfScope(origin.scope)] : [];
}

export function supertypesAt(analysis: Analysis, module: Module, offset: number): Steps<HierarchyEntry[]> {
  return flatMapInSteps(classesAt(analysis, module, offset).flatMap(directBases), entriesOfClass);
}

export function* subtypesAt(analysis: Analysis, module: Module, offset: number): Steps<HierarchyEntry[]> {
  const subclasses: ClassHandle[][] = [];
  for (const cls of classesAt(analysis, module, offset))
    subclasses.push(yield* directSubclassesOf(analysis.index, cls));
  return yield* flatMapInSteps(subclasses.flat(), entriesOfClass);
}
