// When a function, an overloaded function or a class object is below another type.

import { ParameterKind } from "../../syntax/tree";
import type { TypeContext } from "../context";
import { copyCallable, parameterOf, SPECIAL_ANY, unionOf } from "../create";
import type { ParameterList } from "../shapes/signatures";
import { constructedType, isClassObject, isPositional, keywordName, signaturesOf } from "../shapes/signatures";
import { fitSignatures } from "../solving/fit-functions";
import { specialize } from "../solving/instantiate";
import { substitute } from "../substitute";
import type { CallableType, FunctionLike, Instance, OverloadedType, Parameter, ProperType, Type } from "../type";
import { TypeKind } from "../type";
import { callSignatureOf, implementsProtocol } from "./protocols";
import { Relation } from "./relation";
import { takesArgumentsOf, takesCallsOf } from "./signatures";
import { relates } from "./subtype";

export function functionRelates(cx: TypeContext, left: FunctionLike, right: ProperType, mode: Relation): boolean {
  switch (right.kind) {
    case TypeKind.Callable:
      if (left.kind === TypeKind.Callable) return signatureRelates(cx, left, right, mode);
      return (
        left.items.some((item) => signatureRelates(cx, item, right, mode)) || itemsRelateTogether(cx, left, right, mode)
      );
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

export function parameterListsRelate(
  cx: TypeContext,
  left: ParameterList,
  right: ParameterList,
  mode: Relation,
): boolean {
  // `[*Any, **Any]` as the value of a ParamSpec is gradual in either relation.
  return takesArgumentsOf(cx, left, right, mode & ~Relation.Proper, (a, b) => relates(cx, a, b, mode));
}

function signatureRelates(cx: TypeContext, left: CallableType, right: CallableType, mode: Relation): boolean {
  if (left === right) return true;
  if (right.constructs !== undefined && left.constructs === undefined) return false;
  if (right.guard !== undefined && left.guard?.isTypeIs !== right.guard.isTypeIs) return false;
  const special = specialize(cx, left, right, fitSignatures);
  if (special === undefined || !relates(cx, special.returns, right.returns, mode)) return false;
  if (special.guard !== undefined && right.guard !== undefined) {
    if (!relates(cx, special.guard.type, right.guard.type, mode)) return false;
    // `TypeIs` narrows in both branches, so it is invariant.
    if (right.guard.isTypeIs && !relates(cx, right.guard.type, special.guard.type, mode)) return false;
  }
  return takesCallsOf(cx, special, right, mode);
}

/** Overloads for `int` and for `str` serve as one function of `int | str`. mypy doesn't ask that every combination has one. */
function itemsRelateTogether(cx: TypeContext, left: OverloadedType, right: CallableType, mode: Relation): boolean {
  if (!cx.options.rules.overloadsFitUnionSignatures) return false;
  const [first] = left.items;
  const isLikeFirst = (parameter: Parameter, index: number): boolean => {
    const model = first.parameters[index];
    if (parameter.hasDefault !== model.hasDefault) return false;
    return isPositional(model)
      ? isPositional(parameter)
      : parameter.kind === model.kind && keywordName(parameter) === keywordName(model);
  };
  if (
    !left.items.every(
      ({ parameters }) => parameters.length === first.parameters.length && parameters.every(isLikeFirst),
    )
  )
    return false;
  const parameters = first.parameters.map((model, index) => {
    const all = left.items.map((item) => item.parameters[index]);
    const kind = all.every((each) => keywordName(each) === keywordName(model))
      ? model.kind
      : ParameterKind.PositionalOnly;
    return parameterOf(kind, model.name, unionOf(all.map(({ type }) => type)), model.hasDefault);
  });
  const returns = unionOf(left.items.map((item) => item.returns));
  const variables = left.items.flatMap((item) => item.variables);
  return signatureRelates(cx, copyCallable(first, { parameters, returns, variables, guard: undefined }), right, mode);
}

/**
 * Each of the right's signatures is served by the first of the left's that fits it, and these must come in the same
 * order. A left signature that serves none, and comes earlier, must not be for the same calls: it would catch them.
 */
function overloadsRelate(cx: TypeContext, left: OverloadedType, right: OverloadedType, mode: Relation): boolean {
  const servers: number[] = [];
  return right.items.every((wanted) => {
    const start = servers.at(-1) ?? 0;
    const server = left.items.findIndex((item, index) => index >= start && signatureRelates(cx, item, wanted, mode));
    const intercepts = (item: CallableType, index: number): boolean =>
      !servers.includes(index) && (takesCallsOf(cx, item, wanted, mode) || takesCallsOf(cx, wanted, item, mode));
    if (server < 0 || left.items.slice(0, server).some(intercepts)) return false;
    servers.push(server);
    return true;
  });
}
