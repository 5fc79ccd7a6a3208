// The first overload that takes a call's arguments as they are.

import { ArgumentKind, ParameterKind } from "../../../syntax/tree";
import { SPECIAL_ANY } from "../../../types/create";
import { paramSpecOfCallable, plainSignature } from "../../../types/shapes/signatures";
import type { CallableType, OverloadedType, Parameter, Type } from "../../../types/type";
import type { CallResult } from "../argument";
import type { Attempt } from "../attempt";
import { attemptSignature, fits, resultOfAttempt } from "../attempt";
import type { Binding } from "../binding";
import { arityProblems, bindPieces } from "../binding";
import type { CallSite } from "../call-site";
import { resultIfUndecided, type VagueInput, vagueInputs } from "./vague-inputs";

/** An overload whose parameters fit the number and names of the arguments. */
export interface Candidate {
  readonly signature: CallableType;
  readonly binding: Binding;
}

export interface Match extends CallResult {
  /** Absent where several items had a part in the result. */
  readonly attempt: Attempt | undefined;
  /** The items that are known to be called. */
  readonly signatures: readonly CallableType[];
}

const NO_INPUTS: readonly VagueInput[] = [];

/** In the order written, but `f(*values)` tries the items that take any number of values first. */
export function candidatesFor(site: CallSite, callee: OverloadedType): Candidate[] {
  const passesStar = site.pieces.some((piece) => piece.kind === ArgumentKind.Star);
  const passesDoubleStar = site.pieces.some((piece) => piece.kind === ArgumentKind.DoubleStar);
  const takesAsMany = ({ kind }: Parameter): boolean =>
    (kind === ParameterKind.Star && passesStar) || (kind === ParameterKind.DoubleStar && passesDoubleStar);
  const candidates: Candidate[] = [];
  let variadicCount = 0;
  for (const item of callee.items) {
    const signature = plainSignature(site.c, item);
    const binding = bindPieces(site.pieces, signature.parameters);
    // What a ParamSpec takes is known only once it is solved.
    if (paramSpecOfCallable(signature) !== undefined) candidates.push({ signature, binding });
    else if (arityProblems(site, signature, binding).length > 0) continue;
    else if (signature.parameters.some(takesAsMany)) candidates.splice(variadicCount++, 0, { signature, binding });
    else candidates.push({ signature, binding });
  }
  return candidates;
}

/** `types` are those of the arguments with nothing expected of them. The attempts that fail are added to `failures`. */
export function firstMatch(
  site: CallSite,
  candidates: readonly Candidate[],
  types: readonly Type[],
  failures?: Attempt[],
): Match | undefined {
  const fitting: Attempt[] = [];
  let vague: readonly VagueInput[] = NO_INPUTS;
  for (const candidate of candidates) {
    const attempt = attemptSignature(site, candidate.signature, true, candidate.binding);
    if (!fits(attempt)) {
      failures?.push(attempt);
      continue;
    }
    if (fitting.push(attempt) === 1 && candidate !== candidates.at(-1)) vague = vagueInputs(site, types);
    if (vague.length === 0) break;
  }
  const [attempt] = fitting;
  if (attempt === undefined) return undefined;
  const vagueResult =
    fitting.length > 1
      ? resultIfUndecided(
          site.c,
          fitting.map((each) => each.signature),
          vague,
        )
      : undefined;
  if (vagueResult !== undefined) return { returns: vagueResult, callee: SPECIAL_ANY, attempt, signatures: [] };
  const { returns, callee } = resultOfAttempt(attempt);
  return { returns, callee, attempt, signatures: [attempt.signature] };
}
