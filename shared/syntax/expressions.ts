// Operators and trailers, by precedence climbing. A chain of one operator is a loop, so its length costs no stack.
import { parseArguments } from "./arguments";
import { parseAtom } from "./atoms";
import { parseLambdaParameters } from "./parameters";
import { type Parser, trimmed } from "./parser";
import { startsExpression, Token } from "./tokens";
import type { BinaryOperator, CompareOperator, Expression, UnaryOperator } from "./tree";
import { NodeKind } from "./tree";

const BINARY_LEVELS: readonly (readonly [Token, BinaryOperator])[][] = [
  [[Token.Bar, "|"]],
  [[Token.Caret, "^"]],
  [[Token.Ampersand, "&"]],
  [
    [Token.LeftShift, "<<"],
    [Token.RightShift, ">>"],
  ],
  [
    [Token.Plus, "+"],
    [Token.Minus, "-"],
  ],
  [
    [Token.Star, "*"],
    [Token.Slash, "/"],
    [Token.DoubleSlash, "//"],
    [Token.Percent, "%"],
    [Token.At, "@"],
  ],
];
const TOKEN_COUNT = Token.LessGreater + 1;
/** From 1 for the loosest operator; 0 for a token that is none. */
const PRECEDENCE = new Uint8Array(TOKEN_COUNT);
const BINARY_OPERATORS = new Array<BinaryOperator>(TOKEN_COUNT).fill("**");
for (const [level, operators] of BINARY_LEVELS.entries()) {
  for (const [token, operator] of operators) {
    PRECEDENCE[token] = level + 1;
    BINARY_OPERATORS[token] = operator;
  }
}
/** In the order of the tokens from `Less` on. */
const COMPARE_OPERATORS: readonly CompareOperator[] = ["<", "<=", ">", ">=", "==", "!=", "!="];

export function binaryOperatorOf(token: Token): BinaryOperator {
  return BINARY_OPERATORS[token];
}

/** One item, or several that commas make into a tuple. */
export function parseExpressionList(
  parser: Parser,
  parseItem: (parser: Parser) => Expression = parseStarredOrExpression,
): Expression {
  const start = parser.start;
  const first = parseItem(parser);
  if (!parser.at(Token.Comma)) return first;
  const items = [first];
  while (parser.accept(Token.Comma) && startsExpression(parser.token)) items.push(parseItem(parser));
  return { kind: NodeKind.Tuple, start, end: parser.previousEnd, items: trimmed(items), parenthesized: false };
}

export function parseYieldOrExpressionList(parser: Parser): Expression {
  return parser.at(Token.Yield) ? parseYield(parser) : parseExpressionList(parser);
}

export function parseYield(parser: Parser): Expression {
  const start = parser.start;
  parser.sawYield = true;
  parser.next();
  if (parser.accept(Token.From)) {
    const value = parseExpression(parser);
    return { kind: NodeKind.YieldFrom, start, end: parser.previousEnd, value };
  }
  const value = startsExpression(parser.token) ? parseExpressionList(parser) : undefined;
  return { kind: NodeKind.Yield, start, end: parser.previousEnd, value };
}

export function parseStarredOrExpression(parser: Parser): Expression {
  return parser.at(Token.Star) ? parseStarred(parser, parseArithmetic) : parseExpression(parser);
}

export function parseStarredOrNamed(parser: Parser): Expression {
  return parser.at(Token.Star) ? parseStarred(parser, parseArithmetic) : parseNamedExpression(parser);
}

export function parseStarred(parser: Parser, parseValue: (parser: Parser) => Expression): Expression {
  const start = parser.start;
  parser.next();
  const value = parseValue(parser);
  return { kind: NodeKind.Starred, start, end: parser.previousEnd, value };
}

/** An expression where `name := value` may stand without parentheses. */
export function parseNamedExpression(parser: Parser): Expression {
  const start = parser.start;
  const target = parseExpression(parser);
  if (!parser.accept(Token.Walrus)) return target;
  const isName = target.kind === NodeKind.Name && target.start === start;
  if (!isName) parser.fail('":=" can only assign to a plain name', target);
  const value = parseExpression(parser);
  return isName ? { kind: NodeKind.Walrus, start, end: parser.previousEnd, target, value } : value;
}

export function parseExpression(parser: Parser): Expression {
  if (!parser.nest()) return parser.missing();
  const expression = parser.at(Token.Lambda) ? parseLambda(parser) : parseConditional(parser);
  parser.expressionNesting--;
  return expression;
}

function parseLambda(parser: Parser): Expression {
  const { start, sawYield } = parser;
  parser.next();
  const parameters = parseLambdaParameters(parser);
  const body = parser.expect(Token.Colon, '":"') ? parseExpression(parser) : parser.missing();
  parser.sawYield = sawYield;
  return { kind: NodeKind.Lambda, start, end: parser.previousEnd, parameters, body };
}

function parseConditional(parser: Parser): Expression {
  const start = parser.start;
  const whenTrue = parseDisjunction(parser);
  if (!parser.accept(Token.If)) return whenTrue;
  const test = parseDisjunction(parser);
  const whenFalse = parser.expect(Token.Else, '"else" and a value') ? parseExpression(parser) : parser.missing();
  return { kind: NodeKind.Conditional, start, end: parser.previousEnd, test, whenTrue, whenFalse };
}

export function parseDisjunction(parser: Parser): Expression {
  const start = parser.start;
  const first = parseConjunction(parser);
  if (!parser.at(Token.Or)) return first;
  const operands = [first];
  while (parser.accept(Token.Or)) operands.push(parseConjunction(parser));
  return { kind: NodeKind.BoolOp, start, end: parser.previousEnd, operator: "or", operands: trimmed(operands) };
}

