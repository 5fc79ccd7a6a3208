// Structural subtyping: whether a value has each member of a protocol, with a type that fits and no fewer rights.

import type { StructuralMember, TypeContext } from "../context";
import { NONE, SPECIAL_ANY } from "../create";
import { eraseType } from "../erase";
import { fallbackInstance, isProtocolInstance } from "../shapes/instances";
import { isClassObject, isFunctionLike } from "../shapes/signatures";
import { substituteInstance } from "../substitute";
import type { Instance, ProperType, Type } from "../type";
import { TypeKind } from "../type";
import { Relation } from "./relation";
import { isSubtype, relates } from "./subtype";

export interface ProtocolConflict {
  readonly name: string;
  readonly problem:
    | "missing"
    | "type"
    | "write-type"
    | "read-only"
    | "class-variable"
    | "instance-variable"
    | "instance-method";
  readonly actual: Type | undefined;
  readonly expected: Type;
}

/** `skip` names a member that the caller has compared already. */
export function implementsProtocol(
  cx: TypeContext,
  value: ProperType,
  protocol: Instance,
  mode: Relation,
  skip?: string,
): boolean {
  const names = cx.facts.protocolMembers(protocol.cls);
  // Most values fail for lack of a member, which shows without working out any type.
  if (value.kind === TypeKind.Instance && names.some((name) => name !== skip && lacksMember(cx, value, name)))
    return false;
  return names.every((name) => name === skip || findMemberConflict(cx, value, protocol, name, mode) === undefined);
}

function lacksMember(cx: TypeContext, value: Instance, name: string): boolean {
  const { cls } = value;
  // What a protocol inherits from `object` is no promise: an `Iterable` need not be hashable.
  if (cx.facts.hierarchy(cls).isProtocol) return !cx.facts.protocolMembers(cls).includes(name);
  if (value.module !== undefined || value.extraAttributes !== undefined || cx.facts.hasMember(cls, name)) return false;
  return cx.facts.structuralMember(cx, value, name, value) === undefined;
}

function isClassValue(value: ProperType): boolean {
  return value.kind === TypeKind.TypeOf || isClassObject(value);
}

function asMethod(type: Type): StructuralMember {
  return {
    type,
    writeType: undefined,
    isClassVar: false,
    isClassOrStaticMethod: false,
    isMethod: true,
    isVariable: false,
  };
}

/** A member of the value that is being compared with a protocol. */
export function offeredMember(cx: TypeContext, value: ProperType, name: string): StructuralMember | undefined {
  if (name === "__call__") {
    if (isFunctionLike(value)) return asMethod(value);
    if (value.kind === TypeKind.TypeOf) return asMethod(constructorOf(cx, value.item));
    // A class whose constructor does not fit must not get by on the `__call__` of its metaclass.
    if (value.kind === TypeKind.Instance && cx.facts.hierarchy(value.cls).isMetaclass) return undefined;
  }
  const receiver = isClassValue(value) ? value : fallbackInstance(cx, value);
  return receiver && cx.facts.structuralMember(cx, receiver, name, value);
}

/** The constructor that makes instances of this very type. */
export function constructorOf(cx: TypeContext, item: Type): Type {
  const instance = fallbackInstance(cx, item);
  return instance === undefined
    ? SPECIAL_ANY
    : substituteInstance(cx, cx.facts.constructorType(instance.cls), instance);
}

/** The type of an instance's bound `__call__`. */
export function callSignatureOf(cx: TypeContext, instance: Instance, selfType: Type = instance): Type | undefined {
  if (!cx.facts.hasMember(instance.cls, "__call__"))
    return cx.facts.hierarchy(instance.cls).hasAnyBase ? SPECIAL_ANY : undefined;
  return cx.facts.structuralMember(cx, instance, "__call__", selfType)?.type;
}

/** The signature of a protocol that has `__call__` and nothing else. */
export function callbackSignatureOf(cx: TypeContext, type: Type): Type | undefined {
  if (!isProtocolInstance(cx, type)) return undefined;
  const names = cx.facts.protocolMembers(type.cls);
  return names.length === 1 && names[0] === "__call__" ? callSignatureOf(cx, type) : undefined;
}

export function findMemberConflict(
  cx: TypeContext,
  value: ProperType,
  protocol: Instance,
  name: string,
  mode: Relation,
): ProtocolConflict | undefined {
  const selfType = isFunctionLike(value) && name === "__call__" ? protocol : value;
  const wanted = cx.facts.structuralMember(cx, protocol, name, selfType);
  if (wanted === undefined) return undefined;
  const offered = offeredMember(cx, value, name);
  if (offered === undefined) return { name, problem: "missing", actual: undefined, expected: wanted.type };
  // Methods may name their positional parameters as they like, but a callback's are part of its interface.
  const areNamesFree = name !== "__call__" && !cx.options.rules.protocolParameterNames;
  const memberMode =
    mode & Relation.Proper ? Relation.Proper : areNamesFree ? Relation.FreeParameterNames : Relation.Assignable;
  // `__hash__ = None` removes a method, even where `None` fits every type.
  const isRemoved = offered.type === NONE && wanted.type.kind === TypeKind.Callable;
  if (isRemoved || !relates(cx, offered.type, wanted.type, memberMode)) {
    return { name, problem: "type", actual: offered.type, expected: wanted.type };
  }
  if (
    wanted.writeType !== undefined &&
    offered.writeType !== undefined &&
    !isSubtype(cx, wanted.writeType, offered.writeType)
  ) {
    return { name, problem: "write-type", actual: offered.writeType, expected: wanted.writeType };
  }
  const problem = accessProblem(offered, wanted, isClassValue(value));
  return problem && { name, problem, actual: offered.type, expected: wanted.type };
}

function accessProblem(
  offered: StructuralMember,
  wanted: StructuralMember,
  isOnClass: boolean,
): ProtocolConflict["problem"] | undefined {
  const isWritable = wanted.writeType !== undefined;
  if (isWritable && offered.writeType === undefined) return "read-only";
  const isShared = offered.isClassVar || offered.servesAsClassVar === true;
  // The class object's own attributes are the class variables of its instances.
  if (isOnClass ? wanted.isClassVar || (offered.isVariable && !isShared) : wanted.isClassVar && !isShared)
    return "instance-variable";
  if (!isOnClass && isWritable && offered.isClassVar && !wanted.isClassVar) return "class-variable";
  return wanted.isClassOrStaticMethod && !offered.isClassOrStaticMethod ? "instance-method" : undefined;
}

/** Whether `isinstance` would take the value for the protocol, going by names alone, though its members do not fit. */
export function overlapsProtocolUnsafely(cx: TypeContext, value: Instance, protocol: Instance): boolean {
  const names = cx.facts.protocolMembers(protocol.cls);
  return names.every((name) => cx.facts.hasMember(value.cls, name)) && !isSubtype(cx, value, eraseType(cx, protocol));
}
