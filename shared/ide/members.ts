// What a value has after its dot, as the editor sees it: through bases that come from untyped packages, too.

import { classBases } from "../declarations/classes/bases";
import { classBodySymbol, classOfScope, classOfSymbol, namedClass } from "../declarations/classes/handles";
import { classHierarchy } from "../declarations/classes/hierarchy";
import type { Member } from "../declarations/classes/members";
import { findMember, ownMember } from "../declarations/classes/members";
import { metaclassOf } from "../declarations/classes/metaclass";
import { contextOf } from "../declarations/context";
import { assignedAttributes } from "../names/assigned-attributes";
import { DeclarationKind } from "../names/declaration";
import type { Referent } from "../names/handles";
import { type Module, ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../names/handles";
import { classSyntax, declarationsOf, enclosingClass, ownSymbol, scopeOf } from "../names/syntax-access";
import type { Expression } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import type { ClassHandle } from "../types/class-handle";
import type { TypeContext } from "../types/context";
import { unionOf } from "../types/create";
import { fallbackInstance, selfTypeOf } from "../types/shapes/instances";
import { classOfClassObject, isClassObject } from "../types/shapes/signatures";
import { unionItems } from "../types/shapes/unions";
import type { Type } from "../types/type";
import { TypeKind } from "../types/type";
import { reachDotted, reachModuleMember } from "./insight/untyped-modules";

/** One of the things that a value may be, as far as its attributes go. */
export type Holder =
  | { readonly module: Module; readonly cls?: undefined }
  | { readonly module?: undefined; readonly cls: ClassHandle; readonly type: Type; readonly isClassObject: boolean };

export function holdersOf(cx: TypeContext, value: Type): Holder[] {
  return unionItems(cx, value).flatMap((type): Holder[] => {
    if (type.kind === TypeKind.Instance && type.module !== undefined) return [{ module: type.module }];
    if (type.kind === TypeKind.TypeVar)
      return holdersOf(cx, type.values.length > 0 ? unionOf(type.values) : type.upperBound);
    if (type.kind === TypeKind.TypeOf)
      return holdersOf(cx, type.item).map((item) => (item.cls ? { ...item, type, isClassObject: true } : item));
    const constructed = isClassObject(type) ? classOfClassObject(cx, type) : undefined;
    const cls = constructed ?? (type.kind === TypeKind.None ? undefined : fallbackInstance(cx, type)?.cls);
    return cls === undefined ? [] : [{ cls, type, isClassObject: constructed !== undefined }];
  });
}

/** What `super()` looks in, if the expression is such a call. */
export function holdersOfSuper(scope: Scope, node: Expression): Holder[] | undefined {
  const isSuper = node.kind === NodeKind.Call && node.callee.kind === NodeKind.Name && node.callee.id === "super";
  const around = isSuper ? enclosingClass(scope) : undefined;
  if (around === undefined) return undefined;
  const cls = classOfScope(around);
  const type = selfTypeOf(contextOf(scope.module), cls);
  return directBases(cls).map((base) => ({ cls: base, type, isClassObject: false }));
}

/** The bases that the verdict view takes as `Any`, because their package has no types. */
function untypedBases(cls: ClassHandle): ClassHandle[] {
  const { origin } = cls;
  if (origin.form !== "statement" || !classHierarchy(cls).hasAnyBase) return [];
  return classSyntax(origin.scope).args.flatMap(({ name, value }) => {
    const referent = name === undefined ? reachDotted(origin.scope.parent ?? origin.scope, value) : undefined;
    const base = referent?.kind === ReferentKind.Symbol ? classOfSymbol(referent) : undefined;
    return base === undefined || classHierarchy(cls).ancestors.has(base) ? [] : [base];
  });
}

export function directBases(cls: ClassHandle): ClassHandle[] {
  return [...untypedBases(cls), ...classBases(cls).map((base) => base.cls)];
}

/** The class, then its ancestors. */
export function lineageOf(cls: ClassHandle): readonly ClassHandle[] {
  const { mro, hasAnyBase } = classHierarchy(cls);
  if (!hasAnyBase) return mro;
  const lineage = new Set(mro.slice(0, -1));
  for (const known of lineage)
    for (const base of untypedBases(known))
      for (const ancestor of classHierarchy(base).mro.slice(0, -1)) lineage.add(ancestor);
  return [...lineage, ...mro.slice(-1)];
}

export function memberInLineage(cls: ClassHandle, name: string): Member | undefined {
  if (!classHierarchy(cls).hasAnyBase) return findMember(cls, name);
  for (const owner of lineageOf(cls)) {
    const member = ownMember(owner, name);
    if (member !== undefined) return member;
  }
  return undefined;
}

export function memberOfHolder(holder: Holder, name: string): Member | undefined {
  if (holder.cls === undefined) return undefined;
  const metaclass = holder.isClassObject
    ? (metaclassOf(holder.cls)?.cls ?? namedClass(holder.cls.module.program, "builtins.type"))
    : undefined;
  return memberInLineage(holder.cls, name) ?? (metaclass && memberInLineage(metaclass, name));
}

/** The symbol behind a member, also where a named tuple or a plugin has made the member from it. */
export function symbolOfMember({ symbol, owner, name }: Member): SymbolHandle | undefined {
  return symbol ?? classBodySymbol(owner, name);
}

export function referentOfHolder(holder: Holder, name: string): Referent | undefined {
  if (holder.module !== undefined) return reachModuleMember(holder.module, name);
  const member = memberOfHolder(holder, name);
  return member && symbolOfMember(member);
}

/** Every symbol with which the class's own code binds the name: in its body, and through `self` in each method. */
export function bindersOfMember({ origin }: ClassHandle, name: string): SymbolHandle[] {
  if (origin.form !== "statement") return [];
  const own = ownSymbol(origin.scope, name);
  return [...(own === undefined ? [] : [own]), ...(assignedAttributes(origin.scope).get(name) ?? [])];
}

/** The `def` statements of a symbol, in order. */
export function functionScopesOf(symbol: SymbolHandle): Scope[] {
  if (symbol.scope.kind === ScopeKind.Lambda) return [];
  return declarationsOf(symbol).flatMap((declaration) =>
    declaration.kind === DeclarationKind.Function ? [scopeOf(symbol.scope, declaration.statement)] : [],
  );
}
