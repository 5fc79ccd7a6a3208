// Looking through a type, and rebuilding it. Neither unfolds a recursive alias or the items of a TypedDict class:
// their arguments are visited instead.

import { ParameterKind } from "../syntax/tree";
import { homogeneousTuple } from "./builtins";
import type { TypeContext } from "./context";
import {
  aliasOf,
  anyType,
  copyCallable,
  copyInstance,
  EXPLICIT_ANY,
  instanceOf,
  overloadedOf,
  parametersOf,
  typedDictOf,
  typeOf,
  unionOf,
  unpackOf,
  withParameterType,
} from "./create";
import type { ParameterList } from "./shapes/signatures";
import { bareParamSpec, concatenate, isStarred, parameterListOf, spreadStarParameter } from "./shapes/signatures";
import { flattenUnpacks, isPlainTuple, normalTuple, spreadItemType } from "./shapes/tuples";
import { unionWithoutTrivia } from "./shapes/unions";
import type { CallableType, Instance, Parameter, Type, TypedDictShape, TypeVariable, UnpackType } from "./type";
import { AnyReason, TypeFlags, TypeKind } from "./type";

export function isTypeVariable(type: Type): type is TypeVariable {
  return type.kind === TypeKind.TypeVar || type.kind === TypeKind.ParamSpec || type.kind === TypeKind.TypeVarTuple;
}

/** Whether the type or anything in it passes the test. The bounds of variables are not looked at. */
export function someType(type: Type, test: (part: Type) => boolean): boolean {
  const visit = (part: Type): boolean => test(part) || somePart(part, visit);
  return visit(type);
}

/** Whether one of the type's direct parts passes the test. */
export function somePart(type: Type, test: (part: Type) => boolean): boolean {
  switch (type.kind) {
    case TypeKind.Instance:
    case TypeKind.Alias:
      return type.args.some((arg) => test(arg));
    case TypeKind.Union:
    case TypeKind.Overloaded:
      return type.items.some((item) => test(item));
    case TypeKind.Tuple:
      return type.items.some((item) => test(item)) || (!isPlainTuple(type) && test(type.fallback));
    case TypeKind.TypedDict: {
      const extra = type.ownShape?.extraItems;
      return (
        (type.ownShape?.items.some((item) => test(item.type)) ?? false) ||
        (extra !== undefined && test(extra.type)) ||
        test(type.fallback)
      );
    }
    case TypeKind.Callable:
      return (
        type.parameters.some((parameter) => test(parameter.type)) ||
        test(type.returns) ||
        (type.guard !== undefined && test(type.guard.type))
      );
    case TypeKind.Parameters:
      return type.parameters.some((parameter) => test(parameter.type));
    case TypeKind.ParamSpec:
      return type.prefix.some((parameter) => test(parameter.type));
    case TypeKind.TypeOf:
    case TypeKind.Unpack:
      return test(type.item);
    default:
      return false;
  }
}

function collectVariables(type: Type, includeBound: boolean): TypeVariable[] {
  const found: TypeVariable[] = [];
  const bound: TypeVariable[] = [];
  const visit = (part: Type): boolean => {
    if (!(part.flags & TypeFlags.HasTypeVariable)) return false;
    if (isTypeVariable(part) && !includesVariable(found, part) && !includesVariable(bound, part)) {
      found.push(part.kind === TypeKind.ParamSpec ? bareParamSpec(part) : part);
    }
    const outer = bound.length;
    if (!includeBound && part.kind === TypeKind.Callable) bound.push(...part.variables);
    somePart(part, visit);
    bound.length = outer;
    return false;
  };
  visit(type);
  return found;
}

/** In order of first appearance, without those that a generic callable in the type binds. */
export function freeVariables(type: Type): TypeVariable[] {
  return collectVariables(type, false);
}

/** In order of first appearance, with those that a generic callable in the type binds. */
export function mentionedVariables(type: Type): TypeVariable[] {
  return collectVariables(type, true);
}

export function includesVariable(variables: readonly TypeVariable[], variable: TypeVariable): boolean {
  return variables.some((each) => each.variableId === variable.variableId);
}

/** Rebuilds a type from the outside in. Where `replace` gives nothing, the part's own parts are tried. */
export function mapType(cx: TypeContext, type: Type, replace: (part: Type) => Type | undefined): Type {
  const visit = (part: Type): Type => replace(part) ?? mapParts(cx, part, visit);
  return visit(type);
}

type Mapper = (part: Type) => Type;

/**
 * Rebuilds one level. A TypeVarTuple or ParamSpec reaches `map` bare, and what it becomes is spliced into the list
 * that it stood in.
 */
export function mapParts(cx: TypeContext, type: Type, map: Mapper): Type {
  switch (type.kind) {
    case TypeKind.Instance:
      return mapInstance(cx, type, map);
    case TypeKind.Alias: {
      const args = mapItems(cx, type.args, map);
      return args === type.args ? type : aliasOf(type.alias, args);
    }
    case TypeKind.Union: {
      const items = mapItems(cx, type.items, map);
      return items === type.items ? type : unionWithoutTrivia(cx, items);
    }
    case TypeKind.Tuple: {
      const items = mapItems(cx, type.items, map);
      const fallback = isPlainTuple(type) ? type.fallback : mapInstance(cx, type.fallback, map);
      return items === type.items && fallback === type.fallback ? type : normalTuple(cx, items, fallback);
    }
    case TypeKind.TypedDict:
      return typedDictOf(mapInstance(cx, type.fallback, map), type.ownShape && mapTypedDictShape(type.ownShape, map));
    case TypeKind.Callable:
      return mapCallable(cx, type, map);
    case TypeKind.Overloaded:
      return overloadedOf(
        type.items.map((item) => {
          const mapped = map(item);
          return mapped.kind === TypeKind.Callable ? mapped : item;
        }),
      );
    case TypeKind.TypeOf:
      return typeOf(map(type.item), type.isTypeForm);
    case TypeKind.Unpack:
      return mapUnpack(cx, type, map);
    case TypeKind.Parameters: {
      const mapped = mapParameterList(cx, type, map);
      return mapped === type ? type : parametersOf(mapped.parameters, mapped);
    }
    case TypeKind.ParamSpec:
      return type.prefix.length === 0
        ? type
        : concatenate(mapEachParameter(type.prefix, map), map(bareParamSpec(type)));
    default:
      return type;
  }
}

