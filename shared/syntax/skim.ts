// Finds where things end without making tokens: strings, comments, brackets and whole function bodies.
// The scanner and the skipping of bodies share these rules, so they agree on half-typed code too.

import { MAX_EXPRESSION_NESTING } from "./limits";
import { Char, isLineBreak, isNameCharacter, LOWER_CASE_BIT } from "./tokens";

const TAB_STOP = 8;
const STATEMENT_START =
  /[ \t]*(async[ \t]+)?(assert|break|class|continue|def|del|elif|except|finally|global|import|nonlocal|pass|raise|return|try|while|with)\b(?![=,])/y;

export function lineEndAt(text: string, from: number, limit: number): number {
  let at = from;
  while (at < limit && !isLineBreak(text.charCodeAt(at))) at++;
  return at;
}

export function skipSpaces(text: string, from: number, limit: number): number {
  let at = from;
  for (; at < limit; at++) {
    const code = text.charCodeAt(at);
    if (code !== Char.Space && code !== Char.Tab && code !== Char.FormFeed) break;
  }
  return at;
}

/** The first character of code after `from`, past blank lines and comments. The starts of directive comments go into `found`. */
export function skipToCode(text: string, from: number, limit: number, found?: number[]): number {
  let at = from;
  while (at < limit) {
    const code = text.charCodeAt(at);
    if (
      code === Char.Space ||
      code === Char.LineFeed ||
      code === Char.Return ||
      code === Char.Tab ||
      code === Char.FormFeed
    )
      at++;
    else if (code !== Char.Hash) break;
    else at = found ? skipComment(text, at, limit, found) : lineEndAt(text, at, limit);
  }
  return at;
}

/** The end of a comment. Its start goes into `found` if it is a directive: one with `# type:` or `# mypy:` in it. */
export function skipComment(text: string, hash: number, limit: number, found: number[]): number {
  let at = hash;
  for (; at < limit; at++) {
    const code = text.charCodeAt(at);
    if (code > Char.Hash) continue;
    if (isLineBreak(code)) break;
    if (code !== Char.Hash) continue;
    const word = skipSpaces(text, at + 1, limit);
    if (text.startsWith("type:", word) || text.startsWith("mypy:", word)) {
      found.push(hash);
      return lineEndAt(text, at, limit);
    }
  }
  return at;
}

/** Where the text after `# type:` starts, or -1 if the comment is of another kind. */
export function typeCommentContent(text: string, hash: number, limit: number): number {
  const word = skipSpaces(text, hash + 1, limit);
  if (word >= limit || text.charCodeAt(word) !== Char.T || !text.startsWith("type:", word)) return -1;
  return skipSpaces(text, word + "type:".length, limit);
}

/** The width of the white space before `offset`, which is the first code on its line. */
export function indentAt(text: string, offset: number, tabStop: number = TAB_STOP): number {
  let start = offset;
  while (start > 0 && text.charCodeAt(start - 1) === Char.Space) start--;
  if (start === 0 || text.charCodeAt(start - 1) !== Char.Tab) return offset - start;
  while (start > 0 && (text.charCodeAt(start - 1) === Char.Space || text.charCodeAt(start - 1) === Char.Tab)) start--;
  let column = 0;
  for (let at = start; at < offset; at++) column += text.charCodeAt(at) === Char.Tab ? tabStop - (column % tabStop) : 1;
  return column;
}

export function quoteLengthAt(text: string, quoteAt: number, limit: number): number {
  const quote = text.charCodeAt(quoteAt);
  return quoteAt + 2 < limit && text.charCodeAt(quoteAt + 1) === quote && text.charCodeAt(quoteAt + 2) === quote
    ? 3
    : 1;
}

/** The end of the string whose first quote is at `quoteAt`. For a broken string, the complement (`~`) of where to go on. */
export function skipString(text: string, quoteAt: number, limit: number): number {
  if (!hasFormatPrefix(text, quoteAt)) return skipPlainString(text, quoteAt, limit);
  const end = skipFormatString(text, quoteAt, limit, 0);
  if (end >= 0) return end;
  const plainEnd = skipPlainString(text, quoteAt, limit);
  return plainEnd < 0 ? plainEnd : ~plainEnd;
}

