// The members of a class. Finding one evaluates none of its types: `memberType` does that.

import { definePairQuery, defineQuery } from "../../engine/query";
import { assignedAttributes } from "../../names/assigned-attributes";
import { ReferentKind, type Scope, type SymbolHandle, SymbolRole } from "../../names/handles";
import { resolveSymbol } from "../../names/resolve";
import { boundNames, isUnbound, ownSymbol } from "../../names/syntax-access";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY } from "../../types/create";
import { isFunctionLike } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { pluginMember, pluginMemberNames, transformersOf } from "../class-hooks";
import { functionInfo, hasTrivialBody } from "../functions/function-info";
import { definitionType, functionGroup, isDefinedByDef } from "../functions/group";
import { meaningOf, SymbolMeaning } from "../meaning";
import { valueTypeOf } from "../values";
import { variableQualifiers } from "../variables/variable";
import { enumCallMember, enumMembers } from "./enum";
import { classBodySymbol } from "./handles";
import { classHierarchy } from "./hierarchy";
import { namedTupleMember, namedTupleMemberNames } from "./named-tuple";
import { newTypeInitializer } from "./new-type";

export enum MemberKind {
  Variable,
  Method,
  Property,
  /** A nested class, an alias, a module or a type variable. */
  Other,
}

export interface Member {
  readonly name: string;
  readonly owner: ClassHandle;
  readonly kind: MemberKind;
  readonly symbol: SymbolHandle | undefined;
  /** Wins over the symbol's type. */
  readonly synthesizedType: Type | undefined;
  readonly isClassVar: boolean;
  readonly isFinal: boolean;
  readonly isReadOnly: boolean;
  /** Marked so, or left without a body or a value in a protocol. */
  readonly isAbstract: boolean;
  readonly isStatic: boolean;
  readonly isClassMethod: boolean;
  /** It has a decorator that is more than a mark. */
  readonly isDecorated: boolean;
  /** Not assigned through `self`. */
  readonly isInClassBody: boolean;
  readonly hasValue: boolean;
  readonly isInferred: boolean;
}

type MemberDraft = { -readonly [Field in keyof Member]: Member[Field] };

/** Callers fill it in by assignment: a spread would give each kind of member a layout of its own, which is slow to read. */
function plainMember(
  owner: ClassHandle,
  name: string,
  kind: MemberKind,
  symbol: SymbolHandle | undefined,
): MemberDraft {
  return {
    name,
    owner,
    kind,
    symbol,
    synthesizedType: undefined,
    isClassVar: false,
    isFinal: false,
    isReadOnly: false,
    isAbstract: false,
    isStatic: false,
    isClassMethod: false,
    isDecorated: false,
    isInClassBody: true,
    hasValue: true,
    isInferred: false,
  };
}

/** A method if the type is that of a function, and else a variable. */
export function synthesizedMember(owner: ClassHandle, name: string, type: Type, changes?: Partial<Member>): Member {
  const kind = isFunctionLike(type) ? MemberKind.Method : MemberKind.Variable;
  const member = plainMember(owner, name, kind, undefined);
  member.synthesizedType = type;
  return Object.assign(member, changes);
}

/** The class's own member, as plugins leave it. */
export function ownMember(cls: ClassHandle, name: string): Member | undefined {
  // A class that can be edited needs the query, or else its readers would depend on all of its names.
  const isFixed = cls.origin.form === "statement" && cls.origin.scope.fixedBindings !== undefined;
  return isFixed && isSurelyAbsent(cls, name) ? undefined : memberAfterPlugins(cls, name);
}

/** Most questions about a base are in vain, and need no query to remember that. */
function isSurelyAbsent(cls: ClassHandle, name: string): boolean {
  if (cls.origin.form !== "statement" || !isUnbound(cls.origin.scope, name)) return false;
  if (classHierarchy(cls).definesNamedTuple || transformersOf(cls).length > 0) return false;
  return !assignedAttributes(cls.origin.scope).has(name);
}

const memberAfterPlugins = definePairQuery(
  "member",
  (cls: ClassHandle, name: string): Member | undefined => pluginMember(cls, name, declaredMember(cls, name)),
  { onCycle: (cls, name) => declaredMember(cls, name) },
);

export const findMember = definePairQuery("inherited member", (cls: ClassHandle, name: string): Member | undefined => {
  for (const base of classHierarchy(cls).mro) {
    const member = isSurelyAbsent(base, name) ? undefined : memberAfterPlugins(base, name);
    if (member !== undefined) return member;
  }
  return undefined;
});

/** The class's own member, before plugins. */
export function declaredMember(cls: ClassHandle, name: string): Member | undefined {
  const { origin } = cls;
  const hierarchy = classHierarchy(cls);
  if (hierarchy.isTypedDict) return undefined;
  const generated = hierarchy.definesNamedTuple ? namedTupleMember(cls, name) : undefined;
  if (generated !== undefined) return generated;
  if (origin.form === "statement") {
    const { scope } = origin;
    const symbol = isUnbound(scope, name) ? definingAttribute(cls, scope, name) : ownSymbol(scope, name);
    return symbol && memberOfSymbol(cls, symbol);
  }
  if (origin.form === "synthetic") {
    const member = origin.members.find((candidate) => candidate.name === name);
    return member && synthesizedMember(cls, name, member.type);
  }
  if (hierarchy.isNewType) return name === "__init__" ? newTypeInitializer(cls) : undefined;
  const isEnumMember = hierarchy.isEnum && enumMembers(cls).includes(name);
  return isEnumMember ? enumCallMember(cls, name) : undefined;
}

