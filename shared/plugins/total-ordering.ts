// @functools.total_ordering derives the comparisons that a class lacks from one that it has.

import { asSeenFrom } from "../checking/classes/inherited";
import type { Plugin } from "../checking/plugin-hooks";
import { classHierarchy } from "../declarations/classes/hierarchy";
import type { Member } from "../declarations/classes/members";
import { declaredMember, findMember, memberType } from "../declarations/classes/members";
import { noOrderingMethod } from "../diagnostics/messages/records";
import { fullNameOf } from "../names/resolve";
import { classSyntax } from "../names/syntax-access";
import type { ClassDef, Expression } from "../syntax/tree";
import { ParameterKind } from "../syntax/tree";
import { isInstanceNamed } from "../types/builtins";
import type { ClassHandle } from "../types/class-handle";
import { parameterOf, SPECIAL_ANY } from "../types/create";
import type { Type } from "../types/type";
import { TypeKind } from "../types/type";
import { classScope, scopeAround } from "./records/arguments";
import { generatedMethod, ORDER_METHODS } from "./records/members";

function totalOrderingDecorator(cls: ClassHandle, node: ClassDef): Expression | undefined {
  return node.decorators.find((decorator) => fullNameOf(scopeAround(cls), decorator) === "functools.total_ordering");
}

/** The comparison that the class, or a base other than `object`, has in its source. */
function writtenComparison(cls: ClassHandle, name: string): Member | undefined {
  for (const owner of classHierarchy(cls).mro.slice(0, -1)) {
    const member = declaredMember(owner, name);
    if (member !== undefined) return member;
  }
  return undefined;
}

function rootComparison(cls: ClassHandle): { operand: Type; returns: Type } | undefined {
  for (const name of ORDER_METHODS) {
    const member = writtenComparison(cls, name);
    const type = member && memberType(member);
    if (member === undefined || type?.kind !== TypeKind.Callable || type.isUnannotated) continue;
    const operand = type.parameters.at(member.isStatic ? 0 : 1)?.type ?? SPECIAL_ANY;
    const returns = isInstanceNamed(type.returns, "builtins.bool") ? type.returns : SPECIAL_ANY;
    return { operand: asSeenFrom(cls, member.owner, operand), returns };
  }
  return undefined;
}

function derivedComparison(cls: ClassHandle, name: string): Member | undefined {
  const root = ORDER_METHODS.includes(name) && !writtenComparison(cls, name) ? rootComparison(cls) : undefined;
  return root && generatedMethod(cls, name, [parameterOf(ParameterKind.Ordinary, "other", root.operand)], root.returns);
}

export const totalOrderingPlugin: Plugin = {
  name: "total_ordering",
  transformsClass: (cls) => totalOrderingDecorator(cls, classSyntax(classScope(cls))) !== undefined,
  memberNames: (cls) => ORDER_METHODS.filter((name) => derivedComparison(cls, name) !== undefined),
  member: (cls, name, declared) => declared ?? derivedComparison(cls, name),
  checkClass: (c, cls, node) => {
    const decorator = totalOrderingDecorator(cls, node);
    if (decorator && !ORDER_METHODS.some((name) => findMember(cls, name))) c.report(decorator, noOrderingMethod());
  },
};
