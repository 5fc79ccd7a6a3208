// The types that declarations can't spell out: those of unannotated variables, asked for from outside their target.
// Running only a slice of the target keeps the cost small, and makes a cycle only where values really form one.

import { contextOf } from "../declarations/context";
import { functionInfo } from "../declarations/functions/function-info";
import { defineQuery } from "../engine/query";
import { DeclarationKind } from "../names/declaration";
import { optionsOf } from "../names/fingerprints";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../names/handles";
import { bodyOf, declarationsOf, functionSyntax, topLevelOf } from "../names/syntax-access";
import { dottedName, hasAnnotations } from "../syntax/shapes";
import type { Expression, Statement } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { ERROR_ANY, UNANNOTATED_ANY } from "../types/create";
import { eraseKnownValues } from "../types/erase";
import type { Type } from "../types/type";
import { AnyReason, TypeKind } from "../types/type";
import type { Checker } from "./checker";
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
    if (!mayWiden) {
      const isAlone = value !== undefined && isScalarLiteral(value);
      const { inferred, flow } = isAlone ? runAlone(symbol, statement) : runSlice(symbol, statement, undefined);
      // A cycle of plain names is reported by the pass over names.
      if (flow.hasMetCycle && symbol.scope.kind === ScopeKind.Class && isMereGuess(inferred.get(symbol)))
        return undefined;
      if (inferred.has(symbol) && !flow.everPartial?.has(symbol)) return inferred.get(symbol);
    }
    return (
      runSlice(symbol, statement, dottedName(target)).inferred.get(symbol) ??
      // Where types make the definition unreachable, it still says what the variable is.
      runAlone(symbol, statement).inferred.get(symbol) ??
      // A walrus in the header of a function, which belongs to that function's target.
      (value === undefined
        ? ERROR_ANY
        : eraseKnownValues(contextOf(symbol.module), isolatedExpressionType(binder, value)))
    );
  },
  { onCycle: () => undefined },
);

/** The `Any` that reading a variable of unknown type leaves behind. */
function isMereGuess(type: Type | undefined): boolean {
  return type?.kind === TypeKind.Any && (type.reason === AnyReason.Error || type.reason === AnyReason.Derived);
}

function isScalarLiteral({ kind }: Expression): boolean {
  return kind <= NodeKind.Bytes ? kind !== NodeKind.Name : kind === NodeKind.True || kind === NodeKind.False;
}

function runSlice(symbol: SymbolHandle, definition: Statement, followed: string | undefined): Checker {
  const { target } = symbol.binder;
  const isFunction = target.kind === ScopeKind.Function;
  const root = isFunction ? bodyOf(target).statements() : topLevelOf(target.module);
  const slice = sliceOf({ root, isFunction, definition, followed });
  const c = createChecker(target.parent ?? target, { slice });
  if (isFunction) checkFunctionBody(c, target, functionSyntax(target));
  else checkModuleBody(c, slice.size === 1 && followed === undefined && symbol.scope === target ? [definition] : root);
  return c;
}

function runAlone(symbol: SymbolHandle, definition: Statement): Checker {
  const c = createChecker(symbol.binder, { slice: new Set([definition]) });
  checkModuleBody(c, [definition]);
  return c;
}

/** Whether mypy looks at the function's body. */
export function isCheckedFunction(definition: Scope): boolean {
  const isTyped = optionsOf(definition.module).checkUntypedDefs || hasAnnotations(functionSyntax(definition));
  return isTyped && !functionInfo(definition).isNoTypeCheck;
}

export function isolatedExpressionType(scope: Scope, expression: Expression): Type {
  return checkExpression(createChecker(scope), expression);
}
