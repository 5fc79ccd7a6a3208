import type { Report } from "../../diagnostics/diagnostic";
import {
  aliasInProtocol,
  aliasOfBareVariable,
  aliasReassigned,
  aliasStatementInFunction,
  circularDefinition,
  invalidAliasTarget,
  invalidRecursiveAlias,
  severalTypeVarTuples,
  typeVariableReassigned,
  unionAliasOfBareVariable,
  unquotedSelfReference,
} from "../../diagnostics/messages/type-variables";
import { optionsOf } from "../../names/fingerprints";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { isDefiningTarget, lookupName, lookupTarget } from "../../names/lookup";
import { resolveSymbol } from "../../names/resolve";
import { boundNames, declarationsOf, scopeOf, typeParameterSymbols } from "../../names/syntax-access";
import type { AssignStatement, Expression, Statement, TypeAliasStatement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { walk } from "../../syntax/walk";
import { aliasSyntaxOf, aliasVariableSymbols, evaluateAliasTarget, listedAliasVariables } from "../aliases/alias";
import { expandsTo, isRecursiveType, recursionFault } from "../aliases/recursion";
import { classOfScope } from "../classes/handles";
import { classHierarchy } from "../classes/hierarchy";
import { withOneTypeVarTuple } from "../generics/class-parameters";
import { unboundVariableSymbols } from "../generics/scoping";
import { variableShape } from "../generics/type-variable";
import { definingAssignment, meaningOf, SymbolMeaning, spellsType } from "../meaning";
import { specialFormOf } from "../special-forms";
import { headOf, isReference, subscriptItems, unionOperands, unquoted } from "../syntax-shapes";
import { checkDeprecatedType } from "../type-expressions/argument-bounds";
import { classNamedBy, resolveTypeName, resolveTypeSymbol } from "../type-names";
import { checkWrittenAny } from "./any-usage";
import { checkDefaultOrder, checkTypeParameterList } from "./type-variable";

export function checkAliasStatement(statement: TypeAliasStatement, scope: Scope, report: Report): void {
  const header = scopeOf(scope, statement);
  const at = { start: statement.start, end: statement.name.end };
  checkTypeParameterList(header, statement.typeParameters, at, report);
  const { rules } = optionsOf(scope.module);
  withOneTypeVarTuple(typeParameterSymbols(header), () =>
    report(at, severalTypeVarTuples(rules.secondTypeVarTupleIsUnbound)),
  );
  if (scope.kind === ScopeKind.Function && rules.strictAliases) report(at, aliasStatementInFunction());
  const symbol = scope.symbol(statement.name.id);
  if (isDefiningTarget(symbol, statement.name)) checkAliasDefinition(symbol, statement, report);
}

export function checkAliasDefinition(symbol: SymbolHandle, statement: Statement, report: Report): void {
  const syntax = aliasSyntaxOf(symbol);
  if (syntax === undefined) return;
  const { scope, form } = syntax;
  const isInProtocol = scope.kind === ScopeKind.Class && classHierarchy(classOfScope(scope)).isProtocol;
  if (isInProtocol && form === "implicit") report(statement, aliasInProtocol());
  if (form === "call") listedAliasVariables(symbol, report);
  else if (form !== "statement" && optionsOf(scope.module).rules.secondTypeVarTupleIsUnbound) {
    const variables = unboundVariableSymbols([syntax.value], syntax, "enter-callables");
    withOneTypeVarTuple(variables, () => report(statement, severalTypeVarTuples(true)));
  }
  const cls = classNamedBy(resolveTypeName(scope, withoutMetadata(unquoted(syntax.value), scope), syntax.header));
  // Any other bare class passes its parameters on to the alias.
  if (cls !== undefined && cls.fullName !== "builtins.tuple" && cls.fullName !== "types.NoneType") {
    const named = resolveTypeSymbol(scope, syntax.value);
    if (named !== undefined) checkDeprecatedType(named, statement, { scope, report });
    return;
  }

  if (form === "call" && !symbol.module.isStub && optionsOf(symbol.module).rules.strictAliases)
    checkUnquotedSelfReference(symbol, syntax.value, report);
  const target = evaluateAliasTarget(symbol, report);
  checkWrittenAny([target], "The alias", scope, statement, report);
  checkDefaultOrder(aliasVariableSymbols(symbol), statement, report);
  const fault = isRecursiveType(symbol) ? recursionFault(symbol) : undefined;
  if (fault !== undefined && isFirstOfCycle(symbol)) report(statement, invalidRecursiveAlias(symbol.name, fault));
}

/** `T` in `Annotated[T, ...]`. */
function withoutMetadata(value: Expression, scope: Scope): Expression {
  const items = subscriptItems(value);
  return items.length > 1 && specialFormOf(resolveTypeName(scope, headOf(value))) === "Annotated" ? items[0] : value;
}

/** One error does for all the aliases of a cycle. */
function isFirstOfCycle(alias: SymbolHandle): boolean {
  const names = boundNames(alias.scope);
  return !names.slice(0, names.indexOf(alias.name)).some((name) => {
    const other = alias.scope.symbol(name);
    return (
      meaningOf(other) === SymbolMeaning.Alias &&
      expandsTo(other, alias) &&
      expandsTo(alias, other) &&
      recursionFault(other) !== undefined
    );
  });
}

/** An assignment that defines no alias, though it assigns to one or looks as if it would. */
export function checkImplicitAlias(statement: AssignStatement, scope: Scope, report: Report): void {
  const { targets, value } = statement;
  const [target] = targets;
  if (targets.length !== 1 || target.kind !== NodeKind.Name || value === undefined) return;
  const symbol = lookupTarget(scope, target);
  if (!isDefiningTarget(symbol, target)) {
    if (symbol.scope === scope && variableShape(symbol) !== undefined)
      report(target, typeVariableReassigned(symbol.name));
    checkAliasKept(symbol, statement, scope, report);
    return;
  }
  if (!isReference(value) && meaningOf(symbol) === SymbolMeaning.Variable && spellsType(value, scope))
    report(value, invalidAliasTarget());
  const bare = bareVariableIn(value, scope);
  if (bare !== undefined)
    report(value, (isReference(value) ? aliasOfBareVariable : unionAliasOfBareVariable)(bare.name));
  if (isFirstOfNameCycle(symbol)) report(value, circularDefinition(symbol.name));
}

/** A later assignment may not rebind an alias of its own scope. */
export function checkAliasKept(symbol: SymbolHandle, statement: Statement, scope: Scope, report: Report): void {
  const alias = symbol.scope === scope ? resolveSymbol(symbol) : undefined;
  if (alias?.kind === ReferentKind.Symbol && meaningOf(alias) === SymbolMeaning.Alias)
    report(statement, aliasReassigned(symbol.name));
}

/** mypy makes no alias of `A = T`, nor of `A = T | None`. */
function bareVariableIn(value: Expression, scope: Scope): SymbolHandle | undefined {
  if (scope.kind !== ScopeKind.Module && value.kind !== NodeKind.Binary) return undefined;
  for (const operand of unionOperands(value)) {
    const named = resolveTypeSymbol(scope, operand);
    if (named !== undefined && variableShape(named) !== undefined) return named;
    if (operand.kind !== NodeKind.None && !spellsType(operand, scope)) return undefined;
  }
  return undefined;
}

/** `a = b` and `b = a`: neither can be told to be an alias or a variable. */
function isFirstOfNameCycle(start: SymbolHandle): boolean {
  const chain = new Set([start]);
  for (const symbol of chain) {
    const value =
      symbol.scope === start.scope && declarationsOf(symbol).length === 1
        ? definingAssignment(symbol)?.value
        : undefined;
    const head = value && headOf(value);
    const next = head?.kind === NodeKind.Name ? lookupName(symbol.binder, head) : undefined;
    if (next === undefined) return false;
    if (next === start)
      return boundNames(start.scope).find((name) => chain.has(start.scope.symbol(name))) === start.name;
    chain.add(next);
  }
  return false;
}

/** The arguments of `TypeAliasType` are evaluated before the name is bound. */
function checkUnquotedSelfReference(alias: SymbolHandle, value: Expression, report: Report): void {
  walk(value, (node) => {
    if (node.kind === NodeKind.Name && node.id === alias.name) report(node, unquotedSelfReference(alias.name));
    return true;
  });
}
