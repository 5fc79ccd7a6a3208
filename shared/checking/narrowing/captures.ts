// The names that patterns bind.

import { capturedTwice, captureMismatch } from "../../diagnostics/messages/narrowing";
import type { SymbolHandle } from "../../names/handles";
import { lookupTarget } from "../../names/lookup";
import { resolveSymbol } from "../../names/resolve";
import type { MatchStatement, NameExpr, Pattern } from "../../syntax/tree";
import { showPair } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { typedArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { capture, replay, silently } from "../checker";
import { typeOfReferent } from "../expressions/references";
import { inBranch, NOTHING_NARROWED } from "../flow/flow";
import { narrowToAssigned } from "../statements/assigned-value";
import { assignTarget } from "../statements/assignment";
import { isDefinedAt } from "../statements/variables";
import { isNever } from "./outcomes";
import type { CapturedName } from "./pattern";
import { matchPattern, namesBoundBy } from "./pattern";

/** For each variable, its first place among `captures` and the union of its types. */
export function capturesBySymbol(c: Checker, captures: readonly CapturedName[]): Map<SymbolHandle, CapturedName> {
  const bySymbol = new Map<SymbolHandle, CapturedName>();
  for (const captured of captures) {
    const symbol = lookupTarget(c.scope, captured.node);
    const earlier = bySymbol.get(symbol);
    bySymbol.set(
      symbol,
      earlier ? { node: earlier.node, type: simplifiedUnion(c, [earlier.type, captured.type]) } : captured,
    );
  }
  return bySymbol;
}

/** Gives a type to each variable that this statement is the first to bind. */
export function declareCaptures(c: Checker, statement: MatchStatement, subjectType: Type): void {
  if (c.options.allowRedefinition || statement.cases.every(({ pattern }) => namesBoundBy(pattern).length === 0)) return;
  const captures = silently(c, () =>
    statement.cases.flatMap(({ pattern }) => matchPattern(c, pattern, subjectType).captures),
  );
  const bySymbol = capturesBySymbol(c, captures);
  for (const name of statement.cases.flatMap(({ pattern }) => namesBoundBy(pattern))) {
    const symbol = lookupTarget(c.scope, name);
    const type = bySymbol.get(symbol)?.type;
    if (type && !isNever(type) && isDefinedAt(c, symbol, name)) assignTarget(c, name, typedArgument(type, name), name);
  }
  if (c.options.rules.capturesFollowEarlierCases) return;
  for (const { node, type } of captures) {
    if (!isNever(type)) inBranch(c, NOTHING_NARROWED, () => assignCapture(c, lookupTarget(c.scope, node), node, type));
  }
}

export function assignCapture(c: Checker, symbol: SymbolHandle, node: NameExpr, type: Type): void {
  const union = isDefinedAt(c, symbol, node) && !c.options.allowRedefinition ? c.inferred.get(symbol) : undefined;
  if (union) {
    narrowToAssigned(c, node, type, union, true);
    return;
  }
  const assignment = capture(c, () => assignTarget(c, node, typedArgument(type, node), node));
  if (!assignment.failed) return;
  const declared = silently(c, () => typeOfReferent(c, resolveSymbol(symbol), node));
  if (isSubtype(c, type, declared)) replay(c, assignment.reports);
  else c.report(node, () => captureMismatch(node.id, ...showPair(c, type, declared)));
}

export function reportRepeatedCaptures(c: Checker, pattern: Pattern): void {
  const seen = new Set<string>();
  for (const name of namesBoundBy(pattern)) {
    if (seen.has(name.id)) c.report(name, capturedTwice(name.id));
    seen.add(name.id);
  }
}
