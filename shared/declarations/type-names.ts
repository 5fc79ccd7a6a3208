// Dotted names in types. Unlike those in values, they go through modules and classes alone, and need no types.

import { optionsOf } from "../names/fingerprints";
import type { Referent } from "../names/handles";
import { ReferentKind, type Scope, type SymbolHandle } from "../names/handles";
import { moduleMember } from "../names/module-members";
import { canonicalName, resolveName, resolveSymbol } from "../names/resolve";
import { parseForwardReference } from "../syntax/parse";
import type { Expression } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import type { ClassHandle } from "../types/class-handle";
import { bareAliasClass } from "./aliases/alias";
import { classBodySymbol, classOfSymbol } from "./classes/handles";
import { classHierarchy } from "./classes/hierarchy";
import { meaningOf, SymbolMeaning } from "./meaning";
import type { SpecialForm } from "./special-forms";
import { specialFormOf } from "./special-forms";
import { headOf, indexItems, unionOperands } from "./syntax-shapes";
import { argumentConstructorType } from "./type-expressions/argument-constructors";

/** What a dotted name stands for. All that lies under an unresolved import stands for that import. */
export function resolveTypeName(scope: Scope, node: Expression, header?: Scope): Referent | undefined {
  if (node.kind === NodeKind.Name) return resolveName(scope, node, header);
  if (node.kind !== NodeKind.Attribute) return undefined;
  const owner = resolveTypeName(scope, node.value, header);
  if (owner === undefined) return undefined;
  if (owner.kind === ReferentKind.Module) {
    const member = moduleMember(owner, node.name.id, scope.module);
    return member?.isExported && !member.isHidden ? member.referent : undefined;
  }
  if (meaningOf(owner) === SymbolMeaning.UnresolvedImport) return owner;
  const cls = classNamedBy(owner);
  return cls && classLevelReferent(cls, node.name.id);
}

export function resolveTypeSymbol(scope: Scope, node: Expression, header?: Scope): SymbolHandle | undefined {
  const referent = resolveTypeName(scope, node, header);
  return referent?.kind === ReferentKind.Symbol ? referent : undefined;
}

function classLevelReferent(cls: ClassHandle, name: string): Referent | undefined {
  // The class's own body comes first, so that `class C(C.Base)` doesn't ask for its own bases.
  const own = classBodySymbol(cls, name);
  if (own !== undefined) return resolveSymbol(own);
  for (const base of classHierarchy(cls).mro) {
    const inherited = classBodySymbol(base, name);
    if (inherited !== undefined) return resolveSymbol(inherited);
  }
  return undefined;
}

/** The class that a name stands for, directly or through aliases such as `List` and `A = list`. */
export function classNamedBy(referent: Referent | undefined): ClassHandle | undefined {
  if (referent?.kind !== ReferentKind.Symbol) return undefined;
  const meaning = meaningOf(referent);
  if (meaning === SymbolMeaning.Class) return classOfSymbol(referent);
  return meaning === SymbolMeaning.Alias ? bareAliasClass(referent) : undefined;
}

/** The full name of a decorator or a callee, with aliases of classes followed. */
export function definitionNameOf(scope: Scope, node: Expression): string | undefined {
  const referent = resolveTypeName(scope, node);
  if (referent === undefined) return undefined;
  const isAlias = referent.kind === ReferentKind.Symbol && meaningOf(referent) === SymbolMeaning.Alias;
  return (isAlias ? bareAliasClass(referent)?.fullName : undefined) ?? canonicalName(referent);
}

/** Whether a walk over a type expression enters a `Callable[[...], R]`. */
export type CallablePolicy = "enter-callables" | "skip-callables";

/** Visits each symbol that a type expression names, from left to right, without evaluating anything. */
export function forEachNamedSymbol(
  node: Expression,
  scope: Scope,
  header: Scope | undefined,
  policy: CallablePolicy,
  visit: (symbol: SymbolHandle) => void,
): void {
  const walkAll = (nodes: readonly Expression[]): void => {
    for (const item of nodes) walkType(item);
  };
  const walkType = (item: Expression): void => {
    switch (item.kind) {
      case NodeKind.Name:
      case NodeKind.Attribute:
      case NodeKind.Subscript: {
        const symbol = resolveTypeSymbol(scope, headOf(item), header);
        if (symbol !== undefined) visit(symbol);
        if (item.kind === NodeKind.Subscript)
          walkAll(typeArgumentsOf(specialFormOf(symbol), indexItems(item.index), policy, scope));
        return;
      }
      case NodeKind.Str: {
        const inner = parseForwardReference(item);
        if (inner !== undefined) walkType(inner);
        return;
      }
      case NodeKind.Binary:
        if (item.operator === "|") walkAll(unionOperands(item));
        return;
      case NodeKind.List:
      case NodeKind.Tuple:
        walkAll(item.items);
        return;
      case NodeKind.Starred:
        walkType(item.value);
        return;
      case NodeKind.Dict:
        walkAll(item.entries.map((entry) => entry.value));
        return;
      case NodeKind.Call: {
        const type = argumentConstructorType(item);
        if (type !== undefined) walkType(type);
      }
    }
  };
  walkType(node);
}

function typeArgumentsOf(
  form: SpecialForm | undefined,
  items: readonly Expression[],
  policy: CallablePolicy,
  scope: Scope,
): readonly Expression[] {
  if (form === "Literal") return [];
  if (form === "Annotated") return items.slice(0, 1);
  const first = items.at(0)?.kind;
  if (policy !== "skip-callables" || (first !== NodeKind.List && first !== NodeKind.Ellipsis)) return items;
  // mypy takes any `X[..., R]` for a callable, and then finds `R` unbound.
  return form === "Callable" || !optionsOf(scope.module).rules.variablesBesideParameterLists ? [] : items;
}
