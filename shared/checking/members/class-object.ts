// Members of a class object, `C.name` or `cls.name`: first the class's own, unbound, and then those of its metaclass.

import { enumMembers } from "../../declarations/classes/enum";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { findMember, MemberKind, memberType } from "../../declarations/classes/members";
import { metaclassChoice, metaclassOf } from "../../declarations/classes/metaclass";
import { slotsOf } from "../../declarations/classes/obligations";
import { classTypeParameters, selfVariableOf } from "../../declarations/generics/class-parameters";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import {
  finalAttributeAssigned,
  genericAttributeOnClass,
  instanceAttributeOnClass,
  methodAssigned,
  nestedClassAssigned,
} from "../../diagnostics/messages/members";
import { DeclarationKind } from "../../names/declaration";
import { declarationsOf } from "../../names/syntax-access";
import { NodeKind } from "../../syntax/tree";
import { namedInstance, objectType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { copyCallable, derivedAny, isDynamic, overloadedOf, SPECIAL_ANY, typeOf } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, mapToBase } from "../../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { freeVariables, includesVariable } from "../../types/traverse";
import type { CallableType, Instance, ProperType, Type, TypeOfType, TypeVariable } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { pluginAttributeType } from "../plugin-hooks";
import type { MemberRequest } from "./access";
import { memberOfType } from "./access";
import { bindMethod, selfForVariable, specializeMember, specializeSignature } from "./binding";
import { reportDeprecatedMember } from "./deprecation";
import { applyDescriptor, instanceOfClassObject } from "./descriptors";
import {
  declaredMemberType,
  enumMemberType,
  extraAttributeOf,
  isFinalInHierarchy,
  isUnboundFunction,
  memberOfInstance,
  unwrapNonMember,
} from "./instance";
import { reportAtMember } from "./missing";

/** A class object as member access sees it. */
interface ClassReceiver {
  readonly instance: Instance;
  /** What `Self` stands for: the instance, or the variable of a `type[T]`. */
  readonly selfInstance: Type;
  /** The class's type parameters where it was named bare, as in `Box.make`: its methods are then generic in them. */
  readonly unsolved: readonly TypeVariable[];
  /** Whether it is a `type[C]`, which may stand for a subclass. */
  readonly isTypeOf: boolean;
  readonly metaclass: Instance;
}

export function memberOfClassObject(c: Checker, signature: CallableType, request: MemberRequest): Type {
  const selfInstance = signature.constructs ?? signature.returns;
  const instance = fallbackInstance(c, selfInstance);
  const metaclass = signature.fallback;
  if (instance === undefined) return memberOfInstance(c, metaclass, request);
  const mentioned = freeVariables(selfInstance);
  const unsolved = signature.variables.filter((own) => includesVariable(mentioned, own));
  return memberOfClass(c, { instance, selfInstance, unsolved, isTypeOf: false, metaclass }, request);
}

export function memberOfTypeOf(c: Checker, type: TypeOfType, request: MemberRequest): Type {
  if (type.isTypeForm && c.options.rules.typeFormIsNoClass) return memberOfInstance(c, objectType(c), request);
  const item = properType(c, type.item);
  const bound = item.kind === TypeKind.TypeVar ? properType(c, item.upperBound) : item;
  if (bound.kind === TypeKind.Union) return memberOfType(c, typeOf(bound), request);
  const metaclass = metaclassOfType(c, bound);
  if (isDynamic(bound)) {
    if (findMember(metaclass.cls, request.name) === undefined) return derivedAny(bound);
    return silently(c, () => memberOfInstance(c, metaclass, request));
  }
  const instance = classInstanceOf(c, bound);
  if (instance === undefined) return memberOfInstance(c, metaclass, request);
  const selfInstance = instanceOfClassObject(c, request.selfType) ?? item;
  return memberOfClass(c, { instance, selfInstance, unsolved: [], isTypeOf: true, metaclass }, request);
}

function classInstanceOf(c: Checker, type: ProperType): Instance | undefined {
  if (type.kind === TypeKind.TypeOf) return metaclassOfType(c, properType(c, type.item));
  return type.kind === TypeKind.None ? objectType(c) : fallbackInstance(c, type);
}

/** The metaclass of the class of a value. */
export function metaclassOfType(c: Checker, type: ProperType): Instance {
  const cls = fallbackInstance(c, type)?.cls;
  return (cls && metaclassOf(cls)) ?? namedInstance(c, "builtins.type");
}

function memberOfClass(c: Checker, receiver: ClassReceiver, request: MemberRequest): Type {
  const { instance, metaclass } = receiver;
  if (request.isOperator) return memberOfInstance(c, metaclass, request);
  const member = findMember(instance.cls, request.name);
  if (member !== undefined && !isShadowedByMetaclass(member, metaclass) && !isRemovedByEnum(instance, request.name)) {
    return declaredMemberOfClass(c, receiver, member, request);
  }
  const extra = extraAttributeOf(instance, request.name);
  if (extra !== undefined) return extra;
  if (classHierarchy(instance.cls).hasAnyBase || metaclassChoice(instance.cls).isUnknown) {
    const isOnMetaclass = receiver.isTypeOf && findMember(metaclass.cls, request.name) !== undefined;
    if (member === undefined && !isOnMetaclass) return SPECIAL_ANY;
  }
  return memberOfInstance(c, metaclass, request);
}

/** These configure an enum, which deletes them as the class is made. */
function isRemovedByEnum({ cls }: Instance, name: string): boolean {
  return (name === "_order_" || name === "__order__" || name === "_ignore_") && classHierarchy(cls).isEnum;
}

