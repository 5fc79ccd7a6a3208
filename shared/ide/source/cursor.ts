// Where a cursor is, also where no node reaches it: on a blank line, or after an unfinished expression.

import { keywordTarget } from "../../checking/calls/binding";
import type { Module } from "../../names/handles";
import { moduleSyntax } from "../../names/module-syntax";
import { definitionStart } from "../../syntax/shapes";
import type { Block, CallExpr, ComprehensionExpr, LambdaExpr, Node, Statement, SubscriptExpr } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { forEachBlock, forEachChild, pathTo } from "../../syntax/walk";
import { isPositional, keywordName } from "../../types/shapes/signatures";
import type { CallableType, Parameter } from "../../types/type";
import type { LexicalState, OpenBracket } from "./lexical-state";
import { lexicalStateAt } from "./lexical-state";
import { holdsOffset, indentationAt, lineEndAt, lineStartAt } from "./place";
import type { CodeSite } from "./sites";
import { enterDefinition, enterExpressionScope, headerSite, siteOfScope } from "./sites";

export interface Cursor extends LexicalState {
  readonly module: Module;
  readonly text: string;
  readonly offset: number;
  readonly site: CodeSite;
  /** The innermost statement that starts at or before it. */
  readonly statement: Statement | undefined;
}

export function cursorAt(module: Module, offset: number): Cursor {
  const { text, module: root } = moduleSyntax(module).file;
  let site = siteOfScope(module.scope);
  let statement: Statement | undefined;
  let from = 0;
  for (let block: Block | undefined = root.body; block !== undefined; ) {
    const next: Statement | undefined = block.findLast((candidate) => definitionStart(candidate) <= offset);
    if (next === undefined) break;
    statement = next;
    from = lineStartAt(text, definitionStart(next));
    block = undefined;
    if (next.kind !== NodeKind.FunctionDef && next.kind !== NodeKind.ClassDef) {
      const inner = blockBefore(next, offset);
      from = inner?.at(-1)?.end ?? next.start;
      // In the header of an `elif`, `except` or `case`, the block before it is over.
      if (inner !== undefined && !hasHeaderBetween(next, from, offset)) [block, from] = [inner, next.start];
      continue;
    }
    const body = enterDefinition(site, next);
    if (offset <= (next.kind === NodeKind.FunctionDef ? next.body.start : next.headerEnd))
      site = headerSite(site, body);
    else if (isInBody(text, next, offset))
      [site, block] = [body, next.kind === NodeKind.FunctionDef ? next.body.statements() : next.body];
    else from = next.end;
  }
  return {
    module,
    text,
    offset,
    statement,
    site: statement ? innerSite(site, statement, offset) : site,
    ...lexicalStateAt(text, from, offset),
  };
}

function blockBefore(statement: Statement, offset: number): Block | undefined {
  let last: Block | undefined;
  forEachBlock(statement, (block) => {
    if (block.length > 0 && definitionStart(block[0]) <= offset) last = block;
  });
  return last;
}

function hasHeaderBetween(statement: Statement, from: number, offset: number): boolean {
  let found = false;
  forEachChild(statement, ({ start }) => {
    found ||= start >= from && start <= offset;
  });
  return found;
}

function isInBody(text: string, definition: Statement, offset: number): boolean {
  if (offset <= lineEndAt(text, definition.end)) return true;
  return indentationAt(text, offset).length > indentationAt(text, definition.start).length;
}

function innerSite(outer: CodeSite, statement: Statement, offset: number): CodeSite {
  let site = outer;
  for (const node of pathTo(statement, offset)) {
    const isInside =
      node.kind === NodeKind.Lambda
        ? offset >= node.body.start
        : node.kind === NodeKind.Comprehension && !holdsOffset(node.clauses[0]?.iterable ?? node, offset);
    if (isInside) site = enterExpressionScope(site, node as LambdaExpr | ComprehensionExpr);
  }
  return site;
}

/** The nodes around an offset in the cursor's statement, outermost first. */
export function nodesAround({ statement }: Cursor, offset: number): Node[] {
  return statement === undefined ? [] : pathTo(statement, offset);
}

/** The call or subscript that an open bracket belongs to. */
export function bracketOwner(cursor: Cursor, { offset }: OpenBracket): CallExpr | SubscriptExpr | undefined {
  const owns = (node: Node): node is CallExpr | SubscriptExpr => {
    const head = node.kind === NodeKind.Call ? node.callee : node.kind === NodeKind.Subscript ? node.value : undefined;
    return (
      head !== undefined &&
      head.end <= offset &&
      node.end > offset &&
      /^[\s)]*$/.test(cursor.text.slice(head.end, offset))
    );
  };
  return nodesAround(cursor, offset).findLast(owns);
}

/** An argument list as far as it has been typed. */
export interface CallInProgress {
  readonly call: CallExpr;
  readonly bracket: OpenBracket;
  /** How many positional arguments come before the cursor's. */
  readonly position: number;
  /** The keyword of the cursor's argument, once its `=` is there. */
  readonly keyword: string | undefined;
  readonly earlierKeywords: readonly string[];
}

export function callInProgress(cursor: Cursor): CallInProgress | undefined {
  for (const bracket of cursor.brackets.toReversed()) {
    const call = bracketOwner(cursor, bracket);
    if (call?.kind !== NodeKind.Call) continue;
    const keywords = bracket.itemStarts.map(
      (start) => /^(?:\s|#.*\n)*(\w+)\s*=(?!=)/.exec(cursor.text.slice(start, cursor.offset))?.[1],
    );
    const earlierKeywords = keywords.slice(0, -1).filter((name) => name !== undefined);
    return {
      call,
      bracket,
      position: keywords.length - 1 - earlierKeywords.length,
      keyword: keywords.at(-1),
      earlierKeywords,
    };
  }
  return undefined;
}

/** The index of the parameter that the cursor's argument goes to, or -1. */
export function activeParameterOf(
  { parameters }: CallableType,
  { position, keyword, earlierKeywords }: CallInProgress,
): number {
  if (keyword !== undefined) return keywordTarget(parameters, keyword);
  if (earlierKeywords.length > 0) {
    const isOpen = (parameter: Parameter, index: number): boolean => {
      const name = keywordName(parameter);
      return name !== undefined && !earlierKeywords.includes(name) && (index >= position || !isPositional(parameter));
    };
    return parameters.findIndex(isOpen);
  }
  const star = parameters.findIndex(({ kind }) => kind === ParameterKind.Star);
  if (star >= 0 && position >= star) return star;
  return position < parameters.length ? position : -1;
}
