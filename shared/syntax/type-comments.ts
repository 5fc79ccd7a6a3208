// `# type:` comments: the types of variables, the signatures of functions, and `# type: ignore`.

import type { Span } from "../text/span";
import { parseExpression, parseExpressionList } from "./expressions";
import { NO_ITEMS, Parser } from "./parser";
import { indentAt, lineEndAt, skipToCode, typeCommentContent } from "./skim";
import { Char, endsLine, Token } from "./tokens";
import type { Expression, IgnoreComment, ParameterNode, ParsedFile, SignatureComment } from "./tree";
import { NodeKind } from "./tree";

const IGNORE = /ignore(?![A-Za-z\d\u0080-\uffff])/y;
const IGNORE_CODES = /^\s*(?:\[([^\]]*)\]\s*)?(?:#.*)?$/s;

export const MALFORMED_IGNORE_COMMENT =
  'Write an ignore comment as "# type: ignore[code]", and put any reason after another "#"';

function isIgnoreAt(text: string, content: number): boolean {
  IGNORE.lastIndex = content;
  return IGNORE.test(text);
}

/** A parser over the text of the comment at `hash`, unless that is an ignore comment or no type comment at all. */
function commentParser(text: string, hash: number, limit: number): Parser | undefined {
  const content = typeCommentContent(text, hash, limit);
  if (content < 0 || isIgnoreAt(text, content)) return undefined;
  const parser = new Parser(text, content, limit);
  parser.enterFragment(content, lineEndAt(text, content, limit));
  return parser;
}

/** Whether the comment was read to its end. Another type comment may follow it only if that is an ignore comment. */
function isWellFormed(comment: Parser): boolean {
  const trailing = comment.typeCommentAt;
  if (trailing >= 0 && commentParser(comment.text, trailing, comment.limit)) return false;
  return comment.at(Token.Newline) && !comment.isDamaged;
}

/** The type in the comment at `hash`. As in mypy, one that doesn't parse is reported at its `owner`. */
export function parseTypeComment(parser: Parser, hash: number, owner: Span): Expression | undefined {
  const comment = commentParser(parser.text, hash, parser.limit);
  if (!comment) return undefined;
  const start = comment.start;
  const type = parseExpressionList(comment);
  if (isWellFormed(comment)) return type;
  parser.report(
    `The type comment "${parser.text.slice(start, comment.limit).trim()}" is not a valid type`,
    owner,
    true,
  );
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
    const comment = commentParser(parser.text, hash, parser.limit);
    if (!comment || firstCode >= parser.limit || indentAt(parser.text, firstCode) <= parser.indent) continue;
    const signature = parseSignature(comment, hash);
    const problem = isWellFormed(comment)
      ? signatureProblem(signature, header, parser.isInClass)
      : 'This type comment is not a valid signature. Write it as "(int, str) -> bool"';
    if (!problem) {
      if (header.returns || (signature.parameters && header.parameters.some((parameter) => parameter.annotation))) {
        parser.report("This function has both annotations and a signature comment. Keep one of them", header, false);
      }
      return signature;
    }
    parser.report(problem, header, false);
    const invalid: Expression = { kind: NodeKind.Invalid, start: hash, end: signature.end };
    return { start: hash, end: signature.end, parameters: header.parameters.map(() => invalid), returns: invalid };
  }
  return undefined;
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

function signatureProblem(signature: SignatureComment, header: FunctionHeader, isMethod: boolean): string | undefined {
  const types = signature.parameters;
  if (!types) return undefined;
  if (types.some((type) => type.kind === NodeKind.Ellipsis)) return 'In a signature comment, "..." must stand alone';
  const expected = header.parameters.length;
  if (types.length === expected || (isMethod && types.length === expected - 1)) return undefined;
  return `The signature comment gives ${types.length} parameter types, but the function has ${expected}`;
}

/** Picks the ignore comments out of the `# type:` comments that the parser has passed, and reports the malformed ones. */
export function collectIgnoreComments(parser: Parser): Pick<ParsedFile, "ignoreComments" | "wordyIgnoreComments"> {
  const text = parser.text;
  const ignoreComments: IgnoreComment[] = [];
  const wordyIgnoreComments: IgnoreComment[] = [];
  // The scanner reads a stretch again where it gives up on an open bracket.
  for (const hash of new Set(parser.typeComments)) {
    const end = lineEndAt(text, hash, text.length);
    // An ignore comment may follow the type in a type comment.
    let start = hash;
    if (!isIgnoreAt(text, typeCommentContent(text, hash, end))) {
      do start++;
      while (start < end && text.charCodeAt(start) !== Char.Hash);
    }
    const content = start < end ? typeCommentContent(text, start, end) : -1;
    if (content < 0 || !isIgnoreAt(text, content)) continue;
    const rest = text.slice(content + "ignore".length, end);
    const match = IGNORE_CODES.exec(rest);
    const codes = match?.[1]
      ?.split(",")
      .map((code) => code.trim())
      .filter((code) => code !== "");
    if (match) ignoreComments.push({ start, end, codes: codes ?? NO_ITEMS });
    else if (!rest.trimStart().startsWith("[")) wordyIgnoreComments.push({ start, end, codes: NO_ITEMS });
    else parser.report(MALFORMED_IGNORE_COMMENT, { start, end }, false);
  }
  return { ignoreComments, wordyIgnoreComments };
}
