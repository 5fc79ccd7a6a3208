// How a message names what is called, and where it points.

import type { ReportDetails } from "../../diagnostics/diagnostic";
import { ScopeKind } from "../../names/handles";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { CallableType, Parameter } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallSettings } from "./argument";

export function calleeLabel({ name, definition, constructs }: CallableType): string {
  if (name === undefined) return "this callable";
  const owner = constructs === undefined ? definition?.parent : undefined;
  return owner?.kind === ScopeKind.Class ? `"${owner.name}.${name}"` : `"${name}"`;
}

export function parameterLabel({ kind, name, type }: Parameter, index: number): string {
  const stars = kind === ParameterKind.Star ? "*" : kind === ParameterKind.DoubleStar ? "**" : "";
  if (type.kind === TypeKind.ParamSpec) return `"${stars}${type.flavor}"`;
  if (name !== undefined) return `"${stars}${name}"`;
  return stars === "" ? `parameter ${index + 1}` : `"${stars}${stars === "*" ? "args" : "kwargs"}"`;
}

/** Links an error to the callee's definition. With the settings of a written call, it underlines just the callee's name. */
export function calleeDetails(settings: CallSettings | undefined, signature: CallableType): ReportDetails {
  const callee = settings?.node?.callee;
  const focus = callee?.kind === NodeKind.Attribute ? callee.name : callee;
  const { definition } = signature;
  if (definition === undefined) return { focus };
  const path: string[] = [];
  for (let scope = definition; scope.parent !== undefined; scope = scope.parent) path.unshift(scope.name);
  return {
    focus,
    declaration: { module: definition.module.fullName, path, text: `${calleeLabel(signature)} is defined here` },
  };
}
