// Binding a member to its receiver: the class's type arguments, `Self`, and the first parameter of a method.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, memberType, ownMember } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { functionInfo } from "../../declarations/functions/function-info";
import { classTypeParameters, selfVariableOf } from "../../declarations/generics/class-parameters";
import { literalStringType } from "../../declarations/literal-string";
import { invalidSelfArgument, methodTakesNoSelf } from "../../diagnostics/messages/members";
import { definePairQuery } from "../../engine/query";
import { ScopeKind, type SymbolHandle } from "../../names/handles";
import { lookupName } from "../../names/lookup";
import { functionSyntax } from "../../names/syntax-access";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { objectType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { copyCallable, overloadedOf, typeOf } from "../../types/create";
import { showPair, showType } from "../../types/printing/show";
import { mayBeEqual } from "../../types/relations/overlap";
import { acceptsReceiver, bindSelf, boundsFromReceiver } from "../../types/shapes/bind-self";
import { mapToBase, selfTypeOf } from "../../types/shapes/instances";
import { isFunctionLike, isPositional, signaturesOf } from "../../types/shapes/signatures";
import { bindArguments, freshen, substitute } from "../../types/substitute";
import { freeVariables, includesVariable } from "../../types/traverse";
import type { CallableType, FunctionLike, Instance, Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { MemberRequest } from "./access";
import { reportAtMember } from "./missing";
import { plainTypeOfMember } from "./plain-read";

/** Far above any nesting depth of calls, which number their own fresh variables from 1. */
const RENAMED_FRESHNESS = 1000;

/** Replaces the owner's type parameters and `Self`, in one step so that neither rewrites the other's value. */
export function specializeMember(c: TypeContext, type: Type, owner: Instance, selfType: Type | undefined): Type {
  if ((type.flags & TypeFlags.HasTypeVariable) === 0) return type;
  const substitution = bindArguments(c, classTypeParameters(owner.cls), owner.args);
  if (selfType !== undefined) substitution.set(selfVariableOf(owner.cls).variableId, withoutKnownValue(selfType));
  return substitute(c, type, substitution);
}

function withoutKnownValue(type: Type): Type {
  return type.kind === TypeKind.Instance && type.knownValue !== undefined ? type.knownValue.fallback : type;
}

/**
 * The commonest access of all: an undecorated method with an ordinary `self`, on an instance. Nothing can be wrong
 * with it and no option bears on it, so it is worked out once. Absent for any other method.
 */
const plainBoundMethod = definePairQuery(
  "bound method",
  (receiver: Instance, symbol: SymbolHandle): Type | undefined => {
    const cx = contextOf(symbol.module);
    const member = ownMember(classOfScope(symbol.scope), symbol.name);
    const method = member && memberType(member);
    if (member === undefined || method === undefined || !isFunctionLike(method)) return undefined;
    const signatures = signaturesOf(method);
    if (!signatures.every((item) => takesPlainSelf(cx, item, member))) return undefined;
    return bindSignatures(cx, signatures, mapToBase(cx, receiver, member.owner), receiver, member);
  },
  { onCycle: () => undefined },
);

export function takesPlainSelf(cx: TypeContext, signature: CallableType, member: Member): boolean {
  return hasSelfParameter(signature) && isPlainSelf(cx, signature.parameters[0].type, member);
}

export function plainMethodOf(instance: Instance, member: Member, request: MemberRequest): Type | undefined {
  const { symbol } = member;
  if (
    member.kind !== MemberKind.Method ||
    member.isDecorated ||
    member.isStatic ||
    member.synthesizedType !== undefined
  )
    return undefined;
  if (symbol?.scope.kind !== ScopeKind.Class || request.selfType !== instance || member.name === "__new__")
    return undefined;
  return plainTypeOfMember(symbol) ?? plainBoundMethod(instance.knownValue?.fallback ?? instance, symbol);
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
    return asStatic(overloadedOf(signaturesOf(method).map((item) => specializeSignature(c, item, owner, selfType))));
  }
  return bindSignatures(c, signaturesAccepting(c, method, request.selfType, member, request), owner, selfType, member);
}

function bindSignatures(
  cx: TypeContext,
  signatures: readonly CallableType[],
  owner: Instance,
  selfType: Type,
  member: Member,
): FunctionLike {
  return overloadedOf(
    signatures.flatMap((item) =>
      signaturesOf(bindSelf(cx, specializeSignature(cx, item, owner, selfType), selfType, member.isClassMethod)),
    ),
  );
}

export function specializeSignature(
  c: TypeContext,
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
function avoidCapture(c: TypeContext, signature: CallableType, owner: Instance, selfType: Type): CallableType {
  if (signature.variables.length === 0 || ((owner.flags | selfType.flags) & TypeFlags.HasTypeVariable) === 0) {
    return signature;
  }
  const mentioned = [...freeVariables(owner), ...freeVariables(selfType)];
  const clashes = signature.variables.some((own) => includesVariable(mentioned, own));
  if (!clashes) return signature;
  return freshen(c, signature, Math.max(RENAMED_FRESHNESS, ...mentioned.map((variable) => variable.freshness + 1)));
}

/** The signatures whose first parameter takes the receiver. If none does, that is an error, and all are kept. */
function signaturesAccepting(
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
  const accepting = signatures.filter(
    (signature) =>
      acceptsSelf(c, signature, selfType, member) &&
      (signatures.length === 1 || (meetsBounds(c, signature, passed) && !spreadsLiteralString(c, signature, selfType))),
  );
  if (accepting.length > 0) return accepting;
  reportAtMember(c, request, () =>
    invalidSelfArgument(member.name, ...showPair(c, passed, signatures[0].parameters[0].type)),
  );
  return signatures;
}

/** Whether the member is a method whose `self` is annotated, in each overload, with a type that the receiver lacks. */
export function refusesReceiver(c: Checker, member: Member, selfType: Type): boolean {
  const method = member.kind === MemberKind.Method && !member.isStatic ? memberType(member) : undefined;
  if (method === undefined || !isFunctionLike(method)) return false;
  return signaturesOf(method).every((item) => hasSelfParameter(item) && !acceptsSelf(c, item, selfType, member));
}

function hasSelfParameter(signature: CallableType): boolean {
  const first = signature.parameters.at(0);
  // As in the interfaces of zope, which leave `self` out.
  if (first === undefined || (first.hasDefault && isPositional(first) && signature.isUnannotated)) return false;
  return isPositional(first) || first.kind === ParameterKind.Star;
}

function acceptsSelf(c: Checker, signature: CallableType, selfType: Type, member: Member): boolean {
  return (
    isPlainSelf(c, signature.parameters[0].type, member) ||
    acceptsReceiver(c, signature, selfType, member.isClassMethod)
  );
}

/** Whether the annotation says no more than an unannotated `self` or `cls` does. */
function isPlainSelf(c: TypeContext, declared: Type, member: Member): boolean {
  const instance = member.isClassMethod && declared.kind === TypeKind.TypeOf ? declared.item : declared;
  if (instance.kind === TypeKind.TypeVar) return instance.isSelf;
  if (member.isClassMethod && declared.kind === TypeKind.Instance) return false;
  return instance.kind === TypeKind.Any || instance === selfTypeOf(c, member.owner);
}

/** Overloads may differ only in the bound of a variable inside `self`. One stays if some value could meet it. */
function meetsBounds(c: Checker, signature: CallableType, passed: Type): boolean {
  const declared = signature.parameters[0].type;
  if (signature.variables.length === 0 || declared.kind !== TypeKind.Instance) return true;
  if (signature.variables.every(({ kind, upperBound }) => kind !== TypeKind.TypeVar || upperBound === objectType(c)))
    return true;
  return boundsFromReceiver(c, signature, passed).unknowns.every(
    ({ variable, lower }) =>
      variable.kind !== TypeKind.TypeVar ||
      variable.upperBound === objectType(c) ||
      lower.every((bound) => mayBeEqual(c, bound, variable.upperBound)),
  );
}

/** What `Self` is in a variable's type. Through a method's own `self` or `cls`, it stays `Self`. */
export function selfForVariable(c: Checker, declared: Type, selfType: Type, { node }: MemberRequest): Type {
  if (node?.value.kind !== NodeKind.Name || (declared.flags & TypeFlags.HasTypeVariable) === 0) return selfType;
  const method = lookupName(c.scope, node.value)?.scope;
  if (method?.kind !== ScopeKind.Function || method.parent?.kind !== ScopeKind.Class) return selfType;
  const cls = classOfScope(method.parent);
  const isOwnSelf =
    selfType === selfTypeOf(c, cls) && functionSyntax(method).parameters.at(0)?.name.id === node.value.id;
  return isOwnSelf && !classHierarchy(cls).isFinal && !functionInfo(method).isStatic ? selfVariableOf(cls) : selfType;
}

/** A static method counts as bound, so that it isn't bound again when another class holds it. */
export function asStatic(method: FunctionLike): FunctionLike {
  return overloadedOf(signaturesOf(method).map((item) => copyCallable(item, { isBound: true })));
}

/** `"a b".split()` is a `list[str]`: a `list[LiteralString]` would be useless to code that never asked for one. */
function spreadsLiteralString(c: Checker, { parameters, returns }: CallableType, selfType: Type): boolean {
  if (!c.options.rules.literalString) return false;
  const literalString = literalStringType(c);
  return parameters[0].type === literalString && returns !== literalString && selfType !== literalString;
}