function hasFormatPrefix(text: string, quoteAt: number): boolean {
  let isFormat = false;
  for (let at = quoteAt - 1; at >= 0 && isNameCharacter(text.charCodeAt(at)); at--) {
    const letter = text.charCodeAt(at) | LOWER_CASE_BIT;
    if (quoteAt - at > 2) return false;
    if (!isFormat && (letter === Char.F || letter === Char.T)) isFormat = true;
    else if (letter !== Char.R) return false;
  }
  return isFormat;
}

/** The position after a backslash and what it escapes. */
function skipEscape(text: string, backslash: number): number {
  return (
    backslash +
    (text.charCodeAt(backslash + 1) === Char.Return && text.charCodeAt(backslash + 2) === Char.LineFeed ? 3 : 2)
  );
}

export function skipPlainString(text: string, quoteAt: number, limit: number): number {
  const quote = text.charCodeAt(quoteAt);
  if (quoteLengthAt(text, quoteAt, limit) === 3) {
    const closer = quote === Char.Quote ? "'''" : '"""';
    for (let at = text.indexOf(closer, quoteAt + 3); at >= 0 && at + 3 <= limit; at = text.indexOf(closer, at + 1)) {
      let backslashes = 0;
      while (text.charCodeAt(at - backslashes - 1) === Char.Backslash) backslashes++;
      if (backslashes % 2 === 0) return at + 3;
    }
    return ~lineEndAt(text, quoteAt, limit);
  }
  let at = quoteAt + 1;
  while (at < limit) {
    const code = text.charCodeAt(at);
    if (code === quote) return at + 1;
    if (isLineBreak(code)) return ~at;
    at = code === Char.Backslash ? skipEscape(text, at) : at + 1;
  }
  return ~limit;
}

/** -1 if the string is broken. The name in `\N{...}` passes for a field, which ends in the same place. */
function skipFormatString(text: string, quoteAt: number, limit: number, nesting: number): number {
  const quote = text.charCodeAt(quoteAt);
  const quoteLength = quoteLengthAt(text, quoteAt, limit);
  // Fields whose format specification is being read. In one, `{{` is no escape.
  let openFields = 0;
  let at = quoteAt + quoteLength;
  while (at < limit) {
    const code = text.charCodeAt(at++);
    if (code === quote) {
      if (quoteLength === 1 || quoteLengthAt(text, at - 1, limit) === 3)
        return openFields > 0 ? -1 : at - 1 + quoteLength;
    } else if (code === Char.Backslash) {
      if (text.charCodeAt(at) !== Char.LeftBrace && text.charCodeAt(at) !== Char.RightBrace)
        at = skipEscape(text, at - 1);
    } else if (code === Char.LeftBrace) {
      if (openFields === 0 && text.charCodeAt(at) === Char.LeftBrace) at++;
      else {
        at = skipFieldExpression(text, at, limit, nesting + 1);
        if (at < 0) return -1;
        openFields++;
      }
    } else if (code === Char.RightBrace) {
      if (openFields > 0) openFields--;
    } else if (isLineBreak(code) && quoteLength === 1 && openFields === 0) return -1;
  }
  return -1;
}

/** The `:` or `}` that ends the expression of an f-string's field, or -1. */
function skipFieldExpression(text: string, from: number, limit: number, nesting: number): number {
  let depth = 0;
  for (let at = from; at >= 0 && at < limit && nesting + depth <= MAX_EXPRESSION_NESTING; ) {
    const code = text.charCodeAt(at);
    if (depth === 0 && (code === Char.Colon || code === Char.RightBrace)) return at;
    if (code === Char.Quote || code === Char.DoubleQuote) {
      at = hasFormatPrefix(text, at) ? skipFormatString(text, at, limit, nesting) : skipPlainString(text, at, limit);
    } else if (code === Char.Hash) at = lineEndAt(text, at, limit);
    else if (isLineBreak(code) && startsStatement(text, at + 1)) return -1;
    else {
      depth += bracketStep(code);
      if (depth < 0) return -1;
      at++;
    }
  }
  return -1;
}

function bracketStep(code: number): number {
  if (code === Char.LeftParen || code === Char.LeftBracket || code === Char.LeftBrace) return 1;
  return code === Char.RightParen || code === Char.RightBracket || code === Char.RightBrace ? -1 : 0;
}

