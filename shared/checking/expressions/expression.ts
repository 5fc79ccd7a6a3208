// The type of an expression. `expected` is the type that its surroundings would like it to have: it guides
// inference, as for `[]` or a lambda, and is never enforced here.

import { isTypeShaped } from "../../declarations/syntax-shapes";
import { tryEvaluateTypeForm } from "../../declarations/type-expressions/evaluate";
import { valueTypeOf } from "../../declarations/values";
import type { Message, ReportDetails } from "../../diagnostics/diagnostic";
import { anyExpression } from "../../diagnostics/messages/expressions";
import { FORGOTTEN_AWAIT } from "../../diagnostics/messages/members";
import { stringNotTakenAsTypeForm } from "../../diagnostics/messages/type-expressions";
import { librarySymbol } from "../../names/module-members";
import { hasTypeForm } from "../../project/options";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { boolType, intType, isInstanceNamed, namedInstance, strType } from "../../types/builtins";
import { ERROR_ANY, NONE, SPECIAL_ANY, typeOf, UNANNOTATED_ANY } from "../../types/create";
import { explainMismatch } from "../../types/printing/explain";
import { showPair, showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { someType } from "../../types/traverse";
import type { Type } from "../../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { argumentOf, typedArgument } from "../calls/argument";
import { sharingEvaluations } from "../calls/evaluation";
import { checkLambda } from "../calls/lambda";
import type { Checker } from "../checker";
import { recordedType, recordType } from "../flow/flow";
import { assignTarget } from "../statements/assignment";
import { checkLink } from "./chains";
import { checkComparison } from "./comparisons";
import { checkComprehension } from "./comprehensions";
import { checkBoolOp, checkConditional } from "./conditions";
import { checkDictDisplay, checkListOrSetDisplay } from "./displays";
import { checkFString } from "./f-strings";
import { checkYield, checkYieldFrom } from "./generators";
import { checkAwait } from "./iteration";
import { literalValueType } from "./literals";
import { checkBinary, checkUnary } from "./operators";
import { checkName } from "./references";
import { checkSlice } from "./subscripts";
import { checkTupleDisplay } from "./tuples";
import { checkAliasArguments } from "./type-application";

export interface ExpressionSettings {
  /** The value may be that of a function which only returns `None`. */
  readonly allowNoneReturn?: boolean;
  readonly isCallee?: boolean;
  /** Exempt from `--disallow-any-expr`, as the operand of a cast is. */
  readonly allowsAny?: boolean;
}

const NO_SETTINGS: ExpressionSettings = {};

export function checkExpression(
  c: Checker,
  node: Expression,
  expected?: Type,
  settings: ExpressionSettings = NO_SETTINGS,
): Type {
  if (settings.isCallee && c.options.disallowAnyGenerics) checkAliasArguments(c, node);
  const typeForm = expected === undefined ? undefined : asTypeForm(c, node, expected);
  const type = typeForm ?? inferExpression(c, node, expected, settings);
  const runtime =
    c.options.rules.runtimeTypeObjects && expected !== undefined ? asRuntimeTypeObject(c, node, expected) : undefined;
  return finishExpression(c, node, runtime ?? type, expected, settings);
}

/** What follows inference for every expression, also for the inner links of a chain that is walked in a loop. */
export function finishExpression(
  c: Checker,
  node: Expression,
  inferred: Type,
  expected?: Type,
  settings: ExpressionSettings = NO_SETTINGS,
): Type {
  let type = c.frame === undefined || c.frame.isChecked ? inferred : UNANNOTATED_ANY;
  if (c.options.disallowAnyExpr && !settings.isCallee && !settings.allowsAny) checkNoAny(c, node, type);
  if (c.observer !== undefined) type = c.observer.expression(c, node, type, expected);
  recordType(c, node, type);
  return type;
}

function inferExpression(c: Checker, node: Expression, expected: Type | undefined, settings: ExpressionSettings): Type {
  switch (node.kind) {
    case NodeKind.Name:
      return checkName(c, node, expected);
    case NodeKind.Attribute:
    case NodeKind.Subscript:
    case NodeKind.Call:
      return checkLink(c, node, expected, settings.allowNoneReturn === true);
    case NodeKind.Str:
      return literalValueType(c, node.value, strType(c), expected);
    case NodeKind.Int:
      return literalValueType(c, node.value, intType(c), expected);
    case NodeKind.Bytes:
      return literalValueType(c, node.value, namedInstance(c, "builtins.bytes"), expected);
    case NodeKind.True:
    case NodeKind.False:
      return literalValueType(c, node.kind === NodeKind.True, boolType(c), expected);
    case NodeKind.None:
      return NONE;
    case NodeKind.Float:
      return namedInstance(c, "builtins.float");
    case NodeKind.Imaginary:
      return namedInstance(c, "builtins.complex");
    case NodeKind.Ellipsis:
      return ellipsisType(c);
    case NodeKind.FString:
      return checkFString(c, node);
    case NodeKind.Slice:
      return checkSlice(c, node);
    case NodeKind.Unary:
      return checkUnary(c, node, expected);
    case NodeKind.Binary:
      return checkBinary(c, node, expected);
    case NodeKind.BoolOp:
      return checkBoolOp(c, node, expected);
    case NodeKind.Compare:
      return sharingEvaluations(c, () => checkComparison(c, node));
    case NodeKind.Conditional:
      return sharingEvaluations(c, () => checkConditional(c, node, expected, settings.allowNoneReturn === true));
    case NodeKind.Lambda:
      return checkLambda(c, node, expected);
    case NodeKind.Walrus:
      assignTarget(c, node.target, argumentOf(node.value), node);
      return recordedType(c, node.value) ?? checkExpression(c, node.value, expected);
    case NodeKind.Tuple:
      return sharingEvaluations(c, () => checkTupleDisplay(c, node, expected));
    case NodeKind.List:
    case NodeKind.Set:
      return checkListOrSetDisplay(c, node, expected);
    case NodeKind.Dict:
      return checkDictDisplay(c, node, expected);
    case NodeKind.Comprehension:
      return checkComprehension(c, node, expected);
    case NodeKind.Starred:
      return checkExpression(c, node.value);
    case NodeKind.Await:
      return checkAwait(c, node, expected, settings.allowNoneReturn === true);
    case NodeKind.Yield:
      return checkYield(c, node);
    case NodeKind.YieldFrom:
      return checkYieldFrom(c, node, settings.allowNoneReturn === true);
    case NodeKind.Invalid:
      return ERROR_ANY;
  }
}

function ellipsisType(c: Checker): Type {
  const symbol = librarySymbol(c.program, "builtins.Ellipsis");
  return (symbol && valueTypeOf(symbol)) ?? SPECIAL_ANY;
}

/** Where a `TypeForm` is expected, a valid type expression stands for the type that it spells. */
function asTypeForm(c: Checker, node: Expression, expected: Type): Type | undefined {
  const isWanted = expected.kind === TypeKind.Union ? expected.items.some(isTypeFormType) : isTypeFormType(expected);
  if (!isWanted) return undefined;
  if (!hasTypeForm(c.options) && node.kind !== NodeKind.List && isTypeShaped(node, c.scope) && holdsString(node)) {
    c.report(node, stringNotTakenAsTypeForm());
    return undefined;
  }
  const spelled = tryEvaluateTypeForm(node, c.scope, !hasTypeForm(c.options) && node.kind === NodeKind.Subscript);
  if (spelled === undefined) return undefined;
  // `None` or "text" may be meant as a value, for another item of the union.
  const form = typeOf(spelled, true);
  const isValueToo = node.kind === NodeKind.None || node.kind === NodeKind.Str;
  return isValueToo && expected.kind === TypeKind.Union && !isSubtype(c, form, expected) ? undefined : form;
}

function holdsString(root: Expression): boolean {
  let found = false;
  walk(root, (node) => {
    found ||= node.kind === NodeKind.Str;
    return !found;
  });
  return found;
}

/** `int | None` is a `UnionType` at run time and `list[int]` a `GenericAlias`, though both serve as classes too. */
function asRuntimeTypeObject(c: Checker, node: Expression, expected: Type): Type | undefined {
  const name =
    node.kind === NodeKind.Subscript ? "types.GenericAlias" : node.kind === NodeKind.Binary && "types.UnionType";
  if (!name || !isInstanceNamed(expected, name)) return undefined;
  const spelled = tryEvaluateTypeForm(node, c.scope);
  return spelled !== undefined && (spelled.kind === TypeKind.Union) === (node.kind === NodeKind.Binary)
    ? expected
    : undefined;
}

function isTypeFormType(type: Type): boolean {
  return type.kind === TypeKind.TypeOf && type.isTypeForm;
}

function checkNoAny(c: Checker, node: Expression, type: Type): void {
  if (c.module.isStub || c.frame?.isChecked === false || !hasRealAny(type)) return;
  c.report(node, () => anyExpression(showType(c, type)));
}

/** Whether the type has an `Any` that a programmer could have avoided. */
export function hasRealAny(type: Type): boolean {
  if ((type.flags & TypeFlags.HasAny) === 0) return false;
  if (type.kind === TypeKind.Tuple) return type.items.some(hasRealAny);
  return someType(type, (part) => part.kind === TypeKind.Any && part.reason !== AnyReason.SpecialForm);
}

/** Reports `message` unless `actual` fits `expected`, with notes on why it doesn't. */
export function expectSubtype(
  c: Checker,
  actual: Type,
  expected: Type,
  at: Span,
  message: (actual: string, expected: string) => Message,
  details?: ReportDetails,
): boolean {
  if (actual === expected || isSubtype(c, actual, expected)) return true;
  const build = (): Message => {
    const plain = message(...showPair(c, actual, expected));
    const notes = [...(plain.notes ?? []), ...explainMismatch(c, actual, expected)];
    if (fitsOnceAwaited(c, actual, expected)) notes.push(FORGOTTEN_AWAIT);
    return { ...plain, notes };
  };
  c.report(at, build, details);
  return false;
}

function fitsOnceAwaited(c: Checker, actual: Type, expected: Type): boolean {
  const isCoroutine = actual.kind === TypeKind.Instance && actual.cls.fullName === "typing.Coroutine";
  return isCoroutine && isSubtype(c, actual.args[2], expected);
}

/** Whether another expected type could give the expression, inferred as `type` without one, another type. */
export function dependsOnContext(node: Expression, type: Type): boolean {
  switch (node.kind) {
    case NodeKind.List:
    case NodeKind.Set:
    case NodeKind.Dict:
    case NodeKind.Tuple:
    case NodeKind.Comprehension:
    case NodeKind.Lambda:
      return true;
    case NodeKind.Call:
    case NodeKind.Await:
    case NodeKind.Conditional:
    case NodeKind.BoolOp:
    case NodeKind.Binary:
      return type.kind !== TypeKind.Any && (type.kind !== TypeKind.Instance || type.args.length > 0);
    default:
      return false;
  }
}

/** An operand that has been checked, as an argument: it is inferred again only if that could change its type. */
export function checkedArgument(node: Expression, type: Type): CallArgument {
  return dependsOnContext(node, type) ? argumentOf(node) : typedArgument(type, node);
}
