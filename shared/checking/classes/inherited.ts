// Members as a subclass sees them, which is how every rule about overriding compares them.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, ownMember, setterType } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { selfVariableOf } from "../../declarations/generics/class-parameters";
import { isMangledName } from "../../declarations/syntax-shapes";
import type { ErrorCode } from "../../diagnostics/codes";
import type { Report, ReportDetails } from "../../diagnostics/diagnostic";
import {
  finalOverridesWritable,
  mutableOverride,
  overridesFinal,
  setterOverride,
} from "../../diagnostics/messages/classes";
import { isCodeEnabled } from "../../project/options";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import { showPair } from "../../types/printing/show";
import { Relation } from "../../types/relations/relation";
import { isSameType, isSubtype, relates } from "../../types/relations/subtype";
import { mapToBase, selfTypeOf } from "../../types/shapes/instances";
import { substitute, substituteInstance } from "../../types/substitute";
import type { Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { CapturedReport, Checker } from "../checker";
import { operatorOfMethod } from "../expressions/operator-methods";
import { memberThrough } from "../members/instance";

/** Names whose value in one class says nothing of their value in another. */
const PER_CLASS_NAMES: ReadonlySet<string> = new Set(["__slots__", "__deletable__", "__match_args__"]);

export function isPerClassName(name: string): boolean {
  return PER_CLASS_NAMES.has(name) || isMangledName(name);
}

/** What each base defines under a name, nearest first. */
export function overriddenMembers(cls: ClassHandle, name: string): readonly Member[] {
  const { mro } = classHierarchy(cls);
  const members: Member[] = [];
  for (let index = 1; index < mro.length; index++) {
    const member = ownMember(mro[index], name);
    if (member !== undefined) members.push(member);
  }
  return members;
}

/** The type of reading a member from an instance of `cls`. */
export function inheritedType(c: Checker, member: Member, cls: ClassHandle): Type {
  // Seen from a subclass, an enum's attribute would take its type from that subclass's members.
  const isEnumAttribute = member.kind === MemberKind.Variable && classHierarchy(member.owner).isEnum;
  // An operator binds whatever the class holds, even an annotated callable.
  const isOperator = member.kind === MemberKind.Variable && operatorOfMethod(member.name) !== undefined;
  return memberThrough(
    c,
    isOperator ? { ...member, isClassVar: true } : member,
    selfTypeOf(c, isEnumAttribute ? member.owner : cls),
  );
}

/** The type that may be assigned to it there. */
function inheritedWriteType(c: Checker, member: Member, cls: ClassHandle): Type {
  return memberThrough(c, member, selfTypeOf(c, cls), true);
}

/** A cached property can be assigned too, but no rule about overriding counts on that. */
export function isWritableMember(member: Member): boolean {
  return member.kind === MemberKind.Variable ? !member.isReadOnly && !member.isFinal : hasPropertySetter(member);
}

/** mypy takes a `cached_property` for read-only wherever it compares two members. */
export function isGetterOnly(c: Checker, member: Member): boolean {
  if (member.kind !== MemberKind.Property) return false;
  return (
    member.isReadOnly ||
    (!c.options.rules.cachedPropertyIsWritable && member.symbol !== undefined && !hasPropertySetter(member))
  );
}

export function hasPropertySetter(member: Member): boolean {
  return member.kind === MemberKind.Property && setterType(member) !== undefined;
}

/** Whether it is a property whose setter takes another type than its getter gives. */
export function hasAsymmetricSetter(c: Checker, member: Member, cls: ClassHandle): boolean {
  return hasPropertySetter(member) && !isSameType(c, inheritedType(c, member, cls), inheritedWriteType(c, member, cls));
}

/** Points an error at the member that was overridden. */
export function overriddenHere(member: Member): ReportDetails {
  const { module, fullName } = member.owner;
  const path = [...fullName.slice(module.fullName.length + 1).split("."), member.name];
  return { declaration: { module: module.fullName, path, text: `"${member.name}" in "${member.owner.name}"` } };
}

/** Nothing may override a final member, and a final one may not override what can be assigned. False after an error. */
export function checkFinalOverride(report: Report, isFinal: boolean, base: Member, at: Span): boolean {
  if (base.isFinal) report(at, overridesFinal(base.name, base.owner.name), overriddenHere(base));
  else if (isFinal && isWritableMember(base)) {
    report(at, finalOverridesWritable(base.name, base.owner.name), overriddenHere(base));
  } else return true;
  return false;
}

/** An override must accept each value that may be assigned through the base. */
export function checkSetterOverride(c: Checker, own: Member, base: Member, at: Span): boolean {
  const cls = own.owner;
  if (!isWritableMember(own) || !isWritableMember(base)) return true;
  if (!hasAsymmetricSetter(c, own, cls) && !hasAsymmetricSetter(c, base, cls)) return true;
  const [accepted, required] = [inheritedWriteType(c, own, cls), inheritedWriteType(c, base, cls)];
  if (isSubtype(c, required, accepted)) return true;
  c.report(at, setterOverride(own.name, base.owner.name, ...showPair(c, accepted, required)), overriddenHere(base));
  return false;
}

/** The optional rule that an attribute which can be assigned keeps its type. */
export function checkMutableOverride(c: Checker, own: Member, base: Member, at: Span): boolean {
  if (!isCodeEnabled(c.options, "mutable-override") || !isWritableMember(base)) return true;
  const cls = own.owner;
  if (hasAsymmetricSetter(c, own, cls) || hasAsymmetricSetter(c, base, cls)) return true;
  const [type, baseType] = [inheritedType(c, own, cls), inheritedType(c, base, cls)];
  if (relates(c, baseType, type, own.kind === MemberKind.Method ? Relation.FreeParameterNames : Relation.Assignable))
    return true;
  c.report(at, mutableOverride(own.name, base.owner.name, ...showPair(c, type, baseType)), overriddenHere(base));
  return false;
}

export function reportedCode({ message }: CapturedReport): ErrorCode | undefined {
  return (typeof message === "function" ? message() : message).code;
}

/** A type written in `owner`, in the terms of its subclass `cls`. */
export function asSeenFrom(cls: ClassHandle, owner: ClassHandle, type: Type): Type {
  if ((type.flags & TypeFlags.HasTypeVariable) === 0) return type;
  const cx = contextOf(cls.module);
  const self = selfTypeOf(cx, cls);
  const instance = self.kind === TypeKind.Tuple ? self.fallback : self;
  const mapped = owner === cls ? type : substituteInstance(cx, type, mapToBase(cx, instance, owner));
  return substitute(cx, mapped, new Map([[selfVariableOf(owner).variableId, self]]));
}
