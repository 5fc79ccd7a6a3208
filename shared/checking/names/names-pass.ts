// The pass over a target that needs no types: undefined names, imports, redefinitions, declarations and misplaced
// statements. Unlike the pass over types it also covers code that narrowing makes unreachable, as mypy does.

import { checkDeclaration } from "../../declarations/checks/declaration";
import { functionInfo } from "../../declarations/functions/function-info";
import { functionGroup } from "../../declarations/functions/group";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { undefinedGlobal, undefinedName, unimportedReveal } from "../../diagnostics/messages/names";
import { starredTargetAlone, twoStarredTargets } from "../../diagnostics/messages/placement";
import { closestName } from "../../diagnostics/suggest";
import { forEachOwnExpression, isSelfAssignment } from "../../names/bindings";
import { isImplicitName } from "../../names/current-declarations";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { libraryModule } from "../../names/imports";
import { isBoundLaterInClass, isBoundOnlyByItself, lookupGlobal, lookupName } from "../../names/lookup";
import { forEachLiveBlock, staticTruth } from "../../names/static-conditions";
import {
  bodyOf,
  boundNames,
  functionSyntax,
  ownSymbol,
  scopeOf,
  topLevelOf,
  trackedBindings,
} from "../../names/syntax-access";
import { hasAnnotations } from "../../syntax/shapes";
import type {
  Block,
  ClassDef,
  ComprehensionExpr,
  ExceptHandler,
  Expression,
  ForStatement,
  FunctionDef,
  IfStatement,
  LambdaExpr,
  NameExpr,
  Node,
  Pattern,
  Statement,
  TryStatement,
  WhileStatement,
} from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachChild, isExpression, walk } from "../../syntax/walk";
import { isCheckedFunction } from "../inference";
import { checkImport } from "./imports";
import { checkAliasValue, checkExpressionPlacement, checkParameterNames, checkPlacement } from "./placement";
import { checkRedefinition, checkVariableRedefinition } from "./redefinition";

/** Where the pass is. A new one is made on entering a scope, a loop or a handler. */
export interface NamesSite {
  readonly scope: Scope;
  /** Silent in a function that mypy doesn't check. */
  readonly report: Report;
  /** For what is an error even there. */
  readonly reportAlways: Report;
  readonly function: FunctionDef | LambdaExpr | undefined;
  readonly isInLoop: boolean;
  /** In an `except*` handler, and whether a loop has begun since. */
  readonly exceptStar: "direct" | "in-loop" | undefined;
  /** The def, class or alias whose header this is in. */
  readonly header: Scope | undefined;
  /** The handlers of the `try` statements whose bodies this is in. */
  readonly handlers: readonly ExceptHandler[];
}

export function checkNames(target: Scope, report: Report): void {
  const site: NamesSite = {
    scope: target.parent ?? target,
    report,
    reportAlways: report,
    function: undefined,
    isInLoop: false,
    exceptStar: undefined,
    header: undefined,
    handlers: [],
  };
  if (target.kind === ScopeKind.Module) visitBlock(site, topLevelOf(target.module));
  else visitFunction(site, target, functionSyntax(target));
}

function visitBlock(site: NamesSite, block: Block): void {
  for (const statement of block) visitStatement(site, statement);
}

function visitStatement(site: NamesSite, statement: Statement): void {
  const { scope } = site;
  if (statement.kind === NodeKind.FunctionDef) {
    const definition = scopeOf(scope, statement);
    if (definition.target !== definition) visitFunction(site, definition, statement);
    return;
  }
  checkPlacement(site, statement);
  if (scope.kind !== ScopeKind.Module || !isSelfAssignment(statement)) checkDeclaration(statement, scope, site.report);
  switch (statement.kind) {
    case NodeKind.Import:
    case NodeKind.ImportFrom:
      checkImport(site, statement);
      break;
    case NodeKind.ClassDef:
      visitClass(site, statement);
      break;
    case NodeKind.TypeAlias:
      checkRedefinition(site, statement.name, statement);
      if (!optionsOf(site.scope.module).nativeParser) checkAliasValue(site, statement.value);
      break;
    case NodeKind.Assign:
      if (statement.value !== undefined) visitExpression(site, statement.value);
      for (const target of statement.targets) visitTarget(site, target, statement);
      break;
    case NodeKind.ExpressionStatement:
    case NodeKind.Return:
      if (statement.value !== undefined) visitExpression(site, statement.value);
      break;
    case NodeKind.If:
      visitIf(site, statement);
      break;
    case NodeKind.For:
    case NodeKind.While:
      visitLoop(site, statement);
      break;
    case NodeKind.With:
      for (const { manager, target } of statement.items) {
        visitExpression(site, manager);
        if (target !== undefined) visitTarget(site, target, statement);
      }
      visitBlock(site, statement.body);
      break;
    case NodeKind.Try:
      visitTry(site, statement);
      break;
    case NodeKind.Match:
      forEachChild(statement, (child) => {
        if (isExpression(child)) visitExpression(site, child);
      });
      for (const { pattern } of statement.cases) visitPattern(site, pattern);
      forEachLiveBlock(statement, optionsOf(scope.module), (block) => visitBlock(site, block));
      break;
    default:
      forEachOwnExpression(statement, (node) => visitExpression(site, node));
  }
}

