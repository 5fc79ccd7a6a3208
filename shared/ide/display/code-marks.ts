// Code to show faded because it never runs, and names to strike out because they are deprecated.

import type { Checker } from "../../checking/checker";
import { createChecker } from "../../checking/checker";
import { checkTargetFlow, targetResult } from "../../checking/target";
import type { RelativeOffset, RelativeSpan } from "../../checking/target-reports";
import { absoluteSpan } from "../../checking/target-reports";
import type { Report } from "../../diagnostics/diagnostic";
import { defineQuery } from "../../engine/query";
import { optionsOf, targetFingerprint, targetSegments } from "../../names/fingerprints";
import { type Module, type Scope, ScopeKind } from "../../names/handles";
import { moduleSyntax } from "../../names/module-syntax";
import { forEachLiveBlock, isCheckerOnlyTest } from "../../names/static-conditions";
import { bodyOf, topLevelOf } from "../../names/syntax-access";
import type { Options } from "../../project/options";
import { isCodeEnabled } from "../../project/options";
import { definitionStart } from "../../syntax/shapes";
import type { Block, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachBlock, isExpression } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { targetsOf } from "../../workspace/stages";

export interface CodeMark extends Span {
  readonly kind: "unreachable" | "deprecated";
  readonly message: string;
}

interface TargetMark {
  readonly at: RelativeSpan;
  readonly kind: CodeMark["kind"];
  readonly message: string;
}

const markingOptions = new WeakMap<Options, Options>();

function optionsForMarks(module: Module): Options {
  const own = optionsOf(module);
  const options = markingOptions.get(own) ?? { ...own, enableErrorCode: [...own.enableErrorCode, "deprecated"] };
  markingOptions.set(own, options);
  return options;
}

/** A query like a target's result, so that a keystroke marks one function again. */
const targetMarks = defineQuery("marks", (target: Scope): readonly TargetMark[] => {
  const { module } = target;
  const syntax = moduleSyntax.peek(module);
  if (syntax.isEditable) targetFingerprint(target);
  const marks: CodeMark[] = [];
  const report: Report = (at, message, details) => {
    if (
      typeof message !== "function" &&
      message.code === "deprecated" &&
      !isCodeEnabled(optionsOf(module), "deprecated")
    )
      marks.push({ ...nameSpanOf(details?.focus ?? at), kind: "deprecated", message: message.text });
  };
  // A pass that failed has been reported, and would only fail again.
  if (targetResult(target).reports.some(({ message }) => message.code === "internal-error")) return [];
  const c = createChecker(target.parent ?? target, { report, options: optionsForMarks(module) });
  checkTargetFlow(c, target);
  marks.push(
    ...unreachableIn(
      c,
      target.kind === ScopeKind.Module ? topLevelOf(module) : bodyOf(target).statements(),
      target.kind !== ScopeKind.Module,
    ),
  );
  const segments = marks.length === 0 ? [] : targetSegments(syntax, target);
  const relative = (offset: number): RelativeOffset => {
    const segment = Math.max(
      segments.findLastIndex(({ start }) => start <= offset),
      0,
    );
    return { segment, distance: offset - (segments[segment]?.start ?? 0) };
  };
  return marks.map(({ start, end, kind, message }) => ({
    at: { from: relative(start), to: relative(end) },
    kind,
    message,
  }));
});

function nameSpanOf(at: Span): Span {
  const node = isExpression(at) && at.kind === NodeKind.Call ? at.callee : at;
  const { start, end } = isExpression(node) && node.kind === NodeKind.Attribute ? node.name : node;
  return { start, end };
}

function unreachableIn(c: Checker, block: Block, entersFunctions: boolean): CodeMark[] {
  const marks: CodeMark[] = [];
  const mark = (first: Statement, rest: Block, message: string): void =>
    void marks.push({ start: definitionStart(first), end: rest[rest.length - 1].end, kind: "unreachable", message });
  for (const statement of block) {
    if (c.flow.skipped?.has(definitionStart(statement))) {
      mark(statement, block, "This code can't be reached");
      break;
    }
    const live = new Set<Block>();
    if (statement.kind === NodeKind.ClassDef) live.add(statement.body);
    else if (statement.kind !== NodeKind.FunctionDef)
      forEachLiveBlock(statement, c.options, (inner) => live.add(inner));
    else if (entersFunctions) live.add(statement.body.statements());
    for (const inner of live) marks.push(...unreachableIn(c, inner, entersFunctions));
    // The other branch of `if TYPE_CHECKING` is the one that runs.
    if (
      statement.kind !== NodeKind.If ||
      statement.branches.some(({ test }) => isCheckerOnlyTest(test.kind === NodeKind.Unary ? test.operand : test))
    )
      continue;
    forEachBlock(statement, (inner) => {
      if (!live.has(inner) && inner.length > 0) mark(inner[0], inner, "This code is for another version or platform");
    });
  }
  return marks;
}

/** Marks one more target. False when there is none left. */
export function advanceCodeMarks(module: Module): boolean {
  const target = targetsOf(module).find((candidate) => !targetMarks.isCurrent(candidate));
  if (target !== undefined) targetMarks(target);
  return target !== undefined;
}

export function codeMarksOf(module: Module): CodeMark[] {
  const syntax = moduleSyntax(module);
  const marks = targetsOf(module).flatMap((target) => {
    const found = targetMarks(target);
    const segments = found.length === 0 ? [] : targetSegments(syntax, target);
    return found.map(({ at, kind, message }) => ({ ...absoluteSpan(segments, at), kind, message }));
  });
  // People write such a line for the very reason that it should never run.
  return marks.filter(
    ({ start, kind }) =>
      kind === "deprecated" ||
      !/^(raise\b|assert False|(\w+\.)?assert_never\(|return NotImplemented)/.test(
        syntax.file.text.slice(start, start + 40),
      ),
  );
}
