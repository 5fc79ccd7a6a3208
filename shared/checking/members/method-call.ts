// Calls that the syntax makes without naming a method: operators, subscripts, iteration, `with`.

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
    const results = sharingEvaluations(c, () => relevantItems(c, type).map((item) => callMethod(c, item, name, args, at, expected, forItem)));
    return uniteResults(c, results);
  }
  if (type.kind === TypeKind.TypedDict) {
    const returns = callTypedDictMethod(c, type, name, args, at, expected);
    if (returns !== undefined) return { returns, callee: SPECIAL_ANY };
  }
  const request = memberRequest(settings.whole ?? type, name, at, { isOperator: true, selfType: settings.selfType ?? type });
  const method = memberOfType(c, type, request);
  const cls = fallbackInstance(c, type)?.cls;
  const fullName = cls && `${cls.fullName}.${name}`;
  return checkCall(c, method, args, at, { expected, receiver: type, fullName, mismatch: settings.mismatch, isOperator: settings.isOperator });
}
