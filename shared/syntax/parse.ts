// The way into the parser.

import { parseStatements } from "./blocks";
import { parseExpressionList } from "./expressions";
import { parseCounts } from "./function-body";
import { NO_ITEMS, Parser } from "./parser";
import type { SkimmedBody } from "./skim";
import { skimBody } from "./skim";
import { Char, Token } from "./tokens";
import type { Expression, ParsedFile, Statement, StrExpr } from "./tree";
import { NodeKind } from "./tree";
import { collectIgnoreComments } from "./type-comments";
import { unchangedBodyFinder } from "./unchanged-bodies";

export { parseCounts } from "./function-body";

/** A body shorter than this is skimmed again faster than it is looked up. */
const SHORTEST_REMEMBERED_BODY = 64;

const skimsOfFile = new WeakMap<ParsedFile, readonly SkimmedBody[]>();

/** With `previous`, the bodies that an edit left alone are not read again. The result is the same, and doesn't refer to it. */
export function parseFile(text: string, previous?: ParsedFile): ParsedFile {
  parseCounts.files++;
  const parser = new Parser(text, text.charCodeAt(0) === Char.ByteOrderMark ? 1 : 0, text.length);
  const findUnchanged = previous && unchangedBodyFinder(previous.text, skimsOfFile.get(previous) ?? NO_ITEMS, text);
  const skims: SkimmedBody[] = [];
  parser.skipBody = (start, indent) => {
    const skim = findUnchanged?.(start, indent) ?? skimBody(text, start, indent);
    if (skim.end - start >= SHORTEST_REMEMBERED_BODY) skims.push(skim);
    return skim;
  };
  const body: Statement[] = [];
  parser.next();
  parseStatements(parser, -1, 0, body);
  const comments = collectIgnoreComments(parser);
  const file: ParsedFile = {
    text,
    module: { kind: NodeKind.Module, start: 0, end: text.length, body },
    problems: parser.problems,
    ...comments,
  };
  skimsOfFile.set(file, skims);
  return file;
}

/** The type written in a string literal, or undefined if it doesn't parse. Its nodes lie within the literal's span. */
export function parseForwardReference(literal: StrExpr): Expression | undefined {
  const { value, start, end, isFormatted } = literal;
  if (isFormatted) return undefined;
  // The quotes take up the rest of the literal, half on each side. With a prefix or an escape, positions are approximate.
  const shift = start + ((end - start - value.length + 1) >> 1);
  const parser = new Parser(value, 0, value.length);
  parser.enterFragment(0, value.length);
  const type = parseExpressionList(parser);
  if (parser.isDamaged || !parser.at(Token.Newline)) return undefined;
  shiftSpans(type, shift);
  return type;
}

/** Moves every span in a tree that nobody else has seen yet. */
function shiftSpans(root: Expression, shift: number): void {
  const pending: object[] = [root];
  for (let part = pending.pop(); part; part = pending.pop()) {
    if ("start" in part) {
      const span = part as { start: number; end: number };
      span.start += shift;
      span.end += shift;
    }
    for (const child of Object.values(part)) if (typeof child === "object") pending.push(child);
  }
}
