// Calls that the syntax makes without naming a method: operators, subscripts, iteration, `with`.

import type { Span } from "../../text/span";
import { SPECIAL_ANY } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument, CallResult, CallSettings } from "../calls/argument";
import { checkCall, uniteResults } from "../calls/call";
import { sharingEvaluations } from "../calls/evaluation";
import type { Checker } from "../checker";
import { callTypedDictMethod } from "../expressions/typed-dict-methods";
import { hookedMethodName } from "../plugin-hooks";
import { memberOfType, memberRequest, relevantItems } from "./access";

export interface MethodCallSettings {
  /** Replaces the error for an argument of the wrong type. */
  readonly mismatch?: CallSettings["mismatch"];
  /** The whole receiver, where the one given is an item or the bound of it. */
  readonly whole?: Type;
  readonly selfType?: Type;
  readonly isOperator?: boolean;
}

export function callMethod(
  c: Checker,
  receiver: Type,
  name: string,
  args: readonly CallArgument[],
  at: Span,
  expected?: Type,
  settings: MethodCallSettings = {},
): CallResult {
  const type = properType(c, receiver);
  if (type.kind === TypeKind.Union) {
    const forItem = { ...settings, selfType: undefined, whole: settings.whole ?? type };
    const results = sharingEvaluations(c, () =>
      relevantItems(c, type).map((item) => callMethod(c, item, name, args, at, expected, forItem)),
    );
    return uniteResults(c, results);
  }
  if (type.kind === TypeKind.TypedDict) {
    const returns = callTypedDictMethod(c, type, name, args, at, expected);
    if (returns !== undefined) return { returns, callee: SPECIAL_ANY };
  }
  const request = memberRequest(settings.whole ?? type, name, at, {
    isOperator: true,
    selfType: settings.selfType ?? type,
  });
  const method = memberOfType(c, type, request);
  const fullName = hookedMethodName(c, fallbackInstance(c, type)?.cls, name);
  return checkCall(c, method, args, at, {
    expected,
    receiver: type,
    fullName,
    // After `__add__ = plus`, a wrong operand is a wrong argument like any other.
    mismatch: hasOtherName(method, name) ? undefined : settings.mismatch,
    isOperator: settings.isOperator,
  });
}

function hasOtherName(method: Type, name: string): boolean {
  return isFunctionLike(method) ? signaturesOf(method)[0].name !== name : method.kind === TypeKind.Instance;
}
