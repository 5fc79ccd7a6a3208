// Works out what a condition says about the references in it. The condition has been checked already, each part under
// the narrowing of the parts before it, so this only reads the types that were recorded then.

import { fullNameOf } from "../../names/resolve";
import type { BoolOpExpr, CallExpr, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { NarrowingMap } from "../flow/flow";
import { NOTHING_NARROWED } from "../flow/flow";
import { narrowByComparison } from "./comparison";
import { splitByInstance, splitBySubclass } from "./isinstance";
import { narrowByHasattr, splitByCallable } from "./member-tests";
import type { Outcomes } from "./outcomes";
import {
  bothNarrowings,
  eitherNarrowing,
  negated,
  outcomesKeepingAny,
  outcomesOf,
  subjectOf,
  UNINFORMATIVE,
} from "./outcomes";
import { narrowParents } from "./tagged-unions";
import { testedClasses } from "./tested-classes";
import { narrowByTruth, reportAlwaysTrue } from "./truthiness";
import { narrowByTypeGuard } from "./type-guard";

export function narrowByCondition(c: Checker, test: Expression): Outcomes {
  switch (test.kind) {
    case NodeKind.True:
      return constantOutcomes(true);
    case NodeKind.False:
      return constantOutcomes(false);
    case NodeKind.Int:
      return constantOutcomes(test.value !== 0);
    case NodeKind.BoolOp:
      return narrowByOperands(c, test);
    case NodeKind.Compare:
      return withParents(c, narrowByComparison(c, test));
    case NodeKind.Walrus: {
      const value = narrowByCondition(c, test.value);
      const target = narrowByTruth(c, test);
      return {
        whenTrue: bothNarrowings(c, value.whenTrue, target.whenTrue),
        whenFalse: bothNarrowings(c, value.whenFalse, target.whenFalse),
      };
    }
    default: {
      if (test.kind === NodeKind.Unary && test.operator === "not") return negated(narrowByCondition(c, test.operand));
      const byCall = test.kind === NodeKind.Call ? narrowByCall(c, test) : undefined;
      if (!byCall) reportAlwaysTrue(c, test);
      return withParents(c, byCall ?? narrowByTruth(c, test));
    }
  }
}

function constantOutcomes(value: boolean): Outcomes {
  return { whenTrue: value ? NOTHING_NARROWED : undefined, whenFalse: value ? undefined : NOTHING_NARROWED };
}

/** `a or b` is worked out as `not (not a and not b)`. */
function narrowByOperands(c: Checker, test: BoolOpExpr): Outcomes {
  const isOr = test.operator === "or";
  let all: NarrowingMap = NOTHING_NARROWED;
  let some: NarrowingMap;
  for (const operand of test.operands) {
    if (!all) break;
    const { whenTrue, whenFalse } = narrowByCondition(c, operand);
    all = bothNarrowings(c, all, isOr ? whenFalse : whenTrue);
    some = isOr ? eitherNarrowing(c, some, whenTrue) : eitherFailure(c, some, whenFalse);
  }
  return isOr ? { whenTrue: some, whenFalse: all } : { whenTrue: all, whenFalse: some };
}

/** Where `x and isinstance(x, C)` fails, an `Any` for `x` stays plain `Any`, whatever the later operand leaves of it. */
function eitherFailure(c: Checker, earlier: NarrowingMap, later: NarrowingMap): NarrowingMap {
  const either = eitherNarrowing(c, earlier, later);
  if (!earlier || !either || either === earlier || either.size === 0) return either;
  const unknown = [...earlier].filter(([key, { type }]) => type.kind === TypeKind.Any && either.has(key));
  return unknown.length === 0 ? either : new Map([...either, ...unknown]);
}

function withParents(c: Checker, outcomes: Outcomes): Outcomes {
  return { whenTrue: narrowParents(c, outcomes.whenTrue), whenFalse: narrowParents(c, outcomes.whenFalse) };
}

/** Absent where the call is to nothing that narrows. */
function narrowByCall(c: Checker, call: CallExpr): Outcomes | undefined {
  const name = fullNameOf(c.scope, call.callee);
  const arity = name === "builtins.callable" ? 1 : 2;
  if (name !== "builtins.isinstance" && name !== "builtins.issubclass" && name !== "builtins.hasattr" && arity !== 1) {
    return narrowByTypeGuard(c, call);
  }
  const isWellFormed =
    call.args.length === arity && call.args.every((argument) => argument.kind === ArgumentKind.Positional);
  const subject = isWellFormed ? subjectOf(c, call.args[0].value) : undefined;
  if (!subject) return UNINFORMATIVE;
  if (arity === 1) return outcomesOf(subject, splitByCallable(c, subject.type));
  const second = call.args[1].value;
  if (name === "builtins.hasattr") return narrowByHasattr(c, subject, second);
  const classes = testedClasses(c, second);
  if (!classes) return UNINFORMATIVE;
  const outcomes =
    name === "builtins.isinstance"
      ? outcomesKeepingAny(subject, splitByInstance(c, subject.type, classes, subject.node))
      : outcomesOf(subject, splitBySubclass(c, subject.type, classes, subject.node));
  // Not being of an unknown class says nothing, not even that the type is as it was.
  const isUnknown = subject.type.kind !== TypeKind.Any && classes.every((tested) => tested.type.kind === TypeKind.Any);
  return isUnknown ? { ...outcomes, whenFalse: NOTHING_NARROWED } : outcomes;
}
