// The types of values annotated `P.args` and `P.kwargs`, once `P` is known.

import { ParameterKind } from "../../syntax/tree";
import { namedInstance, objectType, plainTuple, strType } from "../builtins";
import type { TypeContext } from "../context";
import { copyVariable, NEVER, typedDictOf, unionOf } from "../create";
import { upperBoundOf } from "../erase";
import type { Parameter, ParamSpecType, Type, TypedDictItem } from "../type";
import { TypeKind } from "../type";
import { doubleStarParameterOf, isPositional, keywordName, plainParameters, positionalItems } from "./signatures";

export function paramSpecComponent(cx: TypeContext, component: ParamSpecType, value: Type): Type {
  if (value.kind === TypeKind.ParamSpec) return copyVariable(value, { flavor: component.flavor, prefix: [] });
  if (value.kind !== TypeKind.Parameters) return value;
  if (value.variables.length > 0) return upperBoundOf(cx, component);
  const parameters = plainParameters(cx, value.parameters);
  return component.flavor === "args" ? positionalArgumentsType(cx, parameters) : keywordArgumentsType(cx, parameters);
}

/** One tuple for each number of arguments that a call may pass by position. */
function positionalArgumentsType(cx: TypeContext, parameters: readonly Parameter[]): Type {
  const items = positionalItems(cx, parameters);
  const least = parameters.findLastIndex((each) => each.kind === ParameterKind.PositionalOnly && !each.hasDefault) + 1;
  const most = parameters.filter(isPositional).length;
  const shapes: Type[] = [];
  for (let count = least; count <= most; count++) shapes.push(plainTuple(cx, items.slice(0, count)));
  return unionOf([...shapes, plainTuple(cx, items)]);
}

function keywordArgumentsType(cx: TypeContext, parameters: readonly Parameter[]): Type {
  const rest = doubleStarParameterOf(parameters)?.type;
  const items: TypedDictItem[] = [];
  for (const parameter of parameters) {
    const name = keywordName(parameter);
    const isRequired = parameter.kind === ParameterKind.KeywordOnly && !parameter.hasDefault;
    if (name !== undefined) items.push({ name, type: parameter.type, isRequired, isReadOnly: false });
  }
  const dict = namedInstance(cx, "builtins.dict", [strType(cx), rest ?? objectType(cx)]);
  if (rest !== undefined && items.length === 0) return dict;
  return typedDictOf(dict, { items, extraItems: rest === undefined ? { type: NEVER, isReadOnly: false } : undefined });
}
