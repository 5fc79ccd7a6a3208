// Whether an offered signature takes every call that a wanted one takes.
//
//     wanted   def (x: int, *, key: str)
//     offered  def (x: float, key: str = "", verbose: bool = False)
//
// It does if every route into the wanted one also leads into the offered one, to a parameter that takes the argument;
// if the offered one requires nothing that a call may leave out; and if no call gives a parameter two values.

import { ParameterKind } from "../../syntax/tree";
import { homogeneousTuple } from "../builtins";
import type { TypeContext } from "../context";
import { properType } from "../shapes/aliases";
import type { ParameterList } from "../shapes/signatures";
import {
  doubleStarParameterOf,
  hasGradualTail,
  isPositional,
  isStarred,
  plainParameters,
  starParameterOf,
} from "../shapes/signatures";
import { isClosedShape, typedDictShape } from "../shapes/typed-dicts";
import { fitParameters } from "../solving/fit-functions";
import { specialize } from "../solving/instantiate";
import type { CallableType, Parameter, Type } from "../type";
import { AnyReason, TypeKind } from "../type";
import { Relation } from "./relation";
import type { Route, Slot, Slots } from "./routes";
import { mayGetTwoValues, routesBetween, slotAtPosition, slotsOf, slotUnderKeyword } from "./routes";
import { relates } from "./subtype";

export type ArgumentTest = (argument: Type, parameter: Type) => boolean;

/** Says nothing of results. A generic signature is first given the values that suit the wanted one's parameters. */
export function takesCallsOf(
  cx: TypeContext,
  offered: CallableType,
  wanted: CallableType,
  relation: Relation = Relation.Assignable,
  passes?: ArgumentTest,
): boolean {
  const special = specialize(cx, offered, wanted, fitParameters);
  const areNamesUnknown = offered.isUnannotated || wanted.isUnannotated;
  const naming = areNamesUnknown ? Relation.FreeParameterNames : 0;
  const test = passes ?? ((argument: Type, parameter: Type): boolean => relates(cx, argument, parameter, relation));
  return special !== undefined && takesArgumentsOf(cx, special, wanted, relation | naming, test);
}

/** The calls that the offered signature must take. */
interface Demand {
  /** Without a `*args: Any` or `**kwargs: Any` that only stands for "and perhaps more". */
  readonly slots: Slots;
  /** The wanted signature leaves open what else is passed, so the offered one may require more. */
  readonly isOpenEnded: boolean;
  readonly namesAreFree: boolean;
  /** The wanted list was guessed from a call, which doesn't show whether a keyword also has a position. */
  readonly positionsAreGuessed: boolean;
  /** `Concatenate[int, P]` has no name for its first parameter. By default, no keyword of `P` is taken to clash with one. */
  readonly keywordsNeverClash: boolean;
}

export function takesArgumentsOf(
  cx: TypeContext,
  offeredList: ParameterList,
  wantedList: ParameterList,
  relation: Relation,
  passes: ArgumentTest,
): boolean {
  const lacksKeywords = doubleStarParameterOf(offeredList.parameters) === undefined;
  if (lacksKeywords && cx.options.rules.openKeywordsNeedDoubleStar && mayPassUnlistedKeys(cx, wantedList)) return false;
  const parameters = plainParameters(cx, offeredList.parameters);
  const demand = demandOf(cx, wantedList, parameters, relation);
  const offered = slotsOf(parameters);
  const routes = routesBetween(offered, demand.slots).filter((route) => isBinding(demand, offered, route));
  return (
    routes.every((route) => route.offered !== undefined && (route.wanted.isRequired || !route.offered.isRequired)) &&
    demand.slots.single.every((slot) => arrivesInOnePlace(demand, offered, slot)) &&
    offered.single.every((slot) => getsOneValue(demand, slot)) &&
    routes.every((route) => route.offered === undefined || passes(...typesAlong(cx, route.wanted, route.offered)))
  );
}