function parseConjunction(parser: Parser): Expression {
  const start = parser.start;
  const first = parseInversion(parser);
  if (!parser.at(Token.And)) return first;
  const operands = [first];
  while (parser.accept(Token.And)) operands.push(parseInversion(parser));
  return { kind: NodeKind.BoolOp, start, end: parser.previousEnd, operator: "and", operands: trimmed(operands) };
}

function parseInversion(parser: Parser): Expression {
  return parser.at(Token.Not) ? parsePrefixed(parser, "not", parseInversion) : parseComparison(parser);
}

function parsePrefixed(
  parser: Parser,
  operator: UnaryOperator,
  parseOperand: (parser: Parser) => Expression,
): Expression {
  const start = parser.start;
  if (!parser.nest()) return parser.missing();
  parser.next();
  const operand = parseOperand(parser);
  parser.expressionNesting--;
  return { kind: NodeKind.Unary, start, end: parser.previousEnd, operator, operand };
}

function parseComparison(parser: Parser): Expression {
  const start = parser.start;
  const first = parseBinary(parser, 1);
  let operator = takeCompareOperator(parser);
  if (!operator) return first;
  const operators = [operator];
  const operands = [first, parseBinary(parser, 1)];
  for (operator = takeCompareOperator(parser); operator; operator = takeCompareOperator(parser)) {
    operators.push(operator);
    operands.push(parseBinary(parser, 1));
  }
  return { kind: NodeKind.Compare, start, end: parser.previousEnd, operators, operands };
}

function takeCompareOperator(parser: Parser): CompareOperator | undefined {
  const token = parser.token;
  if (token >= Token.Less) {
    if (token === Token.LessGreater) parser.fail('"<>" is Python 2 syntax. Write "!="');
    parser.next();
    return COMPARE_OPERATORS[token - Token.Less];
  }
  if (token !== Token.In && token !== Token.Is && token !== Token.Not) return undefined;
  parser.next();
  if (token === Token.In) return "in";
  if (token === Token.Is) return parser.accept(Token.Not) ? "is not" : "is";
  parser.expect(Token.In, '"in" after "not"');
  return "not in";
}

/** An expression with no operator looser than `|`. */
export function parseArithmetic(parser: Parser): Expression {
  if (!parser.nest()) return parser.missing();
  const expression = parseBinary(parser, 1);
  parser.expressionNesting--;
  return expression;
}

function parseBinary(parser: Parser, loosest: number): Expression {
  const start = parser.start;
  let left = parseFactor(parser);
  for (let token = parser.token; PRECEDENCE[token] >= loosest; token = parser.token) {
    parser.next();
    const right = parseBinary(parser, PRECEDENCE[token] + 1);
    left = { kind: NodeKind.Binary, start, end: parser.previousEnd, operator: BINARY_OPERATORS[token], left, right };
  }
  return left;
}

function parseFactor(parser: Parser): Expression {
  const { start, token } = parser;
  if (token >= Token.Tilde && token <= Token.Minus) {
    return parsePrefixed(parser, token === Token.Minus ? "-" : token === Token.Plus ? "+" : "~", parseFactor);
  }
  const left = token === Token.Await ? parseAwait(parser) : parsePrimary(parser);
  if (!parser.accept(Token.DoubleStar) || !parser.nest()) return left;
  const right = parseFactor(parser);
  parser.expressionNesting--;
  return { kind: NodeKind.Binary, start, end: parser.previousEnd, operator: "**", left, right };
}

function parseAwait(parser: Parser): Expression {
  const start = parser.start;
  parser.next();
  const value = parsePrimary(parser);
  return { kind: NodeKind.Await, start, end: parser.previousEnd, value };
}

function parsePrimary(parser: Parser): Expression {
  const start = parser.start;
  let value = parseAtom(parser);
  for (;;) {
    if (parser.accept(Token.Dot)) {
      const name = parser.memberName();
      value = { kind: NodeKind.Attribute, start, end: parser.previousEnd, value, name };
    } else if (parser.at(Token.LeftParen)) {
      const args = parseArguments(parser);
      value = { kind: NodeKind.Call, start, end: parser.previousEnd, callee: value, args };
    } else if (parser.at(Token.LeftBracket)) {
      const index = parseIndex(parser);
      value = { kind: NodeKind.Subscript, start, end: parser.previousEnd, value, index };
    } else return value;
  }
}

function parseIndex(parser: Parser): Expression {
  const opener = parser.start;
  parser.next();
  const start = parser.start;
  let index = parseSlice(parser);
  if (!parser.atListEnd() || index.kind === NodeKind.Starred) {
    const items = [index];
    while (parser.nextItem()) items.push(parseSlice(parser));
    index = { kind: NodeKind.Tuple, start, end: parser.previousEnd, items: trimmed(items), parenthesized: false };
  }
  parser.closeBracket(Token.RightBracket, opener);
  return index;
}

function parseSlice(parser: Parser): Expression {
  if (parser.at(Token.Star)) {
    if (parser.dialect.isNative) parser.requireVersion(11, "A star in a subscript");
    return parseStarred(parser, parseExpression);
  }
  const start = parser.start;
  const lower = parser.at(Token.Colon) ? undefined : parseNamedExpression(parser);
  if (!parser.accept(Token.Colon) && lower) return lower;
  const upper = startsExpression(parser.token) ? parseExpression(parser) : undefined;
  const step = parser.accept(Token.Colon) && startsExpression(parser.token) ? parseExpression(parser) : undefined;
  return { kind: NodeKind.Slice, start, end: parser.previousEnd, lower, upper, step };
}
