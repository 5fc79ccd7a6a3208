// What plugins say that a name means in a type expression.

import type { SymbolHandle } from "../names/handles";
import type { Expression } from "../syntax/tree";
import type { Span } from "../text/span";
import type { Type } from "../types/type";
import type { ClassHooks } from "./class-hooks";
import { servicesOf } from "./context";
import type { TypeSite } from "./type-expressions/site";

export type TypeHook = (args: readonly Expression[], at: Span, site: TypeSite) => Type | undefined;

export interface TypeHooks {
  /** By the full name of the definition. A hook that gives nothing leaves the name its usual meaning. */
  readonly types?: Readonly<Record<string, TypeHook>>;
}

export function pluginType(
  symbol: SymbolHandle,
  args: readonly Expression[] | undefined,
  at: Span,
  site: TypeSite,
): Type | undefined {
  const { program } = symbol.module;
  // Only a project's own plugins have such hooks, and this is a hot path.
  if (program.project.plugins.length === 0) return undefined;
  const plugins: readonly (ClassHooks & TypeHooks)[] = servicesOf(program).plugins;
  for (const { types } of plugins) {
    const type = types?.[symbol.fullName]?.(args ?? [], at, site);
    if (type !== undefined) return type;
  }
  return undefined;
}
