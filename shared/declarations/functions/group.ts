// The adjacent definitions of one name that make one function: overloads, or a property's accessors.

import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import type { Scope, SymbolHandle } from "../../names/handles";
import { declarationsOf, scopeOf } from "../../names/syntax-access";
import { functionFallback } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { callableOf, ERROR_ANY, overloadedOf, SPECIAL_ANY } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import type { CallableType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { contextOf, servicesOf } from "../context";
import { starParameters } from "../type-expressions/callable";
import { deprecationInDecorator, functionInfo } from "./function-info";
import { signatureOf } from "./signature";

export interface FunctionGroup {
  readonly first: Scope;
  readonly overloads: readonly Scope[];
  readonly implementation: Scope | undefined;
  readonly setter: Scope | undefined;
  readonly deleter: Scope | undefined;
  /** Several decorated definitions that are neither, as with the setter of a home-made property. */
  readonly isAmbiguous: boolean;
}

const NO_OVERLOADS: readonly Scope[] = [];

/** The first run of definitions of a name that `def` defines. */
export const functionGroup = defineQuery("function group", (symbol: SymbolHandle): FunctionGroup => {
  const run: Scope[] = [];
  let firstRun: number | undefined;
  for (const declaration of declarationsOf(symbol)) {
    if (declaration.kind !== DeclarationKind.Function) continue;
    firstRun ??= declaration.run;
    if (declaration.run === firstRun) run.push(scopeOf(symbol.binder, declaration.statement));
  }
  const [first] = run;
  if (first === undefined) throw new Error(`${symbol.fullName} is not a function`);
  const single = {
    first,
    overloads: NO_OVERLOADS,
    implementation: undefined,
    setter: undefined,
    deleter: undefined,
    isAmbiguous: false,
  };
  const info = functionInfo(first);
  if (run.length === 1 && !info.isOverload) return single;
  if (info.isProperty && !info.isOverload) {
    const setter = run.find((definition) => functionInfo(definition).isSetter);
    return { ...single, setter, deleter: run.find((definition) => functionInfo(definition).isDeleter) };
  }
  const overloads = run.filter((definition) => functionInfo(definition).isOverload);
  if (overloads.length === 0) return { ...single, isAmbiguous: run.length > 1 };
  return { ...single, overloads, implementation: run.findLast((definition) => !overloads.includes(definition)) };
});

/** One definition's type, after its decorators. */
export function definitionType(definition: Scope): Type {
  const { isNoTypeCheck, appliedDecorators } = functionInfo(definition);
  if (isNoTypeCheck && !optionsOf(definition.module).rules.noTypeCheckKeepsParameters) return SPECIAL_ANY;
  if (appliedDecorators.length === 0) return signatureOf(definition);
  return servicesOf(definition.module.program).inference.decoratedType(definition);
}

/** The type of the name: decorated, with all its overloads. For a property, the getter's. */
export const functionTypeOf = defineQuery(
  "function type",
  (symbol: SymbolHandle): Type | undefined => {
    const { first, overloads, isAmbiguous } = functionGroup(symbol);
    if (isAmbiguous) return ERROR_ANY;
    if (overloads.length === 0) return definitionType(first);
    const cx = contextOf(symbol.module);
    const items = overloads.flatMap((definition) => overloadItems(cx, definition));
    return items.length > 0 ? overloadedOf(items) : ERROR_ANY;
  },
  { onCycle: () => undefined },
);

function overloadItems(cx: TypeContext, definition: Scope): readonly CallableType[] {
  const type = properType(cx, definitionType(definition));
  if (isFunctionLike(type)) return signaturesOf(type);
  if (type.kind === TypeKind.Instance) {
    const call = cx.facts.structuralMember(cx, type, "__call__", type)?.type;
    if (call?.kind === TypeKind.Callable) return [call];
  }
  const { name } = signatureOf(definition);
  return [
    callableOf({
      parameters: starParameters(SPECIAL_ANY),
      returns: SPECIAL_ANY,
      fallback: functionFallback(cx),
      name,
      definition,
    }),
  ];
}

/** Why a class or a function as a whole is deprecated. A single overload or a setter has its own reason. */
export const deprecationOf = defineQuery("deprecation", (symbol: SymbolHandle): string | undefined => {
  const declaration = declarationsOf(symbol).at(0);
  if (declaration?.kind === DeclarationKind.Class) {
    return declaration.statement.decorators
      .map((decorator) => deprecationInDecorator(decorator, symbol.binder))
      .find((reason) => reason !== undefined);
  }
  if (declaration?.kind !== DeclarationKind.Function) return undefined;
  const { first, overloads, implementation } = functionGroup(symbol);
  const definition = overloads.length > 0 ? implementation : first;
  return definition && functionInfo(definition).deprecation;
});

export const isDefinedByDef = defineQuery("has def", (symbol: SymbolHandle): boolean =>
  declarationsOf(symbol).some((declaration) => declaration.kind === DeclarationKind.Function),
);
