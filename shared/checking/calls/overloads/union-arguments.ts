// An argument of a union type may need a different overload for each of its items.
//
//     def encode(value: str) -> bytes
//     def encode(value: None) -> None
//     encode(name)                          where name is a `str | None`: a `bytes | None`
//
// The call is split into *cases*, one argument at a time from the left, until each case has a clear match.

import { tupleOf, unionOf } from "../../../types/create";
import { properType } from "../../../types/shapes/aliases";
import { expandSumType } from "../../../types/shapes/literals";
import { isOptional, relevantItems, simplifiedUnion } from "../../../types/shapes/unions";
import type { Type } from "../../../types/type";
import { TypeKind } from "../../../types/type";
import type { Checker } from "../../checker";
import { bindPieces } from "../binding";
import type { CallSite } from "../call-site";
import { withArgumentTypes } from "../call-site";
import type { Candidate, Match } from "./first-match";
import { firstMatch } from "./first-match";

/** The number of cases is exponential in the number of arguments split, so it stops at this many, as in mypy. */
export const MAX_SPLIT_ARGUMENTS = 4;

/** The alternatives that an argument's type is split into. Absent where it is not split. */
export type Splitter = (c: Checker, type: Type) => readonly Type[] | undefined;

export function unionAlternatives(c: Checker, type: Type): readonly Type[] | undefined {
  if (type.kind !== TypeKind.Union && type.kind !== TypeKind.Alias) return undefined;
  const items = relevantItems(c, type);
  return items.length > 1 ? items : undefined;
}

/** The typing specification also splits `bool`, enums and tuples of such types. */
export function allAlternatives(c: Checker, type: Type): readonly Type[] | undefined {
  const proper = properType(c, type);
  if (proper.kind !== TypeKind.Tuple)
    return unionAlternatives(
      c,
      proper.kind === TypeKind.Instance && proper.knownValue ? proper : expandSumType(c, proper),
    );
  for (const [index, item] of proper.items.entries()) {
    const alternatives = allAlternatives(c, item);
    if (alternatives !== undefined)
      return alternatives.map((each) => tupleOf(proper.items.with(index, each), proper.fallback));
  }
  return undefined;
}

/** `str | None` fits a parameter of type `T` whole, but where another overload has `None` in that place, that one is meant. */
export function singlesOutNone(c: Checker, candidates: readonly Candidate[], types: readonly Type[]): boolean {
  if (!types.some((type) => type.kind === TypeKind.Union && isOptional(c, type))) return false;
  const lists = candidates.map(({ signature }) => signature.parameters);
  return lists[0].some((_, index) => {
    const kinds = lists.map((parameters) => parameters.at(index)?.type.kind);
    return !kinds.includes(undefined) && kinds.includes(TypeKind.None) && kinds.includes(TypeKind.TypeVar);
  });
}

interface Case {
  readonly types: readonly Type[];
  readonly splits: number;
}

/** One match for all the cases together. Absent if some case has none. */
export function matchByCases(
  site: CallSite,
  candidates: readonly Candidate[],
  types: readonly Type[],
  split: Splitter,
): Match | "too many cases" | undefined {
  const { c } = site;
  const splitsAll = singlesOutNone(c, candidates, types);
  const matches: Match[] = [];
  const pending: Case[] = [{ types, splits: 0 }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { types: given, splits } = next;
    if (splits > MAX_SPLIT_ARGUMENTS) return "too many cases";
    const index = given.findIndex((type) => split(c, type) !== undefined);
    const match = index >= 0 && splitsAll ? undefined : matchOfCase(site, candidates, given);
    if (match !== undefined && (index < 0 || isClear(c, match))) matches.push(match);
    else if (index < 0) return undefined;
    else {
      for (const item of split(c, given[index])?.toReversed() ?? [])
        pending.push({ types: given.with(index, item), splits: splits + 1 });
    }
  }
  return matches.length === 1 ? matches[0] : unitedMatch(c, matches);
}

function matchOfCase(site: CallSite, candidates: readonly Candidate[], types: readonly Type[]): Match | undefined {
  const fixed = withArgumentTypes(site, types);
  const rebound = candidates.map(({ signature }) => ({
    signature,
    binding: bindPieces(fixed.pieces, signature.parameters),
  }));
  return firstMatch(fixed, rebound, types);
}

/** A union or `Any` may come from a catch-all overload, and splitting could find more exact ones. */
function isClear(c: Checker, { returns }: Match): boolean {
  const { kind } = properType(c, returns);
  return kind !== TypeKind.Union && kind !== TypeKind.Any;
}

function unitedMatch(c: Checker, matches: readonly Match[]): Match {
  return {
    returns: simplifiedUnion(
      c,
      matches.map((match) => match.returns),
    ),
    callee: unionOf(matches.map((match) => match.callee)),
    attempt: undefined,
    signatures: matches.flatMap((match) => match.signatures),
  };
}
