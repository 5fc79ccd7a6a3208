// Unary and binary operators. `a + b` tries `a.__add__(b)` and `b.__radd__(a)` in the order that Python would, and takes
// the first that has no error. A union on the left is taken apart at once; one on the right only if it fails whole.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import type { Message } from "../../diagnostics/diagnostic";
import { inPlaceOperandMismatch, unsupportedOperands } from "../../diagnostics/messages/expressions";
import type {
  AugmentedAssignStatement,
  BinaryExpr,
  CallExpr,
  DictExpr,
  Expression,
  UnaryExpr,
} from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { boolType, intType, namedInstance } from "../../types/builtins";
import { derivedAny, ERROR_ANY, isDynamic, literalOf, SPECIAL_ANY, unionOf } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { showPair, showType } from "../../types/printing/show";
import { isSameType } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { argumentOf, typedArgument } from "../calls/argument";
import { checkOperand, sharingEvaluations } from "../calls/evaluation";
import type { Captured, Checker } from "../checker";
import { capture, replay } from "../checker";
import { accessMember, hasMemberNamed, relevantItems } from "../members/access";
import { reportsDeprecation } from "../members/deprecation";
import { callMethod } from "../members/method-call";
import { reportAlwaysTrue } from "../narrowing/truthiness";
import { dictCallAsDisplay } from "./displays";
import { checkExpression, checkedArgument, finishExpression } from "./expression";
import { literalValueType } from "./literals";
import type { OperatorMethods, ReflectableOperator } from "./operator-methods";
import { inPlaceMethodOf, OPERATOR_METHODS, UNARY_METHODS } from "./operator-methods";
import { checkPercentFormat } from "./percent-format";
import { tupleArithmetic } from "./tuples";

export function checkUnary(c: Checker, node: UnaryExpr, expected: Type | undefined): Type {
  const { operator, operand } = node;
  const type = checkExpression(c, operand);
  if (operator === "not") {
    reportAlwaysTrue(c, operand);
    return boolType(c);
  }
  const signed = operator === "~" ? undefined : signedLiteral(c, type, operator, expected);
  return signed ?? callMethod(c, type, UNARY_METHODS[operator], [], node, expected).returns;
}

/** `-1` is as much a literal as `1` is. */
function signedLiteral(c: Checker, operand: Type, sign: "+" | "-", expected: Type | undefined): Type | undefined {
  const results: Type[] = [];
  for (const item of unionItems(c, operand)) {
    const literal = item.kind === TypeKind.Instance ? item.knownValue : item;
    if (literal?.kind !== TypeKind.Literal || literal.fallback !== intType(c)) return undefined;
    const { value, fallback } = literal;
    if (typeof value !== "number" && typeof value !== "bigint") return undefined;
    const signed = sign === "+" || value === 0 ? value : -value;
    results.push(item === literal ? literalOf(signed, fallback) : literalValueType(c, signed, fallback, expected));
  }
  return unionOf(results);
}

export function checkBinary(c: Checker, node: BinaryExpr, expected: Type | undefined): Type {
  const chain = [node];
  for (let link = node.left; link.kind === NodeKind.Binary; link = link.left) chain.push(link);
  const innermost = chain[chain.length - 1];
  let type = checkLeftmostOperand(c, innermost, chain.length === 1 ? expected : undefined);
  for (let index = chain.length - 1; index > 0; index--) {
    type = finishExpression(c, chain[index], checkLink(c, chain[index], type, undefined));
  }
  return checkLink(c, node, type, expected);
}

/** The expected type reaches a list that is repeated or added to, as in `[None] * n`. */
function checkLeftmostOperand(c: Checker, { left, operator, right }: BinaryExpr, expected: Type | undefined): Type {
  if (left.kind === NodeKind.List && (operator === "*" || (operator === "+" && right.kind === NodeKind.List))) {
    const attempt = capture(c, () => checkExpression(c, left, expected));
    if (operator === "*" || !attempt.failed) {
      replay(c, attempt.reports);
      return attempt.value;
    }
  }
  return checkExpression(c, left);
}

