/** The annotation of `*args` or `**kwargs`, where `P.args`, `*Ts` and `Unpack[SomeTypedDict]` belong. */
export function evaluateStarAnnotation(kind: ParameterKind, node: Expression, site: TypeSite): Type {
  const flavor = kind === ParameterKind.Star ? "args" : "kwargs";
  const component = paramSpecComponentOf(node, site);
  if (component !== undefined) {
    const variable = variableInScope(component.symbol, node, site);
    if (variable.kind !== TypeKind.ParamSpec) return variable;
    if (component.name !== flavor) site.report(node, wrongParamSpecComponent(variable.name, flavor));
    if (component.name !== "args" && component.name !== "kwargs") return evaluateType(node, site);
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
