// Overloads are tried in order, on the static types of the arguments. The pair
//
//     def f(x: int) -> int        def f(x: object) -> str
//
// is unsafe: an int held in a variable of type `object` picks the second, yet the implementation sees an int.
// So two signatures conflict if some call suits both, and the first then gives a result that the second doesn't promise.
//
// A type variable stands for each of its choices in turn, or else for its bound. The choices are made one argument at a
// time, and dropped as soon as an argument can't suit both, so most pairs of overloads cost a few comparisons.

import { classTypeParameters } from "../../declarations/generics/class-parameters";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { copyCallable } from "../../types/create";
import { variableExtent } from "../../types/erase";
import { surelyShareValue } from "../../types/relations/overlap";
import { Relation } from "../../types/relations/relation";
import type { SharedArgument } from "../../types/relations/shared-calls";
import { haveRoomForEachOther, sharedArguments } from "../../types/relations/shared-calls";
import { takesCallsOf } from "../../types/relations/signatures";
import { isProperSubtype, relates } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { fitSignatures } from "../../types/solving/fit-functions";
import { specialize } from "../../types/solving/instantiate";
import type { Substitution } from "../../types/substitute";
import { substitute, substituteCallable } from "../../types/substitute";
import { includesVariable, mentionedVariables } from "../../types/traverse";
import type { CallableType, Type, TypeVariable, TypeVarType } from "../../types/type";
import { TypeKind } from "../../types/type";

/** Each restricted type variable multiplies the ways to read a signature, so past this many the rest aren't tried. */
const MAX_SIGNATURE_VARIANTS = 256;

function isPlainVariable(variable: TypeVariable): variable is TypeVarType {
  return variable.kind === TypeKind.TypeVar;
}

/** Every way to extend `made` with a choice for each of the variables. */
function choicesFor(variables: readonly TypeVarType[], made: Substitution): Substitution[] {
  let ways = [made];
  for (const { variableId, values, upperBound } of variables) {
    if (made.has(variableId)) continue;
    const choices = values.length > 0 ? values : [upperBound];
    ways = ways.flatMap((way) => choices.map((choice) => new Map(way).set(variableId, choice)));
    ways.length = Math.min(ways.length, MAX_SIGNATURE_VARIANTS);
  }
  return ways;
}

export function withEachRestrictedValue(cx: TypeContext, signature: CallableType): readonly CallableType[] {
  const restricted = signature.variables.filter(isPlainVariable).filter(({ values }) => values.length > 0);
  return choicesFor(restricted, new Map()).map((choices) => substituteCallable(cx, signature, choices));
}

/** Whether every call that fits `later` fits `earlier` too. Only a parameter of type `Any` is sure to take an `Any`. */
export function shadowsOverload(cx: TypeContext, earlier: CallableType, later: CallableType): boolean {
  // mypy can't tell where the earlier one has a ParamSpec.
  if (earlier.variables.some(({ kind }) => kind === TypeKind.ParamSpec)) return false;
  if (!haveRoomForEachOther(earlier, later)) return false;
  const extents = earlier.variables
    .filter(isPlainVariable)
    .map((each) => [each.variableId, variableExtent(each)] as const);
  const surelyPasses = (argument: Type, parameter: Type): boolean =>
    properType(cx, parameter).kind === TypeKind.Any || isProperSubtype(cx, argument, parameter);
  return takesCallsOf(cx, substituteCallable(cx, earlier, new Map(extents)), later, Relation.Proper, surelyPasses);
}

/** A call that suits two signatures, with their type variables still to be chosen. */
interface SharedCall {
  readonly args: readonly SharedArgument[];
  readonly results: readonly [first: Type, second: Type];
}

/** The choices made so far for the variables of the first and of the second signature. */
type Choices = readonly [first: Substitution, second: Substitution];

interface Search {
  readonly cx: TypeContext;
  /** Those of both signatures and of their class. */
  readonly variables: readonly TypeVarType[];
  /** How many more choices may be tried. */
  budget: number;
}

const NO_CHOICES: Choices = [new Map(), new Map()];

