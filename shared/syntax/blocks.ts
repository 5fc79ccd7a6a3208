// Blocks and indentation. A block holds every line that is indented further than its header, so a line that is
// indented wrongly gets one error and stays in the tree.

import { parseStatement } from "./compound-statements";
import { MAX_BLOCK_NESTING } from "./limits";
import { type Parser, trimmed } from "./parser";
import { finishLine, parseSimpleStatements } from "./simple-statements";
import { indentAt } from "./skim";
import { endsLine, Token } from "./tokens";
import type { Block, Statement } from "./tree";

/** The statements from here on that are indented further than `outerIndent`. They should all be at `indent`. */
export function parseStatements(parser: Parser, outerIndent: number, indent: number, into: Statement[]): void {
  // With tabs counted as 1 column rather than 8, the lines of a block must still agree.
  const narrowIndent = indent === 0 ? 0 : indentAt(parser.text, parser.start, 1);
  let previousIndent = indent;
  while (parser.indent > outerIndent) {
    if (parser.indent === indent) {
      parser.isDamaged = false;
      if (indent > 0 && indentAt(parser.text, parser.start, 1) !== narrowIndent)
        parser.fail("This line mixes tabs and spaces differently from the rest of its block");
    } else if (parser.indent === previousIndent) parser.isDamaged = false;
    else
      parser.fail(
        parser.indent > indent ? "This line is indented too far" : "This line's indentation matches no enclosing block",
      );
    previousIndent = parser.indent;
    parseStatement(parser, into);
  }
}

/** Takes the colon that ends a header. In a damaged header, skips to it or to the end of the line. */
export function skipToHeaderEnd(parser: Parser): void {
  if (parser.at(Token.Colon)) return;
  if (parser.at(Token.Equal)) parser.fail('Expected ":". To compare, write "==" instead of "="');
  parser.failExpecting('":"');
  while (!endsLine(parser.token) && !(parser.at(Token.Colon) && parser.depth === 0)) parser.next();
}

/** The colon of a header, and the block after it. */
export function parseBlock(parser: Parser): Block {
  finishHeader(parser);
  return parseSuite(parser);
}

export function finishHeader(parser: Parser): void {
  skipToHeaderEnd(parser);
  parser.accept(Token.Colon);
}

/** What follows a header's colon: the rest of the line, or indented lines. */
export function parseSuite(parser: Parser): Block {
  const statements: Statement[] = [];
  const outerIndent = parser.indent;
  if (!endsLine(parser.token)) parseSimpleStatements(parser, statements);
  else if (enterIndented(parser)) {
    parseStatements(parser, outerIndent, parser.indent, statements);
    parser.blockNesting--;
  }
  return trimmed(statements);
}

/** Moves from the end of a header to its first indented line, if it has one. The caller then takes a level off `blockNesting`. */
export function enterIndented(parser: Parser): boolean {
  const outerIndent = parser.indent;
  parser.next();
  if (parser.indent <= outerIndent) {
    parser.fail("Expected an indented block", parser.at(Token.End) ? parser.lastCharacter() : parser);
    return false;
  }
  if (parser.blockNesting < MAX_BLOCK_NESTING) {
    parser.blockNesting++;
    return true;
  }
  parser.fail(`Blocks are nested more than ${MAX_BLOCK_NESTING} levels deep`);
  while (parser.indent > outerIndent) finishLine(parser);
  return false;
}
