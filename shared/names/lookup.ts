// Python's scoping rules: from a name in the code to the symbol that binds it.

import { definePairQuery } from "../engine/query";
import type { NameExpr } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import type { Span } from "../text/span";
import { assignsOwnName } from "./bindings";
import { isImplicitName } from "./current-declarations";
import type { Declaration } from "./declaration";
import { DeclarationKind } from "./declaration";
import { type Module, type Scope, ScopeKind, type SymbolHandle } from "./handles";
import { libraryModule } from "./imports";
import { exportedSymbol, namespaceSymbol } from "./module-members";
import type { Program } from "./program";
import {
  boundNames,
  declarationsOf,
  isExpressionScope,
  ownSymbol,
  topLevelOf,
  trackedBindings,
  typeParameterSymbols,
} from "./syntax-access";

const builtinSymbol = definePairQuery("builtin", (program: Program, name: string): SymbolHandle | undefined => {
  const builtins = libraryModule(program, "builtins");
  if (builtins === undefined || (name.startsWith("_") && !name.startsWith("__"))) return undefined;
  const found = exportedSymbol(builtins, name);
  return found?.isExported ? found.symbol : undefined;
});

export function lookupGlobal(module: Module, name: string): SymbolHandle | undefined {
  return namespaceSymbol(module, name) ?? builtinSymbol(module.program, name);
}

function typeParameterNamed(scope: Scope, name: string): SymbolHandle | undefined {
  if (scope.fixedDefinition?.typeParameters.length === 0 || isExpressionScope(scope)) return undefined;
  for (const symbol of typeParameterSymbols(scope)) if (symbol.name === name) return symbol;
  return undefined;
}

/** Imports are not followed. `header` is the def, class or alias whose header the name is in, for its type parameters. */
export function lookupName(scope: Scope, node: NameExpr, header?: Scope): SymbolHandle | undefined {
  const name = node.id;
  const parameter = header && typeParameterNamed(header, name);
  if (parameter !== undefined) return parameter;
  let boundLater: SymbolHandle | undefined;
  let seesClass = true;
  // Whether the name is read while the code of `around` runs, and not later from a function in it.
  let runsInOrder = true;
  for (let around = scope; around.parent !== undefined; around = around.parent) {
    if (around.kind !== ScopeKind.Class) {
      const bindings = trackedBindings(around);
      const first = bindings.names.get(name)?.[0];
      if (first !== undefined) {
        if (!runsInOrder || around.kind !== ScopeKind.Function || !precedesBinding(node, first))
          return around.symbol(name);
        boundLater ??= around.symbol(name);
      }
      if (bindings.redirected?.get(name) === "global") return lookupGlobal(scope.module, name) ?? boundLater;
    } else if (seesClass) {
      const member = ownSymbol(around, name);
      if (member !== undefined && !isBoundLaterInClass(member, node)) return member;
      if (isImplicitName(around, name)) return around.symbol(name);
      boundLater ??= member;
    }
    const typeParameter = typeParameterNamed(around, name);
    if (typeParameter !== undefined) return typeParameter;
    seesClass &&= around.kind === ScopeKind.Alias;
    runsInOrder &&= around.kind === ScopeKind.Class || around.kind === ScopeKind.Comprehension;
  }
  const global = lookupGlobal(scope.module, name);
  if (global === undefined) return boundLater;
  return (runsInOrder && !scope.module.isStub && builtinShadowedLater(scope.module, global, node)) || global;
}

/** Until a variable or function is first bound, its name means what it does outside, as in `list = list(items)`. */
function precedesBinding(use: Span, first: Declaration): boolean {
  if (first.kind !== DeclarationKind.Variable) return use.end < first.nameSpan.start;
  // A walrus may run before the code to its left.
  if (first.form === "walrus") return false;
  const { statement } = first;
  const source =
    statement?.kind === NodeKind.For
      ? statement.iterable
      : statement?.kind === NodeKind.Assign
        ? statement.value
        : undefined;
  return use.end < first.nameSpan.start || (source !== undefined && use.start >= source.start && use.end <= source.end);
}

/** The builtin that a name at the top level still means, where the module binds that name further down. */
function builtinShadowedLater(module: Module, global: SymbolHandle, use: Span): SymbolHandle | undefined {
  const builtin = global.module === module ? builtinSymbol(module.program, global.name) : undefined;
  if (builtin === undefined) return undefined;
  // The answer rests on the order of the module's statements.
  topLevelOf(module);
  const [first] = declarationsOf(global);
  const isValue = first?.kind === DeclarationKind.Variable || first?.kind === DeclarationKind.Function;
  return isValue && precedesBinding(use, first) ? builtin : undefined;
}

/** A class body runs in order, so `int: int` and `def list(self) -> list[int]` still see the outer name. */
export function isBoundLaterInClass(member: SymbolHandle, use: Span): boolean {
  // The answer rests on the order of the class's names.
  boundNames(member.scope);
  const declarations = declarationsOf(member);
  const [first] = declarations;
  if (first === undefined) return false;
  if (first.kind === DeclarationKind.Function) {
    const isInSignature = (declaration: Declaration): boolean =>
      declaration.kind === DeclarationKind.Function &&
      declaration.run === first.run &&
      use.start >= declaration.statement.start &&
      use.start < declaration.statement.body.start;
    return use.start < first.statement.start || declarations.some(isInSignature);
  }
  if (first.kind !== DeclarationKind.Variable || use === first.target) return false;
  return (
    use.start <
    (first.statement?.kind === NodeKind.Assign
      ? Math.max(first.statement.end, first.annotation?.end ?? 0)
      : first.target.end)
  );
}

/** A global whose only binding is `name = name` or `name: T = name`: whoever runs the module must have put it there. */
export function isBoundOnlyByItself(global: SymbolHandle): boolean {
  const declarations = declarationsOf(global);
  const [first] = declarations;
  if (declarations.length !== 1 || first.kind !== DeclarationKind.Variable) return false;
  return assignsOwnName(first.statement) && !isBuiltinName(global.module, global.name);
}

/** The symbol that assigning to a name assigns. Imports are not followed. */
export function lookupTarget(scope: Scope, node: NameExpr): SymbolHandle {
  const name = node.id;
  let binder = scope;
  // A walrus in a comprehension binds in the scope around it.
  while (binder.kind === ScopeKind.Comprehension && binder.parent !== undefined && !ownSymbol(binder, name))
    binder = binder.parent;
  if (binder.parent === undefined) return namespaceSymbol(binder.module, name) ?? binder.symbol(name);
  return ownSymbol(binder, name) ?? lookupName(binder, node) ?? binder.symbol(name);
}

/** Whether this target, or the name in a def, class or import, is where the symbol is first bound. */
export function isDefiningTarget(symbol: SymbolHandle, target: Span): boolean {
  const [first] = declarationsOf(symbol);
  return (
    first !== undefined &&
    (first.nameSpan === target || (first.kind === DeclarationKind.Variable && first.target === target))
  );
}

export function isBuiltinName(module: Module, name: string): boolean {
  return builtinSymbol(module.program, name) !== undefined;
}
