// Comparison chains, membership tests, and `--strict-equality`.

import { namedClass } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import type { Message } from "../../diagnostics/diagnostic";
import { nonOverlappingComparison, unsupportedOperands } from "../../diagnostics/messages/expressions";
import { ReferentKind } from "../../names/handles";
import { resolveName } from "../../names/resolve";
import type { CompareExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { boolType, derivesFrom, isInstanceNamed, namedInstance } from "../../types/builtins";
import { ERROR_ANY, EXPLICIT_ANY, unionOf } from "../../types/create";
import { joinTypes } from "../../types/lattice/join";
import { showPair } from "../../types/printing/show";
import { mayBeEqual } from "../../types/relations/overlap";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance, mapToBase } from "../../types/shapes/instances";
import { literalsOf } from "../../types/shapes/literals";
import { removeNone, unionItems } from "../../types/shapes/unions";
import type { Instance, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { checkOperand } from "../calls/evaluation";
import type { Checker } from "../checker";
import { capture, replay } from "../checker";
import { relevantItems } from "../members/access";
import { metaclassOfType } from "../members/class-object";
import { callMethod } from "../members/method-call";
import { completePartialFromContains } from "../statements/partial-types";
import { checkedArgument } from "./expression";
import { iteratedType } from "./iteration";
import type { ReflectableOperator } from "./operator-methods";
import { OPERATOR_METHODS } from "./operator-methods";
import { applyOperator } from "./operators";

export function checkComparison(c: Checker, node: CompareExpr): Type {
  const { operators, operands } = node;
  let left = checkOperand(c, operands[0], undefined);
  let result: Type | undefined;
  for (let index = 0; index < operators.length; index++) {
    const operator = operators[index];
    const leftNode = operands[index];
    const rightNode = operands[index + 1];
    const isMembership = operator === "in" || operator === "not in";
    // Looking into a container that is still empty doesn't need its item type.
    if (isMembership && operators.length === 1 && completePartialFromContains(c, rightNode, left)) return boolType(c);
    const right = checkOperand(c, rightNode, undefined);
    let type: Type = boolType(c);
    if (isMembership) checkMembership(c, node, checkedArgument(leftNode, left), left, right);
    else if (operator === "is" || operator === "is not") {
      if (c.options.strictEquality && !isDeclaredAny(c, leftNode) && !isDeclaredAny(c, rightNode))
        checkOverlap(c, node, left, right, "identity");
    } else type = checkOrdering(c, node, operator, left, right, checkedArgument(rightNode, right));
    result = result === undefined ? type : joinTypes(c, result, type);
    left = right;
  }
  return result ?? ERROR_ANY;
}

/** A sentinel is annotated `Any` so that it can be compared with anything, whatever an earlier test narrowed it to. */
function isDeclaredAny(c: Checker, node: Expression): boolean {
  const referent = node.kind === NodeKind.Name ? resolveName(c.scope, node) : undefined;
  if (referent?.kind !== ReferentKind.Symbol || meaningOf(referent) !== SymbolMeaning.Variable) return false;
  return variableInfo(referent).declared === EXPLICIT_ANY;
}

function checkOrdering(
  c: Checker,
  at: Span,
  operator: ReflectableOperator,
  left: Type,
  right: Type,
  argument: CallArgument,
): Type {
  const operation = { operator, at, expected: undefined };
  if (operator !== "==" && operator !== "!=") return applyOperator(c, operation, left, right, argument);
  if (comparesAsUsual(c, left, operator) && comparesAsUsual(c, right, operator)) {
    checkOverlap(c, at, left, right, "equality");
    return boolType(c);
  }
  const attempt = capture(c, () => applyOperator(c, operation, left, right, argument));
  replay(c, attempt.reports);
  if (!attempt.failed) checkOverlap(c, at, left, right, "equality");
  return attempt.value;
}

/** Whether `==` is known to take anything and give a `bool`, as that of every builtin does. It spares a call. */
function comparesAsUsual(c: Checker, type: Type, operator: "==" | "!="): boolean {
  return unionItems(c, type).every((item) => {
    if (item.kind === TypeKind.None || item.kind === TypeKind.Literal)
      return item.kind === TypeKind.None || isBuiltinMethod(item.fallback, operator);
    return item.kind === TypeKind.Instance && isBuiltinMethod(item, operator);
  });
}

function isBuiltinMethod(instance: Instance, operator: "==" | "!="): boolean {
  return findMember(instance.cls, OPERATOR_METHODS[operator].forward)?.owner.module.fullName === "builtins";
}

function checkMembership(c: Checker, at: Span, argument: CallArgument, element: Type, container: Type): void {
  if (!c.options.strictEquality && containsAnything(container)) return;
  const unsupported = (): Message => unsupportedOperands("in", ...showPair(c, element, container));
  const iterated: Type[] = [];
  const contained: Type[] = [];
  let isSettled = false;
  for (const item of relevantItems(c, container)) {
    const settings = { mismatch: unsupported, whole: container, isOperator: true };
    const attempt = capture(c, () => callMethod(c, item, "__contains__", [argument], at, undefined, settings));
    // Where `__contains__` is missing or refuses the element, mypy goes by what iterating gives.
    if (attempt.failed && isSubtype(c, item, namedInstance(c, "typing.Iterable"))) {
      iterated.push(iteratedType(c, item, at));
      continue;
    }
    replay(c, attempt.reports);
    const itemType = attempt.failed ? undefined : containedType(c, item);
    if (itemType === undefined) isSettled = true;
    else contained.push(itemType);
  }
  if (isSettled || (iterated.length > 0 && isSubtype(c, element, unionOf(iterated)))) return;
  if (contained.length === 0) c.report(at, unsupported);
  else if (c.options.strictEquality && !searchesBytes(c, element, container)) {
    checkOverlap(c, at, element, unionOf(contained), "membership");
  }
}

const BUILTIN_CONTAINERS = new Set([
  "builtins.tuple",
  "builtins.list",
  "builtins.set",
  "builtins.frozenset",
  "builtins.dict",
]);

/** Whether `__contains__` is known to take any object, which spares a call. */
function containsAnything(container: Type): boolean {
  const instance = container.kind === TypeKind.Tuple ? container.fallback : container;
  return instance.kind === TypeKind.Instance && BUILTIN_CONTAINERS.has(instance.cls.fullName);
}

function containedType(c: Checker, container: Type): Type | undefined {
  const instance = fallbackInstance(c, container);
  if (container.kind === TypeKind.TypedDict) return undefined;
  if (instance === undefined || !derivesFrom(c, instance.cls, "typing.Container")) return undefined;
  const iterable = namedClass(c.program, "typing.Iterable");
  const base = classHierarchy(instance.cls).ancestors.has(iterable)
    ? iterable
    : namedClass(c.program, "typing.Container");
  return mapToBase(c, instance, base).args[0];
}

const BYTES_LIKE = ["builtins.bytes", "builtins.bytearray", "builtins.memoryview"];

/** Bytes hold integers, but `in` also finds a run of bytes in them. */
function searchesBytes(c: Checker, element: Type, container: Type): boolean {
  return isBytesLike(c, element) && isBytesLike(c, container) && !isInstanceNamed(container, "builtins.memoryview");
}

function isBytesLike(c: Checker, type: Type): boolean {
  return unionItems(c, type).some((item) => BYTES_LIKE.includes(fallbackInstance(c, item)?.cls.fullName ?? ""));
}

type ComparisonKind = "equality" | "identity" | "membership";

function checkOverlap(c: Checker, at: Span, left: Type, right: Type, kind: ComparisonKind): void {
  // A body that is checked once for each value of a type variable may well compare unlike types in one round.
  if (!c.options.strictEquality || c.substitution !== undefined) return;
  const [first, second] = kind === "membership" ? [left, right] : [asLiteral(c, left), asLiteral(c, right)];
  if (!neverEqual(c, first, second, kind, new Set())) return;
  c.report(at, () => nonOverlappingComparison(kind, ...showPair(c, first, second)));
}

function asLiteral(c: Checker, type: Type): Type {
  const proper = properType(c, type);
  return proper.kind === TypeKind.Instance ? (proper.knownValue ?? proper) : proper;
}

/** Collections that compare by their contents, whatever their classes. */
const COMPARED_BY_CONTENTS = ["typing.AbstractSet", "typing.Mapping"];

function neverEqual(c: Checker, leftType: Type, rightType: Type, kind: ComparisonKind, seen: Set<string>): boolean {
  const pair = `${leftType.id},${rightType.id}`;
  if (seen.has(pair)) return false;
  seen.add(pair);
  let [left, right] = [properType(c, leftType), properType(c, rightType)];
  if (kind !== "identity" && (hasCustomEquality(c, left) || hasCustomEquality(c, right))) return false;
  if (left.kind === TypeKind.Never || right.kind === TypeKind.Never) return false;
  if (!c.options.strictEqualityForNone && (left.kind === TypeKind.None || right.kind === TypeKind.None)) return false;
  if (left.kind === TypeKind.Union && right.kind === TypeKind.Union) {
    [left, right] = [properType(c, removeNone(c, left)), properType(c, removeNone(c, right))];
  }
  if (left.kind === TypeKind.Instance && right.kind === TypeKind.Instance) {
    const contents = comparedContents(c, left, right);
    if (contents !== undefined) return contents.some(([one, other]) => neverEqual(c, one, other, "equality", seen));
  }
  if (left.kind === TypeKind.Literal && right.kind === TypeKind.Literal) {
    if (typeof left.value === "boolean" && typeof right.value === "boolean") return false;
  }
  if (mayHoldSameBytes(c, left, right)) return false;
  return !mayBeEqual(c, left, right);
}

function mayHoldSameBytes(c: Checker, left: Type, right: Type): boolean {
  // mypy allows a `bytearray` against a literal, and a `memoryview` only against other bytes.
  const isExact = (type: Type): boolean => literalsOf(c, removeNone(c, type)) !== undefined;
  const isStrict = (type: Type): boolean => isExact(type) || isInstanceNamed(type, "builtins.memoryview");
  const differs = (isExact(left) && isStrict(right)) || (isExact(right) && isStrict(left));
  return isBytesLike(c, left) && isBytesLike(c, right) && !differs;
}

/** The pairs of type arguments that decide whether two collections can be equal. */
function comparedContents(c: Checker, left: Instance, right: Instance): [Type, Type][] | undefined {
  const isSequence = left.cls === right.cls && ["builtins.list", "builtins.tuple"].includes(left.cls.fullName);
  const common = isSequence
    ? left.cls.fullName
    : COMPARED_BY_CONTENTS.find((name) => derivesFrom(c, left.cls, name) && derivesFrom(c, right.cls, name));
  if (common === undefined) return undefined;
  const base = namedClass(c.program, common);
  const others = mapToBase(c, right, base).args;
  return mapToBase(c, left, base).args.map((argument, index) => [argument, others[index]]);
}

function hasCustomEquality(c: Checker, type: Type): boolean {
  return unionItems(c, type).some((item) => overridesSpecialMethod(c, item, "__eq__"));
}

/** Whether a class outside `builtins` and `typing` defines the method for this type. */
export function overridesSpecialMethod(c: Checker, type: ProperType, name: string): boolean {
  if (type.kind === TypeKind.Any) return true;
  const instance =
    type.kind === TypeKind.TypeOf ? metaclassOfType(c, properType(c, type.item)) : fallbackInstance(c, type);
  const module = instance && findMember(instance.cls, name)?.owner.module.fullName;
  return module !== undefined && module !== "builtins" && module !== "typing";
}
