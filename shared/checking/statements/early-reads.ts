// Where mypy checks functions in the order of their text, one that stands between a variable's `None` and the
// assignment that completes its type sees only `None`:
//
//     client = None
//     def current() -> Client:
//         return client        # `None` here
//     def connect() -> None:
//         global client
//         client = Client()    # `Client | None` from here on

import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { declarationsOf } from "../../names/syntax-access";
import { NodeKind } from "../../syntax/tree";
import { NONE } from "../../types/create";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { runToCompletion } from "../inference";
import { isInferredVariable } from "./variables";

/** What a read gives in the function being checked, of a global or class variable whose final type is `type`. */
export function asSeenHere(c: Checker, symbol: SymbolHandle, type: Type): Type {
  const { target } = c.scope;
  if (type.kind !== TypeKind.Union || symbol.module !== c.module || target.kind !== ScopeKind.Function) return type;
  if (symbol.binder.target.kind !== ScopeKind.Module || c.options.rules.functionsAreCheckedLast) return type;
  return isInferredVariable(symbol) && earlyReaders(symbol).includes(target) ? NONE : type;
}

const earlyReaders = defineQuery(
  "early readers",
  (symbol: SymbolHandle): readonly Scope[] => {
    const [first] = declarationsOf(symbol);
    if (first.kind !== DeclarationKind.Variable || first.value?.kind !== NodeKind.None || !first.statement) return [];
    return runToCompletion(symbol, first.statement, first.target).flow.passedWhileOpen?.get(symbol) ?? [];
  },
  { onCycle: () => [] },
);

export function notePassedFunction({ flow }: Checker, definition: Scope): void {
  flow.passedWhileOpen ??= new Map();
  for (const { symbol, isOpen } of flow.partials.values()) {
    const passed = flow.passedWhileOpen.get(symbol) ?? [];
    if (isOpen) passed.push(definition);
    flow.passedWhileOpen.set(symbol, passed);
  }
}
