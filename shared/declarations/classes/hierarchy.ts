// A class's ancestors and its kind, from the names of its bases and decorators. No type is evaluated here.

import { defineQuery } from "../../engine/query";
import type { Scope } from "../../names/handles";
import { fullNameOf } from "../../names/resolve";
import { classSyntax } from "../../names/syntax-access";
import type { ClassHandle } from "../../types/class-handle";
import { isSentinelClass } from "../../types/class-handle";
import type { ClassHierarchy } from "../../types/context";
import { classCallOf, namedClass } from "./handles";
import { writtenMetaclass } from "./metaclass";
import { newTypeBaseSyntax } from "./new-type";
import type { BaseRole } from "./written-bases";
import { classBehind, writtenBases } from "./written-bases";

export interface ClassLineage extends ClassHierarchy {
  /** The direct bases that are in the MRO. */
  readonly parents: readonly ClassHandle[];
  /** The class is one of its own ancestors, its bases can't be put in one order, or they are too many. */
  readonly fault: "cycle" | "duplicate" | "order" | "size" | undefined;
  /** Its own statement or call says `NamedTuple`, as opposed to a base's. */
  readonly definesNamedTuple: boolean;
  readonly isTupleSubclass: boolean;
}

interface Ancestry {
  readonly parents: readonly ClassHandle[];
  readonly hasAnyBase: boolean;
  readonly kind: "plain" | "Protocol" | "TypedDict" | "NamedTuple" | "NewType";
}

/** Each class lists its ancestors and is compared with all of them, so a chain of classes takes quadratic time and memory. */
export const MAX_ANCESTORS = 250;

export const classHierarchy = defineQuery(
  "hierarchy",
  (cls: ClassHandle): ClassLineage => buildLineage(cls, ancestryOf(cls)),
  {
    onCycle: (cls) => rootLineage(cls),
  },
);

export function hasConsistentMro(cls: ClassHandle): boolean {
  return classHierarchy(cls).fault === undefined;
}

export function isTupleSubclass(cls: ClassHandle): boolean {
  return classHierarchy(cls).isTupleSubclass;
}

function ancestryOf(cls: ClassHandle): Ancestry {
  const { origin } = cls;
  if (origin.form === "synthetic")
    return { parents: origin.bases.map((base) => base.cls), hasAnyBase: false, kind: "plain" };
  if (origin.form === "statement") return ancestryOfStatement(cls, origin.scope);
  const definition = classCallOf(cls);
  if (definition?.form === "TypedDict") return specialAncestry(cls, "TypedDict");
  if (definition?.form === "NamedTuple" || definition?.form === "namedtuple") return specialAncestry(cls, "NamedTuple");
  const isNewType = definition?.form === "NewType";
  const base = isNewType ? newTypeBaseSyntax(cls) : definition?.call.callee;
  const parent = definition && base && classBehind(base, definition.scope, undefined).cls;
  const isUsable = parent !== undefined && !classHierarchy(parent).isTypedDict;
  return { parents: isUsable ? [parent] : [], hasAnyBase: !isUsable, kind: isNewType ? "NewType" : "plain" };
}

function specialAncestry(cls: ClassHandle, kind: "TypedDict" | "NamedTuple"): Ancestry {
  const parent = namedClass(cls.module.program, kind === "TypedDict" ? "typing._TypedDict" : "builtins.tuple");
  return { parents: [parent], hasAnyBase: false, kind };
}

function ancestryOfStatement(cls: ClassHandle, header: Scope): Ancestry {
  const bases = writtenBases(header);
  const has = (role: BaseRole): boolean => bases.some((base) => base.role === role);
  const parents = bases.flatMap((base) => base.cls ?? []);
  if (has("TypedDict") || parents.some((parent) => classHierarchy(parent).isTypedDict))
    return specialAncestry(cls, "TypedDict");
  if (has("NamedTuple")) return specialAncestry(cls, "NamedTuple");
  return { parents, hasAnyBase: has("any") || has("invalid"), kind: has("Protocol") ? "Protocol" : "plain" };
}

