// `C[A, B]` for a generic class or alias: matching the arguments to the parameters, and filling in what is left out.

import {
  listForOrdinaryVariable,
  misplacedUnpack,
  nestedParameterList,
  noneTypeInAnnotation,
  paramSpecNeedsList,
  splitTypeVarTuple,
  wrongTypeArgumentCount,
} from "../../diagnostics/messages/type-expressions";
import { optionsOf } from "../../names/fingerprints";
import type { SymbolHandle } from "../../names/handles";
import { reportsDeprecatedUses } from "../../project/options";
import type { Expression } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import {
  aliasOf,
  anyType,
  ERROR_ANY,
  instanceOf,
  NONE,
  parametersOf,
  tupleOf,
  typedDictOf,
  typeOf,
  unpackOf,
} from "../../types/create";
import { bindArguments, substitute, substituteInstance } from "../../types/substitute";
import type { AnyType, Type, TypeVariable } from "../../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../../types/type";
import {
  aliasDefinition,
  aliasParameters,
  aliasSyntaxOf,
  aliasVariableSymbols,
  isMalformedAlias,
} from "../aliases/alias";
import { isRecursiveType } from "../aliases/recursion";
import { classTupleType } from "../classes/bases";
import { symbolOfClass } from "../classes/handles";
import { classHierarchy, isTupleSubclass } from "../classes/hierarchy";
import { contextOf } from "../context";
import { classTypeParameters, classVariableShapes, classVariableSymbols } from "../generics/class-parameters";
import type { VariableShape } from "../generics/type-variable";
import { defaultLeadsTo, shapesOfVariables } from "../generics/type-variable";
import { meaningOf, SymbolMeaning } from "../meaning";
import { classNamedBy } from "../type-names";
import { checkArgumentBounds, checkDeprecatedType, checkExpandedBounds } from "./argument-bounds";
import { positionalParameters } from "./callable";
import { evaluateType } from "./evaluate";
import type { TypeSite } from "./site";
import { Allowed, isReporting, rejectType, siteContext } from "./site";
import { evaluateClassObjectType, evaluateTuple, omittedArgument, spliceUnpacked, variableTuple } from "./special-form";

type Arguments = readonly Expression[] | undefined;

/** What is being given arguments. Its parameters are evaluated only if a default or a bound is needed. */
interface GenericTarget {
  readonly name: string;
  readonly symbols: readonly SymbolHandle[];
  readonly shapes: readonly VariableShape[];
  parameters(): readonly TypeVariable[];
}

export function evaluateClassOrAlias(symbol: SymbolHandle, args: Arguments, at: Span, site: TypeSite): Type {
  const cls = classNamedBy(symbol);
  if (cls === undefined) return evaluateAliasUse(symbol, args, at, site);
  if (args !== undefined && isSpecializedAlias(symbol) && isReporting(site))
    site.report(at, wrongTypeArgumentCount(symbol.name, 0, 0, args.length));
  switch (cls.fullName) {
    case "builtins.tuple":
      return evaluateTuple(args, at, site);
    case "builtins.type":
      if (args !== undefined) return evaluateClassObjectType(args, at, site);
      if (site.within !== "base class" && siteContext(site).options.rules.bareTypeIsGradual)
        return typeOf(anyType(AnyReason.OmittedArguments));
      break;
    case "types.NoneType":
      site.report(at, noneTypeInAnnotation());
      return NONE;
    case "mypy_extensions.FlexibleAlias":
      if (args?.length === 2) return evaluateType(args[1], site);
  }
  if (reportsDeprecatedUses(siteContext(site).options) && isReporting(site)) checkDeprecatedType(symbol, at, site);
  const shapes = classVariableShapes(cls);
  if (args === undefined && shapes.length === 0) return typeOfClass(cls, []);
  const target = {
    name: cls.name,
    symbols: classVariableSymbols(cls),
    shapes,
    parameters: () => classTypeParameters(cls),
  };
  const types = matchTypeArguments(target, args, at, site);
  if (args !== undefined && shapes.some((shape) => shape.isBounded) && isReporting(site))
    checkArgumentBounds(target.name, target.parameters(), types, at, site);
  return typeOfClass(cls, types);
}

