// From a name in the code to what it stands for.

import type { Checker } from "../checking/checker";
import { createChecker } from "../checking/checker";
import { accessMember, NOWHERE } from "../checking/members/access";
import { constructorType } from "../declarations/classes/constructor";
import { enumMembers } from "../declarations/classes/enum";
import { classBodySymbol, classOfScope, classOfSymbol } from "../declarations/classes/handles";
import { classHierarchy } from "../declarations/classes/hierarchy";
import { findMember } from "../declarations/classes/members";
import { contextOf } from "../declarations/context";
import { meaningOf, SymbolMeaning } from "../declarations/meaning";
import { DeclarationKind } from "../names/declaration";
import type { Referent } from "../names/handles";
import { type Module, ReferentKind, ScopeKind, type SymbolHandle } from "../names/handles";
import { lookupTarget } from "../names/lookup";
import { exportedSymbol } from "../names/module-members";
import { declarationsOf, functionSyntax } from "../names/syntax-access";
import { dottedName } from "../syntax/shapes";
import type { Expression, FunctionDef, ParameterNode } from "../syntax/tree";
import { ParameterKind } from "../syntax/tree";
import { fallbackInstance } from "../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../types/shapes/signatures";
import { unionItems } from "../types/shapes/unions";
import type { CallableType, Type } from "../types/type";
import type { Analysis } from "./analysis";
import { reachDotted, reachImport, reachModule, reachName, reachReferent } from "./insight/untyped-modules";
import type { Holder } from "./members";
import { holdersOf, holdersOfSuper, lineageOf, memberInLineage, referentOfHolder, symbolOfMember } from "./members";
import type { Occurrence } from "./source/occurrences";
import type { CodeSite } from "./source/sites";

/** The values that may be left of a dot. */
export function holdersAt(analysis: Analysis, node: Expression, site: CodeSite): Holder[] {
  if (site.isDead) return [];
  return holdersOfSuper(site.scope, node) ?? holdersOf(contextOf(site.scope.module), analysis.typeAt(node, site).type);
}

/** The symbols or modules that the occurrence names, with a plain name's imports not followed. */
export function writtenReferents(analysis: Analysis, occurrence: Occurrence): Referent[] {
  const { site, id } = occurrence;
  const { module } = site.scope;
  const listed = (...found: (Referent | undefined)[]): Referent[] =>
    [...new Set(found)].filter((referent) => referent !== undefined);
  const inHolder = (holder: Holder): Referent | undefined =>
    (holder.module && exportedSymbol(holder.module, id)?.symbol) ?? referentOfHolder(holder, id);
  switch (occurrence.role) {
    case "name":
      return listed(
        occurrence.isWrite
          ? lookupTarget(site.scope, occurrence.node)
          : reachName(site.scope, occurrence.node, site.header),
      );
    case "binding":
    case "mention":
      return [occurrence.symbol];
    case "module":
      return listed(reachModule(module, occurrence.moduleName));
    case "imported":
      return listed(reachImport(module, occurrence.declaration));
    case "attribute": {
      const owner = reachDotted(site.scope, occurrence.node.value, site.header);
      if (owner?.kind === ReferentKind.Module) return listed(inHolder({ module: owner }));
      const cls = owner && !site.isDead ? classOfSymbol(owner) : undefined;
      const member = cls && memberInLineage(cls, id);
      return member
        ? listed(symbolOfMember(member))
        : listed(...holdersAt(analysis, occurrence.node.value, site).map(inHolder));
    }
    case "field":
      return listed(...holdersAt(analysis, occurrence.cls, site).map(inHolder));
    case "keyword":
      return listed(
        ...signaturesAt(analysis, occurrence.callee, site).map((signature) => parameterSymbolOf(signature, id, module)),
      );
  }
}

/** As `writtenReferents`, with imports followed to their end. */
export function referentsOf(analysis: Analysis, occurrence: Occurrence): Referent[] {
  return [...new Set(writtenReferents(analysis, occurrence).map(reachReferent))];
}

/** A parameter, or the field that a generated constructor takes it for. */
export function parameterSymbolOf(
  { definition, constructs }: CallableType,
  name: string,
  viewer: Module,
): SymbolHandle | undefined {
  const isNamed = ({ kind, name: written }: ParameterNode): boolean =>
    written.id === name && (kind === ParameterKind.Ordinary || kind === ParameterKind.KeywordOnly);
  if (definition?.kind === ScopeKind.Function && functionSyntax(definition).parameters.some(isNamed))
    return definition.symbol(name);
  const cls = constructs && fallbackInstance(contextOf(viewer), constructs)?.cls;
  if (cls === undefined || definition?.module.origin === "user") return undefined;
  return lineageOf(cls)
    .map((owner) => classBodySymbol(owner, name))
    .find((symbol) => symbol !== undefined);
}

/** The ways in which an expression can be called. */
export function signaturesAt(analysis: Analysis, callee: Expression, site: CodeSite): CallableType[] {
  return site.isDead ? [] : signaturesOfValue(createChecker(site.scope), analysis.typeAt(callee, site).type);
}

export function signaturesOfValue(c: Checker, value: Type): CallableType[] {
  return unionItems(c, value).flatMap((type): readonly CallableType[] => {
    if (isFunctionLike(type)) return signaturesOf(type);
    const [holder] = holdersOf(c, type);
    if (holder?.cls === undefined) return [];
    const hasCall = !holder.isClassObject && findMember(holder.cls, "__call__") !== undefined;
    const callable = holder.isClassObject
      ? constructorType(holder.cls)
      : hasCall
        ? accessMember(c, type, "__call__", NOWHERE)
        : undefined;
    return callable !== undefined && isFunctionLike(callable) ? signaturesOf(callable) : [];
  });
}

export type NameKind =
  | "module"
  | "class"
  | "function"
  | "method"
  | "property"
  | "field"
  | "variable"
  | "parameter"
  | "constant"
  | "enumMember"
  | "typeParameter";

/** What sort of thing a name is, with no type evaluated. Imports must have been followed. */
export function kindOfReferent(referent: Referent): NameKind {
  if (referent.kind === ReferentKind.Module) return "module";
  const { scope, name } = referent;
  const declaration = declarationsOf(referent).at(0);
  const isMember = scope.kind === ScopeKind.Class;
  switch (declaration?.kind) {
    case DeclarationKind.Parameter:
      return "parameter";
    case DeclarationKind.TypeParameter:
      return "typeParameter";
    case DeclarationKind.Class:
    case DeclarationKind.TypeAlias:
      return "class";
    case DeclarationKind.Import:
      return "module";
    case DeclarationKind.Function:
      return !isMember ? "function" : isPropertyLike(declaration.statement) ? "property" : "method";
  }
  const meaning = scope.kind === ScopeKind.Lambda ? SymbolMeaning.Variable : meaningOf(referent);
  if (meaning === SymbolMeaning.TypeVariable) return "typeParameter";
  if (meaning === SymbolMeaning.Class || meaning === SymbolMeaning.Alias || meaning === SymbolMeaning.SpecialForm)
    return "class";
  if (isMember)
    return classHierarchy(classOfScope(scope)).isEnum && enumMembers(classOfScope(scope)).includes(name)
      ? "enumMember"
      : "field";
  return /^_*[A-Z][A-Z\d_]+$/.test(name) ? "constant" : "variable";
}

/** Untyped code has many kinds of cached property, and names them all alike. */
export function isPropertyLike({ decorators }: FunctionDef): boolean {
  return decorators.some((decorator) => /property|reify/i.test(dottedName(decorator) ?? ""));
}
