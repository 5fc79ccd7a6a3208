import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { eraseKnownValues } from "../../types/erase";
import { isProperSubtype, isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { unionItems } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import type { CapturedReport, Checker } from "../checker";
import { capture, replay, silently } from "../checker";
import { checkExpression } from "../expressions/expression";
import { isReachable, recordType } from "../flow/flow";
import { isCompleteType } from "./assigned-value";
import { assignedValueType } from "./assignment";

interface Reading {
  readonly guide: Type | undefined;
  readonly type: Type;
  readonly reports: readonly CapturedReport[];
  /** Whether it has no error and leaves nothing unsolved. */
  readonly isSound: boolean;
}

/** The type of a value for a target that keeps its type. */
export function inferForTarget(c: Checker, value: CallArgument, own: Type): Type {
  const { node } = value;
  if (node === undefined) return assignedValueType(c, value, own);
  if (!isUnion(c, own) || !hasTwoReadings(c, node, own)) return checkGuided(c, node, own);
  const { clock } = c.flow;
  const guidedCalls = c.calls.guided;
  const guided = read(c, node, own);
  const ignoresGuide = node.kind === NodeKind.Call && c.calls.guided === guidedCalls && hasNoArguments(c, guided.type);
  // After a walrus, a second reading would see the result of the first.
  const plain = !ignoresGuide && isReachable(c) && c.flow.clock === clock ? read(c, node, undefined) : undefined;
  return settle(c, node, guided, plain, plain !== undefined && isNarrower(c, plain, guided));
}

/** The type of a value for a variable that may take a new type. Only a parameter's old type is the first guide. */
export function inferRedefinition(c: Checker, value: CallArgument, own: Type, isParameter: boolean): Type {
  const { node } = value;
  if (node === undefined || !hasTwoReadings(c, node, own)) return assignedValueType(c, value, own);
  const first = read(c, node, isParameter ? own : undefined);
  const serves = isParameter ? first.isSound && isSubtype(c, first.type, own) : isCompleteType(c, first.type);
  const mayNarrow = isParameter && own.kind === TypeKind.Union;
  const second = isReachable(c) && (!serves || mayNarrow) ? read(c, node, isParameter ? undefined : own) : undefined;
  return settle(c, node, first, second, second !== undefined && (!serves || isNarrower(c, second, first)));
}

function isUnion(c: Checker, type: Type): boolean {
  return properType(c, type).kind === TypeKind.Union;
}

/** Of a call that solved nothing from its guide, such a result can't have come from there in another way either. */
function hasNoArguments(c: Checker, type: Type): boolean {
  return unionItems(c, type).every(
    (item) => item.kind === TypeKind.None || (item.kind === TypeKind.Instance && item.args.length === 0),
  );
}

/** A name or a constant has one type whatever is expected, and a display needs its guide to be a TypedDict at all. */
function hasTwoReadings(c: Checker, node: Expression, own: Type): boolean {
  return !UNGUIDED.has(node.kind) && !unionItems(c, own).some(({ kind }) => kind === TypeKind.TypedDict);
}

const UNGUIDED: ReadonlySet<NodeKind> = new Set([
  NodeKind.Name,
  NodeKind.Attribute,
  NodeKind.Int,
  NodeKind.Float,
  NodeKind.Str,
  NodeKind.Bytes,
  NodeKind.FString,
  NodeKind.True,
  NodeKind.False,
  NodeKind.None,
]);

/** A target that has a type of its own may be given `Any`, even under `disallow_any_expr`. */
function checkGuided(c: Checker, node: Expression, guide: Type | undefined): Type {
  return checkExpression(c, node, guide, { allowsAny: guide !== undefined && guide.kind !== TypeKind.Any });
}

function read(c: Checker, node: Expression, guide: Type | undefined): Reading {
  const { value, reports, failed } = capture(c, () => checkGuided(c, node, guide));
  return { guide, type: value, reports, isSound: !failed && isCompleteType(c, value) };
}

function isNarrower(c: Checker, reading: Reading, other: Reading): boolean {
  return isProperSubtype(c, eraseKnownValues(c, reading.type), other.type);
}

/** Makes one reading count. Narrowing and the editor go by the last check of each expression. */
function settle(
  c: Checker,
  node: Expression,
  first: Reading,
  second: Reading | undefined,
  isSecondBetter: boolean,
): Type {
  const chosen = second?.isSound && isSecondBetter ? second : first;
  if (second !== undefined && chosen === first) {
    recordType(c, node, first.type);
    if (c.observer !== undefined) silently(c, () => checkExpression(c, node, first.guide));
  }
  replay(c, chosen.reports);
  return chosen.type;
}
