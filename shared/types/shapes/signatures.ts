// Callables and their lists of parameters.

import { ParameterKind } from "../../syntax/tree";
import { homogeneousTuple, plainTuple } from "../builtins";
import type { ClassHandle } from "../class-handle";
import type { TypeContext } from "../context";
import {
  copyCallable,
  copyVariable,
  ERROR_ANY,
  overloadedOf,
  parameterOf,
  parametersOf,
  unpackOf,
  withParameterType,
} from "../create";
import type { CallableType, FunctionLike, Parameter, ParametersType, ParamSpecType, Type } from "../type";
import { TypeKind } from "../type";
import { properType } from "./aliases";
import { fallbackInstance } from "./instances";
import { flattenUnpacks, repeatedItemType, variadicItems } from "./tuples";
import { typedDictShape } from "./typed-dicts";

/** What a callable and the value of a ParamSpec have in common. */
export type ParameterList = Pick<ParametersType, "parameters" | "variables" | "isEllipsis" | "isImprecise">;

export function isFunctionLike(type: Type): type is FunctionLike {
  return type.kind === TypeKind.Callable || type.kind === TypeKind.Overloaded;
}

export function signaturesOf(type: FunctionLike): readonly CallableType[] {
  return type.kind === TypeKind.Callable ? [type] : type.items;
}

export function mapSignatures(type: FunctionLike, map: (signature: CallableType) => CallableType): FunctionLike {
  return type.kind === TypeKind.Callable ? map(type) : overloadedOf(type.items.map(map));
}

function firstSignature(type: FunctionLike): CallableType {
  return type.kind === TypeKind.Callable ? type : type.items[0];
}

export function isClassObject(type: Type): type is FunctionLike {
  return constructedType(type) !== undefined;
}

/** For a class object, the instance that it is the class of. */
export function constructedType(type: Type): Type | undefined {
  return isFunctionLike(type) ? firstSignature(type).constructs : undefined;
}

export function classOfClassObject(cx: TypeContext, type: FunctionLike): ClassHandle | undefined {
  const constructed = constructedType(type);
  const proper = constructed && properType(cx, constructed);
  return proper?.kind === TypeKind.Tuple ? proper.fallback.cls : proper && fallbackInstance(cx, proper)?.cls;
}

/** The name that a caller may pass it by. */
export function keywordName(parameter: Parameter): string | undefined {
  const isNamed = parameter.kind === ParameterKind.Ordinary || parameter.kind === ParameterKind.KeywordOnly;
  return isNamed ? parameter.name : undefined;
}

export function isPositional(parameter: Parameter): boolean {
  return parameter.kind === ParameterKind.PositionalOnly || parameter.kind === ParameterKind.Ordinary;
}

export function isStarred(parameter: Parameter): boolean {
  return parameter.kind === ParameterKind.Star || parameter.kind === ParameterKind.DoubleStar;
}

export function isRequired(parameter: Parameter): boolean {
  return !parameter.hasDefault && !isStarred(parameter);
}

export function starParameterOf(parameters: readonly Parameter[]): Parameter | undefined {
  for (const parameter of parameters) if (parameter.kind === ParameterKind.Star) return parameter;
  return undefined;
}

export function doubleStarParameterOf(parameters: readonly Parameter[]): Parameter | undefined {
  const last = parameters.at(-1);
  return last?.kind === ParameterKind.DoubleStar ? last : undefined;
}

/** `P` itself, for `P.args`, `P.kwargs` or `Concatenate[X, P]`. */
export function bareParamSpec(type: ParamSpecType): ParamSpecType {
  return type.flavor === "bare" && type.prefix.length === 0 ? type : copyVariable(type, { flavor: "bare", prefix: [] });
}

/** The ParamSpec that the parameters end with. Its prefix is the parameters before it. */
export function paramSpecOfCallable({ parameters }: Pick<CallableType, "parameters">): ParamSpecType | undefined {
  if (parameters.length < 2) return undefined;
  const star = parameters[parameters.length - 2];
  if (star.type.kind !== TypeKind.ParamSpec || star.kind !== ParameterKind.Star) return undefined;
  if (doubleStarParameterOf(parameters) === undefined) return undefined;
  return copyVariable(star.type, { flavor: "bare", prefix: parameters.slice(0, -2) });
}

