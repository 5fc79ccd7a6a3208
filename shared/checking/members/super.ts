// `super().name`: the member of the first class after a given one, in the MRO of the object, that declares it.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, ownMember } from "../../declarations/classes/members";
import { functionInfo, hasTrivialBody } from "../../declarations/functions/function-info";
import { functionGroup } from "../../declarations/functions/group";
import { variableInfo } from "../../declarations/variables/variable";
import type { LazyMessage, Message } from "../../diagnostics/diagnostic";
import {
  abstractSuperCall,
  superArgumentCount,
  superAttributeAssigned,
  superNeedsClass,
  superObjectMismatch,
  superOutsideMethod,
  superUnsupportedArgument,
  superWithoutBase,
  superWithoutSelf,
  undefinedInSuperclass,
} from "../../diagnostics/messages/members";
import { fullNameOf } from "../../names/resolve";
import { enclosingClass } from "../../names/syntax-access";
import type { AttributeExpr, CallExpr, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { isInstanceNamed } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, SPECIAL_ANY, typeOf, UNANNOTATED_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, selfTypeOf } from "../../types/shapes/instances";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import type { MemberAccess, MemberRequest } from "./access";
import { memberRequest } from "./access";
import { inheritedMemberOfClass } from "./class-object";
import { instanceOfClassObject } from "./descriptors";
import { declaredMemberOfInstance } from "./instance";
import { reportAtMember } from "./missing";

export function isSuperCall(c: Checker, node: Expression): node is CallExpr {
  if (node.kind !== NodeKind.Call || node.callee.kind !== NodeKind.Name || node.callee.id !== "super") return false;
  return fullNameOf(c.scope, node.callee) === "builtins.super";
}

interface SuperArguments {
  /** The class to start after. */
  readonly start: Type;
  readonly object: Type;
}

export function checkSuperAttribute(c: Checker, node: AttributeExpr, call: CallExpr, access?: MemberAccess): Type {
  const args = call.args.length === 0 ? implicitArguments(c, node) : explicitArguments(c, node, call);
  if (args === undefined) return ERROR_ANY;
  if (access?.isWrite) return rejected(c, node, superAttributeAssigned());
  const start = classOfClassValue(c, args.start);
  if (start === undefined) return ERROR_ANY;
  const owner = instanceOfClassObject(c, args.object);
  const objectInstance = fallbackInstance(c, owner ?? args.object);
  const instance = classToSearch(c, start, objectInstance);
  if (instance === undefined) return ERROR_ANY;
  const { mro, hasAnyBase } = classHierarchy(instance.cls);
  const later = mro.slice(mro.indexOf(start) + 1);
  if (later.length === 0) return rejected(c, node, superWithoutBase(start.name));
  const request = memberRequest(args.object, node.name.id, node, { ...access, node });
  for (const base of later) {
    if (hasAnyBase && base === later.at(-1)) return SPECIAL_ANY;
    const member = ownMember(base, node.name.id);
    if (member === undefined) continue;
    checkHasImplementation(c, member, request);
    return owner !== undefined
      ? inheritedMemberOfClass(c, instance, member, request)
      : declaredMemberOfInstance(c, instance, member, request);
  }
  return rejected(c, node, undefinedInSuperclass(node.name.id));
}

/** A mixin may annotate `self` with a protocol, which then stands for the rest of the MRO. */
function classToSearch(c: Checker, start: ClassHandle, object: Instance | undefined): Instance | undefined {
  const hierarchy = object && classHierarchy(object.cls);
  return hierarchy?.ancestors.has(start) || hierarchy?.isProtocol ? object : fallbackInstance(c, selfTypeOf(c, start));
}

function rejected(c: Checker, at: Span, message: LazyMessage): Type {
  c.report(at, message);
  return ERROR_ANY;
}