/** The type of a class's instances, which for a TypedDict or a fixed tuple is not an `Instance`. */
export function typeOfClass(cls: ClassHandle, args: readonly Type[]): Type {
  const instance = instanceOf(cls, args);
  if (classHierarchy(cls).isTypedDict) return typedDictOf(instance);
  if (!isTupleSubclass(cls)) return instance;
  const symbol = symbolOfClass(cls);
  if (symbol !== undefined && isRecursiveType(symbol)) return aliasOf(symbol, args);
  const tuple = classTupleType(cls);
  if (tuple === undefined) return instance;
  const applied = substituteInstance(contextOf(cls.module), tuple, instance);
  return applied.kind === TypeKind.Tuple ? tupleOf(applied.items, instance) : instance;
}

function evaluateAliasUse(alias: SymbolHandle, args: Arguments, at: Span, site: TypeSite): Type {
  if (args !== undefined && isMalformedAlias(alias)) return ERROR_ANY;
  const cx = siteContext(site);
  const symbols = aliasVariableSymbols(alias);
  const shapes = shapesOfVariables(symbols);
  const parameters = (): readonly TypeVariable[] => aliasParameters(alias);
  const types = matchTypeArguments({ name: alias.name, symbols, shapes, parameters }, args, at, site);
  const isChecked =
    args !== undefined && isReporting(site) && checkArgumentBounds(alias.name, parameters(), types, at, site);
  if (isRecursiveType(alias)) return aliasOf(alias, types);
  const { target } = aliasDefinition(alias);
  if (shapes.length === 0) return target;
  const applied = substitute(cx, target, bindArguments(cx, parameters(), types));
  if (isChecked) checkExpandedBounds(applied, at, site);
  return applied;
}

function matchTypeArguments(target: GenericTarget, args: Arguments, at: Span, site: TypeSite): readonly Type[] {
  const { shapes } = target;
  if (args === undefined) {
    if (shapes.some((_, index) => !hasUsableDefault(target, index, site))) omittedArgument(target.name, at, site);
    return fillOmitted(target, [], anyType(AnyReason.OmittedArguments), site);
  }
  const variadic = shapes.findIndex((shape) => shape.form === "TypeVarTuple");
  const types = evaluateTypeArguments(shapes, args, variadic >= 0, at, site);
  if (variadic >= 0) return matchVariadic(target, types, variadic, at, site);
  const required = shapes.findLastIndex((shape) => !shape.hasDefault) + 1;
  const least = Math.min(required, shapes.findIndex((shape) => shape.hasDefault) >>> 0);
  if (types.length < least || types.length > shapes.length) {
    site.report(at, wrongTypeArgumentCount(target.name, least, shapes.length, types.length));
    return fillOmitted(target, [], ERROR_ANY, site);
  }
  return fillOmitted(target, checkArgumentForms(shapes, types, at, site), ERROR_ANY, site);
}

function evaluateTypeArguments(
  shapes: readonly VariableShape[],
  args: readonly Expression[],
  isVariadic: boolean,
  at: Span,
  site: TypeSite,
): readonly Type[] {
  const cx = siteContext(site);
  const hasParamSpec = shapes.some((shape) => shape.form === "ParamSpec");
  const isLoneParamSpec = hasParamSpec && shapes.length === 1;
  const allowed = (hasParamSpec ? Allowed.Parameters : 0) | Allowed.Unpack;
  const types = spliceUnpacked(
    args.map((node) => evaluateType(node, site, allowed)),
    at,
    site,
  );
  if (isLoneParamSpec) {
    // With one ParamSpec and nothing else, `C[int, str]` is short for `C[[int, str]]`.
    if (types.length === 1 && (isParameterList(types[0]) || types[0].kind === TypeKind.Any)) return types;
    const items = types.map((type) => (isParameterList(type) ? rejectType(site, at, nestedParameterList()) : type));
    return [parametersOf(positionalParameters(cx, items))];
  }
  const unpack = isVariadic ? undefined : types.find((type) => type.kind === TypeKind.Unpack);
  if (unpack === undefined) return types;
  if (unpack !== unpackOf(variableTuple(cx, ERROR_ANY))) site.report(at, misplacedUnpack());
  return shapes.map(() => ERROR_ANY);
}

function isParameterList(type: Type): boolean {
  return type.kind === TypeKind.Parameters || type.kind === TypeKind.ParamSpec;
}

function checkArgumentForms(
  shapes: readonly VariableShape[],
  types: readonly Type[],
  at: Span,
  site: TypeSite,
): readonly Type[] {
  const wantsList = (index: number): boolean => shapes[index].form === "ParamSpec";
  const wrong = types.findIndex(
    (type, index) => type.kind !== TypeKind.Any && wantsList(index) !== isParameterList(type),
  );
  if (wrong < 0) return types;
  site.report(
    at,
    wantsList(wrong) ? paramSpecNeedsList(site.isApplication ? "misc" : "valid-type") : listForOrdinaryVariable(),
  );
  return types.map(() => ERROR_ANY);
}

