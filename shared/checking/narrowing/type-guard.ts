// A call to a function that returns `TypeGuard[T]` or `TypeIs[T]`, which is about its first parameter.

import { guardNeedsPlainArgument } from "../../diagnostics/messages/narrowing";
import type { CallExpr } from "../../syntax/tree";
import { ArgumentKind } from "../../syntax/tree";
import { Relation } from "../../types/relations/relation";
import { relates } from "../../types/relations/subtype";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { resolvedCallee } from "../calls/call-expression";
import type { Checker } from "../checker";
import { NOTHING_NARROWED } from "../flow/flow";
import { unnarrowedTypeOf } from "../flow/join";
import { splitByTypeIs } from "./isinstance";
import type { Outcomes, Subject } from "./outcomes";
import { isNever, outcomesKeepingAny, subjectOf, UNINFORMATIVE } from "./outcomes";

export function narrowByTypeGuard(c: Checker, call: CallExpr): Outcomes | undefined {
  const callee = resolvedCallee(c, call);
  if (callee?.kind !== TypeKind.Callable || !callee.guard) return undefined;
  const name = callee.parameters.at(0)?.name;
  const argument = call.args.find((candidate, index) => {
    return candidate.kind === ArgumentKind.Positional ? index === 0 : name !== undefined && candidate.name?.id === name;
  });
  if (call.args[0]?.kind === ArgumentKind.Star) c.report(call, guardNeedsPlainArgument());
  const subject = argument && subjectOf(c, argument.value);
  if (!subject) return UNINFORMATIVE;
  const { type, isTypeIs } = callee.guard;
  if (isTypeIs) return outcomesKeepingAny(subject, splitByTypeIs(c, subject.type, type, subject.node));
  const guarded = { node: subject.node, type: guardedType(c, subject, type), isGuarded: true };
  return {
    whenTrue: isNever(type) ? undefined : new Map([[subject.key, guarded]]),
    whenFalse: NOTHING_NARROWED,
  };
}

/** mypy doesn't let a guard widen the declared type, though it replaces any earlier narrowing. */
function guardedType(c: Checker, subject: Subject, guarded: Type): Type {
  const declared = c.flow.facts.has(subject.key) ? unnarrowedTypeOf(c, subject.node) : subject.type;
  if (declared === undefined || c.options.rules.guardsMayWiden) return guarded;
  return relates(c, declared, guarded, Relation.Certain) ? declared : guarded;
}
