import { notAnAccessor, propertyTakesArguments, setterShape } from "../../diagnostics/messages/functions";
import { dottedName, headerOf } from "../../syntax/shapes";
import { properType } from "../../types/shapes/aliases";
import { isRequired } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { DefinitionSite } from "./site";
import { firstLineOf } from "./site";

/** A property's getter takes only `self`, and what follows it under the same name must be its setter or deleter. */
export function checkPropertyDefinition(c: Checker, site: DefinitionSite, decorated: Type): void {
  const { node, name } = site;
  if (site.cls === undefined || !site.run[0].info.isProperty || site.info.isOverload) return;
  const type = properType(c, decorated);
  if (site.index === 0) {
    const takesArguments = type.kind === TypeKind.Callable && type.parameters.filter(isRequired).length > 1;
    if (takesArguments) c.report(firstLineOf(node), propertyTakesArguments(name));
    return;
  }
  const accessor = node.decorators.length === 0 ? undefined : dottedName(node.decorators[0]);
  if (accessor === `${name}.setter`) {
    const isValid = type.kind !== TypeKind.Callable || type.parameters.length === 2;
    if (!isValid) c.report(headerOf(node), setterShape(name));
  } else if (accessor !== `${name}.deleter`) c.report(firstLineOf(node), notAnAccessor(name));
}
