// The arguments of a call or a class statement.

import { atComprehension, noteUnpacking, parseComprehensionClauses } from "./atoms";
import { parseExpression, parseNamedExpression } from "./expressions";
import { NO_ITEMS, type Parser, trimmed } from "./parser";
import { Token } from "./tokens";
import type { Argument, Expression } from "./tree";
import { ArgumentKind, NodeKind } from "./tree";

/** From the opening parenthesis to the closing one. */
export function parseArguments(parser: Parser): readonly Argument[] {
  const opener = parser.start;
  parser.next();
  if (parser.accept(Token.RightParen)) return NO_ITEMS;
  const args: Argument[] = [];
  let positionalCount = 0;
  let sawDoubleStar = false;
  for (let hasItem = !parser.atListEnd(); hasItem; hasItem = parser.nextItem()) {
    let argument = parseArgument(parser);
    if (argument.kind <= ArgumentKind.Star && atComprehension(parser)) {
      const element = elementOf(parser, argument);
      const clauses = parseComprehensionClauses(parser);
      const isAlone = args.length === 0 && !parser.at(Token.Comma);
      if (!isAlone)
        parser.fail("A generator expression needs its own parentheses unless it is the only argument", argument);
      else parser.closeBracket(Token.RightParen, opener);
      const start = isAlone ? opener : argument.start;
      const end = parser.previousEnd;
      const value: Expression = {
        kind: NodeKind.Comprehension,
        start,
        end,
        form: "generator",
        key: undefined,
        element,
        clauses,
      };
      argument = { start, end, kind: ArgumentKind.Positional, name: undefined, value };
      if (isAlone) return [argument];
    }
    if (argument.kind === ArgumentKind.Keyword || argument.kind === ArgumentKind.DoubleStar) {
      sawDoubleStar ||= argument.kind === ArgumentKind.DoubleStar;
      if (parser.dialect.isNative) checkKeywordIsNew(parser, argument, args);
      args.push(argument);
    } else if (positionalCount++ === args.length) args.push(argument);
    else {
      if (argument.kind === ArgumentKind.Positional)
        parser.fail("A positional argument can't follow a keyword argument", argument);
      else if (sawDoubleStar) parser.fail('A "*" argument can\'t follow a "**" argument', argument);
      args.splice(positionalCount - 1, 0, argument);
    }
  }
  parser.closeBracket(Token.RightParen, opener);
  return trimmed(args);
}

function elementOf(parser: Parser, { kind, start, end, value }: Argument): Expression {
  if (kind !== ArgumentKind.Star) return value;
  noteUnpacking(parser, value);
  return { kind: NodeKind.Starred, start, end, value };
}

/** With Python's parser, mypy finds this only when it matches the call to a signature. */
function checkKeywordIsNew(parser: Parser, { name }: Argument, earlier: readonly Argument[]): void {
  if (name !== undefined && earlier.some((other) => other.name?.id === name.id))
    parser.report(`This call has two arguments named "${name.id}"`, name, true);
}

function parseArgument(parser: Parser): Argument {
  const start = parser.start;
  if (parser.at(Token.Star) || parser.at(Token.DoubleStar)) {
    const kind = parser.at(Token.Star) ? ArgumentKind.Star : ArgumentKind.DoubleStar;
    parser.next();
    const value = parseExpression(parser);
    return { start, end: parser.previousEnd, kind, name: undefined, value };
  }
  const first = parseNamedExpression(parser);
  if (first.kind !== NodeKind.Name || first.start !== start || !parser.accept(Token.Equal)) {
    if (parser.at(Token.Equal))
      parser.fail('Only a plain name can come before "=" in a call. To compare, write "=="', first);
    return { start, end: parser.previousEnd, kind: ArgumentKind.Positional, name: undefined, value: first };
  }
  const value = parseExpression(parser);
  return {
    start,
    end: parser.previousEnd,
    kind: ArgumentKind.Keyword,
    name: { start, end: first.end, id: first.id },
    value,
  };
}
