// The error for a member that isn't there. A missing special method is reported as the operation that needs it.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { ownMemberNames } from "../../declarations/classes/members";
import type { LazyMessage, Message } from "../../diagnostics/diagnostic";
import {
  classNotSubscriptable,
  itemsNotAssignable,
  noCallAttribute,
  notSubscriptable,
  operatorNotDefined,
} from "../../diagnostics/messages/expressions";
import {
  annotatedWithNonType,
  missingAttribute,
  missingAttributeBeforeAwait,
  missingUnionAttribute,
} from "../../diagnostics/messages/members";
import { closestName } from "../../diagnostics/suggest";
import { ERROR_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { isClassObject } from "../../types/shapes/signatures";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { operatorOfMethod } from "../expressions/operator-methods";
import type { MemberRequest } from "./access";
import { hasMemberNamed } from "./access";
import { instanceOfClassObject } from "./descriptors";

export function reportAtMember(c: Checker, request: MemberRequest, message: LazyMessage): void {
  c.report(request.at, message, request.node && { focus: request.node.name });
}

/** `lacking` is the part of the receiver that has no such member. */
export function reportMissingMember(c: Checker, lacking: Type, request: MemberRequest): Type {
  reportAtMember(c, request, () => explainNonType(missingMemberMessage(c, lacking, request), lacking));
  return ERROR_ANY;
}

export function explainNonType(message: Message, type: Type): Message {
  const written = type.kind === TypeKind.Any ? type.written : undefined;
  return written === undefined ? message : { ...message, notes: [annotatedWithNonType(written)] };
}

function missingMemberMessage(c: Checker, lacking: Type, request: MemberRequest): Message {
  const { name } = request;
  const receiver = properType(c, request.receiver);
  const shown = showType(c, request.selfType);
  const operator = operatorOfMethod(name);
  if (operator !== undefined) return operatorNotDefined(operator, shown, name);
  if (name === "__getitem__") return isClassObject(receiver) ? classNotSubscriptable(shown) : notSubscriptable(shown);
  if (name === "__setitem__") return itemsNotAssignable(shown);
  if (name === "__call__") return noCallAttribute(shown);
  const whole = receiver.kind === TypeKind.TypeVar ? properType(c, receiver.upperBound) : receiver;
  if (whole.kind === TypeKind.Union) return missingUnionAttribute(shown, showType(c, whole), name);
  if (isAwaitableWith(c, receiver, name)) return missingAttributeBeforeAwait(shown, name);
  return missingAttribute(shown, name, closestName(name, knownMemberNames(c, lacking, request)));
}

function isAwaitableWith(c: Checker, type: ProperType, name: string): boolean {
  if (type.kind !== TypeKind.Instance || type.cls.fullName !== "typing.Coroutine") return false;
  return hasMemberNamed(c, type.args[2], name);
}

function* knownMemberNames(c: Checker, lacking: Type, request: MemberRequest): Iterable<string> {
  const cls = fallbackInstance(c, instanceOfClassObject(c, request.selfType) ?? lacking)?.cls;
  if (cls !== undefined) for (const base of classHierarchy(cls).mro) yield* ownMemberNames(base);
}
