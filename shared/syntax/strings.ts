// String literals. The scanner gives each as one token; the fields of an f-string are parsed here, in place.

import { parseYieldOrExpressionList } from "./expressions";
import { type Parser, trimmed } from "./parser";
import { quoteLengthAt, skipPlainString } from "./skim";
import { Char, LOWER_CASE_BIT, Token } from "./tokens";
import type { Expression, FormattedValue } from "./tree";
import { NodeKind } from "./tree";

const ESCAPE = /\\(?:\r\n?|[0-7]{1,3}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|N\{[^}]+\}|[\s\S])|\r\n?/g;
const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "",
  "\r": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
const LAST_CODE_POINT = 0x10ffff;

/** A run of adjacent literals. */
export function parseStrings(parser: Parser): Expression {
  const { start, text } = parser;
  let value = "";
  let fields: FormattedValue[] | undefined;
  const isBytes = prefixHas(parser, Char.B);
  const isTemplate = prefixHas(parser, Char.T);
  do {
    const isFormat = prefixHas(parser, Char.F) || prefixHas(parser, Char.T);
    const isRaw = prefixHas(parser, Char.R);
    if (prefixHas(parser, Char.B) !== isBytes) parser.fail("Bytes and text literals can't be joined");
    if (prefixHas(parser, Char.T) !== isTemplate) parser.fail("A t-string can only be joined with other t-strings");
    if (isRaw && prefixHas(parser, Char.U)) parser.fail('The prefix "ur" is Python 2 syntax. Write "r"');
    const quoteLength = quoteLengthAt(text, parser.quoteAt, parser.limit);
    const isClosed = !parser.isBrokenString || (isFormat && skipPlainString(text, parser.quoteAt, parser.limit) >= 0);
    if (!isClosed) parser.fail("This string is never closed");
    const from = parser.quoteAt + quoteLength;
    const to = isClosed ? parser.end - quoteLength : parser.end;
    if (isFormat) {
      fields ??= [];
      parseFormatString(parser, from, to, isRaw, fields);
      if (fields.length === 0)
        value += decodeLiteral(parser, text.slice(from, to).replace(/([{}])\1/g, "$1"), isRaw, false);
    } else value += decodeLiteral(parser, text.slice(from, to), isRaw, isBytes);
    parser.next();
  } while (parser.at(Token.String));
  const end = parser.previousEnd;
  if (isTemplate) parser.requireVersion(14, "A t-string", { start, end });
  // An f-string with no fields is a plain literal.
  if (fields && (isTemplate || fields.length > 0))
    return { kind: NodeKind.FString, start, end, isTemplate, fields: trimmed(fields) };
  return isBytes
    ? { kind: NodeKind.Bytes, start, end, value }
    : { kind: NodeKind.Str, start, end, value, isFormatted: fields !== undefined };
}

function prefixHas(parser: Parser, letter: Char): boolean {
  for (let at = parser.start; at < parser.quoteAt; at++) {
    if ((parser.text.charCodeAt(at) | LOWER_CASE_BIT) === letter) return true;
  }
  return false;
}

function decodeLiteral(parser: Parser, written: string, isRaw: boolean, isBytes: boolean): string {
  if (isBytes && /\P{ASCII}/u.test(written)) parser.fail("A bytes literal can hold only ASCII characters");
  if (!written.includes("\\") && !written.includes("\r")) return written;
  if (isRaw) return written.replace(/\r\n?/g, "\n");
  return written.replace(ESCAPE, (sequence) => {
    const decoded = decodeEscape(sequence, isBytes);
    if (decoded === undefined)
      parser.fail(`"${sequence}" is not a complete escape. Double the backslash, or use a raw string`);
    return decoded ?? sequence;
  });
}

