// The statements that fit on one logical line.

import type { Span } from "../text/span";
import { binaryOperatorOf, parseExpression, parseExpressionList, parseYieldOrExpressionList } from "./expressions";
import { internString } from "./name-table";
import { parseTypeParameters } from "./parameters";
import { type Parser, trimmed } from "./parser";
import type { Recycler } from "./recycler";
import { isSingleTarget, parseTargetItem, rejectTarget, validTarget } from "./targets";
import { endsLine, isCloser, startsExpression, Token } from "./tokens";
import type { Expression, Identifier, ImportedName, ImportFromStatement, Statement } from "./tree";
import { NodeKind } from "./tree";
import { takeTypeComment } from "./type-comments";

/** One line of statements, with the line break after it. */
export function parseSimpleStatements(parser: Parser, into: Statement[]): void {
  do into.push(parseSimpleStatement(parser));
  while (parser.accept(Token.Semicolon) && !endsLine(parser.token));
  finishLine(parser);
}

export function finishLine(parser: Parser): void {
  if (!endsLine(parser.token)) {
    if (isCloser(parser.token)) parser.fail(`This "${parser.text[parser.start]}" closes nothing`);
    parser.failExpecting("the end of the statement");
    parser.skipLine();
  }
  parser.next();
}

function parseSimpleStatement(parser: Parser): Statement {
  const { start, end, token } = parser;
  switch (token) {
    case Token.Pass:
    case Token.Break:
    case Token.Continue:
      parser.next();
      return {
        kind: token === Token.Pass ? NodeKind.Pass : token === Token.Break ? NodeKind.Break : NodeKind.Continue,
        start,
        end,
      };
    case Token.Return: {
      parser.next();
      const value = startsExpression(parser.token) ? parseExpressionList(parser) : undefined;
      return { kind: NodeKind.Return, start, end: parser.previousEnd, value };
    }
    case Token.Raise:
      return parseRaise(parser);
    case Token.Assert: {
      parser.next();
      const test = parseExpression(parser);
      const message = parser.accept(Token.Comma) ? parseExpression(parser) : undefined;
      return { kind: NodeKind.Assert, start, end: parser.previousEnd, test, message };
    }
    case Token.Del:
      return parseDelete(parser);
    case Token.Global:
    case Token.Nonlocal:
      return parseScopeDeclaration(parser);
    case Token.Import:
      return parseImport(parser);
    case Token.From:
      return parser.recycler === undefined ? parseImportFrom(parser) : recycleImport(parser, parser.recycler);
    default:
      return parseAssignmentOrExpression(parser);
  }
}

function parseRaise(parser: Parser): Statement {
  const start = parser.start;
  parser.next();
  const exception = startsExpression(parser.token) ? parseExpression(parser) : undefined;
  const cause = exception && parser.accept(Token.From) ? parseExpression(parser) : undefined;
  if (exception && parser.at(Token.Comma))
    parser.fail('"raise Error, value" is Python 2 syntax. Write "raise Error(value)"');
  return { kind: NodeKind.Raise, start, end: parser.previousEnd, exception, cause };
}

function parseDelete(parser: Parser): Statement {
  const start = parser.start;
  parser.next();
  const targets: Expression[] = [];
  do targets.push(validTarget(parser, parseTargetItem(parser), "delete"));
  while (parser.accept(Token.Comma) && startsExpression(parser.token));
  return { kind: NodeKind.Delete, start, end: parser.previousEnd, targets: trimmed(targets) };
}

function parseScopeDeclaration(parser: Parser): Statement {
  const start = parser.start;
  const kind = parser.at(Token.Global) ? NodeKind.Global : NodeKind.Nonlocal;
  parser.next();
  const names: Identifier[] = [];
  do names.push(parser.identifier());
  while (parser.accept(Token.Comma));
  return { kind, start, end: parser.previousEnd, names: trimmed(names) };
}

function parseImport(parser: Parser): Statement {
  const start = parser.start;
  parser.next();
  const names: ImportedName[] = [];
  do names.push(withAlias(parser, parseModuleName(parser)));
  while (parser.accept(Token.Comma));
  return { kind: NodeKind.Import, start, end: parser.previousEnd, names: trimmed(names) };
}

/** Its names have the same types as those of any import. The native parser takes it for every version of Python. */
function parseLazyImport(parser: Parser, keyword: Span): Statement {
  if (!parser.dialect.isNative) parser.requireVersion(15, "A lazy import", keyword);
  return { ...(parser.at(Token.Import) ? parseImport(parser) : parseImportFrom(parser)), start: keyword.start };
}

function parseModuleName(parser: Parser): Identifier {
  const first = parser.identifier();
  if (!parser.at(Token.Dot)) return first;
  let id = first.id;
  while (parser.accept(Token.Dot)) id += `.${parser.memberName().id}`;
  return { start: first.start, end: parser.previousEnd, id: internString(id) };
}

