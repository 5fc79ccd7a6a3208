// Assignment to an attribute. Through `self` it may be the attribute's definition.

import { classOfScope } from "../../declarations/classes/handles";
import type { Member } from "../../declarations/classes/members";
import { findMember } from "../../declarations/classes/members";
import { selfNameOf } from "../../names/bindings";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { lookupName } from "../../names/lookup";
import { functionSyntax } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { AttributeExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isDynamic } from "../../types/create";
import { isSubtype } from "../../types/relations/subtype";
import { fallbackInstance } from "../../types/shapes/instances";
import { substituteInstance } from "../../types/substitute";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { checkSlotAssignment } from "../classes/slots";
import { checkExpression } from "../expressions/expression";
import { forgetReference } from "../flow/flow";
import { referenceKey } from "../flow/reference-key";
import { accessMember } from "../members/access";
import { instanceOfClassObject } from "../members/descriptors";
import { checkSuperAttribute, isSuperCall } from "../members/super";
import { checkAssignable, narrowToAssigned } from "./assigned-value";
import type { Assignment } from "./assignment";
import { checksRules } from "./block";
import { isFinalSetInInit } from "./final";
import { assignToPartial, openPartial } from "./partial-types";
import { defineVariable } from "./variable-definition";
import { declaredTypeOf, isDefinedAt } from "./variables";

/** The class, if the expression is the `self` of one of its methods. */
function classOfSelf(c: Checker, receiver: Expression): Scope | undefined {
  const method = receiver.kind === NodeKind.Name ? lookupName(c.scope, receiver)?.scope : undefined;
  if (method?.kind !== ScopeKind.Function || method.parent?.kind !== ScopeKind.Class) return undefined;
  return selfNameOf(functionSyntax(method)) === dottedName(receiver) ? method.parent : undefined;
}

function selfMember(c: Checker, node: Expression): Member | undefined {
  if (node.kind !== NodeKind.Attribute) return undefined;
  const cls = classOfSelf(c, node.value);
  return cls && findMember(classOfScope(cls), node.name.id);
}

/** Whether this is `self.name` for a member that the method's class doesn't merely inherit. */
export function isOwnAttributeOfSelf(c: Checker, node: AttributeExpr): boolean {
  const cls = classOfSelf(c, node.value);
  return cls !== undefined && selfMember(c, node)?.owner === classOfScope(cls);
}

/** The symbol that `self.name` stands for. */
export function selfAttributeSymbol(c: Checker, node: Expression): SymbolHandle | undefined {
  return selfMember(c, node)?.symbol;
}

export function assignAttribute(c: Checker, target: AttributeExpr, assignment: Assignment): void {
  if (isSuperCall(c, target.value)) {
    checkAssignable(c, target, checkSuperAttribute(c, target, target.value, { isWrite: true }), assignment);
    return;
  }
  const receiver = checkExpression(c, target.value);
  const member = selfMember(c, target);
  const symbol = member?.symbol;
  if (checksRules(c)) checkSlotAssignment(c, receiver, target);
  if (symbol !== undefined && isDefinedAt(c, symbol, target)) {
    const written = declaredTypeOf(c, symbol);
    // An annotated `self` may give the class's type parameters other values.
    const isOwnInstance = receiver.kind === TypeKind.Instance && receiver.cls === member?.owner;
    const declared = written !== undefined && isOwnInstance ? substituteInstance(c, written, receiver) : written;
    const type = defineVariable(c, symbol, target, declared, assignment);
    // At its definition alone, an attribute is narrowed to `Any` in spite of its annotation.
    if (declared !== undefined) narrowToAssigned(c, target, type, declared, isDynamic(type));
    else forgetAttribute(c, target);
    return;
  }
  const partial = symbol ?? partialMember(c, receiver, target.name.id);
  if (partial !== undefined && assignToPartial(c, partial, target, assignment)) return;
  const name = target.name.id;
  const known = symbol?.role === SymbolRole.Attribute && !member?.isFinal ? c.inferred.get(symbol) : undefined;
  const isWrite = member === undefined || !isFinalSetInInit(c, member, target);
  const access = { isWrite, node: target, assignedValue: assignment.value.node };
  const writable = known ?? accessMember(c, receiver, name, target, access);
  const type = checkAssignable(c, target, writable, assignment);
  if (isDynamic(receiver) && isDynamic(writable)) {
    // The attribute stays `Any`, also once a test has narrowed the receiver to a class that declares it.
    narrowToAssigned(c, target, writable, writable, false);
    return;
  }
  if (isDynamic(writable)) {
    c.observer?.assigned(c, target, writable);
    forgetAttribute(c, target);
    return;
  }
  // A setter or a descriptor may take more than it gives back. mypy trusts it only if it takes all of that.
  const readable = known ?? silently(c, () => accessMember(c, receiver, name, target));
  const isNarrower =
    (isSubtype(c, type, readable) && isSubtype(c, readable, writable)) || !isSubtype(c, type, writable);
  narrowToAssigned(c, target, isNarrower ? type : readable, readable, false);
}

/** A member that is still `None` may be completed through its class or any instance, as `cls._instance` is. */
function partialMember(c: Checker, receiver: Type, name: string): SymbolHandle | undefined {
  if (c.flow.partials.size === 0) return undefined;
  const instance = fallbackInstance(c, instanceOfClassObject(c, receiver) ?? receiver);
  const partial = openPartial(c, instance && findMember(instance.cls, name)?.symbol);
  return partial?.container === undefined ? partial?.symbol : undefined;
}

function forgetAttribute(c: Checker, target: AttributeExpr): void {
  const key = referenceKey(c, target);
  if (key !== undefined) forgetReference(c.flow, key);
}
