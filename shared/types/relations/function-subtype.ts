// When a function, an overloaded function or a class object is below another type.

import type { TypeContext } from "../context";
import { SPECIAL_ANY } from "../create";
import type { ParameterList } from "../shapes/signatures";
import { constructedType, isClassObject, signaturesOf } from "../shapes/signatures";
import { substitute } from "../substitute";
import type { CallableType, FunctionLike, Instance, OverloadedType, ProperType, Type } from "../type";
import { TypeKind } from "../type";
import type { CallableComparison } from "./callable-compatibility";
import { areParametersCompatible, isCallableCompatible, unifyGenericCallable } from "./callable-compatibility";
import { callSignatureOf, implementsProtocol } from "./protocols";
import { Relation } from "./relation";
import { relates } from "./subtype";

export function functionRelates(cx: TypeContext, left: FunctionLike, right: ProperType, mode: Relation): boolean {
  switch (right.kind) {
    case TypeKind.Callable:
      if (left.kind === TypeKind.Callable) return signatureRelates(cx, left, right, mode);
      return left.items.some((item) => signatureRelates(cx, item, right, mode));
    case TypeKind.Overloaded:
      if (left.kind === TypeKind.Callable) return right.items.every((item) => signatureRelates(cx, left, item, mode));
      return overloadsRelate(cx, left, right, mode);
    case TypeKind.Instance:
      return functionFitsInstance(cx, left, right, mode);
    case TypeKind.TypeOf: {
      const constructed = constructedType(left);
      // The class itself, not yet given arguments, is the class of all its specialisations.
      return (
        constructed !== undefined && relates(cx, withoutOwnVariables(cx, left, constructed, mode), right.item, mode)
      );
    }
    default:
      return false;
  }
}

function withoutOwnVariables(cx: TypeContext, owner: FunctionLike, type: Type, mode: Relation): Type {
  const { variables } = signaturesOf(owner)[0];
  if (variables.length === 0 || mode & Relation.Proper) return type;
  const substitution = new Map<number, Type>();
  for (const variable of variables) {
    const byDefault = cx.options.rules.bareClassTakesDefaults ? variable.default : undefined;
    substitution.set(
      variable.variableId,
      byDefault === undefined ? SPECIAL_ANY : substitute(cx, byDefault, substitution),
    );
  }
  return substitute(cx, type, substitution);
}

function functionFitsInstance(cx: TypeContext, left: FunctionLike, right: Instance, mode: Relation): boolean {
  const { fallback } = signaturesOf(left)[0];
  if (cx.facts.hierarchy(right.cls).isProtocol) {
    if (isClassObject(left) && implementsProtocol(cx, left, right, mode)) return true;
    if (cx.facts.protocolMembers(right.cls).includes("__call__")) {
      const call = callSignatureOf(cx, right);
      return (
        call !== undefined && relates(cx, left, call, mode) && implementsProtocol(cx, fallback, right, mode, "__call__")
      );
    }
  }
  return relates(cx, fallback, right, mode);
}

function comparisonFor(cx: TypeContext, mode: Relation): CallableComparison {
  return {
    isCompatible: (a, b) => relates(cx, a, b, mode),
    isProper: (mode & Relation.Proper) !== 0,
    ignoreParameterNames: (mode & Relation.IgnoreParameterNames) !== 0,
  };
}

export function parameterListsRelate(
  cx: TypeContext,
  left: ParameterList,
  right: ParameterList,
  mode: Relation,
): boolean {
  // `[*Any, **Any]` as the value of a ParamSpec is gradual in either relation.
  return areParametersCompatible(cx, left, right, { ...comparisonFor(cx, mode), isProper: false });
}

function signatureRelates(cx: TypeContext, left: CallableType, right: CallableType, mode: Relation): boolean {
  if (left === right) return true;
  if (right.guard !== undefined && left.guard?.isTypeIs !== right.guard.isTypeIs) return false;
  const comparison = comparisonFor(cx, mode);
  if (right.guard === undefined) return isCallableCompatible(cx, left, right, comparison);
  const solved = left.variables.length === 0 ? left : unifyGenericCallable(cx, left, right, false);
  if (solved?.guard === undefined || !relates(cx, solved.guard.type, right.guard.type, mode)) return false;
  // `TypeIs` narrows in both branches, so it is invariant.
  if (right.guard.isTypeIs && !relates(cx, right.guard.type, solved.guard.type, mode)) return false;
  return isCallableCompatible(cx, left, right, comparison);
}

/**
 * Each of the right's signatures must be served, in the same order. A left signature that is passed over must not
 * accept the same calls, since it would catch them first.
 */
function overloadsRelate(cx: TypeContext, left: OverloadedType, right: OverloadedType, mode: Relation): boolean {
  const byParameters = { ...comparisonFor(cx, mode), ignoreReturn: true };
  const used = new Set<number>();
  let last = 0;
  for (const wanted of right.items) {
    let index = 0;
    for (; index < left.items.length; index++) {
      const offered = left.items[index];
      if (index >= last && signatureRelates(cx, offered, wanted, mode)) break;
      if (used.has(index)) continue;
      if (
        isCallableCompatible(cx, offered, wanted, byParameters) ||
        isCallableCompatible(cx, wanted, offered, byParameters)
      ) {
        return false;
      }
    }
    if (index === left.items.length) return false;
    used.add(index);
    last = index;
  }
  return true;
}