function checkLink(c: Checker, node: BinaryExpr, left: Type, expected: Type | undefined): Type {
  const { operator, right } = node;
  if (operator === "%" && (node.left.kind === NodeKind.Str || node.left.kind === NodeKind.Bytes)) {
    checkPercentFormat(c, node.left, right);
    return eraseKnownValues(c, fallbackInstance(c, left) ?? left);
  }
  const display = operator === "|" && node.left.kind === NodeKind.Call ? dictCallAsDisplay(c, node.left) : node.left;
  if (operator === "|" && display?.kind === NodeKind.Dict) {
    return sharingEvaluations(
      c,
      () =>
        mergeDisplayIntoTypedDict(c, display, right, node) ??
        checkBinaryOperation(c, operator, left, right, node, expected),
    );
  }
  if (operator === "*" && node.left.kind === NodeKind.List && !c.options.rules.listDisplayTriesReflected) {
    // mypy never tries the other operand's `__rmul__` on a list display.
    const mismatch = (_: number, actual: string): Message => unsupportedOperands("*", showType(c, left), actual);
    return callMethod(c, left, "__mul__", [argumentOf(right)], node, expected, { mismatch, isOperator: true }).returns;
  }
  const type = checkBinaryOperation(c, operator, left, right, node, expected);
  return operator === "**" && type.kind === TypeKind.Any ? (powerOfInteger(c, left, right) ?? type) : type;
}

/** The stubs know small exponents only, but the sign of any written one tells an `int` from a `float`. */
function powerOfInteger(c: Checker, base: Type, exponent: Expression): Type | undefined {
  const isNegated = exponent.kind === NodeKind.Unary && exponent.operator === "-";
  if ((isNegated ? exponent.operand : exponent).kind !== NodeKind.Int) return undefined;
  const cls = fallbackInstance(c, base)?.cls;
  if (cls === undefined || findMember(cls, "__pow__")?.owner.fullName !== "builtins.int") return undefined;
  return isNegated ? namedInstance(c, "builtins.float") : intType(c);
}

function mergeDisplayIntoTypedDict(c: Checker, display: DictExpr, other: Expression, at: Span): Type | undefined {
  const type = properType(c, checkOperand(c, other, undefined));
  return type.kind === TypeKind.TypedDict
    ? callMethod(c, type, "__ror__", [argumentOf(display)], at).returns
    : undefined;
}

function checkBinaryOperation(
  c: Checker,
  operator: ReflectableOperator,
  left: Type,
  right: Expression,
  at: Span,
  expected?: Type,
): Type {
  return sharingEvaluations(c, () => {
    const rightType = checkOperand(c, right, undefined);
    const tuple = tupleArithmetic(c, operator, properType(c, left), properType(c, rightType));
    return tuple ?? applyOperator(c, { operator, at, expected }, left, rightType, checkedArgument(right, rightType));
  });
}

export interface Operation {
  readonly operator: ReflectableOperator;
  readonly at: Span;
  readonly expected: Type | undefined;
}

export function applyOperator(c: Checker, operation: Operation, left: Type, right: Type, argument: CallArgument): Type {
  const lefts = relevantItems(c, left);
  const rights = relevantItems(c, right);
  const whole = properType(c, right);
  if (lefts.length === 1 && rights.length === 1) return applyToOperands(c, operation, lefts[0], whole, argument);
  const attempt = capture(c, () => lefts.map((item) => applyToOperands(c, operation, item, whole, argument)));
  if (!attempt.failed || rights.length === 1) {
    replay(c, attempt.reports);
    return simplifiedUnion(c, attempt.value);
  }
  // mypy reports an item of a union on the operation's first line, and any other operand on its own.
  const whereItStarts = { start: operation.at.start, end: operation.at.end };
  const results = lefts.flatMap((item) =>
    rights.map((other) => applyToOperands(c, operation, item, other, typedArgument(other, whereItStarts))),
  );
  return simplifiedUnion(c, results);
}

