// `Callable[...]`, and the lists of parameters that a ParamSpec stands for.

import {
  concatenateNeedsParamSpec,
  invalidCallableParameters,
  malformedCallable,
  nestedConcatenate,
} from "../../diagnostics/messages/type-expressions";
import type { SymbolHandle } from "../../names/handles";
import type { Expression } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { boolType, functionFallback, namedInstance, objectType, plainTuple, strType } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import {
  callableOf,
  copyVariable,
  ERROR_ANY,
  EXPLICIT_ANY,
  parameterOf,
  parametersOf,
  unpackOf,
} from "../../types/create";
import type { Parameter, ParametersType, ParamSpecType, Type, TypeGuardResult, TypeVariable } from "../../types/type";
import { TypeKind } from "../../types/type";
import { classHierarchy } from "../classes/hierarchy";
import { unboundVariableSymbols, variablesBySymbol } from "../generics/scoping";
import { variableShape, variableTemplate } from "../generics/type-variable";
import { specialFormOf } from "../special-forms";
import { headOf, isTypeShaped, unquoted } from "../syntax-shapes";
import { classNamedBy, resolveTypeName, resolveTypeSymbol } from "../type-names";
import { evaluateArgumentConstructors } from "./argument-constructors";
import { evaluateType } from "./evaluate";
import type { TypeSite } from "./site";
import { Allowed, isRejected, rejectType, siteContext } from "./site";
import { omittedArgument, spliceUnpacked, variableTuple } from "./special-form";

export function evaluateCallable(args: readonly Expression[] | undefined, at: Span, outer: TypeSite): Type {
  const fallback = functionFallback(siteContext(outer));
  if (args === undefined) {
    const any = omittedArgument("Callable", at, outer);
    return callableOf({ parameters: starParameters(any), returns: any, fallback, isEllipsis: true });
  }
  if (args.length !== 2) return rejectType(outer, at, malformedCallable());
  const { site, variables } = bindCallableVariables(args, outer);
  const list = evaluateCallableParameters(args[0], site);
  if (list === undefined) return ERROR_ANY;
  const { returns, guard } = evaluateReturnAnnotation(args[1], site);
  return callableOf({ parameters: list.parameters, isEllipsis: list.isEllipsis, returns, guard, fallback, variables });
}

/** A `Callable` is itself generic in the type variables in it that nothing around it binds. */
function bindCallableVariables(
  args: readonly Expression[],
  site: TypeSite,
): { site: TypeSite; variables: readonly TypeVariable[] } {
  if (site.within === "alias" || site.within === "declared alias") return { site, variables: [] };
  const inParameters = unboundVariableSymbols([args[0]], site, "enter-callables");
  const symbols = [...new Set([...inParameters, ...unboundVariableSymbols([args[1]], site, "skip-callables")])];
  if (symbols.length === 0) return { site, variables: [] };
  const variables = symbols.map((symbol) => variableTemplate(symbol));
  const ownVariables = new Map([...(site.ownVariables ?? []), ...variablesBySymbol(symbols, variables)]);
  return { site: { ...site, ownVariables }, variables };
}

function evaluateCallableParameters(node: Expression, site: TypeSite): ParametersType | undefined {
  const first = unquoted(node);
  if (first.kind === NodeKind.List) return parametersOf(evaluateParameterList(first.items, site));
  const type = isTypeShaped(first, site.scope, true) ? evaluateType(first, site, Allowed.Parameters) : undefined;
  if (type?.kind === TypeKind.Parameters) return type;
  if (type?.kind === TypeKind.ParamSpec) return parametersOf([...type.prefix, ...paramSpecStarParameters(type, site)]);
  if (type !== undefined && isRejected(type) && mentionsParamSpec(first, site)) return anyParameters([]);
  site.report(node, invalidCallableParameters());
  return undefined;
}

function mentionsParamSpec(node: Expression, site: TypeSite): boolean {
  const symbol = resolveTypeSymbol(site.scope, headOf(node), site.header);
  return (
    symbol !== undefined && (specialFormOf(symbol) === "Concatenate" || variableShape(symbol)?.form === "ParamSpec")
  );
}

export function evaluateReturnAnnotation(
  node: Expression,
  site: TypeSite,
): { returns: Type; guard: TypeGuardResult | undefined } {
  const inner = unquoted(node);
  if (inner.kind === NodeKind.Subscript && inner.index.kind !== NodeKind.Tuple) {
    const form = specialFormOf(resolveTypeName(site.scope, inner.value, site.header));
    if (form === "TypeGuard" || form === "TypeIs") {
      const guard = { type: evaluateType(inner.index, site), isTypeIs: form === "TypeIs" };
      return { returns: boolType(siteContext(site)), guard };
    }
  }
  return { returns: evaluateType(node, site), guard: undefined };
}

export function starParameters(type: Type): Parameter[] {
  return [parameterOf(ParameterKind.Star, undefined, type), parameterOf(ParameterKind.DoubleStar, undefined, type)];
}

/** `...`, after what `Concatenate` puts before it. */
export function anyParameters(prefix: readonly Parameter[]): ParametersType {
  return parametersOf([...prefix, ...starParameters(EXPLICIT_ANY)], { isEllipsis: true });
}

export function paramSpecFlavor(cx: TypeContext, variable: ParamSpecType, flavor: "args" | "kwargs"): ParamSpecType {
  const object = objectType(cx);
  const upperBound =
    flavor === "args" ? variableTuple(cx, object) : namedInstance(cx, "builtins.dict", [strType(cx), object]);
  return copyVariable(variable, { flavor, upperBound, prefix: [] });
}