function withAlias(parser: Parser, name: Identifier): ImportedName {
  const alias = parser.accept(Token.As) ? parser.identifier() : undefined;
  return { start: name.start, end: parser.previousEnd, name, alias };
}

function recycleImport(parser: Parser, recycler: Recycler): Statement {
  const remarks = parser.remarkCount();
  const isSound = !parser.isDamaged && parser.depth === 0;
  const known = isSound ? recycler.importAt(parser.start) : undefined;
  if (known !== undefined) parser.resumeAt(known.end, 0);
  const statement = known ?? parseImportFrom(parser);
  if (isSound && parser.remarkCount() === remarks) recycler.leftovers.imports.push(statement);
  return statement;
}

function parseImportFrom(parser: Parser): ImportFromStatement {
  const start = parser.start;
  parser.next();
  let level = 0;
  for (; parser.at(Token.Dot) || parser.at(Token.Ellipsis); parser.next()) level += parser.end - parser.start;
  const hasModule = level === 0 || parser.at(Token.Name);
  const module = hasModule ? parseModuleName(parser) : { start: parser.previousEnd, end: parser.previousEnd, id: "" };
  const hasNames = parser.expect(Token.Import, '"import"');
  const isStar = hasNames && parser.accept(Token.Star);
  const names: ImportedName[] = [];
  if (hasNames && !isStar) {
    const opener = parser.start;
    const isParenthesized = parser.accept(Token.LeftParen);
    do names.push(withAlias(parser, parser.identifier()));
    while (isParenthesized ? parser.nextItem() : parser.accept(Token.Comma));
    if (isParenthesized) parser.closeBracket(Token.RightParen, opener);
  }
  return { kind: NodeKind.ImportFrom, start, end: parser.previousEnd, level, module, isStar, names: trimmed(names) };
}

function parseAssignmentOrExpression(parser: Parser): Statement {
  const start = parser.start;
  const first = parseYieldOrExpressionList(parser);
  if (parser.at(Token.Equal)) return parseAssignment(parser, start, first);
  if (parser.at(Token.Colon)) return parseAnnotatedAssignment(parser, start, first);
  if (parser.at(Token.AugmentedEqual)) {
    const operator = binaryOperatorOf(parser.augmented);
    const target = singleTarget(parser, first, `be updated with "${operator}="`);
    parser.next();
    const value = parseYieldOrExpressionList(parser);
    return { kind: NodeKind.AugmentedAssign, start, end: parser.previousEnd, target, operator, value };
  }
  if (first.kind === NodeKind.Name && first.id === "lazy" && (parser.at(Token.Import) || parser.at(Token.From)))
    return parseLazyImport(parser, first);
  if (first.kind === NodeKind.Name && startsExpression(parser.token)) {
    if (first.id === "type" && parser.at(Token.Name)) return parseTypeAlias(parser, first);
    if (first.id === "print" || first.id === "exec") {
      parser.fail(`"${first.id}" without parentheses is Python 2 syntax. Write "${first.id}(...)"`, first);
    }
  }
  return { kind: NodeKind.ExpressionStatement, start, end: parser.previousEnd, value: first };
}

function singleTarget(parser: Parser, target: Expression, action: string): Expression {
  return isSingleTarget(target)
    ? target
    : rejectTarget(parser, target, `Only a name, an attribute or an item can ${action}`);
}

function parseAssignment(parser: Parser, start: number, first: Expression): Statement {
  const targets = [validTarget(parser, first, "assign to")];
  parser.next();
  let value = parseYieldOrExpressionList(parser);
  while (parser.accept(Token.Equal)) {
    targets.push(validTarget(parser, value, "assign to"));
    value = parseYieldOrExpressionList(parser);
  }
  const annotation = takeTypeComment(parser, start);
  const end = parser.previousEnd;
  return {
    kind: NodeKind.Assign,
    start,
    end,
    targets,
    annotation,
    annotationIsComment: annotation !== undefined,
    value,
  };
}

function parseAnnotatedAssignment(parser: Parser, start: number, first: Expression): Statement {
  const targets = [singleTarget(parser, first, "be annotated")];
  parser.next();
  const annotation = parseExpression(parser);
  const value = parser.accept(Token.Equal) ? parseYieldOrExpressionList(parser) : undefined;
  return {
    kind: NodeKind.Assign,
    start,
    end: parser.previousEnd,
    targets,
    annotation,
    annotationIsComment: false,
    value,
  };
}

function parseTypeAlias(parser: Parser, keyword: Span): Statement {
  const problemCount = parser.problems.length;
  const name = parser.identifier();
  const typeParameters = parseTypeParameters(parser);
  if (parser.problems.length === problemCount) parser.requireVersion(12, 'The "type" statement', keyword);
  const value = parser.expect(Token.Equal, '"="') ? parseExpression(parser) : parser.missing();
  return { kind: NodeKind.TypeAlias, start: keyword.start, end: parser.previousEnd, name, typeParameters, value };
}
