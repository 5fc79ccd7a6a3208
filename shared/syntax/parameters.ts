// The parameters of a `def` or a lambda, and the type parameters of a definition.

import type { Span } from "../text/span";
import { parseExpression, parseStarredOrExpression } from "./expressions";
import { NO_ITEMS, type Parser, trimmed } from "./parser";
import { Token } from "./tokens";
import type { Expression, ParameterNode, TypeParameterNode } from "./tree";
import { NodeKind, ParameterKind } from "./tree";
import { clashCode, parseTypeComment } from "./type-comments";

type Draft = { -readonly [Key in keyof ParameterNode]: ParameterNode[Key] };

interface ParameterList {
  readonly parameters: Draft[];
  /** The kind that the next plain name gets. `DoubleStar` once nothing more may follow. */
  kind: ParameterKind;
  /** A `*` with no name that no keyword-only parameter has followed yet. */
  bareStar: Span | undefined;
}

/** From the opening parenthesis to the closing one. */
export function parseParameters(parser: Parser): readonly ParameterNode[] {
  const opener = parser.start;
  if (!parser.expect(Token.LeftParen, '"("')) return NO_ITEMS;
  const list: ParameterList = { parameters: [], kind: ParameterKind.Ordinary, bareStar: undefined };
  for (let hasItem = !parser.atListEnd(); hasItem; ) {
    const parameter = parseParameter(parser, list, true);
    const commentBeforeComma = parser.typeCommentAt;
    hasItem = parser.nextItem();
    const comment = Math.max(commentBeforeComma, parser.typeCommentAt);
    if (comment >= 0) applyTypeComment(parser, parameter, comment, list.bareStar);
  }
  parser.closeBracket(Token.RightParen, opener);
  return finishParameters(parser, list);
}

export function parseLambdaParameters(parser: Parser): readonly ParameterNode[] {
  const list: ParameterList = { parameters: [], kind: ParameterKind.Ordinary, bareStar: undefined };
  while (!parser.at(Token.Colon)) {
    parseParameter(parser, list, false);
    if (!parser.accept(Token.Comma)) break;
  }
  return finishParameters(parser, list);
}

function finishParameters(parser: Parser, list: ParameterList): readonly ParameterNode[] {
  if (list.bareStar) parser.fail('A bare "*" must be followed by a keyword-only parameter', list.bareStar);
  return trimmed(list.parameters);
}

function applyTypeComment(
  parser: Parser,
  parameter: Draft | undefined,
  hash: number,
  bareStar: Span | undefined,
): void {
  if (!parameter && parser.dialect.isNative) return;
  const type = parseTypeComment(parser, hash, parameter ?? bareStar ?? parser);
  if (!type) return;
  if (!parameter) parser.fail("Only a parameter can have a type comment", bareStar);
  else if (parameter.annotation)
    parser.report("This parameter has both an annotation and a type comment", parameter, false, clashCode(parser));
  else parameter.annotation = type;
}

/** Adds the next parameter to the list and returns it. Returns nothing for the markers `/` and `*`. */
function parseParameter(parser: Parser, list: ParameterList, mayAnnotate: boolean): Draft | undefined {
  const { start, end } = parser;
  let kind = list.kind;
  if (kind === ParameterKind.DoubleStar) {
    parser.fail('No parameter can follow the "**" parameter');
    kind = ParameterKind.KeywordOnly;
  }
  if (parser.accept(Token.Slash)) {
    endPositionalOnly(parser, list, { start, end });
    return undefined;
  }
  if (parser.accept(Token.DoubleStar)) kind = list.kind = ParameterKind.DoubleStar;
  else if (parser.accept(Token.Star)) {
    if (kind === ParameterKind.Ordinary) kind = ParameterKind.Star;
    else parser.fail('Parameters can have only one "*"', { start, end });
    list.kind = ParameterKind.KeywordOnly;
    if (!parser.at(Token.Name)) {
      list.bareStar = { start, end };
      return undefined;
    }
  }
  if (!parser.at(Token.Name)) {
    if (parser.at(Token.LeftParen)) parser.fail("A tuple parameter is Python 2 syntax. Unpack it in the body");
    parser.failExpecting("a parameter");
    return undefined;
  }
  if (kind === ParameterKind.KeywordOnly) list.bareStar = undefined;
  const name = parser.identifier();
  let annotation: Expression | undefined;
  if (mayAnnotate && parser.accept(Token.Colon)) {
    annotation = kind === ParameterKind.Star ? parseStarredOrExpression(parser) : parseExpression(parser);
    if (annotation.kind === NodeKind.Starred && parser.dialect.isNative)
      parser.requireVersion(11, "A starred annotation", annotation);
  }
  const defaultValue = parser.accept(Token.Equal) ? parseExpression(parser) : undefined;
  if (defaultValue && (kind === ParameterKind.Star || kind === ParameterKind.DoubleStar)) {
    parser.fail("A starred parameter can't have a default", defaultValue);
  } else if (!defaultValue && kind === ParameterKind.Ordinary && list.parameters.at(-1)?.default) {
    parser.fail(`"${name.id}" needs a default, because the parameter before it has one`, name);
  }
  const parameter: Draft = { start, end: parser.previousEnd, kind, name, annotation, default: defaultValue };
  list.parameters.push(parameter);
  return parameter;
}

function endPositionalOnly(parser: Parser, list: ParameterList, slash: Span): void {
  if (list.kind !== ParameterKind.Ordinary || list.parameters[0]?.kind !== ParameterKind.Ordinary) {
    parser.fail('"/" must come once, after at least one parameter and before any "*"', slash);
  } else for (const parameter of list.parameters) parameter.kind = ParameterKind.PositionalOnly;
}

export function parseTypeParameters(parser: Parser): readonly TypeParameterNode[] {
  if (!parser.at(Token.LeftBracket)) return NO_ITEMS;
  const opener = parser.start;
  parser.requireVersion(12, "A list of type parameters");
  parser.next();
  const parameters: TypeParameterNode[] = [];
  do {
    const parameter = parseTypeParameter(parser);
    if (parameter.name.id !== "") parameters.push(parameter);
  } while (parser.nextItem());
  parser.closeBracket(Token.RightBracket, opener);
  return trimmed(parameters);
}

function parseTypeParameter(parser: Parser): TypeParameterNode {
  const start = parser.start;
  const form = parser.accept(Token.Star) ? "TypeVarTuple" : parser.accept(Token.DoubleStar) ? "ParamSpec" : "TypeVar";
  const name = parser.identifier();
  const bound = parser.accept(Token.Colon) ? parseExpression(parser) : undefined;
  if (bound && form !== "TypeVar") parser.fail(`A ${form} can't have a bound`, bound);
  let defaultType: Expression | undefined;
  if (parser.accept(Token.Equal)) {
    defaultType = form === "TypeVarTuple" ? parseStarredOrExpression(parser) : parseExpression(parser);
    parser.requireVersion(13, "A default for a type parameter", defaultType);
  }
  return { start, end: parser.previousEnd, form, name, bound, default: defaultType };
}
