// Whether some call could suit both of two signatures, as far as the places and names of their parameters go.
//
//     def (path: str, mode: Literal["r"] = ...)
//     def (path: str, mode: Literal["rb"], buffering: int = ...)
//
// The smallest such call passes whatever either requires: here `path` and `mode`. The caller then asks whether the two
// types of each can hold one value. As in mypy, parameters in one place must have the same keyword, if both have one.

import type { TypeContext } from "../context";
import type { ParameterList } from "../shapes/signatures";
import { hasGradualTail, isPositional, isRequired, isStarred, plainParameters } from "../shapes/signatures";
import type { Type } from "../type";
import { Relation } from "./relation";
import type { Slot, Slots } from "./routes";
import { mayGetTwoValues, slotAtPosition, slotsOf, slotUnderKeyword } from "./routes";
import { typesAlong } from "./signatures";

/** The types that the first and the second signature give one argument. */
export type SharedArgument = readonly [first: Type, second: Type];

/** The arguments of the smallest call that is written for `second` and also suits `first`. Absent if there is none. */
export function sharedArguments(
  cx: TypeContext,
  first: ParameterList,
  second: ParameterList,
  relation: Relation,
): SharedArgument[] | undefined {
  const modelParameters = plainParameters(cx, second.parameters);
  const isOpenEnded = hasGradualTail(modelParameters);
  if (isOpenEnded && modelParameters.length === 2) return [];
  const [other, model] = [slotsOf(plainParameters(cx, first.parameters)), slotsOf(modelParameters)];
  const shared: SharedArgument[] = [];
  const filled = new Set<Slot>();
  for (const slot of model.single) {
    const counterpart = counterpartOf(slot, other);
    if (counterpart === undefined) {
      if (slot.isRequired) return undefined;
      continue;
    }
    if (!areWrittenAlike(slot, counterpart, other, relation)) return undefined;
    filled.add(counterpart);
    if (slot.isRequired || counterpart.isRequired) shared.push([counterpart.type, slot.type]);
  }
  for (const slot of other.single) {
    if (isOpenEnded) break;
    if (mayGetTwoValues(slot, model)) return undefined;
    if (!slot.isRequired || filled.has(slot)) continue;
    const stars = [slotAtPosition(model, slot.position), slotUnderKeyword(model, slot.keyword)].flatMap((each) =>
      each === model.star || each === model.doubleStar ? (each ?? []) : [],
    );
    if (stars.length === 0) return undefined;
    for (const star of stars) shared.push([slot.type, star.type]);
  }
  // `*args: int` and `*args: str` both take no arguments at all, but that doesn't count as a shared call.
  if (other.star && model.star) shared.push(typesAlong(cx, other.star, model.star));
  if (other.doubleStar && model.doubleStar) shared.push([other.doubleStar.type, model.doubleStar.type]);
  return shared;
}

/** mypy doesn't consider passing by keyword a required parameter that the other signature has no position for. */
export function haveRoomForEachOther(first: ParameterList, second: ParameterList): boolean {
  const hasRoom = ({ parameters }: ParameterList, other: ParameterList): boolean =>
    parameters.some(isStarred) ||
    parameters.filter(isPositional).length >=
      other.parameters.filter((each) => isPositional(each) && isRequired(each)).length;
  return hasRoom(first, second) && hasRoom(second, first);
}

/** The parameter of that name, or else the one in that place. */
function counterpartOf(slot: Slot, other: Slots): Slot | undefined {
  return slotUnderKeyword(other, slot.keyword) ?? slotAtPosition(other, slot.position);
}

function areWrittenAlike(slot: Slot, counterpart: Slot, other: Slots, relation: Relation): boolean {
  const placed = slotAtPosition(other, slot.position);
  if (slot.position !== undefined && placed !== counterpart) {
    const halves = [placed, counterpart];
    return (
      halves.every((half) => half !== undefined && !half.isRequired) &&
      placed?.keyword === undefined &&
      counterpart.position === undefined
    );
  }
  if (slot.keyword === undefined || slotUnderKeyword(other, slot.keyword) !== undefined) return true;
  if (relation & Relation.FreeParameterNames) return true;
  return counterpart.keyword === undefined && !(slot.isRequired && counterpart.isRequired);
}
