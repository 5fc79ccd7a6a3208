// Go to definition, declaration, type definition and implementation.

import { classOfScope, classOfSymbol, symbolOfClass } from "../../declarations/classes/handles";
import { contextOf } from "../../declarations/context";
import { functionGroup } from "../../declarations/functions/group";
import { valueTypeOf } from "../../declarations/values";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind, ScopeKind, type SymbolHandle } from "../../names/handles";
import { declarationsOf, functionSyntax } from "../../names/syntax-access";
import type { Analysis } from "../analysis";
import { namePathOf, parsedTwin, sourcePathOfStub, statementsAtPath } from "../describe/twins";
import { fixtureNamed } from "../insight/parameters";
import { bindersOfMember, holdersOf } from "../members";
import { kindOfReferent, referentsOf } from "../referents";
import { occurrenceAt } from "../source/occurrences";
import type { Place } from "../source/place";
import { holdsOffset, placeIn } from "../source/place";
import type { Steps } from "../steps";
import { flatMapInSteps } from "../steps";
import { descendantsOf, overridersOf } from "./subclasses";

/** Where the program declares it, be that in a stub. */
export function declaredPlaces(referent: Referent): Place[] {
  if (referent.kind === ReferentKind.Module)
    return referent.isNamespace ? [] : [placeIn(referent, { start: 0, end: 0 })];
  const declarations = declarationsOf(referent).filter(({ kind }) => kind !== DeclarationKind.Implicit);
  const isFunction = declarations[0]?.kind === DeclarationKind.Function && referent.scope.kind !== ScopeKind.Lambda;
  const implementation = isFunction ? functionGroup(referent).implementation : undefined;
  const name = implementation ? functionSyntax(implementation).name : declarations.at(0)?.nameSpan;
  return name === undefined ? [] : [placeIn(referent.module, name)];
}

/** In the source rather than the stub, where there is one. */
function definedPlaces(referent: Referent): Place[] {
  const module = referent.kind === ReferentKind.Module ? referent : referent.module;
  const path = sourcePathOfStub(module);
  const source = parsedTwin(module, path);
  if (path === undefined || source === undefined) return declaredPlaces(referent);
  const name =
    referent.kind === ReferentKind.Module
      ? { start: 0, end: 0 }
      : statementsAtPath(source, namePathOf(referent)).at(0)?.name;
  return name === undefined ? declaredPlaces(referent) : [{ path, start: name.start, end: name.end }];
}

function referentsAt(analysis: Analysis, module: Module, offset: number): Referent[] {
  const occurrence = occurrenceAt(module, offset);
  return occurrence === undefined ? [] : referentsOf(analysis, occurrence);
}

export function definitionsAt(analysis: Analysis, module: Module, offset: number): Place[] {
  return referentsAt(analysis, module, offset).flatMap((referent) => {
    const isParameter =
      referent.kind === ReferentKind.Symbol &&
      referent.scope.kind === ScopeKind.Function &&
      declarationsOf(referent)[0]?.kind === DeclarationKind.Parameter;
    const fixture =
      isParameter && holdsOffset(declarationsOf(referent)[0].nameSpan, offset)
        ? fixtureNamed(analysis.index, referent.scope, referent.name)
        : undefined;
    return fixture ? [placeIn(fixture.module, functionSyntax(fixture).name)] : definedPlaces(referent);
  });
}

export function declarationsAt(analysis: Analysis, module: Module, offset: number): Place[] {
  return referentsAt(analysis, module, offset).flatMap(declaredPlaces);
}

export function typeDefinitionsAt(analysis: Analysis, module: Module, offset: number): Place[] {
  const occurrence = occurrenceAt(module, offset);
  if (occurrence === undefined || occurrence.site.isDead) return [];
  const types =
    "node" in occurrence
      ? [analysis.typeAt(occurrence.node, occurrence.site).type]
      : referentsOf(analysis, occurrence).flatMap((referent) =>
          referent.kind === ReferentKind.Symbol ? analysis.typeOfSymbol(referent).type : (valueTypeOf(referent) ?? []),
        );
  const referents = types
    .flatMap((type) => holdersOf(contextOf(module), type))
    .flatMap((holder) => (holder.cls ? (symbolOfClass(holder.cls) ?? []) : holder.module));
  return [...new Set(referents)].flatMap(definedPlaces);
}

/** The subclasses of a class, or the overrides of a member. */
export function* implementationsAt(analysis: Analysis, module: Module, offset: number): Steps<Place[]> {
  const symbols: SymbolHandle[][] = [];
  for (const referent of referentsAt(analysis, module, offset))
    if (referent.kind === ReferentKind.Symbol) symbols.push(yield* implementationsOf(analysis, referent));
  return yield* flatMapInSteps(symbols.flat(), declaredPlaces);
}

function* implementationsOf({ index }: Analysis, symbol: SymbolHandle): Steps<SymbolHandle[]> {
  const cls = kindOfReferent(symbol) === "class" ? classOfSymbol(symbol) : undefined;
  if (cls !== undefined) return (yield* descendantsOf(index, cls)).flatMap((subclass) => symbolOfClass(subclass) ?? []);
  if (symbol.scope.kind !== ScopeKind.Class) return [];
  const overriders = yield* overridersOf(index, classOfScope(symbol.scope), symbol.name);
  return overriders.flatMap((other) => bindersOfMember(other, symbol.name).slice(0, 1));
}