/** A variable that instances hold says nothing of the class object, if the metaclass declares the name too. */
function isShadowedByMetaclass(member: Member, metaclass: Instance): boolean {
  return (
    member.kind === MemberKind.Variable && !member.isClassVar && findMember(metaclass.cls, member.name) !== undefined
  );
}

/** `super().name` in a class method, where `member` comes from a later class in the MRO. */
export function inheritedMemberOfClass(c: Checker, instance: Instance, member: Member, request: MemberRequest): Type {
  const selfInstance = instanceOfClassObject(c, request.selfType) ?? instance;
  const isTypeOf = properType(c, request.selfType).kind === TypeKind.TypeOf;
  const metaclass = metaclassOfType(c, instance);
  return declaredMemberOfClass(c, { instance, selfInstance, unsolved: [], isTypeOf, metaclass }, member, request);
}

function declaredMemberOfClass(c: Checker, receiver: ClassReceiver, member: Member, request: MemberRequest): Type {
  const { instance } = receiver;
  checkClassAccess(c, instance.cls, member, request);
  reportDeprecatedMember(c, member, request);
  const isEnum = classHierarchy(instance.cls).isEnum;
  const enumMember = isEnum && !request.isWrite ? enumMemberType(instance, canonicalMemberName(c, member)) : undefined;
  if (enumMember !== undefined) return enumMember;
  const declared = declaredMemberType(c, member, request);
  if (member.kind === MemberKind.Other) return declared;
  const owner = mapToBase(c, instance, member.owner);
  const type =
    member.kind === MemberKind.Variable
      ? classVariableType(c, receiver, isEnum ? unwrapNonMember(declared) : declared, owner, member, request)
      : classFunctionType(c, receiver, declared, owner, member, request);
  return pluginAttributeType(
    c,
    request.selfType,
    member,
    request.isWrite ? type : applyDescriptor(c, type, request),
    request.isWrite,
    request.at,
  );
}

/** By the specification, `AMBER = YELLOW` in an enum is the member `YELLOW`. For mypy it is one of its own. */
function canonicalMemberName(c: Checker, { name, owner, symbol }: Member): string {
  const definition = c.options.rules.enumAliases && symbol !== undefined ? declarationsOf(symbol).at(0) : undefined;
  const value = definition?.kind === DeclarationKind.Variable ? definition.value : undefined;
  return value?.kind === NodeKind.Name && enumMembers(owner).includes(value.id) ? value.id : name;
}

function checkClassAccess(c: Checker, cls: ClassHandle, member: Member, request: MemberRequest): void {
  const { name } = member;
  const readsInstanceAttribute = !member.isInClassBody && !request.isWrite && needsInstance(c, member);
  if (member.kind === MemberKind.Variable && (readsInstanceAttribute || slotsOf(cls)?.has(name))) {
    reportAtMember(c, request, instanceAttributeOnClass(name, cls.name));
  }
  if (!request.isWrite) return;
  if (member.kind === MemberKind.Method || member.kind === MemberKind.Property) {
    reportAtMember(c, request, methodAssigned(name));
  } else if (member.symbol !== undefined && meaningOf(member.symbol) === SymbolMeaning.Class) {
    reportAtMember(c, request, nestedClassAssigned(name));
  }
  if (isFinalInHierarchy(cls, name)) reportAtMember(c, request, finalAttributeAssigned(name));
}

function needsInstance(c: Checker, member: Member): boolean {
  if (c.options.rules.instanceAttributesNeedInstance || member.isFinal) return true;
  return ((memberType(member)?.flags ?? 0) & TypeFlags.HasTypeVariable) !== 0;
}

function classVariableType(
  c: Checker,
  receiver: ClassReceiver,
  declared: Type,
  owner: Instance,
  member: Member,
  request: MemberRequest,
): Type {
  if ((declared.flags & TypeFlags.HasTypeVariable) === 0) return declared;
  if (!receiver.isTypeOf && dependsOnInstance(declared, member)) {
    reportAtMember(c, request, genericAttributeOnClass(member.name));
  }
  const type = specializeMember(c, declared, owner, selfForVariable(c, declared, receiver.selfInstance, request));
  return eraseVariables(c, type, (variable) => includesVariable(receiver.unsolved, variable));
}

/** Whether a variable's type differs from one instance of the class to the next. */
function dependsOnInstance(declared: Type, member: Member): boolean {
  const used = freeVariables(declared);
  if (!member.isClassVar && includesVariable(used, selfVariableOf(member.owner))) return true;
  return classTypeParameters(member.owner).some((parameter) => includesVariable(used, parameter));
}

function classFunctionType(
  c: Checker,
  receiver: ClassReceiver,
  declared: Type,
  owner: Instance,
  member: Member,
  request: MemberRequest,
): Type {
  const { selfInstance, unsolved } = receiver;
  const method = properType(c, declared);
  if (!isFunctionLike(method)) return specializeMember(c, method, owner, selfInstance);
  const signatures =
    (member.isClassMethod || member.isStatic) && isUnboundFunction(method)
      ? signaturesOf(bindMethod(c, method, owner, member, { ...request, selfType: selfInstance }))
      : signaturesOf(method).map((item) => specializeSignature(c, item, owner, selfInstance));
  if (member.kind === MemberKind.Property && member.isClassMethod) return signatures[0].returns;
  // For mypy a method without annotations is not generic, so `Base.__init__(self)` wants a `Base[T]` as written.
  if (unsolved.length === 0 || signatures[0].isUnannotated) return overloadedOf(signatures);
  return overloadedOf(signatures.map((item) => copyCallable(item, { variables: [...unsolved, ...item.variables] })));
}
