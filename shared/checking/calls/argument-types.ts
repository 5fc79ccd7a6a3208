// Whether each argument has a type that its parameter accepts.

import { namedClass } from "../../declarations/classes/handles";
import type { ErrorCode } from "../../diagnostics/codes";
import type { LazyMessage, Message } from "../../diagnostics/diagnostic";
import {
  AWAIT_ARGUMENT_HINT,
  abstractClassPassed,
  wrongArgumentType,
  wrongVariadicCount,
} from "../../diagnostics/messages/calls";
import { NodeKind } from "../../syntax/tree";
import { derivesFrom } from "../../types/builtins";
import { explainMismatch } from "../../types/printing/explain";
import { showPair, showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import type { CallableType, Type, UnpackType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { operatorOfMethod } from "../expressions/operator-methods";
import type { CallSettings } from "./argument";
import type { Attempt } from "./attempt";
import { addProblem } from "./attempt";
import type { Binding } from "./binding";
import type { CallSite, Piece } from "./call-site";
import { evaluateArgument, pieceType, variadicElement } from "./call-site";
import { abstractClassArgument } from "./instantiation";
import { calleeLabel, parameterLabel } from "./labels";

export function checkArgumentTypes(attempt: Attempt, binding: Binding): void {
  const { parameters } = attempt.signature;
  for (let index = 0; index < parameters.length; index++) {
    const { type } = parameters[index];
    const pieces = binding.received[index];
    if (type.kind === TypeKind.Unpack) checkVariadicArguments(attempt, index, type, pieces);
    else for (const piece of pieces) checkPiece(attempt, piece, index, type);
  }
}

function checkPiece(attempt: Attempt, piece: Piece, index: number, expected: Type): void {
  if (attempt.isProbe && attempt.problems.length > 0) return;
  const { site } = attempt;
  const { c } = site;
  const evaluation = evaluateArgument(site, piece.source, piece.type === undefined ? expected : undefined);
  attempt.evaluations[piece.source] = evaluation;
  const actual = piece.type ?? evaluation.type;
  const problem = argumentProblem(c, site.settings, attempt.signature, piece.source, index, actual, expected);
  if (problem === undefined) attempt.accepted++;
  else addProblem(attempt, site.args[piece.source].at, problem);
}

/** `*args: *Ts`, or `*args: *tuple[*Middle, X, Y]`: the last arguments go to the suffix and the rest to the middle. */
function checkVariadicArguments(attempt: Attempt, index: number, declared: UnpackType, pieces: readonly Piece[]): void {
  const { site, signature } = attempt;
  const { c } = site;
  const whole = properType(c, declared.item);
  const [middle, ...suffix] = whole.kind === TypeKind.Tuple ? whole.items : [declared];
  if (middle?.kind !== TypeKind.Unpack) return;
  const isOpaque = properType(c, middle.item).kind === TypeKind.TypeVarTuple;
  const middleCount = pieces.length - suffix.length;
  const wrongCount = (): Message => wrongVariadicCount(calleeLabel(signature), showType(c, declared));
  if (pieces.length === 0 && signature.parameters[index].hasDefault) return;
  if (middleCount < 0 || (isOpaque && middleCount !== 1)) addProblem(attempt, site.at, wrongCount);
  if (middleCount < 0) return;
  pieces.forEach((piece, position) => {
    if (position >= middleCount) checkPiece(attempt, piece, index, suffix[position - middleCount]);
    else if (!isOpaque) checkPiece(attempt, piece, index, variadicElement(c, middle));
    else if (position === 0 && !forwardsVariadic(site, piece, middle)) {
      const actual = pieceType(site, piece, undefined);
      addProblem(attempt, site.args[piece.source].at, () => mismatchMessage(c, signature, index, actual, middle));
    }
  });
}

function forwardsVariadic(site: CallSite, piece: Piece, expected: UnpackType): boolean {
  if (pieceType(site, piece, undefined).kind === TypeKind.Any) return true;
  return piece.variadic !== undefined && isSubtype(site.c, piece.variadic, expected);
}

/** What is wrong with passing the argument at `source`, of type `actual`, for the parameter at `index`. */
export function argumentProblem(
  c: Checker,
  settings: CallSettings,
  signature: CallableType,
  source: number,
  index: number,
  actual: Type,
  expected: Type,
): LazyMessage | undefined {
  const abstract = abstractClassArgument(c, actual, expected);
  if (abstract !== undefined) return () => abstractClassPassed(abstract.name, showType(c, expected));
  if (actual === expected || isSubtype(c, actual, expected)) return undefined;
  const { mismatch } = settings;
  if (mismatch !== undefined) return () => mismatch(source, ...showPair(c, actual, expected));
  return () => ({
    ...mismatchMessage(c, signature, index, actual, expected),
    code: mismatchCode(writtenMethodName(settings, signature), source),
  });
}

/** The name of the method, where the call is written `value.name(...)`. */
export function writtenMethodName({ node }: CallSettings, signature: CallableType): string {
  return node?.callee.kind === NodeKind.Attribute && node.callee.name.id === signature.name ? signature.name : "";
}

/** A special method that is called by name has the error codes of its syntax. */
function mismatchCode(method: string, source: number): ErrorCode {
  if (method === "__getitem__") return "index";
  if (method === "__setitem__") return source === 0 ? "index" : "assignment";
  return isOperatorMethod(method) ? "operator" : "arg-type";
}

export function isOperatorMethod(name: string): boolean {
  return (operatorOfMethod(name) ?? operatorOfMethod(name.replace(/^__r/, "__"))) !== undefined;
}

function mismatchMessage(c: Checker, signature: CallableType, index: number, actual: Type, expected: Type): Message {
  const parameter = parameterLabel(signature.parameters[index], index);
  const notes = needsAwait(c, actual, expected) ? [AWAIT_ARGUMENT_HINT] : explainMismatch(c, actual, expected);
  return wrongArgumentType(calleeLabel(signature), parameter, ...showPair(c, actual, expected), notes);
}

function needsAwait(c: Checker, actual: Type, expected: Type): boolean {
  const type = properType(c, actual);
  if (type.kind !== TypeKind.Instance || !derivesFrom(c, type.cls, "typing.Awaitable")) return false;
  return isSubtype(c, mapToBase(c, type, namedClass(c.program, "typing.Awaitable")).args[0], expected);
}
