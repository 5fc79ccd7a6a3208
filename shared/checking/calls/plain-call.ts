// The short road: a signature with nothing to solve, and arguments without stars that fit it in number and name.

import { ArgumentKind, ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { ERROR_ANY } from "../../types/create";
import { isRequired } from "../../types/shapes/signatures";
import type { CallableType, Parameter } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { CallArgument, CallResult, CallSettings } from "./argument";
import { argumentProblem } from "./argument-types";
import { keywordTarget } from "./binding";
import { checkOperand } from "./evaluation";
import { instantiationProblem } from "./instantiation";
import { calleeDetails } from "./labels";

/** The parameters that have a value are kept as the bits of one small integer. */
const MAX_PLAIN_PARAMETERS = 30;

/** Returns nothing, and has evaluated nothing, where the call is not that simple. */
export function checkPlainCall(
  c: Checker,
  signature: CallableType,
  args: readonly CallArgument[],
  at: Span,
  settings: CallSettings,
): CallResult | undefined {
  if (signature.variables.length > 0 || !fitsPlainly(signature.parameters, args)) return undefined;
  if (instantiationProblem(c, signature) !== undefined) return undefined;
  const { parameters } = signature;
  let next = 0;
  for (let source = 0; source < args.length; source++) {
    const { name, node, type, at: place } = args[source];
    const index =
      name !== undefined
        ? keywordTarget(parameters, name)
        : parameters[next].kind === ParameterKind.Star
          ? next
          : next++;
    const expected = parameters[index].type;
    const actual = node === undefined ? (type ?? ERROR_ANY) : checkOperand(c, node, expected);
    const problem = argumentProblem(c, settings, signature, source, index, actual, expected);
    if (problem !== undefined) c.report(place, problem, calleeDetails(undefined, signature));
  }
  c.observer?.called(c, at, signature);
  return { returns: signature.returns, callee: signature };
}

function fitsPlainly(parameters: readonly Parameter[], args: readonly CallArgument[]): boolean {
  if (parameters.length > MAX_PLAIN_PARAMETERS) return false;
  let given = 0;
  let next = 0;
  for (const { kind, name } of args) {
    if (kind === ArgumentKind.Positional) {
      if (next === parameters.length || parameters[next].kind > ParameterKind.Star) return false;
      if (parameters[next].kind !== ParameterKind.Star) given |= 1 << next++;
    } else if (kind === ArgumentKind.Keyword) {
      const index = keywordTarget(parameters, name);
      if (index < 0 || given & (1 << index)) return false;
      if (parameters[index].kind !== ParameterKind.DoubleStar) given |= 1 << index;
    } else return false;
  }
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index];
    if (parameter.type.kind === TypeKind.Unpack || parameter.type.kind === TypeKind.ParamSpec) return false;
    if (!(given & (1 << index)) && isRequired(parameter)) return false;
  }
  return true;
}
