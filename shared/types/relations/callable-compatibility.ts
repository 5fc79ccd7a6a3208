// Whether one signature can stand in for another: every call that the right accepts, the left must accept too.
//
// A call can reach a parameter by position, by name, or through `*args` or `**kwargs`. So both lists are read as slots,
// each with an optional position and an optional name. Every slot of the right needs a slot of the left that is
// reachable in the same ways, and every required slot of the left needs a counterpart.

import { ParameterKind } from "../../syntax/tree";
import { homogeneousTuple } from "../builtins";
import type { TypeContext } from "../context";
import { copyCallable, NEVER } from "../create";
import { meetTypes } from "../lattice/meet";
import { properType } from "../shapes/aliases";
import type { ParameterList } from "../shapes/signatures";
import {
  doubleStarParameterOf,
  hasGradualTail,
  isPositional,
  isStarred,
  keywordName,
  plainParameters,
  starParameterOf,
} from "../shapes/signatures";
import { isClosedShape, typedDictShape } from "../shapes/typed-dicts";
import { applyTypeArguments } from "../solving/apply";
import { comparedResults } from "../solving/callable-constraints";
import { Direction } from "../solving/constraint";
import { inferConstraints } from "../solving/infer-constraints";
import { solveConstraints } from "../solving/solve";
import { FRESHNESS_STRIDE, freshen } from "../substitute";
import { includesVariable, mentionedVariables } from "../traverse";
import type { CallableType, Parameter, Type } from "../type";
import { AnyReason, TypeKind } from "../type";

export interface CallableComparison {
  isCompatible(narrower: Type, wider: Type): boolean;
  /** `isCompatible` by default. */
  isReturnCompatible?(narrower: Type, wider: Type): boolean;
  readonly ignoreReturn?: boolean;
  readonly ignoreParameterNames?: boolean;
  readonly checkParametersCovariantly?: boolean;
  /** Asks whether some call suits both, rather than whether all calls to the right suit the left. */
  readonly allowPartialOverlap?: boolean;
  /** `...` is not a wildcard. */
  readonly isProper?: boolean;
}

export interface ParameterSlot {
  readonly name: string | undefined;
  readonly position: number | undefined;
  readonly type: Type;
  readonly isRequired: boolean;
}

export interface ParameterSlots {
  readonly slots: readonly ParameterSlot[];
  readonly positionalCount: number;
  readonly star: Type | undefined;
  readonly doubleStar: Type | undefined;
}

export function parameterSlots(parameters: readonly Parameter[]): ParameterSlots {
  const slots: ParameterSlot[] = [];
  let positionalCount = 0;
  let star: Type | undefined;
  let doubleStar: Type | undefined;
  for (const parameter of parameters) {
    const { kind, type } = parameter;
    if (kind === ParameterKind.Star) star = type;
    else if (kind === ParameterKind.DoubleStar) doubleStar = type;
    else {
      const position = isPositional(parameter) ? positionalCount++ : undefined;
      slots.push({ name: keywordName(parameter), position, type, isRequired: !parameter.hasDefault });
    }
  }
  return { slots, positionalCount, star, doubleStar };
}

function slotAt(list: ParameterSlots, position: number | undefined): ParameterSlot | undefined {
  if (position === undefined) return undefined;
  if (position < list.positionalCount) return list.slots[position];
  return list.star && { name: undefined, position, type: list.star, isRequired: false };
}

function slotNamed(list: ParameterSlots, name: string | undefined): ParameterSlot | undefined {
  if (name === undefined) return undefined;
  const slot = list.slots.find((each) => each.name === name);
  return slot ?? (list.doubleStar && { name, position: undefined, type: list.doubleStar, isRequired: false });
}

/** The slot that takes what is passed for `model`. Two optional ones, one for each way of passing it, count as one. */
export function correspondingSlot(
  cx: TypeContext,
  list: ParameterSlots,
  model: ParameterSlot,
): ParameterSlot | undefined {
  const named = slotNamed(list, model.name);
  const placed = slotAt(list, model.position);
  if (named === undefined || placed === undefined || named === placed) return named ?? placed;
  if (named.isRequired || placed.isRequired || placed.name !== undefined || named.position !== undefined) return named;
  return {
    name: named.name,
    position: placed.position,
    type: meetTypes(cx, named.type, placed.type),
    isRequired: false,
  };
}

