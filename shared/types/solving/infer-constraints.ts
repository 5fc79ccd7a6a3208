// What must hold of the type variables in a template for it to be above, or below, an actual type.
//
// The two types are walked in step. Where the template has a variable, the actual part becomes one of its bounds.
// Nothing is checked here: parts that cannot match yield no constraint, and the mismatch shows when the solved template
// is compared with the actual type.

import type { TypeContext } from "../context";
import { derivedAny, parametersOf } from "../create";
import { eraseVariables } from "../erase";
import { expansionOrigin } from "../relations/remember";
import { properType } from "../shapes/aliases";
import { isFunctionLike, parameterListOf, signaturesOf } from "../shapes/signatures";
import { flattenUnpacks } from "../shapes/tuples";
import { pairTypedDictItems, typedDictShape } from "../shapes/typed-dicts";
import { simplifiedUnion } from "../shapes/unions";
import { freeVariables, includesVariable } from "../traverse";
import type { AnyType, Instance, ProperType, Type, TypedDictType, TypePair, TypeVarType } from "../type";
import { TypeFlags, TypeKind } from "../type";
import { constrainFunction, constrainParameterLists } from "./callable-constraints";
import type { Constraint } from "./constraint";
import { Direction } from "./constraint";
import { constrainInstance } from "./instance-constraints";
import { constrainItems, constrainTuple } from "./tuple-constraints";
import { constrainUnions } from "./union-constraints";

export interface ConstraintSettings {
  /** A generic actual callable is taken as it is, and its own variables are not solved for. */
  readonly isOneWay?: boolean;
  /** A generic class matched with `type[T]` keeps its type parameters, rather than having `Any` for them. */
  readonly keepsClassVariables?: boolean;
}

export interface ConstraintWalk {
  readonly cx: TypeContext;
  readonly keepsClassVariables: boolean;
  /** The one template that `isOneWay` applies to. */
  oneWayTemplate: Type | undefined;
  readonly inProgress: TypePair[];
  /** The protocols whose members are being matched. */
  readonly protocols: Instance[];
  found: Constraint[];
}

/** With `SupertypeOf` the template is to be above the actual type, as a parameter is above its argument. */
export function inferConstraints(
  cx: TypeContext,
  template: Type,
  actual: Type,
  direction: Direction,
  settings: ConstraintSettings = {},
): Constraint[] {
  const walk: ConstraintWalk = {
    cx,
    keepsClassVariables: settings.keepsClassVariables ?? false,
    oneWayTemplate: settings.isOneWay ? template : undefined,
    inProgress: [],
    protocols: [],
    found: [],
  };
  constrain(walk, template, actual, direction);
  return walk.found;
}

/** The constraints that `work` finds, kept apart from those found so far. */
export function collectConstraints(walk: ConstraintWalk, work: () => void): Constraint[] {
  const outer = walk.found;
  walk.found = [];
  work();
  const inner = walk.found;
  walk.found = outer;
  return inner;
}

export function constrain(walk: ConstraintWalk, template: Type, actual: Type, direction: Direction): void {
  if (template.kind === TypeKind.TypeVar) {
    const target = actual.kind === TypeKind.Union ? simplified(walk.cx, actual) : actual;
    walk.found.push({ variable: template, direction, target });
    return;
  }
  if (!(template.flags & TypeFlags.HasTypeVariable) && !mayBindActual(template, actual)) return;
  const { cx, inProgress } = walk;
  if (inProgress.some((pair) => pair.left === template && pair.right === actual)) return;
  if (expansionOrigin(inProgress, template, actual) !== undefined) return;
  inProgress.push({ left: template, right: actual });
  constrainProper(walk, simplified(cx, template), simplified(cx, actual), direction);
  inProgress.pop();
}

/** A plain signature in the template still says something about the variables of a generic function passed for it. */
function mayBindActual(template: Type, actual: Type): boolean {
  return template.kind === TypeKind.Callable && actual.kind === TypeKind.Callable && actual.variables.length > 0;
}

function simplified(cx: TypeContext, type: Type): ProperType {
  const proper = properType(cx, type);
  return proper.kind === TypeKind.Union
    ? properType(cx, simplifiedUnion(cx, proper.items, { keepErased: true }))
    : proper;
}

