// Names, numbers, and everything in brackets that is not a call or an index.
import { parseArithmetic, parseDisjunction, parseExpression, parseStarredOrNamed, parseYield } from "./expressions";
import { type Parser, trimmed } from "./parser";
import { parseStrings } from "./strings";
import { parseLoopTarget } from "./targets";
import { Token } from "./tokens";
import type { ComprehensionClause, ComprehensionExpr, DictEntry, Expression, NameExpr } from "./tree";
import { NodeKind } from "./tree";

/** Any decimal number of this many digits is exact as a `number`. */
const SAFE_DIGITS = 15;

export function parseAtom(parser: Parser): Expression {
  const { start, end } = parser;
  switch (parser.token) {
    case Token.Name:
      return parseName(parser);
    case Token.String:
      return parseStrings(parser);
    case Token.Int:
    case Token.Float:
    case Token.Imaginary:
      return parseNumber(parser);
    case Token.LeftParen:
      return parseParenthesized(parser);
    case Token.LeftBracket:
      return parseListDisplay(parser);
    case Token.LeftBrace:
      return parseBraces(parser);
    case Token.None:
      parser.next();
      return { kind: NodeKind.None, start, end };
    case Token.True:
      parser.next();
      return { kind: NodeKind.True, start, end };
    case Token.False:
      parser.next();
      return { kind: NodeKind.False, start, end };
    case Token.Ellipsis:
      parser.next();
      return { kind: NodeKind.Ellipsis, start, end };
    case Token.Backtick:
      parser.fail("Backticks are Python 2 syntax. Call repr()");
      return parser.missing();
    default:
      parser.failExpecting("an expression");
      return parser.missing();
  }
}

/** The current token must be a name. */
export function parseName(parser: Parser): NameExpr {
  const { start, end, word } = parser;
  parser.next();
  return { kind: NodeKind.Name, start, end, id: word };
}

/** The name after `as`, if there is one. */
export function parseBoundName(parser: Parser): NameExpr | undefined {
  if (parser.at(Token.Name)) return parseName(parser);
  parser.failExpecting("a name");
  return undefined;
}

function parseNumber(parser: Parser): Expression {
  const { start, end, token } = parser;
  const written = parser.text.slice(start, end);
  const digits = written.includes("_") ? written.replaceAll("_", "") : written;
  if (token === Token.Int && digits.length > 1 && /^0\d*[1-9]/.test(digits)) {
    parser.fail(
      `A leading zero is Python 2 syntax for octal. Write "0o${digits.replace(/^0+/, "")}", or drop the zero`,
    );
  }
  parser.next();
  if (parser.start === end && (parser.at(Token.Name) || parser.at(Token.Int))) {
    const isLong = parser.atWord("L") || parser.atWord("l");
    parser.fail(isLong ? 'The suffix "L" is Python 2 syntax. Remove it' : "This is not a valid number", {
      start,
      end: parser.end,
    });
    parser.next();
  }
  if (token === Token.Imaginary) return { kind: NodeKind.Imaginary, start, end };
  if (token === Token.Float) return { kind: NodeKind.Float, start, end, value: Number(digits) };
  const value = Number(digits);
  return {
    kind: NodeKind.Int,
    start,
    end,
    value: digits.length <= SAFE_DIGITS || Number.isSafeInteger(value) ? value : BigInt(digits),
  };
}

function parseParenthesized(parser: Parser): Expression {
  const start = parser.start;
  parser.next();
  if (parser.at(Token.Yield)) {
    const value = parseYield(parser);
    parser.closeBracket(Token.RightParen, start);
    return value;
  }
  const first = parser.atListEnd() ? undefined : parseStarredOrNamed(parser);
  if (first && atComprehension(parser)) return parseComprehension(parser, start, "generator", undefined, first);
  if (first && !parser.at(Token.Comma)) {
    if (first.kind === NodeKind.Starred)
      parser.fail("A starred expression can't stand alone. Add a comma to make a tuple", first);
    parser.closeBracket(Token.RightParen, start);
    return first;
  }
  const items = parseItems(parser, first, Token.RightParen, start);
  return { kind: NodeKind.Tuple, start, end: parser.previousEnd, items, parenthesized: true };
}

