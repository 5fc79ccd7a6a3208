// What the arguments of a call demand of its signature's type variables.

import { ArgumentKind, ParameterKind } from "../../syntax/tree";
import { plainTuple } from "../../types/builtins";
import { parameterOf, parametersOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { paramSpecOfCallable } from "../../types/shapes/signatures";
import type { Constraint } from "../../types/solving/constraint";
import { Direction } from "../../types/solving/constraint";
import { inferConstraints } from "../../types/solving/infer-constraints";
import type { CallableType, Parameter, Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Binding } from "./binding";
import type { CallSite, Piece } from "./call-site";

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
    } else for (const piece of pieces) demand(type, typeOfPiece(piece, index));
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
