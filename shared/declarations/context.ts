import { defineQuery } from "../engine/query";
import { optionsOf } from "../names/fingerprints";
import type { Module, Scope, SymbolHandle } from "../names/handles";
import type { Program } from "../names/program";
import type { Expression } from "../syntax/tree";
import type { TypeContext, TypeFacts } from "../types/context";
import type { Type } from "../types/type";
import type { ClassHooks } from "./class-hooks";

/** What declarations need from `checking/`, which comes later in the order of layers. */
export interface Inference {
  /** The type that its first assignment gives an unannotated variable. Absent where that depends on itself. */
  variableType(symbol: SymbolHandle): Type | undefined;
  /** A function's type after its decorators, other than those that only mark it, have been applied. */
  decoratedType(definition: Scope): Type;
  /** An expression's type on its own, with no narrowing and no errors. */
  expressionType(scope: Scope, expression: Expression): Type;
}

/** The calls that go against the order of layers. The workspace supplies them. */
export interface Services {
  readonly facts: TypeFacts;
  readonly inference: Inference;
  /** Where two have a hook for the same thing, the earlier one wins. */
  readonly plugins: readonly ClassHooks[];
}

export interface Context extends TypeContext {
  readonly inference: Inference;
  readonly module: Module;
}

export function servicesOf(program: Program): Services {
  return program.services as Services;
}

/** The context that a module's declarations are evaluated in. A query takes it from its key, never from its caller. */
export const contextOf = defineQuery(
  "context",
  (module: Module): Context => {
    const { program } = module;
    const { facts, inference } = servicesOf(program);
    return { program, options: optionsOf(module), facts, inference, module };
  },
  { equals: (before, after) => before.options === after.options },
);
