// Tries one signature on a call. An attempt reports nothing: it collects what it finds, with the messages unbuilt,
// and the caller commits the attempt that counts.

import { isOptionalCode, isPluginCode } from "../../diagnostics/codes";
import type { LazyMessage, Message } from "../../diagnostics/diagnostic";
import { missingArguments } from "../../diagnostics/messages/calls";
import { isCodeEnabled } from "../../project/options";
import type { Span } from "../../text/span";
import { isInstanceNamed } from "../../types/builtins";
import { typeOf } from "../../types/create";
import { plainSignature } from "../../types/shapes/signatures";
import type { CallableType } from "../../types/type";
import type { CapturedReport, Checker } from "../checker";
import type { CallResult } from "./argument";
import { checkArgumentTypes } from "./argument-types";
import type { Binding } from "./binding";
import { arityProblems, bindPieces } from "./binding";
import type { CallSite } from "./call-site";
import { evaluateArgument } from "./call-site";
import type { Evaluation } from "./evaluation";
import { commitEvaluation } from "./evaluation";
import { hasVariadicVariable, solveSignature } from "./inference/generic-call";
import { instantiationProblem } from "./instantiation";
import { calleeDetails, calleeLabel, parameterLabel } from "./labels";
import { omittedParameter } from "./omitted-argument";

export interface Attempt {
  readonly site: CallSite;
  /** A probe asks only whether the call fits, so it stops at the first problem. */
  readonly isProbe: boolean;
  /** With its type variables solved, once the attempt has got that far. */
  signature: CallableType;
  readonly problems: CapturedReport[];
  readonly evaluations: (Evaluation | undefined)[];
  /** How many pieces fit before the first problem. */
  accepted: number;
}

export function addProblem(attempt: Attempt, at: Span, message: LazyMessage): void {
  attempt.problems.push({ at, message, details: undefined });
}

export function attemptSignature(site: CallSite, declared: CallableType, isProbe: boolean, known?: Binding): Attempt {
  const { c, at } = site;
  const flat = plainSignature(c, declared);
  const attempt: Attempt = {
    site,
    isProbe,
    signature: flat,
    problems: [],
    evaluations: site.args.map(() => undefined),
    accepted: 0,
  };
  const instantiation = instantiationProblem(c, flat);
  if (instantiation !== undefined) addProblem(attempt, at, instantiation);
  let binding = known ?? bindPieces(site.pieces, flat.parameters);
  if (flat.variables.length > 0) {
    attempt.signature = solveSignature(attempt, flat, binding);
    if (hasVariadicVariable(flat)) binding = bindPieces(site.pieces, attempt.signature.parameters);
  }
  const omitted = isProbe ? undefined : omittedParameter(site, attempt.signature);
  if (omitted !== undefined) {
    const { parameters } = attempt.signature;
    addProblem(attempt, at, missingArguments(calleeLabel(flat), [parameterLabel(parameters[omitted], omitted)]));
    return attempt;
  }
  for (const problem of arityProblems(site, attempt.signature, binding)) addProblem(attempt, at, problem);
  // A value that can't be spread is no reason to prefer one overload to another.
  if (!isProbe) for (const problem of site.problems) addProblem(attempt, at, problem);
  checkArgumentTypes(attempt, binding);
  return attempt;
}

/** An error inside an argument, such as a lambda's body, also rules a signature out. */
export function fits(attempt: Attempt): boolean {
  const { c } = attempt.site;
  return (
    attempt.problems.length === 0 &&
    attempt.evaluations.every((evaluation) => !evaluation?.reports.some((report) => isTypeError(c, report)))
  );
}

function isTypeError(c: Checker, report: CapturedReport): boolean {
  const { severity, code } = builtMessage(report.message);
  return (
    severity === "error" &&
    !(code !== undefined && isPluginCode(code)) &&
    (code === undefined || !isOptionalCode(code) || (code !== "deprecated" && isCodeEnabled(c.options, code)))
  );
}

export function builtMessage(message: LazyMessage): Message {
  return typeof message === "function" ? message() : message;
}

/** Reports what is wrong inside the arguments. Those without an evaluation get one, with no context. */
export function commitArguments(site: CallSite, evaluations: readonly (Evaluation | undefined)[]): void {
  site.args.forEach(({ node }, index) => {
    if (node !== undefined)
      commitEvaluation(site.c, node, evaluations[index] ?? evaluateArgument(site, index, undefined));
  });
}

export function commitAttempt(attempt: Attempt): CallResult {
  const { site } = attempt;
  commitArguments(site, attempt.evaluations);
  for (const { at, message } of attempt.problems) {
    site.c.report(at, message, calleeDetails(at === site.at ? site.settings : undefined, attempt.signature));
  }
  site.c.observer?.called(site.c, site.at, attempt.signature);
  return resultOfAttempt(attempt);
}

export function resultOfAttempt({ site, signature, evaluations }: Attempt): CallResult {
  const isTypeOfValue =
    signature.constructs !== undefined &&
    site.args.length === 1 &&
    isInstanceNamed(signature.constructs, "builtins.type");
  const value = isTypeOfValue ? evaluations[0]?.type : undefined;
  return { returns: value === undefined ? signature.returns : typeOf(value), callee: signature };
}
