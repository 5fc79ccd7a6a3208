// Constraints for a template that is a signature. Results go in the given direction, and parameters against it.

import type { TypeContext } from "../context";
import { copyCallable, copyVariable, parametersOf, SPECIAL_ANY } from "../create";
import { eraseVariables } from "../erase";
import { correspondingSlot, isCallableCompatible, parameterSlots } from "../relations/callable-compatibility";
import { callSignatureOf, constructorOf } from "../relations/protocols";
import { isSubtype } from "../relations/subtype";
import type { ParameterList } from "../shapes/signatures";
import {
  bareParamSpec,
  isPositional,
  paramSpecOfCallable,
  plainParameters,
  positionalItems,
  starParameterOf,
} from "../shapes/signatures";
import type { CallableType, FunctionLike, Parameter, ProperType, Type, TypeOfType } from "../type";
import { TypeKind } from "../type";
import { Direction, oppositeDirection } from "./constraint";
import type { ConstraintWalk } from "./infer-constraints";
import { collectConstraints, constrain } from "./infer-constraints";
import { constrainItems } from "./tuple-constraints";

export function constrainFunction(
  walk: ConstraintWalk,
  template: FunctionLike,
  actual: ProperType,
  direction: Direction,
): void {
  const { cx } = walk;
  if (template.kind === TypeKind.Overloaded) {
    const matching =
      actual.kind === TypeKind.Callable ? template.items.filter((item) => acceptsCallsOf(cx, item, actual)) : [];
    for (const item of matching.length > 0 ? matching : template.items) constrain(walk, item, actual, direction);
    return;
  }
  switch (actual.kind) {
    case TypeKind.Callable:
      constrainSignatures(walk, template, actual, direction);
      break;
    case TypeKind.Overloaded:
      constrain(
        walk,
        template,
        actual.items.find((item) => acceptsCallsOf(cx, item, template)) ?? actual.items[0],
        direction,
      );
      break;
    case TypeKind.TypeOf:
      constrainToClass(walk, template, actual, direction);
      break;
    case TypeKind.Instance: {
      const call = callSignatureOf(cx, actual);
      if (call !== undefined) constrain(walk, template, call, direction);
      break;
    }
    default:
  }
}

/** Whether `item` takes the calls that `model` takes, whatever the variables of `model` turn out to be. */
function acceptsCallsOf(cx: TypeContext, item: CallableType, model: CallableType): boolean {
  const target = eraseVariables(
    cx,
    model,
    (variable) => variable.freshness > 0 && variable.kind === TypeKind.TypeVar,
  ) as CallableType;
  const wanted = cx.options.rules.overloadFitsAnySolution ? target : model;
  return isCallableCompatible(cx, item, wanted, { isCompatible: (a, b) => isSubtype(cx, a, b), ignoreReturn: true });
}

function constrainToClass(
  walk: ConstraintWalk,
  template: CallableType,
  actual: TypeOfType,
  direction: Direction,
): void {
  constrain(walk, template.returns, actual.item, direction);
  if (paramSpecOfCallable(template) === undefined) return;
  const signature = constructorOf(walk.cx, actual.item);
  constrain(walk, copyCallable(template, { returns: SPECIAL_ANY }), signature, direction);
}

/** The results to compare: the narrowed types, if both are guards of one kind. */
export function comparedResults(a: CallableType, b: CallableType): [Type, Type] {
  const areGuards = a.guard !== undefined && b.guard !== undefined && a.guard.isTypeIs === b.guard.isTypeIs;
  return areGuards ? [a.guard.type, b.guard.type] : [a.returns, b.returns];
}