/** The parameters that the value of a ParamSpec stands for. A plain type, such as `Any`, is that of every argument. */
export function parameterListOf(value: Type): ParameterList {
  if (value.kind === TypeKind.Parameters) {
    const { parameters, variables, isEllipsis, isImprecise } = value;
    return { parameters, variables, isEllipsis, isImprecise };
  }
  const isParamSpec = value.kind === TypeKind.ParamSpec;
  const component = (flavor: "args" | "kwargs"): Type =>
    isParamSpec ? copyVariable(value, { flavor, prefix: [] }) : value;
  const parameters = [
    ...(isParamSpec ? value.prefix : []),
    parameterOf(ParameterKind.Star, undefined, component("args")),
    parameterOf(ParameterKind.DoubleStar, undefined, component("kwargs")),
  ];
  return { parameters, variables: [], isEllipsis: value.kind === TypeKind.Any, isImprecise: false };
}

/** `Concatenate[prefix, value]`. */
export function concatenate(prefix: readonly Parameter[], value: Type): Type {
  if (prefix.length === 0) return value;
  if (value.kind === TypeKind.ParamSpec) return copyVariable(value, { prefix: [...prefix, ...value.prefix] });
  const list = parameterListOf(value);
  return parametersOf([...prefix, ...list.parameters], list);
}

function keywordsOfUnpackedKwargs(cx: TypeContext, parameters: readonly Parameter[]): readonly Parameter[] {
  const last = doubleStarParameterOf(parameters);
  if (last?.type.kind !== TypeKind.Unpack) return parameters;
  const dict = properType(cx, last.type.item);
  if (dict.kind !== TypeKind.TypedDict) return [...parameters.slice(0, -1), withParameterType(last, ERROR_ANY)];
  const { items, extraItems } = typedDictShape(cx, dict);
  const keywords = items.map((item) => parameterOf(ParameterKind.KeywordOnly, item.name, item.type, !item.isRequired));
  if (extraItems !== undefined && extraItems.type.kind !== TypeKind.Never)
    keywords.push(withParameterType(last, extraItems.type));
  return [...parameters.slice(0, -1), ...keywords];
}

/** `**kwargs: Unpack[Movie]` as one keyword-only parameter for each key. */
export function expandUnpackedKwargs(cx: TypeContext, type: CallableType): CallableType {
  const parameters = keywordsOfUnpackedKwargs(cx, type.parameters);
  return parameters === type.parameters ? type : copyCallable(type, { parameters });
}

/**
 * `*args: *tuple[A, B, *Rest]` as `A, B, *args: *Rest`, and `*args: *tuple[X, ...]` as `*args: X`.
 * Only items that follow a variadic part stay inside the `*args`.
 */
export function spreadStarParameter(cx: TypeContext, parameters: readonly Parameter[]): readonly Parameter[] {
  const star = starParameterOf(parameters);
  if (star?.type.kind !== TypeKind.Unpack) return parameters;
  const items = flattenUnpacks(cx, [star.type]);
  const parts = variadicItems(items);
  const spread = (parts?.prefix ?? items).map((item) => parameterOf(ParameterKind.PositionalOnly, undefined, item));
  if (parts !== undefined) {
    const { unpack, suffix } = parts;
    const rest =
      suffix.length > 0 ? unpackOf(plainTuple(cx, [unpack, ...suffix])) : (repeatedItemType(cx, unpack) ?? unpack);
    if (rest === star.type) return parameters;
    spread.push(withParameterType(star, rest));
  }
  return parameters.toSpliced(parameters.indexOf(star), 1, ...spread);
}

/** With both `*args` and `**kwargs` spelled out as far as they can be. */
export function plainParameters(cx: TypeContext, parameters: readonly Parameter[]): readonly Parameter[] {
  return spreadStarParameter(cx, keywordsOfUnpackedKwargs(cx, parameters));
}

export function plainSignature(cx: TypeContext, type: CallableType): CallableType {
  const parameters = plainParameters(cx, type.parameters);
  return parameters === type.parameters ? type : copyCallable(type, { parameters });
}

/** The positional parameters as the items of a tuple. */
export function positionalItems(cx: TypeContext, parameters: readonly Parameter[]): readonly Type[] {
  const items = parameters.filter(isPositional).map((parameter) => parameter.type);
  const star = starParameterOf(parameters)?.type;
  if (star === undefined) return items;
  return [
    ...items,
    ...flattenUnpacks(cx, [star.kind === TypeKind.Unpack ? star : unpackOf(homogeneousTuple(cx, star))]),
  ];
}

/** Whether the parameters end with `*args: Any, **kwargs: Any`, which stands for any further parameters. */
export function hasGradualTail(parameters: readonly Parameter[]): boolean {
  const star = parameters.at(-2);
  return (
    star?.kind === ParameterKind.Star &&
    star.type.kind === TypeKind.Any &&
    doubleStarParameterOf(parameters)?.type.kind === TypeKind.Any
  );
}