function visitIf(site: NamesSite, statement: IfStatement): void {
  const options = optionsOf(site.scope.module);
  for (const { test, body } of statement.branches) {
    visitExpression(site, test);
    const truth = staticTruth(test, options);
    if (truth !== false) visitBlock(site, body);
    if (truth === true) return;
  }
  visitBlock(site, statement.orElse);
}

function visitLoop(site: NamesSite, statement: ForStatement | WhileStatement): void {
  visitExpression(site, statement.kind === NodeKind.For ? statement.iterable : statement.test);
  if (statement.kind === NodeKind.For) visitTarget(site, statement.target, statement);
  visitBlock({ ...site, isInLoop: true, exceptStar: site.exceptStar && "in-loop" }, statement.body);
  visitBlock(site, statement.orElse);
}

function visitTry(site: NamesSite, statement: TryStatement): void {
  visitBlock({ ...site, handlers: [...site.handlers, ...statement.handlers] }, statement.body);
  for (const handler of statement.handlers) {
    if (handler.type !== undefined) visitExpression(site, handler.type);
    visitBlock(statement.isStar ? { ...site, exceptStar: "direct" } : site, handler.body);
  }
  visitBlock(site, statement.orElse);
  visitBlock(site, statement.finalBody);
}

function visitPattern(site: NamesSite, pattern: Pattern): void {
  walk(pattern, (node) => {
    if (!isExpression(node)) return true;
    visitExpression(site, node);
    return false;
  });
}

function visitFunction(site: NamesSite, definition: Scope, node: FunctionDef): void {
  if (!isPropertyAccessor(site.scope, definition, node))
    for (const decorator of node.decorators) visitExpression(site, decorator);
  for (const parameter of node.parameters)
    if (parameter.default !== undefined) visitExpression(site, parameter.default);
  checkParameterNames(site, node.parameters);
  checkRedefinition(site, node.name, node);
  const report = isCheckedFunction(definition) ? site.reportAlways : ignoreReports;
  checkDeclaration(node, site.scope, hasAnnotations(node) ? signatureReport(site, report) : site.report);
  const inner: NamesSite = {
    scope: definition,
    report,
    reportAlways: site.reportAlways,
    function: node,
    isInLoop: false,
    exceptStar: undefined,
    header: undefined,
    handlers: [],
  };
  visitBlock(inner, bodyOf(definition).statements());
}

/** What decorates a property's later definitions is checked by its spelling, not looked up. */
function isPropertyAccessor(parent: Scope, definition: Scope, node: FunctionDef): boolean {
  if (parent.kind !== ScopeKind.Class || node.decorators.length !== 1 || node.decorators[0].kind !== NodeKind.Attribute)
    return false;
  const symbol = parent.symbol(node.name.id);
  if (meaningOf(symbol) !== SymbolMeaning.Function) return false;
  const { first } = functionGroup(symbol);
  return first !== definition && functionInfo(first).isProperty;
}

function visitClass(site: NamesSite, node: ClassDef): void {
  const scope = scopeOf(site.scope, node);
  for (const decorator of node.decorators) visitExpression(site, decorator);
  for (const argument of node.args) visitExpression({ ...site, header: scope }, argument.value);
  checkRedefinition(site, node.name, node);
  visitBlock({ ...site, scope, function: undefined, isInLoop: false, exceptStar: undefined }, node.body);
}

function visitTarget(site: NamesSite, target: Expression, statement: Statement | undefined): void {
  if (target.kind === NodeKind.Starred) site.report(target, starredTargetAlone());
  if (target.kind === NodeKind.Tuple || target.kind === NodeKind.List) {
    const secondStar = target.items.filter((item) => item.kind === NodeKind.Starred).at(1);
    if (secondStar !== undefined) site.report(target, twoStarredTargets(), { focus: secondStar });
    for (const item of target.items) visitTarget(site, item.kind === NodeKind.Starred ? item.value : item, statement);
    return;
  }
  if (target.kind !== NodeKind.Name) visitExpression(site, target.kind === NodeKind.Starred ? target.value : target);
  else if (site.scope.kind !== ScopeKind.Module && !ownSymbol(site.scope, target.id)) checkGlobalExists(site, target);
  if (statement !== undefined) checkVariableRedefinition(site, target, statement);
}

/** Assigning a `global` doesn't define it: only the top level does. */
function checkGlobalExists({ scope, report }: NamesSite, target: NameExpr): void {
  const isGlobal = trackedBindings(scope).redirected?.get(target.id) === "global";
  if (isGlobal && !lookupGlobal(scope.module, target.id)) report(target, undefinedGlobal(target.id));
}

