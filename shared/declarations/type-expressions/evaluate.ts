// Type expressions to types. Evaluation never unfolds a recursive alias and never compares types, unless it is
// reporting, so a declaration can be evaluated while those that it names are still under way.

import type { Report } from "../../diagnostics/diagnostic";
import { undefinedName } from "../../diagnostics/messages/names";
import {
  listIsNotAType,
  localRecursiveType,
  misplacedEllipsis,
  misplacedParamSpecComponent,
  nameIsNotAType,
  notATypeExpression,
  quotedUnionOperand,
  tupleIsNotAType,
  unionOperatorTooNew,
  valueIsNotAType,
  variableIsNotAType,
} from "../../diagnostics/messages/type-expressions";
import { optionsOf } from "../../names/fingerprints";
import type { Module, Referent } from "../../names/handles";
import { ReferentKind, type Scope, ScopeKind } from "../../names/handles";
import { ownSymbol } from "../../names/syntax-access";
import { parseForwardReference } from "../../syntax/parse";
import { dottedName } from "../../syntax/shapes";
import type { BinaryExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { anyType, ERROR_ANY, NONE, parametersOf, unionOf } from "../../types/create";
import type { Type } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import { isUnfinishedLocalType } from "../aliases/recursion";
import { sentinelType } from "../classes/sentinel";
import { evaluateInlineTypedDict } from "../classes/typed-dict";
import { classVariableShapes } from "../generics/class-parameters";
import { evaluateTypeVariable } from "../generics/scoping";
import { meaningOf, SymbolMeaning } from "../meaning";
import { specialFormOf } from "../special-forms";
import { indexItems, isTypeShaped, lacksUnionOperator, unionOperands } from "../syntax-shapes";
import { pluginType } from "../type-hooks";
import { classNamedBy, resolveTypeName } from "../type-names";
import { typeServedByModule, unresolvedImportType } from "../values";
import { anyParameters, evaluateParamSpecArgument, paramSpecComponentOf } from "./callable";
import { checkParenthesizedLiteral } from "./literal";
import type { TypeSite } from "./site";
import { Allowed, anchoredReport, isReporting, rejectName, rejectType, siteContext } from "./site";
import { evaluateSpecialForm, evaluateUnpack } from "./special-form";
import { evaluateClassOrAlias } from "./type-arguments";
import { anyBehindName, anyHeldBy, anyInferredFor } from "./unknown-names";

/** A type expression in a body. Type variables are bound by the scopes around it. */
export function evaluateType(node: Expression, site: TypeSite, allowed: Allowed = Allowed.Types): Type {
  switch (node.kind) {
    case NodeKind.Name:
    case NodeKind.Attribute:
      return evaluateReference(node, undefined, node, site, allowed);
    case NodeKind.Subscript:
      if (node.index.kind === NodeKind.Tuple && node.index.parenthesized && isReporting(site))
        checkParenthesizedLiteral(node, site);
      return evaluateReference(node.value, indexItems(node.index), node, site, allowed);
    case NodeKind.None:
      return NONE;
    case NodeKind.Binary:
      return node.operator === "|" ? evaluateUnionOperator(node, site) : rejectType(site, node, notATypeExpression());
    case NodeKind.Str: {
      const inner = parseForwardReference(node);
      if (inner === undefined || inner.kind === NodeKind.Tuple) return rejectType(site, node, notATypeExpression());
      const report = node.value.includes("\n") ? anchoredReport(site.report, node) : site.report;
      return evaluateType(inner, { ...site, report, isQuoted: true }, allowed);
    }
    case NodeKind.Starred:
      return evaluateUnpack(node.value, node, site, allowed);
    case NodeKind.List:
      if (allowed & Allowed.Parameters) return parametersOf(evaluateParamSpecArgument(node.items, site));
      return rejectType(site, node, listIsNotAType());
    case NodeKind.Ellipsis:
      return allowed & Allowed.Parameters ? anyParameters([]) : rejectType(site, node, misplacedEllipsis());
    case NodeKind.Dict:
      return evaluateInlineTypedDict(node, site);
    case NodeKind.Tuple:
      return rejectType(site, node, tupleIsNotAType());
    case NodeKind.Int:
    case NodeKind.True:
    case NodeKind.False:
    case NodeKind.Bytes:
      return rejectType(site, node, valueIsNotAType());
    case NodeKind.Invalid:
      return ERROR_ANY;
    default:
      return rejectType(site, node, notATypeExpression());
  }
}

function evaluateUnionOperator(node: BinaryExpr, site: TypeSite): Type {
  const operands = unionOperands(node);
  if (operands.some(({ kind }) => kind === NodeKind.Str) && isReporting(site))
    checkQuotedOperands(node, operands, site);
  const { module } = site.scope;
  if (!site.isQuoted && lacksUnionOperator(module) && isReporting(site) && !postponesAnnotations(module))
    site.report(node, unionOperatorTooNew());
  return unionOf(operands.map((operand) => evaluateType(operand, site)));
}

function postponesAnnotations(module: Module): boolean {
  return ownSymbol(module.scope, "annotations") !== undefined;
}

function evaluateReference(
  head: Expression,
  args: readonly Expression[] | undefined,
  at: Span,
  site: TypeSite,
  allowed: Allowed,
): Type {
  const referent = resolveTypeName(site.scope, head, site.header);
  if (referent === undefined) return evaluateUnresolved(head, site);
  return evaluateReferent(pastClassMember(referent, head, site), args, at, site, allowed);
}

/** The type that a name spells, with the arguments in its brackets if it has any. */
function evaluateReferent(
  referent: Referent,
  args: readonly Expression[] | undefined,
  at: Span,
  site: TypeSite,
  allowed: Allowed,
): Type {
  if (referent.kind === ReferentKind.Module)
    return rejectName(site, at, referent.fullName, nameIsNotAType("Module", referent.fullName));
  const hooked = pluginType(referent, args, at, site);
  if (hooked !== undefined) return hooked;
  const form = specialFormOf(referent);
  const meaning = meaningOf(referent);
  if (meaning === SymbolMeaning.UnresolvedImport) {
    if (args !== undefined && site.header !== undefined && isReporting(site)) checkNamesAreDefined(args, site);
    const isUnknown = unresolvedImportType(referent).kind === TypeKind.Any;
    return isUnknown ? anyType(AnyReason.Unimported) : rejectType(site, at, variableIsNotAType(referent.name));
  }
  if (form !== undefined) return evaluateSpecialForm(form, args, at, site, allowed);
  switch (meaning) {
    case SymbolMeaning.Class:
    case SymbolMeaning.Alias:
      if (isUnfinishedLocalType(referent, site)) return rejectType(site, at, localRecursiveType(referent.name));
      return evaluateClassOrAlias(referent, args, at, site);
    case SymbolMeaning.TypeVariable:
      return evaluateTypeVariable(referent, args, at, site, allowed);
    case SymbolMeaning.Function:
      return rejectName(site, at, referent.name, nameIsNotAType("Function", referent.name));
    default:
      return (
        sentinelType(referent) ??
        anyHeldBy(referent, site.within === "base class") ??
        anyInferredFor(referent, site) ??
        rejectName(site, at, referent.name, variableIsNotAType(referent.name))
      );
  }
}

function evaluateUnresolved(node: Expression, site: TypeSite): Type {
  const hidden = anyBehindName(node, site.scope, site.header);
  if (hidden !== undefined) return hidden;
  const name = dottedName(node);
  if (name === undefined) return rejectType(site, node, notATypeExpression());
  const owner = node.kind === NodeKind.Attribute ? resolveTypeName(site.scope, node.value, site.header) : undefined;
  const isVariable = owner?.kind === ReferentKind.Symbol && meaningOf(owner) === SymbolMeaning.Variable;
  const inferred = isVariable ? anyInferredFor(owner, site) : undefined;
  if (inferred !== undefined) return inferred;
  if (owner?.kind === ReferentKind.Module && typeServedByModule(owner))
    return rejectType(site, node, variableIsNotAType(name));
  const component = paramSpecComponentOf(node, site);
  const isComponent = component?.name === "args" || component?.name === "kwargs";
  return rejectType(site, node, isComponent ? misplacedParamSpecComponent(name) : undefinedName(name));
}

/** `C[int]` or `Alias[int]` in a value expression: the type that it spells. */
export function applyTypeArgumentsTo(referent: Referent, index: Expression, site: TypeSite): Type {
  const cls = classNamedBy(referent);
  const isClass = cls !== undefined && classVariableShapes(cls).every((shape) => shape.form !== "TypeVarTuple");
  let isMiscounted = false;
  // Not `index` itself, at which a lone argument reports its own faults.
  const list: Span = { start: index.start, end: index.end };
  // In a value, mypy files the wrong number of arguments for a class under another code.
  const report: Report = (at, message, details) => {
    const isCount = isClass && at === list && typeof message !== "function" && message.code === "type-arg";
    isMiscounted ||= isCount;
    site.report(at === list ? index : at, isCount ? { ...message, code: "misc" } : message, details);
  };
  const type = evaluateReferent(
    referent,
    indexItems(index),
    list,
    { ...site, report, isApplication: true },
    Allowed.Types,
  );
  return isMiscounted ? ERROR_ANY : type;
}

/** The type that a value expression spells, if it is a valid type expression. */
export function tryEvaluateTypeForm(node: Expression, scope: Scope, seesInferredTypes = false): Type | undefined {
  if (!isTypeShaped(node, scope)) return undefined;
  let isValid = true;
  const report: Report = (_at, lazy) => {
    const message = typeof lazy === "function" ? lazy() : lazy;
    if (message.severity === "error" && message.code !== "type-var" && message.code !== "deprecated") isValid = false;
  };
  const type = evaluateType(node, { scope, report, seesInferredTypes });
  return isValid ? type : undefined;
}

/** The specification rules out `"A" | B`, which fails when it is run. mypy lets it pass. */
function checkQuotedOperands(node: BinaryExpr, operands: readonly Expression[], site: TypeSite): void {
  if (!siteContext(site).options.rules.strictTypeExpressions || site.scope.module.isStub) return;
  if (siteContext(site).options.pythonVersion[1] >= 14 || site.within === "declared alias") return;
  if (site.scope.kind === ScopeKind.Function || postponesAnnotations(site.scope.module)) return;
  const isPlain = (operand: Expression): boolean =>
    operand.kind === NodeKind.None || classNamedBy(resolveTypeName(site.scope, operand, site.header)) !== undefined;
  const [first, second] = operands;
  const fails = (first.kind === NodeKind.Str && isPlain(second)) || (second.kind === NodeKind.Str && isPlain(first));
  if (fails) site.report(node, quotedUnionOperand());
}

/**
 * The keys of a TypedDict hide no type from the others, as in `date: date`. By the specification,
 * no member hides one from a quoted name.
 */
export function pastClassMember(referent: Referent, node: Expression, { scope, within, isQuoted }: TypeSite): Referent {
  if (referent.kind !== ReferentKind.Symbol || referent.scope !== scope || scope.kind !== ScopeKind.Class)
    return referent;
  if (within !== "TypedDict" && !(isQuoted && optionsOf(scope.module).rules.quotedNamesSkipMembers)) return referent;
  const isValue = meaningOf(referent) === SymbolMeaning.Function || meaningOf(referent) === SymbolMeaning.Variable;
  return (isValue && scope.parent && resolveTypeName(scope.parent, node)) || referent;
}

/** Of the arguments of an unknown type, mypy looks only at the names, and only in a signature or among bases. */
function checkNamesAreDefined(args: readonly Expression[], site: TypeSite): void {
  const report: Report = (at, message) => {
    if (typeof message !== "function" && message.code === "name-defined") site.report(at, message);
  };
  for (const argument of args) evaluateType(argument, { ...site, report });
}
