// Fitting into a signature. The source's result must fit the target's, and the target's arguments the source's parameters.
//
// A generic source may be called at any type, so its variables are *borrowed*: they become unknowns too.
//
//     def [U] (U) -> list[U]  into  Callable[[int], T]       U is above int, and T above list[U]

import { copyCallable, copyVariable, parametersOf, SPECIAL_ANY } from "../create";
import { callSignatureOf, constructorOf } from "../relations/protocols";
import { routesBetween, slotsOf } from "../relations/routes";
import { takesCallsOf } from "../relations/signatures";
import { isProtocolInstance } from "../shapes/instances";
import type { ParameterList } from "../shapes/signatures";
import {
  bareParamSpec,
  isPositional,
  paramSpecOfCallable,
  plainParameters,
  positionalItems,
  starParameterOf,
} from "../shapes/signatures";
import { includesVariable, mentionedVariables } from "../traverse";
import type { CallableType, FunctionLike, Parameter, ProperType, Type, TypeOfType, TypeVariable } from "../type";
import { TypeKind } from "../type";
import { addLowerBound, addUpperBound, mayHaveUnknowns, withFreshVariables } from "./bounds";
import type { Fitting } from "./fit";
import { fit, tryFit, withUnknownsAsAny } from "./fit";
import { fitItems } from "./fit-tuples";
import { valueOfVariable } from "./solve";

/** Above the depth of any nested call, and below what `freshBeside` gives. */
const BORROWED_FRESHNESS = 2048;

export function fitIntoFunction(fitting: Fitting, source: ProperType, target: FunctionLike): void {
  const { cx } = fitting;
  if (source.kind === TypeKind.Instance) {
    // A call that makes a callable object learns from an expected signature only if it makes a callback protocol.
    const isRelevant = mayHaveUnknowns(target) || isProtocolInstance(cx, source);
    const call = isRelevant ? callSignatureOf(cx, source) : undefined;
    if (call !== undefined) fit(fitting, call, target);
  } else if (target.kind === TypeKind.Overloaded) {
    const served =
      source.kind === TypeKind.Callable ? target.items.filter((item) => serves(fitting, item, source)) : [];
    for (const item of served.length > 0 ? served : target.items) fit(fitting, source, item);
  } else if (source.kind === TypeKind.Overloaded) {
    fit(fitting, source.items.find((item) => serves(fitting, item, target)) ?? source.items[0], target);
  } else if (source.kind === TypeKind.TypeOf) fitClassIntoSignature(fitting, source, target);
  else if (source.kind === TypeKind.Callable) fitGenericSignatures(fitting, source, target);
}

function serves(fitting: Fitting, item: CallableType, model: CallableType): boolean {
  const { cx } = fitting;
  const isLenient = cx.options.rules.overloadFitsAnySolution && paramSpecOfCallable(model) === undefined;
  return takesCallsOf(cx, item, isLenient ? (withUnknownsAsAny(fitting, model) as CallableType) : model);
}

/** A subclass may have any constructor, so its parameters count only where a ParamSpec asks for them. */
function fitClassIntoSignature(fitting: Fitting, source: TypeOfType, target: CallableType): void {
  fit(fitting, source.item, target.constructs ?? target.returns);
  if (paramSpecOfCallable(target) !== undefined)
    fit(fitting, constructorOf(fitting.cx, source.item), copyCallable(target, { returns: SPECIAL_ANY }));
}

function fitGenericSignatures(fitting: Fitting, source: CallableType, target: CallableType): void {
  const { bounds } = fitting;
  const own = target.variables.filter((variable) => bounds.unknownFor(variable) === undefined);
  const borrowed = withBorrowedVariables(fitting, source, target);
  if (own.length === 0) {
    fitSignatures(fitting, borrowed, target);
    return;
  }
  // The target's own variables mean nothing outside it.
  const staysInside = (bound: Type): boolean => mentionedVariables(bound).some((each) => includesVariable(own, each));
  const trial = tryFit(fitting, (inner) => fitSignatures(inner, borrowed, target));
  bounds.adopt(trial, (bound) => (staysInside(bound) ? undefined : bound));
}