function rootLineage(cls: ClassHandle): ClassLineage {
  const mro = cls.fullName === "builtins.object" ? [cls] : [cls, namedClass(cls.module.program, "builtins.object")];
  return {
    mro,
    ancestors: new Set(mro),
    parents: mro.slice(1),
    fault: undefined,
    hasAnyBase: false,
    isProtocol: false,
    isRuntimeProtocol: false,
    isFinal: false,
    isDisjointBase: false,
    isEnum: false,
    isNamedTuple: false,
    definesNamedTuple: false,
    isTupleSubclass: false,
    isTypedDict: false,
    isNewType: false,
    isMetaclass: false,
  };
}

function buildLineage(cls: ClassHandle, ancestry: Ancestry): ClassLineage {
  const root = rootLineage(cls);
  const distinct = [...new Set(ancestry.parents)];
  const acyclic = distinct.filter((parent) => !classHierarchy(parent).ancestors.has(cls));
  const order = acyclic.length > 0 ? linearize(cls, acyclic) : root.mro;
  const isDuplicated = distinct.length < ancestry.parents.length;
  const orderFault = order === undefined ? "order" : order.length - 1 > MAX_ANCESTORS ? "size" : undefined;
  const fault = acyclic.length < distinct.length ? "cycle" : isDuplicated ? "duplicate" : orderFault;
  const isUsable = order !== undefined && orderFault === undefined && !isDuplicated;
  const parents = isUsable && acyclic.length > 0 ? acyclic : root.parents;
  const mro = isUsable ? order : root.mro;
  const inherited = parents.map((parent) => classHierarchy(parent));
  const decorators = decoratorNames(cls);
  const metaclass = writtenMetaclass(cls);
  const { kind } = ancestry;
  return {
    mro,
    ancestors: new Set(mro),
    parents,
    fault,
    hasAnyBase: ancestry.hasAnyBase || fault !== undefined || inherited.some((parent) => parent.hasAnyBase),
    isProtocol: kind === "Protocol",
    isRuntimeProtocol:
      kind === "Protocol" && (decorators.includes("typing.runtime_checkable") || decorators.includes("typing.runtime")),
    isFinal: decorators.includes("typing.final"),
    isDisjointBase: decorators.includes("typing.disjoint_base"),
    isEnum:
      isSentinelClass(cls) ||
      inherited.some((parent) => parent.isEnum) ||
      (metaclass !== undefined && isEnumMetaclass(metaclass)),
    isNamedTuple: kind === "NamedTuple" || inherited.some((parent) => parent.isNamedTuple),
    definesNamedTuple: kind === "NamedTuple",
    isTupleSubclass: parents.some(
      (parent, index) => parent.fullName === "builtins.tuple" || inherited[index].isTupleSubclass,
    ),
    isTypedDict: kind === "TypedDict",
    isNewType: kind === "NewType",
    isMetaclass: cls.fullName === "builtins.type" || inherited.some((parent) => parent.isMetaclass),
  };
}

function decoratorNames({ origin }: ClassHandle): (string | undefined)[] {
  if (origin.form !== "statement") return [];
  return classSyntax(origin.scope).decorators.map((decorator) =>
    fullNameOf(origin.scope.parent ?? origin.scope, decorator),
  );
}

function isEnumMetaclass(metaclass: ClassHandle): boolean {
  return classHierarchy(metaclass).mro.some(
    ({ fullName }) => fullName === "enum.EnumMeta" || fullName === "enum.EnumType",
  );
}

/** C3 linearization: takes, again and again, the first head of a list that is in no list's tail. */
function linearize(cls: ClassHandle, parents: readonly ClassHandle[]): readonly ClassHandle[] | undefined {
  if (parents.length === 1) return [cls, ...classHierarchy(parents[0]).mro];
  const order = [cls];
  let lists = [...parents.map((parent) => classHierarchy(parent).mro), parents];
  while (lists.length > 0) {
    const pending = lists;
    const next = pending.find(([head]) => pending.every((list) => list.indexOf(head) <= 0))?.[0];
    if (next === undefined) return undefined;
    order.push(next);
    lists = pending.map((list) => (list[0] === next ? list.slice(1) : list)).filter((list) => list.length > 0);
  }
  return order;
}