function visitExpression(site: NamesSite, root: Expression): void {
  let node: Expression = root;
  // Chains nest to the left, so the left side is followed in a loop.
  for (;;) {
    if (node.kind === NodeKind.Attribute) node = node.value;
    else if (node.kind === NodeKind.Binary) {
      visitExpression(site, node.right);
      node = node.left;
    } else if (node.kind === NodeKind.Subscript) {
      visitExpression(site, node.index);
      node = node.value;
    } else if (node.kind === NodeKind.Call) {
      for (const argument of node.args) visitExpression(site, argument.value);
      node = node.callee;
    } else break;
  }
  switch (node.kind) {
    case NodeKind.Name:
      checkNameExists(site, node);
      break;
    case NodeKind.Str:
    case NodeKind.Int:
    case NodeKind.None:
    case NodeKind.True:
    case NodeKind.False:
      break;
    case NodeKind.Compare:
      for (const operand of node.operands) visitExpression(site, operand);
      break;
    case NodeKind.Lambda:
      for (const parameter of node.parameters)
        if (parameter.default !== undefined) visitExpression(site, parameter.default);
      checkParameterNames(site, node.parameters);
      visitExpression({ ...site, scope: scopeOf(site.scope, node), function: node }, node.body);
      break;
    case NodeKind.Comprehension:
      visitComprehension(site, node);
      break;
    case NodeKind.BoolOp:
      for (const operand of node.operands) {
        visitExpression(site, operand);
        if (staticTruth(operand, optionsOf(site.scope.module)) === (node.operator === "or")) break;
      }
      break;
    case NodeKind.Walrus:
      checkExpressionPlacement(site, node);
      visitExpression(site, node.value);
      break;
    case NodeKind.Tuple:
    case NodeKind.List:
    case NodeKind.Set:
      for (const item of node.items) visitExpression(site, item.kind === NodeKind.Starred ? item.value : item);
      break;
    default:
      checkExpressionPlacement(site, node);
      visitChildren(site, node);
  }
}

function visitChildren(site: NamesSite, node: Node): void {
  forEachChild(node, (child) => {
    if (isExpression(child)) visitExpression(site, child);
    else visitChildren(site, child);
  });
}

function visitComprehension(site: NamesSite, node: ComprehensionExpr): void {
  const inner = { ...site, scope: scopeOf(site.scope, node) };
  checkExpressionPlacement(site, node);
  node.clauses.forEach((clause, index) => {
    visitExpression(index === 0 ? site : inner, clause.iterable);
    visitTarget(inner, clause.target, undefined);
    for (const condition of clause.conditions) visitExpression(inner, condition);
  });
  if (node.key !== undefined) visitExpression(inner, node.key);
  visitExpression(inner, node.element.kind === NodeKind.Starred ? node.element.value : node.element);
}

function checkNameExists({ scope, header, report }: NamesSite, node: NameExpr): void {
  if (report === ignoreReports) return;
  const symbol = lookupName(scope, node, header);
  if (symbol === undefined) {
    report(node, undefinedName(node.id, suggestName(scope, node.id)));
  } else if (symbol.scope.kind === ScopeKind.Class && symbol.role === SymbolRole.Name) {
    if (isBoundLaterInClass(symbol, node) && isValueSymbol(symbol) && !isImplicitName(symbol.scope, node.id))
      report(node, undefinedName(node.id));
  } else if (node.id.startsWith("reveal_") && symbol.module.fullName === "builtins") {
    report(node, unimportedReveal(node.id));
  } else if (symbol.scope === scope && scope.kind === ScopeKind.Module && isBoundOnlyByItself(symbol)) {
    report(node, undefinedName(node.id));
  }
}

function isValueSymbol(symbol: SymbolHandle): boolean {
  const meaning = meaningOf(symbol);
  return meaning === SymbolMeaning.Variable || meaning === SymbolMeaning.Function;
}

function suggestName(scope: Scope, name: string): string | undefined {
  const builtins = libraryModule(scope.module.program, "builtins");
  const candidates =
    builtins === undefined
      ? []
      : [...boundNames(builtins.scope)].filter((builtin) => lookupGlobal(scope.module, builtin));
  for (let around: Scope | undefined = scope; around !== undefined; around = around.parent) {
    if (around === scope || around.kind !== ScopeKind.Class) candidates.push(...boundNames(around));
  }
  return closestName(name, candidates);
}

/** Of a signature inside a function that it doesn't check, mypy reports only the names that are not defined. */
function signatureReport(site: NamesSite, report: Report): Report {
  if (site.report !== ignoreReports) return report;
  return (at, lazy, details) => {
    const message = typeof lazy === "function" ? lazy() : lazy;
    if (message.code === "name-defined" || message.isBlocking) report(at, message, details);
  };
}
