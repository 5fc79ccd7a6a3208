// What the arguments of a call demand of its signature's type variables.

import { ArgumentKind, ParameterKind } from "../../syntax/tree";
import { plainTuple } from "../../types/builtins";
import { parameterOf, parametersOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { paramSpecOfCallable } from "../../types/shapes/signatures";
import type { Constraint } from "../../types/solving/constraint";
import { Direction } from "../../types/solving/constraint";
import { inferConstraints } from "../../types/solving/infer-constraints";
import { freshen } from "../../types/substitute";
import { includesVariable } from "../../types/traverse";
import type { CallableType, Parameter, Type, TypeVariable } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Binding } from "./binding";
import type { CallSite, Piece } from "./call-site";
import { isAtom } from "./evaluation";
import { isFreshVariable } from "./generic-call";

/** Gives the type of a piece that goes to the parameter at `index`. */
export type PieceTyper = (piece: Piece, index: number) => Type;

export function argumentConstraints(
  site: CallSite,
  signature: CallableType,
  binding: Binding,
  typeOfPiece: PieceTyper,
  skipped?: ReadonlySet<number>,
): Constraint[] {
  const { c } = site;
  const constraints: Constraint[] = [];
  const demand = (template: Type, actual: Type): void => {
    for (const constraint of inferConstraints(c, template, actual, Direction.SupertypeOf)) constraints.push(constraint);
  };
  const forwarded: Parameter[] = [];
  const generics: TypeVariable[] = [];
  signature.parameters.forEach(({ type }, index) => {
    if (!(type.flags & TypeFlags.HasFreshVariable)) return;
    const all = binding.received[index];
    const pieces = skipped === undefined ? all : all.filter((piece) => !skipped.has(piece.source));
    if (type.kind === TypeKind.Unpack) {
      const whole = properType(c, type.item);
      const items = pieces.map((piece) => piece.variadic ?? typeOfPiece(piece, index));
      demand(whole.kind === TypeKind.Tuple ? whole : plainTuple(c, [type]), plainTuple(c, items));
    } else if (type.kind === TypeKind.ParamSpec) {
      for (const piece of pieces) forwarded.push(parameterFor(piece, typeOfPiece(piece, index)));
    } else for (const piece of pieces) demand(type, withOwnVariables(site, piece, typeOfPiece(piece, index), generics));
  });
  // The arguments that are passed on only hint at the parameters, so any other evidence wins.
  const variable = paramSpecOfCallable(signature);
  if (variable !== undefined && !constraints.some((known) => known.variable.variableId === variable.variableId)) {
    constraints.push({
      variable,
      direction: Direction.SupertypeOf,
      target: parametersOf(forwarded, { isImprecise: true }),
    });
  }
  return constraints;
}

function parameterFor(piece: Piece, type: Type): Parameter {
  if (piece.kind === ArgumentKind.Star) return parameterOf(ParameterKind.Star, undefined, type);
  if (piece.kind === ArgumentKind.DoubleStar) return parameterOf(ParameterKind.DoubleStar, undefined, type);
  return parameterOf(
    piece.name === undefined ? ParameterKind.PositionalOnly : ParameterKind.Ordinary,
    piece.name,
    type,
  );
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
