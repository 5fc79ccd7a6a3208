// Every call of a base's method must work on its override. Where one doesn't, the blame goes to the smallest parts that
// explain it, since those are the lines on which people put their ignore comments:
//
//     def store(self, key: str, size: int) -> None: ...    # in the base
//     def store(                                           # here if a parameter were missing, or for the result
//         self, key: str,
//         size: bool,                                      # here, since it takes less
//     ) -> None: ...

import type { Message, ReportDetails } from "../../diagnostics/diagnostic";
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
import { includesVariable } from "../../types/traverse";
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

interface Fault {
  readonly message: Message;
  /** The index of the parameter to blame, if one is. */
  readonly parameter?: number;
}

/** False after an error. */
export function checkOverrideSignature(c: Checker, override: SignatureOverride): boolean {
  const { at, details } = override;
  const faults = faultsOf(c, override);
  for (const { message, parameter } of faults) {
    if (parameter === undefined) c.report(at, message, details);
    else c.report(override.parameters[parameter] ?? at, message, { ...details, alsoIgnoredAt: [at] });
  }
  return faults.length === 0;
}

function faultsOf(c: Checker, override: SignatureOverride): Fault[] {
  const { name, baseName, type, baseType } = override;
  if (relates(c, type, baseType, Relation.FreeParameterNames)) {
    if (override.needsInstance) return [{ message: overrideNeedsClassMethod(name, baseName) }];
    return takesMoreOperands(c, override) ? [{ message: overrideWidensOperator(name, baseName) }] : [];
  }
  const parts = pairedParts(c, override).filter(({ narrow, wide }) => !isSubtype(c, narrow, wide));
  if (parts.length > 0) return parts.map(({ blame }) => blame());
  return [{ message: overrideSignature(name, baseName, ...showPair(c, type, baseType)) }];
}

/** A parameter or the result, in the two signatures. */
interface PairedPart {
  readonly narrow: Type;
  readonly wide: Type;
  blame(): Fault;
}

/** None unless the signatures line up. The override's own type variables may stand for anything. */
function pairedParts(c: Checker, { name, baseName, type, baseType: base }: SignatureOverride): PairedPart[] {
  if (type.kind !== TypeKind.Callable || base.kind !== TypeKind.Callable || shapeOf(type) !== shapeOf(base)) return [];
  const loose = (part: Type): Type => eraseVariables(c, part, (variable) => includesVariable(type.variables, variable));
  const parameters = type.parameters.flatMap((own, parameter): PairedPart[] => {
    const original = base.parameters.find((other, index) => isSameSlot(own, other, index === parameter));
    if (original === undefined) return [];
    const label = own.name === undefined ? `${parameter + 1}` : `"${own.name}"`;
    const blame = (): Fault => ({
      message: overrideParameter(label, baseName, ...showPair(c, own.type, original.type)),
      parameter,
    });
    return [{ narrow: original.type, wide: loose(own.type), blame }];
  });
  const blame = (): Fault => ({ message: overrideReturn(name, baseName, ...showPair(c, type.returns, base.returns)) });
  return [...parameters, { narrow: loose(type.returns), wide: base.returns, blame }];
}

function shapeOf({ parameters }: CallableType): string {
  return `${parameters.filter((each) => isPositional(each) && !each.hasDefault).length} of ${parameters.length}`;
}

function isSameSlot(own: Parameter, other: Parameter, isSamePlace: boolean): boolean {
  if (own.kind === ParameterKind.KeywordOnly) return other.kind === own.kind && other.name === own.name;
  return isSamePlace && (other.kind === own.kind || (isPositional(other) && isPositional(own)));
}

/** An operand that the base rejects goes to the reflected method, whose result may be quite different. */
function takesMoreOperands(c: Checker, { name, type, baseType }: SignatureOverride): boolean {
  if (type.kind !== TypeKind.Overloaded || !isForwardOperatorMethod(name)) return false;
  const [own, inherited] = [type, baseType].map((method) =>
    unionOf(signaturesOf(method).flatMap((item) => operandOf(c, item))),
  );
  return !isSubtype(c, own, inherited);
}

/** With the method's type variables at their bounds. */
function operandOf(c: Checker, { parameters, variables }: CallableType): Type[] {
  const bounds = variables.flatMap((each) =>
    each.kind === TypeKind.TypeVar ? [[each.variableId, each.upperBound] as const] : [],
  );
  return parameters.slice(0, 1).map(({ type }) => substitute(c, type, new Map(bounds)));
}
