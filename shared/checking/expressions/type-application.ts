// `Box[int]` as a value: the class object, with its type arguments applied.

import { aliasDefinition, aliasSyntaxOf, bareAliasClass, isDeclaredAlias } from "../../declarations/aliases/alias";
import { classOfSymbol } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { unboundVariableSymbols } from "../../declarations/generics/scoping";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { isTypeShaped, subscriptItems } from "../../declarations/syntax-shapes";
import { applyTypeArgumentsTo } from "../../declarations/type-expressions/evaluate";
import { aliasValueType, runtimeObjectOf } from "../../declarations/values";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  aliasUsedWithoutArguments,
  typeArgumentsNotTypes,
  typeArgumentsOnNonClass,
} from "../../diagnostics/messages/expressions";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, ScopeKind, type SymbolHandle } from "../../names/handles";
import { resolveDotted } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { Expression, SubscriptExpr } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import { namedInstance } from "../../types/builtins";
import { callableOf, ERROR_ANY, parameterOf } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import { isPlainTuple } from "../../types/shapes/tuples";
import { substitute } from "../../types/substitute";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { checkExpression } from "./expression";

/** Absent where the subscript is an ordinary one. */
export function checkTypeApplication(c: Checker, node: SubscriptExpr): Type | undefined {
  const { value } = node;
  if (value.kind !== NodeKind.Name && value.kind !== NodeKind.Attribute) return undefined;
  const referent = resolveDotted(c.scope, value);
  if (referent?.kind !== ReferentKind.Symbol) return undefined;
  const meaning = meaningOf(referent);
  if (meaning === SymbolMeaning.Function && isPlainFunction(referent)) {
    checkExpression(c, value, undefined, { isCallee: true });
    c.report(node, typeArgumentsOnNonClass(referent.name));
    return ERROR_ANY;
  }
  if (!takesTypeArguments(c, referent, meaning)) return undefined;
  if (!subscriptItems(node).every((item) => isTypeShaped(item, c.scope))) {
    c.report(node, typeArgumentsNotTypes(referent.name));
    return undefined;
  }
  checkExpression(c, value, undefined, { allowsAny: true });
  const { scope } = c;
  const isOpen = c.flow.isInAliasForm && unboundVariableSymbols([node.index], { scope }, "enter-callables").length > 0;
  const spelled = applyTypeArgumentsTo(referent, node.index, { scope, report: isOpen ? ignoreReports : c.report });
  if (meaning === SymbolMeaning.Alias) {
    if (isDeclaredAlias(aliasSyntaxOf(referent))) return aliasValueType(referent);
    if (!c.options.rules.aliasesSubscriptInValues && !isClassType(properType(c, spelled))) {
      c.report(node, typeArgumentsOnNonClass(referent.name));
      return ERROR_ANY;
    }
  }
  return valueOfSpelledType(c, c.substitution ? substitute(c, spelled, c.substitution) : spelled);
}

function isClassType(type: ProperType): boolean {
  if (type.kind === TypeKind.Tuple) return !isPlainTuple(type);
  return type.kind === TypeKind.Instance || type.kind === TypeKind.TypedDict || type.kind === TypeKind.Any;
}

/** Under `--disallow-any-generics`, calling a bare generic alias, or a method of it, leaves its arguments `Any`. */
export function checkAliasArguments(c: Checker, callee: Expression): void {
  const symbol =
    resolveDotted(c.scope, callee) ??
    (callee.kind === NodeKind.Attribute ? resolveDotted(c.scope, callee.value) : undefined);
  if (symbol?.kind !== ReferentKind.Symbol || meaningOf(symbol) !== SymbolMeaning.Alias) return;
  if (bareAliasClass(symbol) !== undefined || isDeclaredAlias(aliasSyntaxOf(symbol))) return;
  if (aliasDefinition(symbol).parameters.some((parameter) => parameter.default === undefined)) {
    c.report(callee, aliasUsedWithoutArguments(symbol.name));
  }
}

function isPlainFunction(symbol: SymbolHandle): boolean {
  const [first] = declarationsOf(symbol);
  return (
    symbol.scope.kind !== ScopeKind.Class &&
    first?.kind === DeclarationKind.Function &&
    first.statement.decorators.length === 0
  );
}

function takesTypeArguments(c: Checker, symbol: SymbolHandle, meaning: SymbolMeaning): boolean {
  if (meaning === SymbolMeaning.Class) {
    const cls = classOfSymbol(symbol);
    return cls !== undefined && classTypeParameters(cls).length > 0;
  }
  if (meaning !== SymbolMeaning.Alias) return false;
  const target = properType(c, aliasDefinition(symbol).target);
  return target.kind !== TypeKind.Instance || !classHierarchy(target.cls).isEnum;
}

function valueOfSpelledType(c: Checker, spelled: Type): Type {
  const type = properType(c, spelled);
  if (type.kind !== TypeKind.Tuple || !isPlainTuple(type)) return runtimeObjectOf(c, type);
  const parameters = [parameterOf(ParameterKind.PositionalOnly, undefined, type)];
  return callableOf({
    parameters,
    returns: type,
    constructs: type,
    fallback: namedInstance(c, "builtins.type"),
    name: "tuple",
  });
}
