// The rules for `Final` that depend on where and how often a name is assigned.

import { transformersOf } from "../../declarations/class-hooks";
import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, ownMember } from "../../declarations/classes/members";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { annotationInfo, variableInfo } from "../../declarations/variables/variable";
import type { Message } from "../../diagnostics/diagnostic";
import {
  finalAfterDefinition,
  finalInLoop,
  finalNameAssigned,
  finalOfTypeVariable,
  finalWithoutValue,
} from "../../diagnostics/messages/assignment";
import { assignedAttributes } from "../../names/assigned-attributes";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { isDefiningTarget, lookupTarget } from "../../names/lookup";
import { resolveSymbol } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { AssignStatement, AttributeExpr, Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { freeVariables } from "../../types/traverse";
import type { Checker } from "../checker";
import { selfAttributeSymbol } from "./attributes";
import { checksRules } from "./block";
import { isDefinedAt } from "./variables";

export function checkFinalName(c: Checker, symbol: SymbolHandle, target: NameExpr, at: Span): void {
  if (!checksRules(c)) return;
  const referent = resolveSymbol(symbol);
  if (referent.kind !== ReferentKind.Symbol || meaningOf(referent) !== SymbolMeaning.Variable) return;
  const isFinal =
    variableInfo(referent).isFinal || isDeclaredFinalLater(c, referent, target) || isFinalInBase(referent);
  if (isFinal) c.report(at, finalNameAssigned(target.id), { focus: target });
}

/** That declaration is an error, but a bare `Final` still makes the variable final. */
export function isDeclaredFinalLater(c: Checker, symbol: SymbolHandle, target: Span): boolean {
  return declarationsOf(symbol).some(
    (each, index) =>
      index > 0 &&
      each.kind === DeclarationKind.Variable &&
      each.annotation !== undefined &&
      each.annotation.kind !== NodeKind.Subscript &&
      (!c.options.allowRedefinitionOld || each.target.start < target.start) &&
      annotationInfo(each.annotation, symbol.binder).isFinal,
  );
}

function isFinalInBase({ scope, name }: SymbolHandle): boolean {
  if (scope.kind !== ScopeKind.Class || name.startsWith("__")) return false;
  return classHierarchy(classOfScope(scope))
    .mro.slice(1)
    .some((base) => {
      const member = ownMember(base, name);
      return member?.isFinal === true && member.kind === MemberKind.Variable;
    });
}

export function checkFinalDeclaration(c: Checker, target: Expression, statement: AssignStatement): void {
  if (statement.annotation === undefined || statement.targets.length > 1) return;
  const symbol = target.kind === NodeKind.Name ? lookupTarget(c.scope, target) : selfAttributeSymbol(c, target);
  if (symbol === undefined) return;
  const { name } = symbol;
  const report = (message: Message): void => c.report(statement, message, { focus: target });
  if (!isDefinedAt(c, symbol, target)) {
    if (annotationInfo(statement.annotation, c.scope).isFinal) report(finalAfterDefinition(name));
    else if (target.kind === NodeKind.Name) checkFinalName(c, symbol, target, statement);
    return;
  }
  const { isFinal, declared } = variableInfo(symbol);
  if (!isFinal) return;
  if (c.flow.loop !== undefined) report(finalInLoop(name));
  if (declared === undefined || c.module.isStub) return;
  const isInClass = c.scope.kind === ScopeKind.Class;
  if (statement.value === undefined) {
    if (!isInClass || !isSetElsewhere(c, symbol)) report(finalWithoutValue(name, isInClass));
  } else if (isInClass && freeVariables(declared).length > 0 && !hasGeneratedInit(symbol.scope)) {
    report(finalOfTypeVariable(name));
  }
}

function hasGeneratedInit(scope: Scope): boolean {
  const cls = classOfScope(scope);
  return transformersOf(cls).length > 0 || classHierarchy(cls).isNamedTuple || classHierarchy(cls).isTypedDict;
}

function isSetElsewhere(c: Checker, { scope, name }: SymbolHandle): boolean {
  const isDataclass = transformersOf(classOfScope(scope)).some((plugin) => plugin.name === "dataclasses");
  const isField = hasGeneratedInit(scope) && (c.options.rules.finalDataclassFields || !isDataclass);
  return isField || (assignedAttributes(scope).get(name) ?? []).some(isAssignedByInit);
}

function isAssignedByInit(attribute: SymbolHandle): boolean {
  return attribute.binder.name === "__init__";
}

/** A final attribute that the class body declares without a value may be assigned once, in `__init__`. */
export function isFinalSetInInit(c: Checker, member: Member, target: AttributeExpr): boolean {
  if (!member.isFinal || !member.isInClassBody || member.symbol?.scope !== c.scope.parent) return false;
  if (member.symbol === undefined || variableInfo(member.symbol).hasValue) return false;
  const attribute = c.scope.symbol(member.name, SymbolRole.Attribute);
  // The specification also allows one assignment on each branch of `__init__`.
  return (
    isAssignedByInit(attribute) && (c.options.rules.finalAssignedInBranches || isDefiningTarget(attribute, target))
  );
}
