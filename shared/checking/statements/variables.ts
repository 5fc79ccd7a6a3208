// Assigning, reading and deleting a name. The first assignment defines the variable; later ones are checked against it.

import { aliasSyntaxOf, isDeclaredAlias } from "../../declarations/aliases/alias";
import { sentinelType } from "../../declarations/classes/sentinel";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { annotationInfo, variableInfo } from "../../declarations/variables/variable";
import {
  assignmentToClass,
  deletedVariableRead,
  exceptionVariableAssigned,
  exceptionVariableRead,
} from "../../diagnostics/messages/assignment";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { ReferentKind, type SymbolHandle } from "../../names/handles";
import { isDefiningTarget, lookupTarget } from "../../names/lookup";
import { resolveSymbol } from "../../names/resolve";
import { declarationsOf } from "../../names/syntax-access";
import type { AssignStatement, Expression, NameExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { ERROR_ANY, NEVER, NONE } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { isClassObject } from "../../types/shapes/signatures";
import { simplifiedUnion } from "../../types/shapes/unions";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { typeOfReferent } from "../expressions/references";
import { factAbout, invalidateDependents, narrowedType, setAssignedFact } from "../flow/flow";
import { referenceKey } from "../flow/reference-key";
import { checkAssignable, narrowToAssigned } from "./assigned-value";
import type { Assignment } from "./assignment";
import { assignedValueType } from "./assignment";
import { checkFinalName, isDeclaredFinalLater } from "./final";
import { withCurrentValues } from "./function-body";
import { isNoneOnOtherBranch } from "./none-branches";
import { assignToPartial, openPartial } from "./partial-types";
import { isRedefinition } from "./redefinition";
import { checkAgainstClass, defineVariable, setVariableType } from "./variable-definition";
import { isWidenedInLoop, mayWiden, widenVariable } from "./widening";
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
  // mypy lets the target of a `for` or `with` rebind a final name.
  const mayRebindFinal = assignment.form !== undefined && !c.options.rules.finalLoopTargets;
  if (annotation === undefined && !mayRebindFinal) checkFinalName(c, symbol, target, assignment.at);
  if (sentinelType(symbol) !== undefined && assignment.value.node?.kind === NodeKind.Call) {
    // A second sentinel of one name is an error already.
    assignedValueType(c, assignment.value, undefined);
    return;
  }
  const declared = assignment.statement && annotatedType(c, assignment.statement);
  const startsAnew = isRedefinition(c.scope, target) || (assignment.form === "with" && isScopedToWith(c.scope, target));
  if (startsAnew || isNeverDefined(c, symbol)) {
    defineVariable(c, symbol, target, declared, assignment);
  } else if (declared !== undefined) {
    // The second annotation is an error already, so the value is held to neither.
    assignedValueType(c, assignment.value, undefined);
  } else reassignName(c, symbol, target, assignment);
}

export function isDefinedAt(c: Checker, symbol: SymbolHandle, target: Expression): boolean {
  return symbol.binder.target === c.scope.target && isDefiningTarget(symbol, target);
}

/** Whether the variable's first assignment lies in code that was not reached. */
function isNeverDefined(c: Checker, symbol: SymbolHandle): boolean {
  return !c.inferred.has(symbol) && symbol.scope === c.scope && isInferredVariable(symbol) && !sentinelType(symbol);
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

function reassignName(c: Checker, symbol: SymbolHandle, target: NameExpr, assignment: Assignment): void {
  if (declarationsOf(symbol).length === 0) {
    // A `global` that the module never defines has been reported as an unknown name.
    assignedValueType(c, assignment.value, undefined);
    return;
  }
  if (c.flow.expired?.has(symbol)) {
    const type = assignedValueType(c, assignment.value, undefined);
    if (c.options.allowRedefinition) setVariableType(c, symbol, target, eraseKnownValues(c, type));
    else {
      c.report(assignment.value.at, exceptionVariableAssigned(target.id), { focus: target });
      // As in mypy, only `Any` brings the name back.
      if (type.kind === TypeKind.Any)
        setAssignedFact(c, symbol, { node: target, type, isLasting: true, isDeleted: false });
    }
    return;
  }
  if (assignToPartial(c, symbol, target, assignment)) return;
  const referent = resolveSymbol(symbol);
  const isVariable = referent.kind === ReferentKind.Symbol && meaningOf(referent) === SymbolMeaning.Variable;
  if (namesType(referent)) c.report(target, assignmentToClass(target.id));
  let own = typeOfReferent(c, referent, target);
  // Assigning to an alias is an error already. Only a class or a `TypeAliasType` is a value that has a type to keep.
  const isAlias = referent.kind === ReferentKind.Symbol && meaningOf(referent) === SymbolMeaning.Alias;
  if (isAlias && !isClassObject(own) && !isDeclaredAlias(aliasSyntaxOf(referent))) own = ERROR_ANY;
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

/** What a read of the variable gives where it is deleted or still partial, and otherwise `undefined`. */
export function readVariable(c: Checker, symbol: SymbolHandle, node: Expression): Type | undefined {
  const { flow } = c;
  if (node.kind === NodeKind.Name) {
    const isExpired = flow.expired?.has(symbol);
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
  return c.flow.expired?.has(lookupTarget(c.scope, node)) || factAbout(c, node)?.isDeleted === true;
}

export function markDeleted(c: Checker, node: NameExpr): void {
  const key = referenceKey(c, node);
  if (key === undefined) return;
  c.flow.hasDeletions = true;
  invalidateDependents(c.flow, key);
  setAssignedFact(c, key, { node, type: NEVER, isLasting: true, isDeleted: true });
}
