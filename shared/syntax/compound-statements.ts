// The statements that have blocks, apart from definitions and `match`.

import { parseBoundName } from "./atoms";
import { finishHeader, parseBlock, parseSuite } from "./blocks";
import { parseClass, parseDecorated, parseFunction } from "./definitions";
import { parseExpression, parseExpressionList, parseNamedExpression } from "./expressions";
import { NO_ITEMS, type Parser, trimmed } from "./parser";
import { tryParseMatch } from "./patterns";
import { finishLine, parseSimpleStatements } from "./simple-statements";
import { parseLoopTarget, parseTargetItem, validTarget } from "./targets";
import { Token } from "./tokens";
import type { Block, ExceptHandler, IfBranch, Statement, WithItem } from "./tree";
import { NodeKind } from "./tree";
import { takeTargetComment } from "./type-comments";

/** Parses what starts on the current line. It always moves on by at least that line. */
export function parseStatement(parser: Parser, into: Statement[]): void {
  const statement = parseCompoundStatement(parser, into);
  if (statement) into.push(statement);
}

function parseCompoundStatement(parser: Parser, into: Statement[]): Statement | undefined {
  const start = parser.start;
  switch (parser.token) {
    case Token.Def:
      return parseFunction(parser, start, NO_ITEMS, false);
    case Token.Class:
      return parseClass(parser, NO_ITEMS);
    case Token.At:
      return parseDecorated(parser, into);
    case Token.If:
      return parseIf(parser);
    case Token.While:
      return parseWhile(parser);
    case Token.For:
      return parseFor(parser, start, false);
    case Token.Try:
      return parseTry(parser);
    case Token.With:
      return parseWith(parser, start, false);
    case Token.Async:
      return parseAsync(parser);
    case Token.Elif:
      parser.fail('This "elif" follows no "if"');
      return parseIf(parser);
    case Token.Else:
    case Token.Except:
    case Token.Finally:
      parser.fail(`This "${parser.word}" follows no statement that it can belong to`);
      for (const statement of parseBlock(parser)) into.push(statement);
      return undefined;
    default: {
      const match = parser.atWord("match") ? tryParseMatch(parser) : undefined;
      if (!match) parseSimpleStatements(parser, into);
      return match;
    }
  }
}

/** Steps over the keyword that starts a header. */
export function startHeader(parser: Parser): void {
  parser.isHeader = true;
  parser.next();
}

/** Whether the current line is a further clause of the statement at `indent`. If so, steps over its keyword. */
function acceptClause(parser: Parser, keyword: Token, indent: number): boolean {
  if (!parser.at(keyword) || parser.indent !== indent) return false;
  parser.isDamaged = false;
  startHeader(parser);
  return true;
}

function parseClause(parser: Parser, keyword: Token, indent: number): Block {
  return acceptClause(parser, keyword, indent) ? parseBlock(parser) : NO_ITEMS;
}

/** Where a statement that ends in `block` ends. The last statement of the block may reach past its last token. */
export function blockEnd(parser: Parser, block: Block): number {
  if (block.length > 0) parser.previousEnd = Math.max(parser.previousEnd, block[block.length - 1].end);
  return parser.previousEnd;
}

function parseAsync(parser: Parser): Statement | undefined {
  const start = parser.start;
  parser.next();
  if (parser.at(Token.Def)) return parseFunction(parser, start, NO_ITEMS, true);
  if (parser.at(Token.For)) return parseFor(parser, start, true);
  if (parser.at(Token.With)) return parseWith(parser, start, true);
  parser.failExpecting('"def", "for" or "with" after "async"');
  finishLine(parser);
  return undefined;
}

function parseIf(parser: Parser): Statement {
  const { start, indent } = parser;
  const branches: IfBranch[] = [];
  let branchStart = start;
  startHeader(parser);
  do {
    const test = parseNamedExpression(parser);
    const body = parseBlock(parser);
    branches.push({ start: branchStart, end: blockEnd(parser, body), test, body });
    branchStart = parser.start;
  } while (acceptClause(parser, Token.Elif, indent));
  const orElse = parseClause(parser, Token.Else, indent);
  return { kind: NodeKind.If, start, end: blockEnd(parser, orElse), branches: trimmed(branches), orElse };
}

function parseWhile(parser: Parser): Statement {
  const { start, indent } = parser;
  startHeader(parser);
  const test = parseNamedExpression(parser);
  const body = parseBlock(parser);
  const orElse = parseClause(parser, Token.Else, indent);
  return { kind: NodeKind.While, start, end: blockEnd(parser, orElse.length > 0 ? orElse : body), test, body, orElse };
}