function constrainSignatures(
  walk: ConstraintWalk,
  template: CallableType,
  actual: CallableType,
  direction: Direction,
): void {
  const isOneWay = walk.oneWayTemplate === template;
  const constrainParts = (): void => {
    const [wanted, offered] = comparedResults(template, actual);
    constrain(walk, wanted, offered, direction);
    if (!template.isEllipsis || template.parameters.length > 2)
      constrainParameterLists(walk, template, actual, direction);
  };
  // With `...` nothing would pin down a method's `Self`, and it is more useful left as it is than solved to nothing.
  const keepsSelf =
    template.isEllipsis && actual.variables.some((variable) => variable.kind === TypeKind.TypeVar && variable.isSelf);
  if (actual.variables.length === 0 || isOneWay || keepsSelf) {
    constrainParts();
    return;
  }
  // The actual callable is generic too, so each side constrains the other.
  const constraints = collectConstraints(walk, () => {
    constrainParts();
    const outer = walk.oneWayTemplate;
    walk.oneWayTemplate = actual;
    constrain(walk, actual, template, oppositeDirection(direction));
    walk.oneWayTemplate = outer;
  });
  for (const each of constraints)
    walk.found.push({ ...each, extraVariables: [...(each.extraVariables ?? []), ...actual.variables] });
}

export function constrainParameterLists(
  walk: ConstraintWalk,
  template: ParameterList,
  actual: ParameterList,
  direction: Direction,
): void {
  const { cx } = walk;
  const wanted = plainParameters(cx, template.parameters);
  const paramSpec = paramSpecOfCallable(template);
  const offered = plainParameters(cx, actual.parameters);
  if (paramSpec !== undefined) {
    const prefix = wanted.slice(0, -2);
    constrainSlots(walk, prefix, offered.slice(0, prefix.length), direction);
    const target = remainingParameters(actual, offered, prefix.length);
    if (target !== undefined) walk.found.push({ variable: bareParamSpec(paramSpec), direction, target });
  } else if (starParameterOf(wanted)?.type.kind === TypeKind.Unpack && paramSpecOfCallable(actual) === undefined) {
    constrainItems(walk, positionalItems(cx, wanted), positionalItems(cx, offered), oppositeDirection(direction));
  } else {
    constrainSlots(walk, wanted, offered, direction);
  }
}

/** What a ParamSpec captures once the parameters before it have been matched. */
function remainingParameters(actual: ParameterList, parameters: readonly Parameter[], taken: number): Type | undefined {
  const paramSpec = paramSpecOfCallable(actual);
  if (paramSpec !== undefined) {
    return taken <= paramSpec.prefix.length
      ? copyVariable(paramSpec, { prefix: paramSpec.prefix.slice(taken) })
      : undefined;
  }
  const rest = parameters.slice(Math.min(taken, parameters.filter(isPositional).length));
  return parametersOf(rest, { isEllipsis: actual.isEllipsis, isImprecise: actual.isImprecise });
}

/** Pairs parameters as `areParametersCompatible` does. */
function constrainSlots(
  walk: ConstraintWalk,
  template: readonly Parameter[],
  actual: readonly Parameter[],
  direction: Direction,
): void {
  const isTemplateLower = direction === Direction.SubtypeOf;
  const lower = parameterSlots(isTemplateLower ? template : actual);
  const upper = parameterSlots(isTemplateLower ? actual : template);
  const pair = (low: Type | undefined, high: Type | undefined): void => {
    if (low === undefined || high === undefined || isVariadicPart(low) || isVariadicPart(high)) return;
    if (isTemplateLower) constrain(walk, low, high, Direction.SupertypeOf);
    else constrain(walk, high, low, Direction.SubtypeOf);
  };
  pair(lower.star, upper.star);
  pair(lower.doubleStar, upper.doubleStar);
  for (const slot of upper.slots) pair(correspondingSlot(walk.cx, lower, slot)?.type, slot.type);
  for (const { name, position, type } of lower.slots) {
    if (position !== undefined && position >= upper.positionalCount) pair(type, upper.star);
    if (name !== undefined && !upper.slots.some((slot) => slot.name === name)) pair(type, upper.doubleStar);
  }
}

function isVariadicPart(type: Type): boolean {
  return type.kind === TypeKind.ParamSpec || type.kind === TypeKind.Unpack;
}
