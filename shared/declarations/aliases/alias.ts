// Aliases in their four spellings: `A = T`, `A: TypeAlias = T`, `type A = T` and `A = TypeAliasType("A", T)`.

import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  aliasParametersNeedTuple,
  invalidAliasParameter,
  invalidAliasTarget,
} from "../../diagnostics/messages/type-variables";
import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import type { Scope, SymbolHandle } from "../../names/handles";
import { resolveName } from "../../names/resolve";
import { declarationsOf, scopeOf, typeParameterSymbols } from "../../names/syntax-access";
import type { CallExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import type { AliasDefinition } from "../../types/context";
import { anyType, ERROR_ANY, EXPLICIT_ANY, NONE, SPECIAL_ANY, typedDictOf } from "../../types/create";
import { selfTypeOf } from "../../types/shapes/instances";
import { mapType } from "../../types/traverse";
import type { Type, TypeVariable } from "../../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../../types/type";
import { namedClass } from "../classes/handles";
import { classHierarchy } from "../classes/hierarchy";
import { contextOf } from "../context";
import { classTypeParameters, withOneTypeVarTuple } from "../generics/class-parameters";
import { unboundVariableSymbols, variableOwner, variablesBySymbol } from "../generics/scoping";
import { bindVariables, variableShape } from "../generics/type-variable";
import { definingAssignment, definingCallSyntax, isTypeOfNoneCall } from "../meaning";
import { aliasedCollectionName, definingCallOf } from "../special-forms";
import { isTypeShaped, keywordValue, positionalValues, unquoted } from "../syntax-shapes";
import { evaluateType } from "../type-expressions/evaluate";
import type { TypeSite } from "../type-expressions/site";
import { rejectType } from "../type-expressions/site";
import { classNamedBy, resolveTypeName, resolveTypeSymbol } from "../type-names";
import { isRecursiveType, recursionFault } from "./recursion";

export interface AliasSyntax {
  readonly form: "implicit" | "annotated" | "statement" | "call";
  readonly value: Expression;
  readonly scope: Scope;
  readonly header: Scope | undefined;
}

export function aliasCallValue(call: CallExpr): Expression | undefined {
  return positionalValues(call.args).at(1) ?? keywordValue(call.args, "value");
}

export function aliasSyntaxOf(symbol: SymbolHandle): AliasSyntax | undefined {
  const scope = symbol.binder;
  const declaration = declarationsOf(symbol).at(0);
  if (declaration?.kind === DeclarationKind.TypeAlias) {
    const { statement } = declaration;
    const { value } = statement;
    // In a class or a function, `type A = A` names the `A` from further out.
    const isOuter =
      value.kind === NodeKind.Name && value.id === symbol.name && scope.parent && resolveName(scope.parent, value);
    if (isOuter && scope.parent) return { form: "statement", value, scope: scope.parent, header: undefined };
    return { form: "statement", value, scope, header: scopeOf(scope, statement) };
  }
  const statement = definingAssignment(symbol);
  if (statement?.value === undefined || aliasedCollectionName(symbol) !== undefined) return undefined;
  const { value } = statement;
  const wrapped =
    value.kind === NodeKind.Call && definingCallOf(scope, value) === "TypeAliasType"
      ? aliasCallValue(value)
      : undefined;
  if (wrapped !== undefined) return { form: "call", value: wrapped, scope, header: undefined };
  return { form: statement.annotation ? "annotated" : "implicit", value, scope, header: undefined };
}

/** Whether the alias is an object of class `TypeAliasType` at run time, and lists its own parameters. */
export function isDeclaredAlias(syntax: AliasSyntax | undefined): boolean {
  return syntax?.form === "statement" || syntax?.form === "call";
}

/** Its value is no type expression at all. It then takes any arguments, which jaxtyping's `PyTree` relies on. */
export function isMalformedAlias(symbol: SymbolHandle): boolean {
  const syntax = aliasSyntaxOf(symbol);
  return syntax?.form === "annotated" && !isTypeShaped(syntax.value, syntax.scope);
}

/** The class in `A = list`. Such an alias is another name for the class, and takes the class's arguments. */
export const bareAliasClass = defineQuery(
  "aliased class",
  (symbol: SymbolHandle): ClassHandle | undefined => {
    const collection = aliasedCollectionName(symbol);
    if (collection !== undefined) return namedClass(symbol.module.program, collection);
    const syntax = aliasSyntaxOf(symbol);
    if (syntax === undefined || isDeclaredAlias(syntax)) return undefined;
    const cls = classNamedBy(resolveTypeName(syntax.scope, unquoted(syntax.value)));
    return cls?.fullName === "types.NoneType" ? undefined : cls;
  },
  { onCycle: () => undefined },
);

export const aliasVariableSymbols = defineQuery(
  "alias variables",
  (symbol: SymbolHandle): readonly SymbolHandle[] => {
    const syntax = aliasSyntaxOf(symbol);
    if (syntax === undefined) return [];
    if (syntax.header !== undefined) return withOneTypeVarTuple(typeParameterSymbols(syntax.header), () => {});
    if (syntax.form === "call") return listedAliasVariables(symbol, ignoreReports);
    return withOneTypeVarTuple(unboundVariableSymbols([syntax.value], syntax, "enter-callables"), () => {});
  },
  { onCycle: () => [] },
);

/** The `type_params` of a `TypeAliasType` call. */
export function listedAliasVariables(alias: SymbolHandle, report: Report): SymbolHandle[] {
  const list = keywordValue(definingCallSyntax(alias)?.args ?? [], "type_params");
  if (list === undefined) return [];
  if (list.kind !== NodeKind.Tuple) {
    report(list, aliasParametersNeedTuple());
    return [];
  }
  const symbols: SymbolHandle[] = [];
  for (const item of list.items) {
    const symbol = resolveTypeSymbol(alias.binder, item);
    if (symbol === undefined || variableShape(symbol) === undefined || symbols.includes(symbol))
      report(item, invalidAliasParameter());
    else if (variableOwner(symbol, alias.binder) === undefined) symbols.push(symbol);
  }
  return withOneTypeVarTuple(symbols, () => report(list, invalidAliasParameter()));
}

export const aliasParameters = defineQuery("alias parameters", (symbol: SymbolHandle): readonly TypeVariable[] =>
  bindVariables(aliasVariableSymbols(symbol), symbol),
);

export function evaluateAliasTarget(symbol: SymbolHandle, report: Report): Type {
  const syntax = aliasSyntaxOf(symbol);
  if (syntax === undefined) return ERROR_ANY;
  const { scope, header, value } = syntax;
  if (isTypeOfNoneCall(value, scope)) return NONE;
  const ownVariables = variablesBySymbol(aliasVariableSymbols(symbol), aliasParameters(symbol));
  const within = isDeclaredAlias(syntax) ? "declared alias" : "alias";
  const site: TypeSite = { scope, header, report, ownVariables, defining: symbol, within };
  return isTypeShaped(value, scope) ? evaluateType(value, site) : rejectType(site, value, invalidAliasTarget());
}

/** The target as written, which for an invalid recursive alias can't be unfolded. */
export const writtenAliasTarget = defineQuery(
  "alias target",
  (symbol: SymbolHandle): Type => evaluateAliasTarget(symbol, ignoreReports),
  {
    onCycle: () => ERROR_ANY,
  },
);

/** Also answers for a recursive named tuple, whose uses are alias types too. */
export const aliasDefinition = defineQuery(
  "alias",
  (symbol: SymbolHandle): AliasDefinition => {
    const cx = contextOf(symbol.module);
    const cls = classNamedBy(symbol);
    if (cls !== undefined) {
      const self = selfTypeOf(cx, cls);
      const target = self.kind === TypeKind.Instance && classHierarchy(cls).isTypedDict ? typedDictOf(self) : self;
      return { parameters: classTypeParameters(cls), target };
    }
    const parameters = aliasParameters(symbol);
    if (isRecursiveType(symbol) && recursionFault(symbol) !== undefined) return { parameters, target: ERROR_ANY };
    const target = writtenAliasTarget(symbol);
    // An `Any` that is written in an alias counts as explicit or unimported there, and not again at each use.
    const soften = (part: Type): Type | undefined =>
      part === EXPLICIT_ANY || part === anyType(AnyReason.Unimported) ? SPECIAL_ANY : undefined;
    return { parameters, target: target.flags & TypeFlags.HasAny ? mapType(cx, target, soften) : target };
  },
  { onCycle: () => ({ parameters: [], target: ERROR_ANY }) },
);
