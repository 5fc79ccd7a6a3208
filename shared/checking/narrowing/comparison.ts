// A chain such as `a == b < c` is the `and` of its links. Each link sees what the earlier ones found, and in a run
// of `==` or of `is`, every operand is compared with every other.

import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { ReferentKind } from "../../names/handles";
import { fullNameOf, resolveDotted } from "../../names/resolve";
import type { CompareExpr, CompareOperator, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { isClassObject } from "../../types/shapes/signatures";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { NarrowingMap } from "../flow/flow";
import { NOTHING_NARROWED, recordedType } from "../flow/flow";
import { referenceKey } from "../flow/reference-key";
import { narrowContainer, narrowElement } from "./containment";
import { splitByEquality } from "./equality";
import { narrowByExactClass } from "./exact-class";
import { splitByIdentity } from "./identity";
import type { LengthOperator } from "./length";
import { narrowByLength } from "./length";
import type { Outcomes, Subject } from "./outcomes";
import {
  bothNarrowings,
  eitherNarrowing,
  negated,
  outcomesKeepingAny,
  outcomesOf,
  subjectOf,
  UNINFORMATIVE,
} from "./outcomes";
import { splitBySameObject, splitBySameValue } from "./single-values";
import { isEnumInstance } from "./values";

type PositiveOperator = LengthOperator | "is";

const MIRRORED: Record<PositiveOperator, PositiveOperator> = {
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
  "==": "==",
  is: "is",
};
const POSITIVE: Record<CompareOperator, PositiveOperator | "in"> = {
  "!=": "==",
  "is not": "is",
  "not in": "in",
  in: "in",
  is: "is",
  "==": "==",
  "<": "<",
  "<=": "<=",
  ">": ">",
  ">=": ">=",
};

const TO_OVERLAP = { is: splitByIdentity, "==": splitByEquality };
const TO_SINGLE_VALUES = { is: splitBySameObject, "==": splitBySameValue };

export function narrowByComparison(c: Checker, { operators, operands }: CompareExpr): Outcomes {
  let whenTrue: NarrowingMap = NOTHING_NARROWED;
  let whenFalse: NarrowingMap;
  for (let index = 0; index < operators.length && whenTrue; index++) {
    const operator = operators[index];
    const right = operands[index + 1];

    const positive = narrowByLink(c, operands[index], POSITIVE[operator], right, whenTrue);
    const link: Outcomes = POSITIVE[operator] === operator ? positive : negated(positive);
    whenTrue = bothNarrowings(c, whenTrue, link.whenTrue);
    if (operators.length === 1 || !isSameReference(c, operands[index], right))
      whenFalse = eitherNarrowing(c, whenFalse, link.whenFalse);
    if (operator !== "==" && operator !== "is") continue;
    for (let earlier = index - 1; operators[earlier] === operator && whenTrue; earlier--) {
      whenTrue = bothNarrowings(c, whenTrue, narrowByLink(c, operands[earlier], operator, right, whenTrue).whenTrue);
    }
  }
  return { whenTrue, whenFalse };
}

function isSameReference(c: Checker, left: Expression, right: Expression): boolean {
  const key = referenceKey(c, left);
  return key !== undefined && key === referenceKey(c, right);
}

function narrowByLink(
  c: Checker,
  left: Expression,
  operator: PositiveOperator | "in",
  right: Expression,
  known: NarrowingMap,
): Outcomes {
  if (operator === "in")
    return together(c, narrowElement(c, left, right, known), narrowContainer(c, left, right, known));
  return together(
    c,
    narrowOperand(c, left, operator, right, known),
    narrowOperand(c, right, MIRRORED[operator], left, known),
  );
}

/** Two findings about one test. */
function together(c: Checker, first: Outcomes, second: Outcomes): Outcomes {
  if (first === UNINFORMATIVE || second === UNINFORMATIVE) return first === UNINFORMATIVE ? second : first;
  return {
    whenTrue: bothNarrowings(c, first.whenTrue, second.whenTrue),
    whenFalse: bothNarrowings(c, first.whenFalse, second.whenFalse),
  };
}

/** What `operand <operator> other` says about the first. */
function narrowOperand(
  c: Checker,
  operand: Expression,
  operator: PositiveOperator,
  other: Expression,
  known: NarrowingMap,
): Outcomes {
  const isSameness = operator === "==" || operator === "is";
  if (!isSameness && operand.kind !== NodeKind.Call) return UNINFORMATIVE;
  const otherType = subjectOf(c, other, known)?.type ?? recordedType(c, other);
  if (!otherType) return UNINFORMATIVE;
  const measured = argumentOfBuiltin(c, operand, "builtins.len");
  if (measured) return narrowByLength(c, subjectOf(c, measured, known), operator === "is" ? "==" : operator, otherType);
  if (!isSameness) return UNINFORMATIVE;
  const { moreClassTests, comparisonsNarrowToOverlap } = c.options.rules;
  const isClassAttribute = moreClassTests && operand.kind === NodeKind.Attribute && operand.name.id === "__class__";
  const classified = isClassAttribute ? operand.value : argumentOfBuiltin(c, operand, "builtins.type");
  if (classified && !moreClassTests && argumentOfBuiltin(c, other, "builtins.type")) return UNINFORMATIVE;
  const subject = subjectOf(c, classified ?? operand, known);
  // `given: Never = UNSET` marks a parameter that callers must leave out, and the code then tests whether they did.
  if (!subject || subject.type.kind === TypeKind.Never) return UNINFORMATIVE;
  if (classified) return narrowByExactClass(c, subject, otherType);
  if (comparisonsNarrowToOverlap && resistsComparison(c, subject)) return UNINFORMATIVE;
  const splitters = comparisonsNarrowToOverlap ? TO_OVERLAP : TO_SINGLE_VALUES;
  const split = splitters[operator](c, subject.type, otherType);
  return (otherType.kind === TypeKind.None ? outcomesKeepingAny : outcomesOf)(subject, split);
}

function argumentOfBuiltin(c: Checker, node: Expression, fullName: string): Expression | undefined {
  if (node.kind !== NodeKind.Call || node.args.length !== 1 || node.args[0].kind !== ArgumentKind.Positional)
    return undefined;
  return fullNameOf(c.scope, node.callee) === fullName ? node.args[0].value : undefined;
}

/** As in mypy, no comparison narrows an enum member or a class that is named outright, nor a `type[T]`. */
export function resistsComparison(c: Checker, { node, type }: Subject): boolean {
  if (type.kind === TypeKind.TypeOf) return type.item.kind === TypeKind.TypeVar;
  if (node.kind === NodeKind.Attribute && type.kind === TypeKind.Instance && type.knownValue && isEnumInstance(type))
    return true;
  const referent = isClassObject(type) ? resolveDotted(c.scope, node) : undefined;
  return referent?.kind === ReferentKind.Symbol && meaningOf(referent) === SymbolMeaning.Class;
}
