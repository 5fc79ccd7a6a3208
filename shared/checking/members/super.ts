// `super(Start, object).name` is the member of the first class after `Start`, in the MRO of the object, that declares it.
// With `class Tidy(Logged, Store)`, `super(Logged, tidy).save` is `Store.save`, although `Logged` knows no `Store`.
// A bare `super()` takes the enclosing class and the method's first parameter.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, ownMember } from "../../declarations/classes/members";
import { functionInfo, hasTrivialBody } from "../../declarations/functions/function-info";
import { functionGroup } from "../../declarations/functions/group";
import { variableInfo } from "../../declarations/variables/variable";
import type { Message } from "../../diagnostics/diagnostic";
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
import { isInstanceNamed } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, SPECIAL_ANY, typeOf } from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, selfTypeOf } from "../../types/shapes/instances";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import type { MemberAccess } from "./access";
import { memberRequest } from "./access";
import { inheritedMemberOfClass } from "./class-object";
import { instanceOfClassObject } from "./descriptors";
import { declaredMemberOfInstance } from "./instance";
import { reportAtMember } from "./missing";

export function isSuperCall(c: Checker, node: Expression): node is CallExpr {
  if (node.kind !== NodeKind.Call || node.callee.kind !== NodeKind.Name || node.callee.id !== "super") return false;
  return fullNameOf(c.scope, node.callee) === "builtins.super";
}

/** What is known of an argument of `super`. */
interface Operand {
  readonly type: Type;
  /** Whether it is a class object, as opposed to an instance. */
  readonly isClass: boolean;
  /** Whether it is a class, but nobody knows which: `type[Any]` or a plain `type`. */
  readonly isAnyClass: boolean;
  /** The instance itself, or the one that the class makes. */
  readonly instance: Instance | undefined;
}

function operandOf(c: Checker, type: Type): Operand {
  const made = instanceOfClassObject(c, type);
  const isAnyClass = made?.kind === TypeKind.Any || isInstanceNamed(type, "builtins.type");
  return { type, isClass: made !== undefined, isAnyClass, instance: fallbackInstance(c, made ?? type) };
}

export function checkSuperAttribute(c: Checker, node: AttributeExpr, call: CallExpr, access?: MemberAccess): Type {
  const fail = (message: Message | undefined): Type => {
    if (message !== undefined) c.report(node, message);
    return ERROR_ANY;
  };
  const given = argumentTypes(c, call);
  if (!Array.isArray(given)) return fail(given);
  const [start, object] = given.map((type) => operandOf(c, type));
  const problem =
    (start.isAnyClass ? undefined : misfit(c, start, object)) ??
    (access?.isWrite ? superAttributeAssigned() : undefined);
  if (problem !== undefined || start.isAnyClass || start.instance === undefined) return fail(problem);

  const { cls } = start.instance;
  const instance = hasMroThrough(object.instance, cls) ? object.instance : fallbackInstance(c, selfTypeOf(c, cls));
  if (instance === undefined) return ERROR_ANY;
  const { mro, hasAnyBase } = classHierarchy(instance.cls);
  const later = mro.slice(mro.indexOf(cls) + 1);
  if (later.length === 0) return fail(superWithoutBase(cls.name));
  // An unknown base comes before `object`, and may have any member.
  const name = node.name.id;
  const owner = later.slice(0, hasAnyBase ? -1 : undefined).find((base) => ownMember(base, name) !== undefined);
  const member = owner && ownMember(owner, name);
  if (member === undefined) return hasAnyBase ? SPECIAL_ANY : fail(undefinedInSuperclass(name));
  const request = memberRequest(object.type, name, node, { ...access, node });
  if (lacksBody(member)) reportAtMember(c, request, abstractSuperCall(name, member.owner.name));
  return (object.isClass ? inheritedMemberOfClass : declaredMemberOfInstance)(c, instance, member, request);
}

/** The types of the two arguments, or why there are none. One that is left out or is `Any` comes from the method around the call. */
function argumentTypes(c: Checker, { args }: CallExpr): Type[] | Message | undefined {
  const written = args.map(({ value }) => properType(c, checkExpression(c, value)));
  const enclosing = enclosingClass(c.scope);
  const self = enclosing && selfTypeOf(c, classOfScope(enclosing));
  const { frame } = c;
  if (args.length === 0) {
    if (self === undefined || frame === undefined) return superOutsideMethod();
    const first = frame.node.parameters.at(0);
    if (first === undefined) return superWithoutSelf();
    // `self` is taken as declared, without the current value of a restricted type variable.
    written.push(SPECIAL_ANY, properType(c, variableInfo(frame.scope.symbol(first.name.id)).declared ?? SPECIAL_ANY));
  } else if (args.length !== 2 || args.some(({ kind }) => kind !== ArgumentKind.Positional))
    return superArgumentCount();
  if (self === undefined) return written.some(({ kind }) => kind === TypeKind.Any) ? undefined : written;
  return [typeOf(self), self].map((implied, index) =>
    written[index].kind === TypeKind.Any ? implied : written[index],
  );
}

/** A mixin may annotate `self` with a protocol, which then stands for the rest of the MRO. */
function hasMroThrough(object: Instance | undefined, start: ClassHandle): boolean {
  return (
    object !== undefined && (classHierarchy(object.cls).ancestors.has(start) || classHierarchy(object.cls).isProtocol)
  );
}

/** Why the object can't be of the class, or derive from it. */
function misfit(c: Checker, start: Operand, object: Operand): Message | undefined {
  if (!start.isClass) return superNeedsClass(showType(c, start.type));
  const unusable = [start, object].find(({ instance, isAnyClass }) => instance === undefined && !isAnyClass);
  if (unusable !== undefined) return superUnsupportedArgument(showType(c, unusable.type));
  if (start.instance === undefined || object.instance === undefined || object.isAnyClass) return undefined;
  const mayDerive =
    hasMroThrough(object.instance, start.instance.cls) ||
    classHierarchy(object.instance.cls).hasAnyBase ||
    isGenericSelf(c, object.type);
  return mayDerive ? undefined : superObjectMismatch(showType(c, object.type), start.instance.cls.name);
}

/** Whether calling it would run the `...` of an abstract method or a protocol. A stub's bodies say nothing. */
function lacksBody({ symbol, owner, kind, isAbstract }: Member): boolean {
  const isFunction = kind === MemberKind.Method || kind === MemberKind.Property;
  if (symbol === undefined || !isFunction || owner.module.isStub || !(isAbstract || classHierarchy(owner).isProtocol))
    return false;
  const { first, overloads, implementation } = functionGroup(symbol);
  const body = overloads.length > 0 ? implementation : first;
  return body === undefined ? functionInfo(first).isAbstract : hasTrivialBody(body);
}

/** `self: T`, or `cls: type[T]` in a class method, may have any bound. */
function isGenericSelf({ frame }: Checker, type: Type): boolean {
  if (type.kind !== TypeKind.TypeOf) return type.kind === TypeKind.TypeVar;
  if (frame?.node.kind !== NodeKind.FunctionDef || type.item.kind !== TypeKind.TypeVar) return false;
  return frame.scope.name === "__new__" || functionInfo(frame.scope).isClassMethod;
}