/** The table of Unicode names is too large to carry, so `\N{name}` only loses its braces, which a format would misread. */
function decodeEscape(sequence: string, isBytes: boolean): string | undefined {
  if (sequence[0] === "\r") return "\n";
  const letter = sequence[1];
  if (letter >= "0" && letter <= "7")
    return String.fromCharCode(Number.parseInt(sequence.slice(1), 8) & (isBytes ? 0xff : 0xffff));
  if (letter !== "x" && (isBytes || !"uUN".includes(letter))) return SIMPLE_ESCAPES[letter] ?? sequence;
  if (sequence.length === 2) return undefined;
  if (letter === "N") return `\\N<${sequence.slice(3, -1)}>`;
  const code = Number.parseInt(sequence.slice(2), 16);
  return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : undefined;
}

/** Leaves the parser on the string's token, as it found it. */
function parseFormatString(parser: Parser, from: number, to: number, isRaw: boolean, fields: FormattedValue[]): void {
  const { start, end, limit, depth, closedAt, isBrokenString } = parser;
  parseFields(parser, from, to, isRaw, false, fields);
  parser.token = Token.String;
  parser.start = start;
  parser.end = end;
  parser.limit = limit;
  parser.depth = depth;
  parser.closedAt = closedAt;
  if (isBrokenString) parser.fail("A field of this f-string is never closed");
}

/** Reads literal text and the fields in it. In a format specification, stops at the `}` that ends it. */
function parseFields(
  parser: Parser,
  from: number,
  to: number,
  isRaw: boolean,
  isSpec: boolean,
  fields: FormattedValue[],
): number {
  const text = parser.text;
  let at = from;
  while (at < to) {
    const code = text.charCodeAt(at);
    const following = at + 1 < to ? text.charCodeAt(at + 1) : 0;
    if (code === Char.Backslash) {
      const nameEnd = !isRaw && text.startsWith("N{", at + 1) ? text.indexOf("}", at) : -1;
      at = nameEnd >= 0 ? nameEnd + 1 : at + (following === Char.Backslash ? 2 : 1);
    } else if (code !== Char.LeftBrace && code !== Char.RightBrace) at++;
    else if (!isSpec && following === code) at += 2;
    else if (code === Char.LeftBrace) {
      const field = parseField(parser, at, to, isRaw);
      fields.push(field);
      at = field.end;
    } else if (isSpec) return at;
    else parser.fail('Write a single "}" in an f-string as "}}"', { start: at, end: ++at });
  }
  return to;
}

function parseField(parser: Parser, start: number, to: number, isRaw: boolean): FormattedValue {
  parser.enterFragment(start + 1, to);
  const value = parseYieldOrExpressionList(parser);
  const showsSource = parser.accept(Token.Equal);
  // `{x=}` shows the `repr`, unless it has a format specification.
  const implied = showsSource && parser.at(Token.RightBrace) ? "r" : undefined;
  const conversion = parser.accept(Token.Bang) ? parseConversion(parser) : implied;
  const specFields: FormattedValue[] = [];
  let closer = parser.start;
  if ((parser.at(Token.Colon) || parser.at(Token.Walrus)) && parser.nest()) {
    closer = parseFields(parser, closer + 1, to, isRaw, true, specFields);
    parser.expressionNesting--;
  } else if (!parser.at(Token.RightBrace)) {
    parser.failExpecting('"}" to end the field');
    while (closer < to && parser.text.charCodeAt(closer) !== Char.RightBrace) closer++;
  }
  if (closer >= to) parser.fail('This "{" is never closed', { start, end: start + 1 });
  return {
    kind: NodeKind.FormattedValue,
    start,
    end: Math.min(closer + 1, to),
    value,
    conversion,
    specFields: trimmed(specFields),
  };
}

function parseConversion(parser: Parser): FormattedValue["conversion"] {
  const name = parser.identifier();
  if (name.id === "r" || name.id === "s" || name.id === "a") return name.id;
  parser.fail('Expected "r", "s" or "a" after "!"', name);
  return undefined;
}