export function isCallableCompatible(
  cx: TypeContext,
  left: CallableType,
  right: CallableType,
  settings: CallableComparison,
): boolean {
  if (right.constructs !== undefined && left.constructs === undefined && !settings.allowPartialOverlap) return false;
  const solved =
    left.variables.length === 0 ? left : unifyGenericCallable(cx, left, right, settings.ignoreReturn ?? false);
  if (solved === undefined) return false;
  if (!settings.ignoreReturn && !(settings.isReturnCompatible ?? settings.isCompatible)(solved.returns, right.returns))
    return false;
  const isUnannotated = left.isUnannotated || right.isUnannotated;
  return areParametersCompatible(
    cx,
    solved,
    right,
    isUnannotated ? { ...settings, ignoreParameterNames: true } : settings,
  );
}

interface Comparison {
  readonly cx: TypeContext;
  readonly left: ParameterSlots;
  readonly right: ParameterSlots;
  readonly accepts: (left: Type, right: Type) => boolean;
  readonly isPartial: boolean;
  readonly ignoresNames: boolean;
  readonly ignoresPositions: boolean;
  /** `Concatenate[int, P]` has no name for its first parameter, and by default a function may give it one. */
  readonly isLooseConcatenate: boolean;
}

export function areParametersCompatible(
  cx: TypeContext,
  leftList: ParameterList,
  rightList: ParameterList,
  settings: CallableComparison,
): boolean {
  const leftParameters = plainParameters(cx, leftList.parameters);
  const rightParameters = plainParameters(cx, rightList.parameters);
  if (
    cx.options.rules.openKeywordsNeedDoubleStar &&
    mayPassUnknownKeywords(cx, rightList) &&
    !doubleStarParameterOf(leftList.parameters)
  )
    return false;
  const isGradual = !settings.isProper && takesAnyFurtherParameters(cx, rightParameters);
  if (isGradual && rightParameters.length === 2) return true;
  const left = parameterSlots(leftParameters);
  const right = parameterSlots(rightParameters);
  const isStrict = cx.options.extraChecks || cx.options.strictConcatenate;
  const comparison: Comparison = {
    cx,
    left,
    right,
    accepts: (a, b) =>
      settings.checkParametersCovariantly ? settings.isCompatible(a, b) : settings.isCompatible(b, a),
    isPartial: settings.allowPartialOverlap ?? false,
    ignoresNames: settings.ignoreParameterNames ?? false,
    ignoresPositions: rightList.isImprecise,
    isLooseConcatenate: !isStrict && (isConcatenated(leftParameters) || isConcatenated(rightParameters)),
  };
  // In mypy a lone trailing `*args: Any` stands for any further positional parameters.
  const hasGradualStar =
    !settings.isProper &&
    right.star?.kind === TypeKind.Any &&
    rightParameters.at(-1)?.kind === ParameterKind.Star &&
    left.doubleStar === undefined &&
    left.slots.length === left.positionalCount &&
    !cx.options.rules.gradualNeedsBothStars;
  if (!right.slots.every((slot) => servesSlot(comparison, slot))) return false;
  if (!hasGradualStar && !servesStar(comparison, isGradual)) return false;
  if (!servesDoubleStar(comparison, isGradual)) return false;
  return left.slots.every((slot) => isAlwaysSupplied(comparison, slot, isGradual || hasGradualStar));
}

/** The specification lets keyword-only parameters stand between the `*args: Any` and the `**kwargs: Any`. */
function takesAnyFurtherParameters(cx: TypeContext, parameters: readonly Parameter[]): boolean {
  if (!cx.options.rules.gradualNeedsBothStars) return hasGradualTail(parameters);
  return [starParameterOf(parameters), doubleStarParameterOf(parameters)].every(
    (each) => each?.type.kind === TypeKind.Any && each.type.reason !== AnyReason.TypeArgument,
  );
}

/** `**kwargs: Unpack[Open]` may be given a dict that has more keys than `Open` lists. */
function mayPassUnknownKeywords(cx: TypeContext, { parameters }: ParameterList): boolean {
  const type = doubleStarParameterOf(parameters)?.type;
  const dict = type?.kind === TypeKind.Unpack ? properType(cx, type.item) : undefined;
  return dict?.kind === TypeKind.TypedDict && !isClosedShape(typedDictShape(cx, dict));
}

/** Only `Concatenate` gives a parameter without a name to something that also takes keywords. */
function isConcatenated(parameters: readonly Parameter[]): boolean {
  const first = parameters[0];
  return (
    first !== undefined &&
    isPositional(first) &&
    first.name === undefined &&
    parameters.some((each) => each.name !== undefined || isStarred(each))
  );
}

function servesSlot(comparison: Comparison, wanted: ParameterSlot): boolean {
  const offered = correspondingSlot(comparison.cx, comparison.left, wanted);
  return offered === undefined ? comparison.isPartial && !wanted.isRequired : slotsAgree(comparison, offered, wanted);
}

