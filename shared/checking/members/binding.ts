// Binding a member to its receiver: the class's type arguments, `Self`, and the first parameter of a method.

import type { Member } from "../../declarations/classes/members";
import { classTypeParameters, selfVariableOf } from "../../declarations/generics/class-parameters";
import { invalidSelfArgument, methodTakesNoSelf } from "../../diagnostics/messages/members";
import { ParameterKind } from "../../syntax/tree";
import { overloadedOf, typeOf } from "../../types/create";
import { showPair, showType } from "../../types/printing/show";
import { acceptsReceiver, bindSelf } from "../../types/shapes/bind-self";
import { selfTypeOf } from "../../types/shapes/instances";
import { isPositional, signaturesOf } from "../../types/shapes/signatures";
import { bindArguments, freshen, substitute } from "../../types/substitute";
import { freeVariables, includesVariable } from "../../types/traverse";
import type { CallableType, FunctionLike, Instance, Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { MemberRequest } from "./access";
import { reportAtMember } from "./missing";

/** Far above any nesting depth of calls, which number their own fresh variables from 1. */
const RENAMED_FRESHNESS = 1000;

/** Replaces the owner's type parameters and `Self`, in one step so that neither rewrites the other's value. */
export function specializeMember(c: Checker, type: Type, owner: Instance, selfType: Type | undefined): Type {
  if ((type.flags & TypeFlags.HasTypeVariable) === 0) return type;
  const substitution = new Map(bindArguments(c, classTypeParameters(owner.cls), owner.args));
  if (selfType !== undefined) substitution.set(selfVariableOf(owner.cls).variableId, withoutKnownValue(selfType));
  return substitute(c, type, substitution);
}

function withoutKnownValue(type: Type): Type {
  return type.kind === TypeKind.Instance && type.knownValue !== undefined ? type.knownValue.fallback : type;
}

/** `owner` is the receiver as an instance of the class that defines the method. */
export function bindMethod(
  c: Checker,
  method: FunctionLike,
  owner: Instance,
  member: Member,
  request: MemberRequest,
): FunctionLike {
  const selfType = withoutKnownValue(request.selfType);
  if (member.isStatic || member.name === "__new__") {
    return overloadedOf(signaturesOf(method).map((item) => specializeSignature(c, item, owner, selfType)));
  }
  const bound = signaturesAccepting(c, method, selfType, member, request).map(
    (item) =>
      signaturesOf(bindSelf(c, specializeSignature(c, item, owner, selfType), selfType, member.isClassMethod))[0],
  );
  return overloadedOf(bound);
}

export function specializeSignature(
  c: Checker,
  signature: CallableType,
  owner: Instance,
  selfType: Type,
): CallableType {
  if ((signature.flags & TypeFlags.HasTypeVariable) === 0) return signature;
  const renamed = avoidCapture(c, signature, owner, selfType);
  const solvesSelf = renamed.variables.some((variable) => variable.kind === TypeKind.TypeVar && variable.isSelf);
  const specialized = specializeMember(c, renamed, owner, solvesSelf ? undefined : selfType);
  return specialized.kind === TypeKind.Callable ? specialized : renamed;
}

/** Inside a generic method the receiver can mention the method's own variables, which must stay apart from a new call's. */
function avoidCapture(c: Checker, signature: CallableType, owner: Instance, selfType: Type): CallableType {
  if (signature.variables.length === 0 || ((owner.flags | selfType.flags) & TypeFlags.HasTypeVariable) === 0) {
    return signature;
  }
  const mentioned = [...freeVariables(owner), ...freeVariables(selfType)];
  const clashes = signature.variables.some((own) => includesVariable(mentioned, own));
  if (!clashes) return signature;
  return freshen(c, signature, Math.max(RENAMED_FRESHNESS, ...mentioned.map((variable) => variable.freshness + 1)));
}

/** The signatures whose first parameter takes the receiver. If none does, that is an error, and all are kept. */
export function signaturesAccepting(
  c: Checker,
  method: FunctionLike,
  selfType: Type,
  member: Member,
  request: MemberRequest,
): readonly CallableType[] {
  const signatures = signaturesOf(method);
  if (!signatures.every(hasSelfParameter)) {
    reportAtMember(c, request, () => methodTakesNoSelf(member.name, showType(c, method)));
    return signatures;
  }
  const passed = member.isClassMethod ? typeOf(selfType) : selfType;
  const accepting = signatures.filter((signature) => acceptsSelf(c, signature, selfType, member));
  if (accepting.length > 0) return accepting;
  reportAtMember(c, request, () =>
    invalidSelfArgument(member.name, ...showPair(c, passed, signatures[0].parameters[0].type)),
  );
  return signatures;
}

function hasSelfParameter(signature: CallableType): boolean {
  const first = signature.parameters.at(0);
  return first !== undefined && (isPositional(first) || first.kind === ParameterKind.Star);
}

function acceptsSelf(c: Checker, signature: CallableType, selfType: Type, member: Member): boolean {
  return (
    isPlainSelf(c, signature.parameters[0].type, member) ||
    acceptsReceiver(c, signature, selfType, member.isClassMethod)
  );
}

/** Whether the annotation says no more than an unannotated `self` or `cls` does. */
function isPlainSelf(c: Checker, declared: Type, member: Member): boolean {
  const instance = member.isClassMethod && declared.kind === TypeKind.TypeOf ? declared.item : declared;
  if (instance.kind === TypeKind.TypeVar) return instance.isSelf;
  return instance.kind === TypeKind.Any || instance === selfTypeOf(c, member.owner);
}
