// Literal values. `1` is an `int` that remembers its value, and a `Literal[1]` only where a literal is expected.

import { literalOf, withKnownValue } from "../../types/create";
import { literalsOf } from "../../types/shapes/literals";
import type { Instance, LiteralValue, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { expectsLiteral } from "../calls/call-site";
import type { Checker } from "../checker";

export function literalValueType(
  c: Checker,
  value: LiteralValue,
  fallback: Instance,
  expected: Type | undefined,
): Type {
  const literal = literalOf(value, fallback);
  return expected !== undefined && expectsLiteral(c, expected) ? literal : withKnownValue(literal);
}

/** A final constant counts as its literal where one is expected. */
export function inLiteralContext(c: Checker, type: Type, expected: Type | undefined): Type {
  if (expected === undefined || type.kind !== TypeKind.Instance || type.knownValue === undefined) return type;
  return expectsLiteral(c, expected) ? type.knownValue : type;
}

/** The values that an expression of this type can have, if all are known instances of the named class. */
function literalValuesOf(c: Checker, type: Type, className: string): LiteralValue[] | undefined {
  const literals = literalsOf(c, type);
  if (!literals?.every((literal) => literal.fallback.cls.fullName === className)) return undefined;
  return literals.map((literal) => literal.value);
}

export function stringLiteralsOf(c: Checker, type: Type): string[] | undefined {
  return literalValuesOf(c, type, "builtins.str")?.map(String);
}

export function integerLiteralsOf(c: Checker, type: Type): number[] | undefined {
  const literals = literalsOf(c, type);
  return literals?.every((literal) => typeof literal.value !== "string")
    ? literals.map(({ value }) => Number(value))
    : undefined;
}
