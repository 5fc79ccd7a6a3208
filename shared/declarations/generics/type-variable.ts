// Type variables as they are defined, in either syntax. A variable's shape comes from syntax alone, so that `C[int]`
// can be evaluated while a bound of `C`'s parameter is. Its template has the rest, and is copied for each owner.

import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  genericVariablePart,
  invalidVariadicDefault,
  variablePartNeedsType,
} from "../../diagnostics/messages/type-variables";
import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import { Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { fullNameOf } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { CallExpr, Expression, TypeParameterNode } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { objectType, plainTuple } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import {
  copyVariable,
  ERROR_ANY,
  parametersOf,
  paramSpecOf,
  typeVarOf,
  typeVarTupleOf,
  unpackOf,
} from "../../types/create";
import { eraseVariables } from "../../types/erase";
import { substitute } from "../../types/substitute";
import { freeVariables } from "../../types/traverse";
import type { Type, TypeVariable } from "../../types/type";
import { TypeFlags, TypeKind, Variance } from "../../types/type";
import { aliasVariableSymbols } from "../aliases/alias";
import { contextOf } from "../context";
import { definingCallSyntax, meaningOf, SymbolMeaning } from "../meaning";
import { definingCallOf } from "../special-forms";
import { isTypeShaped, keywordValue, positionalValues, unquoted, writtenBoolean } from "../syntax-shapes";
import { evaluateType } from "../type-expressions/evaluate";
import type { TypeSite } from "../type-expressions/site";
import { Allowed, rejectType, siteContext } from "../type-expressions/site";
import { variableTuple } from "../type-expressions/special-form";
import { classNamedBy, forEachNamedSymbol, resolveTypeSymbol } from "../type-names";
import { classVariableSymbols } from "./class-parameters";
import { isHiddenParameter } from "./scoping";

export type VariableKind = TypeParameterNode["form"];

export interface VariableShape {
  readonly form: VariableKind;
  readonly hasDefault: boolean;
  /** It has a bound or values. */
  readonly isBounded: boolean;
}

/** What `T: bound = default` and `TypeVar("T", ...)` both say. */
export interface VariableSyntax {
  readonly form: VariableKind;
  readonly bound: Expression | undefined;
  readonly values: readonly Expression[] | undefined;
  readonly default: Expression | undefined;
  readonly variance: Variance;
}

export function variableSyntaxOf(symbol: SymbolHandle): VariableSyntax | undefined {
  const declaration = declarationsOf(symbol).at(0);
  if (declaration?.kind === DeclarationKind.TypeParameter) {
    const { form, bound, default: fallback } = declaration.node;
    const values = bound?.kind === NodeKind.Tuple ? bound.items : undefined;
    const isInferred =
      symbol.binder.kind === ScopeKind.Class && (form === "TypeVar" || optionsOf(symbol.module).rules.variadicVariance);
    return {
      form,
      bound: values ? undefined : bound,
      values,
      default: fallback,
      variance: isInferred ? Variance.Inferred : Variance.Invariant,
    };
  }
  const call = definingCallSyntax(symbol);
  const form = definingCallOf(symbol.binder, call);
  if (call === undefined || (form !== "TypeVar" && form !== "ParamSpec" && form !== "TypeVarTuple")) return undefined;
  const values = form === "TypeVar" ? positionalValues(call.args).slice(1) : [];
  const bound = form === "TypeVar" ? keywordValue(call.args, "bound") : undefined;
  const fallback = keywordValue(call.args, "default");
  const isNoDefault = fallback !== undefined && fullNameOf(symbol.binder, fallback) === "typing.NoDefault";
  return {
    form,
    bound: bound?.kind === NodeKind.None ? undefined : bound,
    values: values.length > 0 ? values : undefined,
    default: isNoDefault ? undefined : fallback,
    variance:
      form === "TypeVar" || optionsOf(symbol.module).rules.variadicVariance ? varianceInCall(call) : Variance.Invariant,
  };
}

function varianceInCall({ args }: CallExpr): Variance {
  const isSet = (name: string): boolean => writtenBoolean(keywordValue(args, name)) === true;
  if (isSet("covariant")) return Variance.Covariant;
  if (isSet("contravariant")) return Variance.Contravariant;
  return isSet("infer_variance") ? Variance.Inferred : Variance.Invariant;
}

const shapeOfVariable = defineQuery("variable shape", (symbol: SymbolHandle): VariableShape | undefined => {
  const syntax = variableSyntaxOf(symbol);
  return (
    syntax && {
      form: syntax.form,
      hasDefault: syntax.default !== undefined,
      isBounded: (syntax.bound ?? syntax.values) !== undefined,
    }
  );
});

/** Absent unless the symbol is a type variable. */
export function variableShape(symbol: SymbolHandle): VariableShape | undefined {
  return meaningOf(symbol) === SymbolMeaning.TypeVariable ? shapeOfVariable(symbol) : undefined;
}

export function shapesOfVariables(symbols: readonly SymbolHandle[]): VariableShape[] {
  return symbols.flatMap((symbol) => variableShape(symbol) ?? []);
}

/** The variable as defined, owned by its own symbol. */
export const variableTemplate = defineQuery(
  "type variable",
  (symbol: SymbolHandle): TypeVariable => evaluateVariableDefinition(symbol, ignoreReports),
  {
    onCycle: (symbol) =>
      buildVariable(symbol, undefined, [], variableShape(symbol)?.hasDefault ? ERROR_ANY : undefined),
  },
);

function buildVariable(
  symbol: SymbolHandle,
  bound: Type | undefined,
  values: readonly Type[],
  fallback: Type | undefined,
): TypeVariable {
  const cx = contextOf(symbol.module);
  const syntax = variableSyntaxOf(symbol);
  const object = objectType(cx);
  const fields = {
    name: symbol.name,
    symbol,
    owner: symbol,
    default: fallback,
    variance: syntax?.variance ?? Variance.Invariant,
  };
  if (syntax?.form === "ParamSpec") return paramSpecOf({ ...fields, upperBound: object });
  if (syntax?.form === "TypeVarTuple") return typeVarTupleOf({ ...fields, upperBound: variableTuple(cx, object) });
  return typeVarOf({ ...fields, upperBound: bound ?? object, values });
}

export function evaluateVariableDefinition(symbol: SymbolHandle, report: Report): TypeVariable {
  const syntax = variableSyntaxOf(symbol);
  const { binder } = symbol;
  const isParameter = symbol.role === SymbolRole.TypeParameter;
  const place = isParameter ? { scope: binder.parent ?? binder, header: binder } : { scope: binder };
  const site: TypeSite = { ...place, report, within: "type variable", defining: symbol };
  const bound = syntax?.bound && evaluateBound(syntax.bound, "bound", site);
  const values = (syntax?.values ?? []).map((value) => evaluateRestriction(value, site));
  const fallback =
    syntax?.default && evaluateDefault(syntax.form, syntax.default, withTemplatesOf(syntax.default, site));
  return buildVariable(symbol, bound, values.length > 1 ? values : [], fallback);
}

/** Lets an expression name any type variable. Whether that one is in scope is judged for each owner. */
function withTemplatesOf(node: Expression, site: TypeSite): TypeSite {
  const ownVariables = new Map<SymbolHandle, TypeVariable>();
  forEachNamedSymbol(node, site.scope, site.header, "enter-callables", (symbol) => {
    if (meaningOf(symbol) !== SymbolMeaning.TypeVariable || isHiddenParameter(symbol, site, true)) return;
    ownVariables.set(symbol, variableTemplate(symbol));
  });
  return { ...site, ownVariables };
}

function isConstantNode({ kind }: Expression): boolean {
  return (
    kind === NodeKind.Int ||
    kind === NodeKind.Float ||
    kind === NodeKind.Bytes ||
    kind === NodeKind.True ||
    kind === NodeKind.False
  );
}

function evaluateBound(node: Expression, role: string, site: TypeSite): Type {
  const isValue = isConstantNode(node) || !isTypeShaped(node, site.scope);
  if (isValue && (role === "default" || site.header === undefined))
    return rejectType(site, node, variablePartNeedsType(role));
  if (node.kind === NodeKind.List) site.report(node, variablePartNeedsType(role));
  const type = evaluateType(node, site);
  if (role !== "bound" || !(type.flags & TypeFlags.HasTypeVariable) || freeVariables(type).length === 0) return type;
  if (site.header !== undefined || siteContext(site).options.rules.boundsAreNotGeneric)
    site.report(node, genericVariablePart(role));
  return eraseVariables(siteContext(site), type);
}

function evaluateRestriction(node: Expression, site: TypeSite): Type {
  if (site.header === undefined && !isTypeShaped(node, site.scope))
    return rejectType(site, node, variablePartNeedsType("restriction"));
  const type = evaluateType(node, site);
  return freeVariables(type).length > 0 ? rejectType(site, node, genericVariablePart("restriction")) : type;
}

function evaluateDefault(form: VariableKind, node: Expression, site: TypeSite): Type {
  if (form === "TypeVar") return evaluateBound(node, "default", site);
  const items = node.kind === NodeKind.List ? node.items : [node];
  const isShaped = isTypeShaped(node, site.scope) && !items.some(isConstantNode);
  const type = isShaped
    ? evaluateType(node, site, form === "ParamSpec" ? Allowed.Parameters : Allowed.Unpack)
    : undefined;
  if (type?.kind === TypeKind.Any && form === "ParamSpec") return type;
  const fits = form === "ParamSpec" ? type?.kind === TypeKind.ParamSpec : type?.kind === TypeKind.Unpack;
  // A default of `...` is kept as `*Any, **Any`, which is how mypy shows it where a call leaves the variable unsolved.
  if (type?.kind === TypeKind.Parameters) return parametersOf(type.parameters);
  if (type !== undefined && fits) return type;
  site.report(node, invalidVariadicDefault(form));
  return form === "ParamSpec" ? ERROR_ANY : unpackOf(variableTuple(siteContext(site), ERROR_ANY));
}

/** Copies the templates for one class, function or alias. A default may name the parameters before it and no others. */
export function bindVariables(symbols: readonly SymbolHandle[], owner: TypeVariable["owner"]): TypeVariable[] {
  const variables: TypeVariable[] = [];
  for (const symbol of symbols) {
    const template = variableTemplate(symbol);
    // Variables are told apart by name, and two modules may each have a `T`.
    const name = variables.some((other) => other.name === symbol.name) ? symbol.fullName : symbol.name;
    const previous = variables.at(-1);
    let fallback = template.default && rebindDefault(contextOf(symbol.module), template.default, variables);
    // After an error in the order of defaults, the parameter at fault defaults to `Any`.
    const isMisplaced =
      fallback === undefined ? previous?.default !== undefined : previous?.kind === TypeKind.TypeVarTuple;
    if (isMisplaced && template.kind === TypeKind.TypeVar && !(owner instanceof Scope)) fallback = ERROR_ANY;
    variables.push(copyVariable(template, { owner, name, default: fallback }));
  }
  return variables;
}

function rebindDefault(cx: TypeContext, fallback: Type, earlier: readonly TypeVariable[]): Type {
  if (!(fallback.flags & TypeFlags.HasTypeVariable)) return fallback;
  const substitution = new Map<number, Type>();
  for (const variable of freeVariables(fallback)) {
    const bound = earlier.find((other) => other.symbol === variable.symbol);
    if (bound === undefined) return ERROR_ANY;
    substitution.set(
      variable.variableId,
      bound.kind === TypeKind.TypeVarTuple ? plainTuple(cx, [unpackOf(bound)]) : bound,
    );
  }
  return substitute(cx, fallback, substitution);
}

/** Whether filling in one variable's default needs the default of another, as in `class Node[T = Node]`. */
export function defaultLeadsTo(start: SymbolHandle, goal: SymbolHandle): boolean {
  const reached = new Set([start]);
  for (const variable of reached) {
    if (variable === goal) return true;
    const node = variableSyntaxOf(variable)?.default;
    const named = node && resolveTypeSymbol(variable.binder, unquoted(node));
    const cls = classNamedBy(named);
    const isAlias = named !== undefined && meaningOf(named) === SymbolMeaning.Alias;
    for (const next of cls ? classVariableSymbols(cls) : isAlias ? aliasVariableSymbols(named) : []) reached.add(next);
  }
  return false;
}