function paramSpecStarParameters(variable: ParamSpecType, site: TypeSite): Parameter[] {
  const cx = siteContext(site);
  return [
    parameterOf(ParameterKind.Star, undefined, paramSpecFlavor(cx, variable, "args")),
    parameterOf(ParameterKind.DoubleStar, undefined, paramSpecFlavor(cx, variable, "kwargs")),
  ];
}

/** The two halves of `P.args`, or of any other attribute of a ParamSpec. */
export function paramSpecComponentOf(
  annotation: Expression,
  site: TypeSite,
): { symbol: SymbolHandle; name: string } | undefined {
  const node = unquoted(annotation);
  if (node.kind !== NodeKind.Attribute) return undefined;
  const symbol = resolveTypeSymbol(site.scope, node.value, site.header);
  return symbol !== undefined && variableShape(symbol)?.form === "ParamSpec"
    ? { symbol, name: node.name.id }
    : undefined;
}

export function evaluateConcatenate(args: readonly Expression[], at: Span, site: TypeSite): Type {
  const last = args.at(-1);
  if (last === undefined) return rejectType(site, at, concatenateNeedsParamSpec());
  const isList = unquoted(last).kind === NodeKind.List;
  const rest = evaluateType(last, site, isList ? Allowed.Types : Allowed.Parameters);
  const prefix = args
    .slice(0, -1)
    .map((item) => parameterOf(ParameterKind.PositionalOnly, undefined, evaluateType(item, site)));
  if (rest.kind === TypeKind.Parameters) return anyParameters([...prefix, ...rest.parameters.slice(0, -2)]);
  if (rest.kind !== TypeKind.ParamSpec)
    return isRejected(rest) ? ERROR_ANY : rejectType(site, at, concatenateNeedsParamSpec());
  if (rest.prefix.length > 0) site.report(last, nestedConcatenate());
  return copyVariable(rest, { prefix: [...prefix, ...rest.prefix] });
}

/** The `[A, B]` of `Callable[[A, B], R]`. */
function evaluateParameterList(items: readonly Expression[], site: TypeSite): Parameter[] {
  if (items.some((item) => item.kind === NodeKind.Call)) return evaluateArgumentConstructors(items, site);
  const types = items.map((item, index) => {
    const keywords = index === items.length - 1 ? unpackedTypedDict(item, site) : undefined;
    return keywords ?? evaluateType(item, site, Allowed.Unpack);
  });
  const last = types.at(-1);
  if (last?.kind === TypeKind.Unpack && last.item.kind === TypeKind.TypedDict) {
    const positionals = positionalParameters(siteContext(site), spliceUnpacked(types.slice(0, -1), items[0], site));
    return [...positionals, parameterOf(ParameterKind.DoubleStar, undefined, last)];
  }
  return positionalParameters(siteContext(site), spliceUnpacked(types, items[0], site));
}

/** The `[A, B]` of `Task[[A, B]]`. mypy allows nothing to be unpacked there, and takes any arguments from that item on. */
export function evaluateParamSpecArgument(items: readonly Expression[], site: TypeSite): Parameter[] {
  const unpacked = items.findIndex((item) => unpackOperandOf(item, site) !== undefined);
  if (unpacked < 0 || siteContext(site).options.rules.paramSpecArgumentsUnpack)
    return evaluateParameterList(items, site);
  const rest = evaluateType(items[unpacked], site);
  return [...evaluateParameterList(items.slice(0, unpacked), site), parameterOf(ParameterKind.Star, undefined, rest)];
}

function unpackedTypedDict(node: Expression, site: TypeSite): Type | undefined {
  const operand = unpackOperandOf(node, site);
  const cls = operand && classNamedBy(resolveTypeName(site.scope, headOf(unquoted(operand)), site.header));
  return operand && cls && classHierarchy(cls).isTypedDict ? unpackOf(evaluateType(operand, site)) : undefined;
}

/** `X` in `*X` and `Unpack[X]`. */
export function unpackOperandOf(
  annotation: Expression,
  site: Pick<TypeSite, "scope" | "header">,
): Expression | undefined {
  const node = unquoted(annotation);
  if (node.kind === NodeKind.Starred) return node.value;
  if (node.kind !== NodeKind.Subscript || node.index.kind === NodeKind.Tuple) return undefined;
  return specialFormOf(resolveTypeName(site.scope, node.value, site.header)) === "Unpack" ? node.index : undefined;
}

/** From a variadic item on, the types go into one `*args`. */
export function positionalParameters(cx: TypeContext, types: readonly Type[]): Parameter[] {
  const variadic = types.findIndex((type) => type.kind === TypeKind.Unpack);
  const fixed = variadic < 0 ? types : types.slice(0, variadic);
  const parameters = fixed.map((type) => parameterOf(ParameterKind.PositionalOnly, undefined, type));
  if (variadic < 0) return parameters;
  const rest = variadic === types.length - 1 ? types[variadic] : unpackOf(plainTuple(cx, types.slice(variadic)));
  return [
    ...parameters,
    parameterOf(ParameterKind.Star, rest === types[variadic] ? undefined : "args", starItemType(rest)),
  ];
}

/** `*args: *tuple[X, ...]` is `*args: X`. */
export function starItemType(type: Type): Type {
  return type.kind === TypeKind.Unpack && type.item.kind === TypeKind.Instance ? type.item.args[0] : type;
}
