// Iterating and awaiting, by the special methods that Python calls for them.

import { notAwaitable, noValueProduced } from "../../diagnostics/messages/expressions";
import type { AwaitExpr } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { namedInstance } from "../../types/builtins";
import { derivedAny, isDynamic, SPECIAL_ANY } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { markUnreachable } from "../flow/flow";
import { callMethod } from "../members/method-call";
import { checkExpression, expectSubtype } from "./expression";
import { generatorTypes } from "./generators";

export function iteratedType(c: Checker, iterable: Type, at: Span, isAsync = false): Type {
  if (isAsync) {
    const iterator = callMethod(c, iterable, "__aiter__", [], at).returns;
    return awaitedType(c, callMethod(c, iterator, "__anext__", [], at).returns, at);
  }
  const type = properType(c, iterable);
  if (type.kind === TypeKind.Instance && YIELD_FIRST_ARGUMENT.has(type.cls.fullName)) return type.args[0];
  return callMethod(c, callMethod(c, type, "__iter__", [], at).returns, "__next__", [], at).returns;
}

/** The common iterables, whose two calls need not be made. */
const YIELD_FIRST_ARGUMENT = new Set([
  "builtins.list",
  "builtins.tuple",
  "builtins.set",
  "builtins.frozenset",
  "builtins.dict",
  "typing.Iterable",
  "typing.Iterator",
  "typing.Sequence",
]);

export function awaitedType(c: Checker, awaitable: Type, at: Span): Type {
  const type = properType(c, awaitable);
  if (isDynamic(type)) return derivedAny(type);
  if (type.kind === TypeKind.Instance && type.cls.fullName === "typing.Coroutine") return type.args[2];
  if (!expectSubtype(c, type, namedInstance(c, "typing.Awaitable"), at, notAwaitable)) return SPECIAL_ANY;
  const generator = callMethod(c, type, "__await__", [], at).returns;
  return generatorTypes(c, generator, false)?.returns ?? SPECIAL_ANY;
}

export function checkAwait(c: Checker, node: AwaitExpr, expected: Type | undefined, allowNoneReturn: boolean): Type {
  const awaitable = checkExpression(c, node.value, expected && namedInstance(c, "typing.Awaitable", [expected]));
  const type = awaitedType(c, awaitable, node);
  if (type.kind === TypeKind.None && !allowNoneReturn) c.report(node, noValueProduced("await"));
  // Where each item of a union leaves its result unsolved, mypy takes it that none returns.
  if (type.kind === TypeKind.Never && (!type.isAmbiguous || awaitable.kind === TypeKind.Union)) markUnreachable(c);
  return type;
}
