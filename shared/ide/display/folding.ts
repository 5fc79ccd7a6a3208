// What can be folded, and how a selection grows.

import type { Module } from "../../names/handles";
import { moduleSyntax } from "../../names/module-syntax";
import { definitionStart } from "../../syntax/shapes";
import type { Block, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachBlock, pathTo, walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { lineStartAt, wordEndAt, wordStartAt } from "../source/place";

export interface Fold extends Span {
  readonly kind?: "comment" | "imports" | "region";
}

const BRACKETED: ReadonlySet<NodeKind> = new Set([
  NodeKind.Call,
  NodeKind.List,
  NodeKind.Set,
  NodeKind.Dict,
  NodeKind.Tuple,
  NodeKind.Comprehension,
]);

/** In source order, one for each line that starts any. */
export function foldsOf(module: Module): Fold[] {
  const {
    file: { text, module: root },
    lines,
  } = moduleSyntax(module);
  const folds: Fold[] = [];
  const addBlock = (block: Block): void => {
    // From the line with the colon, which may be followed by comments.
    let at = block.length === 0 ? 0 : lineStartAt(text, definitionStart(block[0]));
    while (at > 0 && /^\s*(#|$)/.test(text.slice(lineStartAt(text, at - 1), at - 1))) at = lineStartAt(text, at - 1);
    const isIndented =
      block.length > 0 &&
      text
        .slice(lineStartAt(text, definitionStart(block[0])), definitionStart(block[0]))
        .replace("@", "")
        .trim() === "";
    if (isIndented && at > 0) folds.push({ start: lineStartAt(text, at - 1), end: block[block.length - 1].end });
  };
  walk(root, (node) => {
    if (
      node.kind === NodeKind.FunctionDef ||
      node.kind === NodeKind.ClassDef ||
      node.kind === NodeKind.Match ||
      node.kind === NodeKind.Str
    )
      folds.push({ start: node.start, end: node.end });
    // The line with the closing bracket stays in view.
    else if (BRACKETED.has(node.kind) || node.kind === NodeKind.ImportFrom)
      folds.push({ start: node.start, end: lineStartAt(text, node.end) - 1 });
    if (node.kind >= NodeKind.If && node.kind <= NodeKind.Match) forEachBlock(node as Statement, addBlock);
    return true;
  });
  const isImport = ({ kind }: Statement): boolean => kind === NodeKind.Import || kind === NodeKind.ImportFrom;
  const first = root.body.findIndex(isImport);
  const past = root.body.findIndex((statement, index) => index > first && !isImport(statement));
  if (first >= 0)
    folds.push({
      start: root.body[first].start,
      end: root.body[(past < 0 ? root.body.length : past) - 1].end,
      kind: "imports",
    });
  const byLine = new Map<number, Fold>();
  for (const fold of [...folds, ...commentFolds(text)]) {
    const line = lines.lineOf(fold.start);
    if (lines.lineOf(fold.end) > line && fold.end > (byLine.get(line)?.end ?? 0)) byLine.set(line, fold);
  }
  return [...byLine.values()].sort((a, b) => a.start - b.start);
}

function commentFolds(text: string): Fold[] {
  const folds = [...text.matchAll(/^[ \t]*#(?! *(?:end)?region\b).*(?:\r?\n[ \t]*#(?! *(?:end)?region\b).*)+/gm)].map(
    (run): Fold => ({ start: run.index, end: run.index + run[0].length, kind: "comment" }),
  );
  const open: number[] = [];
  for (const mark of text.matchAll(/^[ \t]*# *(end)?region\b/gm)) {
    if (mark[1] === undefined) open.push(mark.index);
    else folds.push({ start: open.pop() ?? mark.index, end: mark.index, kind: "region" });
  }
  return folds;
}

/** Outermost first, each within the one before. */
export function selectionSpansAt(module: Module, offset: number): Span[] {
  const { text, module: root } = moduleSyntax(module).file;
  const nodes = pathTo(root, offset)
    .slice(1)
    .map((node) => ({
      start: node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef ? definitionStart(node) : node.start,
      end: node.end,
    }));
  const spans: Span[] = [];
  for (const span of [...nodes, { start: wordStartAt(text, offset), end: wordEndAt(text, offset) }]) {
    const outer = spans.at(-1) ?? root;
    if (
      span.start < span.end &&
      span.start >= outer.start &&
      span.end <= outer.end &&
      span.end - span.start < outer.end - outer.start
    )
      spans.push(span);
  }
  return spans;
}
