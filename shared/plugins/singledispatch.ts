// `functools.singledispatch`. Calls are checked against the fallback function, which travels with the dispatcher as
// a hidden attribute. An implementation must be registered for a subtype of the fallback's first parameter.

import type { CallResult } from "../checking/calls/argument";
import { checkOperand } from "../checking/calls/evaluation";
import type { Checker } from "../checking/checker";
import { silently } from "../checking/checker";
import type { DefaultCall, Plugin, PluginCall } from "../checking/plugin-hooks";
import { dispatchTypeOutsideFallback, nothingToDispatchOn } from "../diagnostics/messages/library-calls";
import { functionSyntax } from "../names/syntax-access";
import { definitionStart, headerOf } from "../syntax/shapes";
import { ParameterKind } from "../syntax/tree";
import type { Span } from "../text/span";
import { copyCallable, ERROR_ANY, parameterOf } from "../types/create";
import { eraseType } from "../types/erase";
import { showPair } from "../types/printing/show";
import { isSubtype } from "../types/relations/subtype";
import { properType } from "../types/shapes/aliases";
import { isFunctionLike, signaturesOf } from "../types/shapes/signatures";
import type { CallableType, ProperType, Type } from "../types/type";
import { TypeKind } from "../types/type";
import { hiddenAttribute, withHiddenAttribute } from "./hidden-attribute";

const FALLBACK = "<fallback>";
/** On the decorator that `register(cls)` returns: the fallback, with `cls` for its first parameter. */
const REGISTERING = "<registering>";
const DISPATCHER = "functools._SingleDispatchCallable";

export const singledispatchPlugin: Plugin = {
  name: "singledispatch",
  calls: {
    "functools.singledispatch": createDispatcher,
    [`${DISPATCHER}.register`]: register,
    [`${DISPATCHER}.__call__`]: callDispatcher,
  },
};

function firstArgumentType(c: Checker, { args }: PluginCall): ProperType | undefined {
  const [first] = args;
  const node = first?.node;
  const type = node === undefined ? first?.type : silently(c, () => checkOperand(c, node, undefined));
  return type && properType(c, type);
}

/** The header of the function that the call decorates, or else the call. */
function placeOfFunction(c: Checker, call: PluginCall, { definition }: CallableType): Span {
  if (definition === undefined || definition.module !== c.module) return call.at;
  const node = functionSyntax(definition);
  return definitionStart(node) <= call.at.start && call.at.start <= node.name.end ? headerOf(node) : call.at;
}

function createDispatcher(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const result = byDefault();
  const fallback = firstArgumentType(c, call);
  if (fallback?.kind !== TypeKind.Callable || result.returns.kind !== TypeKind.Instance) return result;
  const [first] = fallback.parameters;
  if (first === undefined || first.kind > ParameterKind.Star) {
    c.report(placeOfFunction(c, call, fallback), nothingToDispatchOn());
    return result;
  }
  return { returns: withHiddenAttribute(result.returns, FALLBACK, fallback), callee: result.callee };
}

function register(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const result = byDefault();
  const fallback = hiddenAttribute(call.receiver, FALLBACK);
  const first = firstArgumentType(c, call);
  if (
    fallback === undefined ||
    first === undefined ||
    !isFunctionLike(first) ||
    call.receiver?.kind !== TypeKind.Instance
  )
    return result;
  const [signature] = signaturesOf(first);
  if (signature.constructs === undefined) {
    checkDispatchType(c, call, fallback, signature, signature.parameters[0]?.type);
    return { returns: first, callee: result.callee };
  }
  if (call.args.length > 1) return result;
  const dispatched = parameterOf(ParameterKind.PositionalOnly, undefined, eraseType(c, signature.constructs));
  const registering = copyCallable(fallback, { parameters: [dispatched, ...fallback.parameters.slice(1)] });
  return { returns: withHiddenAttribute(call.receiver, REGISTERING, registering), callee: result.callee };
}

function callDispatcher(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const fallback = hiddenAttribute(call.receiver, FALLBACK);
  const registering = hiddenAttribute(call.receiver, REGISTERING);
  if (fallback === undefined || registering === undefined) return byDefault(fallback);
  const result = byDefault();
  const implementation = firstArgumentType(c, call);
  if (implementation?.kind === TypeKind.Callable)
    checkDispatchType(c, call, fallback, implementation, registering.parameters[0].type);
  return { returns: implementation ?? ERROR_ANY, callee: result.callee };
}

function checkDispatchType(
  c: Checker,
  call: PluginCall,
  fallback: CallableType,
  implementation: CallableType,
  dispatched: Type | undefined,
): void {
  const accepted = fallback.parameters[0].type;
  if (dispatched === undefined || isSubtype(c, dispatched, accepted)) return;
  c.report(placeOfFunction(c, call, implementation), dispatchTypeOutsideFallback(...showPair(c, dispatched, accepted)));
}