function demandOf(cx: TypeContext, list: ParameterList, offered: readonly Parameter[], relation: Relation): Demand {
  const wanted = plainParameters(cx, list.parameters);
  const isOpenEnded = !(relation & Relation.Proper) && endsInWildcard(cx, wanted, offered);
  const isStrict = cx.options.extraChecks || cx.options.strictConcatenate;
  return {
    slots: slotsOf(isOpenEnded ? wanted.filter((parameter) => !isStarred(parameter)) : wanted),
    isOpenEnded,
    namesAreFree: (relation & Relation.FreeParameterNames) !== 0,
    positionsAreGuessed: list.isImprecise,
    keywordsNeverClash: !isStrict && (isConcatenated(offered) || isConcatenated(wanted)),
  };
}

/** `*args: Any, **kwargs: Any` means `...`. In mypy a last `*args: Any` does too, for positional parameters. */
function endsInWildcard(cx: TypeContext, wanted: readonly Parameter[], offered: readonly Parameter[]): boolean {
  if (cx.options.rules.gradualNeedsBothStars) {
    return [starParameterOf(wanted), doubleStarParameterOf(wanted)].every(
      (each) => each?.type.kind === TypeKind.Any && each.type.reason !== AnyReason.TypeArgument,
    );
  }
  const last = wanted.at(-1);
  if (last?.kind !== ParameterKind.Star) return hasGradualTail(wanted);
  return last.type.kind === TypeKind.Any && offered.every(({ kind }) => kind <= ParameterKind.Star);
}

/** `**kwargs: Unpack[Open]` may be given a dict that has more keys than `Open` lists. */
function mayPassUnlistedKeys(cx: TypeContext, { parameters }: ParameterList): boolean {
  const type = doubleStarParameterOf(parameters)?.type;
  const dict = type?.kind === TypeKind.Unpack ? properType(cx, type.item) : undefined;
  return dict?.kind === TypeKind.TypedDict && !isClosedShape(typedDictShape(cx, dict));
}

/** Only `Concatenate` gives a parameter without a name to something that also takes keywords. */
function isConcatenated(parameters: readonly Parameter[]): boolean {
  const first = parameters[0];
  if (first === undefined || !isPositional(first) || first.name !== undefined) return false;
  return parameters.some((each) => each.name !== undefined || isStarred(each));
}

/** Whether calls are taken to use this route. */
function isBinding(demand: Demand, offeredSlots: Slots, { isByKeyword, wanted, offered }: Route): boolean {
  if (!isByKeyword) return !demand.positionsAreGuessed || !slotUnderKeyword(offeredSlots, wanted.keyword);
  if (wanted === demand.slots.doubleStar) return !demand.keywordsNeverClash || offered?.keyword === undefined;
  return offered !== undefined || !demand.namesAreFree || wanted.position === undefined;
}

/** A parameter's position and keyword may lead apart only to two optional halves, as in `def (a=0, /, *, x=0)`. */
function arrivesInOnePlace(demand: Demand, offered: Slots, wanted: Slot): boolean {
  const [placed, named] = [slotAtPosition(offered, wanted.position), slotUnderKeyword(offered, wanted.keyword)];
  if (placed === undefined || named === undefined || placed === named || demand.positionsAreGuessed) return true;
  return !placed.isRequired && !named.isRequired && placed.keyword === undefined && named.position === undefined;
}

function getsOneValue(demand: Demand, offered: Slot): boolean {
  const { slots, isOpenEnded, keywordsNeverClash, positionsAreGuessed } = demand;
  const isReached = slotAtPosition(slots, offered.position) ?? slotUnderKeyword(slots, offered.keyword);
  if (isReached === undefined) return !offered.isRequired || isOpenEnded;
  return keywordsNeverClash || positionsAreGuessed || !mayGetTwoValues(offered, slots);
}

/** Where only one of two `*args` is unpacked, as `*args: *Ts` is, they are compared as tuples. */
export function typesAlong(cx: TypeContext, from: Slot, to: Slot): [Type, Type] {
  const isStar = ({ position, keyword }: Slot): boolean => position === undefined && keyword === undefined;
  const areAlike = (from.type.kind === TypeKind.Unpack) === (to.type.kind === TypeKind.Unpack);
  if (areAlike || !isStar(from) || !isStar(to)) return [from.type, to.type];
  const asTuple = ({ type }: Slot): Type => (type.kind === TypeKind.Unpack ? type.item : homogeneousTuple(cx, type));
  return [asTuple(from), asTuple(to)];
}