function startsStatement(text: string, lineStart: number): boolean {
  STATEMENT_START.lastIndex = lineStart;
  return STATEMENT_START.test(text);
}

/** Where `open` brackets are all closed. -1 if the text ends first, or a line starts with a word such as `def` or `return`. */
export function findClosingBracket(text: string, from: number, limit: number, open: number): number {
  let depth = open;
  for (let at = from; at < limit && depth <= MAX_EXPRESSION_NESTING; ) {
    const code = text.charCodeAt(at);
    if (code === Char.Quote || code === Char.DoubleQuote) {
      const end = skipString(text, at, limit);
      at = end < 0 ? ~end : end;
    } else if (code === Char.Hash) at = lineEndAt(text, at, limit);
    else if (isLineBreak(code) && startsStatement(text, at + 1)) return -1;
    else {
      depth += bracketStep(code);
      at++;
      if (depth === 0) return at;
    }
  }
  return -1;
}

/** Just after the colon that ends a sound header. */
export function headerEndAfter(text: string, from: number): number {
  let depth = 0;
  for (let at = from; at < text.length; ) {
    const code = text.charCodeAt(at);
    if (code === Char.Colon && depth === 0) return at + 1;
    if (code >= Char.FirstNonAscii || SKIM_STOPS[code] === 0) at++;
    else if (code === Char.Quote || code === Char.DoubleQuote) at = Math.max(skipString(text, at, text.length), at + 1);
    else if (code === Char.Hash) at = lineEndAt(text, at, text.length);
    else {
      depth += bracketStep(code);
      at++;
    }
  }
  return text.length;
}

export interface SkimmedBody {
  readonly start: number;
  /** The end of its last line of code, with any comment on that line. */
  readonly end: number;
  /** The indentation of its `def`. */
  readonly indent: number;
  /** The result depends on no text from here on. Past the end of the text, if broken code took a search that far. */
  readonly readUntil: number;
  /** The starts of its directive comments. */
  readonly directiveComments: readonly number[];
  /** A hash of its text, once something has asked. It is carried over edits that leave the body alone. */
  fingerprint: number | undefined;
}

const NO_COMMENTS: readonly number[] = [];

/** The ASCII characters at which the skim of a body has something to do. */
const SKIM_STOPS = Uint8Array.from({ length: Char.FirstNonAscii }, (_, code) =>
  Number("\r\n#\\'\"()[]{}".includes(String.fromCharCode(code))),
);

/** Reads from the end of a function's header to the first line that is indented no further than its `def`. */
export function skimBody(text: string, start: number, indent: number): SkimmedBody {
  const limit = text.length;
  const directiveComments: number[] = [];
  let isBroken = false;
  let depth = 0;
  let closedAt = 0;
  let at = start;
  while (at < limit) {
    const code = text.charCodeAt(at);
    if (code >= Char.FirstNonAscii || SKIM_STOPS[code] === 0) at++;
    else if (isLineBreak(code)) {
      const commentCount = directiveComments.length;
      const next = skipToCode(text, at, limit, directiveComments);
      if (next >= limit || (at >= closedAt && indentAt(text, next) <= indent)) {
        closedAt = depth > 0 ? findClosingBracket(text, at, limit, depth) : -1;
        if (closedAt < 0) {
          directiveComments.length = commentCount;
          return {
            start,
            end: at,
            indent,
            readUntil: isBroken || depth > 0 ? limit + 1 : next + 1,
            directiveComments: directiveComments.length === 0 ? NO_COMMENTS : directiveComments,
            fingerprint: undefined,
          };
        }
      }
      at = next;
    } else if (code === Char.Quote || code === Char.DoubleQuote) {
      const end = skipString(text, at, limit);
      isBroken ||= end < 0;
      at = end < 0 ? ~end : end;
    } else if (code === Char.Hash) at = skipComment(text, at, limit, directiveComments);
    else if (code === Char.Backslash) at = isLineBreak(text.charCodeAt(at + 1)) ? skipEscape(text, at) : at + 1;
    else {
      depth = Math.max(depth + bracketStep(code), 0);
      at++;
    }
  }
  return { start, end: limit, indent, readUntil: limit + 1, directiveComments, fingerprint: undefined };
}
