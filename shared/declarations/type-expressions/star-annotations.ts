import { kwargsUnpackNeedsTypedDict, wrongParamSpecComponent } from "../../diagnostics/messages/type-expressions";
import type { Expression } from "../../syntax/tree";
import { ParameterKind } from "../../syntax/tree";
import { unpackOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { variableInScope } from "../generics/scoping";
import { paramSpecComponentOf, paramSpecFlavor, starItemType, unpackOperandOf } from "./callable";
import { evaluateType } from "./evaluate";
import type { TypeSite } from "./site";
import { rejectType, siteContext } from "./site";
import { evaluateUnpackOperand, unpackEvaluated } from "./special-form";

/** The annotation of `*args` or `**kwargs`, where `P.args`, `*Ts` and `Unpack[SomeTypedDict]` belong. */
export function evaluateStarAnnotation(kind: ParameterKind, node: Expression, site: TypeSite): Type {
  const flavor = kind === ParameterKind.Star ? "args" : "kwargs";
  const component = paramSpecComponentOf(node, site);
  if (component !== undefined) {
    const variable = variableInScope(component.symbol, node, site);
    if (variable.kind !== TypeKind.ParamSpec) return variable;
    if (component.name !== flavor) site.report(node, wrongParamSpecComponent(variable.name, flavor));
    if (component.name !== "args" && component.name !== "kwargs") evaluateType(node, site);
    return paramSpecFlavor(siteContext(site), variable, flavor);
  }
  const operand = unpackOperandOf(node, site);
  if (operand === undefined) return evaluateType(node, site);
  const item = evaluateUnpackOperand(operand, site);
  if (kind === ParameterKind.Star) return starItemType(unpackEvaluated(item, node, site));
  if (item.kind === TypeKind.Any) return item;
  const target = properType(siteContext(site), item);
  return target.kind === TypeKind.TypedDict ? unpackOf(target) : rejectType(site, node, kwargsUnpackNeedsTypedDict());
}
