// The pairs of types that a join or a meet is in the middle of. They travel in the context rather than in a global, so
// that a query which happens to run on the way starts with none.

import type { TypeContext } from "../context";
import { expansionOrigin } from "../relations/remember";
import type { Type, TypePair } from "../type";

export interface LatticeContext extends TypeContext {
  readonly joining: TypePair[];
  readonly meeting: TypePair[];
  /** A join with `Any` is `Any`, also in a release that otherwise keeps both. */
  readonly anyAbsorbs: boolean;
}

export function latticeContextOf(cx: TypeContext, anyAbsorbs = false): LatticeContext {
  if ("joining" in cx) return cx as LatticeContext;
  return {
    program: cx.program,
    options: cx.options,
    facts: cx.facts,
    inquiry: cx.inquiry,
    joining: [],
    meeting: [],
    anyAbsorbs,
  };
}

/** Whether recursive types have led back to a pair in progress, in either order, or to ever larger versions of one. */
export function isGoingRound(inProgress: readonly TypePair[], left: Type, right: Type): boolean {
  const isSame = (pair: TypePair): boolean =>
    (pair.left === left && pair.right === right) || (pair.left === right && pair.right === left);
  return inProgress.some(isSame) || expansionOrigin(inProgress, left, right) !== undefined;
}
