// Puts together a file's diagnostics from those of its targets: places them, and applies ignore comments and
// disabled codes. This is done afresh for each request, since any edit moves things.

import { targetResult } from "../checking/target";
import type { RelativeSpan } from "../checking/target-reports";
import { absoluteSpan, reportSyntaxProblems } from "../checking/target-reports";
import type { Diagnostic, Message, RelatedSpan, Report, ReportDetails } from "../diagnostics/diagnostic";
import { error } from "../diagnostics/diagnostic";
import { IgnoreComments, parentCodeOf } from "../diagnostics/ignore-comments";
import { fileIgnoreWithCodes, ignoreWithoutCode, notCoveredByIgnore, syntaxError } from "../diagnostics/messages/files";
import { targetSegments } from "../names/fingerprints";
import type { Module, Scope } from "../names/handles";
import { childDefinitions, childScope, type ModuleSyntax, moduleSyntax } from "../names/module-syntax";
import { fileIgnoreComment, forEachLiveBlock } from "../names/static-conditions";
import { isCodeEnabled } from "../project/options";
import type { Release } from "../project/releases/release";
import { unknownCodeText } from "../project/settings";
import { MALFORMED_IGNORE_COMMENT } from "../syntax/ignore-comments";
import { definitionStart } from "../syntax/shapes";
import type { Block, FunctionDef } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { forEachBlock } from "../syntax/walk";
import type { LineIndex } from "../text/line-index";
import type { Span } from "../text/span";
import { locateDeclaration, locationOf } from "./locations";
import { targetsOf } from "./stages";

interface Finding {
  readonly at: Span;
  readonly message: Message;
  readonly focus?: Span;
  readonly spansLines?: boolean;
  readonly alsoIgnoredAt?: readonly Span[];
  readonly related?: readonly RelatedSpan[];
  readonly declaration?: ReportDetails["declaration"];
  readonly oncePerFile?: readonly string[];
}

export function fileDiagnostics(module: Module): Diagnostic[] {
  const syntax = moduleSyntax(module);
  const { file, options } = syntax;
  const findings = [...fileFindings(module, syntax), ...targetFindings(module, syntax)];
  if (findings.length === 0 && file.ignoreComments.length === 0) return [];
  const { lines } = syntax;
  const ignores = new IgnoreComments(
    [...file.ignoreComments, ...(options.rules.wordyIgnoreComments ? file.wordyIgnoreComments : [])].map((comment) => ({
      ...comment,
      line: lines.lineOf(comment.start),
    })),
  );
  findings.push(...unknownCodeFindings(syntax, ignores));
  const shown = withoutRepeats(findings, lines).filter(
    (finding) => isShown(finding, syntax, ignores) && !finding.message.isHidden,
  );
  if (!options.ignoreErrors) shown.push(...commentFindings(syntax, ignores));
  return shown
    .map((finding) => toDiagnostic(module, finding, ignores))
    .sort((a, b) => a.line - b.line || a.column - b.column);
}

/** What is wrong with the file outside any target. */
function fileFindings(module: Module, syntax: ModuleSyntax): Finding[] {
  const { file } = syntax;
  const findings = syntax.problems.map(({ line, message }): Finding => {
    const start = syntax.lines.startOfLine(Math.min(line, syntax.lines.lineCount));
    return { at: { start, end: start }, message };
  });
  const report: Report = (at, message) =>
    findings.push({ at, message: typeof message === "function" ? message() : message });
  reportSyntaxProblems(file.problems, module, report);
  if (!syntax.options.rules.wordyIgnoreComments)
    for (const comment of file.wordyIgnoreComments) report(comment, syntaxError(MALFORMED_IGNORE_COMMENT, false));
  // The targets are in source order too, and report their own bodies' errors.
  const checked = syntax.options.ignoreErrors ? [] : functionsIn(syntax, module.scope);
  let next = 0;
  const visit = (block: Block): void => {
    for (const statement of block) {
      if (statement.kind === NodeKind.ClassDef) visit(statement.body);
      else if (statement.kind !== NodeKind.FunctionDef) forEachBlock(statement, visit);
      else if (statement === checked[next]) next++;
      else reportSyntaxProblems(statement.body.problems(), module, report);
    }
  };
  visit(file.module.body);
  const fileIgnore = fileIgnoreComment(file);
  if (fileIgnore !== undefined && fileIgnore.codes.length > 0)
    report(fileIgnore, { ...fileIgnoreWithCodes(), isUnignorable: true });
  return findings;
}

function functionsIn(syntax: ModuleSyntax, scope: Scope, found: FunctionDef[] = []): FunctionDef[] {
  for (const child of childDefinitions(syntax, scope)) {
    if (child.node.kind === NodeKind.FunctionDef) found.push(child.node);
    else if (child.node.kind === NodeKind.ClassDef) functionsIn(syntax, childScope(scope, child), found);
  }
  return found;
}

