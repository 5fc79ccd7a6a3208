// Where the decorators that only mark a function may stand, and which of them go together.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { definitionNameOf } from "../../declarations/type-names";
import {
  conflictingDecorators,
  decoratorAboveProperty,
  decoratorNeedsMethod,
  finalProtocolMethod,
} from "../../diagnostics/messages/functions";
import type { Scope } from "../../names/handles";
import { fullNameOf } from "../../names/resolve";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Checker } from "../checker";
import type { DefinitionSite } from "./site";
import { firstLineOf } from "./site";

const PROPERTY_DECORATORS: ReadonlySet<string> = new Set([
  "builtins.property",
  "abc.abstractproperty",
  "functools.cached_property",
  "enum.property",
  "types.DynamicClassAttribute",
]);

const METHOD_DECORATORS: ReadonlySet<string> = new Set([
  ...PROPERTY_DECORATORS,
  "abc.abstractmethod",
  "builtins.staticmethod",
  "builtins.classmethod",
  "typing.override",
  "typing.final",
]);

export function checkDecoratorMarks(c: Checker, site: DefinitionSite): void {
  const { node, info, cls } = site;
  if (node.decorators.length === 0) return;
  const names = node.decorators.map((decorator) => decoratorName(c.scope, decorator) ?? "");
  const at = firstLineOf(node);
  if (cls === undefined) {
    names.forEach((name, index) => {
      if (!METHOD_DECORATORS.has(name)) return;
      const message = decoratorNeedsMethod(name.slice(name.lastIndexOf(".") + 1));
      c.report(name === "typing.final" ? node.decorators[index] : at, message);
    });
    return;
  }
  const isStatic = names.includes("builtins.staticmethod");
  const isClassMethod = names.includes("builtins.classmethod");
  if (isStatic && isClassMethod) c.report(at, conflictingDecorators("classmethod", "staticmethod"));
  if (info.isAbstract && info.isFinal) c.report(at, conflictingDecorators("abstractmethod", "final"));
  if (info.isFinal && classHierarchy(cls).isProtocol) {
    c.report(node.decorators[names.indexOf("typing.final")] ?? at, finalProtocolMethod(site.name));
  }
  const property = names.findIndex((name) => PROPERTY_DECORATORS.has(name));
  if (property < 0) return;
  if (isStatic || isClassMethod)
    c.report(at, conflictingDecorators("property", isStatic ? "staticmethod" : "classmethod"));
  const changesProperty = (name: string, index: number): boolean =>
    index < property &&
    !METHOD_DECORATORS.has(name) &&
    !name.endsWith(".deprecated") &&
    name !== "typing.type_check_only";
  if (names.some(changesProperty)) c.report(at, decoratorAboveProperty());
}

/** The full name of `f`, in `@f` or `@f(...)`. */
export function decoratorName(scope: Scope, decorator: Expression): string | undefined {
  return decorator.kind === NodeKind.Call ? fullNameOf(scope, decorator.callee) : definitionNameOf(scope, decorator);
}