function checkHasImplementation(c: Checker, member: Member, request: MemberRequest): void {
  const { symbol, owner } = member;
  if (symbol === undefined || owner.module.isStub) return;
  if (member.kind !== MemberKind.Method && member.kind !== MemberKind.Property) return;
  if (!member.isAbstract && !classHierarchy(owner).isProtocol) return;
  const { first, overloads, implementation } = functionGroup(symbol);
  const body = overloads.length > 0 ? implementation : first;
  if (body === undefined ? functionInfo(first).isAbstract : hasTrivialBody(body))
    reportAtMember(c, request, abstractSuperCall(member.name, owner.name));
}

function implicitArguments(c: Checker, at: Span): SuperArguments | undefined {
  const cls = enclosingClass(c.scope);
  const { frame } = c;
  if (cls === undefined || frame === undefined) {
    c.report(at, superOutsideMethod());
    return undefined;
  }
  const first = frame.node.parameters.at(0);
  if (first === undefined) {
    c.report(at, superWithoutSelf());
    return undefined;
  }
  const self = selfTypeOf(c, classOfScope(cls));
  // As in mypy, `self` is taken as declared, without the current value of a restricted type variable.
  const declared = properType(c, variableInfo(frame.scope.symbol(first.name.id)).declared ?? UNANNOTATED_ANY);
  return validated(c, at, { start: typeOf(self), object: declared.kind === TypeKind.Any ? self : declared });
}

function validated(c: Checker, at: Span, args: SuperArguments): SuperArguments | undefined {
  const problem = argumentProblem(c, args.start, args.object);
  if (problem === undefined) return args;
  c.report(at, problem);
  return undefined;
}

function explicitArguments(c: Checker, at: Span, call: CallExpr): SuperArguments | undefined {
  const types = call.args.map((argument) => properType(c, checkExpression(c, argument.value)));
  if (types.length !== 2 || call.args.some((argument) => argument.kind !== ArgumentKind.Positional)) {
    c.report(at, superArgumentCount());
    return undefined;
  }
  const enclosing = enclosingClass(c.scope);
  const self = enclosing && selfTypeOf(c, classOfScope(enclosing));
  const start = types[0].kind === TypeKind.Any ? self && typeOf(self) : types[0];
  const object = types[1].kind === TypeKind.Any ? self : types[1];
  if (start === undefined || object === undefined) return undefined;
  return validated(c, at, { start, object });
}

function argumentProblem(c: Checker, start: Type, object: Type): Message | undefined {
  const startInstance = instanceOfClassObject(c, start);
  if (startInstance === undefined) {
    return isInstanceNamed(start, "builtins.type") ? undefined : superNeedsClass(showType(c, start));
  }
  if (startInstance.kind === TypeKind.Any) return undefined;
  const cls = classOfClassValue(c, start);
  if (cls === undefined) return superUnsupportedArgument(showType(c, start));
  const owner = instanceOfClassObject(c, object);
  if (owner?.kind === TypeKind.Any || isInstanceNamed(object, "builtins.type")) return undefined;
  const instance = fallbackInstance(c, owner ?? object);
  if (instance === undefined) return superUnsupportedArgument(showType(c, object));
  const { ancestors, hasAnyBase, isProtocol } = classHierarchy(instance.cls);
  if (ancestors.has(cls) || hasAnyBase || isProtocol || isGenericSelf(c, object)) return undefined;
  return superObjectMismatch(showType(c, object), cls.name);
}

function classOfClassValue(c: Checker, type: Type): ClassHandle | undefined {
  const instance = instanceOfClassObject(c, type);
  return instance && fallbackInstance(c, instance)?.cls;
}

/** `self: T`, or `cls: type[T]` in a class method, may have any bound. */
function isGenericSelf({ frame }: Checker, type: Type): boolean {
  if (type.kind !== TypeKind.TypeOf) return type.kind === TypeKind.TypeVar;
  if (frame?.node.kind !== NodeKind.FunctionDef || type.item.kind !== TypeKind.TypeVar) return false;
  return frame.scope.name === "__new__" || functionInfo(frame.scope).isClassMethod;
}
