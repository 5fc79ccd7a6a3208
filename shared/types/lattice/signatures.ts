// Joins and meets of functions.
//
// A function above two others may be called only as both may, and gives what either gives:
//
//     def (x: Shape) -> int   and   def (y: Circle) -> bool     join to     def (Circle) -> int
//
// A function below both is the reverse. Either is spelled out only where the parameters pair up one to one. Other
// functions join to the more general of the two, or else to their class, `function` or `type`.

import { equalData } from "../../engine/equal-data";
import { ParameterKind } from "../../syntax/tree";
import { homogeneousTuple, objectType } from "../builtins";
import type { TypeContext } from "../context";
import { copyCallable, NEVER, overloadedOf, parameterOf, parametersOf, unpackOf } from "../create";
import { callbackSignatureOf } from "../relations/protocols";
import { isEquivalent, isSubtype } from "../relations/subtype";
import type { ParameterList } from "../shapes/signatures";
import {
  classOfClassObject,
  hasGradualTail,
  isFunctionLike,
  isPositional,
  isRequired,
  isStarred,
  keywordName,
  plainSignature,
  signaturesOf,
} from "../shapes/signatures";
import { substituteCallable } from "../substitute";
import { includesVariable } from "../traverse";
import type { CallableType, FunctionLike, Parameter, ParametersType, ProperType, Type } from "../type";
import { TypeKind } from "../type";
import { joinTypes } from "./join";
import { meetTypes } from "./meet";

/** Where a blend of two signatures lies. */
enum Blend {
  AboveBoth,
  BelowBoth,
  /** For signatures that differ only where one has `Any`, which is then kept. */
  AsVagueAsEither,
}

function blendParameterType(cx: TypeContext, a: Type, b: Type, blend: Blend): Type {
  const keepsAny = blend === Blend.AsVagueAsEither || cx.options.rules.joinedSignaturesTakeCommonCalls;
  const any = keepsAny ? [a, b].find(({ kind }) => kind === TypeKind.Any) : undefined;
  return any ?? (blend === Blend.AboveBoth ? meetTypes(cx, a, b) : joinTypes(cx, a, b));
}

function pairUp(cx: TypeContext, { parameters: a }: ParameterList, { parameters: b }: ParameterList): boolean {
  if (a.length !== b.length) return false;
  if (cx.options.rules.joinedSignaturesTakeCommonCalls) return a.every((each, index) => arePassedAlike(each, b[index]));
  const outline = (parameters: readonly Parameter[]): string =>
    `${parameters.filter((each) => isPositional(each) && isRequired(each)).length} ${parameters.some(({ kind }) => kind === ParameterKind.Star)}`;
  return outline(a) === outline(b);
}

function arePassedAlike(a: Parameter, b: Parameter): boolean {
  if (isPositional(a)) return isPositional(b);
  return a.kind === b.kind && (isStarred(a) || a.name === b.name);
}

function blendParameters(cx: TypeContext, a: ParameterList, b: ParameterList, blend: Blend): Parameter[] {
  return a.parameters.map((own, index) => {
    const other = b.parameters[index];
    const type = blendPossiblyUnpacked(cx, own.type, other.type, blend);
    // A name is kept only if a caller could use it with both, or must use it with one.
    const isShared = isStarred(own) ? own.name === other.name : keywordName(own) === keywordName(other);
    const named = isShared ? own : [own, other].find(({ kind }) => kind === ParameterKind.KeywordOnly);
    const hasDefault = cx.options.rules.joinedSignaturesTakeCommonCalls
      ? own.hasDefault && other.hasDefault
      : (named ?? own).hasDefault;
    const kind = named?.kind ?? (isStarred(own) ? own.kind : ParameterKind.PositionalOnly);
    return parameterOf(kind, named?.name, type, hasDefault);
  });
}

function blendPossiblyUnpacked(cx: TypeContext, a: Type, b: Type, blend: Blend): Type {
  if (a.kind !== TypeKind.Unpack && b.kind !== TypeKind.Unpack) return blendParameterType(cx, a, b, blend);
  if (a.kind !== TypeKind.Unpack || b.kind !== TypeKind.Unpack)
    return blend === Blend.AboveBoth ? NEVER : objectType(cx);
  const items = blendParameterType(cx, a.item, b.item, blend);
  return unpackOf(items.kind === TypeKind.Never ? homogeneousTuple(cx, items) : items);
}

