// `Callable[[Arg(int, "x"), VarArg(str)], R]`, from `mypy_extensions`.

import type { Message } from "../../diagnostics/diagnostic";
import { undefinedName } from "../../diagnostics/messages/names";
import {
  callableParametersOutOfOrder,
  malformedArgumentConstructor,
  namedStarConstructor,
  repeatedCallableParameter,
  unknownArgumentConstructor,
} from "../../diagnostics/messages/type-expressions";
import { fullNameOf } from "../../names/resolve";
import { dottedName } from "../../syntax/shapes";
import type { CallExpr, Expression } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { parameterOf, SPECIAL_ANY } from "../../types/create";
import type { Parameter } from "../../types/type";
import { TypeKind } from "../../types/type";
import { keywordValue, positionalValues } from "../syntax-shapes";
import { starItemType } from "./callable";
import { evaluateType } from "./evaluate";
import type { TypeSite } from "./site";
import { Allowed, rejectType } from "./site";
import { evaluateStarAnnotation } from "./star-annotations";

const CONSTRUCTORS: ReadonlyMap<string, { kind: ParameterKind; hasDefault: boolean }> = new Map([
  ["mypy_extensions.Arg", { kind: ParameterKind.Ordinary, hasDefault: false }],
  ["mypy_extensions.DefaultArg", { kind: ParameterKind.Ordinary, hasDefault: true }],
  ["mypy_extensions.NamedArg", { kind: ParameterKind.KeywordOnly, hasDefault: false }],
  ["mypy_extensions.DefaultNamedArg", { kind: ParameterKind.KeywordOnly, hasDefault: true }],
  ["mypy_extensions.VarArg", { kind: ParameterKind.Star, hasDefault: false }],
  ["mypy_extensions.KwArg", { kind: ParameterKind.DoubleStar, hasDefault: false }],
]);

export function argumentConstructorType(call: CallExpr): Expression | undefined {
  return positionalValues(call.args).at(0) ?? keywordValue(call.args, "type");
}

export function evaluateArgumentConstructors(items: readonly Expression[], site: TypeSite): Parameter[] {
  const parameters: Parameter[] = [];
  for (const item of items) {
    const parameter = item.kind === NodeKind.Call ? constructedParameter(item, site) : plainParameter(item, site);
    const problem = orderProblem(parameters, parameter);
    if (problem !== undefined) site.report(item, problem);
    parameters.push(parameter);
  }
  return parameters;
}

function plainParameter(item: Expression, site: TypeSite): Parameter {
  const type = evaluateType(item, site, Allowed.Unpack);
  if (type.kind === TypeKind.Unpack) return parameterOf(ParameterKind.Star, undefined, starItemType(type));
  return parameterOf(ParameterKind.PositionalOnly, undefined, type);
}

function constructedParameter(call: CallExpr, site: TypeSite): Parameter {
  const fullName = fullNameOf(site.scope, call.callee, site.header);
  const shape = CONSTRUCTORS.get(fullName ?? "");
  if (shape === undefined) {
    const written = dottedName(call.callee) ?? "";
    const message =
      fullName === undefined && written !== "" ? undefinedName(written) : unknownArgumentConstructor(written);
    return parameterOf(ParameterKind.PositionalOnly, undefined, rejectType(site, call, message));
  }
  const positionals = positionalValues(call.args);
  const isRepeated = (name: string, index: number): boolean =>
    positionals.length > index && keywordValue(call.args, name) !== undefined;
  const hasStranger = call.args.some(({ name }) => name !== undefined && name.id !== "type" && name.id !== "name");
  if (hasStranger || positionals.length > 2 || isRepeated("type", 0) || isRepeated("name", 1)) {
    site.report(call, malformedArgumentConstructor());
  }
  const typeNode = argumentConstructorType(call);
  const nameNode = positionals.at(1) ?? keywordValue(call.args, "name");
  const name = nameNode?.kind === NodeKind.Str ? nameNode.value : undefined;
  const { kind, hasDefault } = shape;
  if (kind === ParameterKind.Star || kind === ParameterKind.DoubleStar) {
    if (name !== undefined) site.report(call, namedStarConstructor());
    return parameterOf(kind, undefined, typeNode ? evaluateStarAnnotation(kind, typeNode, site) : SPECIAL_ANY);
  }
  const type = typeNode ? evaluateType(typeNode, site) : SPECIAL_ANY;
  const isNameless = name === undefined && kind === ParameterKind.Ordinary;
  return parameterOf(isNameless ? ParameterKind.PositionalOnly : kind, name, type, hasDefault);
}

function orderProblem(earlier: readonly Parameter[], parameter: Parameter): Message | undefined {
  if (parameter.name !== undefined && earlier.some(({ name }) => name === parameter.name)) {
    return repeatedCallableParameter(parameter.name);
  }
  const rank = ({ kind, hasDefault }: Parameter): number =>
    kind <= ParameterKind.Ordinary ? Number(hasDefault) : kind;
  const isSingle = parameter.kind === ParameterKind.Star || parameter.kind === ParameterKind.DoubleStar;
  const isMisplaced = earlier.some(
    (other) => rank(other) > rank(parameter) || (isSingle && other.kind === parameter.kind),
  );
  return isMisplaced ? callableParametersOutOfOrder() : undefined;
}
