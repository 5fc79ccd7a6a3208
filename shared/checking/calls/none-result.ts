// Whether a callee is declared to return only `None`, so that using its result is a mistake. It goes by the
// declaration: a generic function whose `T` happens to be `None` does not count, and nor does a decorated one.

import { findMember } from "../../declarations/classes/members";
import { functionGroup } from "../../declarations/functions/group";
import { signatureOf } from "../../declarations/functions/signature";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { valueTypeOf } from "../../declarations/values";
import { variableInfo } from "../../declarations/variables/variable";
import type { Referent } from "../../names/handles";
import { ReferentKind, ScopeKind, type SymbolHandle } from "../../names/handles";
import { functionSyntax } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { properType } from "../../types/shapes/aliases";
import { classOfClassObject } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";

export function alwaysReturnsNone(
  c: Checker,
  callee: Expression,
  referent: Referent | undefined,
  receiver: Type | undefined,
): boolean {
  const isOfClass =
    callee.kind === NodeKind.Attribute &&
    referent?.kind === ReferentKind.Symbol &&
    referent.scope.kind === ScopeKind.Class;
  if (referent?.kind === ReferentKind.Symbol && !isOfClass) return symbolReturnsNone(c, referent, true);
  if (callee.kind !== NodeKind.Attribute || receiver === undefined) return false;
  const owner = properType(c, receiver);
  const cls =
    owner.kind === TypeKind.Instance
      ? owner.cls
      : owner.kind === TypeKind.Callable
        ? classOfClassObject(c, owner)
        : undefined;
  const symbol = cls && findMember(cls, callee.name.id)?.symbol;
  return symbol !== undefined && symbolReturnsNone(c, symbol, true);
}

function symbolReturnsNone(c: Checker, symbol: SymbolHandle, followsCall: boolean): boolean {
  const meaning = meaningOf(symbol);
  if (meaning === SymbolMeaning.Function) {
    const { first, overloads } = functionGroup(symbol);
    return (
      overloads.length === 0 &&
      functionSyntax(first).decorators.length === 0 &&
      signatureOf(first).returns.kind === TypeKind.None
    );
  }
  if (meaning !== SymbolMeaning.Variable) return false;
  const { declared } = variableInfo(symbol);
  if (declared?.kind === TypeKind.Callable) return declared.returns.kind === TypeKind.None;
  const type = declared ?? c.inferred.get(symbol) ?? valueTypeOf(symbol);
  const call = followsCall && type?.kind === TypeKind.Instance ? findMember(type.cls, "__call__")?.symbol : undefined;
  return call !== undefined && symbolReturnsNone(c, call, false);
}