function applyToOperands(
  c: Checker,
  operation: Operation,
  left: ProperType,
  right: ProperType,
  argument: CallArgument,
): Type {
  if (isDynamic(left)) return derivedAny(left);
  if (isDynamic(right)) return derivedAny(right);
  if (left.kind === TypeKind.Never) return left;
  const { operator, at, expected } = operation;
  const methods = OPERATOR_METHODS[operator];
  const unsupported = (): Message => unsupportedOperands(operator, ...showPair(c, left, right));
  const order =
    methods.isArithmetic && isSameOperandType(c, left, right)
      ? FORWARD_ONLY
      : triesReflectedFirst(c, methods, left, right)
        ? REFLECTED_FIRST
        : FORWARD_FIRST;
  const failures: Captured<Type>[] = [];
  for (const isReflected of order) {
    const receiver = isReflected ? right : left;
    const name = isReflected ? methods.reflected : methods.forward;
    if (!hasMemberNamed(c, receiver, name)) continue;
    const args = [isReflected ? typedArgument(left, { start: at.start, end: at.end }) : argument];
    const call = (context: Type | undefined): Captured<Type> =>
      capture(
        c,
        () => callMethod(c, receiver, name, args, at, context, { mismatch: unsupported, isOperator: true }).returns,
      );
    let attempt = call(expected);
    // In mypy, what is expected of the result can make the operands wrong, as in `tuple(ints + strs)`.
    if (attempt.failed && expected !== undefined && c.options.rules.operatorsRetryWithoutContext)
      attempt = call(undefined);
    if (!attempt.failed || onlyDeprecated(c, attempt)) {
      replay(c, attempt.reports);
      return attempt.value;
    }
    // A method whose `self` rejects the operand is as good as absent.
    if (!capture(c, () => accessMember(c, receiver, name, at, { isOperator: true })).failed) failures.push(attempt);
  }
  if (inheritsFromAny(left) || inheritsFromAny(right)) return SPECIAL_ANY;
  if (failures.length === 0) {
    c.report(at, unsupported);
    return ERROR_ANY;
  }
  replay(c, failures[0].reports);
  return failures.length === 1 ? failures[0].value : ERROR_ANY;
}

const FORWARD_ONLY = [false];
const FORWARD_FIRST = [false, true];
const REFLECTED_FIRST = [true, false];

function isSameOperandType(c: Checker, left: ProperType, right: ProperType): boolean {
  if (left === right) return true;
  if (left.kind === TypeKind.Instance && right.kind === TypeKind.Instance && left.cls !== right.cls) return false;
  return isSameType(c, left, right);
}

/** A subclass on the right goes first, if it has a reflected method of its own. */
function triesReflectedFirst(c: Checker, methods: OperatorMethods, left: ProperType, right: ProperType): boolean {
  const [base, derived] = [left, right].map((type) =>
    type.kind === TypeKind.Tuple && c.options.rules.tupleSubclassGoesFirst ? type.fallback : type,
  );
  if (base.kind !== TypeKind.Instance || derived.kind !== TypeKind.Instance) return false;
  if (!classHierarchy(derived.cls).ancestors.has(base.cls)) return false;
  return findMember(base.cls, methods.forward)?.owner !== findMember(derived.cls, methods.reflected)?.owner;
}

function inheritsFromAny(type: ProperType): boolean {
  return type.kind === TypeKind.Instance && classHierarchy(type.cls).hasAnyBase;
}

function onlyDeprecated(c: Checker, attempt: Captured<Type>): boolean {
  if (!reportsDeprecation(c)) return false;
  return attempt.reports.every(({ message }) => typeof message !== "function" && message.code === "deprecated");
}

export function checkInPlaceOperation(
  c: Checker,
  statement: AugmentedAssignStatement,
  left: Type,
  expected: Type,
): { type: Type; isInPlace: boolean } {
  const { operator, value } = statement;
  const name = inPlaceMethodOf(operator);
  const items = relevantItems(c, left);
  const updatesInPlace = (item: ProperType): boolean => item.kind !== TypeKind.Any && hasMemberNamed(c, item, name);
  // mypy doesn't look for in-place methods on a union.
  if (!items.some(updatesInPlace) || (items.length > 1 && !c.options.rules.inPlaceOperatorsOnUnions))
    return { type: checkBinaryOperation(c, operator, left, value, statement, expected), isInPlace: false };
  const results = items.map((item) => {
    if (!updatesInPlace(item)) return checkBinaryOperation(c, operator, item, value, statement);
    const mismatch = (_index: number, actual: string, wanted: string): Message =>
      inPlaceOperandMismatch(operator, actual, wanted);
    return callMethod(c, item, name, [argumentOf(value)], statement, undefined, { mismatch }).returns;
  });
  return { type: simplifiedUnion(c, results), isInPlace: items.every(updatesInPlace) };
}

/** `divmod(a, b)` is an operator in all but syntax. Absent where the call has another form. */
export function checkDivmodCall(c: Checker, node: CallExpr): Type | undefined {
  const { args } = node;
  if (args.length === 2 && args.every(({ kind }) => kind === ArgumentKind.Positional)) {
    return checkBinaryOperation(c, "divmod", checkExpression(c, args[0].value), args[1].value, node);
  }
  return undefined;
}
