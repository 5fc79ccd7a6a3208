// The descriptor protocol: a class attribute whose type has `__get__` or `__set__` is read and written through them.

import { findMember, MemberKind } from "../../declarations/classes/members";
import { descriptorMethodNotCallable } from "../../diagnostics/messages/members";
import { ERROR_ANY, NONE, SPECIAL_ANY, typeOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { argumentOf, typedArgument } from "../calls/argument";
import { checkCall } from "../calls/call";
import type { Checker } from "../checker";
import { capture, replay } from "../checker";
import type { MemberRequest } from "./access";
import { accessMember } from "./access";
import { reportDeprecated } from "./deprecation";
import { reportAtMember } from "./missing";

/** What reading the attribute gives, or for a write, what may be assigned to it. */
export function applyDescriptor(c: Checker, attribute: Type, request: MemberRequest): Type {
  const type = properType(c, attribute);
  if (type.kind === TypeKind.Union) {
    const items = type.items.map((item) => applyDescriptor(c, item, request));
    // This also simplifies a union without descriptors, as mypy does. A recursive alias is left folded.
    return attribute !== type && items.every((item, index) => item === type.items[index])
      ? attribute
      : simplifiedUnion(c, items);
  }
  if (type.kind !== TypeKind.Instance) return attribute;
  if (request.isWrite && findMember(type.cls, "__set__") !== undefined) return assignableThroughSet(c, type, request);
  return findMember(type.cls, "__get__") === undefined ? attribute : valueThroughGet(c, type, request);
}

function descriptorMethod(c: Checker, descriptor: Instance, name: string, request: MemberRequest): Type {
  if (findMember(descriptor.cls, name)?.kind === MemberKind.Method) {
    return accessMember(c, descriptor, name, request.at, { isOperator: true });
  }
  reportAtMember(c, request, descriptorMethodNotCallable(descriptor.cls.name, name));
  return ERROR_ANY;
}

/** The instance that a class object makes, if the type is one. */
export function instanceOfClassObject(c: Checker, type: Type): Type | undefined {
  const proper = properType(c, type);
  if (proper.kind === TypeKind.TypeOf) return proper.item;
  return isFunctionLike(proper) ? signaturesOf(proper)[0].constructs : undefined;
}

function valueThroughGet(c: Checker, descriptor: Instance, request: MemberRequest): Type {
  const { at, selfType } = request;
  const owner = instanceOfClassObject(c, selfType);
  const args = [typedArgument(owner === undefined ? selfType : NONE, at), typedArgument(typeOf(owner ?? selfType), at)];
  return checkCall(c, descriptorMethod(c, descriptor, "__get__", request), args, at, { receiver: descriptor }).returns;
}

function assignableThroughSet(c: Checker, descriptor: Instance, request: MemberRequest): Type {
  const { at, assignedValue } = request;
  const method = descriptorMethod(c, descriptor, "__set__", request);
  const instance = typedArgument(request.selfType, at);
  const unknown = typedArgument(SPECIAL_ANY, at);
  const value = assignedValue === undefined ? unknown : argumentOf(assignedValue);
  // The value picks the overload and solves the variables. Whether it fits is for the assignment to say.
  const attempt = capture(c, () => checkCall(c, method, [instance, value], at));
  const chosen = properType(c, attempt.value.callee);
  if (chosen.kind !== TypeKind.Callable) {
    replay(c, attempt.reports);
    return SPECIAL_ANY;
  }
  if (attempt.failed) checkCall(c, chosen, [instance, unknown], at);
  if (method.kind === TypeKind.Overloaded && chosen.definition !== undefined)
    reportDeprecated(c, chosen.definition, at);
  return chosen.parameters.at(1)?.type ?? ERROR_ANY;
}
