// `def` and `class`, with their decorators.

import { parseArguments } from "./arguments";
import { finishHeader, parseSuite, skipToHeaderEnd } from "./blocks";
import { blockEnd, startHeader } from "./compound-statements";
import { parseNamedExpression } from "./expressions";
import { parseFunctionBody } from "./function-body";
import { LazyClass, LazyFunction, parseSignature } from "./lazy-definitions";
import { parseTypeParameters } from "./parameters";
import { NO_ITEMS, type Parser, trimmed } from "./parser";
import { finishLine } from "./simple-statements";
import { headerEndAfter, skimBody, skipToCode } from "./skim";
import { Token } from "./tokens";
import type { Expression, Statement } from "./tree";
import { NodeKind } from "./tree";
import { parseSignatureComment } from "./type-comments";

/** Decorators with no definition after them stay in the tree as expression statements. */
export function parseDecorated(parser: Parser, into: Statement[]): Statement | undefined {
  const indent = parser.indent;
  const decorators: Expression[] = [];
  while (parser.indent === indent && parser.accept(Token.At)) {
    decorators.push(parseNamedExpression(parser));
    finishLine(parser);
  }
  const start = parser.start;
  if (parser.indent === indent) {
    const isAsync = parser.accept(Token.Async);
    if (parser.at(Token.Def) || parser.at(Token.Class)) {
      parser.isDamaged = false;
      if (parser.at(Token.Def)) return parseFunction(parser, start, trimmed(decorators), isAsync);
      if (isAsync) parser.failExpecting('"def" after "async"');
      return parseClass(parser, trimmed(decorators));
    }
    if (isAsync) {
      parser.failExpecting('"def" after "async"');
      finishLine(parser);
    }
  }
  parser.fail('Expected "def" or "class" after a decorator', parser.at(Token.End) ? parser.lastCharacter() : parser);
  for (const value of decorators)
    into.push({ kind: NodeKind.ExpressionStatement, start: value.start, end: value.end, value });
  return undefined;
}

export function parseClass(parser: Parser, decorators: readonly Expression[]): Statement {
  const { start, isInClass } = parser;
  startHeader(parser);
  const name = parser.identifier();
  const typeParameters = parseTypeParameters(parser);
  const args = parser.at(Token.LeftParen) ? parseArguments(parser) : NO_ITEMS;
  if (parser.isTrusted) {
    const { text, indent } = parser;
    const body = skimBody(text, parser.end, indent);
    parser.resumeAt(body.end, 0);
    parser.next();
    return new LazyClass(text, start, decorators, name, typeParameters, args, body);
  }
  finishHeader(parser);
  const headerEnd = parser.previousEnd;
  parser.isInClass = true;
  const body = parseSuite(parser);
  parser.isInClass = isInClass;
  return {
    kind: NodeKind.ClassDef,
    start,
    end: blockEnd(parser, body),
    decorators,
    name,
    typeParameters,
    args,
    headerEnd,
    body,
  };
}

export function parseFunction(
  parser: Parser,
  start: number,
  decorators: readonly Expression[],
  isAsync: boolean,
): Statement {
  const isRecycling = parser.recycler !== undefined && !parser.isDamaged;
  const known = isRecycling ? parser.recycler?.headerAt(start, parser.indent) : undefined;
  if (known !== undefined) {
    const name = { start: start + known.nameStart, end: start + known.nameEnd, id: known.id };
    const body = parseFunctionBody(parser, start + known.length, known);
    return new LazyFunction(parser.text, start, decorators, isAsync, name, body);
  }
  const remarks = parser.remarkCount();
  startHeader(parser);
  if (parser.isTrusted) {
    const name = { start: parser.start, end: parser.end, id: parser.word };
    const body = parseFunctionBody(parser, headerEndAfter(parser.text, name.end), undefined);
    return new LazyFunction(parser.text, start, decorators, isAsync, name, body);
  }
  const name = parser.identifier();
  const { typeParameters, parameters, returns } = parseSignature(parser);
  skipToHeaderEnd(parser);
  // The scanner has read nothing past the colon, so the body can still be skipped.
  const headerEnd = parser.end;
  const signatureComment = parseSignatureComment(parser, headerEnd, { start, end: name.end, parameters, returns });
  if (signatureComment) skipToCode(parser.text, headerEnd, signatureComment.end, parser.directiveComments);
  const isPlain = isRecycling && signatureComment === undefined && parser.remarkCount() === remarks;
  const header = isPlain
    ? { id: name.id, nameStart: name.start - start, nameEnd: name.end - start, length: headerEnd - start }
    : undefined;
  const body = parseFunctionBody(parser, signatureComment?.end ?? headerEnd, header);
  return {
    kind: NodeKind.FunctionDef,
    start,
    end: body.end,
    decorators,
    isAsync,
    name,
    typeParameters,
    parameters,
    returns,
    signatureComment,
    body,
  };
}