function withBorrowedVariables({ cx, bounds }: Fitting, source: CallableType, target: CallableType): CallableType {
  const variables: TypeVariable[] = [];
  for (const variable of source.variables) {
    const unknown = bounds.unknownFor(variable);
    if (unknown === undefined) variables.push(variable);
    // A lambda is generic in the unknowns that its parameters were given. The link to itself says that one may stay so.
    else addLowerBound(unknown, valueOfVariable(cx, variable));
  }
  if (variables.length === 0) return source;
  // With `...` nothing would pin down a method's `Self`, and it is more useful left as it is than solved to nothing.
  if (target.isEllipsis && variables.some((each) => each.kind === TypeKind.TypeVar && each.isSelf)) return source;
  const generic = variables.length === source.variables.length ? source : copyCallable(source, { variables });
  // Variables that were told apart by their freshness stay apart.
  const borrowed = withFreshVariables(cx, generic, BORROWED_FRESHNESS + (variables[0].freshness % BORROWED_FRESHNESS));
  for (const variable of borrowed.variables) bounds.include(variable, true);
  return borrowed;
}

/** Each side's variables are taken as they are. */
export function fitSignatures(fitting: Fitting, source: CallableType, target: CallableType): void {
  fit(fitting, ...resultsOf(source, target));
  fitParameters(fitting, source, target);
}

/** The results to compare: the narrowed types, if both are guards of one kind. */
export function resultsOf(a: CallableType, b: CallableType): [Type, Type] {
  const areGuards = a.guard !== undefined && b.guard !== undefined && a.guard.isTypeIs === b.guard.isTypeIs;
  return areGuards ? [a.guard.type, b.guard.type] : [a.returns, b.returns];
}

export function fitParameters(fitting: Fitting, source: ParameterList, target: ParameterList): void {
  const { cx } = fitting;
  const offered = { ...source, parameters: plainParameters(cx, source.parameters) };
  const wanted = { ...target, parameters: plainParameters(cx, target.parameters) };
  if (captureRest(fitting, wanted, offered, true) || captureRest(fitting, offered, wanted, false)) return;
  const takesItems = (list: ParameterList, other: ParameterList): boolean =>
    starParameterOf(list.parameters)?.type.kind === TypeKind.Unpack &&
    list.parameters.some(({ type }) => mayHaveUnknowns(type)) &&
    paramSpecOfCallable(other) === undefined;
  if (takesItems(wanted, offered) || takesItems(offered, wanted))
    fitItems(fitting, positionalItems(cx, wanted.parameters), positionalItems(cx, offered.parameters));
  else fitByRoutes(fitting, offered.parameters, wanted.parameters);
}

/** If `pattern` ends in an unknown ParamSpec, that takes what is left of `other` after the parameters before it. */
function captureRest(fitting: Fitting, pattern: ParameterList, other: ParameterList, isTarget: boolean): boolean {
  const { bounds } = fitting;
  const paramSpec = paramSpecOfCallable(pattern);
  const unknown = paramSpec && bounds.unknownFor(paramSpec);
  if (paramSpec === undefined || unknown === undefined) return false;
  const { prefix } = paramSpec;
  const rest = parametersAfter(other, prefix.length);
  if (rest === undefined) return false;
  const matched = other.parameters.slice(0, prefix.length);
  if (isTarget) fitByRoutes(fitting, matched, prefix);
  else fitByRoutes(fitting, prefix, matched);
  const linked = rest.kind === TypeKind.ParamSpec && rest.prefix.length === 0 ? bounds.unknownFor(rest) : undefined;
  if (linked === unknown) return true;
  const [addOwn, addOther] = isTarget ? [addLowerBound, addUpperBound] : [addUpperBound, addLowerBound];
  addOwn(unknown, rest);
  if (linked !== undefined) addOther(linked, bareParamSpec(paramSpec));
  return true;
}

/** Absent where they would have to come out of a ParamSpec. */
function parametersAfter(list: ParameterList, count: number): Type | undefined {
  const { parameters, isEllipsis, isImprecise } = list;
  const paramSpec = paramSpecOfCallable(list);
  if (paramSpec === undefined) {
    const rest = parameters.slice(Math.min(count, parameters.filter(isPositional).length));
    return parametersOf(rest, { isEllipsis, isImprecise });
  }
  const { prefix } = paramSpec;
  return count <= prefix.length ? copyVariable(paramSpec, { prefix: prefix.slice(count) }) : undefined;
}

function fitByRoutes(fitting: Fitting, source: readonly Parameter[], target: readonly Parameter[]): void {
  const isWhole = ({ kind }: Type): boolean => kind !== TypeKind.ParamSpec && kind !== TypeKind.Unpack;
  for (const { wanted, offered } of routesBetween(slotsOf(source), slotsOf(target))) {
    if (offered !== undefined && isWhole(offered.type) && isWhole(wanted.type)) fit(fitting, wanted.type, offered.type);
  }
}
