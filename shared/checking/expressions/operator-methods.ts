// The special methods behind each operator.

import type { BinaryOperator } from "../../syntax/tree";

export interface OperatorMethods {
  readonly forward: string;
  readonly reflected: string;
  /** Arithmetic never tries the reflected method when both operands have the same type. Comparisons do. */
  readonly isArithmetic: boolean;
}

export type ReflectableOperator = BinaryOperator | "divmod" | "==" | "!=" | "<" | "<=" | ">" | ">=";

function arithmetic(stem: string): OperatorMethods {
  return { forward: `__${stem}__`, reflected: `__r${stem}__`, isArithmetic: true };
}

function comparison(stem: string, reflectedStem: string): OperatorMethods {
  return { forward: `__${stem}__`, reflected: `__${reflectedStem}__`, isArithmetic: false };
}

export const OPERATOR_METHODS: Readonly<Record<ReflectableOperator, OperatorMethods>> = {
  "+": arithmetic("add"),
  "-": arithmetic("sub"),
  "*": arithmetic("mul"),
  "/": arithmetic("truediv"),
  "//": arithmetic("floordiv"),
  "%": arithmetic("mod"),
  "**": arithmetic("pow"),
  "@": arithmetic("matmul"),
  "<<": arithmetic("lshift"),
  ">>": arithmetic("rshift"),
  "&": arithmetic("and"),
  "|": arithmetic("or"),
  "^": arithmetic("xor"),
  divmod: arithmetic("divmod"),
  "==": comparison("eq", "eq"),
  "!=": comparison("ne", "ne"),
  "<": comparison("lt", "gt"),
  "<=": comparison("le", "ge"),
  ">": comparison("gt", "lt"),
  ">=": comparison("ge", "le"),
};

export const UNARY_METHODS = { "-": "__neg__", "+": "__pos__", "~": "__invert__" } as const;

const OPERATORS_BY_METHOD = new Map<string, string>([
  ...Object.entries(OPERATOR_METHODS).map(([operator, { forward }]): [string, string] => [forward, operator]),
  ...Object.entries(UNARY_METHODS).map(([operator, method]): [string, string] => [method, `unary ${operator}`]),
  ["__contains__", "in"],
]);

export function operatorOfMethod(name: string): string | undefined {
  return OPERATORS_BY_METHOD.get(name);
}

export function inPlaceMethodOf(operator: BinaryOperator): string {
  return `__i${OPERATOR_METHODS[operator].forward.slice(2)}`;
}