/** Assigning to `self.x` defines `x` unless a base has it. With an annotation it does so even then. */
function definingAttribute(cls: ClassHandle, scope: Scope, name: string): SymbolHandle | undefined {
  const definesNone = cls.module.origin === "typeshed" || classHierarchy(cls).isProtocol;
  const symbols = definesNone ? undefined : assignedAttributes(scope).get(name);
  if (symbols === undefined) return undefined;
  for (const base of classHierarchy(cls).mro.slice(1)) {
    const inherited = ownMember(base, name);
    if (inherited === undefined) continue;
    if (inherited.isAbstract && inherited.kind === MemberKind.Variable) break;
    return symbols.find((symbol) => variableQualifiers(symbol).hasDeclaredType || variableQualifiers(symbol).isFinal);
  }
  return symbols[0];
}

function memberOfSymbol(owner: ClassHandle, symbol: SymbolHandle): Member {
  const meaning = meaningOf(symbol);
  if (meaning === SymbolMeaning.Function) return functionMember(owner, symbol);
  const imported = meaning === SymbolMeaning.UnresolvedImport ? resolveSymbol(symbol) : undefined;
  if (imported?.kind === ReferentKind.Symbol && meaningOf(imported) === SymbolMeaning.Function) {
    // mypy doesn't bind a function that a class body imports.
    return synthesizedMember(owner, symbol.name, ERROR_ANY, { symbol });
  }
  if (imported?.kind === ReferentKind.Symbol && meaningOf(imported) === SymbolMeaning.Variable)
    return plainMember(owner, symbol.name, MemberKind.Variable, symbol);
  if (meaning !== SymbolMeaning.Variable) return plainMember(owner, symbol.name, MemberKind.Other, symbol);
  const qualifiers = variableQualifiers(symbol);
  const { isFinal, hasValue, hasDeclaredType } = qualifiers;
  const isInClassBody = symbol.role !== SymbolRole.Attribute;
  const isClassVar =
    qualifiers.isClassVar || (isInClassBody && !hasDeclaredType && overridesClassVar(owner, symbol.name));
  const isUnset = !hasValue && isInClassBody && classHierarchy(owner).isProtocol;
  const isAbstract = isUnset && (owner.module.isStub || !assignedAttributes(symbol.scope).has(symbol.name));
  const member = plainMember(owner, symbol.name, MemberKind.Variable, symbol);
  member.isClassVar = isClassVar;
  member.isFinal = isFinal;
  member.hasValue = hasValue;
  member.isInClassBody = isInClassBody;
  member.isAbstract = isAbstract;
  member.isInferred = !hasDeclaredType;
  return member;
}

/** A plain assignment that overrides a `ClassVar` is one too. */
function overridesClassVar(cls: ClassHandle, name: string): boolean {
  return classHierarchy(cls).mro.some((base) => {
    const symbol = base === cls ? undefined : classBodySymbol(base, name);
    return symbol !== undefined && variableQualifiers(symbol).isClassVar;
  });
}

function functionMember(owner: ClassHandle, symbol: SymbolHandle): Member {
  const group = functionGroup(symbol);
  const info = functionInfo(group.first);
  const implementation = group.implementation && functionInfo(group.implementation);
  const member = plainMember(owner, symbol.name, info.isProperty ? MemberKind.Property : MemberKind.Method, symbol);
  member.isFinal = info.isFinal || implementation?.isFinal === true;
  member.isReadOnly = info.isProperty && !info.isCachedProperty && group.setter === undefined;
  member.isAbstract = info.isAbstract || isImplicitlyAbstract(owner, symbol);
  member.isStatic = info.isStatic;
  member.isClassMethod = info.isClassMethod;
  member.isDecorated = group.overloads.length === 0 && info.appliedDecorators.length > 0;
  return member;
}

/** A protocol's method that has no body to inherit. In a stub, no method has one. */
function isImplicitlyAbstract(owner: ClassHandle, symbol: SymbolHandle): boolean {
  if (owner.module.isStub || !classHierarchy(owner).isProtocol) return false;
  const { first, overloads, implementation } = functionGroup(symbol);
  if (functionInfo(first).isAbstract) return false;
  const definition = overloads.length > 0 ? implementation : first;
  return definition === undefined || hasTrivialBody(definition);
}

export function declaredMemberNames(cls: ClassHandle): readonly string[] {
  const { origin } = cls;
  const hierarchy = classHierarchy(cls);
  if (origin.form === "synthetic") return origin.members.map((member) => member.name);
  if (hierarchy.isTypedDict) return [];
  const generated = hierarchy.definesNamedTuple ? namedTupleMemberNames(cls) : [];
  if (origin.form !== "statement")
    return hierarchy.isNewType ? ["__init__"] : hierarchy.isEnum ? enumMembers(cls) : generated;
  const attributes = [...assignedAttributes(origin.scope).keys()].filter(
    (name) => declaredMember(cls, name) !== undefined,
  );
  return [...new Set([...boundNames(origin.scope), ...generated, ...attributes])];
}

export const ownMemberNames = defineQuery(
  "member names",
  (cls: ClassHandle): readonly string[] => [...new Set([...declaredMemberNames(cls), ...pluginMemberNames(cls)])],
  { onCycle: (cls) => declaredMemberNames(cls) },
);

/** Unbound, in terms of the owner's type parameters and `Self`. For a property, the getter's signature. Absent on a cycle. */
export function memberType({ synthesizedType, symbol }: Member): Type | undefined {
  return synthesizedType ?? (symbol && valueTypeOf(resolveSymbol(symbol)));
}

/** The signature of a property's setter. */
export function setterType({ kind, symbol }: Member): Type | undefined {
  const isWritten = kind === MemberKind.Property && symbol !== undefined && isDefinedByDef(symbol);
  const setter = isWritten ? functionGroup(symbol).setter : undefined;
  return setter && definitionType(setter);
}