function constrainProper(walk: ConstraintWalk, template: ProperType, actual: ProperType, direction: Direction): void {
  const { cx } = walk;
  const isAbove = direction === Direction.SupertypeOf;
  if (template.kind === TypeKind.TypeVar) {
    constrain(walk, template, actual, direction);
  } else if (isAbove && isRigidVariable(actual) && !hasBareVariable(template)) {
    constrain(walk, template, actual.upperBound, direction);
  } else if (template.kind === TypeKind.Union || actual.kind === TypeKind.Union) {
    constrainUnions(walk, template, actual, direction);
  } else if (actual.kind === TypeKind.Any) {
    constrainToAny(walk, template, actual, direction);
  } else {
    switch (template.kind) {
      case TypeKind.Instance:
        constrainInstance(walk, template, actual, direction);
        break;
      case TypeKind.Callable:
      case TypeKind.Overloaded:
        constrainFunction(walk, template, actual, direction);
        break;
      case TypeKind.Tuple:
        constrainTuple(walk, template, actual, direction);
        break;
      case TypeKind.TypedDict:
        if (actual.kind === TypeKind.TypedDict) constrainTypedDict(walk, template, actual, direction);
        break;
      case TypeKind.TypeOf: {
        const item = instanceOfClassValue(walk, actual);
        if (item !== undefined) constrain(walk, template.item, item, direction);
        break;
      }
      case TypeKind.Parameters:
      case TypeKind.ParamSpec:
        if (actual.kind === TypeKind.Parameters || (actual.kind === TypeKind.ParamSpec && actual.flavor === "bare")) {
          constrainParameterLists(walk, parameterListOf(template), parameterListOf(actual), direction);
        }
        break;
      case TypeKind.Unpack:
        constrainItems(walk, flattenUnpacks(cx, [template]), flattenUnpacks(cx, [actual]), direction);
        break;
      default:
    }
  }
}

/** A variable of the code around the call, which is not being solved for. */
function isRigidVariable(type: Type): type is TypeVarType {
  return type.kind === TypeKind.TypeVar && type.freshness <= 0 && type.values.length === 0;
}

function hasBareVariable(type: Type): boolean {
  return type.kind === TypeKind.Union && type.items.some((item) => item.kind === TypeKind.TypeVar);
}

/** `Any` matches every part of the template, so each variable in it may be `Any`. */
function constrainToAny(walk: ConstraintWalk, template: ProperType, any: AnyType, direction: Direction): void {
  const target = derivedAny(any);
  for (const variable of freeVariables(template)) {
    if (variable.kind === TypeKind.ParamSpec) {
      const { parameters } = parameterListOf(target);
      walk.found.push({
        variable,
        direction: Direction.SubtypeOf,
        target: parametersOf(parameters, { isEllipsis: true, isImprecise: true }),
      });
    } else {
      walk.found.push({ variable, direction, target });
    }
  }
}

function constrainTypedDict(
  walk: ConstraintWalk,
  template: TypedDictType,
  actual: TypedDictType,
  direction: Direction,
): void {
  const wanted = typedDictShape(walk.cx, template);
  const offered = typedDictShape(walk.cx, actual);
  for (const { left, right } of pairTypedDictItems(wanted, offered)) {
    const part = left?.type ?? wanted.extraItems?.type;
    if (part !== undefined && right !== undefined) constrain(walk, part, right.type, direction);
  }
  if (wanted.extraItems && offered.extraItems)
    constrain(walk, wanted.extraItems.type, offered.extraItems.type, direction);
}

/** The `X` that makes the actual type a `type[X]`. */
function instanceOfClassValue({ cx, keepsClassVariables }: ConstraintWalk, actual: ProperType): Type | undefined {
  if (actual.kind === TypeKind.TypeOf) return actual.item;
  if (!isFunctionLike(actual)) return undefined;
  const { constructs, returns, variables } = signaturesOf(actual)[0];
  if (constructs === undefined || keepsClassVariables) return constructs ?? returns;
  return eraseVariables(cx, constructs, (variable) => includesVariable(variables, variable));
}
