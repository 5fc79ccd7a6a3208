// Chooses among overloads.
//
// The candidates are the items whose parameters fit the number and names of the arguments, and the first that accepts
// their types wins. Two things complicate this. An argument with `Any` in its type may fit several items: see
// `any-ambiguity.ts`. And an argument of a union type may fit no
// single item, or only a vague one; each member is then tried on its own, and the results are united.

import { functionInfo } from "../../declarations/functions/function-info";
import { ArgumentKind, ParameterKind } from "../../syntax/tree";
import { SPECIAL_ANY, tupleOf, unionOf } from "../../types/create";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { expandSumType } from "../../types/shapes/literals";
import { paramSpecOfCallable, plainSignature } from "../../types/shapes/signatures";
import { isOptional, simplifiedUnion } from "../../types/shapes/unions";
import type { CallableType, OverloadedType, Parameter, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { relevantItems } from "../members/access";
import { reportDeprecated, reportsDeprecation } from "../members/deprecation";
import { ambiguousResult, containsAnyValue } from "./any-ambiguity";
import type { CallResult } from "./argument";
import type { Attempt } from "./attempt";
import { attemptSignature, commitArguments, fits, resultOfAttempt } from "./attempt";
import type { Binding } from "./binding";
import { arityProblems, bindPieces } from "./binding";
import type { CallSite } from "./call-site";
import { evaluateArgument, withArgumentTypes } from "./call-site";
import { reportNoOverload } from "./overload-failure";

/** Splitting unions takes time exponential in the number of arguments split, so it stops at this many, as in mypy. */
export const MAX_SPLIT_ARGUMENTS = 4;

export interface Candidate {
  readonly signature: CallableType;
  readonly binding: Binding;
}

interface Match extends CallResult {
  /** Absent where several items had a part in the result. */
  readonly attempt: Attempt | undefined;
  /** The items that are known to be called. */
  readonly signatures: readonly CallableType[];
}

interface Search {
  readonly candidates: readonly Candidate[];
  readonly split: (c: Checker, type: Type) => readonly Type[] | undefined;
  /** An optional argument could go whole to a type variable although another item is written for `None`. */
  readonly prefersSplitting: boolean;
  isTooWide: boolean;
}

export function checkOverloadedCall(site: CallSite, callee: OverloadedType): CallResult {
  const { c } = site;
  const bare = site.args.map((_, index) => evaluateArgument(site, index, undefined));
  const types = bare.map((evaluation) => evaluation.type);
  const candidates = candidatesFor(site, callee);
  const failures: Attempt[] = [];
  let match = firstMatch(site, candidates, types, failures);

  let isTooWide = false;
  const split = match === undefined && c.options.rules.overloadsSplitSumTypes ? sumTypeItems : unionMembers;
  if (candidates.length > 0 && types.some((type) => split(c, type) !== undefined)) {
    const prefersSplitting = hasNoneOverload(c, candidates, types);
    const search: Search = { candidates, split, prefersSplitting, isTooWide: false };
    const parts = matchEachMember(site, search, types, 0);
    const united = parts && uniteMatches(c, parts);
    if (united !== undefined && (match === undefined || prefersSplitting || !isAsExact(c, match, united)))
      match = united;
    isTooWide = search.isTooWide;
  }

  commitArguments(site, bare);
  if (match === undefined) return reportNoOverload(site, callee, { candidates, types, failures, isTooWide });
  announceMatch(site, match);
  return { returns: match.returns, callee: match.callee };
}

function announceMatch(site: CallSite, { attempt, signatures }: Match): void {
  const { c } = site;
  for (const { definition } of signatures) {
    if (definition !== undefined && reportsDeprecation(c) && functionInfo(definition).isOverload)
      reportDeprecated(c, definition, site.at);
  }
  if (c.observer === undefined) return;
  if (attempt?.site === site) silently(c, () => commitArguments(site, attempt.evaluations));
  c.observer.called(c, site.at, attempt?.signature ?? signatures[0]);
}

function candidatesFor(site: CallSite, callee: OverloadedType): Candidate[] {
  const passesStar = site.pieces.some((piece) => piece.kind === ArgumentKind.Star);
  const passesDoubleStar = site.pieces.some((piece) => piece.kind === ArgumentKind.DoubleStar);
  const takesAsMany = ({ kind }: Parameter): boolean =>
    (kind === ParameterKind.Star && passesStar) || (kind === ParameterKind.DoubleStar && passesDoubleStar);
  const candidates: Candidate[] = [];
  let variadicCount = 0;
  for (const item of callee.items) {
    const signature = plainSignature(site.c, item);
    const binding = bindPieces(site.pieces, signature.parameters);
    // What a ParamSpec takes is known only once it is solved.
    if (paramSpecOfCallable(signature) !== undefined) candidates.push({ signature, binding });
    else if (arityProblems(site, signature, binding).length > 0) continue;
    // For an unknown number of values, the items that take any number come first.
    else if (signature.parameters.some(takesAsMany)) candidates.splice(variadicCount++, 0, { signature, binding });
    else candidates.push({ signature, binding });
  }
  return candidates;
}

function matchOf(attempt: Attempt): Match {
  const { returns, callee } = resultOfAttempt(attempt);
  return { returns, callee, attempt, signatures: [attempt.signature] };
}

function firstMatch(
  site: CallSite,
  candidates: readonly Candidate[],
  types: readonly Type[],
  failures?: Attempt[],
): Match | undefined {
  const { c } = site;
  const isVague = candidates.length > 1 && types.some((type) => containsAnyValue(c, type));
  const matches: Match[] = [];
  for (const { signature, binding } of candidates) {
    const attempt = attemptSignature(site, signature, true, binding);
    if (!fits(attempt)) failures?.push(attempt);
    else if (isVague) matches.push(matchOf(attempt));
    else return matchOf(attempt);
  }
  const [first] = matches;
  const returns =
    matches.length < 2
      ? undefined
      : ambiguousResult(
          site,
          matches.flatMap((match) => match.signatures),
          types,
        );
  return returns === undefined ? first : { returns, callee: SPECIAL_ANY, attempt: first.attempt, signatures: [] };
}

/** The typing specification also splits `bool`, enums and tuples of such types. */
function sumTypeItems(c: Checker, type: Type): readonly Type[] | undefined {
  const proper = properType(c, type);
  if (proper.kind !== TypeKind.Tuple)
    return unionMembers(c, proper.kind === TypeKind.Instance && proper.knownValue ? proper : expandSumType(c, proper));
  for (const [index, item] of proper.items.entries()) {
    const members = sumTypeItems(c, item);
    if (members !== undefined)
      return members.map((member) => tupleOf(proper.items.with(index, member), proper.fallback));
  }
  return undefined;
}

function unionMembers(c: Checker, type: Type): readonly Type[] | undefined {
  if (type.kind !== TypeKind.Union && type.kind !== TypeKind.Alias) return undefined;
  const items = relevantItems(c, type);
  return items.length > 1 ? items : undefined;
}

function hasNoneOverload(c: Checker, candidates: readonly Candidate[], types: readonly Type[]): boolean {
  if (!types.some((type) => type.kind === TypeKind.Union && isOptional(c, type))) return false;
  const shared = Math.min(...candidates.map(({ signature }) => signature.parameters.length));
  const occursAt = (index: number, kind: TypeKind): boolean =>
    candidates.some(({ signature }) => signature.parameters[index].type.kind === kind);
  for (let index = 0; index < shared; index++) {
    if (occursAt(index, TypeKind.None) && occursAt(index, TypeKind.TypeVar)) return true;
  }
  return false;
}

/** Splits the first union among `types`, and then the others, until every combination has a match. */
function matchEachMember(site: CallSite, search: Search, types: readonly Type[], depth: number): Match[] | undefined {
  if (depth > MAX_SPLIT_ARGUMENTS) search.isTooWide = true;
  if (search.isTooWide) return undefined;
  const { c } = site;
  const index = types.findIndex((type) => search.split(c, type) !== undefined);
  if (index < 0 || !search.prefersSplitting) {
    const fixed = withArgumentTypes(site, types);
    const candidates = search.candidates.map(({ signature }) => ({
      signature,
      binding: bindPieces(fixed.pieces, signature.parameters),
    }));
    const whole = firstMatch(fixed, candidates, types);
    if (index < 0) return whole && [whole];
    const kind = whole && properType(c, whole.returns).kind;
    if (whole !== undefined && kind !== TypeKind.Union && kind !== TypeKind.Any) return [whole];
  }
  const matches: Match[] = [];
  for (const item of search.split(c, types[index]) ?? []) {
    const parts = matchEachMember(site, search, types.with(index, item), depth + 1);
    if (parts === undefined) return undefined;
    matches.push(...parts);
  }
  return matches;
}

function uniteMatches(c: Checker, matches: readonly Match[]): Match {
  if (matches.length === 1) return matches[0];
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

function isAsExact(c: Checker, whole: Match, united: Match): boolean {
  return whole.returns.kind !== TypeKind.Any && isSubtype(c, whole.returns, united.returns);
}
