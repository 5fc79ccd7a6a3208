// Members of an instance: methods are bound, properties and descriptors are applied, and the class's
// type parameters and `Self` are replaced by what the receiver says of them.

import { enumMembers } from "../../declarations/classes/enum";
import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { findMember, MemberKind, memberType, ownMember, setterType } from "../../declarations/classes/members";
import {
  circularValueType,
  classVariableAssignedOnInstance,
  finalAttributeAssigned,
  initOnInstance,
  methodAssigned,
  readOnlyAttributeAssigned,
  setterValueMismatch,
} from "../../diagnostics/messages/members";
import { DeclarationKind } from "../../names/declaration";
import { ScopeKind, type SymbolHandle } from "../../names/handles";
import { declarationsOf } from "../../names/syntax-access";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { strType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, instanceOf, literalOf, SPECIAL_ANY, unionOf, withKnownValue } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { tupleFallback } from "../../types/shapes/tuples";
import { unionItems } from "../../types/shapes/unions";
import { includesVariable } from "../../types/traverse";
import type { FunctionLike, Instance, TupleType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { argumentOf, typedArgument } from "../calls/argument";
import { checkCall } from "../calls/call";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { pluginAttributeType } from "../plugin-hooks";
import { asSeenHere } from "../statements/early-reads";
import { readVariable } from "../statements/variables";
import type { MemberRequest } from "./access";
import { accessMember, memberRequest, NOWHERE } from "./access";
import { bindMethod, plainMethodOf, selfForVariable, specializeMember } from "./binding";
import { reportDeprecatedMember } from "./deprecation";
import { applyDescriptor } from "./descriptors";
import { reportAtMember, reportMissingMember } from "./missing";

export function memberOfInstance(c: Checker, instance: Instance, request: MemberRequest): Type {
  const member = findMember(instance.cls, request.name);
  if (member === undefined) return undeclaredMember(c, instance, request);
  if (
    request.name === "__init__" &&
    !c.options.rules.initAndCallAreReadable &&
    !member.isFinal &&
    !classHierarchy(instance.cls).isFinal
  ) {
    reportAtMember(c, request, initOnInstance());
    return ERROR_ANY;
  }
  return declaredMemberOfInstance(c, instance, member, request);
}

export function declaredMemberOfInstance(c: Checker, instance: Instance, member: Member, request: MemberRequest): Type {
  if (request.isWrite) checkMemberIsWritable(c, instance, member, request);
  reportDeprecatedMember(c, member, request);
  const method = plainMethodOf(instance, member, request);
  if (method !== undefined) return method;
  const declared = declaredMemberType(c, member, request);
  const owner = mapToBase(c, instance, member.owner);
  if (member.kind === MemberKind.Other) return declared;
  if (member.kind === MemberKind.Method && !member.isDecorated && isFunctionLike(declared)) {
    return bindMethod(c, declared, owner, member, request);
  }
  const property = member.kind === MemberKind.Property ? member : aliasedProperty(member, declared);
  if (request.isWrite && property?.isReadOnly && property !== member)
    reportAtMember(c, request, readOnlyAttributeAssigned(member.name, member.owner.name, true));
  let type =
    property !== undefined
      ? propertyValue(c, declared, owner, property, request)
      : attributeValue(c, declared, owner, member, request);
  if (member.isInClassBody && !(isInstanceVariable(member) && classHierarchy(member.owner).isProtocol)) {
    type = applyDescriptor(c, type, request);
  }
  if (request.isWrite) return pluginAttributeType(c, request.selfType, member, type, true, request.at);
  if (classHierarchy(instance.cls).isEnum) type = enumAttributeOfInstance(instance, type, request.name);
  return pluginAttributeType(c, request.selfType, member, type, false, request.at);
}

/** As the member's class declares it. What this pass has inferred so far comes first, so a method can read what it assigned. */
export function declaredMemberType(c: Checker, member: Member, request: MemberRequest): Type {
  const { symbol } = member;
  if (member.isInferred && symbol !== undefined) {
    const current = request.node && !request.isWrite ? readVariable(c, symbol, request.node) : undefined;
    const inferred = current ?? c.inferred.get(symbol);
    if (inferred !== undefined) return inferred;
  }
  const type = memberType(member);
  if (type !== undefined)
    return member.isInferred && symbol && !request.isWrite ? asSeenHere(c, symbol, type, request.at) : type;
  c.flow.hasMetCycle = true;
  const isToldElsewhere = symbol !== undefined && symbol.binder.target !== c.scope.target && isMadeFromItself(symbol);
  if (!isToldElsewhere) reportAtMember(c, request, circularValueType(member.name));
  return ERROR_ANY;
}

/** As in `self.theme = parent.theme`. The error belongs to that statement, and not to each use of the attribute. */
function isMadeFromItself(symbol: SymbolHandle): boolean {
  const [first] = declarationsOf(symbol);
  const value = first?.kind === DeclarationKind.Variable ? first.value : undefined;
  let isMentioned = false;
  if (value === undefined) return false;
  walk(value, (node) => {
    isMentioned ||= node.kind === NodeKind.Attribute && node.name.id === symbol.name;
    return !isMentioned;
  });
  return isMentioned;
}

/** An annotation without `ClassVar` declares something that instances hold, so a function in it is not a method. */
export function isInstanceVariable(member: Member): boolean {
  return member.kind === MemberKind.Variable && !member.isClassVar && !member.isInferred;
}

/** A variable, or a method that decorators have made into something else. */
function attributeValue(c: Checker, declared: Type, owner: Instance, member: Member, request: MemberRequest): Type {
  const bindsFunctions = member.isInClassBody && (request.isOperator || !isInstanceVariable(member));
  const items = bindsFunctions ? unionItems(c, declared) : [];
  if (!items.some(isUnboundFunction))
    return specializeMember(c, declared, owner, selfForVariable(c, declared, request.selfType, request));
  if (request.isWrite && member.kind === MemberKind.Variable) reportAtMember(c, request, methodAssigned(member.name));
  return unionOf(
    items.map((item) =>
      isUnboundFunction(item) && !takesOnlyParamSpec(item)
        ? bindMethod(c, item, owner, member, request)
        : specializeMember(c, item, owner, request.selfType),
    ),
  );
}

/** `__call__: Callable[P, R]` has no first parameter for the instance to fill, whatever `P` stands for. */
function takesOnlyParamSpec(type: FunctionLike): boolean {
  return (
    type.kind === TypeKind.Callable &&
    type.parameters.at(0)?.type.kind === TypeKind.ParamSpec &&
    type.variables.length === 0
  );
}

export function isUnboundFunction(type: Type): type is FunctionLike {
  if (!isFunctionLike(type)) return false;
  const [first] = signaturesOf(type);
  return first.constructs === undefined && !first.isBound;
}

/** The property that a class variable is another name for, as in `length = Base.size`. */
function aliasedProperty(member: Member, declared: Type): Member | undefined {
  const getter =
    declared.kind === TypeKind.Callable && member.isInferred && member.isInClassBody ? declared.definition : undefined;
  if (getter?.parent?.kind !== ScopeKind.Class || !isUnboundFunction(declared)) return undefined;
  const property = ownMember(classOfScope(getter.parent), getter.name);
  return property?.kind === MemberKind.Property ? property : undefined;
}

function propertyValue(c: Checker, declared: Type, owner: Instance, member: Member, request: MemberRequest): Type {
  const setter = request.isWrite ? setterType(member) : undefined;
  let accessor: Type = properType(c, setter ?? declared);
  // A decorator under `@property` may have made the getter a callable object.
  if (accessor.kind === TypeKind.Instance && findMember(accessor.cls, "__call__") !== undefined) {
    accessor = properType(c, accessMember(c, accessor, "__call__", request.at, { isOperator: true }));
  }
  if (!isFunctionLike(accessor)) return specializeMember(c, accessor, owner, request.selfType);
  const [bound] = signaturesOf(bindMethod(c, accessor, owner, member, request));
  if (setter === undefined) return bound.returns;
  const value = bound.parameters.length === 1 ? bound.parameters[0].type : ERROR_ANY;
  if (bound.variables.length === 0) return value;
  if (request.assignedValue !== undefined) {
    // The value solves the setter's variables, and so is checked here.
    checkCall(c, bound, [argumentOf(request.assignedValue)], request.at, {
      mismatch: (_index, actual, wanted) => setterValueMismatch(member.name, actual, wanted),
    });
    return SPECIAL_ANY;
  }
  return eraseVariables(c, value, (variable) => includesVariable(bound.variables, variable));
}

function enumAttributeOfInstance(instance: Instance, type: Type, name: string): Type {
  if (name === "name" || name === "value") return type;
  return enumMemberType(instance, name) ?? unwrapNonMember(type);
}

export function enumMemberType(instance: Instance, name: string): Type | undefined {
  if (!enumMembers(instance.cls).includes(name)) return undefined;
  return withKnownValue(literalOf(name, instanceOf(instance.cls, instance.args)));
}

export function unwrapNonMember(type: Type): Type {
  return type.kind === TypeKind.Instance && type.cls.fullName === "enum.nonmember" ? type.args[0] : type;
}

function checkMemberIsWritable(c: Checker, instance: Instance, member: Member, request: MemberRequest): void {
  const { name, owner } = member;
  if (isFinalInHierarchy(instance.cls, name)) reportAtMember(c, request, finalAttributeAssigned(name));
  if (member.kind === MemberKind.Method) {
    if (!member.isDecorated || isUnboundFunction(memberType(member) ?? ERROR_ANY)) {
      reportAtMember(c, request, methodAssigned(name));
    }
  } else if (member.isReadOnly) {
    reportAtMember(c, request, readOnlyAttributeAssigned(name, owner.name, member.kind === MemberKind.Property));
  } else if (member.isClassVar) {
    reportAtMember(c, request, classVariableAssignedOnInstance(name, owner.name));
  }
}

export function isFinalInHierarchy(cls: ClassHandle, name: string): boolean {
  return classHierarchy(cls).mro.some((base) => ownMember(base, name)?.isFinal === true);
}

function undeclaredMember(c: Checker, instance: Instance, request: MemberRequest): Type {
  const extra = extraAttributeOf(instance, request.name);
  if (extra !== undefined) return extra;
  // Of the special methods, mypy asks `__getattr__` for these two alone.
  const isImplicit = request.isOperator && request.name !== "__setitem__" && request.name !== "__delitem__";
  const dynamic = isImplicit ? undefined : dynamicAttribute(c, instance, request);
  if (dynamic !== undefined) return dynamic;
  return classHierarchy(instance.cls).hasAnyBase ? SPECIAL_ANY : reportMissingMember(c, instance, request);
}

export function extraAttributeOf(instance: Instance, name: string): Type | undefined {
  return instance.extraAttributes?.find((attribute) => attribute.name === name)?.type;
}

const READ_HOOKS = ["__getattribute__", "__getattr__"];
const WRITE_HOOKS = ["__setattr__"];

/** What `__getattr__` and its kin say of a name that the class doesn't declare. */
function dynamicAttribute(c: Checker, instance: Instance, request: MemberRequest): Type | undefined {
  if (READ_HOOKS.includes(request.name) || WRITE_HOOKS.includes(request.name)) return undefined;
  for (const name of request.isWrite ? WRITE_HOOKS : READ_HOOKS) {
    const hook = findMember(instance.cls, name);
    if (hook?.kind !== MemberKind.Method || hook.owner.fullName === "builtins.object") continue;
    const hookRequest = { ...request, name, isWrite: false, node: undefined };
    const method = properType(
      c,
      silently(c, () => declaredMemberOfInstance(c, instance, hook, hookRequest)),
    );
    if (method.kind === TypeKind.Callable) return request.isWrite ? method.parameters.at(-1)?.type : method.returns;
    if (method.kind === TypeKind.Overloaded && c.options.rules.overloadedGetattr && !request.isWrite) {
      const key = typedArgument(literalOf(request.name, strType(c)), request.at);
      return checkCall(c, method, [key], request.at).returns;
    }
    return request.isWrite ? undefined : method;
  }
  return undefined;
}

/** A given member as `receiver` sees it, whatever overrides it. For rules that compare members: it reports nothing. */
export function memberThrough(c: Checker, member: Member, receiver: Instance | TupleType, isWrite = false): Type {
  const instance = receiver.kind === TypeKind.Tuple ? tupleFallback(c, receiver) : receiver;
  const request = memberRequest(receiver, member.name, NOWHERE, { isWrite });
  return silently(c, () => declaredMemberOfInstance(c, instance, member, request));
}
