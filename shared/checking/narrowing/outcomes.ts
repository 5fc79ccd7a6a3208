// What a test says about the references in it, for each way that it can go, and how such findings combine.

import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { TypeContext } from "../../types/context";
import { copyVariable, unionOf } from "../../types/create";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type, TypeVarType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { Narrowing, NarrowingMap, ReferenceKey } from "../flow/flow";
import { copyOfMap, NOTHING_NARROWED, recordedType } from "../flow/flow";
import { referenceKey } from "../flow/reference-key";

export interface Outcomes {
  readonly whenTrue: NarrowingMap;
  readonly whenFalse: NarrowingMap;
}

/** What is left of one type for each way that a test can go. `Never` where it can't go that way. */
export interface Split {
  readonly yes: Type;
  readonly no: Type;
}

export const UNINFORMATIVE: Outcomes = { whenTrue: NOTHING_NARROWED, whenFalse: NOTHING_NARROWED };

export function negated({ whenTrue, whenFalse }: Outcomes): Outcomes {
  return { whenTrue: whenFalse, whenFalse: whenTrue };
}

/** Both hold. `second` was found under `first`, so it is the more precise, unless all that it says is `Any`. */
export function bothNarrowings(c: Checker, first: NarrowingMap, second: NarrowingMap): NarrowingMap {
  if (!first || !second) return undefined;
  if (first.size === 0 || second.size === 0) return first.size === 0 ? second : first;
  const both = copyOfMap(first);
  for (const [key, narrowing] of second) {
    if (first.get(key)?.type.kind === TypeKind.Any && !c.options.rules.laterOperandsNarrowAny) continue;
    const earlier = narrowing.type.kind === TypeKind.Any ? first.get(key) : undefined;
    if (!earlier || unionItems(c, earlier.type).some((item) => item.kind === TypeKind.Any)) both.set(key, narrowing);
  }
  return both;
}

/** One of the two holds, so only what both narrow stays narrowed. */
export function eitherNarrowing(c: Checker, first: NarrowingMap, second: NarrowingMap): NarrowingMap {
  if (!first || !second) return first ?? second;
  if (first.size === 0 || second.size === 0) return NOTHING_NARROWED;
  const either = new Map<ReferenceKey, Narrowing>();
  for (const [key, { node, type, isGuarded }] of first) {
    const other = second.get(key);
    if (other)
      either.set(key, { node, isGuarded: isGuarded || other.isGuarded, type: simplifiedUnion(c, [type, other.type]) });
  }
  return either;
}

/** A reference that a test can narrow, with the type that it has before the test. */
export interface Subject {
  readonly node: Expression;
  readonly key: ReferenceKey;
  readonly type: Type;
}

/** `known` is what the earlier links of a chained comparison have found. A test of `(x := value)` is about `x`. */
export function subjectOf(c: Checker, operand: Expression, known?: NarrowingMap): Subject | undefined {
  const node = operand.kind === NodeKind.Walrus ? operand.target : operand;
  const key = referenceKey(c, node);
  if (key === undefined) return undefined;
  const type = known?.get(key)?.type ?? recordedType(c, operand);
  return type && { node, key, type };
}

export function narrowingTo(subject: Subject, type: Type): NarrowingMap {
  return isNever(type)
    ? undefined
    : new Map<ReferenceKey, Narrowing>().set(subject.key, { node: subject.node, type, isGuarded: undefined });
}

/** An `Any` that stays `Any` has not been narrowed, so it ends what the other side of an `or` found. */
export function outcomesOf(subject: Subject, split: Split): Outcomes {
  if (subject.type.kind !== TypeKind.Any) return outcomesKeepingAny(subject, split);
  const mapTo = (type: Type): NarrowingMap =>
    type.kind === TypeKind.Any ? NOTHING_NARROWED : narrowingTo(subject, type);
  return { whenTrue: mapTo(split.yes), whenFalse: mapTo(split.no) };
}

/** For tests of a class or of `None`: with an `Any` for `x`, `x is None or x is not None` makes it `Any | None`. */
export function outcomesKeepingAny(subject: Subject, { yes, no }: Split): Outcomes {
  return { whenTrue: narrowingTo(subject, yes), whenFalse: narrowingTo(subject, no) };
}

export function isNever(type: Type): boolean {
  return type.kind === TypeKind.Never;
}

/** Simplifying a union takes quadratic time, so what a test merely leaves of a larger one is kept as it was written. */
export const MAX_SIMPLIFIED_SUBSET = 32;

/** Splits each item of a union by itself. */
export function splitItems(c: TypeContext, type: Type, splitItem: (item: ProperType) => Split): Split {
  const items = unionItems(c, type);
  if (items.length === 1) return splitItem(items[0]);
  const splits = items.map(splitItem);
  const gather = (parts: Type[]): Type => {
    const kept = parts.filter((part) => !isNever(part));
    const isLargeSubset =
      kept.length > MAX_SIMPLIFIED_SUBSET && parts.every((part, index) => isNever(part) || part === items[index]);
    return isLargeSubset ? unionOf(kept) : simplifiedUnion(c, kept);
  };
  return { yes: gather(splits.map((split) => split.yes)), no: gather(splits.map((split) => split.no)) };
}

/** Splits each thing that a value may be: the items of a union, and those of a type variable's bound. */
export function splitAlternatives(c: TypeContext, type: Type, splitOne: (item: ProperType) => Split): Split {
  return splitItems(c, type, (item) =>
    item.kind === TypeKind.TypeVar
      ? splitBound(item, (bound) => splitAlternatives(c, bound, splitOne))
      : splitOne(item),
  );
}

/** A type variable stays itself when it is narrowed: only its bound changes. */
export function splitBound(variable: TypeVarType, splitType: (bound: Type) => Split): Split {
  const { yes, no } = splitType(variable.upperBound);
  const bounded = (upperBound: Type): Type => {
    if (upperBound === variable.upperBound) return variable;
    return upperBound.kind === TypeKind.Never || upperBound.kind === TypeKind.Any
      ? upperBound
      : copyVariable(variable, { upperBound });
  };
  return { yes: bounded(yes), no: bounded(no) };
}
