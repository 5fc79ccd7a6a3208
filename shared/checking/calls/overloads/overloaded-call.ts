// Checks a call of an overloaded function. The first item that takes the arguments is the one called.
//
// Two kinds of argument complicate this. One with `Any` in its type may fit several items: see `vague-inputs.ts`. One of
// a union type may fit no single item, or only a catch-all: see `union-arguments.ts`.

import { functionInfo } from "../../../declarations/functions/function-info";
import { isSubtype } from "../../../types/relations/subtype";
import type { OverloadedType } from "../../../types/type";
import { TypeKind } from "../../../types/type";
import type { Checker } from "../../checker";
import { silently } from "../../checker";
import { reportDeprecated, reportsDeprecation } from "../../members/deprecation";
import type { CallResult } from "../argument";
import type { Attempt } from "../attempt";
import { commitArguments } from "../attempt";
import type { CallSite } from "../call-site";
import { evaluateArgument } from "../call-site";
import { reportNoOverload } from "./failure";
import type { Match } from "./first-match";
import { candidatesFor, firstMatch } from "./first-match";
import { allAlternatives, matchByCases, singlesOutNone, unionAlternatives } from "./union-arguments";

export function checkOverloadedCall(site: CallSite, callee: OverloadedType): CallResult {
  const { c } = site;
  const bare = site.args.map((_, index) => evaluateArgument(site, index, undefined));
  const types = bare.map((evaluation) => evaluation.type);
  const candidates = candidatesFor(site, callee);
  const failures: Attempt[] = [];
  const whole = firstMatch(site, candidates, types, failures);
  const split = whole === undefined && c.options.rules.overloadsSplitSumTypes ? allAlternatives : unionAlternatives;
  const hasCases = candidates.length > 0 && types.some((type) => split(c, type) !== undefined);
  const byCases = hasCases ? matchByCases(site, candidates, types, split) : undefined;
  const isTooWide = byCases === "too many cases";
  const prefersWhole =
    byCases === undefined || isTooWide || (isAsExact(c, whole, byCases) && !singlesOutNone(c, candidates, types));
  const match = prefersWhole ? whole : byCases;

  commitArguments(site, bare);
  for (const problem of site.problems) c.report(site.at, problem);
  if (match === undefined) return reportNoOverload(site, callee, { candidates, types, failures, isTooWide });
  announceMatch(site, match);
  return { returns: match.returns, callee: match.callee };
}

function isAsExact(c: Checker, whole: Match | undefined, byCases: Match): boolean {
  return whole !== undefined && whole.returns.kind !== TypeKind.Any && isSubtype(c, whole.returns, byCases.returns);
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
