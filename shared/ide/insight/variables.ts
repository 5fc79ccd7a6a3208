// The types of variables and attributes, from all the values that they are given.

import type { Checker } from "../../checking/checker";
import { silently } from "../../checking/checker";
import { forEachOwnNode, hasInferableReturn } from "../../checking/inferred-returns";
import { accessMember, NOWHERE } from "../../checking/members/access";
import { classBodySymbol, classOfScope, classOfSymbol } from "../../declarations/classes/handles";
import { findMember, MemberKind } from "../../declarations/classes/members";
import { metaclassOf } from "../../declarations/classes/metaclass";
import { contextOf } from "../../declarations/context";
import { declaredReturnType, signatureOf } from "../../declarations/functions/signature";
import { valueTypeOf } from "../../declarations/values";
import { DeclarationKind } from "../../names/declaration";
import { ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { functionTargetsOf } from "../../names/import-graph";
import { bodyOf, declarationsOf, functionSyntax, ownSymbol, topLevelOf } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { namedInstance } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { copyCallable, instanceOf, NONE, UNANNOTATED_ANY } from "../../types/create";
import { bindSelf } from "../../types/shapes/bind-self";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import type { Instance, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Holder } from "../members";
import { bindersOfMember, functionScopesOf, lineageOf, memberOfHolder } from "../members";
import { isPropertyLike } from "../referents";
import { cursorAt } from "../source/cursor";
import { occurrencesNamed } from "../source/occurrences";
import { moduleText } from "../source/place";
import type { Insight } from "./insight";
import { insightOfParameter } from "./parameters";
import { insightOfAll, insightOfExpression } from "./pass";
import { insightOfCall, insightOfMethodCall, receiverFor } from "./returns";
import { reachModuleMember, reachReferent } from "./untyped-modules";
import { isTelling, isUnfilledContainer, isVague, uniteKnown } from "./vague-types";

/** More assignments than this add little, and each in another method costs a pass. */
const MAX_READ_ASSIGNMENTS = 5;

/** What a name holds, seen from outside the pass over its own code. */
export function insightOfSymbol(insight: Insight, symbol: SymbolHandle): Type | undefined {
  const cx = contextOf(symbol.module);
  const declarations = declarationsOf(symbol);
  if (declarations[0]?.kind === DeclarationKind.Parameter) return insightOfParameter(insight, symbol, true);
  const verdict = valueTypeOf(symbol);
  if (verdict !== undefined && !isVague(verdict)) return verdict;
  const [definition] = functionScopesOf(symbol);
  // A decorator without types most likely passes its arguments on.
  if (definition !== undefined) return signatureOf(definition);
  const defined = declarations[0]?.kind === DeclarationKind.Class ? classOfSymbol(symbol) : undefined;
  if (defined !== undefined) return plainConstructor(cx, defined);
  if (symbol.module.isStub) return uniteKnown(cx, [verdict]);
  if (symbol.scope.kind === ScopeKind.Class) {
    const cls = classOfScope(symbol.scope);
    return uniteKnown(cx, [insightOfField(insight, cls, symbol.name), verdict]);
  }
  return insight.remember(symbol, () => {
    const assigned = uniteKnown(cx, [assignedValues(insight, symbol), verdict]);
    const { scope, name } = symbol;
    const writers = (): Scope[] =>
      scope.kind === ScopeKind.Module ? [scope, ...functionTargetsOf(scope.module)] : [scope];
    if (assigned !== undefined && isUnfilledContainer(assigned))
      return withContents(insight, assigned, writers(), name);
    return isTelling(assigned) || scope.kind !== ScopeKind.Module
      ? assigned
      : uniteKnown(cx, [assigned, valuesFromGlobalStatements(insight, symbol)]);
  });
}

/** For a class that an untyped decorator on `__new__` or `__init__` has turned into `Any`. */
function plainConstructor(cx: TypeContext, cls: ClassHandle): Type | undefined {
  const constructs = instanceWithAnyArgs(cx, cls);
  const symbols = lineageOf(cls).flatMap(
    (owner) => classBodySymbol(owner, "__init__") ?? classBodySymbol(owner, "__new__") ?? [],
  );
  const [definition] = symbols.flatMap(functionScopesOf);
  if (definition === undefined) return undefined;
  const signature = signatureOf(definition);
  const fallback = metaclassOf(cls) ?? namedInstance(cx, "builtins.type");
  return copyCallable(signature, {
    parameters: signature.parameters.slice(1),
    returns: constructs,
    constructs,
    fallback,
    name: cls.name,
  });
}

function assignedValues(insight: Insight, symbol: SymbolHandle): Type | undefined {
  const goals = declarationsOf(symbol).flatMap((declaration) =>
    declaration.kind === DeclarationKind.Variable ? [declaration.value ?? declaration.target] : [],
  );
  if (goals.length > 0 && goals.every(({ kind }) => kind === NodeKind.None)) return NONE;
  return insightOfAll(insight, symbol.binder, goals.slice(0, MAX_READ_ASSIGNMENTS));
}

function valuesFromGlobalStatements(insight: Insight, { module, name }: SymbolHandle): Type | undefined {
  const writes = occurrencesNamed(module, name).filter(
    ({ role, isWrite, site }) =>
      role === "name" && isWrite && !site.isDead && site.scope !== module.scope && !ownSymbol(site.scope, name),
  );
  const values = writes.slice(0, MAX_READ_ASSIGNMENTS).map(({ start, site }) => {
    const { statement } = cursorAt(module, start);
    return statement?.kind === NodeKind.Assign && statement.value && statement.targets[0].start === start
      ? insightOfExpression(insight, site.scope, statement.value)
      : undefined;
  });
  return uniteKnown(contextOf(module), values);
}

/** What the class and its bases assign to an attribute, anywhere in their code. */
function insightOfField(insight: Insight, cls: ClassHandle, name: string): Type | undefined {
  const cx = contextOf(cls.module);
  const owners = lineageOf(cls).filter((owner) => !owner.module.isStub);
  const symbols = owners.flatMap((owner) => bindersOfMember(owner, name)).slice(0, MAX_READ_ASSIGNMENTS);
  if (symbols.length === 0) return undefined;
  return insight.remember(symbols[0], () => {
    const values: (Type | undefined)[] = [];
    for (const symbol of symbols) {
      values.push(assignedValues(insight, symbol));
      if (values.filter(isTelling).length >= 2) break;
    }
    const type = uniteKnown(cx, values);
    if (type === undefined || !isUnfilledContainer(type))
      return isTelling(type) ? type : uniteKnown(cx, [type, valuesFromOutside(insight, symbols[0])]);
    const methods = functionTargetsOf(symbols[0].module).filter((method) => method.parent === symbols[0].scope);
    return withContents(insight, type, methods, `self.${name}`);
  });
}

/** `other.name = value` elsewhere in the module, for an attribute that its own class only sets to `None`. */
function valuesFromOutside(insight: Insight, { module, name }: SymbolHandle): Type | undefined {
  const writes = occurrencesNamed(module, name).filter(
    (found) =>
      found.role === "attribute" && found.isWrite && !found.site.isDead && dottedName(found.node.value) !== "self",
  );
  const values = writes.slice(0, 2).map(({ start, end, site }) => {
    const { statement } = cursorAt(module, start);
    return statement?.kind === NodeKind.Assign &&
      statement.value &&
      statement.targets.some((target) => target.end === end)
      ? insightOfExpression(insight, site.scope, statement.value)
      : undefined;
  });
  return uniteKnown(contextOf(module), values);
}

export function insightOfAttribute(insight: Insight, c: Checker, holder: Holder, name: string): Type | undefined {
  if (holder.module !== undefined) {
    const member = reachModuleMember(holder.module, name);
    const referent = member && reachReferent(member);
    return referent?.kind === ReferentKind.Symbol
      ? insightOfSymbol(insight, referent)
      : referent && valueTypeOf(referent);
  }
  const member = memberOfHolder(holder, name);
  if (member === undefined) return insightOfMethodCall(insight, c, holder.type, "__getattr__");
  // The verdict view doesn't know that a class derives from one in an untyped package.
  const isInherited = holder.type.kind === TypeKind.Instance && findMember(holder.type.cls, name) !== member;
  const receiver = isInherited ? instanceWithAnyArgs(c, member.owner) : holder.type;
  const verdict = silently(c, () => accessMember(c, receiver, name, NOWHERE));
  const { symbol } = member;
  if (!isVague(verdict) || symbol === undefined || symbol.module.isStub) return verdict;
  const [definition] = functionScopesOf(symbol);
  if (definition === undefined) {
    const referent = reachReferent(symbol);
    if (referent !== symbol)
      return referent.kind === ReferentKind.Symbol ? insightOfSymbol(insight, referent) : valueTypeOf(referent);
    return uniteKnown(c, [insightOfField(insight, holder.cls, name), verdict]);
  }
  if (member.kind === MemberKind.Property || isPropertyLike(functionSyntax(definition))) {
    if (!hasInferableReturn(definition)) return declaredReturnType(definition);
    return insightOfCall(insight, {
      definition,
      receiver: receiverFor(c, definition, holder.type),
      argumentFor: () => undefined,
    });
  }
  const isUnbound = member.isStatic || (holder.isClassObject && !member.isClassMethod);
  return isUnbound ? signatureOf(definition) : bindSelf(c, signatureOf(definition), receiver, member.isClassMethod);
}

const ADDING_METHODS: ReadonlyMap<string, number> = new Map([
  ["append", 0],
  ["appendleft", 0],
  ["add", 0],
  ["insert", 1],
  ["setdefault", 1],
]);

/** A container that starts empty, with the items that these scopes put into it. */
export function withContents(insight: Insight, container: Instance, scopes: readonly Scope[], reference: string): Type {
  const cx = contextOf(container.cls.module);
  const items: (Type | undefined)[] = [];
  for (const scope of scopes) {
    if (scope.kind !== ScopeKind.Function && scope.kind !== ScopeKind.Module) continue;
    const goals = addedItems(scope, reference);
    if (goals.length > 0) items.push(insightOfAll(insight, scope, goals.slice(0, MAX_READ_ASSIGNMENTS)));
    if (items.some(isTelling) || items.length >= MAX_READ_ASSIGNMENTS) break;
  }
  const item = uniteKnown(cx, items);
  return isTelling(item)
    ? instanceOf(container.cls, [...container.args.slice(0, -1).map(() => UNANNOTATED_ANY), item])
    : container;
}

function addedItems(scope: Scope, reference: string): Expression[] {
  const body = scope.kind === ScopeKind.Function ? bodyOf(scope) : undefined;
  if (body !== undefined && !moduleText(scope.module).slice(body.start, body.end).includes(reference)) return [];
  const items: Expression[] = [];
  forEachOwnNode(body?.statements() ?? topLevelOf(scope.module), (node) => {
    if (
      node.kind === NodeKind.Call &&
      node.callee.kind === NodeKind.Attribute &&
      dottedName(node.callee.value) === reference
    ) {
      const argument = node.args[ADDING_METHODS.get(node.callee.name.id) ?? -1];
      if (argument !== undefined) items.push(argument.value);
    } else if (node.kind === NodeKind.Assign && node.value !== undefined) {
      if (node.targets.some((target) => target.kind === NodeKind.Subscript && dottedName(target.value) === reference))
        items.push(node.value);
    }
  });
  return items;
}
