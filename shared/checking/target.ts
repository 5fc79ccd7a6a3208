// Checks one target. The result places its diagnostics relative to the target's own text, so it stays
// valid when that text moves.

import type { Message, Report, ReportDetails } from "../diagnostics/diagnostic";
import { internalError, syntaxError, tooDeeplyNested } from "../diagnostics/messages/files";
import { defineQuery } from "../engine/query";
import { optionsOf, targetFingerprint, targetSegments } from "../names/fingerprints";
import { type Module, type Scope, ScopeKind } from "../names/handles";
import { moduleSyntax } from "../names/module-syntax";
import { bodyOf, functionSyntax, topLevelOf } from "../names/syntax-access";
import { headerOf } from "../syntax/shapes";
import type { SyntaxProblem } from "../syntax/tree";
import { isExpression } from "../syntax/walk";
import type { Span } from "../text/span";
import type { Checker } from "./checker";
import { createChecker } from "./checker";
import { checkFunctionDefinition } from "./functions/definition";
import { checkDefiniteAssignment } from "./names/definite-assignment";
import { checkNames } from "./names/names-pass";
import { checkModuleBody } from "./statements/block";
import { checkFunctionBody } from "./statements/function-body";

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

export interface TargetResult {
  readonly reports: readonly TargetReport[];
  /** In a module's result, its function targets that can be reached. Absent where that is not known. */
  readonly reached: ReadonlySet<Scope> | undefined;
}

export const targetResult = defineQuery("target", checkTarget, {
  onSuspect: (target) => target.module.program.staleModules.add(target.module),
});

function checkTarget(target: Scope): TargetResult {
  const syntax = moduleSyntax.peek(target.module);
  if (syntax.isEditable) targetFingerprint(target);
  let segments: Span[] | undefined;
  const relative = (span: Span): RelativeSpan => {
    segments ??= targetSegments(syntax, target);
    return { from: relativeOffset(segments, span.start), to: relativeOffset(segments, span.end) };
  };
  const reports: TargetReport[] = [];
  const reporter =
    (isFromTypes: boolean): Report =>
    (at, message, details = {}): void => {
      reports.push({
        at: relative(at),
        message: typeof message === "function" ? message() : message,
        focus: details.focus && relative(details.focus),
        spansLines: isExpression(at),
        alsoIgnoredAt: details.alsoIgnoredAt?.map(relative) ?? [],
        related: details.related?.map((span) => ({ at: relative(span), text: span.text })) ?? [],
        declaration: details.declaration,
        oncePerFile: details.oncePerFile,
        isFromTypes,
      });
    };
  const report = reporter(false);
  try {
    if (target.kind === ScopeKind.Function) reportSyntaxProblems(bodyOf(target).problems(), target.module, report);
    checkNames(target, report);
    const c = createChecker(target.parent ?? target, { report: reporter(true) });
    checkTargetFlow(c, target);
    checkDefiniteAssignment(c, target);
    return {
      reports,
      reached: target.parent === undefined ? c.reachedTargets : undefined,
    };
  } catch (failure) {
    report(placeOfFailure(target), describeFailure(target, failure));
    return { reports, reached: undefined };
  }
}

/** The pass over types. For a function, the checker's scope is the one that the `def` is written in. */
export function checkTargetFlow(c: Checker, target: Scope): void {
  if (target.kind === ScopeKind.Module) {
    checkModuleBody(c, topLevelOf(target.module));
    return;
  }
  bodyOf(target);
  const node = functionSyntax(target);
  checkFunctionDefinition(c, target, node);
  checkFunctionBody(c, target, node);
}

export function reportSyntaxProblems(problems: readonly SyntaxProblem[], module: Module, report: Report): void {
  for (const problem of problems) {
    const isAllowed =
      problem.since !== undefined && (module.isStub || optionsOf(module).pythonVersion[1] >= problem.since);
    if (!isAllowed) report(problem, syntaxError(problem.message, problem.isBlocking));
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
