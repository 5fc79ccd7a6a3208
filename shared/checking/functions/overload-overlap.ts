// Overloads are tried in order, on the static types of the arguments. The pair
//
//     def f(x: int) -> int        def f(x: object) -> str
//
// is unsafe: an int held in a variable of type `object` picks the second, yet the implementation sees an int.
// So two signatures conflict if some arguments fit both, the first's result is not one that the second promises,
// and the first does not simply take all the calls that they share.

import { classTypeParameters } from "../../declarations/generics/class-parameters";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { copyCallable } from "../../types/create";
import { isCallableCompatible } from "../../types/relations/callable-compatibility";
import { isOverlapping } from "../../types/relations/overlap";
import { isMorePrecise, isSubtype } from "../../types/relations/subtype";
import { simplifiedUnion } from "../../types/shapes/unions";
import { substitute } from "../../types/substitute";
import type { CallableType, Type, TypeVariable } from "../../types/type";
import { TypeKind } from "../../types/type";

/** Each restricted type variable multiplies the variants of a signature, so past this many the rest stay generic. */
const MAX_SIGNATURE_VARIANTS = 256;

export function withEachRestrictedValue(cx: TypeContext, signature: CallableType): readonly CallableType[] {
  return variantsOf(cx, signature, signature.variables, false);
}

function variantsOf(
  cx: TypeContext,
  signature: CallableType,
  variables: readonly TypeVariable[],
  useBounds: boolean,
): readonly CallableType[] {
  let variants = [signature];
  for (const variable of variables) {
    if (variable.kind !== TypeKind.TypeVar) continue;
    const choices = variable.values.length > 0 ? variable.values : useBounds ? [variable.upperBound] : [];
    if (choices.length === 0 || variants.length * choices.length > MAX_SIGNATURE_VARIANTS) continue;
    variants = variants.flatMap((variant) => choices.map((choice) => withVariableSet(cx, variant, variable, choice)));
  }
  return variants;
}

function withVariableSet(cx: TypeContext, signature: CallableType, variable: TypeVariable, value: Type): CallableType {
  const variables = signature.variables.filter((other) => other.variableId !== variable.variableId);
  const result = substitute(cx, copyCallable(signature, { variables }), new Map([[variable.variableId, value]]));
  return result.kind === TypeKind.Callable ? result : signature;
}

/** Whether every call that fits `later` fits `earlier` too. */
export function shadowsOverload(cx: TypeContext, earlier: CallableType, later: CallableType): boolean {
  // mypy can't tell where the earlier one has a ParamSpec.
  if (earlier.variables.some(({ kind }) => kind === TypeKind.ParamSpec)) return false;
  let widest = earlier;
  for (const variable of earlier.variables) {
    if (variable.kind !== TypeKind.TypeVar) continue;
    const bound = variable.values.length > 0 ? simplifiedUnion(cx, variable.values) : variable.upperBound;
    widest = withVariableSet(cx, widest, variable, bound);
  }
  const isCompatible = (a: Type, b: Type): boolean => isMorePrecise(cx, a, b);
  return isCallableCompatible(cx, widest, later, { isCompatible, ignoreReturn: true, isProper: true });
}

export function overlapsUnsafely(
  cx: TypeContext,
  first: CallableType,
  second: CallableType,
  cls: ClassHandle | undefined,
  { includeShadowed = false } = {},
): boolean {
  const classVariables = cls === undefined ? [] : classTypeParameters(cls);
  const variants = (signature: CallableType): readonly CallableType[] =>
    variantsOf(cx, signature, [...signature.variables, ...classVariables], true);
  const [firsts, seconds] = [variants(first), variants(second)];
  // Variants differ in their types alone, and there may be thousands of pairs.
  if (firsts.length * seconds.length > 1 && !haveCommonShape(cx, firsts[0], seconds[0])) return false;
  return firsts.some((a) =>
    seconds.some(
      (b) =>
        !hasOnlyValuesOf(cx, a.returns, b.returns) &&
        disagreeOnSomeCall(cx, a, b) &&
        (includeShadowed || !takesSharedCalls(cx, a, b)),
    ),
  );
}

function haveCommonShape(cx: TypeContext, a: CallableType, b: CallableType): boolean {
  const settings = { isCompatible: (): boolean => true, ignoreReturn: true, allowPartialOverlap: true };
  return isCallableCompatible(cx, a, b, settings) || isCallableCompatible(cx, b, a, settings);
}

/** Compares sets of run-time values, so `list[int]` is within `list[object]` and `int` is not within `float`. */
function hasOnlyValuesOf(cx: TypeContext, left: Type, right: Type): boolean {
  return isSubtype(cx, left, right, { ignorePromotions: true, alwaysCovariant: true });
}

function disagreeOnSomeCall(cx: TypeContext, a: CallableType, b: CallableType): boolean {
  const isCompatible = (left: Type, right: Type): boolean =>
    isOverlapping(cx, left, right, { ignorePromotions: true, forOverloads: true, prohibitNoneTypeVarOverlap: true });
  // The results are compared again once each side's ParamSpecs have been solved for the other's.
  const differ = (first: Type, second: Type): boolean => !hasOnlyValuesOf(cx, first, second);
  const settings = { isCompatible, allowPartialOverlap: true };
  return (
    isCallableCompatible(cx, a, b, { ...settings, isReturnCompatible: differ }) ||
    isCallableCompatible(cx, b, a, {
      ...settings,
      isReturnCompatible: (second, first) => differ(first, second),
      checkParametersCovariantly: true,
    })
  );
}

function takesSharedCalls(cx: TypeContext, first: CallableType, second: CallableType): boolean {
  const isCompatible = (left: Type, right: Type): boolean => hasOnlyValuesOf(cx, left, right);
  return isCallableCompatible(cx, second, first, {
    isCompatible,
    ignoreReturn: true,
    allowPartialOverlap: true,
    checkParametersCovariantly: true,
  });
}
