// Splits a type by whether its values are instances of some classes. Each item of a union is taken by itself: it is
// covered by a class, or has nothing in common with any, or is narrowed to what it shares with them.
// Only if no item is left does the test make up a common subclass.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { protocolMembers } from "../../declarations/classes/obligations";
import type { Span } from "../../text/span";
import { isObjectType, objectType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { derivedAny, isNonType, NEVER, typeOf, unionOf } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { refineByTest } from "../../types/lattice/refine";
import { withoutInstancesOf, withoutSubtypesOf } from "../../types/lattice/subtract";
import { mayShareValue } from "../../types/relations/overlap";
import { Relation } from "../../types/relations/relation";
import { rememberOperation } from "../../types/relations/remember";
import { isSubtype, relates } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { isSubclass } from "../../types/shapes/instances";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { commonSubclasses } from "./common-subclass";
import type { Split } from "./outcomes";
import { isNever, splitBound, splitItems } from "./outcomes";
import type { TestedClass } from "./tested-classes";
import { expandItems } from "./truthiness";

/** `at` is where to say that no such instance can exist. */
export function splitByInstance(c: Checker, type: Type, classes: readonly TestedClass[], at: Span): Split {
  const isPlain =
    classes.length > 0 && classes.every((tested) => tested.isExact && tested.type.kind !== TypeKind.Union);
  const split = isPlain
    ? splitByExactClasses(c, type, unionOf(classes.map((tested) => tested.type)))
    : splitByClasses(c, type, classes, subtractAtRunTime);
  return orIntersection(c, type, classes, at, split);
}

const splitByExactClasses = rememberOperation("isinstance", (cx, type, tested): Split => {
  const classes = (tested.kind === TypeKind.Union ? tested.items : [tested]).map((item) => ({
    type: item,
    isExact: true,
  }));
  return splitByClasses(cx, type, classes, subtractAtRunTime);
});

/** `TypeIs[list[int]]` sees type arguments, which `isinstance` can't. */
export function splitByTypeIs(c: Checker, type: Type, guarded: Type, at: Span): Split {
  const classes = unionItems(c, guarded).map((item) => ({ type: item, isExact: true }));
  const split = splitByClasses(c, type, classes, subtractStatically);
  return classes.length === 1 ? orIntersection(c, type, classes, at, split) : split;
}

function subtractAtRunTime(c: TypeContext, type: Type, removed: Type): Type {
  const isProtocol = removed.kind === TypeKind.Instance && classHierarchy(removed.cls).isProtocol;
  const isCallTest = isProtocol
    ? protocolMembers(removed.cls).join() === "__call__"
    : removed.kind === TypeKind.Callable;
  return isCallTest && !hasAnyBase(type) && relates(c, type, removed, Relation.NoPromotions)
    ? NEVER
    : withoutInstancesOf(c, type, removed);
}

function subtractStatically(c: TypeContext, type: Type, removed: Type): Type {
  if (removed.kind === TypeKind.TypeVar && !c.options.rules.typeIsRemovesVariables) return type;
  // A function that returns `Any` may or may not return what is tested for.
  const mayReturnOther = type.kind === TypeKind.Callable && type.returns.kind === TypeKind.Any;
  const isAnyCallable =
    removed.kind === TypeKind.Callable &&
    removed.isEllipsis &&
    (!mayReturnOther || removed.returns.kind === TypeKind.Any || isObjectType(removed.returns));
  return type === removed || (isAnyCallable && isSubtype(c, type, removed))
    ? NEVER
    : withoutSubtypesOf(c, type, removed);
}

function orIntersection(c: Checker, type: Type, classes: readonly TestedClass[], at: Span, split: Split): Split {
  if (!isNever(split.yes)) return split;
  return {
    yes: commonSubclasses(
      c,
      type,
      classes.map((tested) => tested.type),
      at,
    ),
    no: split.no,
  };
}

type Subtract = (c: TypeContext, type: Type, removed: Type) => Type;

function splitByClasses(c: TypeContext, type: Type, classes: readonly TestedClass[], subtract: Subtract): Split {
  const splitItem = (item: ProperType): Split => {
    if (item.kind === TypeKind.Any) {
      const tested = classes.map((each) => each.type);
      const alwaysPasses = isNonType(item) && classes.some((each) => each.isExact);
      return {
        yes: alwaysPasses && item === type ? item : simplifiedUnion(c, tested),
        no: alwaysPasses ? NEVER : item,
      };
    }
    if (item.kind === TypeKind.TypeVar && !classes.some((tested) => tested.type.kind === TypeKind.TypeVar)) {
      return splitBound(item, (bound) => splitItems(c, bound, splitItem));
    }
    let no: Type = item;
    for (const tested of classes) {
      if (tested.isExact) no = subtract(c, no, tested.type);
      if (isNever(no)) return { yes: item, no };
    }
    const parts = classes.map((tested) => sharedPart(c, item, tested.type));
    return { yes: parts.length === 1 ? parts[0] : simplifiedUnion(c, parts), no };
  };
  const members = classes.map((tested) =>
    tested.type.kind === TypeKind.Literal ? tested.type.fallback.cls : undefined,
  );
  return splitItems(
    c,
    expandItems(c, type, (item) => members.includes(item.cls)),
    splitItem,
  );
}

/** The values of `item` that are also of type `other`. */
export function sharedPart(c: TypeContext, item: Type, other: Type): Type {
  if (other.kind === TypeKind.Any) return isNonType(other) ? derivedAny(other) : other;
  if (relates(c, item, other, Relation.Certain)) return item;
  if (
    item.kind === TypeKind.Instance &&
    other.kind === TypeKind.Callable &&
    !other.constructs &&
    isSubtype(c, item, other)
  )
    return item;
  // A class is a callable, though the two kinds of type don't overlap.
  if (other.kind === TypeKind.TypeOf && item.kind === TypeKind.Callable && !item.constructs && isObjectType(other.item))
    return other;
  // An object with `__call__` may be what a generic callable stands for.
  const isGenericCallable =
    item.kind === TypeKind.Callable && !item.constructs && item.flags & TypeFlags.HasTypeVariable;
  if (isGenericCallable && other.kind === TypeKind.Instance && isSubtype(c, other, eraseVariables(c, item)))
    return other;
  if (!mayShareValue(c, item, other)) return NEVER;
  if (other.kind === TypeKind.TypeVar) return other;
  const narrowed = refineByTest(c, item, other);
  if (!isNever(narrowed)) return narrowed;
  return hasAnyBase(item) ? item : mayLieWithin(c, other, item) ? other : narrowed;
}

function hasAnyBase(type: Type): boolean {
  return type.kind === TypeKind.Instance && classHierarchy(type.cls).hasAnyBase;
}

/** For overlapping types that have no meet: a `Base[T]` may be a subclass that fixes `T`, and a `dict` a TypedDict. */
function mayLieWithin(c: TypeContext, part: Type, whole: Type): boolean {
  if (part.kind === TypeKind.TypedDict || whole.kind === TypeKind.TypedDict || hasAnyBase(part)) return true;
  const instance = whole.kind === TypeKind.Literal ? whole.fallback : whole;
  if (instance.kind !== TypeKind.Instance) return false;
  if (part.kind === TypeKind.TypeOf) return isSubtype(c, whole, part);
  return part.kind === TypeKind.Instance && isSubclass(c, part.cls, instance.cls);
}

export function splitBySubclass(c: Checker, type: Type, classes: readonly TestedClass[], at: Span): Split {
  const parts = unionItems(c, type).map((item) => instanceOfClassType(c, item));
  const isUnknown = classes.every((tested) => tested.type.kind === TypeKind.Any);
  if (isUnknown || !parts.every((part) => part !== undefined)) return { yes: type, no: type };
  const instances = unionOf(parts);
  const { yes, no } = splitByInstance(c, instances, classes, at);
  const asClass = (part: Type): Type => {
    if (part === instances && type.kind === TypeKind.TypeVar) return type;
    return isNever(part) ? part : typeOf(part);
  };
  return { yes: asClass(yes), no: asClass(no) };
}

function instanceOfClassType(c: Checker, type: ProperType): Type | undefined {
  if (type.kind === TypeKind.TypeOf) return type.item;
  if (type.kind === TypeKind.TypeVar) return instanceOfClassType(c, properType(c, type.upperBound));
  return type.kind === TypeKind.Instance && classHierarchy(type.cls).isMetaclass ? objectType(c) : undefined;
}
