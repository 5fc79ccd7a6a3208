// The cases of a `match` are tried in order, each against what the earlier ones left of the subject's type.
// A silent pass comes first, because a name that several cases capture is declared with the union of its types.

import { matchNotExhaustive } from "../../diagnostics/messages/narrowing";
import { staticTruth } from "../../names/static-conditions";
import type { Expression, MatchCase, MatchStatement, Pattern } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { NEVER } from "../../types/create";
import { showType } from "../../types/printing/show";
import { expandSumType } from "../../types/shapes/literals";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, TupleType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { checkExpression } from "../expressions/expression";
import type { FlowSnapshot, NarrowingMap } from "../flow/flow";
import {
  applyNarrowing,
  isReachable,
  markUnreachable,
  NOTHING_NARROWED,
  restoreFlow,
  snapshotFlow,
  takeRoute,
} from "../flow/flow";
import { joinFlows } from "../flow/join";
import { referenceKey } from "../flow/reference-key";
import { checkBlock } from "../statements/block";
import { assignCapture, capturesBySymbol, declareCaptures, reportRepeatedCaptures } from "./captures";
import { narrowByCondition } from "./condition";
import type { Outcomes } from "./outcomes";
import { bothNarrowings, isNever, narrowingTo, negated, subjectOf } from "./outcomes";
import type { PatternResult } from "./pattern";
import { matchPattern, noMatch } from "./pattern";
import { narrowParents } from "./tagged-unions";

export function checkMatchStatement(c: Checker, statement: MatchStatement): void {
  const { subject } = statement;
  let remaining = checkExpression(c, subject);
  declareCaptures(c, statement, remaining);
  const fork = snapshotFlow(c);
  const ends: FlowSnapshot[] = [];
  // mypy says nothing of what is left after a last guard that is about something else.
  let isJudged = true;
  for (const matchCase of statement.cases) {
    const before = snapshotFlow(c);
    const isTried = isReachable(c);
    const result = isTried ? matchPattern(c, matchCase.pattern, remaining) : noMatch(NEVER);
    const guard = enterCase(c, subject, matchCase, result);
    const isDeadByVersion = matchCase.guard !== undefined && staticTruth(matchCase.guard, c.options) === false;
    if (!isDeadByVersion) checkBlock(c, matchCase.body);
    ends.push(snapshotFlow(c));
    restoreFlow(c, before);
    if (matchCase.guard && isNever(result.no) && isTried && staticTruth(matchCase.guard, c.options) === true) {
      remaining = NEVER;
      markUnreachable(c);
      break;
    }
    remaining = guard.whenFalse ? leftAfterGuard(c, subject, matchCase.pattern, result, guard.whenFalse) : result.no;
    isJudged = matchCase.guard === undefined || !guard.whenFalse || narrowsSubject(c, subject, guard.whenFalse);
    applyNarrowing(c, narrowSubject(c, subject, remaining));
    if (guard.whenFalse && isNever(result.no)) applyNarrowing(c, guard.whenFalse);
  }
  if (isReachable(c)) {
    if (isJudged) c.report(subject, () => matchNotExhaustive(showType(c, expandSumType(c, remaining))));
    takeRoute(c, "no-case-matches", subject, narrowSubject(c, subject, remaining));
  }
  joinFlows(c, fork, [...ends, snapshotFlow(c)]);
}

function narrowsSubject(c: Checker, subject: Expression, narrowing: NarrowingMap): boolean {
  const key = referenceKey(c, subject);
  return key !== undefined && narrowing?.has(key) === true;
}

const ALWAYS_TRUE: Outcomes = { whenTrue: NOTHING_NARROWED, whenFalse: undefined };

/** Takes the flow to the start of the case's body, and returns what its guard says. */
function enterCase(c: Checker, subject: Expression, { pattern, guard }: MatchCase, result: PatternResult): Outcomes {
  applyNarrowing(c, narrowSubject(c, subject, result.yes));
  if (!isReachable(c)) return ALWAYS_TRUE;
  reportRepeatedCaptures(c, pattern);
  for (const [symbol, { node, type }] of capturesBySymbol(c, result.captures)) {
    if (isNever(type)) markUnreachable(c);
    else assignCapture(c, symbol, node, type);
  }
  if (!isReachable(c)) return ALWAYS_TRUE;
  if (!guard) return ALWAYS_TRUE;
  checkExpression(c, guard);
  const truth = staticTruth(guard, c.options);
  const outcomes = truth === undefined ? narrowByCondition(c, guard) : truth ? ALWAYS_TRUE : negated(ALWAYS_TRUE);
  applyNarrowing(c, outcomes.whenTrue);
  const narrowed = outcomes.whenTrue && subjectTypeIn(c, subject, pattern, outcomes.whenTrue);
  if (narrowed) applyNarrowing(c, narrowSubject(c, subject, narrowed));
  return outcomes;
}

/** What a guard says of the subject, directly or through a name that captures the whole of it. */
function subjectTypeIn(
  c: Checker,
  subject: Expression,
  pattern: Pattern,
  map: NonNullable<NarrowingMap>,
): Type | undefined {
  const alias = pattern.kind === NodeKind.CapturePattern ? pattern.name : undefined;
  const typeOfNode = (node: Expression | undefined): Type | undefined => {
    const key = node && referenceKey(c, node);
    return key && map.get(key)?.type;
  };
  return typeOfNode(alias) ?? typeOfNode(subject);
}

function leftAfterGuard(
  c: Checker,
  subject: Expression,
  pattern: Pattern,
  result: PatternResult,
  failure: NonNullable<NarrowingMap>,
): Type {
  return simplifiedUnion(c, [subjectTypeIn(c, subject, pattern, failure) ?? result.yes, result.no]);
}

/** In `match a, b:` the items of the tuple are narrowed too. */
function narrowSubject(c: Checker, node: Expression, type: Type): NarrowingMap {
  if (isNever(type)) return undefined;
  if (node.kind !== NodeKind.Tuple) {
    const subject = subjectOf(c, node);
    return subject ? narrowParents(c, narrowingTo(subject, type)) : NOTHING_NARROWED;
  }
  const tuples = unionItems(c, type);
  const hasSameLength = (item: ProperType): item is TupleType =>
    item.kind === TypeKind.Tuple && item.items.length === node.items.length;
  if (!tuples.every(hasSameLength) || node.items.some((item) => item.kind === NodeKind.Starred))
    return NOTHING_NARROWED;
  let map: NarrowingMap = NOTHING_NARROWED;
  for (const [index, item] of node.items.entries()) {
    map = bothNarrowings(
      c,
      map,
      narrowSubject(
        c,
        item,
        simplifiedUnion(
          c,
          tuples.map((tuple) => tuple.items[index]),
        ),
      ),
    );
  }
  return map;
}
