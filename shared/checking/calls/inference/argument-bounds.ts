// The bounds that the arguments of a call give to the variables of its signature.

import { ArgumentKind, ParameterKind } from "../../../syntax/tree";
import { plainTuple } from "../../../types/builtins";
import { parameterOf, parametersOf } from "../../../types/create";
import { properType } from "../../../types/shapes/aliases";
import { paramSpecOfCallable } from "../../../types/shapes/signatures";
import { addLowerBound, Bounds, isFreshVariable, isUnbounded, mayHaveUnknowns } from "../../../types/solving/bounds";
import { fit, startFitting } from "../../../types/solving/fit";
import { freshen } from "../../../types/substitute";
import { includesVariable } from "../../../types/traverse";
import type { CallableType, Parameter, Type, TypeVariable } from "../../../types/type";
import { TypeKind } from "../../../types/type";
import type { Binding } from "../binding";
import type { CallSite, Piece } from "../call-site";
import { pieceType, variadicElement } from "../call-site";
import { isAtom } from "../evaluation";

/** Gives the type of a piece that goes to the parameter at `index`, or nothing to leave the piece out. */
export type PieceTyper = (piece: Piece, index: number) => Type | undefined;

/** Each piece is evaluated with its parameter's type as what is expected of it. */
export function typedByParameters(site: CallSite, { parameters }: CallableType): (piece: Piece, index: number) => Type {
  return (piece, index) => {
    const { type } = parameters[index];
    if (type.kind !== TypeKind.Unpack)
      return pieceType(site, piece, type.kind === TypeKind.ParamSpec ? undefined : type);
    const isRepeated = properType(site.c, type.item).kind === TypeKind.Instance;
    return pieceType(site, piece, isRepeated ? variadicElement(site.c, type) : undefined);
  };
}

export function boundsFromArguments(
  site: CallSite,
  signature: CallableType,
  binding: Binding,
  typeOfPiece: PieceTyper,
): Bounds {
  const { c } = site;
  const bounds = new Bounds(signature.variables);
  const fitting = startFitting(c, bounds);
  const forwarded: Parameter[] = [];
  const lent: TypeVariable[] = [];
  signature.parameters.forEach(({ type }, index) => {
    if (!mayHaveUnknowns(type)) return;
    const pieces = binding.received[index];
    if (type.kind === TypeKind.Unpack) {
      const whole = properType(c, type.item);
      const items = pieces.flatMap((piece) => piece.variadic ?? typeOfPiece(piece, index) ?? []);
      fit(fitting, plainTuple(c, items), whole.kind === TypeKind.Tuple ? whole : plainTuple(c, [type]));
      return;
    }
    for (const piece of pieces) {
      const given = typeOfPiece(piece, index);
      if (given === undefined) continue;
      if (type.kind === TypeKind.ParamSpec) forwarded.push(parameterFor(piece, given));
      else fit(fitting, withOwnVariables(site, piece, given, lent), type);
    }
  });
  // The arguments that are passed on only hint at the parameters, so any other evidence wins.
  const paramSpec = paramSpecOfCallable(signature);
  const unknown = paramSpec && bounds.unknownFor(paramSpec);
  if (unknown !== undefined && isUnbounded(unknown))
    addLowerBound(unknown, parametersOf(forwarded, { isImprecise: true }));
  return bounds;
}

function parameterFor({ kind, name }: Piece, type: Type): Parameter {
  if (kind === ArgumentKind.Star) return parameterOf(ParameterKind.Star, undefined, type);
  if (kind === ArgumentKind.DoubleStar) return parameterOf(ParameterKind.DoubleStar, undefined, type);
  return parameterOf(name === undefined ? ParameterKind.PositionalOnly : ParameterKind.Ordinary, name, type);
}

/**
 * Two results of one factory, as in `pipe(x, batched(), batched())`, are generic in the same variables, which must
 * be solved apart. As in mypy, a `def` that is passed twice is not told apart.
 */
function withOwnVariables(site: CallSite, piece: Piece, type: Type, seen: TypeVariable[]): Type {
  if (type.kind !== TypeKind.Callable || type.variables.length === 0 || type.variables.some(isFreshVariable))
    return type;
  const isShared = type.variables.some((variable) => includesVariable(seen, variable));
  const node = site.args[piece.source].node;
  const isDefinition = type.definition !== undefined && (node === undefined || isAtom(node));
  const lowest = Math.min(0, ...seen.map((variable) => variable.freshness));
  const own = isShared && !isDefinition ? freshen(site.c, type, lowest - 1) : type;
  seen.push(...own.variables);
  return own;
}
