// `and`, `or` and `a if test else b`: each operand is checked under what the tests before it have shown.

import { conditionNeverVaries, operandNeverEvaluated, redundantOperand } from "../../diagnostics/messages/expressions";
import { staticTruth } from "../../names/static-conditions";
import type { BoolOpExpr, ConditionalExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isInstanceNamed } from "../../types/builtins";
import { NEVER, unionOf } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { joinTypes } from "../../types/lattice/join";
import { expandSumType } from "../../types/shapes/literals";
import { falseOnly, trueOnly } from "../../types/shapes/truthiness";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import { expectsLiteral } from "../calls/call-site";
import { checkOperand } from "../calls/evaluation";
import type { Checker } from "../checker";
import { silently } from "../checker";
import type { NarrowingMap } from "../flow/flow";
import { applyNarrowing, inBranch, NOTHING_NARROWED, recordedType } from "../flow/flow";
import { narrowByCondition } from "../narrowing/condition";
import { shouldReportUnreachable } from "../statements/reachability";
import type { ExpressionSettings } from "./expression";
import { checkExpression, hasRealAny } from "./expression";

/** An operand that can't be reached gets no errors, but is still inferred: narrowing reads its type. */
function checkUnder(
  c: Checker,
  map: NarrowingMap,
  node: Expression,
  expected?: Type,
  settings?: ExpressionSettings,
): Type {
  // A branch that may be inferred again shares its evaluations, or nested ones would take exponential time.
  const check = (): Type =>
    settings?.allowNoneReturn ? checkExpression(c, node, expected, settings) : checkOperand(c, node, expected);
  if (map !== undefined) return inBranch(c, map, check);
  silently(c, () => inBranch(c, undefined, check));
  return NEVER;
}

export function checkBoolOp(c: Checker, node: BoolOpExpr, expected: Type | undefined): Type {
  const { operands } = node;
  const outcomes: Type[] = [];
  let context = expected;
  /** Returns what holds if evaluation goes on past this operand. */
  const checkOperand = (index: number): NarrowingMap => {
    const type = checkExpression(c, operands[index], context);
    if (index === operands.length - 1) {
      outcomes.push(type);
      return undefined;
    }
    const { stopsWith, goesOn } = shortCircuit(c, node, index, type);
    if (stopsWith !== undefined) outcomes.push(stopsWith);
    if (goesOn === undefined) for (const skipped of operands.slice(index + 1)) checkUnder(c, undefined, skipped);
    const plain = eraseKnownValues(c, type);
    context =
      context === undefined || context === plain || hasRealAny(plain) ? plain : simplifiedUnion(c, [plain, context]);
    return goesOn;
  };
  const afterFirst = checkOperand(0);
  if (afterFirst !== undefined) {
    inBranch(c, afterFirst, () => {
      for (let index = 1, map = checkOperand(1); map !== undefined; map = checkOperand(++index)) applyNarrowing(c, map);
    });
  }
  return outcomes.length === 1 ? outcomes[0] : simplifiedUnion(c, outcomes);
}

interface ShortCircuit {
  /** The value of the whole, if evaluation can end at this operand. */
  readonly stopsWith: Type | undefined;
  readonly goesOn: NarrowingMap;
}

