// The `match` statement and its patterns.

import { parseAtom, parseBoundName, parseName } from "./atoms";
import { enterIndented, finishHeader, parseBlock } from "./blocks";
import { blockEnd, startHeader } from "./compound-statements";
import { binaryOperatorOf, parseExpressionList, parseNamedExpression, parseStarredOrNamed } from "./expressions";
import { NO_ITEMS, type Parser, trimmed } from "./parser";
import { finishLine } from "./simple-statements";
import { endsLine, startsExpression, Token } from "./tokens";
import type { Expression, Identifier, MatchCase, NameExpr, Pattern, Statement } from "./tree";
import { NodeKind } from "./tree";

/** `match` is also an ordinary name. Where it is one, returns nothing and leaves the parser where it was. */
export function tryParseMatch(parser: Parser): Statement | undefined {
  const { start, end, indent } = parser;
  const rewind = parser.mark();
  startHeader(parser);
  const cannotContinueName = parser.token >= Token.Name && parser.token <= Token.String;
  const subject = startsExpression(parser.token) ? parseExpressionList(parser, parseStarredOrNamed) : undefined;
  if (subject && cannotContinueName) finishHeader(parser);
  else if (!subject || !parser.accept(Token.Colon) || !endsLine(parser.token)) {
    rewind();
    return undefined;
  }
  parser.requireVersion(10, 'The "match" statement', { start, end });
  if (!endsLine(parser.token)) parser.fail('Each "case" goes on a line of its own');
  parser.skipLine();
  const cases = enterIndented(parser) ? parseCases(parser, indent) : NO_ITEMS;
  return { kind: NodeKind.Match, start, end: parser.previousEnd, subject, cases };
}

function parseCases(parser: Parser, outerIndent: number): readonly MatchCase[] {
  const cases: MatchCase[] = [];
  const indent = parser.indent;
  while (parser.indent > outerIndent) {
    if (!parser.atWord("case")) {
      parser.failExpecting('"case"');
      finishLine(parser);
      continue;
    }
    const start = parser.start;
    parser.isDamaged = false;
    if (parser.indent !== indent) parser.fail('This "case" is not in line with the first one');
    startHeader(parser);
    const pattern = parseOpenPattern(parser);
    const guard = parser.accept(Token.If) ? parseNamedExpression(parser) : undefined;
    const body = parseBlock(parser);
    cases.push({ start, end: blockEnd(parser, body), pattern, guard, body });
  }
  parser.blockNesting--;
  return trimmed(cases);
}

/** A pattern, or a sequence of them without brackets. */
function parseOpenPattern(parser: Parser): Pattern {
  const start = parser.start;
  const first = parseSequenceItem(parser);
  if (!parser.at(Token.Comma) && first.kind !== NodeKind.StarPattern) return first;
  if (!parser.at(Token.Comma)) parser.fail("A starred pattern belongs in a sequence", first);
  const items = [first];
  while (parser.accept(Token.Comma) && startsExpression(parser.token)) items.push(parseSequenceItem(parser));
  return { kind: NodeKind.SequencePattern, start, end: parser.previousEnd, items };
}

function parseSequenceItem(parser: Parser): Pattern {
  const start = parser.start;
  if (!parser.accept(Token.Star)) return parsePattern(parser);
  const name = parseBoundName(parser);
  return { kind: NodeKind.StarPattern, start, end: parser.previousEnd, name: name?.id === "_" ? undefined : name };
}

function parsePattern(parser: Parser): Pattern {
  if (!parser.nest()) return valuePattern(parser.missing());
  const start = parser.start;
  let pattern = parseClosedPattern(parser);
  if (parser.at(Token.Bar)) {
    const alternatives = [pattern];
    while (parser.accept(Token.Bar)) alternatives.push(parseClosedPattern(parser));
    pattern = { kind: NodeKind.OrPattern, start, end: parser.previousEnd, alternatives };
  }
  parser.expressionNesting--;
  if (!parser.accept(Token.As)) return pattern;
  const name = parseCaptureName(parser);
  return { kind: NodeKind.CapturePattern, start, end: parser.previousEnd, pattern, name };
}

function parseCaptureName(parser: Parser): NameExpr | undefined {
  if (parser.atWord("_")) parser.fail('"_" binds nothing, so it can\'t be used here');
  return parseBoundName(parser);
}

function valuePattern(value: Expression): Pattern {
  return { kind: NodeKind.ValuePattern, start: value.start, end: value.end, value };
}