function matchVariadic(
  target: GenericTarget,
  types: readonly Type[],
  variadic: number,
  at: Span,
  site: TypeSite,
): readonly Type[] {
  const { shapes } = target;
  const after = shapes.length - variadic - 1;
  const unpack = types.findIndex((type) => type.kind === TypeKind.Unpack);
  const unpacked = unpack < 0 ? undefined : types[unpack];
  let items = types;
  const last = types.at(-1);
  const omitsParamSpec =
    after === 1 &&
    shapes[variadic + 1].form === "ParamSpec" &&
    last?.kind !== TypeKind.Any &&
    !(last && isParameterList(last));
  const fallback = omitsParamSpec ? target.parameters().at(-1)?.default : undefined;
  if (fallback !== undefined) return matchVariadic(target, [...types, fallback], variadic, at, site);
  if (unpacked?.kind === TypeKind.Unpack) {
    const missingBefore = Math.max(0, variadic - unpack);
    const missingAfter = Math.max(0, after - (types.length - unpack - 1));
    if (missingBefore + missingAfter > 0) {
      if (unpacked.item.kind !== TypeKind.Instance) {
        site.report(at, splitTypeVarTuple());
        return fillOmitted(target, [], ERROR_ANY, site);
      }
      // A tuple of any length supplies the ordinary parameters on either side too.
      const [item] = unpacked.item.args;
      const copies = (count: number): Type[] => Array.from({ length: count }, () => item);
      items = types.toSpliced(unpack, 1, ...copies(missingBefore), unpacked, ...copies(missingAfter));
    }
  } else if (types.length < shapes.length - 1) {
    const least = shapes.filter((shape, index) => index !== variadic && !shape.hasDefault).length;
    if (types.length >= least) return fillOmitted(target, types, ERROR_ANY, site, types.length > 0);
    site.report(at, wrongTypeArgumentCount(target.name, least, undefined, types.length));
    return fillOmitted(target, [], ERROR_ANY, site);
  }
  const middle = items.length - shapes.length + 1;
  const spread = shapes.flatMap((shape, index) =>
    index === variadic ? Array.from({ length: middle }, () => shape) : [shape],
  );
  return checkArgumentForms(spread, items, at, site);
}

/** Adds an argument for each parameter after those given: its default, or else `any`. */
function fillOmitted(
  target: GenericTarget,
  given: readonly Type[],
  any: AnyType,
  site: TypeSite,
  leavesVariadicEmpty = false,
): readonly Type[] {
  const { shapes } = target;
  if (given.length === shapes.length) return given;
  const cx = siteContext(site);
  const types = [...given];
  for (let index = given.length; index < shapes.length; index++) {
    const isVariadic = shapes[index].form === "TypeVarTuple";
    if (isVariadic && leavesVariadicEmpty) continue;
    const fallback = hasUsableDefault(target, index, site) ? target.parameters()[index]?.default : undefined;
    if (fallback === undefined) {
      types.push(isVariadic ? unpackOf(variableTuple(cx, any)) : any);
      continue;
    }
    const isDependent = (fallback.flags & TypeFlags.HasTypeVariable) !== 0;
    const value = isDependent
      ? substitute(cx, fallback, bindArguments(cx, target.parameters().slice(0, index), types))
      : fallback;
    if (value.kind === TypeKind.Unpack && value.item.kind === TypeKind.Tuple) types.push(...value.item.items);
    else types.push(value);
  }
  return types;
}

/** A default can't be filled in while it is itself being worked out. */
function hasUsableDefault({ shapes, symbols }: GenericTarget, index: number, { within, defining }: TypeSite): boolean {
  if (!shapes[index].hasDefault) return false;
  return within !== "type variable" || defining === undefined || !defaultLeadsTo(symbols[index], defining);
}

/** By the specification, `A: TypeAlias = list` stands for `list[Any]`. For mypy it stands for `list`. */
function isSpecializedAlias(symbol: SymbolHandle): boolean {
  const isSubject =
    symbol.module.origin === "user" &&
    optionsOf(symbol.module).rules.strictAliases &&
    meaningOf(symbol) === SymbolMeaning.Alias;
  return isSubject && aliasSyntaxOf(symbol)?.form === "annotated";
}
