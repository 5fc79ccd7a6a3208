// A class variable, or an attribute annotated through `self`, against what the bases define under its name.

import { classBases } from "../../declarations/classes/bases";
import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, memberType, ownMember } from "../../declarations/classes/members";
import { isMangledName } from "../../declarations/syntax-shapes";
import type { Message } from "../../diagnostics/diagnostic";
import {
  classVarOverridesInstanceVar,
  instanceVarOverridesClassVar,
  variableOverrideType,
} from "../../diagnostics/messages/classes";
import { DeclarationKind } from "../../names/declaration";
import { ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { declarationsOf } from "../../names/syntax-access";
import type { AssignStatement } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { namedInstance, strType } from "../../types/builtins";
import { ERROR_ANY } from "../../types/create";
import { isProperSubtype, isSubtype } from "../../types/relations/subtype";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { expectSubtype } from "../expressions/expression";
import { isInstanceVariable } from "../members/instance";
import {
  asSeenFrom,
  checkFinalOverride,
  checkMutableOverride,
  checkSetterOverride,
  inheritedType,
  isPerClassName,
  overriddenHere,
  overriddenMembers,
} from "./inherited";

/** The narrowest type that the bases give a variable: the context for its initializer. */
export function inheritedVariableType(c: Checker, symbol: SymbolHandle): Type | undefined {
  if (symbol.scope.kind !== ScopeKind.Class || isMangledName(symbol.name)) return undefined;
  if (symbol.name === "__slots__") return namedInstance(c, "typing.Iterable", [strType(c)]);
  const cls = classOfScope(symbol.scope);
  let narrowest: Type | undefined;
  for (const base of overriddenMembers(cls, symbol.name)) {
    if (base.kind === MemberKind.Other || (base.isInferred && isPerClassName(symbol.name))) continue;
    // A function in a class body is written with its `self`.
    const isUnbound = symbol.role === SymbolRole.Name && isBoundOnAccess(base);
    const type = isUnbound ? asSeenFrom(cls, base.owner, memberType(base) ?? ERROR_ANY) : inheritedType(c, base, cls);
    if (narrowest === undefined || isProperSubtype(c, type, narrowest)) narrowest = type;
    else if (!isSubtype(c, narrowest, type)) return undefined;
  }
  return narrowest;
}

function isBoundOnAccess(member: Member): boolean {
  if (member.kind !== MemberKind.Variable) return member.kind === MemberKind.Method;
  return member.isInClassBody && !isInstanceVariable(member) && memberType(member)?.kind === TypeKind.Callable;
}

/** `statement` is absent for a target of unpacking or of a loop. False after an error. */
export function checkVariableOverride(
  c: Checker,
  symbol: SymbolHandle,
  statement: AssignStatement | undefined,
  type: Type,
): boolean {
  if (symbol.scope.kind !== ScopeKind.Class || isMangledName(symbol.name) || c.slice !== undefined) return true;
  const cls = classOfScope(symbol.scope);
  const bases = overriddenMembers(cls, symbol.name);
  const own = bases.length === 0 ? undefined : ownMember(cls, symbol.name);
  const declaration = declarationsOf(symbol).find(
    (candidate) =>
      candidate.kind === DeclarationKind.Variable && (statement === undefined || candidate.statement === statement),
  );
  if (own === undefined || declaration === undefined) return true;
  const target = declaration.nameSpan;
  const isDefinition = declaration === declarationsOf(symbol)[0];

  const hasValidQualifiers = !isDefinition || bases.every((base) => checkQualifiers(c, own, base, target));
  if (isPerClassName(symbol.name)) return hasValidQualifiers;

  const at = statement?.value ?? target;
  const ownType = isDefinition || !own.isInferred ? inheritedType(c, own, cls) : type;
  const lastDirectBase = classBases(cls).at(-1)?.cls;
  for (const base of bases) {
    const baseType = inheritedType(c, base, cls);
    const mismatch = (actual: string, expected: string): Message =>
      variableOverrideType(own.name, base.owner.name, actual, expected);
    if (!isDefinition && !own.isInferred) break;
    if (!expectSubtype(c, ownType, baseType, at, mismatch, overriddenHere(base))) return false;
    if (!checkMutableOverride(c, own, base, at) || !checkSetterOverride(c, own, base, target)) return false;
    // That base has been checked against those above it.
    if (base.owner === lastDirectBase) break;
  }
  return hasValidQualifiers;
}

/** Without an annotation of its own, a variable is a ClassVar if one that it overrides is. */
function actsAsClassVar({ isClassVar, isInferred, owner, name }: Member): boolean {
  return isClassVar || (isInferred && overriddenMembers(owner, name).some((base) => base.isClassVar));
}

function checkQualifiers(c: Checker, own: Member, base: Member, at: Span): boolean {
  if (base.kind === MemberKind.Variable && actsAsClassVar(own) !== actsAsClassVar(base) && !own.isFinal) {
    const message = actsAsClassVar(own) ? classVarOverridesInstanceVar : instanceVarOverridesClassVar;
    c.report(at, message(own.name, base.owner.name), overriddenHere(base));
    return false;
  }
  if (base.kind === MemberKind.Other || isEnumMachinery(own)) return true;
  return checkFinalOverride(c.report, own.isFinal, base, at);
}

/** An enum may have a member called `name` or `value`. */
function isEnumMachinery({ owner, name }: Member): boolean {
  return classHierarchy(owner).isEnum && /^(name|value|_\w+_)$/.test(name);
}
