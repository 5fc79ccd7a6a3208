// `a.b().c[0].d()` nests to the left, and checking it recurses once for each link. A long chain is checked a stretch
// at a time from its start instead, so that the recursion of each stretch ends at the result of the one before.

import type { AttributeExpr, CallExpr, Expression, SubscriptExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Type } from "../../types/type";
import { checkCallExpression } from "../calls/call-expression";
import type { Checker } from "../checker";
import { checkExpression } from "./expression";
import { checkAttribute } from "./references";
import { checkSubscript } from "./subscripts";

const LINKS_PER_STRETCH = 64;

type Link = AttributeExpr | SubscriptExpr | CallExpr;

export function checkLink(c: Checker, node: Link, expected: Type | undefined, allowNoneReturn: boolean): Type {
  const { flow } = c;
  const known = flow.checkedLinks?.get(node);
  if (known !== undefined) return known;
  const ends = endsOfStretches(node, flow.checkedLinks);
  if (ends === undefined) return checkLastLink(c, node, expected, allowNoneReturn);
  const outer = flow.checkedLinks;
  flow.checkedLinks = new Map();
  for (const end of ends.reverse()) flow.checkedLinks.set(end, checkExpression(c, end));
  const type = checkLastLink(c, node, expected, allowNoneReturn);
  flow.checkedLinks = outer;
  return type;
}

function checkLastLink(c: Checker, node: Link, expected: Type | undefined, allowNoneReturn: boolean): Type {
  if (node.kind === NodeKind.Attribute) return checkAttribute(c, node, expected);
  if (node.kind === NodeKind.Subscript) return checkSubscript(c, node, expected);
  return checkCallExpression(c, node, expected, allowNoneReturn);
}

/** Outermost first, and absent if the chain is short. No stretch ends between a callee and its call. */
function endsOfStretches(last: Link, checked: ReadonlyMap<Expression, Type> | undefined): Link[] | undefined {
  let ends: Link[] | undefined;
  for (let link = last, length = 1; ; length++) {
    const inner = link.kind === NodeKind.Call ? link.callee : link.value;
    if (!isLink(inner) || checked?.has(inner)) return ends;
    if (length >= LINKS_PER_STRETCH && (link.kind !== NodeKind.Call || inner.kind === NodeKind.Call)) {
      ends ??= [];
      ends.push(inner);
      length = 0;
    }
    link = inner;
  }
}

function isLink(node: Expression): node is Link {
  return node.kind === NodeKind.Attribute || node.kind === NodeKind.Subscript || node.kind === NodeKind.Call;
}
