// What a pattern makes of a subject's type: the part that matches, the part that is left for the next case, and the
// types of the names that it captures.

import { alternativesBindDifferently } from "../../diagnostics/messages/narrowing";
import type { NameExpr, Node, OrPattern, Pattern } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachChild, isExpression } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { namedInstance } from "../../types/builtins";
import { NEVER } from "../../types/create";
import { isSubclass } from "../../types/shapes/instances";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Captured, Checker } from "../checker";
import { capture, replay } from "../checker";
import { checkExpression } from "../expressions/expression";
import { genericClassesOf, matchClass } from "./class-pattern";
import { splitByEquality } from "./equality";
import { splitByIdentity } from "./identity";
import { splitByInstance } from "./isinstance";
import { matchMapping } from "./mapping-pattern";
import type { Split } from "./outcomes";
import { isNever, splitAlternatives } from "./outcomes";
import { matchSequence, matchSequenceLoosely } from "./sequence-pattern";
import { splitByValue } from "./single-values";
import { asLiteral } from "./values";

export interface CapturedName {
  readonly node: NameExpr;
  readonly type: Type;
}

export interface PatternResult extends Split {
  /** A name is here once for each place that captures it. */
  readonly captures: readonly CapturedName[];
}

export function noMatch(type: Type): PatternResult {
  return { yes: NEVER, no: type, captures: [] };
}

export function matchPattern(c: Checker, pattern: Pattern, type: Type): PatternResult {
  switch (pattern.kind) {
    case NodeKind.ValuePattern: {
      const { kind } = pattern.value;
      const value = asLiteral(c, checkExpression(c, pattern.value));
      const isSingleton = kind === NodeKind.None || kind === NodeKind.True || kind === NodeKind.False;
      if (!c.options.rules.valuePatternsCompare) return { ...splitAsInstance(c, type, value, pattern), captures: [] };
      return { ...(isSingleton ? splitByIdentity : splitByEquality)(c, type, value), captures: [] };
    }
    case NodeKind.CapturePattern: {
      const inner = pattern.pattern ? matchPattern(c, pattern.pattern, type) : { yes: type, no: NEVER, captures: [] };
      if (!pattern.name) return inner;
      return {
        ...inner,
        captures: [...inner.captures, { node: pattern.name, type: capturedType(c, pattern.pattern, inner.yes) }],
      };
    }
    case NodeKind.StarPattern: {
      const captures = pattern.name ? [{ node: pattern.name, type: namedInstance(c, "builtins.list", [type]) }] : [];
      return { yes: type, no: NEVER, captures };
    }
    case NodeKind.OrPattern:
      return matchAlternatives(c, pattern, type);
    case NodeKind.SequencePattern:
      if (!c.options.rules.tupleUnionsMatchByItem && isUnionWithTuple(c, type))
        return matchSequenceLoosely(c, pattern, type);
      return matchItems(c, type, (item) => matchSequence(c, pattern, item));
    case NodeKind.MappingPattern:
      return matchMapping(c, pattern, type);
    case NodeKind.ClassPattern:
      return matchClass(c, pattern, type);
  }
}

function isUnionWithTuple(c: Checker, type: Type): boolean {
  const items = unionItems(c, type);
  return items.length > 1 && items.some((item) => item.kind === TypeKind.Tuple);
}

/** The subject is taken to be of the value's type. Only a literal is ruled out by a failure. */
function splitAsInstance(c: Checker, type: Type, value: ProperType, at: Span): Split {
  if (value.kind === TypeKind.Literal || value.kind === TypeKind.None) return splitByValue(c, type, value);
  return { yes: splitByInstance(c, type, [{ type: value, isExact: false }], at).yes, no: type };
}

/** In `case Box() as box`, mypy gives `box` the class as it is written, without the subject's type arguments. */
function capturedType(c: Checker, pattern: Pattern | undefined, matched: Type): Type {
  if (pattern === undefined || c.options.rules.capturesKeepArguments || isNever(matched)) return matched;
  const alternatives = pattern.kind === NodeKind.OrPattern ? pattern.alternatives : [pattern];
  const generic = alternatives.flatMap((each) =>
    each.kind === NodeKind.ClassPattern ? genericClassesOf(c, each) : [],
  );
  if (generic.length === 0) return matched;
  const widen = (item: ProperType): Type =>
    (item.kind === TypeKind.Instance && generic.find(({ cls }) => isSubclass(c, item.cls, cls))) || item;
  return simplifiedUnion(c, unionItems(c, matched).map(widen));
}

/** Matches each item of a union by itself. What is wrong with the pattern for an item that it rules out is no error. */
export function matchItems(c: Checker, type: Type, matchItem: (item: ProperType) => PatternResult): PatternResult {
  const captures: CapturedName[] = [];
  const attempts: Captured<PatternResult>[] = [];
  const splitItem = (item: ProperType): Split => {
    const attempt = capture(c, () => matchItem(item));
    attempts.push(attempt);
    captures.push(...attempt.value.captures);
    return attempt.value;
  };
  const split = splitAlternatives(c, type, splitItem);
  for (const attempt of attempts) if (isNever(split.yes) || !isNever(attempt.value.yes)) replay(c, attempt.reports);
  return { yes: split.yes, no: split.no, captures };
}

function matchAlternatives(c: Checker, pattern: OrPattern, type: Type): PatternResult {
  const matches: PatternResult[] = [];
  let remaining = type;
  for (const alternative of pattern.alternatives) {
    if (isNever(remaining)) break;
    const result = matchPattern(c, alternative, remaining);
    if (!isNever(result.yes)) matches.push(result);
    remaining = result.no;
  }
  const bound = pattern.alternatives.map((alternative) =>
    namesBoundBy(alternative)
      .map((name) => name.id)
      .sort()
      .join(),
  );
  const different = bound.findIndex((names) => names !== bound[0]);
  if (different >= 0) c.report(pattern.alternatives[different], alternativesBindDifferently());
  return {
    yes: simplifiedUnion(
      c,
      matches.map((match) => match.yes),
    ),
    no: remaining,
    captures: matches.flatMap((match) => match.captures),
  };
}

/** Of alternatives, only the first counts. */
export function namesBoundBy(pattern: Pattern): NameExpr[] {
  const names: NameExpr[] = [];
  const visit = (node: Node): void => {
    if (node.kind === NodeKind.Name) names.push(node);
    else if (node.kind === NodeKind.OrPattern) visit(node.alternatives[0]);
    else if (node.kind === NodeKind.ClassPattern) forEachChild(node, (child) => child === node.cls || visit(child));
    else if (node.kind !== NodeKind.ValuePattern && !isExpression(node)) forEachChild(node, visit);
  };
  visit(pattern);
  return names;
}