function parseClosedPattern(parser: Parser): Pattern {
  if (parser.at(Token.LeftParen)) return parseSequencePattern(parser, Token.RightParen);
  if (parser.at(Token.LeftBracket)) return parseSequencePattern(parser, Token.RightBracket);
  if (parser.at(Token.LeftBrace)) return parseMappingPattern(parser);
  const value = parsePatternValue(parser);
  if ((value.kind === NodeKind.Name || value.kind === NodeKind.Attribute) && parser.at(Token.LeftParen))
    return parseClassPattern(parser, value);
  if (value.kind !== NodeKind.Name) return valuePattern(value);
  return {
    kind: NodeKind.CapturePattern,
    start: value.start,
    end: value.end,
    pattern: undefined,
    name: value.id === "_" ? undefined : value,
  };
}

/** A literal or a dotted name. */
function parsePatternValue(parser: Parser): Expression {
  const { start, token } = parser;
  if (token === Token.Name) {
    let value: Expression = parseName(parser);
    while (parser.accept(Token.Dot)) {
      const name = parser.memberName();
      value = { kind: NodeKind.Attribute, start, end: parser.previousEnd, value, name };
    }
    return value;
  }
  if (token === Token.String || (token >= Token.False && token <= Token.True)) return parseAtom(parser);
  const isNegative = parser.accept(Token.Minus);
  const operand = parsePatternNumber(parser, Token.Int);
  const left: Expression = isNegative
    ? { kind: NodeKind.Unary, start, end: parser.previousEnd, operator: "-", operand }
    : operand;
  if (!parser.at(Token.Plus) && !parser.at(Token.Minus)) return left;
  const operator = binaryOperatorOf(parser.token);
  parser.next();
  const right = parsePatternNumber(parser, Token.Imaginary);
  return { kind: NodeKind.Binary, start, end: parser.previousEnd, operator, left, right };
}

function parsePatternNumber(parser: Parser, least: Token.Int | Token.Imaginary): Expression {
  if (parser.token >= least && parser.token <= Token.Imaginary) return parseAtom(parser);
  parser.failExpecting(least === Token.Int ? "a pattern" : "an imaginary number");
  return parser.missing();
}

function parseSequencePattern(parser: Parser, closer: Token): Pattern {
  const start = parser.start;
  parser.next();
  const items = parser.atListEnd() ? [] : [parseSequenceItem(parser)];
  const isGroup = closer === Token.RightParen && items.length === 1 && !parser.at(Token.Comma);
  while (parser.nextItem()) items.push(parseSequenceItem(parser));
  parser.closeBracket(closer, start);
  if (isGroup && items[0].kind !== NodeKind.StarPattern) return items[0];
  if (isGroup) parser.fail("A starred pattern belongs in a sequence", items[0]);
  return { kind: NodeKind.SequencePattern, start, end: parser.previousEnd, items };
}

function parseMappingPattern(parser: Parser): Pattern {
  const start = parser.start;
  parser.next();
  const entries: { key: Expression; pattern: Pattern }[] = [];
  let rest: NameExpr | undefined;
  for (let hasItem = !parser.atListEnd(); hasItem; hasItem = parser.nextItem()) {
    if (rest) parser.fail('"**" must come last in a mapping pattern');
    if (parser.accept(Token.DoubleStar)) rest = parseCaptureName(parser);
    else {
      const key = parsePatternValue(parser);
      if (key.kind === NodeKind.Name) parser.fail("A key in a pattern must be a literal or a dotted name", key);
      entries.push({
        key,
        pattern: parser.expect(Token.Colon, '":"') ? parsePattern(parser) : valuePattern(parser.missing()),
      });
    }
  }
  parser.closeBracket(Token.RightBrace, start);
  return { kind: NodeKind.MappingPattern, start, end: parser.previousEnd, entries, rest };
}

function parseClassPattern(parser: Parser, cls: Expression): Pattern {
  const opener = parser.start;
  parser.next();
  const positionals: Pattern[] = [];
  const keywords: { name: Identifier; pattern: Pattern }[] = [];
  for (let hasItem = !parser.atListEnd(); hasItem; hasItem = parser.nextItem()) {
    const { start, end, word, token } = parser;
    const pattern = parsePattern(parser);
    if (token === Token.Name && pattern.end === end && parser.accept(Token.Equal)) {
      keywords.push({ name: { start, end, id: word }, pattern: parsePattern(parser) });
    } else {
      if (keywords.length > 0) parser.fail("A positional pattern can't follow a keyword pattern", pattern);
      positionals.push(pattern);
    }
  }
  parser.closeBracket(Token.RightParen, opener);
  return { kind: NodeKind.ClassPattern, start: cls.start, end: parser.previousEnd, cls, positionals, keywords };
}
