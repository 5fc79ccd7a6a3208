// Comparison chains: `a < b <= c` is checked one link at a time.

import { findMember } from "../../declarations/classes/members";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import { ReferentKind } from "../../names/handles";
import { resolveName } from "../../names/resolve";
import type { CompareExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { boolType } from "../../types/builtins";
import { ERROR_ANY, EXPLICIT_ANY } from "../../types/create";
import { joinTypes } from "../../types/lattice/join";
import { unionItems } from "../../types/shapes/unions";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { checkOperand } from "../calls/evaluation";
import type { Checker } from "../checker";
import { capture, replay } from "../checker";
import { isPartialSearched } from "../statements/partial-types";
import { checkedArgument } from "./expression";
import { checkMembership } from "./membership";
import type { ReflectableOperator } from "./operator-methods";
import { OPERATOR_METHODS } from "./operator-methods";
import { applyOperator } from "./operators";
import { checkOverlap } from "./strict-equality";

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
    if (isMembership && operators.length === 1 && isPartialSearched(c, rightNode)) return boolType(c);
    const right = checkOperand(c, rightNode, undefined);
    let type: Type = boolType(c);
    if (isMembership)
      checkMembership(c, { at: node, argument: checkedArgument(leftNode, left), element: left, container: right });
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
