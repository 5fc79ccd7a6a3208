// `a.b().c().d()` nests to the left, and checking it recurses once for each link. A long chain is checked a stretch
// at a time from its start instead, so that the recursion of each stretch ends at the result of the one before.

import type { CallExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Type } from "../../types/type";
import { checkCallExpression } from "../calls/call-expression";
import type { Checker } from "../checker";
import { checkExpression } from "./expression";

const CALLS_PER_STRETCH = 32;

export function checkCallInChain(
  c: Checker,
  node: CallExpr,
  expected: Type | undefined,
  allowNoneReturn: boolean,
): Type {
  const { flow } = c;
  const known = flow.checkedLinks?.get(node);
  if (known !== undefined) return known;
  const ends = endsOfStretches(node, flow.checkedLinks);
  if (ends === undefined) return checkCallExpression(c, node, expected, allowNoneReturn);
  const outer = flow.checkedLinks;
  flow.checkedLinks = new Map();
  for (const end of ends.reverse()) flow.checkedLinks.set(end, checkExpression(c, end));
  const type = checkCallExpression(c, node, expected, allowNoneReturn);
  flow.checkedLinks = outer;
  return type;
}

/** Outermost first, and absent if the chain is short. */
function endsOfStretches(last: CallExpr, checked: ReadonlyMap<Expression, Type> | undefined): CallExpr[] | undefined {
  let ends: CallExpr[] | undefined;
  let calls = 0;
  for (let link = last.callee; checked?.has(link) !== true; ) {
    if (link.kind === NodeKind.Attribute || link.kind === NodeKind.Subscript) link = link.value;
    else if (link.kind !== NodeKind.Call) break;
    else {
      if (++calls % CALLS_PER_STRETCH === 0) {
        ends ??= [];
        ends.push(link);
      }
      link = link.callee;
    }
  }
  return ends;
}
