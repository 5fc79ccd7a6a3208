// The way into the parser.

import type { Span } from "../text/span";
import { parseStatements } from "./blocks";
import { type Dialect, PYTHON_DIALECT } from "./dialect";
import { parseExpressionList } from "./expressions";
import { parseCounts } from "./function-body";
import { collectIgnoreComments } from "./ignore-comments";
import { Parser } from "./parser";
import type { Leftovers } from "./recycler";
import { NO_LEFTOVERS, Recycler } from "./recycler";
import { definitionStart } from "./shapes";
import { Char, Token } from "./tokens";
import type { Expression, ParsedFile, Statement, StrExpr } from "./tree";
import { NodeKind } from "./tree";

export { parseCounts } from "./function-body";

const leftoversOfFile = new WeakMap<ParsedFile, Leftovers>();

export function parseFile(text: string, dialect: Dialect = PYTHON_DIALECT): ParsedFile {
  return parseOutline(text, dialect, undefined, false);
}

/** For a bundled stub, most of which no program uses. Its errors and ignore comments are not looked for. */
export function parseTrustedFile(text: string): ParsedFile {
  return parseOutline(text, PYTHON_DIALECT, undefined, true);
}

export interface Reparse {
  readonly file: ParsedFile;
  /** Present where the text and the tree are the same as before everywhere else, but for having moved. */
  readonly editedBody: Span | undefined;
}

/** Parses a text that may be edited. What an edit left alone is not read again. */
export function reparseFile(
  text: string,
  previous: ParsedFile | undefined,
  dialect: Dialect = PYTHON_DIALECT,
): Reparse {
  const recycler = new Recycler(
    text,
    previous?.text ?? "",
    (previous && leftoversOfFile.get(previous)) ?? NO_LEFTOVERS,
  );
  const file = parseOutline(text, dialect, recycler, false);
  leftoversOfFile.set(file, recycler.leftovers);
  // Recovery from an error may look far ahead, into the edit.
  const isSound = ({ problems }: ParsedFile): boolean => problems.every(({ since }) => since !== undefined);
  const isComparable = previous !== undefined && isSound(previous) && isSound(file);
  return { file, editedBody: isComparable ? recycler.onlyEditedBody() : undefined };
}

function parseOutline(text: string, dialect: Dialect, recycler: Recycler | undefined, isTrusted: boolean): ParsedFile {
  parseCounts.files++;
  const parser = new Parser(text, text.charCodeAt(0) === Char.ByteOrderMark ? 1 : 0, text.length, dialect);
  parser.skipsBodies = true;
  parser.isTrusted = isTrusted;
  parser.recycler = recycler;
  const body: Statement[] = [];
  parser.next();
  parseStatements(parser, -1, 0, body);
  const { ignoreComments, wordyIgnoreComments } = collectIgnoreComments(
    parser,
    body.length > 0 ? definitionStart(body[0]) : 0,
  );
  const module = { kind: NodeKind.Module, start: 0, end: text.length, body } as const;
  return { text, module, problems: parser.problems, ignoreComments, wordyIgnoreComments };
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
