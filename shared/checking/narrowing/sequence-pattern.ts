// `case [first, *rest]`, against one item of the subject's union.

import { namedClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { SequencePattern } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { derivesFrom, namedInstance, objectType } from "../../types/builtins";
import { instanceOf, NEVER, tupleOf } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { joinAll } from "../../types/lattice/join";
import { isSubtype } from "../../types/relations/subtype";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, TupleType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { capture } from "../checker";
import { iteratedType } from "../expressions/iteration";
import { tupleLayout } from "./length";
import { isNever } from "./outcomes";
import type { PatternResult } from "./pattern";
import { matchPattern, noMatch } from "./pattern";

/** Sequences that a sequence pattern never matches. */
const TEXT_CLASSES = ["builtins.str", "builtins.bytes", "builtins.bytearray"];

export function matchSequence(c: Checker, pattern: SequencePattern, type: ProperType): PatternResult {
  if (type.kind === TypeKind.Tuple) return matchTuple(c, pattern, type);
  const instance = type.kind === TypeKind.Instance ? type : undefined;
  const sequenceClass = namedClass(c.program, "typing.Sequence");
  const isSequence = instance !== undefined && classHierarchy(instance.cls).ancestors.has(sequenceClass);
  const mayBeSequence = isSequence
    ? !TEXT_CLASSES.some((name) => derivesFrom(c, instance.cls, name))
    : isSubtype(c, namedInstance(c, "typing.Sequence"), type) || (instance && classHierarchy(instance.cls).hasAnyBase);
  if (!mayBeSequence) return noMatch(type);
  const elementType = type.kind === TypeKind.Any ? type : elementOfIterable(c, type, pattern);
  // As in mypy, an item that can't match rules out a tuple, but no other sequence.
  const parts = pattern.items.map((item) => matchPattern(c, item, elementType));
  const captures = parts.flatMap((part) => part.captures);
  const takesAnyLength = pattern.items.length === 1 && pattern.items[0].kind === NodeKind.StarPattern;
  const no = isSequence && takesAnyLength && c.options.rules.wholeShapePatterns ? NEVER : type;
  if (!instance || (isSequence && instance.cls !== sequenceClass)) return { yes: type, no, captures };
  const matchedElement =
    parts.length === 0
      ? NEVER
      : joinAll(
          c,
          parts.map((part) => part.yes),
        );
  const narrowed = instanceOf(sequenceClass, [
    isSubtype(c, matchedElement, elementType) ? matchedElement : elementType,
  ]);
  return { yes: isSubtype(c, narrowed, type) ? narrowed : type, no, captures };
}

/** A union that holds tuples is not narrowed, and each item of the pattern may be any element of any of them. */
export function matchSequenceLoosely(c: Checker, pattern: SequencePattern, union: Type): PatternResult {
  const elements = unionItems(c, union).flatMap((item) => {
    const iteration = capture(c, () => iteratedType(c, item, pattern));
    return iteration.failed ? [] : [iteration.value];
  });
  const element = simplifiedUnion(c, elements);
  return { yes: union, no: union, captures: pattern.items.flatMap((item) => matchPattern(c, item, element).captures) };
}

function elementOfIterable(c: Checker, type: Type, at: Span): Type {
  const iteration = capture(c, () => iteratedType(c, type, at));
  return iteration.failed ? objectType(c) : iteration.value;
}

function matchTuple(c: Checker, pattern: SequencePattern, type: TupleType): PatternResult {
  const layout = tupleLayout(c, type);
  const star = pattern.items.findIndex((item) => item.kind === NodeKind.StarPattern);
  const required = pattern.items.length - (star < 0 ? 0 : 1);
  const shortest = layout.before.length + layout.after.length;
  if ((star < 0 && required < shortest) || (!layout.variable && required > shortest)) return noMatch(type);

  // Spell out the part that repeats, far enough for each pattern to have an item of its own.
  const repeated = layout.repeated ?? objectType(c);
  let count = star < 0 ? required - shortest : 0;
  if (star >= 0 && layout.variable)
    count = Math.max(star - layout.before.length, 0) + 1 + Math.max(required - star - layout.after.length, 0);
  const items = [...layout.before, ...new Array<Type>(count).fill(repeated), ...layout.after];
  const starEnd = items.length - (required - star);
  const positionOf = (index: number): number => (star < 0 || index < star ? index : starEnd + index - star - 1);

  const parts = pattern.items.map((item, index) => {
    if (index !== star) return matchPattern(c, item, items[positionOf(index)]);
    return { ...matchPattern(c, item, eraseKnownValues(c, simplifiedUnion(c, items.slice(star, starEnd)))), yes: type };
  });
  if (parts.some((part) => isNever(part.yes))) return noMatch(type);
  const captures = parts.flatMap((part) => part.captures);
  const replacing = (choose: (part: PatternResult) => Type | undefined): Type => {
    const replaced = [...items];
    for (const [index, part] of parts.entries())
      if (index !== star) replaced[positionOf(index)] = choose(part) ?? items[positionOf(index)];
    return tupleOf(replaced, layout.fallback);
  };
  const refutable = parts.filter((part) => !isNever(part.no));
  if (layout.variable) {
    const alwaysMatches = star >= 0 && required <= shortest && refutable.length === 0;
    return {
      yes: star < 0 && layout.repeated ? replacing((part) => part.yes) : type,
      no: alwaysMatches ? NEVER : type,
      captures,
    };
  }
  if (refutable.length === 0 && !c.options.rules.tuplePatternsExhaust)
    return { yes: replacing((part) => part.yes), no: type, captures };
  // Where just one item can fail to match, a failure says what that item is.
  const no =
    refutable.length === 0
      ? NEVER
      : replacing((part) => (refutable.length === 1 && part === refutable[0] ? part.no : undefined));
  return { yes: replacing((part) => part.yes), no, captures };
}
