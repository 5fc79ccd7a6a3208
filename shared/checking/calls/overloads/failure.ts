// What to report when no overload accepts a call.
//
// If an item takes arguments of the right classes and only their details are wrong, as with a `list[str]` for a
// `list[int]`, that item is taken to be the one meant, and its errors are reported. Otherwise there is one error
// for the call, which says how far the closest item got.

import { classHierarchy } from "../../../declarations/classes/hierarchy";
import type { Message } from "../../../diagnostics/diagnostic";
import type { ClosestOverload } from "../../../diagnostics/messages/calls";
import { noOverloadAccepts, tooManyUnionArguments } from "../../../diagnostics/messages/calls";
import { ArgumentKind, NodeKind } from "../../../syntax/tree";
import { isInstanceNamed } from "../../../types/builtins";
import { ERROR_ANY } from "../../../types/create";
import { eraseType, variableExtent } from "../../../types/erase";
import { showSignature, showType } from "../../../types/printing/show";
import { isSubtype } from "../../../types/relations/subtype";
import { properType } from "../../../types/shapes/aliases";
import { fallbackInstance } from "../../../types/shapes/instances";
import { isClassObject, isFunctionLike, isRequired, plainSignature } from "../../../types/shapes/signatures";
import type { OverloadedType, ProperType, Type } from "../../../types/type";
import { TypeKind } from "../../../types/type";
import type { Checker } from "../../checker";
import { isSuperCall } from "../../members/super";
import type { CallResult } from "../argument";
import { isOperatorMethod, writtenMethodName } from "../argument-types";
import type { Attempt } from "../attempt";
import { attemptSignature, builtMessage, commitAttempt } from "../attempt";
import { arityProblems, bindPieces } from "../binding";
import type { CallSite } from "../call-site";
import { calleeDetails, calleeLabel } from "../labels";
import type { Candidate } from "./first-match";

export interface FailedSearch {
  readonly candidates: readonly Candidate[];
  /** Of the arguments, with no context. */
  readonly types: readonly Type[];
  readonly failures: readonly Attempt[];
  readonly isTooWide: boolean;
}

export function reportNoOverload(site: CallSite, callee: OverloadedType, search: FailedSearch): CallResult {
  const { c, at } = site;
  if (search.isTooWide) c.report(at, tooManyUnionArguments(calleeLabel(callee.items[0])));
  const meant = search.candidates.find((candidate) => resemblesCall(site, candidate, search.types));
  if (meant !== undefined) return commitAttempt(attemptSignature(site, meant.signature, false, meant.binding));
  c.report(at, () => noOverloadMessage(site, callee, search), calleeDetails(site.settings, callee.items[0]));
  return { returns: ERROR_ANY, callee: ERROR_ANY };
}

function resemblesCall(site: CallSite, { signature, binding }: Candidate, types: readonly Type[]): boolean {
  if (site.problems.length > 0 || arityProblems(site, signature, binding).length > 0) return false;
  return signature.parameters.every(({ type }, index) =>
    binding.received[index].every((piece) => resembles(site.c, piece.type ?? types[piece.source], type)),
  );
}

function withoutVariable(c: Checker, type: Type): ProperType {
  const proper = properType(c, type);
  if (proper.kind !== TypeKind.TypeVar) return proper;
  return properType(c, variableExtent(proper));
}

function isSomeClass(type: ProperType): boolean {
  return type.kind === TypeKind.TypeOf || isInstanceNamed(type, "builtins.type") || isClassObject(type);
}

/** Whether the argument is of the sort that the parameter takes, leaving type arguments and signatures aside. */
function resembles(c: Checker, argument: Type, parameter: Type): boolean {
  const actual = withoutVariable(c, argument);
  const expected = withoutVariable(c, parameter);
  if (expected.kind === TypeKind.Unpack || expected.kind === TypeKind.ParamSpec) return true;
  if (expected.kind === TypeKind.Callable && (actual.kind === TypeKind.TypeOf || isFunctionLike(actual))) return true;
  if (isSomeClass(actual) && isSomeClass(expected)) return true;
  if (actual.kind === TypeKind.Union) return actual.items.some((item) => resembles(c, item, expected));
  if (expected.kind === TypeKind.Union) return expected.items.some((item) => resembles(c, actual, item));
  if (actual.kind === TypeKind.TypedDict)
    return expected.kind === TypeKind.TypedDict || resembles(c, actual.fallback, expected);
  if (expected.kind === TypeKind.Instance) {
    const instance = fallbackInstance(c, actual);
    if (instance !== undefined && classHierarchy(instance.cls).ancestors.has(expected.cls)) return true;
    // Beside a class, a function counts as a `function`, which no callback protocol takes.
    if (instance !== undefined && isFunctionLike(actual)) return isSubtype(c, instance, eraseType(c, expected));
  }
  return isSubtype(c, eraseType(c, actual), eraseType(c, expected));
}

function noOverloadMessage(site: CallSite, callee: OverloadedType, search: FailedSearch): Message {
  const { c } = site;
  const given = site.args.map(({ kind, name }, index) => {
    const prefix =
      kind === ArgumentKind.Star ? "*" : kind === ArgumentKind.DoubleStar ? "**" : name === undefined ? "" : `${name}=`;
    return prefix + showType(c, search.types[index]);
  });
  return noOverloadAccepts({
    callee: calleeLabel(callee.items[0]),
    given,
    isOperator: site.settings.isOperator ?? callsOperatorByName(site, callee),
    closest: closestFailure(site, callee, search),
    signatures: callee.items.map((item) => showSignature(c, item)),
  });
}

/** mypy loses the name of a method that is reached through `super()`, or a class whose constructor is overloaded. */
function callsOperatorByName({ c, settings }: CallSite, callee: OverloadedType): boolean {
  const written = settings.node?.callee;
  if (written?.kind !== NodeKind.Attribute || isSuperCall(c, written.value)) return false;
  return (
    settings.receiver?.kind !== TypeKind.Overloaded && isOperatorMethod(writtenMethodName(settings, callee.items[0]))
  );
}

/** The item that accepted the most arguments, or else the one that is off by the fewest, and why it fails. */
function closestFailure(site: CallSite, callee: OverloadedType, search: FailedSearch): ClosestOverload | undefined {
  const signatures = callee.items.map((item) => plainSignature(site.c, item));
  // With no match, there is one failure for each candidate.
  const [furthest] = search.failures
    .filter(({ problems }) => problems.length > 0)
    .sort((a, b) => b.accepted - a.accepted);
  if (furthest !== undefined) {
    const { signature } = search.candidates[search.failures.indexOf(furthest)];
    return { index: signatures.indexOf(signature), reason: builtMessage(furthest.problems[0].message).text };
  }
  const bindings = signatures.map(({ parameters }) => bindPieces(site.pieces, parameters));
  const distances = bindings.map(
    ({ surplus, received }, item) =>
      surplus.length +
      signatures[item].parameters.filter((parameter, index) => isRequired(parameter) && received[index].length === 0)
        .length,
  );
  const index = distances.indexOf(Math.min(...distances));
  const [problem] = arityProblems(site, signatures[index], bindings[index]);
  return problem && { index, reason: builtMessage(problem).text };
}
