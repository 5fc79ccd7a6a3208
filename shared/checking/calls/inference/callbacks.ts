// Which arguments wait for the others. In `sorted(names, key=lambda name: name.lower())`, the lambda can't be understood
// until `names` has shown what its parameter is.

import { NodeKind } from "../../../syntax/tree";
import { callSignatureOf } from "../../../types/relations/protocols";
import { properType } from "../../../types/shapes/aliases";
import { paramSpecOfCallable } from "../../../types/shapes/signatures";
import { someType } from "../../../types/traverse";
import type { CallableType, Type } from "../../../types/type";
import { TypeFlags, TypeKind } from "../../../types/type";
import type { Binding } from "../binding";
import type { CallSite, Piece } from "../call-site";
import { pieceType } from "../call-site";

/** The arguments for parameters that are, or hold, a callable with type variables. Absent if there are none. */
export function waitingArguments(site: CallSite, signature: CallableType, binding: Binding): Set<number> | undefined {
  let waiting: Set<number> | undefined;
  signature.parameters.forEach(({ type }, index) => {
    const pieces = binding.received[index];
    if (pieces.length === 0 || !(type.flags & TypeFlags.HasTypeVariable) || !someType(type, isCallableWithVariables))
      return;
    const takesParamSpec = type.kind === TypeKind.Callable && paramSpecOfCallable(type) !== undefined;
    if (takesParamSpec && pieces.some((piece) => isPlainFunction(site, piece, type))) return;
    waiting ??= new Set();
    for (const piece of pieces) waiting.add(piece.source);
  });
  return waiting;
}

function isCallableWithVariables(type: Type): boolean {
  return type.kind === TypeKind.Callable && (type.flags & TypeFlags.HasTypeVariable) !== 0;
}

/** Such a function settles a ParamSpec at once, and so tells the arguments that are passed on to it what is expected. */
function isPlainFunction(site: CallSite, piece: Piece, context: Type): boolean {
  if (site.args[piece.source].node?.kind === NodeKind.Lambda) return false;
  const { c } = site;
  const type = properType(c, pieceType(site, piece, context));
  const callee = type.kind === TypeKind.Instance ? callSignatureOf(c, type) : type;
  return callee?.kind === TypeKind.Callable && callee.variables.length === 0;
}
