// mypy checks a module from top to bottom. A method that reads a variable whose type it has yet to infer is put aside
// and checked again later, and an attribute that it had set to `None` by then becomes `Any | None`, not `None`.
//
// Code that passes mypy relies on this without knowing, so the test here errs towards yes. In an import cycle the answer
// rests on the order in which mypy takes the modules, and a read from another of them counts only if it makes it yes.

import { findMember } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { functionInfo } from "../../declarations/functions/function-info";
import { functionGroup } from "../../declarations/functions/group";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { isReference } from "../../declarations/syntax-shapes";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { leadsBackTo } from "../../names/import-graph";
import { resolveDotted } from "../../names/resolve";
import { bodyOf, declarationsOf, functionSyntax, topLevelOf } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { AttributeExpr, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { fallbackInstance } from "../../types/shapes/instances";
import { unionItems } from "../../types/shapes/unions";
import { isCheckedFunction, isolatedExpressionType, isScalarLiteral } from "../inference";
import { isInferredVariable } from "./variables";

/** Whether the first thing that makes mypy put the method aside comes after this statement of it. */
export function isDeferredAfter(method: Scope, statement: Span): boolean {
  const reads: (NameExpr | AttributeExpr)[] = [];
  for (const root of bodyOf(method).statements()) {
    walk(root, (node) => {
      const isRead =
        (node.kind === NodeKind.Name || node.kind === NodeKind.Attribute) && dottedName(node) !== undefined;
      if (isRead) reads.push(node);
      return !isRead;
    });
  }
  const first = reads.find((node) => readsUnready(method, node, node.start >= statement.end));
  return first !== undefined && first.start >= statement.end;
}

/** Each link is looked at before its type is asked for, which might be inferred from this very method. */
function readsUnready(method: Scope, node: NameExpr | AttributeExpr, countsCycles: boolean): boolean {
  const referent = resolveDotted(method, node);
  if (referent !== undefined) return referent.kind === ReferentKind.Symbol && isUnready(method, referent, countsCycles);
  if (node.kind === NodeKind.Name) return false;
  const { value, name } = node;
  if (isReference(value) && readsUnready(method, value, countsCycles)) return true;
  const cx = contextOf(method.module);
  return unionItems(cx, isolatedExpressionType(method, value)).some((item) => {
    const instance = fallbackInstance(cx, item);
    const symbol = instance && findMember(instance.cls, name.id)?.symbol;
    return symbol !== undefined && isUnready(method, symbol, countsCycles);
  });
}

function isUnready(method: Scope, symbol: SymbolHandle, countsCycles: boolean): boolean {
  const { module } = method;
  if (symbol.module.origin !== module.origin || symbol.scope.kind === ScopeKind.Function) return false;
  if (symbol.binder === method || !needsInference(symbol)) return false;
  if (symbol.module !== module) return countsCycles && leadsBackTo(symbol.module, module);
  // The answer rests on the order of the module's definitions.
  topLevelOf(module);
  return declarationsOf(symbol)[0].nameSpan.start > functionSyntax(method).start;
}

function needsInference(symbol: SymbolHandle): boolean {
  if (meaningOf(symbol) === SymbolMeaning.Function)
    return functionInfo(functionGroup(symbol).first).appliedDecorators.length > 0;
  if (!isInferredVariable(symbol)) return false;
  if (symbol.role === SymbolRole.Attribute) return isCheckedFunction(symbol.binder);
  const [first] = declarationsOf(symbol);
  return first.kind === DeclarationKind.Variable && (first.value === undefined || !isScalarLiteral(first.value));
}
