// `functools.partial`. The arguments given are checked against the function at once. The signature that is left
// travels with the `partial[R]` object as a hidden attribute, and calls of the object are checked against it.

import type { CallResult } from "../checking/calls/argument";
import { attemptSignature } from "../checking/calls/attempt";
import { bindPieces } from "../checking/calls/binding";
import { constructorOfType } from "../checking/calls/call";
import type { Piece } from "../checking/calls/call-site";
import { createCallSite } from "../checking/calls/call-site";
import { checkOperand } from "../checking/calls/evaluation";
import { calleeLabel, parameterLabel } from "../checking/calls/labels";
import type { Checker } from "../checking/checker";
import { replay, silently } from "../checking/checker";
import type { DefaultCall, Plugin, PluginCall } from "../checking/plugin-hooks";
import { missingArguments, notCallable } from "../diagnostics/messages/calls";
import { argumentsAlreadyBound } from "../diagnostics/messages/library-calls";
import { ArgumentKind, ParameterKind } from "../syntax/tree";
import type { Span } from "../text/span";
import { namedInstance } from "../types/builtins";
import { copyCallable, ERROR_ANY, parameterOf, unionOf } from "../types/create";
import { eraseVariables } from "../types/erase";
import { showType } from "../types/printing/show";
import { callSignatureOf } from "../types/relations/protocols";
import { properType } from "../types/shapes/aliases";
import { fallbackInstance } from "../types/shapes/instances";
import { isStarred, paramSpecOfCallable, plainSignature } from "../types/shapes/signatures";
import { unionItems } from "../types/shapes/unions";
import { freeVariables, includesVariable } from "../types/traverse";
import type { CallableType, Parameter, Type } from "../types/type";
import { TypeKind } from "../types/type";
import { hiddenAttribute, withHiddenAttribute } from "./hidden-attribute";

/** Not an identifier, so no Python code can name it. */
const REMAINING = "<remaining signature>";

export const partialPlugin: Plugin = {
  name: "partial",
  calls: { "functools.partial": createPartial, "functools.partial.__call__": callPartial },
};

function createPartial(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const result = byDefault();
  const [first] = call.args;
  if (first?.kind !== ArgumentKind.Positional) return result;
  const wrapped = silently(c, () => (first.node === undefined ? first.type : checkOperand(c, first.node, undefined)));
  const partials = unionItems(c, wrapped ?? ERROR_ANY).map((item) => {
    const signature = singleSignature(c, item, call.at);
    return signature === undefined ? result.returns : applyPartially(c, call, plainSignature(c, signature));
  });
  return { returns: unionOf(partials), callee: result.callee };
}

/** Absent for an overloaded function, which keeps the loose typing of the stub. */
function singleSignature(c: Checker, callee: Type, at: Span): CallableType | undefined {
  const type = properType(c, callee);
  switch (type.kind) {
    case TypeKind.Callable:
      return type;
    case TypeKind.TypeVar:
      return singleSignature(c, type.upperBound, at);
    case TypeKind.TypeOf:
      return singleSignature(c, constructorOfType(c, type.item, at), at);
    case TypeKind.Instance: {
      const method = callSignatureOf(c, type);
      if (method === undefined) c.report(at, () => notCallable(showType(c, type), "operator"));
      return hiddenAttribute(type, REMAINING) ?? (method?.kind === TypeKind.Callable ? method : undefined);
    }
    default:
      return undefined;
  }
}

function optional({ kind, name, type }: Parameter): Parameter {
  return parameterOf(kind, name, type, true);
}

function applyPartially(c: Checker, call: PluginCall, signature: CallableType): Type {
  const args = call.args.slice(1);
  const site = createCallSite(c, args, call.at, {});
  const { received } = bindPieces(site.pieces, signature.parameters);
  const given = signature.parameters.flatMap(({ type }, index) =>
    received[index].length > 0 ? freeVariables(type) : [],
  );
  const later = signature.variables.filter((variable) => !includesVariable(given, variable));

  const lenient = copyCallable(signature, {
    parameters: signature.parameters.map(optional),
    // In a `partial[...]`, the result can be solved from the type that is expected.
    returns: namedInstance(c, "functools.partial", [signature.returns]),
    variables: signature.variables.filter((variable) => includesVariable(given, variable)),
  });
  const wanted = call.expected && properType(c, call.expected);
  const expected =
    wanted?.kind === TypeKind.Instance && wanted.cls.fullName === "functools.partial" ? wanted : undefined;
  const attempt = attemptSignature({ ...site, settings: { expected } }, lenient, false);
  replay(c, attempt.problems);

  const solved = attempt.signature;
  const result = fallbackInstance(c, solved.returns)?.args[0] ?? ERROR_ANY;
  const typed = solved.parameters.length === signature.parameters.length ? solved.parameters : signature.parameters;
  const parameters = signature.parameters.flatMap((parameter, index) =>
    remainingParameter(parameter, typed[index].type, received[index]),
  );
  const remaining = copyCallable(signature, {
    parameters,
    returns: result,
    variables: typed === solved.parameters ? later : signature.variables,
  });
  const returns = eraseVariables(c, result, (variable) => includesVariable(later, variable));
  return withHiddenAttribute(namedInstance(c, "functools.partial", [returns]), REMAINING, remaining);
}

/** A positional argument uses its parameter up. A keyword only gives it a default. */
function remainingParameter({ kind, name, hasDefault }: Parameter, type: Type, pieces: readonly Piece[]): Parameter[] {
  if (kind === ParameterKind.Star || kind === ParameterKind.DoubleStar) {
    return [parameterOf(kind, name, type, hasDefault || (type.kind === TypeKind.ParamSpec && pieces.length > 0))];
  }
  if (pieces.length === 0) return [parameterOf(kind, name, type, hasDefault)];
  const isByPosition = pieces.some(
    (piece) => piece.kind === ArgumentKind.Positional || piece.kind === ArgumentKind.Star,
  );
  return isByPosition ? [] : [parameterOf(ParameterKind.KeywordOnly, name, type, true)];
}

function callPartial(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const remaining = hiddenAttribute(call.receiver, REMAINING);
  if (remaining !== undefined) checkForwarding(c, call, remaining);
  return byDefault(remaining);
}

/** Between them, the two calls must pass on `P.args` exactly once, and `P.kwargs` at least once. */
function checkForwarding(c: Checker, call: PluginCall, remaining: CallableType): void {
  if (paramSpecOfCallable(remaining) === undefined) return;
  const { pieces } = createCallSite(c, call.args, call.at, {});
  for (const [index, parameter] of remaining.parameters.entries()) {
    if (!isStarred(parameter)) continue;
    const isPassed = pieces.some(({ type }) => type === parameter.type);
    if (!isPassed && !parameter.hasDefault)
      c.report(call.at, missingArguments(calleeLabel(remaining), [parameterLabel(parameter, index)]));
    if (isPassed && parameter.hasDefault && parameter.kind === ParameterKind.Star)
      c.report(call.at, argumentsAlreadyBound(calleeLabel(remaining)));
  }
}
