import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { newTypeNeedsType } from "../../diagnostics/messages/class-declarations";
import type { Expression } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { functionFallback } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { callableOf, ERROR_ANY, NONE, parameterOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { selfTypeOf } from "../../types/shapes/instances";
import type { Type } from "../../types/type";
import { contextOf } from "../context";
import { isTypeShaped, positionalValues } from "../syntax-shapes";
import { evaluateType } from "../type-expressions/evaluate";
import { rejectType, siteContext } from "../type-expressions/site";
import { classCallOf, fieldSiteOf } from "./handles";
import type { Member } from "./members";
import { synthesizedMember } from "./members";

/** `Base` in a well-formed `NewType("Name", Base)`. */
export function newTypeBaseSyntax(cls: ClassHandle): Expression | undefined {
  const definition = classCallOf(cls);
  if (definition?.form !== "NewType" || definition.call.args.length !== 2) return undefined;
  const [name, base] = positionalValues(definition.call.args);
  return name?.kind === NodeKind.Str && name.value === cls.name ? base : undefined;
}

export function evaluateNewTypeBase(cls: ClassHandle, report: Report): Type {
  const node = newTypeBaseSyntax(cls);
  const site = fieldSiteOf(cls, report);
  if (node === undefined) return ERROR_ANY;
  if (node.kind === NodeKind.Int || !isTypeShaped(node, site.scope)) return rejectType(site, node, newTypeNeedsType());
  return properType(siteContext(site), evaluateType(node, site));
}

export function newTypeInitializer(cls: ClassHandle): Member {
  const cx = contextOf(cls.module);
  const parameters = [
    parameterOf(ParameterKind.Ordinary, "self", selfTypeOf(cx, cls)),
    parameterOf(ParameterKind.Ordinary, "item", evaluateNewTypeBase(cls, ignoreReports)),
  ];
  return synthesizedMember(
    cls,
    "__init__",
    callableOf({ parameters, returns: NONE, fallback: functionFallback(cx), name: cls.name }),
  );
}