function slotsAgree(comparison: Comparison, offered: ParameterSlot, wanted: ParameterSlot): boolean {
  const isPartial = comparison.isPartial && !(offered.isRequired && wanted.isRequired);
  if (wanted.name !== undefined && offered.name !== wanted.name && !(isPartial && offered.name === undefined)) {
    if (!comparison.ignoresNames || wanted.position === undefined) return false;
  }
  if (wanted.position !== undefined && offered.position !== wanted.position && !comparison.ignoresPositions)
    return false;
  if (!isPartial && offered.isRequired && !wanted.isRequired) return false;
  // A call that leaves it out suits both.
  if (isPartial && !offered.isRequired && !wanted.isRequired) return true;
  return comparison.accepts(offered.type, wanted.type);
}

/** The right's `*args` can fill the left's own `*args`, and any positional parameter that the right lacks. */
function servesStar(comparison: Comparison, isGradual: boolean): boolean {
  const { left, right, isPartial } = comparison;
  if (right.star === undefined) return true;
  if (left.star === undefined ? !isPartial && !isGradual : !starAccepts(comparison, left.star, right.star))
    return false;
  if (isGradual) return true;
  for (let position = right.positionalCount; position < left.positionalCount; position++) {
    const offered = left.slots[position];
    if (isPartial && !offered.isRequired) break;
    if (!slotsAgree(comparison, offered, { name: undefined, position, type: right.star, isRequired: false }))
      return false;
  }
  return true;
}

function starAccepts({ cx, accepts }: Comparison, offered: Type, wanted: Type): boolean {
  if ((offered.kind === TypeKind.Unpack) === (wanted.kind === TypeKind.Unpack)) return accepts(offered, wanted);
  const asTuple = (star: Type): Type => (star.kind === TypeKind.Unpack ? star.item : homogeneousTuple(cx, star));
  return accepts(asTuple(offered), asTuple(wanted));
}

/** The right's `**kwargs` can fill the left's own `**kwargs`, and any named parameter that the right lacks. */
function servesDoubleStar(comparison: Comparison, isGradual: boolean): boolean {
  const { left, right, isPartial } = comparison;
  const type = right.doubleStar;
  if (type === undefined) return true;
  if (left.doubleStar === undefined ? !isPartial && !isGradual : !comparison.accepts(left.doubleStar, type))
    return false;
  if (isGradual || comparison.isLooseConcatenate) return true;
  return left.slots.every((offered) => {
    const { name } = offered;
    if (name === undefined || (isPartial && !offered.isRequired) || right.slots.some((slot) => slot.name === name))
      return true;
    return slotsAgree(comparison, offered, { name, position: undefined, type, isRequired: false });
  });
}

/** Whether calls to the right give this slot of the left a value when it needs one, and never two. */
function isAlwaysSupplied(comparison: Comparison, slot: ParameterSlot, isGradual: boolean): boolean {
  const named = slotNamed(comparison.right, slot.name);
  const placed = slotAt(comparison.right, slot.position);
  if (named === undefined && placed === undefined) return !slot.isRequired || isGradual;
  if (named === undefined || placed === undefined || named === placed) return true;
  if (comparison.isLooseConcatenate || comparison.ignoresPositions) return true;
  if (isGradual && !comparison.right.slots.includes(named)) return true;
  return !named.isRequired && !placed.isRequired;
}

/** Solves a generic callable's own variables so that it fits `target`, if that can be done. */
export function unifyGenericCallable(
  cx: TypeContext,
  generic: CallableType,
  target: CallableType,
  ignoreReturn: boolean,
  returnDirection: Direction = Direction.SubtypeOf,
): CallableType | undefined {
  const type = apartFrom(cx, generic, target);
  const parametersOnly = (each: CallableType): Type => copyCallable(each, { returns: NEVER, guard: undefined });
  const constraints = inferConstraints(cx, parametersOnly(type), parametersOnly(target), Direction.SubtypeOf, {
    isOneWay: true,
  });
  if (!ignoreReturn) {
    const [template, actual] = comparedResults(type, target);
    constraints.push(...inferConstraints(cx, template, actual, returnDirection));
  }
  const { solutions } = solveConstraints(cx, type.variables, constraints, { polymorphic: true });
  if (solutions.includes(undefined)) return undefined;
  let isViolated = false;
  const applied = applyTypeArguments(cx, type, solutions, () => {
    isViolated = true;
  });
  return isViolated ? undefined : applied;
}

/** The generic callable in variables that `other` does not mention. */
function apartFrom(cx: TypeContext, generic: CallableType, other: Type): CallableType {
  const taken = mentionedVariables(other);
  if (!generic.variables.some((variable) => includesVariable(taken, variable))) return generic;
  return freshen(cx, generic, Math.max(0, ...taken.map((variable) => variable.freshness)) + FRESHNESS_STRIDE);
}
