// Which pieces of a call go to which parameters, and whether their number and names fit.
//
// Binding is lenient: a surplus positional value takes a keyword-only parameter, and a parameter can get two values.
// `arityProblems` then says what is wrong, and the types of the arguments are still checked.

import { functionInfo } from "../../declarations/functions/function-info";
import { signatureOf } from "../../declarations/functions/signature";
import type { LazyMessage, Message } from "../../diagnostics/diagnostic";
import {
  forwardedTwice,
  keywordOnlyArgument,
  missingArguments,
  positionalOnlyArgument,
  repeatedArgument,
  tooManyArguments,
  unknownKeyword,
  unknownUnpackedKey,
  withSelfForgotten,
} from "../../diagnostics/messages/calls";
import { closestName } from "../../diagnostics/suggest";
import { ScopeKind } from "../../names/handles";
import { ArgumentKind, ParameterKind } from "../../syntax/tree";
import { showType } from "../../types/printing/show";
import { isRequired } from "../../types/shapes/signatures";
import type { CallableType, Parameter } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallSite, Piece } from "./call-site";
import { isSpread } from "./call-site";
import { calleeLabel, parameterLabel } from "./labels";

export interface Binding {
  /** For each parameter. */
  readonly received: readonly (readonly Piece[])[];
  /** The pieces that no parameter takes. */
  readonly surplus: readonly Piece[];
}

const NO_PIECES: readonly Piece[] = [];

export function bindPieces(pieces: readonly Piece[], parameters: readonly Parameter[]): Binding {
  const received: (readonly Piece[])[] = parameters.map(() => NO_PIECES);
  let surplus = NO_PIECES;
  const give = (index: number, piece: Piece): void => {
    const earlier = index < 0 ? surplus : received[index];
    if (earlier !== NO_PIECES) (earlier as Piece[]).push(piece);
    else if (index < 0) surplus = [piece];
    else received[index] = [piece];
  };
  let next = 0;
  let hasUnknownKeys = false;
  for (const piece of pieces) {
    if (piece.kind === ArgumentKind.Positional) {
      const kind = parameters[next]?.kind;
      if (kind === undefined || kind === ParameterKind.DoubleStar) give(-1, piece);
      else give(kind === ParameterKind.Star ? next : next++, piece);
    } else if (piece.kind === ArgumentKind.Star) {
      while (next < parameters.length && parameters[next].kind <= ParameterKind.Ordinary) give(next++, piece);
      if (parameters[next]?.kind === ParameterKind.Star) give(next, piece);
    } else if (piece.kind === ArgumentKind.Keyword) give(keywordTarget(parameters, piece.name), piece);
    else hasUnknownKeys = true;
  }
  if (hasUnknownKeys) {
    const mappings = pieces.filter((piece) => piece.kind === ArgumentKind.DoubleStar);
    parameters.forEach((parameter, index) => {
      const isOpen = received[index].length === 0 || received[index][0].kind === ArgumentKind.Star;
      if (parameter.kind === ParameterKind.DoubleStar || (isOpen && takesKeyword(parameter))) {
        for (const mapping of mappings) give(index, mapping);
      }
    });
  }
  return { received, surplus };
}

function takesKeyword({ kind, name }: Parameter): boolean {
  return name !== undefined && (kind === ParameterKind.Ordinary || kind === ParameterKind.KeywordOnly);
}

/** The index of the parameter that takes this keyword, or -1. */
export function keywordTarget(parameters: readonly Parameter[], name: string | undefined): number {
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index];
    if (parameter.kind === ParameterKind.DoubleStar || (parameter.name === name && takesKeyword(parameter)))
      return index;
  }
  return -1;
}

const NO_PROBLEMS: readonly LazyMessage[] = [];