/** For overloads, in their order. There is no harm if the first takes all that the second does of their shared calls. */
export function overloadsConflict(
  cx: TypeContext,
  first: CallableType,
  second: CallableType,
  cls: ClassHandle | undefined,
): boolean {
  if (!haveRoomForEachOther(first, second)) return false;
  const search = searchOver(cx, first, second, cls);
  const calls = sharedCalls(cx, first, second);
  const reachesSecond = (made: Choices): boolean =>
    calls.asForFirst === undefined ||
    calls.asForFirst.args.some((pair) =>
      someChoice(search, pair, made, (own, other) => !relates(cx, other, own, Relation.AtRunTime)),
    );
  return [calls.asForFirst, calls.asForSecond].some((call) => call && breaksPromise(search, call, reachesSecond));
}

/** For `__add__` and `__radd__`, in the order that Python tries them. */
export function operatorMethodsConflict(
  cx: TypeContext,
  first: CallableType,
  second: CallableType,
  cls: ClassHandle | undefined,
): boolean {
  const search = searchOver(cx, first, second, cls);
  const { asForFirst, asForSecond } = sharedCalls(cx, first, second);
  return [asForFirst, asForSecond].some((call) => call && breaksPromise(search, call, () => true));
}

function searchOver(cx: TypeContext, first: CallableType, second: CallableType, cls: ClassHandle | undefined): Search {
  const variables = [...first.variables, ...second.variables, ...(cls ? classTypeParameters(cls) : [])];
  return { cx, variables: variables.filter(isPlainVariable), budget: MAX_SIGNATURE_VARIANTS ** 2 };
}

/** Whether the test holds for some choice of the variables in a pair of types. */
function someChoice(
  search: Search,
  [one, other]: SharedArgument,
  made: Choices,
  test: (one: Type, other: Type, made: Choices) => boolean,
): boolean {
  const { cx, variables } = search;
  const waysFor = (type: Type, earlier: Substitution): Substitution[] => {
    const mentioned = mentionedVariables(type);
    return choicesFor(
      variables.filter((each) => includesVariable(mentioned, each)),
      earlier,
    );
  };
  const otherWays = waysFor(other, made[1]);
  return waysFor(one, made[0]).some((own) =>
    otherWays.some(
      (its) => search.budget-- > 0 && test(substitute(cx, one, own), substitute(cx, other, its), [own, its]),
    ),
  );
}

/** Whether for some choices the call suits both, the first's result isn't one of the second's, and `matters` holds. */
function breaksPromise(search: Search, { args, results }: SharedCall, matters: (made: Choices) => boolean): boolean {
  const { cx } = search;
  const goOn = (index: number, earlier: Choices): boolean =>
    index < args.length
      ? someChoice(search, args[index], earlier, (a, b, made) => surelyShareValue(cx, a, b) && goOn(index + 1, made))
      : someChoice(search, results, earlier, (a, b, made) => !relates(cx, a, b, Relation.AtRunTime) && matters(made));
  const maySuitBoth = (pair: SharedArgument): boolean =>
    someChoice(search, pair, NO_CHOICES, (a, b) => surelyShareValue(cx, a, b));
  return args.every(maySuitBoth) && goOn(0, NO_CHOICES);
}

/** The smallest call that suits both, as it would be written for each. */
function sharedCalls(
  cx: TypeContext,
  first: CallableType,
  second: CallableType,
): Record<"asForFirst" | "asForSecond", SharedCall | undefined> {
  const naming = first.isUnannotated || second.isUnannotated ? Relation.FreeParameterNames : Relation.Assignable;
  const writtenFor = (model: CallableType, other: CallableType): SharedCall | undefined => {
    // A ParamSpec or a TypeVarTuple has no list of choices, and takes whatever the other signature has there.
    const variadic = copyCallable(other, { variables: other.variables.filter((each) => !isPlainVariable(each)) });
    const special = specialize(cx, variadic, model, fitSignatures);
    const args = special && sharedArguments(cx, special, model, naming);
    return special && args && { args, results: [special.returns, model.returns] };
  };
  const turned = ([a, b]: SharedArgument): SharedArgument => [b, a];
  const call = writtenFor(first, second);
  return {
    asForFirst: call && { args: call.args.map(turned), results: turned(call.results) },
    asForSecond: writtenFor(second, first),
  };
}
