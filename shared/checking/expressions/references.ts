// Names and attributes as values, and the narrowing that applies to them.

import { classOfScope } from "../../declarations/classes/handles";
import { ownMember } from "../../declarations/classes/members";
import { variableOwner } from "../../declarations/generics/scoping";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { valueTypeOf } from "../../declarations/values";
import { variableInfo } from "../../declarations/variables/variable";
import { typeVariableAsValue } from "../../diagnostics/messages/expressions";
import { circularValueType, typeUnknownToMypy } from "../../diagnostics/messages/members";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { ReferentKind, ScopeKind, type SymbolHandle } from "../../names/handles";
import { lookupName } from "../../names/lookup";
import { resolveSymbol } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { AttributeExpr, Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { isModuleObject } from "../../types/builtins";
import { ERROR_ANY } from "../../types/create";
import { refineByTest } from "../../types/lattice/refine";
import { rememberOperation } from "../../types/relations/remember";
import { bindSelf } from "../../types/shapes/bind-self";
import { selfTypeOf } from "../../types/shapes/instances";
import { isFunctionLike } from "../../types/shapes/signatures";
import { substitute } from "../../types/substitute";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { Fact } from "../flow/flow";
import { factAbout } from "../flow/flow";
import { globalAtDefinition } from "../functions/header-narrowing";
import { accessMember } from "../members/access";
import { asStatic } from "../members/binding";
import { reportDeprecated } from "../members/deprecation";
import { isUnboundFunction } from "../members/instance";
import { readPlainMember } from "../members/plain-read";
import { checkSuperAttribute, isSuperCall } from "../members/super";
import { asSeenHere } from "../statements/early-reads";
import { readVariable } from "../statements/variables";
import { checkExpression } from "./expression";
import { inLiteralContext } from "./literals";

export function checkName(c: Checker, node: NameExpr, expected: Type | undefined): Type {
  const symbol = lookupName(c.scope, node);
  if (symbol === undefined) return ERROR_ANY;
  const { flow } = c;
  const isLocal = symbol.scope.kind === ScopeKind.Function && flow.partials.size === 0;
  const local = isLocal && flow.expired === undefined && !flow.hasDeletions ? c.inferred.get(symbol) : undefined;
  // The commonest name of all: a local variable or a parameter that nothing unusual has happened to.
  if (local !== undefined && !isFunctionLike(local) && !isModuleObject(local))
    return narrowName(c, symbol, local, expected);
  const referent = resolveSymbol(symbol);
  if (referent.kind === ReferentKind.Symbol) {
    const current = readVariable(c, referent, node);
    if (current !== undefined) return current;
    // A name that is imported is reported once, at its import.
    if (referent === symbol) reportDeprecated(c, referent, node);
  }
  const own = typeOfReferent(c, referent, node);
  const type = own.kind === TypeKind.Union && referent === symbol ? asSeenHere(c, symbol, own, node) : own;
  if (type.kind === TypeKind.Instance && type.cls.name === "TypeVar" && isBoundVariable(c, referent))
    c.report(node, typeVariableAsValue(node.id));
  if (symbol.scope.kind === ScopeKind.Class && isUnboundFunction(type)) {
    // In the class body, `alias = method` must keep a static or class method what it is.
    const member = ownMember(classOfScope(symbol.scope), symbol.name);
    if (member?.isStatic) return asStatic(type);
    if (member?.isClassMethod) return bindSelf(c, type, selfTypeOf(c, member.owner), true);
  }
  const isNarrowable = type.kind === TypeKind.Union && !c.options.rules.finalGlobalsAreNotNarrowed;
  return narrowName(c, symbol, (isNarrowable && narrowedFinalGlobal(c, symbol)) || type, expected);
}

/** A constant can't change between a `def` and the call. Methods are left out, as in mypy. */
function narrowedFinalGlobal({ scope, module }: Checker, symbol: SymbolHandle): Type | undefined {
  const { target } = scope;
  if (symbol.scope !== module.scope || target.parent !== module.scope) return undefined;
  const isFinal = meaningOf(symbol) === SymbolMeaning.Variable && variableInfo(symbol).isFinal;
  return isFinal ? globalAtDefinition(target, symbol.name) : undefined;
}

function isBoundVariable(c: Checker, referent: Referent): boolean {
  return (
    referent.kind === ReferentKind.Symbol &&
    !c.options.rules.typeVariablesAreValues &&
    variableOwner(referent, c.scope) !== undefined
  );
}

function narrowName(c: Checker, symbol: SymbolHandle, type: Type, expected: Type | undefined): Type {
  const { facts } = c.flow;
  return narrowByFact(c, facts.size === 0 ? undefined : facts.get(symbol), inLiteralContext(c, type, expected));
}

/** Before narrowing. */
export function typeOfReferent(c: Checker, referent: Referent, at: Span): Type {
  const inferred = referent.kind === ReferentKind.Symbol ? c.inferred.get(referent) : undefined;
  if (inferred !== undefined) return inferred;
  if (c.frame?.node.kind === NodeKind.Lambda && isBeingDefined(c, referent, at))
    c.report(at, typeUnknownToMypy(referent.fullName));
  const type = valueTypeOf(referent);
  if (type === undefined) {
    c.flow.hasMetCycle = true;
    c.report(at, circularValueType(referent.kind === ReferentKind.Symbol ? referent.name : referent.fullName));
    return ERROR_ANY;
  }
  // Only what is declared inside the function can mention the variables of this round.
  const isLocal = referent.kind === ReferentKind.Symbol && referent.scope.target === c.scope.target;
  return c.substitution !== undefined && isLocal ? substitute(c, type, c.substitution) : type;
}

/** As `tree` is in `tree = Node(lambda: tree)`. */
function isBeingDefined(c: Checker, referent: Referent, at: Span): boolean {
  if (referent.kind !== ReferentKind.Symbol || referent.binder.target !== c.scope.target) return false;
  const [first] = declarationsOf(referent);
  const value = first?.kind === DeclarationKind.Variable && first.annotation === undefined ? first.value : undefined;
  return value !== undefined && value.start <= at.start && at.end <= value.end;
}

export function checkAttribute(c: Checker, node: AttributeExpr, expected: Type | undefined): Type {
  const { value, name } = node;
  if (isSuperCall(c, value)) return name.id === "" ? ERROR_ANY : checkSuperAttribute(c, node, value);
  const receiver = checkExpression(c, value);
  if (name.id === "") return ERROR_ANY;
  const plain = receiver.kind === TypeKind.Instance ? readPlainMember(c, receiver, name.id) : undefined;
  const declared = plain ?? accessMember(c, receiver, name.id, node, { node });
  return narrowReference(c, node, inLiteralContext(c, declared, expected));
}

export function narrowReference(c: Checker, node: Expression, declared: Type): Type {
  return narrowByFact(c, factAbout(c, node), declared);
}

const narrowedFrom = rememberOperation("narrowed", refineByTest);

function narrowByFact(c: Checker, fact: Fact | undefined, declared: Type): Type {
  if (fact === undefined || fact.isDeleted) return declared;
  if (fact.isGuarded || fact.type === declared) return fact.type;
  const narrowed = narrowedFrom(c, declared, fact.type);
  return narrowed.kind === TypeKind.Never ? fact.type : narrowed;
}