/** The result has the form of `a`. Generic signatures are taken to list their variables in the same order. */
function blendSignatures(cx: TypeContext, a: CallableType, other: CallableType, blend: Blend): CallableType {
  const renamed = other.variables.flatMap((variable, index): [number, Type][] =>
    a.variables[index]?.kind === variable.kind ? [[variable.variableId, a.variables[index]]] : [],
  );
  const b = substituteCallable(cx, other, new Map(renamed));
  const returns = (blend === Blend.BelowBoth ? meetTypes : joinTypes)(cx, a.returns, b.returns);
  const areClasses = a.constructs !== undefined && b.constructs !== undefined;
  return copyCallable(a, {
    parameters: blendParameters(cx, a, b, blend),
    returns,
    variables: [...a.variables, ...b.variables.filter((variable) => !includesVariable(a.variables, variable))],
    fallback: areClasses || a.constructs === undefined ? a.fallback : b.fallback,
    constructs: areClasses ? returns : undefined,
    // The join of two concrete classes can be called, even if their common base is abstract.
    isFromTypeOf: areClasses && [a, b].every((each) => canBeCalled(cx, each)),
    guard: equalData(a.guard, b.guard) ? a.guard : undefined,
    name: undefined,
    definition: undefined,
  });
}

function canBeCalled(cx: TypeContext, classObject: CallableType): boolean {
  const cls = classOfClassObject(cx, classObject);
  return classObject.isFromTypeOf || cls === undefined || !cx.facts.isAbstract(cls);
}

export function joinParameterLists(cx: TypeContext, a: ParametersType, b: ParametersType): Type | undefined {
  return pairUp(cx, a, b) ? parametersOf(blendParameters(cx, b, a, Blend.AboveBoth), b) : undefined;
}

export function meetParameterLists(cx: TypeContext, a: ParametersType, b: ParametersType): Type | undefined {
  return pairUp(cx, a, b) ? parametersOf(blendParameters(cx, b, a, Blend.BelowBoth), b) : undefined;
}

export function joinWithFunction(cx: TypeContext, a: ProperType, b: FunctionLike): Type {
  const callback = callbackSignatureOf(cx, a);
  if (callback !== undefined) return joinTypes(cx, b, callback);
  const classOf = (type: ProperType): Type => (isFunctionLike(type) ? signaturesOf(type)[0].fallback : type);
  const common = isFunctionLike(a) ? signaturesAbove(cx, a, b) : [];
  return common.length > 0 ? overloadedOf(common) : joinTypes(cx, classOf(b), classOf(a));
}

function signaturesAbove(cx: TypeContext, a: FunctionLike, b: FunctionLike): CallableType[] {
  if (b.kind === TypeKind.Overloaded) return overloadsAbove(cx, a, b);
  if (a.kind === TypeKind.Overloaded) return overloadsAbove(cx, b, a);
  return signatureAbove(cx, plainSignature(cx, a), plainSignature(cx, b));
}

function signatureAbove(cx: TypeContext, a: CallableType, b: CallableType): CallableType[] {
  if (!pairUp(cx, a, b)) {
    if (!cx.options.rules.joinTakesGeneralSignature) return [];
    // `Callable[..., R]` is both above and below the other, which is the more informative of the two.
    const isVague = b.isEllipsis || (b.parameters.length === 2 && hasGradualTail(b.parameters));
    const general = (isVague ? [a, b] : [b, a]).find((each) => isSubtype(cx, each === a ? b : a, each));
    return general === undefined ? [] : [general];
  }
  const isOnlyVaguer = !cx.options.rules.joinedSignaturesTakeCommonCalls && isEquivalent(cx, a, b);
  const joined = blendSignatures(cx, b, a, isOnlyVaguer ? Blend.AsVagueAsEither : Blend.AboveBoth);
  // A signature that nothing can be passed to is of less use than `function`.
  const isUseless = joined.parameters.some(({ type }) => type.kind === TypeKind.Never || type.kind === TypeKind.None);
  return isUseless && !isEquivalent(cx, a, b) ? [] : [joined];
}

/** The items of `a` that `b` has an item for. */
function overloadsAbove(cx: TypeContext, a: FunctionLike, b: FunctionLike): CallableType[] {
  return signaturesOf(b).flatMap((offered) =>
    signaturesOf(a)
      .filter((item) => pairUp(cx, offered, item) && isSubtype(cx, offered, item))
      .map((item) => (isSubtype(cx, item, offered) ? blendSignatures(cx, offered, item, Blend.AsVagueAsEither) : item)),
  );
}

/** Absent where no function can be both. */
export function meetSignatures(cx: TypeContext, a: CallableType, b: CallableType): Type | undefined {
  if (!pairUp(cx, a, b)) return undefined;
  if (isEquivalent(cx, a, b)) return blendSignatures(cx, b, a, Blend.AsVagueAsEither);
  const met = blendSignatures(cx, b, a, Blend.BelowBoth);
  return met.returns.kind === TypeKind.Never ? undefined : met;
}
