// The ways in which an argument can reach a parameter: at a position, or under a keyword. Each is a *route*.
//
// In `def f(a, /, b, *rest, c)`, position 0 leads to `a`, position 1 and the keyword `b` to `b`, every later position to
// `rest`, and the keyword `c` to `c`. Two signatures are compared by following the same route into both.

import { ParameterKind } from "../../syntax/tree";
import { isPositional, keywordName } from "../shapes/signatures";
import type { Parameter, Type } from "../type";

/** A parameter, as a caller sees it. `*args` and `**kwargs` have neither a position nor a keyword of their own. */
export interface Slot {
  readonly position: number | undefined;
  readonly keyword: string | undefined;
  readonly type: Type;
  readonly isRequired: boolean;
}

export interface Slots {
  /** The positional ones come first. */
  readonly single: readonly Slot[];
  readonly positionalCount: number;
  readonly star: Slot | undefined;
  readonly doubleStar: Slot | undefined;
}

export interface Route {
  readonly isByKeyword: boolean;
  readonly wanted: Slot;
  /** Absent where the route leads nowhere in the offered signature. */
  readonly offered: Slot | undefined;
}

export function slotsOf(parameters: readonly Parameter[]): Slots {
  const single: Slot[] = [];
  let positionalCount = 0;
  let star: Slot | undefined;
  let doubleStar: Slot | undefined;
  for (const parameter of parameters) {
    const { kind, type, hasDefault } = parameter;
    if (kind === ParameterKind.Star) star = { position: undefined, keyword: undefined, type, isRequired: false };
    else if (kind === ParameterKind.DoubleStar)
      doubleStar = { position: undefined, keyword: undefined, type, isRequired: false };
    else {
      const position = isPositional(parameter) ? positionalCount++ : undefined;
      single.push({ position, keyword: keywordName(parameter), type, isRequired: !hasDefault });
    }
  }
  return { single, positionalCount, star, doubleStar };
}

export function slotAtPosition(slots: Slots, position: number | undefined): Slot | undefined {
  if (position === undefined) return undefined;
  return position < slots.positionalCount ? slots.single[position] : slots.star;
}

export function slotUnderKeyword(slots: Slots, keyword: string | undefined): Slot | undefined {
  if (keyword === undefined) return undefined;
  for (const slot of slots.single) if (slot.keyword === keyword) return slot;
  return slots.doubleStar;
}

/** Whether a call to `caller` must pass a value for the slot by one of its routes, and may pass another by the other. */
export function mayGetTwoValues(slot: Slot, caller: Slots): boolean {
  const [placed, named] = [slotAtPosition(caller, slot.position), slotUnderKeyword(caller, slot.keyword)];
  return placed !== undefined && named !== undefined && placed !== named && (placed.isRequired || named.isRequired);
}

/** Every route into `wanted`. One route stands for all the positions, and one for all the keywords, that neither lists. */
export function routesBetween(offered: Slots, wanted: Slots): Route[] {
  const routes: Route[] = [];
  const end = wanted.star ? Math.max(wanted.positionalCount, offered.positionalCount) + 1 : wanted.positionalCount;
  for (let position = 0; position < end; position++) {
    const slot = slotAtPosition(wanted, position);
    if (slot) routes.push({ isByKeyword: false, wanted: slot, offered: slotAtPosition(offered, position) });
  }
  for (const slot of wanted.single) {
    if (slot.keyword !== undefined)
      routes.push({ isByKeyword: true, wanted: slot, offered: slotUnderKeyword(offered, slot.keyword) });
  }
  const rest = wanted.doubleStar;
  if (rest === undefined) return routes;
  for (const slot of offered.single) {
    if (slotUnderKeyword(wanted, slot.keyword) === rest)
      routes.push({ isByKeyword: true, wanted: rest, offered: slot });
  }
  routes.push({ isByKeyword: true, wanted: rest, offered: offered.doubleStar });
  return routes;
}
