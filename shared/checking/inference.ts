// The types that declarations can't spell out: those of unannotated variables, asked for from outside their target.
// Running only a slice of the target keeps the cost small, and makes a cycle only where values really form one.

import { functionInfo } from "../declarations/functions/function-info";
import { defineQuery } from "../engine/query";
import { DeclarationKind } from "../names/declaration";
import { optionsOf } from "../names/fingerprints";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../names/handles";
import { bodyOf, declarationsOf, functionSyntax, topLevelOf } from "../names/syntax-access";
import { dottedName, hasAnnotations } from "../syntax/shapes";
import type { Expression, Statement } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { UNANNOTATED_ANY } from "../types/create";
import type { Type } from "../types/type";
import { TypeFlags, TypeKind } from "../types/type";
import { createChecker } from "./checker";
import { checkExpression } from "./expressions/expression";
import { sliceOf } from "./slice";
import { checkModuleBody } from "./statements/block";
import { checkFunctionBody } from "./statements/function-body";

export const inferredVariableType = defineQuery(
  "inferred type",
  (symbol: SymbolHandle): Type | undefined => {
    const [first] = declarationsOf(symbol);
    if (first?.kind !== DeclarationKind.Variable || first.statement === undefined) return undefined;
    const { binder } = symbol;
    if (binder.kind === ScopeKind.Function && !isCheckedFunction(binder)) return UNANNOTATED_ANY;
    const { statement, target, value } = first;
    const { allowRedefinition, allowRedefinitionOld } = optionsOf(binder.module);
    const mayWiden =
      (allowRedefinition || allowRedefinitionOld || first.form === "with") && symbol.role === SymbolRole.Name;
    if (!mayWiden && value !== undefined && isScalarLiteral(value)) return runAlone(symbol, statement);
    const initial = mayWiden ? undefined : runSlice(symbol, statement, undefined);
    if (initial !== undefined && !mayBePartial(initial)) return initial;
    // Where types make the definition unreachable, it still says what the variable is.
    return runSlice(symbol, statement, dottedName(target)) ?? runAlone(symbol, statement);
  },
  { onCycle: () => undefined },
);

function isScalarLiteral({ kind }: Expression): boolean {
  return kind <= NodeKind.Bytes ? kind !== NodeKind.Name : kind === NodeKind.True || kind === NodeKind.False;
}

/** An empty container that nothing completed has `Any` arguments. */
function mayBePartial(type: Type): boolean {
  return type.kind === TypeKind.None || (type.kind !== TypeKind.Any && (type.flags & TypeFlags.HasAny) !== 0);
}

function runSlice(symbol: SymbolHandle, definition: Statement, followed: string | undefined): Type | undefined {
  const { target } = symbol.binder;
  const isFunction = target.kind === ScopeKind.Function;
  const root = isFunction ? bodyOf(target).statements() : topLevelOf(target.module);
  const slice = sliceOf({ root, isFunction, definition, followed });
  const c = createChecker(target.parent ?? target, { slice });
  if (isFunction) checkFunctionBody(c, target, functionSyntax(target));
  else checkModuleBody(c, slice.size === 1 && followed === undefined && symbol.scope === target ? [definition] : root);
  return c.inferred.get(symbol);
}

function runAlone(symbol: SymbolHandle, definition: Statement): Type | undefined {
  const c = createChecker(symbol.binder, { slice: new Set([definition]) });
  checkModuleBody(c, [definition]);
  return c.inferred.get(symbol);
}

/** Whether mypy looks at the function's body. */
export function isCheckedFunction(definition: Scope): boolean {
  const isTyped = optionsOf(definition.module).checkUntypedDefs || hasAnnotations(functionSyntax(definition));
  return isTyped && !functionInfo(definition).isNoTypeCheck;
}

export function isolatedExpressionType(scope: Scope, expression: Expression): Type {
  return checkExpression(createChecker(scope), expression);
}
