// A local variable may be given `None` on another branch of the statement that defines it, and is then optional:
// `if ready: size = 1`, `else: size = None`.

import { ScopeKind, type SymbolHandle } from "../../names/handles";
import { bodyOf, declarationsOf } from "../../names/syntax-access";
import type { Block, NameExpr, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachBlock } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { NONE } from "../../types/create";
import { isSubtype } from "../../types/relations/subtype";
import type { Type } from "../../types/type";
import type { Checker } from "../checker";
import { isInferredVariable } from "./variables";

export function isNoneOnOtherBranch(c: Checker, symbol: SymbolHandle, target: NameExpr, own: Type): boolean {
  if (symbol.scope !== c.scope || c.scope.kind !== ScopeKind.Function || !isInferredVariable(symbol)) return false;
  if (isSubtype(c, NONE, own)) return false;
  const definition = declarationsOf(symbol)[0].nameSpan;
  for (let block: Block | undefined = bodyOf(c.scope).statements(); block !== undefined; ) {
    const statement: Statement | undefined = block.find((each) => contains(each, target));
    if (statement === undefined || !contains(statement, definition)) return false;
    const blocks: Block[] = [];
    forEachBlock(statement, (inner) => blocks.push(inner));
    block = blocks.find((inner) => blockContains(inner, target));
    if (block !== undefined && !blockContains(block, definition)) return isAlternative(statement, block);
  }
  return false;
}

/** Whether `block` is an alternative to the part of the statement that has the definition. */
function isAlternative(statement: Statement, block: Block): boolean {
  switch (statement.kind) {
    case NodeKind.If:
    case NodeKind.Match:
      return true;
    case NodeKind.For:
    case NodeKind.While:
      return block === statement.orElse;
    case NodeKind.Try:
      return statement.handlers.some((handler) => handler.body === block);
    default:
      return false;
  }
}

function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

function blockContains(block: Block, span: Span): boolean {
  return block.length > 0 && block[0].start <= span.start && span.end <= block[block.length - 1].end;
}
