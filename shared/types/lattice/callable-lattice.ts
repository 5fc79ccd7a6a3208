// Joins and meets of signatures. Only signatures of the same shape combine: parameters go one way and results the other.

import { equalData } from "../../engine/equal-data";
import { ParameterKind } from "../../syntax/tree";
import { homogeneousTuple, objectType } from "../builtins";
import type { TypeContext } from "../context";
import { copyCallable, NEVER, overloadedOf, parameterOf, parametersOf, unpackOf, withParameterType } from "../create";
import { callbackSignatureOf } from "../relations/protocols";
import { isEquivalent, isSubtype } from "../relations/subtype";
import type { ParameterList } from "../shapes/signatures";
import {
  classOfClassObject,
  hasGradualTail,
  isFunctionLike,
  isPositional,
  isStarred,
  keywordName,
  plainSignature,
  signaturesOf,
  starParameterOf,
} from "../shapes/signatures";
import { substituteCallable } from "../substitute";
import { includesVariable } from "../traverse";
import type { CallableType, FunctionLike, Parameter, ParametersType, ProperType, Type } from "../type";
import { TypeKind } from "../type";
import { joinTypes } from "./join";
import { meetTypes } from "./meet";

type Combine = (cx: TypeContext, a: Type, b: Type) => Type;

function haveSameShape(a: ParameterList, b: ParameterList): boolean {
  const requiredCount = (list: ParameterList): number =>
    list.parameters.filter((each) => isPositional(each) && !each.hasDefault).length;
  return (
    a.parameters.length === b.parameters.length &&
    requiredCount(a) === requiredCount(b) &&
    (starParameterOf(a.parameters) === undefined) === (starParameterOf(b.parameters) === undefined)
  );
}

/** A parameter keeps its name only if a caller could use that name with both. */
function combineParameters(cx: TypeContext, a: ParameterList, b: ParameterList, combine: Combine): Parameter[] {
  return a.parameters.map((parameter, index) => {
    const other = b.parameters[index];
    const type = combineParameterTypes(cx, parameter.type, other.type, combine);
    const isShared = isStarred(parameter)
      ? parameter.name === other.name
      : keywordName(parameter) === keywordName(other);
    if (isShared || parameter.kind === ParameterKind.KeywordOnly) return withParameterType(parameter, type);
    if (other.kind === ParameterKind.KeywordOnly) return withParameterType(other, type);
    return parameterOf(
      isStarred(parameter) ? parameter.kind : ParameterKind.PositionalOnly,
      undefined,
      type,
      parameter.hasDefault,
    );
  });
}

function combineParameterTypes(cx: TypeContext, a: Type, b: Type, combine: Combine): Type {
  if (a.kind !== TypeKind.Unpack && b.kind !== TypeKind.Unpack) return combine(cx, a, b);
  if (a.kind !== TypeKind.Unpack || b.kind !== TypeKind.Unpack) return combine === meetTypes ? NEVER : objectType(cx);
  const item = combine(cx, a.item, b.item);
  return unpackOf(item.kind === TypeKind.Never ? homogeneousTuple(cx, item) : item);
}

/** `b` in the variables of `a`, so that two generic signatures can be compared part by part. */
function inVariablesOf(cx: TypeContext, a: CallableType, b: CallableType): CallableType {
  const substitution = new Map<number, Type>();
  for (const [index, variable] of b.variables.entries()) {
    if (a.variables[index]?.kind === variable.kind) substitution.set(variable.variableId, a.variables[index]);
  }
  return substituteCallable(cx, b, substitution);
}

function combineSignatures(
  cx: TypeContext,
  a: CallableType,
  other: CallableType,
  onParameters: Combine,
  onResults: Combine,
): CallableType {
  const b = inVariablesOf(cx, a, other);
  const areClasses = a.constructs !== undefined && b.constructs !== undefined;
  const returns = onResults(cx, a.returns, b.returns);
  return copyCallable(a, {
    parameters: combineParameters(cx, a, b, onParameters),
    returns,
    variables: [...a.variables, ...b.variables.filter((variable) => !includesVariable(a.variables, variable))],
    fallback: areClasses || a.constructs === undefined ? a.fallback : b.fallback,
    constructs: areClasses ? returns : undefined,
    guard: equalData(a.guard, b.guard) ? a.guard : undefined,
    name: undefined,
    definition: undefined,
  });
}

