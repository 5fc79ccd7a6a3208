import type { ReportDetails } from "../../diagnostics/diagnostic";
import {
  overrideNeedsClassMethod,
  overrideParameter,
  overrideReturn,
  overrideSignature,
  overrideWidensOperator,
} from "../../diagnostics/messages/classes";
import type { ParameterNode } from "../../syntax/tree";
import { ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { unionOf } from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { showPair } from "../../types/printing/show";
import { Relation } from "../../types/relations/relation";
import { isSubtype, relates } from "../../types/relations/subtype";
import { isPositional, signaturesOf } from "../../types/shapes/signatures";
import { substitute } from "../../types/substitute";
import type { CallableType, FunctionLike, Parameter, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { isForwardOperatorMethod } from "../functions/operator-methods";

/** Two signatures, both with `self` bound or both without, of which the first must be able to stand in for the second. */
export interface SignatureOverride {
  readonly name: string;
  readonly baseName: string;
  readonly type: FunctionLike;
  readonly baseType: FunctionLike;
  /** The base can be called on the class, and the override can't. */
  readonly needsInstance: boolean;
  /** Where each parameter of `type` is written, if that is known. */
  readonly parameters: readonly ParameterNode[];
  readonly at: Span;
  readonly details?: ReportDetails;
}

/** Reports the parameters or the return type at fault if it can tell which, and else the whole. False after an error. */
export function checkOverrideSignature(c: Checker, override: SignatureOverride): boolean {
  const { name, baseName, type, baseType, at, details } = override;
  if (!relates(c, type, baseType, Relation.FreeParameterNames)) {
    const isPinpointed =
      type.kind === TypeKind.Callable &&
      baseType.kind === TypeKind.Callable &&
      reportParts(c, override, type, baseType);
    if (!isPinpointed) c.report(at, overrideSignature(name, baseName, ...showPair(c, type, baseType)), details);
  } else if (override.needsInstance) c.report(at, overrideNeedsClassMethod(name, baseName), details);
  else if (widensOperator(c, override)) c.report(at, overrideWidensOperator(name, baseName), details);
  else return true;
  return false;
}

/** An operand that the base rejects goes to the reverse method, whose result may be quite different. */
function widensOperator(c: Checker, { name, type, baseType }: SignatureOverride): boolean {
  if (type.kind !== TypeKind.Overloaded || !isForwardOperatorMethod(name)) return false;
  const operands = (method: FunctionLike): Type =>
    unionOf(
      signaturesOf(method).flatMap((item) =>
        item.parameters.slice(0, 1).map((first) => eraseToBounds(c, first.type, item)),
      ),
    );
  return !isSubtype(c, operands(type), operands(baseType));
}

function eraseToBounds(c: Checker, type: Type, signature: CallableType): Type {
  const bounds = signature.variables.flatMap((variable) =>
    variable.kind === TypeKind.TypeVar ? [[variable.variableId, variable.upperBound] as const] : [],
  );
  return substitute(c, type, new Map(bounds));
}

function requiredPositionals(signature: CallableType): number {
  return signature.parameters.filter((parameter) => isPositional(parameter) && !parameter.hasDefault).length;
}

function reportParts(c: Checker, override: SignatureOverride, type: CallableType, base: CallableType): boolean {
  if (type.parameters.length !== base.parameters.length || requiredPositionals(type) !== requiredPositionals(base)) {
    return false;
  }
  const { name, baseName, at, details } = override;
  const erased = (part: Type): Type =>
    eraseVariables(c, part, (variable) => type.variables.some((own) => own.variableId === variable.variableId));
  let isReported = false;
  type.parameters.forEach((parameter, index) => {
    const original = counterpart(parameter, index, base);
    if (original === undefined || isSubtype(c, original.type, erased(parameter.type))) return;
    const label = parameter.name === undefined ? `${index + 1}` : `"${parameter.name}"`;
    const message = overrideParameter(label, baseName, ...showPair(c, parameter.type, original.type));
    c.report(override.parameters[index] ?? at, message, { ...details, alsoIgnoredAt: [at] });
    isReported = true;
  });
  if (isSubtype(c, erased(type.returns), base.returns)) return isReported;
  c.report(at, overrideReturn(name, baseName, ...showPair(c, type.returns, base.returns)), details);
  return true;
}

function counterpart(parameter: Parameter, index: number, base: CallableType): Parameter | undefined {
  if (parameter.kind === ParameterKind.KeywordOnly) {
    return base.parameters.find((other) => other.kind === parameter.kind && other.name === parameter.name);
  }
  const other = base.parameters[index];
  return other.kind === parameter.kind || (isPositional(other) && isPositional(parameter)) ? other : undefined;
}
