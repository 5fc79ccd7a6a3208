// `# type:` comments: the types of variables, and the signatures of functions.

import type { Span } from "../text/span";
import { parseExpression, parseExpressionList } from "./expressions";
import { Parser } from "./parser";
import { indentAt, lineEndAt, skipToCode, typeCommentContent } from "./skim";
import { endsLine, Token } from "./tokens";
import type { Expression, ParameterNode, SignatureComment, SyntaxProblem } from "./tree";
import { NodeKind } from "./tree";

const IGNORE = /ignore(?![A-Za-z\d\u0080-\uffff])/y;

function isIgnoreAt(text: string, content: number): boolean {
  IGNORE.lastIndex = content;
  return IGNORE.test(text);
}

/** A parser over the text of the comment at `hash`, unless that is an ignore comment or no type comment at all. */
function commentParser(outer: Parser, hash: number): Parser | undefined {
  const { text, limit, dialect } = outer;
  const content = typeCommentContent(text, hash, limit);
  if (content < 0 || isIgnoreAt(text, content)) return undefined;
  if (dialect.isNative && text.startsWith("ignore", content)) return undefined;
  const parser = new Parser(text, content, limit, dialect);
  parser.enterFragment(content, lineEndAt(text, content, limit));
  return parser;
}

/** Whether the comment has been read up to another type comment, which is no ignore comment. */
function hasSecondType({ text, typeCommentAt, limit }: Parser): boolean {
  return typeCommentAt >= 0 && !isIgnoreAt(text, typeCommentContent(text, typeCommentAt, limit));
}

function isWellFormed(comment: Parser): boolean {
  if (hasSecondType(comment)) return false;
  return comment.at(Token.Newline) && !comment.isDamaged;
}

/** The type in the comment at `hash`. As in mypy, one that doesn't parse is reported at its `owner`. */
export function parseTypeComment(parser: Parser, hash: number, owner: Span): Expression | undefined {
  const comment = commentParser(parser, hash);
  if (!comment) return undefined;
  const start = comment.start;
  const type = parseExpressionList(comment);
  if (isWellFormed(comment)) return type;
  if (parser.dialect.isNative && hasSecondType(comment) && !comment.isDamaged) {
    parser.report("A line can have only one type comment", owner, false);
    return type;
  }
  const written = parser.text.slice(start, comment.limit).trim();
  parser.report(`The type comment "${written}" is not a valid type`, owner, !parser.dialect.isNative);
  if (parser.dialect.isNative) parser.report("Write a type here, or drop the comment", owner, false, "valid-type");
  return { kind: NodeKind.Invalid, start, end: comment.limit };
}

/** The type in a comment just before the current token, for the statement that starts at `start`. */
export function takeTypeComment(parser: Parser, start: number): Expression | undefined {
  // In a damaged statement, more code may follow the comment.
  if (parser.typeCommentAt < 0 || !endsLine(parser.token)) return undefined;
  const type = parseTypeComment(parser, parser.typeCommentAt, parser.spanFrom(start));
  if (type) parser.previousEnd = type.end;
  return type;
}

/** The type of the targets of a `for` or a `with`. The native parser takes that comment for an ordinary one. */
export function takeTargetComment(parser: Parser, start: number): Expression | undefined {
  return parser.dialect.isNative ? undefined : takeTypeComment(parser, start);
}

interface FunctionHeader extends Span {
  readonly parameters: readonly ParameterNode[];
  readonly returns: Expression | undefined;
}

/** The signature comment between a function's colon and its first statement. A bad one leaves every type `Invalid`. */
export function parseSignatureComment(
  parser: Parser,
  colonEnd: number,
  header: FunctionHeader,
): SignatureComment | undefined {
  const found: number[] = [];
  const firstCode = skipToCode(parser.text, colonEnd, parser.limit, found);
  for (const hash of found) {
    const comment = commentParser(parser, hash);
    if (!comment || firstCode >= parser.limit || indentAt(parser.text, firstCode) <= parser.indent) continue;
    const signature = parseSignature(comment, hash);
    const problem = isWellFormed(comment)
      ? signatureProblem(signature, header, parser)
      : 'This type comment is not a valid signature. Write it as "(int, str) -> bool"';
    if (!problem) {
      if (header.returns || (signature.parameters && header.parameters.some((parameter) => parameter.annotation))) {
        parser.report(
          "This function has both annotations and a signature comment. Keep one of them",
          header,
          false,
          clashCode(parser),
        );
      }
      return signature;
    }
    parser.report(problem, header, false);
    const invalid: Expression = { kind: NodeKind.Invalid, start: hash, end: signature.end };
    const returns = parser.dialect.isNative && isWellFormed(comment) ? signature.returns : invalid;
    return { start: hash, end: signature.end, parameters: header.parameters.map(() => invalid), returns };
  }
  return undefined;
}

/** The code for a type that is given both in an annotation and in a comment. */
export function clashCode({ dialect }: Parser): SyntaxProblem["code"] {
  return dialect.isNative ? "syntax" : "misc";
}

function parseSignature(comment: Parser, start: number): SignatureComment {
  const types: Expression[] = [];
  comment.expect(Token.LeftParen, '"("');
  for (let hasItem = !comment.atListEnd(); hasItem; hasItem = comment.nextItem()) {
    if (!comment.accept(Token.Star)) comment.accept(Token.DoubleStar);
    types.push(parseExpression(comment));
  }
  comment.expect(Token.RightParen, '")"');
  comment.expect(Token.Arrow, '"->"');
  const returns = parseExpression(comment);
  const isOpen = types.length === 1 && types[0].kind === NodeKind.Ellipsis;
  return { start, end: comment.limit, parameters: isOpen ? undefined : types, returns };
}

function signatureProblem(signature: SignatureComment, header: FunctionHeader, parser: Parser): string | undefined {
  const types = signature.parameters;
  if (!types) return undefined;
  if (!parser.dialect.isNative && types.some((type) => type.kind === NodeKind.Ellipsis))
    return 'In a signature comment, "..." must stand alone';
  const expected = header.parameters.length;
  if (types.length === expected || (parser.isInClass && types.length === expected - 1)) return undefined;
  return `The signature comment gives ${types.length} parameter types, but the function has ${expected}`;
}
