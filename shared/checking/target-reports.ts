// What a pass over a target reports. It is placed relative to the target's own text, so it stays valid when that
// text moves.

import type { Message, Report, ReportDetails } from "../diagnostics/diagnostic";
import { internalError, syntaxError, tooDeeplyNested } from "../diagnostics/messages/files";
import { optionsOf, targetFingerprint, targetSegments } from "../names/fingerprints";
import { type Module, type Scope, ScopeKind } from "../names/handles";
import { currentSyntax } from "../names/module-syntax";
import { functionSyntax } from "../names/syntax-access";
import { headerOf } from "../syntax/shapes";
import type { SyntaxProblem } from "../syntax/tree";
import { isExpression } from "../syntax/walk";
import type { Span } from "../text/span";

/** An offset as a distance from the start of one of the target's segments. */
export interface RelativeOffset {
  readonly segment: number;
  readonly distance: number;
}

export interface RelativeSpan {
  readonly from: RelativeOffset;
  readonly to: RelativeOffset;
}

export interface TargetReport {
  readonly at: RelativeSpan;
  readonly message: Message;
  readonly focus: RelativeSpan | undefined;
  /** Whether an ignore comment on any line of `at` counts, and not just on the first. */
  readonly spansLines: boolean;
  readonly alsoIgnoredAt: readonly RelativeSpan[];
  readonly related: readonly { readonly at: RelativeSpan; readonly text: string }[];
  readonly declaration: ReportDetails["declaration"];
  readonly oncePerFile: readonly string[] | undefined;
  /** Found by the pass over types, which mypy doesn't make over a function that is never defined. */
  readonly isFromTypes: boolean;
}

export interface PassResult {
  readonly reports: readonly TargetReport[];
  /** The pass threw, and its last report says so. */
  readonly hasFailed: boolean;
}

export const NOTHING_FOUND: PassResult = { reports: [], hasFailed: false };

export function runPass(
  target: Scope,
  isFromTypes: boolean,
  pass: (target: Scope, report: Report) => void,
): PassResult {
  const syntax = currentSyntax(target.module);
  if (syntax.isEditable) targetFingerprint(target);
  const reports: TargetReport[] = [];
  let segments: Span[] | undefined;
  const report: Report = (at, message, details = {}): void => {
    segments ??= targetSegments(syntax, target);
    reports.push(placeReport(segments, at, typeof message === "function" ? message() : message, details, isFromTypes));
  };
  try {
    pass(target, report);
    return reports.length === 0 ? NOTHING_FOUND : { reports, hasFailed: false };
  } catch (failure) {
    const [place, message] = [placeOfFailure(target), describeFailure(target, failure)];
    reports.push(placeReport(targetSegments(syntax, target), place, message, {}, false));
    return { reports, hasFailed: true };
  }
}

function placeReport(
  segments: readonly Span[],
  at: Span,
  message: Message,
  details: ReportDetails,
  isFromTypes: boolean,
): TargetReport {
  const relative = ({ start, end }: Span): RelativeSpan => ({
    from: relativeOffset(segments, start),
    to: relativeOffset(segments, end),
  });
  return {
    at: relative(at),
    message,
    focus: details.focus && relative(details.focus),
    spansLines: isExpression(at),
    alsoIgnoredAt: details.alsoIgnoredAt?.map(relative) ?? [],
    related: details.related?.map((span) => ({ at: relative(span), text: span.text })) ?? [],
    declaration: details.declaration,
    oncePerFile: details.oncePerFile,
    isFromTypes,
  };
}

export function reportSyntaxProblems(problems: readonly SyntaxProblem[], module: Module, report: Report): void {
  for (const problem of problems) {
    const isAllowed =
      problem.since !== undefined && (module.isStub || optionsOf(module).pythonVersion[1] >= problem.since);
    if (isAllowed) continue;
    const { nativeParser, ignoreErrors, rules } = optionsOf(module);
    const isUnignorable =
      nativeParser && !ignoreErrors && !rules.nativeSyntaxErrorsCanBeIgnored && problem.code === "syntax";
    report(problem, { ...syntaxError(problem.message, problem.isBlocking), code: problem.code, isUnignorable });
  }
}

function placeOfFailure(target: Scope): Span {
  return target.kind === ScopeKind.Function ? headerOf(functionSyntax(target)) : { start: 0, end: 0 };
}

function describeFailure(target: Scope, failure: unknown): Message {
  if (!(failure instanceof Error)) return internalError(target.fullName, String(failure));
  const wantsTrace = target.module.program.project.host.variable("EIDER_TRACEBACK") !== undefined;
  const isOverflow = failure instanceof RangeError && failure.message.includes("call stack");
  const message = isOverflow ? tooDeeplyNested(target.fullName) : internalError(target.fullName, failure.message);
  return wantsTrace ? { ...message, notes: failure.stack?.split("\n").slice(1) } : message;
}

export function relativeOffset(segments: readonly Span[], offset: number): RelativeOffset {
  let [low, high] = [0, segments.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (segments[middle].start <= offset) low = middle;
    else high = middle - 1;
  }
  return { segment: low, distance: offset - (segments[low]?.start ?? 0) };
}

export function absoluteSpan(segments: readonly Span[], { from, to }: RelativeSpan): Span {
  const place = ({ segment, distance }: RelativeOffset): number =>
    Math.max(0, (segments[segment]?.start ?? 0) + distance);
  return { start: place(from), end: place(to) };
}
