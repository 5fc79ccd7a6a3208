// A name's first binding defines it. A later one is an assignment to it, a variant of a function under a condition,
// or else a redefinition, which mypy reports and then disregards.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { MemberKind, ownMember } from "../../declarations/classes/members";
import { functionGroup } from "../../declarations/functions/group";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import { moduleAliasReassigned, nameRedefined } from "../../diagnostics/messages/names";
import { assignedAttributes } from "../../names/assigned-attributes";
import { nameBoundBy } from "../../names/bindings";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import type { Referent } from "../../names/handles";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { isDefiningTarget, lookupTarget } from "../../names/lookup";
import { namespaceSymbol } from "../../names/module-members";
import {
  followImport,
  fullNameOf,
  importFailure,
  pairedValue,
  resolveDotted,
  resolveSymbol,
} from "../../names/resolve";
import { declarationsOf, enclosingClass, ownSymbol, scopeOf } from "../../names/syntax-access";
import type {
  AssignStatement,
  AttributeExpr,
  ClassDef,
  Expression,
  FunctionDef,
  Identifier,
  ImportedName,
  ImportFromStatement,
  ImportStatement,
  NameExpr,
  Statement,
  TypeAliasStatement,
} from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { definitionSite } from "../functions/site";
import { isRedefinition } from "../statements/redefinition";
import type { NamesSite } from "./names-pass";

function reportRedefinition(site: NamesSite, at: Span, name: Identifier | NameExpr, symbol: SymbolHandle): void {
  const path: string[] = [symbol.name];
  for (let around = symbol.scope; around.parent !== undefined; around = around.parent) path.unshift(around.name);
  const declaration = { module: symbol.module.fullName, path, text: "First defined here" };
  site.report(at, nameRedefined(name.id), { focus: name, declaration });
}

function symbolBoundAs(scope: Scope, name: string): SymbolHandle | undefined {
  return scope.kind === ScopeKind.Module ? namespaceSymbol(scope.module, name) : ownSymbol(scope, name);
}

export function checkRedefinition(
  site: NamesSite,
  name: Identifier,
  statement: FunctionDef | ClassDef | TypeAliasStatement,
): void {
  const symbol = symbolBoundAs(site.scope, name.id);
  if (symbol === undefined || isDefiningTarget(symbol, name)) return;
  if (statement.kind === NodeKind.FunctionDef && mayRedefineAsFunction(site.scope, symbol, statement)) return;
  const first = statement.kind === NodeKind.FunctionDef ? statement.decorators[0] : undefined;
  reportRedefinition(site, first ?? { start: statement.start, end: name.end }, name, symbol);
}

function mayRedefineAsFunction(scope: Scope, symbol: SymbolHandle, statement: FunctionDef): boolean {
  const isImported = declarationsOf(symbol)[0]?.kind === DeclarationKind.ImportFrom;
  if (statement.name.id === "_" && !isImported) return true;
  if (meaningOf(symbol) === SymbolMeaning.Variable && variableInfo(symbol).isInitVar) return true;
  const { declaration: own, run, index } = definitionSite(scopeOf(scope, statement), statement);
  if (own === undefined) return true;
  if (index > 0) return run[0].info.isProperty || run.some(({ info }) => info.isOverload);
  if (!own.isConditional || run.length > 1) return false;
  const original = resolveSymbol(symbol);
  if (original.kind === ReferentKind.Module) return false;
  const meaning = meaningOf(original);
  if (meaning !== SymbolMeaning.Function)
    return meaning === SymbolMeaning.Variable || meaning === SymbolMeaning.UnresolvedImport;
  const group = functionGroup(original);
  return group.overloads.length === 0 && group.setter === undefined;
}

export function checkVariableRedefinition(site: NamesSite, target: Expression, statement: Statement): void {
  // A late bare `Final` has an error of its own.
  const annotation = statement.kind === NodeKind.Assign ? statement.annotation : undefined;
  if (annotation && fullNameOf(site.scope, annotation) === "typing.Final") return;
  if (target.kind === NodeKind.Attribute) {
    if (annotation !== undefined) checkAttributeRedefinition(site, target);
    return;
  }
  if (target.kind !== NodeKind.Name) return;
  const { scope } = site;
  const symbol = lookupTarget(scope, target);
  if (isDefiningTarget(symbol, target)) return;
  const isAnnotated =
    statement.kind === NodeKind.Assign
      ? statement.annotation !== undefined
      : "typeComment" in statement && statement.typeComment !== undefined;
  if (!isAnnotated) {
    if (statement.kind === NodeKind.Assign) checkModuleAlias(site, symbol, target, statement);
    return;
  }
  if (target.id === "_" && scope.kind === ScopeKind.Function) return;
  if (scope.kind === ScopeKind.Class && classHierarchy(classOfScope(scope)).isTypedDict) return;
  if (optionsOf(scope.module).allowRedefinitionOld && isRedefinition(scope, target)) return;
  reportRedefinition(site, statement, target, symbol);
}

