// A variable's first assignment, which gives it a type unless it is annotated.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { widenLiteralString } from "../../declarations/literal-string";
import { variableInfo } from "../../declarations/variables/variable";
import { ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import type { AssignStatement, Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { namedInstance, strType } from "../../types/builtins";
import { ERROR_ANY, SPECIAL_ANY } from "../../types/create";
import { isSameType, isSubtype } from "../../types/relations/subtype";
import { someType } from "../../types/traverse";
import type { Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { checkVariableOverride, inheritedVariableType } from "../classes/variable-overrides";
import { forgetReference, setAssignedFact } from "../flow/flow";
import { checkSpecialVariable } from "../functions/special-methods";
import {
  annotationNeededFor,
  checkAssignable,
  isCompleteType,
  narrowToAssigned,
  withoutKnownValues,
  withUnknownsAsAny,
} from "./assigned-value";
import type { Assignment } from "./assignment";
import { assignedValueType } from "./assignment";
import { checksRules } from "./block";
import { openPartial, startPartial } from "./partial-types";
import { isInferredVariable } from "./variables";

/** Defines a name, or an attribute through `self`. Returns the type of the value. */
export function defineVariable(
  c: Checker,
  symbol: SymbolHandle,
  target: Expression,
  declared: Type | undefined,
  assignment: Assignment,
): Type {
  if (declared !== undefined) {
    // mypy doesn't hold the default of an `InitVar` to its type.
    const isFree =
      c.scope.kind === ScopeKind.Class &&
      ((!c.options.rules.initVarDefaultChecked && variableInfo(symbol).isInitVar) || isPlaceholder(c, assignment));
    const type = isFree
      ? assignedValueType(c, assignment.value, declared)
      : checkAssignable(c, target, declared, assignment);
    bindDeclared(c, symbol, target, declared);
    checkAgainstClass(c, symbol, assignment.statement, declared);
    return type;
  }
  if (isThrowaway(c, symbol)) {
    const type = assignedValueType(c, assignment.value, SPECIAL_ANY);
    setVariableType(c, symbol, target, SPECIAL_ANY);
    if (type.kind !== TypeKind.Never) narrowToAssigned(c, target, type, SPECIAL_ANY, true);
    return type;
  }
  const inherited = impliedType(c, symbol);
  const type = assignedValueType(c, assignment.value, inherited);
  const inferred = agreedAcrossValues(c, symbol, target, inferVariable(c, symbol, target, type, inherited, assignment));
  const widened = variableInfo(symbol).isFinal ? inferred : widenLiteralString(c, inferred);
  setVariableType(c, symbol, target, widened);
  if (widened !== inferred) narrowToAssigned(c, target, type, widened, true);
  if (assignment.form === "for") keepLoopValues(c, symbol, target, type);

  checkAgainstClass(c, symbol, assignment.statement, isCompleteType(c, type) ? type : inferred);
  return type;
}

/** `size = None  # type: int` was how a class declared an attribute before Python had annotations. */
function isPlaceholder(c: Checker, { statement, value }: Assignment): boolean {
  return (
    statement?.annotationIsComment === true &&
    value.node?.kind === NodeKind.None &&
    !c.options.rules.typeCommentsRejectNone
  );
}

/** A loop variable keeps the literal values that it runs over, until it is assigned again. */
export function keepLoopValues(c: Checker, symbol: SymbolHandle, target: Expression, type: Type): void {
  if (target.kind !== NodeKind.Name || !(type.flags & TypeFlags.HasKnownValue) || !isCompleteType(c, type)) return;
  setAssignedFact(c, symbol, { node: target, type, isLasting: true, isDeleted: false, isGuarded: true });
}

/** What an unannotated variable is expected to be: what a base class says, or for `__all__` a list of names. */
function impliedType(c: Checker, symbol: SymbolHandle): Type | undefined {
  if (symbol.scope.kind === ScopeKind.Class) {
    // A base that needs an annotation itself has nothing to say.
    const inherited = inheritedVariableType(c, symbol);
    return inherited?.kind === TypeKind.Instance && inherited.args.includes(ERROR_ANY) ? undefined : inherited;
  }
  const isExportList = symbol.name === "__all__" && symbol.scope.kind === ScopeKind.Module;
  return isExportList ? namedInstance(c, "builtins.list", [strType(c)]) : undefined;
}

/** An attribute has one type, so the checks of its method for each value of a type variable must agree on it. */
function agreedAcrossValues(c: Checker, symbol: SymbolHandle, target: Expression, type: Type): Type {
  const earlier =
    c.substitution !== undefined && symbol.role === SymbolRole.Attribute ? c.inferred.get(symbol) : undefined;
  if (earlier === undefined || openPartial(c, symbol) !== undefined || isSameType(c, earlier, type)) return type;
  c.report(target, annotationNeededFor(c, symbol, ERROR_ANY));
  return ERROR_ANY;
}

/** A local `_` takes any value. */
function isThrowaway(c: Checker, { name, scope }: SymbolHandle): boolean {
  if (name !== "_" || scope.kind === ScopeKind.Module || scope.kind === ScopeKind.Class) return false;
  return scope.kind === ScopeKind.Comprehension || !c.options.allowRedefinition;
}

function inferVariable(
  c: Checker,
  symbol: SymbolHandle,
  target: Expression,
  valueType: Type,
  inherited: Type | undefined,
  assignment: Assignment,
): Type {
  const isConstant = variableInfo(symbol).isFinal || symbol.name === "__match_args__" || isEnumValue(symbol);
  const type = isConstant ? valueType : withoutKnownValues(c, valueType);
  if (type.kind === TypeKind.None && (isConstant || isFreelyRedefined(c, symbol))) return type;
  if (isCompleteType(c, type) || (assignment.isFromUnion && type.kind === TypeKind.Union)) return type;
  if (
    inherited !== undefined &&
    type.kind !== TypeKind.None &&
    isCompleteType(c, inherited) &&
    !someType(inherited, (part) => part === ERROR_ANY) &&
    isSubtype(c, type, inherited)
  ) {
    return inherited;
  }
  const partial = startPartial(c, symbol, target, type);
  if (partial !== undefined) return partial.fallback;
  const at = assignment.form === "for" ? assignment.at : assignment.value.at;
  c.report(at, annotationNeededFor(c, symbol, type), { focus: target });
  return withUnknownsAsAny(c, type);
}

function isEnumValue({ scope, role }: SymbolHandle): boolean {
  return scope.kind === ScopeKind.Class && role === SymbolRole.Name && classHierarchy(classOfScope(scope)).isEnum;
}

/** Other variables that start as `None` may get their type in some function, so they wait for it. */
function isFreelyRedefined(c: Checker, symbol: SymbolHandle): boolean {
  const { allowRedefinition, rules } = c.options;
  const isShared = symbol.scope.kind === ScopeKind.Module || symbol.scope.kind === ScopeKind.Class;
  return allowRedefinition && !(isShared && rules.redefinitionCompletesNone);
}

export function bindDeclared(c: Checker, symbol: SymbolHandle, target: Expression, declared: Type): void {
  if (target.kind === NodeKind.Name) setVariableType(c, symbol, target, declared);
  else c.observer?.assigned(c, target, declared);
}

/** Gives a variable its own type, and drops what was known of its earlier value. */
export function setVariableType(c: Checker, symbol: SymbolHandle, target: Expression, type: Type): void {
  c.inferred.set(symbol, type);
  c.observer?.assigned(c, target, type);
  if (target.kind !== NodeKind.Name) return;
  c.flow.expired?.delete(symbol);
  // A comprehension's variable is new each time, so it is no assignment that an enclosing expression could see.
  if (symbol.scope.kind === ScopeKind.Comprehension) return;
  forgetReference(c.flow, symbol);
  if (c.options.allowRedefinition) trackVariable(c, symbol, target, type);
}

/** Under `allow_redefinition` a variable's own type is the union of all its values, so the flow holds the current one. */
export function trackVariable(c: Checker, symbol: SymbolHandle, node: NameExpr, type: Type): void {
  if (openPartial(c, symbol) !== undefined) return;
  if (isInferredVariable(symbol)) c.flow.tracked = (c.flow.tracked ?? new Set()).add(symbol);
  setAssignedFact(c, symbol, { node, type, isLasting: true, isDeleted: false });
}

/** The rules for a variable that a class body or a module's top level assigns. */
export function checkAgainstClass(
  c: Checker,
  symbol: SymbolHandle,
  statement: AssignStatement | undefined,
  type: Type,
): void {
  const { kind } = symbol.scope;
  if (!checksRules(c) || (kind !== ScopeKind.Class && kind !== ScopeKind.Module)) return;
  if (kind === ScopeKind.Class) checkVariableOverride(c, symbol, statement, type);
  if (statement !== undefined && symbol.name.startsWith("__")) checkSpecialVariable(c, symbol, statement, type);
}
