// A loop's body, and a `finally` block, are checked several times with different types. An error in any round is
// an error. But code is unreachable or redundant only if no round finds a use for it, and a `reveal_type` shows the
// union of what the rounds saw. So reports are held back until the outermost such statement ends.

import type { ErrorCode } from "../../diagnostics/codes";
import type { LazyMessage, Message, Report, ReportDetails } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { nestedTooDeeply } from "../../diagnostics/messages/control-flow";
import type { Statement } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import type { Checker } from "../checker";
import { replay } from "../checker";

/** Findings that one round can refute. */
const NEEDS_EVERY_ROUND: ReadonlySet<ErrorCode | undefined> = new Set<ErrorCode>([
  "unreachable",
  "redundant-expr",
  "redundant-cast",
]);

function needsEveryRound(c: Checker, { code }: Message): boolean {
  return code === "comparison-overlap" ? c.options.rules.overlapNeedsEveryRound : NEEDS_EVERY_ROUND.has(code);
}

interface HeldReport {
  readonly at: Span;
  readonly message: Message;
  readonly details: ReportDetails | undefined;
}

interface Round {
  /** By place and code. One place may have several, as for the items of a union. */
  readonly reports: Map<string, HeldReport[]>;
  /** The stretches that this round didn't enter. */
  readonly skipped: Span[];
}

export interface Rounds {
  readonly all: Round[];
  /** The report function that collects for these rounds. Under any other, the code is only being probed. */
  readonly collect: Report;
  readonly revealed: Map<number, Revelation>;
}

interface Revelation {
  readonly at: Span;
  readonly types: Type[];
  readonly describe: (type: Type) => Message;
}

/** Nested loops multiply their rounds. This many repeats within one outermost statement is far past any real code. */
export const MAX_NESTED_ROUNDS = 10_000;

/**
 * Runs `work`, which calls `nextRound` before each time that it checks the same code, and stops if that returns false.
 * The first round is never refused.
 */
export function inRounds(c: Checker, statement: Statement, work: (nextRound: () => boolean) => void): void {
  const { flow } = c;
  const isOutermost = flow.roundsLeft === undefined;
  flow.roundsLeft ??= MAX_NESTED_ROUNDS;
  let count = 0;
  const mayGoOn = (): boolean => {
    if (count++ === 0) return true;
    flow.roundsLeft = (flow.roundsLeft ?? 0) - 1;
    return flow.roundsLeft >= 0;
  };
  if (c.report === ignoreReports) work(mayGoOn);
  else holdingReports(c, (startRound) => work(() => mayGoOn() && startRound()));
  if (!isOutermost) return;
  if (flow.roundsLeft < 0) c.report(statement, nestedTooDeeply());
  flow.roundsLeft = undefined;
}

function holdingReports(c: Checker, work: (startRound: () => boolean) => void): void {
  const outerReport = c.report;

  const outer = c.flow.rounds;
  const all: Round[] = [];
  const rounds: Rounds = {
    all,
    revealed: new Map(),
    collect: (at, message, details) => hold(all, at, message, details),
  };
  c.flow.rounds = rounds;
  c.report = rounds.collect;
  try {
    work(() => {
      all.push({ reports: new Map(), skipped: [] });
      return true;
    });
  } finally {
    c.flow.rounds = outer;
    c.report = outerReport;
  }
  release(c, rounds);
}

function hold(all: readonly Round[], at: Span, lazy: LazyMessage, details: ReportDetails | undefined): void {
  const message = typeof lazy === "function" ? lazy() : lazy;
  const { reports } = all[all.length - 1];
  const key = `${at.start} ${at.end} ${message.code}`;
  reports.set(key, [...(reports.get(key) ?? []), { at, message, details }]);
}

function release(c: Checker, { all, revealed }: Rounds): void {
  // A later round has the wider types, so its wording wins.
  const latest = all.length === 1 ? all[0].reports : new Map(all.flatMap((round) => [...round.reports]));
  for (const [key, reports] of latest) {
    const [{ at, message }] = reports;
    const isRefuted = needsEveryRound(c, message) && all.some((round) => !round.reports.has(key) && !skips(round, at));
    if (!isRefuted) replay(c, reports);
  }
  for (const span of all[0]?.skipped ?? []) {
    if (all.every((round) => skips(round, span))) noteSkipped(c, span);
  }
  for (const { at, types, describe } of revealed.values()) {
    reportRevealed(c, at, simplifiedUnion(c, types), describe);
  }
}

function skips(round: Round, at: Span): boolean {
  return round.skipped.some((span) => span.start <= at.start && at.end <= span.end);
}

export function noteSkipped(c: Checker, span: Span): void {
  const { rounds, expectsUnreachable } = c.flow;
  if (rounds !== undefined) rounds.all.at(-1)?.skipped.push(span);
  else if (!expectsUnreachable) c.flow.skipped = (c.flow.skipped ?? new Set()).add(span.start);
}

/** Reports what `reveal_type` saw: at once, or in a loop as the union over its rounds. */
export function reportRevealed(c: Checker, at: Span, type: Type, describe: (type: Type) => Message): void {
  const { rounds } = c.flow;
  if (rounds === undefined || rounds.collect !== c.report) {
    c.report(at, describe(type));
    return;
  }
  const earlier = rounds.revealed.get(at.start);
  if (earlier === undefined) rounds.revealed.set(at.start, { at, types: [type], describe });
  else if (!earlier.types.includes(type)) earlier.types.push(type);
}
