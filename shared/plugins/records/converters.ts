import { ParameterKind } from "../../syntax/tree";
import type { TypeContext } from "../../types/context";
import { SPECIAL_ANY } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { properType } from "../../types/shapes/aliases";
import { isFunctionLike, isPositional, isRequired, signaturesOf } from "../../types/shapes/signatures";
import { simplifiedUnion } from "../../types/shapes/unions";
import { Bounds, freshBeside } from "../../types/solving/bounds";
import { requireAssignable } from "../../types/solving/fit";
import { solve, valuesWithFreeAs } from "../../types/solving/solve";
import { substitute } from "../../types/substitute";
import type { CallableType, Parameter, Type } from "../../types/type";
import { TypeKind } from "../../types/type";

/** What a converter takes in order to give a value of `fieldType`. Undefined if it can't be called with one argument. */
export function converterInput(cx: TypeContext, converter: Type, fieldType: Type): Type | undefined {
  const type = properType(cx, converter);
  if (!isFunctionLike(type)) return type.kind === TypeKind.Any ? type : undefined;
  const inputs = signaturesOf(type)
    .filter(
      ({ parameters: [first, ...rest] }) =>
        first !== undefined && isPositionalOrStar(first) && (type.kind === TypeKind.Callable || !rest.some(isRequired)),
    )
    .map((signature) => solvedInput(cx, signature, fieldType));
  return inputs.length === 0 ? undefined : simplifiedUnion(cx, inputs);
}

function isPositionalOrStar(parameter: Parameter): boolean {
  return isPositional(parameter) || parameter.kind === ParameterKind.Star;
}

/** `tuple` converts to `tuple[int, ...]` from an `Iterable[int]`. */
function solvedInput(cx: TypeContext, converter: CallableType, fieldType: Type): Type {
  if (converter.variables.length === 0) return converter.parameters[0].type;
  const { variables, parameters, returns } = freshBeside(cx, converter, fieldType);
  const bounds = new Bounds(variables);
  requireAssignable(cx, bounds, returns, fieldType);
  const input = substitute(cx, parameters[0].type, valuesWithFreeAs(cx, solve(cx, bounds), SPECIAL_ANY));
  return eraseVariables(cx, input, (variable) => bounds.unknownFor(variable) !== undefined);
}
