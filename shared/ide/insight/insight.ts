// The insight view: what an expression most likely is, where the verdict view says `Any`.
//
// It runs the checker's own pass over a slice of a target, with an observer that puts a better type in place of each
// `Any`. Finding that type may take more such passes: over a function's returns, an attribute's assignments, or the
// calls that pass a parameter. All of it is lazy and has a budget. Nothing is kept from one request to the next, so
// the view can't go stale, costs a keystroke nothing, and gives the same answer whatever was asked before.

import type { Scope } from "../../names/handles";
import type { Type } from "../../types/type";
import type { WorkspaceIndex } from "../index/workspace-index";

/** The passes that one question may cost, which keeps its answer within a blink. */
export const MAX_INSIGHT_PASSES = 80;
/** A guess that rests on a longer chain of guesses is seldom right. */
export const MAX_INSIGHT_DEPTH = 7;

const STATEMENTS_PER_PASS = 12;

export class Insight {
  /** Whether a value may be typed by the attributes used on it. That is good for offering names, and no more. */
  guessesByUse = false;
  /** Lower for a request that asks many questions after each keystroke. */
  passesPerQuestion: number = MAX_INSIGHT_PASSES;
  depth = 0;
  /** For each function, by receiver, what calls returned without looking at their arguments. */
  readonly calls: Map<Scope, Map<Type | undefined, Type | undefined>> = new Map();
  private passesLeft = 0;
  /** How often a limit or a cycle has cut work short. */
  private cuts = 0;
  private readonly known: Map<object, Type | undefined> = new Map();
  private readonly tentative: Map<object, Type | undefined> = new Map();
  private readonly running: Set<object> = new Set();

  constructor(readonly index: WorkspaceIndex) {}

  /** Answers one question, with a budget of its own. */
  ask<Answer>(question: () => Answer): Answer {
    this.passesLeft = this.passesPerQuestion;
    this.tentative.clear();
    return question();
  }

  /** Runs one pass, unless a limit has been reached. */
  spend<Value>(pass: () => Value): Value | undefined {
    if (this.passesLeft <= 0 || this.depth >= MAX_INSIGHT_DEPTH) {
      this.cuts++;
      return undefined;
    }
    this.passesLeft--;
    this.depth++;
    try {
      return pass();
    } finally {
      this.depth--;
    }
  }

  /** A long pass counts as several. */
  charge(statements: number): void {
    this.passesLeft -= statements / STATEMENTS_PER_PASS;
  }

  /** Whether asking again, with a fresh budget and from the top, might find more. */
  isStrained(): boolean {
    return this.passesLeft <= 0 || this.depth > 2;
  }

  /** Nothing, where the work needs its own result. */
  guard(key: object, work: () => Type | undefined): Type | undefined {
    if (this.running.has(key)) {
      this.cuts++;
      return undefined;
    }
    this.running.add(key);
    try {
      return work();
    } finally {
      this.running.delete(key);
    }
  }

  /** A result that was cut short deep inside a question serves only that question. */
  remember(key: object, work: () => Type | undefined): Type | undefined {
    if (this.known.has(key)) return this.known.get(key);
    if (this.tentative.has(key)) {
      this.cuts++;
      return this.tentative.get(key);
    }
    if (this.running.has(key)) return this.guard(key, work);
    const { cuts } = this;
    const type = this.guard(key, work);
    (cuts === this.cuts || this.depth <= 1 ? this.known : this.tentative).set(key, type);
    return type;
  }
}