function parseListDisplay(parser: Parser): Expression {
  const start = parser.start;
  parser.next();
  const first = parser.atListEnd() ? undefined : parseStarredOrNamed(parser);
  if (first && atComprehension(parser)) return parseComprehension(parser, start, "list", undefined, first);
  const items = parseItems(parser, first, Token.RightBracket, start);
  return { kind: NodeKind.List, start, end: parser.previousEnd, items };
}

function parseItems(
  parser: Parser,
  first: Expression | undefined,
  closer: Token,
  opener: number,
): readonly Expression[] {
  const items = first ? [first] : [];
  while (parser.nextItem()) items.push(parseStarredOrNamed(parser));
  parser.closeBracket(closer, opener);
  return trimmed(items);
}

function parseBraces(parser: Parser): Expression {
  const start = parser.start;
  parser.next();
  const entries: DictEntry[] = [];
  if (parser.at(Token.DoubleStar)) {
    const entry = parseDictEntry(parser);
    if (atComprehension(parser)) return parseComprehension(parser, start, "dict", undefined, entry.value);
    entries.push(entry);
  } else if (!parser.atListEnd()) {
    const first = parseStarredOrNamed(parser);
    if (atComprehension(parser)) return parseComprehension(parser, start, "set", undefined, first);
    if (first.kind === NodeKind.Starred || !parser.accept(Token.Colon)) {
      const items = parseItems(parser, first, Token.RightBrace, start);
      return { kind: NodeKind.Set, start, end: parser.previousEnd, items };
    }
    const value = parseExpression(parser);
    if (atComprehension(parser)) return parseComprehension(parser, start, "dict", first, value);
    entries.push({ key: first, value });
  }
  while (parser.nextItem()) entries.push(parseDictEntry(parser));
  parser.closeBracket(Token.RightBrace, start);
  return { kind: NodeKind.Dict, start, end: parser.previousEnd, entries: trimmed(entries) };
}

function parseDictEntry(parser: Parser): DictEntry {
  if (parser.accept(Token.DoubleStar)) return { key: undefined, value: parseArithmetic(parser) };
  const key = parseExpression(parser);
  return { key, value: parser.expect(Token.Colon, '":" and a value') ? parseExpression(parser) : parser.missing() };
}

export function atComprehension(parser: Parser): boolean {
  return parser.token === Token.For || parser.token === Token.Async;
}

function parseComprehension(
  parser: Parser,
  start: number,
  form: ComprehensionExpr["form"],
  key: Expression | undefined,
  element: Expression,
): Expression {
  if (element.kind === NodeKind.Starred || (form === "dict" && key === undefined)) noteUnpacking(parser, element);
  const clauses = parseComprehensionClauses(parser);
  parser.closeBracket(
    form === "generator" ? Token.RightParen : form === "list" ? Token.RightBracket : Token.RightBrace,
    start,
  );
  return { kind: NodeKind.Comprehension, start, end: parser.previousEnd, form, key, element, clauses };
}

export function noteUnpacking(parser: Parser, element: Expression): void {
  parser.requireVersion(15, "Unpacking in a comprehension", element);
}

export function parseComprehensionClauses(parser: Parser): readonly ComprehensionClause[] {
  const clauses: ComprehensionClause[] = [];
  const isNested = parser.nest();
  do {
    const start = parser.start;
    const isAsync = parser.accept(Token.Async);
    parser.expect(Token.For, '"for"');
    const target = parseLoopTarget(parser);
    const iterable = parser.expect(Token.In, '"in"') ? parseDisjunction(parser) : parser.missing();
    const conditions: Expression[] = [];
    while (parser.accept(Token.If)) conditions.push(parseDisjunction(parser));
    clauses.push({ start, end: parser.previousEnd, isAsync, target, iterable, conditions: trimmed(conditions) });
  } while (atComprehension(parser));
  if (isNested) parser.expressionNesting--;
  return trimmed(clauses);
}