function checkModuleAlias(site: NamesSite, symbol: SymbolHandle, target: NameExpr, statement: AssignStatement): void {
  const existing = resolveSymbol(symbol);
  if (existing.kind !== ReferentKind.Module) return;
  const value = statement.targets.includes(target) ? statement.value : pairedValue(statement, target);
  const assigned = value && resolveDotted(site.scope, value);
  if (assigned?.kind === ReferentKind.Module && assigned !== existing)
    site.report(target, moduleAliasReassigned(target.id));
}

/** An annotation comes too late for an attribute that a method has already assigned, or whose type is inferred. */
function checkAttributeRedefinition(site: NamesSite, target: AttributeExpr): void {
  const cls = enclosingClass(site.scope);
  if (cls === undefined || cls === site.scope) return;
  const isOwn = (symbol: SymbolHandle): boolean =>
    declarationsOf(symbol).some((declaration) => declaration.nameSpan === target.name);
  if (!assignedAttributes(cls).get(target.name.id)?.some(isOwn)) return;
  const member = ownMember(classOfScope(cls), target.name.id);
  if (
    member?.symbol === undefined ||
    member.kind !== MemberKind.Variable ||
    (member.symbol.role !== SymbolRole.Attribute && !member.isInferred)
  )
    return;
  // Where a base class has the attribute, a plain assignment defines nothing, and the first annotation does.
  const annotated = declarationsOf(member.symbol).find(
    (each) => each.kind === DeclarationKind.Variable && each.annotation,
  );
  if (!member.isInferred && annotated?.nameSpan === target.name) return;
  if (!isDefiningTarget(member.symbol, target)) reportRedefinition(site, target, target.name, member.symbol);
}

/** Importing over a variable, function or class is checked as an assignment, unless the import failed. */
export function checkImportRedefinition(
  site: NamesSite,
  statement: ImportStatement | ImportFromStatement,
  imported: ImportedName,
): void {
  const { scope } = site;
  const name = imported.alias ?? imported.name;
  const bound = nameBoundBy(imported);
  const symbol = symbolBoundAs(scope, bound);
  if (symbol === undefined || isDefiningTarget(symbol, name)) return;
  const declaration = declarationsOf(scope.symbol(bound)).find((candidate) => candidate.nameSpan === name);
  if (declaration?.kind !== DeclarationKind.Import && declaration?.kind !== DeclarationKind.ImportFrom) return;
  const existing = resolveSymbol(symbol);
  const isExistingMissing =
    existing.kind === ReferentKind.Symbol && meaningOf(existing) === SymbolMeaning.UnresolvedImport;
  const found = followImport(scope.module, declaration);
  if ("cause" in found) {
    const earlier = declarationsOf(symbol)[0];
    const isOtherName = earlier?.kind === DeclarationKind.ImportFrom && earlier.imported.name.id !== imported.name.id;
    if (isExistingMissing && !(found.cause === "getattr" && isOtherName)) return;
  } else {
    const referent = found.kind === ReferentKind.Module ? found : resolveSymbol(found);
    if (referent === existing || (isExistingMissing && importFailure(existing)?.cause !== "getattr")) return;
    const mayAssign = existing.kind === ReferentKind.Symbol && isAssignable(existing, referent);
    if (mayAssign && (statement.kind === NodeKind.ImportFrom || meaningOf(existing) === SymbolMeaning.Variable)) return;
  }
  reportRedefinition(site, statement, { ...name, id: bound }, symbol);
}

function isAssignable(existing: SymbolHandle, imported: Referent): boolean {
  const meaning = meaningOf(existing);
  if (meaning === SymbolMeaning.UnresolvedImport)
    return imported.kind === ReferentKind.Symbol && meaningOf(imported) === meaning;
  return meaning !== SymbolMeaning.TypeVariable;
}
