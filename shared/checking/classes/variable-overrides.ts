// A class variable, or an attribute annotated through `self`, against what the bases define under its name.
//
//     class Shape:
//         sides: ClassVar[int]
//     class Blob(Shape):
//         sides: str           # two errors: it is no longer a `ClassVar`, and a `str` is no `int`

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
import type { ClassHandle } from "../../types/class-handle";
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

/** A rule about one base. It reports what breaks it, and tells whether it holds. */
type BaseRule = (base: Member) => boolean;

/** `statement` is absent for a target of unpacking or of a loop. */
export function checkVariableOverride(
  c: Checker,
  symbol: SymbolHandle,
  statement: AssignStatement | undefined,
  type: Type,
): void {
  const cls = classOfScope(symbol.scope);
  const bases = isMangledName(symbol.name) ? [] : overriddenMembers(cls, symbol.name);
  const own = bases.length === 0 ? undefined : ownMember(cls, symbol.name);
  const index = declarationsOf(symbol).findIndex(
    (each) => each.kind === DeclarationKind.Variable && (statement === undefined || each.statement === statement),
  );
  if (own === undefined || index < 0) return;
  const target = declarationsOf(symbol)[index].nameSpan;
  if (index === 0) bases.every((base) => checkQualifiers(c, own, base, target));
  // An annotation is compared once. Without one, each value that the class body assigns is.
  if (isPerClassName(symbol.name) || (index > 0 && !own.isInferred)) return;
  const value = index === 0 ? inheritedType(c, own, cls) : type;
  const at = statement?.value ?? target;
  const rules: readonly BaseRule[] = [
    (base) => {
      const mismatch = (actual: string, expected: string): Message =>
        variableOverrideType(own.name, base.owner.name, actual, expected);
      return expectSubtype(c, value, inheritedType(c, base, cls), at, mismatch, overriddenHere(base));
    },
    (base) => checkMutableOverride(c, own, base, at),
    (base) => checkSetterOverride(c, own, base, target),
  ];
  unvouchedFor(cls, bases).every((base) => rules.every((holds) => holds(base)));
}

/** If the last base in the class's header has the member, that has been compared with all that follow it in the MRO. */
function unvouchedFor(cls: ClassHandle, bases: readonly Member[]): readonly Member[] {
  const voucher = bases.findIndex(({ owner }) => owner === classBases(cls).at(-1)?.cls);
  return voucher < 0 ? bases : bases.slice(0, voucher + 1);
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