function parseFor(parser: Parser, start: number, isAsync: boolean): Statement {
  const indent = parser.indent;
  startHeader(parser);
  const target = parseLoopTarget(parser);
  const iterable = parser.expect(Token.In, '"in"') ? parseExpressionList(parser) : parser.missing();
  finishHeader(parser);
  const typeComment = takeTargetComment(parser, start);
  const body = parseSuite(parser);
  const orElse = parseClause(parser, Token.Else, indent);
  return {
    kind: NodeKind.For,
    start,
    end: blockEnd(parser, orElse.length > 0 ? orElse : body),
    isAsync,
    target,
    iterable,
    typeComment,
    body,
    orElse,
  };
}

function parseTry(parser: Parser): Statement {
  const { start, end, indent } = parser;
  startHeader(parser);
  const body = parseBlock(parser);
  const handlers: ExceptHandler[] = [];
  let isStar = false;
  for (let handlerStart = parser.start; acceptClause(parser, Token.Except, indent); handlerStart = parser.start) {
    const hasStar = parser.at(Token.Star);
    if (handlers.length === 0 && hasStar)
      parser.requireVersion(11, '"except*"', parser.dialect.isNative ? { start, end } : parser);
    if (handlers.length === 0) isStar = hasStar;
    else if (hasStar !== isStar) parser.fail('One "try" can\'t have both "except" and "except*"');
    parser.accept(Token.Star);
    handlers.push(parseHandler(parser, handlerStart, hasStar));
  }
  const orElse = parseClause(parser, Token.Else, indent);
  const hasFinally = acceptClause(parser, Token.Finally, indent);
  if (handlers.length === 0 && (!hasFinally || orElse.length > 0)) {
    parser.fail('This "try" needs an "except" or a "finally"', parser.at(Token.End) ? { start, end } : parser);
  }
  const finalBody = hasFinally ? parseBlock(parser) : NO_ITEMS;
  const last = [body, orElse, finalBody].findLast((block) => block.length > 0) ?? body;
  return {
    kind: NodeKind.Try,
    start,
    end: blockEnd(parser, last),
    isStar,
    body,
    handlers: trimmed(handlers),
    orElse,
    finalBody,
  };
}

function parseHandler(parser: Parser, start: number, needsType: boolean): ExceptHandler {
  const type = parser.at(Token.Colon) && !needsType ? undefined : parseExpressionList(parser, parseExpression);
  if (type?.kind === NodeKind.Tuple && !type.parenthesized) {
    if (parser.at(Token.As)) parser.fail('Several exception types need parentheses before "as"', type);
    else
      parser.requireVersion(
        14,
        '"except A, b" is Python 2 syntax for "except A as b". A list of types without parentheses',
        type,
      );
  }
  const name = parser.accept(Token.As) ? parseBoundName(parser) : undefined;
  const body = parseBlock(parser);
  return { start, end: blockEnd(parser, body), type, name, body };
}

function parseWith(parser: Parser, start: number, isAsync: boolean): Statement {
  startHeader(parser);
  const items = tryParseParenthesizedItems(parser) ?? parseWithItems(parser);
  finishHeader(parser);
  const typeComment = takeTargetComment(parser, start);
  const body = parseSuite(parser);
  return { kind: NodeKind.With, start, end: blockEnd(parser, body), isAsync, items: trimmed(items), typeComment, body };
}

/** In `with (a, b):` the parentheses hold the items; in `with (a, b) as c:` they are part of an expression. */
function tryParseParenthesizedItems(parser: Parser): WithItem[] | undefined {
  if (!parser.at(Token.LeftParen)) return undefined;
  const rewind = parser.mark();
  const opener = parser.start;
  parser.next();
  const items: WithItem[] = [];
  do items.push(parseWithItem(parser));
  while (parser.nextItem());
  parser.closeBracket(Token.RightParen, opener);
  if (items.some((item) => item.target) || (parser.at(Token.Colon) && !parser.isDamaged)) return items;
  rewind();
  return undefined;
}

function parseWithItems(parser: Parser): WithItem[] {
  const items: WithItem[] = [];
  do items.push(parseWithItem(parser));
  while (parser.accept(Token.Comma));
  return items;
}

function parseWithItem(parser: Parser): WithItem {
  const manager = parseExpression(parser);
  return {
    manager,
    target: parser.accept(Token.As) ? validTarget(parser, parseTargetItem(parser), "assign to") : undefined,
  };
}
