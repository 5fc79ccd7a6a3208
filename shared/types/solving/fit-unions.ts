// Fitting where a side is a union.
//
// Every item of a source must fit, so their bounds add up. A target needs only one of its items to take the source, so
// each is tried, and bounds are kept only if the choice makes no difference:
//
//     int        into  T | None            T is above int: only `T` can take it
//     None       into  T | None            nothing: `None` takes it as it is
//     list[int]  into  T | list[T]         nothing: the items disagree
//     list[T]    into  list[int] | Any     T is `int | Any`

import type { TypeContext } from "../context";
import { SPECIAL_ANY, unionOf } from "../create";
import { isProperSubtype, isSameType, isSubtype } from "../relations/subtype";
import { unionItems } from "../shapes/unions";
import type { ProperType, Type, TypeVariable, UnionType } from "../type";
import { TypeFlags, TypeKind } from "../type";
import type { Bounds, Unknown } from "./bounds";
import { isUnbounded } from "./bounds";
import type { Fitting } from "./fit";
import { fit, tryFit, withUnknownsAsAny } from "./fit";

export function fitUnions(fitting: Fitting, source: ProperType, target: ProperType): void {
  const made = instancesOfClasses(fitting, source);
  const wanted = made && instancesOfClasses(fitting, target);
  if (made !== undefined && wanted !== undefined) fit(fitting, made, wanted);
  else if (source.kind === TypeKind.Union) {
    const keepsUnion = target.kind === TypeKind.Union && fitting.cx.options.rules.unionArgumentsStayUnions;
    if (keepsUnion && fitRestAsOne(fitting, source, target)) return;
    for (const item of source.items) fit(fitting, item, target);
  } else if (target.kind === TypeKind.Union) fitIntoUnion(fitting, source, target);
}

/** `A | B` for `type[A] | type[B]`. */
function instancesOfClasses({ cx }: Fitting, type: ProperType): Type | undefined {
  const items = unionItems(cx, type);
  return items.every((item) => item.kind === TypeKind.TypeOf) ? unionOf(items.map(({ item }) => item)) : undefined;
}

/**
 * Leaves out the items that fit as they are, if just one item with unknowns is there for the rest. `int | str | None`
 * into `T | None` then gives the one bound `int | str`, where two bounds would be joined to `object`.
 */
function fitRestAsOne(fitting: Fitting, source: UnionType, target: UnionType): boolean {
  const { cx, bounds } = fitting;
  const items = unionItems(cx, target);
  const bare = items.filter((item) => bounds.unknownFor(item) !== undefined);
  const open = items.filter((item) => bounds.appearIn(item));
  const isTaken = (value: Type): boolean =>
    items.some((item) => !open.includes(item) && isProperSubtype(cx, value, item));
  const rest = unionItems(cx, source).filter((value) => !isTaken(value));
  const takers =
    open.length === 1
      ? open
      : open.filter((item) => bare.includes(item) || rest.some((value) => mayTake(fitting, item, value)));
  if (takers.length !== 1) return false;
  if (rest.length > 0) fit(fitting, unionOf(rest), takers[0]);
  return true;
}

function fitIntoUnion(fitting: Fitting, source: ProperType, target: UnionType): void {
  const { cx, bounds } = fitting;
  const items = unionItems(cx, target);
  const isOpenTarget = bounds.appearIn(target);
  // An expected type such as `list[int] | Sized` is still a hint, though `Sized` takes any list.
  const wantsBounds = !isOpenTarget || source.kind === TypeKind.Any;
  if (adoptAgreedBounds(fitting, source, items, wantsBounds) || !isOpenTarget) return;
  const isRecursive = (target.flags & ~source.flags & TypeFlags.HasAlias) !== 0;
  if (!isRecursive && !cx.options.rules.structuredItemWins) return;
  // In `T | Sequence[Nested[T]]` a bare `T` takes anything, so it is the last resort.
  const bare = items.filter((item) => bounds.unknownFor(item) !== undefined);
  const others = items.filter((item) => !bare.includes(item));
  if (adoptAgreedBounds(fitting, source, others, false)) return;
  if (isRecursive || !others.some((item) => mayTake(fitting, item, source)))
    adoptAgreedBounds(fitting, source, bare, false);
}