export function joinParameterLists(cx: TypeContext, a: ParametersType, b: ParametersType): Type | undefined {
  return haveSameShape(a, b) ? parametersOf(combineParameters(cx, b, a, meetTypes), b) : undefined;
}

export function meetParameterLists(cx: TypeContext, a: ParametersType, b: ParametersType): Type | undefined {
  return haveSameShape(a, b) ? parametersOf(combineParameters(cx, b, a, joinTypes), b) : undefined;
}

export function joinWithFunction(cx: TypeContext, a: ProperType, b: FunctionLike): Type {
  const callback = callbackSignatureOf(cx, a);
  if (callback !== undefined) return joinTypes(cx, b, callback);
  if (a.kind === TypeKind.Callable && b.kind === TypeKind.Callable) {
    const joined = joinSignatures(cx, plainSignature(cx, a), plainSignature(cx, b));
    if (joined !== undefined) return joined;
  } else if (isFunctionLike(a)) {
    const shared =
      a.kind === TypeKind.Overloaded && b.kind === TypeKind.Callable
        ? sharedOverloads(cx, b, a)
        : sharedOverloads(cx, a, b);
    if (shared.length > 0) return overloadedOf(shared);
  }
  const { fallback } = signaturesOf(b)[0];
  return joinTypes(cx, fallback, isFunctionLike(a) ? signaturesOf(a)[0].fallback : a);
}

function joinSignatures(cx: TypeContext, a: CallableType, b: CallableType): CallableType | undefined {
  if (!haveSameShape(a, b)) {
    // `Callable[..., R]` is both above and below the other, which is the more informative of the two.
    const [first, second] =
      b.isEllipsis || (b.parameters.length === 2 && hasGradualTail(b.parameters)) ? [a, b] : [b, a];
    return isSubtype(cx, second, first) ? first : isSubtype(cx, first, second) ? second : undefined;
  }
  if (isEquivalent(cx, a, b)) return combineSignatures(cx, b, a, joinTypes, joinTypes);
  const joined = combineSignatures(cx, b, a, meetTypes, joinTypes);
  // A signature that nothing can be passed to is of less use than `function`.
  if (joined.parameters.some(({ type }) => type.kind === TypeKind.Never || type.kind === TypeKind.None))
    return undefined;
  return withAbstractnessOf(cx, joined, a, b);
}

/** The join of two concrete classes can be called, even if their common base is abstract. */
function withAbstractnessOf(cx: TypeContext, combined: CallableType, a: CallableType, b: CallableType): CallableType {
  const isAbstract = (type: CallableType): boolean => {
    const cls = classOfClassObject(cx, type);
    return cls !== undefined && cx.facts.isAbstract(cls) && !type.isFromTypeOf;
  };
  if (combined.constructs === undefined) return combined;
  return copyCallable(combined, { isFromTypeOf: !isAbstract(a) && !isAbstract(b) });
}

function sharedOverloads(cx: TypeContext, a: FunctionLike, b: FunctionLike): CallableType[] {
  const shared: CallableType[] = [];
  for (const item of signaturesOf(b)) {
    for (const other of signaturesOf(a)) {
      if (!haveSameShape(item, other)) continue;
      if (isEquivalent(cx, item, other)) shared.push(combineSignatures(cx, item, other, joinTypes, joinTypes));
      else if (isSubtype(cx, item, other)) shared.push(other);
    }
  }
  return shared;
}

/** Absent where no function can be both. */
export function meetSignatures(cx: TypeContext, a: CallableType, b: CallableType): Type | undefined {
  if (!haveSameShape(a, b)) return undefined;
  if (isEquivalent(cx, a, b)) return combineSignatures(cx, b, a, joinTypes, joinTypes);
  const met = combineSignatures(cx, b, a, joinTypes, meetTypes);
  return met.returns.kind === TypeKind.Never ? undefined : withAbstractnessOf(cx, met, a, b);
}
