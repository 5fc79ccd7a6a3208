// `callable(x)`. An instance with no `__call__` is taken not to be callable, unless it is in no union: then it
// must be of a subclass that has one.

import { syntheticClass } from "../../declarations/classes/handles";
import { findMember, memberType } from "../../declarations/classes/members";
import { ParameterKind } from "../../syntax/tree";
import { functionFallback } from "../../types/builtins";
import { callableOf, instanceOf, NEVER, parameterOf, SPECIAL_ANY, tupleOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { isFunctionLike } from "../../types/shapes/signatures";
import { tupleFallback } from "../../types/shapes/tuples";
import type { CallableType, Instance, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { Split } from "./outcomes";
import { isNever, splitBound, splitItems } from "./outcomes";

export function splitByCallable(c: Checker, type: Type): Split {
  const split = splitItems(c, type, (item) => splitCallableItem(c, item));
  return isNever(split.yes) && properType(c, type).kind !== TypeKind.Union
    ? { yes: callableSubtypes(c, type), no: type }
    : split;
}

function splitCallableItem(c: Checker, item: ProperType): Split {
  if (isFunctionLike(item) || item.kind === TypeKind.TypeOf) return { yes: item, no: NEVER };
  if (item.kind === TypeKind.Any) return { yes: item, no: item };
  if (item.kind === TypeKind.TypeVar) {
    return splitBound(item, (bound) => splitItems(c, bound, (part) => splitCallableItem(c, part)));
  }
  const cls = fallbackInstance(c, item)?.cls;
  const method = cls && findMember(cls, "__call__");
  if (!method) return { yes: NEVER, no: item };
  return { yes: item, no: isFunctionLike(properType(c, memberType(method) ?? SPECIAL_ANY)) ? NEVER : item };
}

function callableSubtypes(c: Checker, type: Type): Type {
  return splitItems(c, type, (item) => {
    if (item.kind === TypeKind.TypeVar)
      return splitBound(item, (bound) => ({ yes: callableSubtypes(c, bound), no: NEVER }));
    if (item.kind === TypeKind.Tuple)
      return { yes: tupleOf(item.items, callableSubclass(c, tupleFallback(c, item))), no: NEVER };
    return { yes: item.kind === TypeKind.Instance ? callableSubclass(c, item) : NEVER, no: NEVER };
  }).yes;
}

function callableSubclass(c: Checker, base: Instance): Instance {
  const members = [{ name: "__call__", type: anyCallable(c) }];
  return instanceOf(syntheticClass(c.module, `<callable subtype of ${base.cls.name}>`, [base], members));
}

/** `Callable[..., Any]`. */
export function anyCallable(c: Checker): CallableType {
  const parameters = [ParameterKind.Star, ParameterKind.DoubleStar].map((kind) =>
    parameterOf(kind, undefined, SPECIAL_ANY),
  );
  return callableOf({ parameters, returns: SPECIAL_ANY, fallback: functionFallback(c), isEllipsis: true });
}