export function mapTypedDictShape(shape: TypedDictShape, map: Mapper): TypedDictShape {
  return {
    items: shape.items.map((item) => ({ ...item, type: map(item.type) })),
    extraItems: shape.extraItems && { ...shape.extraItems, type: map(shape.extraItems.type) },
  };
}

function mapInstance(cx: TypeContext, type: Instance, map: Mapper): Instance {
  let args = mapItems(cx, type.args, map);
  if (args === type.args) return type;
  if (type.cls.fullName === "builtins.tuple" && (args.length !== 1 || args[0].kind === TypeKind.Unpack)) {
    args = [unionOf(args.map((arg) => spreadItemType(cx, arg)))];
  }
  const isPlain = type.knownValue === undefined && type.truth === undefined && type.extraAttributes === undefined;
  return isPlain ? instanceOf(type.cls, args) : copyInstance(type, { args });
}

function mapUnpack(cx: TypeContext, type: UnpackType, map: Mapper): UnpackType {
  const item = map(type.item);
  if (item === type.item) return type;
  const isOneType = item.kind === TypeKind.Any || item.kind === TypeKind.Never || item.kind === TypeKind.Erased;
  if (isOneType) return unpackOf(homogeneousTuple(cx, item));
  return item.kind === TypeKind.Unpack ? item : unpackOf(item);
}

/** The same list if nothing changes. */
function mapItems(cx: TypeContext, items: readonly Type[], map: Mapper): readonly Type[] {
  let mapped: Type[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = map(items[index]);
    if (mapped === undefined) {
      if (item === items[index]) continue;
      mapped = items.slice(0, index);
    }
    if (item.kind === TypeKind.Unpack) mapped.push(...flattenUnpacks(cx, [item]));
    else mapped.push(item);
  }
  return mapped ?? items;
}

function mapParameter(parameter: Parameter, map: Mapper): Parameter {
  const type = map(parameter.type);
  const isArgument = type === EXPLICIT_ANY && parameter.type.kind === TypeKind.TypeVar && isStarred(parameter);
  return withParameterType(parameter, isArgument ? anyType(AnyReason.TypeArgument) : type);
}

function mapEachParameter(parameters: readonly Parameter[], map: Mapper): readonly Parameter[] {
  let mapped: Parameter[] | undefined;
  for (let index = 0; index < parameters.length; index++) {
    const parameter = mapParameter(parameters[index], map);
    if (parameter !== parameters[index]) mapped ??= parameters.slice(0, index);
    mapped?.push(parameter);
  }
  return mapped ?? parameters;
}

/** The same list if nothing changes. */
function mapParameterList(cx: TypeContext, list: ParameterList, map: Mapper): ParameterList {
  const star = list.parameters.at(-2);
  const paramSpec = star?.kind === ParameterKind.Star && star.type.kind === TypeKind.ParamSpec ? star.type : undefined;
  const own = paramSpec === undefined ? list.parameters : list.parameters.slice(0, -2);
  const mapped = mapEachParameter(own, map);
  const { variables, isEllipsis, isImprecise } = list;
  if (paramSpec === undefined) {
    return mapped === own ? list : { parameters: spreadStarParameter(cx, mapped), variables, isEllipsis, isImprecise };
  }
  const bare = bareParamSpec(paramSpec);
  const value = map(bare);
  if (value === bare) {
    if (mapped === own) return list;
    return { parameters: [...mapped, ...list.parameters.slice(-2)], variables, isEllipsis, isImprecise };
  }
  const tail = parameterListOf(value);
  const rest =
    value.kind === TypeKind.Any
      ? list.parameters.slice(-2).map((each) => withParameterType(each, value))
      : tail.parameters;
  return {
    parameters: [...mapped, ...rest],
    variables: [...tail.variables.filter((each) => !includesVariable(variables, each)), ...variables],
    isEllipsis: tail.isEllipsis,
    isImprecise: isImprecise || tail.isImprecise,
  };
}

function mapCallable(cx: TypeContext, type: CallableType, map: Mapper): CallableType {
  const list = mapParameterList(cx, type, map);
  const returns = map(type.returns);
  const constructs = type.constructs === type.returns ? returns : type.constructs && map(type.constructs);
  const guarded = type.guard && map(type.guard.type);
  if (list === type && returns === type.returns && constructs === type.constructs && guarded === type.guard?.type) {
    return type;
  }
  const guard = guarded && { type: guarded, isTypeIs: type.guard?.isTypeIs ?? false };
  const { parameters, variables, isEllipsis, isImprecise } = list;
  return copyCallable(type, { parameters, variables, isEllipsis, isImprecise, returns, constructs, guard });
}