function shortCircuit(c: Checker, node: BoolOpExpr, index: number, type: Type): ShortCircuit {
  const operand = node.operands[index];
  const isAnd = node.operator === "and";
  const fixed = staticTruth(operand, c.options);
  if (fixed !== undefined) {
    return fixed === isAnd
      ? { stopsWith: undefined, goesOn: NOTHING_NARROWED }
      : { stopsWith: type, goesOn: undefined };
  }
  const { whenTrue, whenFalse } = narrowByCondition(c, operand);
  const [goesOn, stops] = isAnd ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
  if (stops === undefined) c.report(operand, redundantOperand(node.operator));
  if (goesOn === undefined) {
    // mypy takes several operands that are left over for one. With Python's parser, that starts where the whole does.
    const [next, isLast] = [node.operands[index + 1], index + 2 === node.operands.length];
    if (shouldReportUnreachable(c))
      c.report(isLast || c.options.nativeParser ? next : node, operandNeverEvaluated(node.operator), { focus: next });
    return { stopsWith: stops && type, goesOn };
  }
  if (stops === undefined) return { stopsWith: undefined, goesOn };
  // In `a and b or c`, only `b` can be the value that ends the `or`.
  const last =
    operand.kind === NodeKind.BoolOp && operand.operator !== node.operator ? operand.operands.at(-1) : undefined;
  const spelledOut = expandBool(c, (last && recordedType(c, last)) ?? type);
  const stopsWith = isAnd ? falseOnly(c, spelledOut) : trueOnly(c, spelledOut);
  return { stopsWith: stopsWith.kind === TypeKind.Never ? undefined : stopsWith, goesOn };
}

function expandBool(c: Checker, type: Type): Type {
  const items = unionItems(c, type);
  if (!items.some((item) => isInstanceNamed(item, "builtins.bool"))) return type;
  return unionOf(items.map((item) => (isInstanceNamed(item, "builtins.bool") ? expandSumType(c, item) : item)));
}

export function checkConditional(
  c: Checker,
  node: ConditionalExpr,
  expected: Type | undefined,
  allowNoneReturn: boolean,
): Type {
  checkExpression(c, node.test);
  const { whenTrue, whenFalse } = narrowByCondition(c, node.test);
  if (whenTrue === undefined || whenFalse === undefined)
    c.report(node.test, conditionNeverVaries(whenTrue !== undefined));
  const settings = { allowNoneReturn };
  let first = checkUnder(c, whenTrue, node.whenTrue, expected, settings);
  const firstLeads =
    !c.options.rules.independentBranches &&
    whenTrue !== undefined &&
    (first.flags & TypeFlags.HasAmbiguousNever) === 0 &&
    (expected === undefined ||
      first === silently(c, () => checkUnder(c, whenTrue, node.whenTrue, undefined, settings)));
  let second = checkUnder(c, whenFalse, node.whenFalse, firstLeads ? first : expected, settings);
  if (expected === undefined && !firstLeads) {
    const forFirst = contextFromOtherBranch(c, node.whenTrue, first, second);
    const forSecond = contextFromOtherBranch(c, node.whenFalse, second, first);
    if (forFirst !== undefined) first = checkUnder(c, whenTrue, node.whenTrue, forFirst, settings);
    if (forSecond !== undefined) second = checkUnder(c, whenFalse, node.whenFalse, forSecond, settings);
  }
  const union = simplifiedUnion(c, [first, second]);
  if ((union.flags & TypeFlags.HasAmbiguousNever) === 0 || expected?.kind === TypeKind.Union) return union;
  // An empty display that nothing gave an item type is better joined with the other branch.
  const joined = joinTypes(c, first, second);
  return isInstanceNamed(joined, "builtins.object") ? union : joined;
}

/** With nothing else expected, `[]`, a dict display, a lambda or a constant is expected to be like the other branch. */
function contextFromOtherBranch(c: Checker, node: Expression, own: Type, other: Type): Type | undefined {
  if (other.flags & TypeFlags.HasAmbiguousNever || (own === other && node.kind !== NodeKind.Lambda)) return undefined;
  if (own.flags & TypeFlags.HasAmbiguousNever) return other;
  if (own.flags & TypeFlags.HasKnownValue && expectsLiteral(c, other)) return simplifiedUnion(c, [own, other]);
  const adapts =
    node.kind === NodeKind.Dict
      ? unionItems(c, other).some((item) => item.kind === TypeKind.TypedDict)
      : node.kind === NodeKind.Lambda || node.kind === NodeKind.Tuple;
  return adapts ? simplifiedUnion(c, [own, other]) : undefined;
}
