// Relations that may lead back to themselves, or that are costly, are asked through the engine.
//
// A recursive type is below another if nothing contradicts that when it is assumed. So a question that meets itself is
// answered "yes", and the engine discards every answer that rests on this assumption, except the outermost one.
//
// A type such as `class Stream(Protocol[T]): def chunks(self) -> Stream[list[T]]` poses ever larger questions and never
// the same one twice, so somewhere they must be cut off. Where that is must not depend on who asked first. So a
// question that is larger than the one being answered is part of that one's *inquiry*: it is answered there, and
// remembered only there. Any other question starts an inquiry of its own, which knows nothing of those around it.

import { NO_MEMOS } from "../../engine/memo-slots";
import { defineQuery } from "../../engine/query";
import { optionsForTypes } from "../../project/type-options";
import type { Inquiry, TypeContext } from "../context";
import type { RelationQuestion } from "../table";
import { mixHash, SHARED_TABLE } from "../table";
import { somePart } from "../traverse";
import type { Type, TypePair } from "../type";
import { TypeKind } from "../type";
import { Relation } from "./relation";
import { compareInFull } from "./subtype";

/** After a question has come back larger this many times, it is taken to hold. */
const MAX_EXPANSIONS = 2;

/** Up to this many parts in its two types together, a question never counts as grown, and its answer is shared. */
const SMALL_QUESTION = 8;

function inquire(question: RelationQuestion): boolean {
  const { cx, left, right, mode } = question;
  const inquiry: Inquiry = { first: question, grown: undefined };
  return compareInFull({ program: cx.program, options: cx.options, facts: cx.facts, inquiry }, left, right, mode);
}

// The tilde sorts last, so that a cycle through a declaration is resolved from that declaration.
const answer = defineQuery("~relation", inquire, { onCycle: () => true });

type Probe = Pick<RelationQuestion, "left" | "right" | "mode"> & Pick<TypeContext, "options">;

function isSameQuestion(a: RelationQuestion, b: Probe): boolean {
  return a.left === b.left && a.right === b.right && a.mode === b.mode && a.cx.options === b.options;
}

export function rememberRelation(cx: TypeContext, left: Type, right: Type, relation: Relation): boolean {
  const question = questionAbout(cx, left, right, relation);
  const { inquiry } = cx;
  if (inquiry === undefined || !hasOutgrown(question, inquiry.first)) return answer(question);
  inquiry.grown ??= { trail: [inquiry.first], answers: new Map() };
  const { trail, answers } = inquiry.grown;
  const known = answers.get(question);
  if (known !== undefined) return known;
  if (expansionOrigin(trail, left, right) !== undefined) return true;
  answers.set(question, true);
  trail.push(question);
  const holds = compareInFull(cx, left, right, relation);
  trail.pop();
  answers.set(question, holds);
  return holds;
}

function hasOutgrown(question: RelationQuestion, first: RelationQuestion): boolean {
  question.size ||= sizeOf(question);
  if (question.size <= SMALL_QUESTION) return false;
  first.size ||= sizeOf(first);
  return question.size > first.size;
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
    const context = { program: cx.program, options, facts: cx.facts, inquiry: undefined };
    question = { cx: context, left, right, mode, size: 0, stableName: "types", memos: NO_MEMOS };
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
  return countParts(left) + countParts(right);
}

function headOf(type: Type): unknown {
  if (type.kind === TypeKind.Instance) return type.cls;
  if (type.kind === TypeKind.TypedDict) return type.fallback.cls;
  return type.kind === TypeKind.Alias ? type.alias : type.kind;
}

function countParts(type: Type): number {
  let count = 1;
  somePart(type, (part) => {
    count += countParts(part);
    return false;
  });
  return count;
}
