// Assignment to a name. The first one defines the variable, and gives it a type unless it is annotated. Later ones
// are checked against that type, or under `allow_redefinition` widen it.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { widenLiteralString } from "../../declarations/literal-string";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { valueTypeOf } from "../../declarations/values";
import { annotationInfo, variableInfo } from "../../declarations/variables/variable";
import {
  assignmentToClass,
  deletedVariableRead,
  exceptionVariableAssigned,
  exceptionVariableRead,
} from "../../diagnostics/messages/assignment";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { ReferentKind, ScopeKind, type SymbolHandle, SymbolRole } from "../../names/handles";
import { isDefiningTarget, lookupTarget } from "../../names/lookup";
import { resolveSymbol } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { AssignStatement, Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { namedInstance, strType } from "../../types/builtins";
import { ERROR_ANY, NEVER, NONE, SPECIAL_ANY } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { isProperSubtype, isSameType, isSubtype } from "../../types/relations/subtype";
import { isClassObject } from "../../types/shapes/signatures";
import { simplifiedUnion } from "../../types/shapes/unions";
import { someType } from "../../types/traverse";
import type { Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { checkVariableOverride, inheritedVariableType } from "../classes/variable-overrides";
import { typeOfReferent } from "../expressions/references";
import { factAbout, forgetReference, invalidateDependents, narrowedType, setAssignedFact } from "../flow/flow";
import { referenceKey, symbolKey } from "../flow/reference-key";
import { checkSpecialVariable } from "../functions/special-methods";
import {
  annotationNeededFor,
  checkAssignable,
  inferRedefinition,
  isCompleteType,
  narrowToAssigned,
  withoutKnownValues,
  withUnknownsAsAny,
} from "./assigned-value";
import type { Assignment } from "./assignment";
import { assignedValueType } from "./assignment";
import { checksRules } from "./block";
import { checkFinalName, isDeclaredFinalLater } from "./final";
import { withCurrentValues } from "./function-body";
import { isNoneOnOtherBranch } from "./none-branches";
import { assignToPartial, openPartial, startPartial } from "./partial-types";
import { isRedefinition } from "./redefinition";
import { isScopedToWith } from "./with";

export function assignName(c: Checker, target: NameExpr, assignment: Assignment): void {
  const symbol = lookupTarget(c.scope, target);
  const annotation = assignment.statement?.annotation;
  if (isDefinedAt(c, symbol, target) && meaningOf(symbol) === SymbolMeaning.Variable && !isWidenedInLoop(c, symbol)) {
    if (annotation === undefined && isDeclaredFinalLater(c, symbol, target))
      checkFinalName(c, symbol, target, assignment.at);
    defineVariable(c, symbol, target, declaredTypeOf(c, symbol), assignment);
    return;
  }
  if (annotation === undefined) checkFinalName(c, symbol, target, assignment.at);
  const declared = assignment.statement && annotatedType(c, assignment.statement);
  const startsAnew = isRedefinition(c.scope, target) || (assignment.form === "with" && isScopedToWith(c.scope, target));
  if (startsAnew || isNeverDefined(c, symbol)) {
    defineVariable(c, symbol, target, declared, assignment);
  } else if (declared !== undefined) {
    // The second annotation is an error already, so the value is held to neither.
    assignedValueType(c, assignment.value, undefined);
  } else reassignName(c, symbol, target, assignment);
}

/** Under `allow_redefinition`, a definition that a loop comes back to must keep what later assignments added. */
function isWidenedInLoop(c: Checker, symbol: SymbolHandle): boolean {
  return (
    c.options.allowRedefinition &&
    c.flow.loop !== undefined &&
    c.inferred.has(symbol) &&
    !c.flow.expired.has(symbol) &&
    mayWiden(c, symbol) &&
    symbol.scope.kind !== ScopeKind.Comprehension
  );
}

export function isDefinedAt(c: Checker, symbol: SymbolHandle, target: Expression): boolean {
  return symbol.binder.target === c.scope.target && isDefiningTarget(symbol, target);
}

/** Whether the variable's first assignment lies in code that was not reached. */
function isNeverDefined(c: Checker, symbol: SymbolHandle): boolean {
  if (c.inferred.has(symbol) || symbol.scope !== c.scope || !isInferredVariable(symbol)) return false;
  return checksRules(c) || valueTypeOf(symbol) === undefined;
}

export function isInferredVariable(symbol: SymbolHandle): boolean {
  return (
    declarationsOf(symbol)[0]?.kind === DeclarationKind.Variable &&
    meaningOf(symbol) === SymbolMeaning.Variable &&
    variableInfo(symbol).declared === undefined
  );
}

export function declaredTypeOf(c: Checker, symbol: SymbolHandle): Type | undefined {
  const { declared } = variableInfo(symbol);
  return declared && withCurrentValues(c, declared);
}

/** The annotation of a statement that is not its variable's definition. */
export function annotatedType(c: Checker, { annotation }: AssignStatement): Type | undefined {
  const declared = annotation && annotationInfo(annotation, c.scope).declared;
  return declared && withCurrentValues(c, declared);
}

/** Defines a name, or an attribute through `self`. Returns the type of the value. */
export function defineVariable(
  c: Checker,
  symbol: SymbolHandle,
  target: Expression,
  declared: Type | undefined,
  assignment: Assignment,
): Type {
  if (declared !== undefined) {
    const type = checkAssignable(c, target, declared, assignment);
    bindDeclared(c, symbol, target, declared);
    checkAgainstClass(c, symbol, assignment.statement, declared);
    return type;
  }
  const inherited = impliedType(c, symbol);
  const type = assignedValueType(c, assignment.value, inherited);
  if (isThrowaway(c, symbol)) {
    setVariableType(c, symbol, target, SPECIAL_ANY);
    if (type.kind !== TypeKind.Never) narrowToAssigned(c, target, type, SPECIAL_ANY, true);
    return type;
  }
  const inferred = agreedAcrossValues(c, symbol, target, inferVariable(c, symbol, target, type, inherited, assignment));
  const widened = variableInfo(symbol).isFinal ? inferred : widenLiteralString(c, inferred);
  setVariableType(c, symbol, target, widened);
  if (widened !== inferred) narrowToAssigned(c, target, type, widened, true);
  if (assignment.form === "for") keepLoopValues(c, symbol, target, type);

  if (target.kind === NodeKind.Name || assignment.statement?.annotation !== undefined)
    checkAgainstClass(c, symbol, assignment.statement, isCompleteType(c, type) ? type : inferred);
  return type;
}

/** A loop variable keeps the literal values that it runs over, until it is assigned again. */
function keepLoopValues(c: Checker, symbol: SymbolHandle, target: Expression, type: Type): void {
  if (target.kind !== NodeKind.Name || !(type.flags & TypeFlags.HasKnownValue) || !isCompleteType(c, type)) return;
  setAssignedFact(c, symbolKey(symbol), { node: target, type, isLasting: true, isDeleted: false, isGuarded: true });
}

/** What an unannotated variable is expected to be: what a base class says, or for `__all__` a list of names. */
function impliedType(c: Checker, symbol: SymbolHandle): Type | undefined {
  if (symbol.scope.kind === ScopeKind.Class) return inheritedVariableType(c, symbol);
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
  c.report(target, annotationNeededFor(c, symbol, type));
  return withUnknownsAsAny(c, type);
}

function isEnumValue({ scope, role }: SymbolHandle): boolean {
  return scope.kind === ScopeKind.Class && role === SymbolRole.Name && classHierarchy(classOfScope(scope)).isEnum;
}

/** Other variables that start as `None` may get their type in some function, so they wait for it. */
function isFreelyRedefined(c: Checker, symbol: SymbolHandle): boolean {
  return c.options.allowRedefinition && symbol.scope.kind !== ScopeKind.Module && symbol.scope.kind !== ScopeKind.Class;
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
  c.flow.expired.delete(symbol);
  // A comprehension's variable is new each time, so it is no assignment that an enclosing expression could see.
  if (symbol.scope.kind === ScopeKind.Comprehension) return;
  forgetReference(c.flow, symbolKey(symbol));
  if (c.options.allowRedefinition) trackVariable(c, symbol, target, type);
}

/** Under `allow_redefinition` a variable's own type is the union of all its values, so the flow holds the current one. */
export function trackVariable(c: Checker, symbol: SymbolHandle, node: NameExpr, type: Type): void {
  if (openPartial(c, symbol) !== undefined) return;
  const key = symbolKey(symbol);
  if (isInferredVariable(symbol)) c.flow.tracked.add(key);
  setAssignedFact(c, key, { node, type, isLasting: true, isDeleted: false });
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

function reassignName(c: Checker, symbol: SymbolHandle, target: NameExpr, assignment: Assignment): void {
  if (declarationsOf(symbol).length === 0) {
    // A `global` that the module never defines has been reported as an unknown name.
    assignedValueType(c, assignment.value, undefined);
    return;
  }
  if (c.flow.expired.has(symbol)) {
    const type = assignedValueType(c, assignment.value, undefined);
    if (c.options.allowRedefinition) setVariableType(c, symbol, target, eraseKnownValues(c, type));
    else c.report(assignment.value.at, exceptionVariableAssigned(target.id), { focus: target });
    return;
  }
  if (assignToPartial(c, symbol, target, assignment)) return;
  const referent = resolveSymbol(symbol);
  const isVariable = referent.kind === ReferentKind.Symbol && meaningOf(referent) === SymbolMeaning.Variable;
  if (namesType(referent)) c.report(target, assignmentToClass(target.id));
  let own = typeOfReferent(c, referent, target);
  // Assigning to an alias is an error already, and only an alias of a class is a value that has a type to keep.
  if (referent.kind === ReferentKind.Symbol && meaningOf(referent) === SymbolMeaning.Alias && !isClassObject(own))
    own = ERROR_ANY;
  if (assignment.value.node?.kind === NodeKind.None && isNoneOnOtherBranch(c, symbol, target, own)) {
    own = simplifiedUnion(c, [own, NONE]);
    c.inferred.set(symbol, own);
  }
  if (c.options.allowRedefinition && referent === symbol && isVariable && mayWiden(c, symbol)) {
    widenVariable(c, symbol, target, own, assignment);
    return;
  }
  const type = checkAssignable(c, target, own, assignment);
  narrowToAssigned(c, target, type, own, isVariable && isInferredVariable(referent));
  if (symbol.scope === c.scope && isVariable) checkAgainstClass(c, symbol, assignment.statement, type);
}

function namesType(referent: Referent): boolean {
  return referent.kind === ReferentKind.Symbol && meaningOf(referent) === SymbolMeaning.Class;
}

function mayWiden(c: Checker, symbol: SymbolHandle): boolean {
  if (symbol.scope !== c.scope || variableInfo(symbol).isFinal) return false;
  return isParameterSymbol(symbol) || isInferredVariable(symbol);
}

function isParameterSymbol(symbol: SymbolHandle): boolean {
  return declarationsOf(symbol)[0]?.kind === DeclarationKind.Parameter;
}

function widenVariable(c: Checker, symbol: SymbolHandle, target: NameExpr, own: Type, assignment: Assignment): void {
  const valueType = inferRedefinition(c, assignment.value, own, isParameterSymbol(symbol));
  const type = eraseKnownValues(c, valueType);
  if (type.kind !== TypeKind.None && !isCompleteType(c, type)) {
    if (!isSubtype(c, type, own)) c.report(declarationsOf(symbol)[0].nameSpan, annotationNeededFor(c, symbol, type));
    else {
      narrowToAssigned(c, target, type, own, true);
      return;
    }
  }
  const known = withUnknownsAsAny(c, type);
  const widened = isProperSubtype(c, known, own) ? own : simplifiedUnion(c, [own, known]);
  if (widened !== own) {
    c.inferred.set(symbol, widened);
    c.flow.widenings++;
  }
  narrowToAssigned(c, target, known, widened, true);
  if (assignment.form === "for") keepLoopValues(c, symbol, target, valueType);
}

/** What a read of the variable gives where it is deleted or still partial, and otherwise `undefined`. */
export function readVariable(c: Checker, symbol: SymbolHandle, node: Expression): Type | undefined {
  const { flow } = c;
  if (node.kind === NodeKind.Name) {
    const isExpired = flow.expired.size > 0 && flow.expired.has(symbol);
    // What another branch knows of the name is still true there.
    const known = isExpired ? narrowedType(c, node) : undefined;
    if (known !== undefined) return known;
    if (isExpired || (flow.hasDeletions && factAbout(c, node)?.isDeleted)) {
      c.report(node, isExpired ? exceptionVariableRead(node.id) : deletedVariableRead(node.id));
      return ERROR_ANY;
    }
  }
  const partial = openPartial(c, symbol);
  if (partial === undefined) return undefined;
  if (partial.container !== undefined) partial.lacksAnnotation = true;
  return partial.fallback;
}

export function isDeletedName(c: Checker, node: NameExpr): boolean {
  return c.flow.expired.has(lookupTarget(c.scope, node)) || factAbout(c, node)?.isDeleted === true;
}

export function markDeleted(c: Checker, node: NameExpr): void {
  const key = referenceKey(c, node);
  if (key === undefined) return;
  c.flow.hasDeletions = true;
  invalidateDependents(c.flow, key);
  setAssignedFact(c, key, { node, type: NEVER, isLasting: true, isDeleted: true });
}
