// What plugins say that a name means in a type expression.

import type { SymbolHandle } from "../names/handles";
import type { Program } from "../names/program";
import type { Expression } from "../syntax/tree";
import type { Span } from "../text/span";
import type { ClassHandle } from "../types/class-handle";
import { instanceWithAnyArgs } from "../types/shapes/instances";
import type { Type } from "../types/type";
import type { ClassHooks } from "./class-hooks";
import { servicesOf } from "./context";
import { meaningOf, SymbolMeaning } from "./meaning";
import type { TypeSite } from "./type-expressions/site";
import { siteContext } from "./type-expressions/site";

export type TypeHook = (args: readonly Expression[], at: Span, site: TypeSite) => Type | undefined;

export interface TypeHooks {
  /** By the full name of the definition. A hook that gives nothing leaves the name its usual meaning. */
  readonly types?: Readonly<Record<string, TypeHook>>;
  /** The class that a variable stands for, where a call made one. Decide by names alone. */
  classOfVariable?(symbol: SymbolHandle): ClassHandle | undefined;
}

export function pluginType(
  symbol: SymbolHandle,
  args: readonly Expression[] | undefined,
  at: Span,
  site: TypeSite,
): Type | undefined {
  const { program } = symbol.module;
  for (const { types } of typeHooksOf(program)) {
    const type = types?.[symbol.fullName]?.(args ?? [], at, site);
    if (type !== undefined) return type;
  }
  const cls = pluginClassOfVariable(symbol);
  return cls && instanceWithAnyArgs(siteContext(site), cls);
}

export function pluginClassOfVariable(symbol: SymbolHandle): ClassHandle | undefined {
  for (const hooks of typeHooksOf(symbol.module.program)) {
    const cls = hooks.classOfVariable && meaningOf(symbol) === SymbolMeaning.Variable && hooks.classOfVariable(symbol);
    if (cls) return cls;
  }
  return undefined;
}

const NO_TYPE_HOOKS: readonly TypeHooks[] = [];

/** Only plugins that the config names have such hooks, and every annotation comes this way. */
function typeHooksOf(program: Program): readonly TypeHooks[] {
  const { plugins, options } = program.project;
  const all: readonly (ClassHooks & TypeHooks)[] = servicesOf(program).plugins;
  return plugins.length + options.plugins.length === 0 ? NO_TYPE_HOOKS : all;
}
