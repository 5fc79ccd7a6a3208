// `dataclasses.replace(obj, x=1)` and `attrs.evolve(obj, x=1)` take the fields of their first argument as keywords.
// Given a union they take what suits every item.

import type { Checker } from "../../checking/checker";
import { silently } from "../../checking/checker";
import { checkExpression } from "../../checking/expressions/expression";
import type { PluginCall } from "../../checking/plugin-hooks";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { ArgumentKind, ParameterKind } from "../../syntax/tree";
import { functionFallback } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { callableOf, NEVER, parameterOf } from "../../types/create";
import { meetTypes } from "../../types/lattice/meet";
import { mapToBase } from "../../types/shapes/instances";
import { unionItems } from "../../types/shapes/unions";
import { substituteInstance } from "../../types/substitute";
import type { CallableType, Parameter, ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";

/** The keywords that copying an instance of a class takes, or undefined if it is not a class of the right kind. */
export type ReplacementParameters = (cls: ClassHandle) => readonly Parameter[] | undefined;

/** The call's first argument, silently. */
export function firstArgumentType(c: Checker, call: PluginCall, keyword?: string): Type | undefined {
  const argument = call.args.find(
    ({ kind, name }) => kind === ArgumentKind.Positional || (name !== undefined && name === keyword),
  );
  const node = argument?.node;
  return node === undefined ? argument?.type : silently(c, () => checkExpression(c, node));
}

/** The items of a union, with type variables taken as their bounds. */
export function possibleInstances(c: Checker, type: Type): readonly ProperType[] {
  return unionItems(c, type).flatMap((item) =>
    item.kind === TypeKind.TypeVar ? possibleInstances(c, item.upperBound) : [item],
  );
}

export function replacementSignature(
  c: Checker,
  call: PluginCall,
  subject: Parameter,
  parametersOfClass: ReplacementParameters,
): CallableType | undefined {
  let shared: readonly Parameter[] | undefined;
  for (const item of possibleInstances(c, subject.type)) {
    if (item.kind !== TypeKind.Instance) return undefined;
    const holder = classHierarchy(item.cls).mro.find((cls) => parametersOfClass(cls) !== undefined);
    if (holder === undefined) return undefined;
    const instance = mapToBase(c, item, holder);
    const own = (parametersOfClass(holder) ?? []).map(({ name, type, hasDefault }) =>
      parameterOf(ParameterKind.KeywordOnly, name, substituteInstance(c, type, instance), hasDefault),
    );
    shared = shared === undefined ? own : commonKeywords(c, shared, own);
  }
  if (shared === undefined) return undefined;
  const name = call.fullName.slice(call.fullName.lastIndexOf(".") + 1);
  return callableOf({ parameters: [subject, ...shared], returns: subject.type, fallback: functionFallback(c), name });
}

/** A keyword that only one side has takes `Never`, so that passing it is an error that names it. */
function commonKeywords(c: Checker, left: readonly Parameter[], right: readonly Parameter[]): readonly Parameter[] {
  const names = new Set([...left, ...right].map((parameter) => parameter.name));
  return [...names].map((name) => {
    const [a, b] = [left, right].map((side) => side.find((parameter) => parameter.name === name));
    const type = a === undefined || b === undefined ? NEVER : meetTypes(c, a.type, b.type);
    return parameterOf(ParameterKind.KeywordOnly, name, type, (a?.hasDefault ?? true) && (b?.hasDefault ?? true));
  });
}
