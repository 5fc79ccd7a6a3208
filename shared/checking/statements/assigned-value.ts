// The value side of an assignment: whether it fits, and what the target is narrowed to.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Message } from "../../diagnostics/diagnostic";
import { abstractClassAssigned, annotationNeeded, incompatibleAssignment } from "../../diagnostics/messages/assignment";
import { type SymbolHandle, SymbolRole } from "../../names/handles";
import { dottedName } from "../../syntax/shapes";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import {
  AMBIGUOUS_NEVER,
  copyInstance,
  ERASED,
  ERROR_ANY,
  isDynamic,
  isImplicitAny,
  NONE,
  SPECIAL_ANY,
  unionOf,
} from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { classOfClassObject, isClassObject } from "../../types/shapes/signatures";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import { mapType } from "../../types/traverse";
import type { Instance, Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { expectSubtype } from "../expressions/expression";
import { invalidateDependents, setAssignedFact } from "../flow/flow";
import { referenceKey } from "../flow/reference-key";
import type { Assignment } from "./assignment";
import { checksRules } from "./block";
import { inferForTarget } from "./value-readings";

/** Infers the value for a target of type `expected`, and reports if it doesn't fit. Returns the value's type. */
export function checkAssignable(c: Checker, target: Expression, expected: Type, assignment: Assignment): Type {
  const { value } = assignment;
  if (value.node?.kind === NodeKind.Ellipsis && c.module.isStub) return SPECIAL_ANY;
  const type = inferForTarget(c, value, expected);
  if (!checksRules(c)) return type;
  const mismatch =
    assignment.mismatch ??
    ((actual: string, wanted: string): Message => incompatibleAssignment(describeTarget(target), actual, wanted));
  if (expectSubtype(c, type, expected, value.at, mismatch) && isAbstractForConcrete(c, type, expected)) {
    c.report(value.at, abstractClassAssigned(showType(c, type), showType(c, expected)));
  }
  return type;
}

function describeTarget(target: Expression): string {
  const name = dottedName(target) ?? (target.kind === NodeKind.Attribute ? target.name.id : undefined);
  return name === undefined ? "this target" : `"${name}"`;
}

/** A variable of `type[Abstract]` is there to be called, so it takes only concrete classes. */
function isAbstractForConcrete(c: Checker, actual: Type, expected: Type): boolean {
  if (expected.kind !== TypeKind.TypeOf || expected.isTypeForm || expected.item.kind !== TypeKind.Instance)
    return false;
  const isUninstantiable = (cls: ClassHandle | undefined): boolean =>
    cls !== undefined && (c.facts.isAbstract(cls) || classHierarchy(cls).isProtocol);
  return (
    isClassObject(actual) && isUninstantiable(classOfClassObject(c, actual)) && isUninstantiable(expected.item.cls)
  );
}

/** `1` becomes `int`. An item of a union keeps its truth, so that after `x = items and items[0]` a true `x` is an item. */
export function withoutKnownValues(c: Checker, type: Type): Type {
  if (type.kind !== TypeKind.Union || !type.items.some(hasKnownTruth)) return eraseKnownValues(c, type);
  const erase = (item: Type): Type => {
    const erased = eraseKnownValues(c, item);
    return hasKnownTruth(item) && erased.kind === TypeKind.Instance
      ? copyInstance(erased, { truth: item.truth })
      : erased;
  };
  return simplifiedUnion(c, type.items.map(erase));
}

function hasKnownTruth(type: Type): type is Instance {
  return type.kind === TypeKind.Instance && type.truth !== undefined;
}

/** Narrows a target whose own type is `own` to the value just assigned. A value that doesn't fit changes nothing. */
export function narrowToAssigned(
  c: Checker,
  target: Expression,
  valueType: Type,
  own: Type,
  isInferred: boolean,
): void {
  const assigned = withoutKnownValues(c, valueType);
  const key = referenceKey(c, target);
  const fitting = isSubtype(c, assigned, own) ? assigned : isSubtype(c, valueType, own) ? valueType : undefined;
  const type = fitting === undefined ? own : typeAfterAssignment(c, fitting, own, isInferred);
  c.observer?.assigned(c, target, type);
  if (key === undefined) return;
  invalidateDependents(c.flow, key);
  if (fitting !== undefined) setAssignedFact(c, key, { node: target, type, isLasting: true, isDeleted: false });
}

/** A declared `Any` stays. An assigned one that doesn't narrow still stands in for the `None` of an optional. */
function typeAfterAssignment(c: Checker, assigned: Type, own: Type, isInferred: boolean): Type {
  if (isInferred) return assigned;
  if (isDynamic(own)) return own;
  if (assigned.kind !== TypeKind.Any) return assigned;
  if (c.options.rules.assignedAnyNarrows && !isImplicitAny(assigned)) return assigned;
  const items = unionItems(c, own);
  if (items.length === 1) return own;
  if (items.includes(NONE)) return unionOf(items.map((item) => (item === NONE ? assigned : item)));
  return items.some((item) => item.kind === TypeKind.Any) ? assigned : own;
}

/** Whether a variable can take its type from this value. `None`, and anything with an unsolved part, says too little. */
export function isCompleteType(c: Checker, type: Type): boolean {
  const { kind } = properType(c, type);
  const unsolved = TypeFlags.HasAmbiguousNever | TypeFlags.HasErased;
  return kind !== TypeKind.None && kind !== TypeKind.Never && (type.flags & unsolved) === 0;
}

export function withUnknownsAsAny(c: Checker, type: Type): Type {
  if (type.kind === TypeKind.Never) return ERROR_ANY;
  if (isCompleteType(c, type)) return type;
  return mapType(c, type, (part) => (part === AMBIGUOUS_NEVER || part === ERASED ? ERROR_ANY : undefined));
}

export function annotationNeededFor(c: Checker, symbol: SymbolHandle, type: Type): Message {
  const name = symbol.role === SymbolRole.Attribute ? `self.${symbol.name}` : symbol.name;
  const shape = type.kind === TypeKind.Instance ? showType(c, withUnknownsAsAny(c, type)) : undefined;
  return annotationNeeded(name, shape?.replace(/\bAny\b/g, "..."));
}
