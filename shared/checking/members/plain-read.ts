// The short road for `value.name`. Most members read the same through every instance, whatever its class and type
// arguments, and nothing can be wrong with reading them. Their type is worked out once.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember, MemberKind, memberType, ownMember } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { defineQuery } from "../../engine/query";
import { ScopeKind, type SymbolHandle } from "../../names/handles";
import { isObjectType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { NONE } from "../../types/create";
import { bindSelf } from "../../types/shapes/bind-self";
import { isProtocolInstance } from "../../types/shapes/instances";
import { isFunctionLike } from "../../types/shapes/signatures";
import type { Instance, Type, UnionType } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { mayHaveHook } from "../plugin-hooks";
import { takesPlainSelf } from "./binding";
import { reportsDeprecation } from "./deprecation";

/** Absent where the access needs the full rules. */
export function readPlainMember(c: Checker, instance: Instance, name: string): Type | undefined {
  const member = instance.module === undefined ? findMember(instance.cls, name) : undefined;
  if (member?.symbol === undefined || member.synthesizedType !== undefined || reportsDeprecation(c)) return undefined;
  // This pass may know better, while it is the one that gives the attribute its type.
  if (member.isInferred && (c.inferred.has(member.symbol) || c.flow.partials.size > 0)) return undefined;
  if (member.symbol.scope.kind !== ScopeKind.Class || classHierarchy(instance.cls).isEnum) return undefined;
  const type = plainTypeOfMember(member.symbol);
  if (type?.kind !== TypeKind.Union) return type;
  return c.options.strictOptional && !(member.isInferred && member.isInClassBody) ? type : undefined;
}

export const plainTypeOfMember = defineQuery("plain member", (symbol: SymbolHandle): Type | undefined => {
  const member = ownMember(classOfScope(symbol.scope), symbol.name);
  if (member?.symbol !== symbol || member.isDecorated || member.isStatic || member.kind === MemberKind.Other)
    return undefined;
  if (symbol.name === "__init__" || symbol.name === "__new__" || mayHaveHook(symbol.module.program, symbol.name))
    return undefined;
  const type = memberType(member);
  if (type === undefined || type.flags & (TypeFlags.HasTypeVariable | TypeFlags.HasAlias)) return undefined;
  if (member.kind === MemberKind.Variable) return member.isInClassBody ? storedValue(symbol, type) : type;
  const cx = contextOf(symbol.module);
  if (type.kind !== TypeKind.Callable || !takesPlainSelf(cx, type, member)) return undefined;
  return member.kind === MemberKind.Method ? bindSelf(cx, type, undefined) : storedValue(symbol, type.returns);
});

/** What a class holds may be bound or be a descriptor, and a union of such values is simplified by the reader's options. */
function storedValue({ module }: SymbolHandle, type: Type): Type | undefined {
  const isInert = (item: Type): boolean =>
    item.kind === TypeKind.Instance ? findMember(item.cls, "__get__") === undefined : !isFunctionLike(item);
  if (type.kind !== TypeKind.Union) return isInert(type) ? type : undefined;
  return isSimpleOptional(contextOf(module), type) && type.items.every(isInert) ? type : undefined;
}

/** `C | None`, where `None` is no `C`. */
function isSimpleOptional(cx: TypeContext, { items }: UnionType): boolean {
  const [value, none] = items;
  return (
    items.length === 2 &&
    none === NONE &&
    value.kind === TypeKind.Instance &&
    !isObjectType(value) &&
    !isProtocolInstance(cx, value)
  );
}