/** What is wrong with the number and the names of the arguments. All of it is reported at the call. */
export function arityProblems(site: CallSite, signature: CallableType, binding: Binding): readonly LazyMessage[] {
  const { parameters } = signature;
  let problems = NO_PROBLEMS;
  let hasUnknownName = false;
  let isTooLong = false;
  for (const piece of binding.surplus) {
    if (piece.kind === ArgumentKind.Keyword) {
      hasUnknownName = true;
      problems = [...problems, (): Message => unknownKeywordProblem(site, signature, piece)];
    } else isTooLong = true;
  }
  if (isTooLong)
    problems = [
      ...problems,
      (): Message =>
        hintingAtSelf(signature, tooManyArguments(calleeLabel(signature), ...positionalCounts(site, signature))),
    ];
  let missing: number[] | undefined;
  for (let index = 0; index < parameters.length; index++) {
    const parameter = parameters[index];
    const pieces = binding.received[index];
    if (pieces.length > 0) {
      const problem = receiptProblem(site, signature, parameter, pieces);
      if (problem !== undefined) problems = [...problems, problem];
    } else if (isRequired(parameter) ? !hasUnknownName : isForwarding(parameter) && !parameter.hasDefault) {
      missing ??= [];
      missing.push(index);
    }
  }
  if (missing === undefined) return problems;
  const absent = missing;
  const labels = (): string[] => absent.map((index) => parameterLabel(parameters[index], index));
  return [...problems, (): Message => missingArguments(calleeLabel(signature), labels())];
}

const RECEIVER_NAMES: readonly string[] = ["self", "cls", "mcs"];

/** One argument too many for a method may mean that its definition lacks `self`. */
function hintingAtSelf({ definition }: CallableType, message: Message): Message {
  const isMethod =
    definition?.kind === ScopeKind.Function &&
    definition.parent?.kind === ScopeKind.Class &&
    !functionInfo(definition).isStatic;
  const first = isMethod ? signatureOf(definition).parameters.at(0)?.name : undefined;
  return first === undefined || RECEIVER_NAMES.includes(first) ? message : withSelfForgotten(message, first);
}

/** `*args: P.args` or `**kwargs: P.kwargs`, which can't be left out. */
function isForwarding({ type }: Parameter): boolean {
  return type.kind === TypeKind.ParamSpec;
}

function receiptProblem(
  site: CallSite,
  signature: CallableType,
  parameter: Parameter,
  pieces: readonly Piece[],
): LazyMessage | undefined {
  if (parameter.kind === ParameterKind.Star || parameter.kind === ParameterKind.DoubleStar) {
    if (!isForwarding(parameter)) return undefined;
    const forwarded = pieces.filter((piece) => piece.type?.kind === TypeKind.ParamSpec);
    return forwarded.length > 1 ? (): Message => forwardedTwice(showType(site.c, parameter.type)) : undefined;
  }
  if (pieces.length > 1 && !couldAlternate(site, pieces)) {
    return () => repeatedArgument(calleeLabel(signature), parameter.name ?? "");
  }
  if (parameter.kind === ParameterKind.KeywordOnly && pieces[0].kind === ArgumentKind.Positional) {
    const code = site.c.options.rules.keywordOnlyIsCallArg ? "call-arg" : "misc";
    return () => hintingAtSelf(signature, keywordOnlyArgument(calleeLabel(signature), parameter.name ?? "", code));
  }
  return undefined;
}

/** Whether at run time just one of several starred arguments may give the value. */
function couldAlternate(site: CallSite, pieces: readonly Piece[]): boolean {
  if (pieces.every((piece) => piece.kind === ArgumentKind.DoubleStar)) return true;
  const [first, second] = pieces.map((piece) => site.args[piece.source].kind);
  return pieces.length === 2 && first === ArgumentKind.Star && second === ArgumentKind.DoubleStar;
}

function positionalCounts(site: CallSite, signature: CallableType): [number, number] {
  const given = site.pieces.filter((piece) => piece.kind === ArgumentKind.Positional).length;
  return [given, signature.parameters.filter((parameter) => parameter.kind <= ParameterKind.Ordinary).length];
}

function unknownKeywordProblem(site: CallSite, signature: CallableType, piece: Piece): Message {
  const name = piece.name ?? "";
  const callee = calleeLabel(signature);
  if (isSpread(site.args[piece.source])) return unknownUnpackedKey(callee, name);
  if (
    signature.parameters.some((parameter) => parameter.kind === ParameterKind.PositionalOnly && parameter.name === name)
  ) {
    return positionalOnlyArgument(callee, name);
  }
  const unused = signature.parameters
    .filter((parameter) => takesKeyword(parameter) && !site.pieces.some((given) => given.name === parameter.name))
    .map((parameter) => parameter.name ?? "");
  return unknownKeyword(callee, name, closestName(name, unused));
}