function mayTake(fitting: Fitting, item: Type, source: Type): boolean {
  const widest = fitting.bounds.unknownFor(item)?.variable.upperBound ?? item;
  return isSubtype(fitting.cx, withUnknownsAsAny(fitting, source), withUnknownsAsAny(fitting, widest));
}

/** What one item's trial found. */
interface Trial {
  readonly bounds: Bounds;
  /** The unknowns that it bounds, without any that it borrowed itself: those are nothing to the other items. */
  readonly said: readonly Unknown[];
}

/** Says whether anything was learnt. */
function adoptAgreedBounds(fitting: Fitting, source: Type, items: readonly Type[], wantsBounds: boolean): boolean {
  const { cx, bounds: outer } = fitting;
  let trials: Trial[] = [];
  for (const item of items) {
    if (!mayTake(fitting, item, source)) continue;
    const bounds = tryFit(fitting, (inner) => fit(inner, source, item));
    const said = bounds.unknowns.slice(0, outer.unknowns.length).filter((unknown) => !isUnbounded(unknown));
    if (!wantsBounds || said.length > 0) trials.push({ bounds, said });
  }
  const agree = (some: readonly Trial[]): boolean => some.every((trial) => saySame(cx, trial, some[0]));
  if (!agree(trials)) trials = trials.filter((trial) => keepsDeclaredBounds(cx, trial));
  // A trial that says only `Any` has no quarrel with the others, but it keeps the result gradual.
  const definite = agree(trials) ? trials : trials.filter((trial) => !saysOnlyAny(trial));
  const [chosen] = definite;
  if (chosen === undefined || chosen.said.length === 0 || !agree(definite)) return false;
  if (!trials.every((trial) => boundSameUnknowns(trial, chosen))) return false;
  outer.adopt(chosen.bounds, definite.length < trials.length ? orAny : undefined);
  return true;
}

function orAny(bound: Type, variable: TypeVariable): Type {
  return variable.kind === TypeKind.TypeVar ? unionOf([bound, SPECIAL_ANY]) : bound;
}

function boundsOf({ lower, upper }: Unknown): Type[] {
  return [...lower, ...upper];
}

function areAllAny(unknowns: readonly Unknown[]): boolean {
  return unknowns.flatMap(boundsOf).every((bound) => bound.kind === TypeKind.Any);
}

function saysOnlyAny({ said }: Trial): boolean {
  return said.length > 0 && areAllAny(said);
}

function boundSameUnknowns({ said: own }: Trial, { said: others }: Trial): boolean {
  return own.length === others.length && own.every(({ variable }, index) => variable === others[index].variable);
}

function saySame(cx: TypeContext, a: Trial, b: Trial): boolean {
  if (a === b) return true;
  const covers = (some: readonly Type[], others: readonly Type[]): boolean =>
    some.every((bound) => others.some((other) => isSameType(cx, bound, other)));
  const areSame = (some: readonly Type[], others: readonly Type[]): boolean =>
    covers(some, others) && covers(others, some);
  // On which side `Any` is makes no difference.
  const agree = (one: Unknown, other: Unknown): boolean =>
    areAllAny([one, other]) || (areSame(one.lower, other.lower) && areSame(one.upper, other.upper));
  return boundSameUnknowns(a, b) && a.said.every((unknown, index) => agree(unknown, b.said[index]));
}

/** In `AnyStr | list[AnyStr]`, the bare variable can't take a list. */
function keepsDeclaredBounds(cx: TypeContext, { said }: Trial): boolean {
  return said.every((unknown) => {
    const { variable } = unknown;
    if (variable.kind !== TypeKind.TypeVar) return true;
    const allowed = variable.values.length > 0 ? variable.values : [variable.upperBound];
    return boundsOf(unknown).every((bound) => allowed.some((each) => isSubtype(cx, bound, each)));
  });
}
