// A class object is typed as its constructor: `__init__` or `__new__`, whichever comes first in the MRO.

import { defineQuery } from "../../engine/query";
import { ParameterKind } from "../../syntax/tree";
import { namedInstance } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import {
  callableOf,
  copyCallable,
  ERROR_ANY,
  NEVER,
  overloadedOf,
  parameterOf,
  SPECIAL_ANY,
  typedDictOf,
} from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, mapToBase, selfTypeOf } from "../../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { substitute, substituteInstance } from "../../types/substitute";
import type { CallableType, ProperType, Type } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import { contextOf } from "../context";
import { classTypeParameters } from "../generics/class-parameters";
import { ownInstance } from "./bases";
import { decisiveStep } from "./constructor-steps";
import { classHierarchy } from "./hierarchy";
import type { Member } from "./members";
import { findMember, MemberKind, memberType } from "./members";
import { metaclassOf } from "./metaclass";
import { typedDictParameters } from "./typed-dict";

export const constructorType = defineQuery(
  "constructor",
  (cls: ClassHandle): Type => {
    const cx = contextOf(cls.module);
    const { mro, hasAnyBase, isTypedDict } = classHierarchy(cls);
    if (isTypedDict) return classObject(cx, cls, { parameters: typedDictParameters(cls) });
    const [initializer, allocator] = [findMember(cls, "__init__"), findMember(cls, "__new__")];
    if (initializer === undefined || allocator === undefined) return ERROR_ANY;
    const nearer = mro.indexOf(allocator.owner) < mro.indexOf(initializer.owner) ? allocator : initializer;
    if (!isUsable(cx, nearer === allocator ? initializer : allocator)) return ERROR_ANY;
    const member = (cx.options.rules.constructorSteps && decisiveStep(cx, cls, nearer)) || nearer;
    if (hasAnyBase && member.owner === mro.at(-1)) return unknownConstructor(cls);
    const declared = memberType(member);
    if (declared === undefined) return unknownConstructor(cls);
    const method = properType(cx, declared);
    if (member.kind !== MemberKind.Method || !isFunctionLike(method)) return ERROR_ANY;
    return overloadedOf(signaturesOf(method).map((signature) => constructorFrom(cx, cls, member, signature)));
  },
  { onCycle: (cls) => unknownConstructor(cls) },
);

/** If either method is a variable, or a decorator has made it something else, nothing is known of the call. */
function isUsable(cx: TypeContext, member: Member): boolean {
  if (member.kind !== MemberKind.Method) return false;
  const type = member.isDecorated ? memberType(member) : undefined;
  return type === undefined || isFunctionLike(properType(cx, type));
}

function unknownConstructor(cls: ClassHandle): CallableType {
  const parameters = [
    parameterOf(ParameterKind.Star, "args", SPECIAL_ANY),
    parameterOf(ParameterKind.DoubleStar, "kwds", SPECIAL_ANY),
  ];
  return classObject(contextOf(cls.module), cls, { parameters });
}

function constructedType(cx: TypeContext, cls: ClassHandle): Type {
  return classHierarchy(cls).isTypedDict ? typedDictOf(ownInstance(cls)) : selfTypeOf(cx, cls);
}

function classObject(
  cx: TypeContext,
  cls: ClassHandle,
  fields: Pick<CallableType, "parameters"> & Partial<CallableType>,
): CallableType {
  const constructs = constructedType(cx, cls);
  return callableOf({
    returns: constructs,
    ...fields,
    variables: [...classTypeParameters(cls), ...(fields.variables ?? [])],
    fallback: metaclassOf(cls) ?? namedInstance(cx, "builtins.type"),
    constructs,
    name: cls.name,
  });
}

function constructorFrom(cx: TypeContext, cls: ClassHandle, member: Member, declared: CallableType): CallableType {
  const self = constructedType(cx, cls);
  const isInherited = member.owner !== cls && classHierarchy(cls).ancestors.has(member.owner);
  const inherited = isInherited
    ? substituteInstance(cx, declared, mapToBase(cx, ownInstance(cls), member.owner))
    : declared;
  const signature = solveReceiver(cx, inherited.kind === TypeKind.Callable ? inherited : declared, self);
  const first = signature.parameters.at(0);
  const hasReceiver = first !== undefined && first.kind <= ParameterKind.Ordinary;
  const isAllocator = member.name !== "__init__";
  const written = isAllocator ? signature.returns : hasReceiver ? first.type : self;
  return classObject(cx, cls, {
    parameters: hasReceiver ? signature.parameters.slice(1) : signature.parameters,
    returns:
      signature.returns.kind === TypeKind.Never
        ? NEVER
        : (resultType(cx, cls, properType(cx, written), member) ?? self),
    variables: signature.variables,
    isEllipsis: signature.isEllipsis,
    isUnannotated: signature.isUnannotated,
    definition: signature.definition,
  });
}

/** In `self: T` and `cls: type[T]`, the variable is the class being constructed. */
function solveReceiver(cx: TypeContext, signature: CallableType, self: Type): CallableType {
  const receiver = signature.parameters.at(0)?.type;
  const variable = receiver?.kind === TypeKind.TypeOf ? receiver.item : receiver;
  if (variable?.kind !== TypeKind.TypeVar) return signature;
  const variables = signature.variables.filter((other) => other.variableId !== variable.variableId);
  if (variables.length === signature.variables.length) return signature;
  const solved = substitute(cx, copyCallable(signature, { variables }), new Map([[variable.variableId, self]]));
  return solved.kind === TypeKind.Callable ? solved : signature;
}

/** What `self: C[int]` or the return type of `__new__` says that the call gives. Absent where it is the class itself. */
function resultType(cx: TypeContext, cls: ClassHandle, written: ProperType, member: Member): Type | undefined {
  const isAllocator = member.name !== "__init__";
  const isFree = isAllocator && cx.options.rules.newReturnsAnyType;
  if (written.kind === TypeKind.Any) return isFree && written.reason === AnyReason.Explicit ? written : undefined;
  const isNominal = written.kind === TypeKind.Instance || written.kind === TypeKind.Tuple;
  const named = isNominal ? fallbackInstance(cx, written)?.cls : undefined;
  if (named === undefined) return isFree ? written : undefined;
  if (classHierarchy(named).ancestors.has(cls)) return written;
  // A `__new__` that names its own class is taken to give each subclass an instance of that subclass.
  const meansSelf = classHierarchy(cls).ancestors.has(named) && classHierarchy(named).ancestors.has(member.owner);
  return isFree && !meansSelf ? written : undefined;
}
