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
import { sharedArguments } from "../../types/relations/shared-calls";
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

/** Given the types of a call that suits both, whether the first always gets the call, so that no harm is done. */
type Excuse = (args: readonly SharedArgument[]) => boolean;

/** For overloads, in their order. It is no conflict if the first takes whatever the second does of their shared calls. */
export function overloadsConflict(
  cx: TypeContext,
  first: CallableType,
  second: CallableType,
  cls: ClassHandle | undefined,
): boolean {
  return conflict(cx, first, second, cls, (args) =>
    args.every(([own, other]) => relates(cx, other, own, Relation.AtRunTime)),
  );
}

/** For `__add__` and `__radd__`, in the order that Python tries them. */
export function operatorMethodsConflict(
  cx: TypeContext,
  first: CallableType,
  second: CallableType,
  cls: ClassHandle | undefined,
): boolean {
  return conflict(cx, first, second, cls, () => false);
}

function conflict(
  cx: TypeContext,
  first: CallableType,
  second: CallableType,
  cls: ClassHandle | undefined,
  excuse: Excuse,
): boolean {
  const variables = [...first.variables, ...second.variables, ...(cls ? classTypeParameters(cls) : [])].filter(
    isPlainVariable,
  );
  const waysFor = (type: Type, made: Substitution): [Type, Substitution][] => {
    const own = mentionedVariables(type)
      .filter(isPlainVariable)
      .filter((each) => includesVariable(variables, each));
    return choicesFor(own, made).map((choices) => [substitute(cx, type, choices), choices]);
  };
  let budget = MAX_SIGNATURE_VARIANTS ** 2;
  const search = (call: SharedCall, chosen: readonly SharedArgument[], made: readonly Substitution[]): boolean => {
    const isComplete = chosen.length === call.args.length;
    const [one, other] = isComplete ? call.results : call.args[chosen.length];
    const others = waysFor(other, made[1]);
    return waysFor(one, made[0]).some(([a, ownChoices]) =>
      others.some(([b, otherChoices]) => {
        if (--budget < 0) return false;
        if (isComplete) return !relates(cx, a, b, Relation.AtRunTime) && !excuse(chosen);
        return surelyShareValue(cx, a, b) && search(call, [...chosen, [a, b]], [ownChoices, otherChoices]);
      }),
    );
  };
  const maySuitBoth = ([one, other]: SharedArgument): boolean =>
    waysFor(one, new Map()).some(([a]) => waysFor(other, new Map()).some(([b]) => surelyShareValue(cx, a, b)));
  return sharedCalls(cx, first, second).some(
    (call) => call.args.every(maySuitBoth) && search(call, [], [new Map(), new Map()]),
  );
}

/** The smallest call that suits both, as written for the second and as written for the first. */
function sharedCalls(cx: TypeContext, first: CallableType, second: CallableType): SharedCall[] {
  const naming = first.isUnannotated || second.isUnannotated ? Relation.FreeParameterNames : Relation.Assignable;
  const writtenFor = (model: CallableType, other: CallableType): SharedCall[] => {
    // A ParamSpec or a TypeVarTuple has no list of choices, and takes whatever the other signature has there.
    const variadic = copyCallable(other, { variables: other.variables.filter((each) => !isPlainVariable(each)) });
    const special = specialize(cx, variadic, model, fitSignatures);
    const args = special && sharedArguments(cx, special, model, naming);
    return special && args ? [{ args, results: [special.returns, model.returns] }] : [];
  };
  const turned = ({ args, results }: SharedCall): SharedCall => ({
    args: args.map(([a, b]) => [b, a]),
    results: [results[1], results[0]],
  });
  return [...writtenFor(second, first), ...writtenFor(first, second).map(turned)];
}
