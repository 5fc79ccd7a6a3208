// An argument with `Any` in its type may fit several overloads. Which one is meant is then unknown, and if they
// return different types the result is only as exact as what they have in common.

import { isInstanceNamed } from "../../types/builtins";
import { anyType, copyCallable } from "../../types/create";
import { eraseType, variableExtent } from "../../types/erase";
import { isSameType } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { isClassObject } from "../../types/shapes/signatures";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import { somePart } from "../../types/traverse";
import type { CallableType, Type } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { bindPieces } from "./binding";
import type { CallSite } from "./call-site";

/** Whether there is an `Any` anywhere in the type, the bounds of variables and the items of TypedDicts included. */
export function containsAnyValue(c: Checker, type: Type): boolean {
  return !isClassObject(type) && reachesAny(c, type, []);
}

function reachesAny(c: Checker, type: Type, entered: Type[]): boolean {
  if (type.kind === TypeKind.Instance && type.args.length === 0) return false;
  if (type.kind === TypeKind.Any) return type.reason !== AnyReason.SpecialForm;
  const reaches = (part: Type): boolean => reachesAny(c, part, entered);
  // What a guard narrows to doesn't count.
  if (type.kind === TypeKind.Callable && type.guard !== undefined)
    return reaches(copyCallable(type, { guard: undefined }));
  if (type.kind !== TypeKind.TypeVar && type.kind !== TypeKind.TypedDict && type.kind !== TypeKind.Alias)
    return somePart(type, reaches);
  // These can refer to themselves, even with growing arguments, so each is entered once.
  const isAgain = (other: Type): boolean =>
    other === type ||
    (other.kind === TypeKind.Alias && type.kind === TypeKind.Alias && other.alias === type.alias) ||
    (other.kind === TypeKind.TypedDict &&
      type.kind === TypeKind.TypedDict &&
      !type.ownShape &&
      other.fallback.cls === type.fallback.cls);
  if (entered.some(isAgain)) return somePart(type, reaches);
  entered.push(type);
  if (type.kind === TypeKind.Alias) return reaches(properType(c, type));
  if (type.kind === TypeKind.TypedDict) return typedDictShape(c, type).items.some((item) => reaches(item.type));
  return reaches(variableExtent(type)) || (type.default !== undefined && reaches(type.default));
}

/** The result of a call that fits all of `matches`. Absent where the first of them can be taken as the one meant. */
export function ambiguousResult(
  site: CallSite,
  matches: readonly CallableType[],
  types: readonly Type[],
): Type | undefined {
  const { c } = site;
  if (!isAmbiguous(site, matches, types)) return undefined;
  if (c.options.rules.ambiguousOverloadIsAny)
    return takesAnything(site, matches[0], types) ? undefined : anyType(AnyReason.Derived);
  const erased = matches.map(({ returns }) => eraseType(c, returns));
  return areAllSame(c, erased) ? erased[0] : anyType(AnyReason.Derived);
}

function areAllSame(c: Checker, types: readonly Type[]): boolean {
  return types.every((type) => type === types[0] || isSameType(c, type, types[0]));
}

/** Whether some argument with `Any` in it goes to parameters of different types, in items that return different types. */
function isAmbiguous(site: CallSite, matches: readonly CallableType[], types: readonly Type[]): boolean {
  const { c } = site;
  if (
    areAllSame(
      c,
      matches.map(({ returns }) => returns),
    )
  )
    return false;
  const bindings = matches.map(({ parameters }) => bindPieces(site.pieces, parameters));
  return types.some((type, source) => {
    if (!containsAnyValue(c, type)) return false;
    const accepted = matches.map(({ parameters }, item) =>
      parameters.filter((_, index) => bindings[item].received[index].some((piece) => piece.source === source)),
    );
    const returned = matches.filter((_, item) => accepted[item].length > 0).map(({ returns }) => returns);
    return (
      !areAllSame(
        c,
        accepted.flat().map((parameter) => parameter.type),
      ) && !areAllSame(c, returned)
    );
  });
}

/** Whether the item would fit whatever the `Any` in the arguments stood for. */
function takesAnything(site: CallSite, { parameters }: CallableType, types: readonly Type[]): boolean {
  const { c } = site;
  return bindPieces(site.pieces, parameters).received.every((pieces, index) => {
    const { type } = parameters[index];
    const isTop = type.kind === TypeKind.Any || isInstanceNamed(type, "builtins.object");
    return (
      isTop || pieces.every(({ source }) => !containsAnyValue(c, types[source]) || isSameType(c, types[source], type))
    );
  });
}
