// `def`, `class` and `from ... import` as statements in the flow.

import { classOfScope } from "../../declarations/classes/handles";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import type { Message } from "../../diagnostics/diagnostic";
import { incompatibleImport } from "../../diagnostics/messages/assignment";
import { nameBoundBy } from "../../names/bindings";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { absoluteModuleName, importModule } from "../../names/imports";
import { isDefiningTarget, lookupTarget } from "../../names/lookup";
import { exportedSymbol, isListedForStar, moduleMemberNames, namespaceSymbol } from "../../names/module-members";
import { followImport, resolveSymbol } from "../../names/resolve";
import { ownSymbol, scopeOf } from "../../names/syntax-access";
import type {
  ClassDef,
  FunctionDef,
  ImportFromStatement,
  ImportStatement,
  NameExpr,
  Statement,
} from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { typedArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { inScope } from "../checker";
import { checkClassDefinition } from "../classes/definition";
import { typeOfReferent } from "../expressions/references";
import { inSeparateFlow, snapshotFlow } from "../flow/flow";
import { decoratedType } from "../functions/decorators";
import { checkFunctionDefinition } from "../functions/definition";
import { checkAssignable, narrowToAssigned } from "./assigned-value";
import { checkModuleBody, checksRules } from "./block";
import { notePassedFunction } from "./early-reads";
import { checkFunctionBody } from "./function-body";
import { completePartial, openPartial } from "./partial-types";
import { completePartialsInFunction } from "./partials-in-functions";

export function checkDefStatement(c: Checker, node: FunctionDef): void {
  const definition = scopeOf(c.scope, node);
  assignFunction(c, definition, node);
  if (definition.target === definition) {
    c.reachedTargets ??= new Set();
    c.reachedTargets.add(definition);
    if (c.slice?.has(node)) c.flow.factsAtDefinition = snapshotFlow(c).facts;
    if (c.flow.partials.size === 0) return;
    completePartialsInFunction(c, definition);
    if (!checksRules(c)) notePassedFunction(c, definition);
    return;
  }
  if (checksRules(c) || node.decorators.length > 0) checkFunctionDefinition(c, definition, node);
  checkFunctionBody(c, definition, node);
}

/** A `def` over a variable, as in `if key is None: def key...`, narrows it, and completes a partial `None`. */
function assignFunction(c: Checker, definition: Scope, node: FunctionDef): void {
  const symbol = c.scope.symbol(node.name.id);
  const partial = openPartial(c, symbol);
  const own = c.inferred.get(symbol);
  if (own === undefined || partial?.container !== undefined) return;
  const type = decoratedType(definition);
  const completed = partial === undefined ? own : type;
  if (partial !== undefined) completePartial(c, partial, completed);
  narrowToAssigned(c, { kind: NodeKind.Name, ...node.name }, type, completed, partial !== undefined);
}

/** A class body sees no narrowing from around it, and leaves none behind. */
export function checkClassStatement(c: Checker, node: ClassDef): void {
  const scope = scopeOf(c.scope, node);
  inScope(c, scope, () => inSeparateFlow(c, new Map(), () => checkModuleBody(c, node.body)));
  if (checksRules(c)) checkClassDefinition(c, classOfScope(scope), node);
}

/** Importing over a variable or function that is already there is an assignment to it. */
export function checkImportedNames(c: Checker, statement: ImportStatement | ImportFromStatement): void {
  if (!checksRules(c)) return;
  if (statement.kind === NodeKind.ImportFrom && statement.isStar && !c.module.isStub) checkStarImport(c, statement);
  for (const imported of statement.names) {
    const nameSpan = imported.alias ?? imported.name;
    const target: NameExpr = {
      kind: NodeKind.Name,
      start: nameSpan.start,
      end: nameSpan.end,
      id: nameBoundBy(imported),
    };
    const symbol = lookupTarget(c.scope, target);
    // An import under `global` or `nonlocal` is how a module is loaded late, and mypy doesn't hold it to the name's type.
    if (c.scope.kind === ScopeKind.Function && ownSymbol(c.scope, target.id) === undefined) continue;
    if (symbol.module === c.module && isDefiningTarget(symbol, nameSpan)) continue;
    const found = followImport(
      c.module,
      statement.kind === NodeKind.Import
        ? { kind: DeclarationKind.Import, nameSpan, statement, imported }
        : { kind: DeclarationKind.ImportFrom, nameSpan, statement, imported },
    );
    if (!("cause" in found)) assignImported(c, statement, target, symbol, found);
  }
}

function checkStarImport(c: Checker, statement: ImportFromStatement): void {
  const from = absoluteModuleName(c.module, statement.level, statement.module.id);
  const source = from === undefined ? undefined : importModule(c.module, from);
  if (source === undefined) return;
  for (const id of moduleMemberNames(source)) {
    const found = isListedForStar(source, id) ? exportedSymbol(source, id) : undefined;
    const existing = found?.isExported ? namespaceSymbol(c.module, id) : undefined;
    if (found === undefined || existing === undefined || existing === found.symbol || id.startsWith("__")) continue;
    assignImported(
      c,
      statement,
      { kind: NodeKind.Name, start: statement.start, end: statement.end, id },
      existing,
      found.symbol,
    );
  }
}

function assignImported(
  c: Checker,
  statement: Statement,
  target: NameExpr,
  bound: SymbolHandle,
  imported: Referent,
): void {
  const existing = resolveSymbol(bound);
  const incoming = imported.kind === ReferentKind.Symbol ? resolveSymbol(imported) : imported;
  if (incoming === existing || existing.kind === ReferentKind.Module || !isRebindable(existing)) return;
  const isAssignment =
    incoming.kind === ReferentKind.Module ? meaningOf(existing) === SymbolMeaning.Variable : isRebindable(incoming);
  if (!isAssignment) return;

  const value = typedArgument(typeOfReferent(c, incoming, statement), statement);
  const mismatch = (actual: string, expected: string): Message => incompatibleImport(target.id, actual, expected);
  // As in mypy, the import neither narrows the name nor completes a partial type.
  checkAssignable(c, target, typeOfReferent(c, existing, statement), { value, at: statement, mismatch });
}

/** Any other clash is a redefinition, which the pass over names reports. */
function isRebindable(symbol: SymbolHandle): boolean {
  const meaning = meaningOf(symbol);
  return (
    meaning === SymbolMeaning.Variable ||
    meaning === SymbolMeaning.Function ||
    meaning === SymbolMeaning.Class ||
    meaning === SymbolMeaning.Alias
  );
}
