// Relations that may lead back to themselves, or that are costly, are asked through the engine.
//
// A recursive type is below another if nothing contradicts that when it is assumed. So a question that meets itself is
// answered "yes", and the engine discards every answer that rests on this assumption, except the outermost one.

import { NO_MEMOS } from "../../engine/memo-slots";
import { defineQuery } from "../../engine/query";
import { optionsForTypes } from "../../project/type-options";
import type { TypeContext } from "../context";
import type { RelationQuestion } from "../table";
import { mixHash, SHARED_TABLE } from "../table";
import { somePart } from "../traverse";
import type { Type, TypePair } from "../type";
import { TypeKind } from "../type";
import { Relation } from "./relation";
import { compareInFull } from "./subtype";

/**
 * A type such as `class Stream(Protocol[T]): def chunks(self) -> Stream[list[T]]` poses ever larger questions and never
 * the same one twice. After it has grown this many times, the next question is taken to be the first one again.
 * How far a larger question is followed thus depends on the first, so only that one's answer is remembered.
 */
const MAX_EXPANSIONS = 2;

const running: RelationQuestion[] = [];
/** For a running question, the larger versions of it that it has led to. Those still running count as true. */
const largerAnswers = new Map<RelationQuestion, Map<RelationQuestion, boolean>>();

function compare(question: RelationQuestion): boolean {
  running.push(question);
  try {
    return compareInFull(question.cx, question.left, question.right, question.mode);
  } finally {
    running.pop();
    if (largerAnswers.size > 0) largerAnswers.delete(question);
  }
}

// The tilde sorts last, so that a cycle through a declaration is resolved from that declaration.
const answer = defineQuery("~relation", compare, { onCycle: () => true });

type Probe = Pick<RelationQuestion, "left" | "right" | "mode"> & Pick<TypeContext, "options">;

function isSameQuestion(a: RelationQuestion, b: Probe): boolean {
  return a.left === b.left && a.right === b.right && a.mode === b.mode && a.cx.options === b.options;
}

export function rememberRelation(cx: TypeContext, left: Type, right: Type, relation: Relation): boolean {
  const question = questionAbout(cx, left, right, relation);
  const first = running.find((other) => isAlike(other, question) && sizeOf(other) < sizeOf(question));
  if (first === undefined) return answer(question);
  const answers = largerAnswers.get(first) ?? new Map<RelationQuestion, boolean>();
  largerAnswers.set(first, answers);
  // Asking a running question says yes, and tells the engine that what follows rests on that.
  if (answers.has(question) || expansionOrigin(running, left, right))
    return answer(first) && answers.get(question) !== false;
  answers.set(question, true);
  const holds = compare(question);
  answers.set(question, holds);
  return holds;
}

/** Remembers the results of an operation on two types. */
export function rememberOperation<Value>(
  name: string,
  operate: (cx: TypeContext, left: Type, right: Type) => Value,
): (cx: TypeContext, left: Type, right: Type) => Value {
  const result = defineQuery(`~${name}`, ({ cx, left, right }: RelationQuestion): Value => operate(cx, left, right));
  return (cx, left, right) =>
    // A shared question would keep its first program for all of them.
    left.table === SHARED_TABLE && right.table === SHARED_TABLE
      ? operate(cx, left, right)
      : result(questionAbout(cx, left, right, Relation.Operation));
}

/** The one key for these two types under the context's options. */
export function questionAbout(cx: TypeContext, left: Type, right: Type, mode: Relation): RelationQuestion {
  const options = optionsForTypes(cx.options);
  const { questions } = left.table === SHARED_TABLE ? right.table : left.table;
  const hash = mixHash(mixHash(mixHash(1, left.id), right.id), mode);
  let question = questions.find<Probe>(hash, { options, left, right, mode }, isSameQuestion);
  if (question === undefined) {
    // A copy, so that the question does not keep a checker alive.
    const context = { program: cx.program, options, facts: cx.facts };
    question = { cx: context, left, right, mode, stableName: "types", memos: NO_MEMOS };
    questions.add(hash, question);
  }
  return question;
}

/** The first of the pairs in progress that this pair is a larger version of, once there are too many such. */
export function expansionOrigin<Pair extends TypePair>(
  inProgress: readonly Pair[],
  left: Type,
  right: Type,
): Pair | undefined {
  if (inProgress.length < MAX_EXPANSIONS) return undefined;
  const alike = inProgress.filter((pair) => isAlike(pair, { left, right }));
  if (alike.length < MAX_EXPANSIONS) return undefined;
  const depths = [...alike, { left, right }].map(sizeOf);
  let deepest = depths[0];
  let expansions = 0;
  for (const depth of depths) {
    if (depth > deepest) expansions++;
    deepest = Math.max(deepest, depth);
  }
  return expansions >= MAX_EXPANSIONS ? alike[0] : undefined;
}

function isAlike(a: TypePair, b: TypePair): boolean {
  return headOf(a.left) === headOf(b.left) && headOf(a.right) === headOf(b.right);
}

function sizeOf({ left, right }: TypePair): number {
  return nestingDepth(left) + nestingDepth(right);
}

function headOf(type: Type): unknown {
  if (type.kind === TypeKind.Instance) return type.cls;
  if (type.kind === TypeKind.TypedDict) return type.fallback.cls;
  return type.kind === TypeKind.Alias ? type.alias : type.kind;
}

function nestingDepth(type: Type): number {
  let deepest = 0;
  somePart(type, (part) => {
    deepest = Math.max(deepest, nestingDepth(part));
    return false;
  });
  return deepest + 1;
}