function targetFindings(module: Module, syntax: ModuleSyntax): Finding[] {
  const findings: Finding[] = [];
  let reached: ReadonlySet<Scope> | undefined;
  for (const target of targetsOf(module)) {
    const result = targetResult(target);
    const isReached = reached?.has(target) ?? true;
    reached ??= result.reached;
    if (result.reports.length === 0) continue;
    const segments = targetSegments(syntax, target);
    const place = (span: RelativeSpan): Span => absoluteSpan(segments, span);
    for (const report of result.reports) {
      if (report.isFromTypes && !isReached) continue;
      findings.push({
        ...report,
        message: asCodedIn(syntax.options.release, report.message),
        at: place(report.at),
        focus: report.focus && place(report.focus),
        alsoIgnoredAt: report.alsoIgnoredAt.map(place),
        related: report.related.map(({ at, text }) => ({ ...place(at), text })),
      });
    }
  }
  return findings;
}

function asCodedIn({ laterCodes }: Release, message: Message): Message {
  const code = message.code && laterCodes.get(message.code);
  return code === undefined ? message : { ...message, code };
}

function withoutRepeats(findings: Finding[], lines: LineIndex): Finding[] {
  const seen = new Set<string>();
  const once = new Set<string>();
  return findings
    .sort((a, b) => a.at.start - b.at.start)
    .filter(({ at, message, oncePerFile }) => {
      const key = `${lines.lineOf(at.start)} ${message.text}`;
      const isRepeat = seen.has(key) || (oncePerFile !== undefined && once.has(oncePerFile[0]));
      seen.add(key);
      for (const name of oncePerFile ?? []) once.add(name);
      return !isRepeat;
    });
}

function isShown(
  { at, message, spansLines, alsoIgnoredAt = [] }: Finding,
  { options, lines }: ModuleSyntax,
  ignores: IgnoreComments,
): boolean {
  if (message.isBlocking || message.isUnignorable) return true;
  if (options.ignoreErrors || !isCodeEnabled(options, message.code ?? "misc", parentCodeOf(message))) return false;
  const last = lines.lineOf(spansLines ? at.end : at.start);
  for (let line = lines.lineOf(at.start); line <= last; line++) if (ignores.silences(line, message)) return false;
  return !alsoIgnoredAt.some((span) => ignores.silences(lines.lineOf(span.start), message));
}

/** The errors about ignore comments themselves. Those in code that is not checked are let be. */
function commentFindings(syntax: ModuleSyntax, ignores: IgnoreComments): Finding[] {
  const { options, file } = syntax;
  const reportsUnused =
    !options.disableErrorCode.includes("unused-ignore") &&
    (options.warnUnusedIgnores || isCodeEnabled(options, "unused-ignore"));
  const needsCodes = isCodeEnabled(options, "ignore-without-code");
  if ((!reportsUnused && !needsCodes) || fileIgnoreComment(file) !== undefined) return [];
  const findings: Finding[] = [];
  for (const comment of ignores.comments()) {
    const unused = reportsUnused ? ignores.unusedMessage(comment, options.rules.foreignCodesAreNotUnused) : undefined;
    const message =
      unused ??
      (needsCodes && comment.codes.length === 0 ? ignoreWithoutCode(ignores.silencedCodes(comment)) : undefined);
    if (message !== undefined && !isInDeadCode(syntax, comment.line)) findings.push({ at: comment, message });
  }
  return findings;
}

function unknownCodeFindings(syntax: ModuleSyntax, ignores: IgnoreComments): Finding[] {
  return [...ignores.comments()].flatMap((comment) => {
    const text = unknownCodeText(comment.markedCodes);
    return text === undefined || isInDeadCode(syntax, comment.line)
      ? []
      : { at: comment, message: error("misc", text) };
  });
}

/** Whether the line is in a branch that the version or the platform rules out. */
function isInDeadCode({ file, topLevel, options, lines }: ModuleSyntax, line: number): boolean {
  const covers = (span: Span): boolean => lines.lineOf(span.start) <= line && line <= lines.lineOf(span.end);
  const spanOf = (block: Block): Span => ({ start: definitionStart(block[0]), end: block[block.length - 1].end });
  const search = (block: Block): boolean =>
    block.some((statement) => {
      if (!covers(statement)) return false;
      if (statement.kind === NodeKind.FunctionDef) return search(statement.body.statements());
      if (statement.kind === NodeKind.ClassDef) return search(statement.body);
      const live = new Set<Block>();
      let found = false;
      forEachLiveBlock(statement, options, (inner) => live.add(inner));
      forEachBlock(statement, (inner) => {
        found ||= live.has(inner) ? search(inner) : inner.length > 0 && covers(spanOf(inner));
      });
      return found;
    });
  const rest = file.module.body.slice(topLevel.length);
  return (rest.length > 0 && covers(spanOf(rest))) || search(topLevel);
}

function toDiagnostic(
  module: Module,
  { at, focus, message, related = [], declaration }: Finding,
  ignores: IgnoreComments,
): Diagnostic {
  const whole = locationOf(module, at);
  const focused = focus && locationOf(module, focus);
  const places = related.map((span) => ({ ...locationOf(module, span), message: span.text }));
  const declared = declaration && locateDeclaration(module, declaration.module, declaration.path);
  if (declaration !== undefined && declared !== undefined) places.push({ ...declared, message: declaration.text });
  const { severity, code, text, notes = [], isBlocking = false } = message;
  const isUncovered =
    severity === "error" && code !== undefined && !isBlocking && ignores.has(whole.line) && !code.includes("ignore");
  return {
    ...(focused?.line === whole.line ? focused : whole),
    severity,
    code,
    message: text,
    notes: isUncovered ? [...notes, notCoveredByIgnore(code)] : notes,
    related: places,
    isBlocking,
  };
}
