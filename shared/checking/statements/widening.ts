// `allow_redefinition`: an assignment that doesn't fit widens the variable's own type to a union.

import { variableInfo } from "../../declarations/variables/variable";
import { DeclarationKind } from "../../names/declaration";
import { ScopeKind, type SymbolHandle } from "../../names/handles";
import { declarationsOf } from "../../names/syntax-access";
import type { NameExpr } from "../../syntax/tree";
import { eraseKnownValues } from "../../types/erase";
import { isProperSubtype, isSubtype } from "../../types/relations/subtype";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { annotationNeededFor, isCompleteType, narrowToAssigned, withUnknownsAsAny } from "./assigned-value";
import type { Assignment } from "./assignment";
import { inferRedefinition } from "./value-readings";
import { keepLoopValues } from "./variable-definition";
import { isInferredVariable } from "./variables";

/** Under `allow_redefinition`, a definition that a loop comes back to must keep what later assignments added. */
export function isWidenedInLoop(c: Checker, symbol: SymbolHandle): boolean {
  return (
    c.options.allowRedefinition &&
    c.flow.loop !== undefined &&
    c.inferred.has(symbol) &&
    !c.flow.expired?.has(symbol) &&
    mayWiden(c, symbol) &&
    symbol.scope.kind !== ScopeKind.Comprehension
  );
}

export function mayWiden(c: Checker, symbol: SymbolHandle): boolean {
  if (symbol.scope !== c.scope || variableInfo(symbol).isFinal) return false;
  return isParameterSymbol(symbol) ? c.options.rules.parametersAreRedefined : isInferredVariable(symbol);
}

function isParameterSymbol(symbol: SymbolHandle): boolean {
  return declarationsOf(symbol)[0]?.kind === DeclarationKind.Parameter;
}

export function widenVariable(
  c: Checker,
  symbol: SymbolHandle,
  target: NameExpr,
  own: Type,
  assignment: Assignment,
): void {
  const valueType = inferRedefinition(c, assignment.value, own, isParameterSymbol(symbol));
  const type = eraseKnownValues(c, valueType);
  if (type.kind !== TypeKind.None && !isCompleteType(c, type)) {
    if (!isSubtype(c, type, own)) c.report(declarationsOf(symbol)[0].nameSpan, annotationNeededFor(c, symbol, type));
    else {
      narrowToAssigned(c, target, type, own, true);
      return;
    }
  }
  const known = withUnknownsAsAny(c, type);
  const widened = isProperSubtype(c, known, own) ? own : simplifiedUnion(c, [own, known]);
  if (widened !== own) {
    c.inferred.set(symbol, widened);
    c.flow.widenings++;
  }
  narrowToAssigned(c, target, known, widened, true);
  if (assignment.form === "for") keepLoopValues(c, symbol, target, valueType);
}
