// Assignment statements, and the dispatch on the kind of target that every other binding form goes through too.

import { findMember, MemberKind } from "../../declarations/classes/members";
import { isSpecialAssignment } from "../../declarations/meaning";
import { definingCallOf } from "../../declarations/special-forms";
import type { Message } from "../../diagnostics/diagnostic";
import { incompatibleInPlaceResult } from "../../diagnostics/messages/assignment";
import { isSelfAssignment } from "../../names/bindings";
import { ScopeKind } from "../../names/handles";
import { lookupTarget } from "../../names/lookup";
import type { AssignStatement, AugmentedAssignStatement, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { ERROR_ANY } from "../../types/create";
import { isSubtype } from "../../types/relations/subtype";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallArgument } from "../calls/argument";
import { argumentOf, typedArgument } from "../calls/argument";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { checkExpression, expectSubtype } from "../expressions/expression";
import { inPlaceMethodOf } from "../expressions/operator-methods";
import { checkInPlaceOperation } from "../expressions/operators";
import { checkItemAssignment } from "../expressions/subscripts";
import { recordedType } from "../flow/flow";
import { unnarrowedTypeOf } from "../flow/join";
import { accessMember, hasMemberNamed } from "../members/access";
import { assignAttribute, selfAttributeSymbol } from "./attributes";
import { checksRules } from "./block";
import { checkFinalDeclaration, checkFinalName } from "./final";
import { completePartialFromItem, completePartialFromOperator } from "./partial-types";
import { isRedefinition } from "./redefinition";
import { assignUnpacked } from "./unpacking";
import { bindDeclared, checkAgainstClass } from "./variable-definition";
import { annotatedType, assignName, declaredTypeOf, isDefinedAt } from "./variables";

export interface AssignSettings {
  /** Present where the target is a whole target of an assignment statement. */
  readonly statement?: AssignStatement;
  readonly form?: "for" | "with";
  /** The value is one share of an unpacked union, which may have unsolved parts that the other items make up for. */
  readonly isFromUnion?: boolean;
}

/** One value on its way to one target. */
export interface Assignment extends AssignSettings {
  readonly value: CallArgument;
  /** Where an error that concerns neither the target nor the value alone is reported. */
  readonly at: Span;
  readonly mismatch?: (actual: string, expected: string) => Message;
}

/** Defines the target, or checks the value against its type and narrows it. */
export function assignTarget(
  c: Checker,
  target: Expression,
  value: CallArgument,
  at: Span,
  settings?: AssignSettings,
): void {
  const assignment: Assignment = {
    value,
    at,
    statement: settings?.statement,
    form: settings?.form,
    isFromUnion: settings?.isFromUnion,
  };
  switch (target.kind) {
    case NodeKind.Name:
      assignName(c, target, assignment);
      break;
    case NodeKind.Attribute:
      assignAttribute(c, target, assignment);
      break;
    case NodeKind.Subscript:
      completePartialFromItem(c, target, value);
      checkItemAssignment(c, target, value);
      break;
    case NodeKind.Tuple:
    case NodeKind.List:
      assignUnpacked(c, target.items, assignment);
      break;
    case NodeKind.Starred:
      assignTarget(c, target.value, value, at, settings);
      break;
    default:
      assignedValueType(c, value, undefined);
  }
}

export function assignedValueType(c: Checker, value: CallArgument, expected: Type | undefined): Type {
  return value.node === undefined ? (value.type ?? ERROR_ANY) : checkExpression(c, value.node, expected);
}

export function checkAssignStatement(c: Checker, statement: AssignStatement): void {
  const { targets, value } = statement;
  if (isSpecialAssignment(statement, c.scope)) {
    if (value !== undefined && definingCallOf(c.scope, value) === "namedtuple" && checksRules(c))
      checkExpression(c, value);
    return;
  }
  const last = targets[targets.length - 1];
  // `X = X` at the top level only marks an imported name as exported.
  if (
    c.scope.kind === ScopeKind.Module &&
    isSelfAssignment(statement) &&
    last.kind === NodeKind.Name &&
    !isDefinedAt(c, lookupTarget(c.scope, last), last)
  )
    return;
  if (statement.annotation !== undefined && checksRules(c)) checkFinalDeclaration(c, last, statement);
  if (value === undefined) {
    declareWithoutValue(c, last, statement);
    return;
  }
  c.flow.isInAliasForm = hasAliasForm(c, statement, value);
  assignTarget(c, last, argumentOf(value), statement, { statement });
  c.flow.isInAliasForm = false;
  if (targets.length === 1) return;
  const shared = typedArgument(recordedType(c, value) ?? silently(c, () => checkExpression(c, value)), statement);
  for (const target of targets.slice(0, -1)) assignTarget(c, target, shared, statement, { statement });
}

function hasAliasForm(c: Checker, { targets, annotation }: AssignStatement, value: Expression): boolean {
  if (annotation !== undefined || targets.length > 1 || targets[0].kind !== NodeKind.Name) return false;
  if (value.kind !== NodeKind.Call)
    return value.kind === NodeKind.Subscript || value.kind === NodeKind.Binary || value.kind === NodeKind.BoolOp;
  return value.args.length === 3 && definingCallOf(c.scope, value) === "TypeAliasType";
}

function declareWithoutValue(c: Checker, target: Expression, statement: AssignStatement): void {
  const symbol = target.kind === NodeKind.Name ? lookupTarget(c.scope, target) : selfAttributeSymbol(c, target);
  if (symbol === undefined) {
    checkExpression(c, target);
    return;
  }
  const isRedefined = target.kind === NodeKind.Name && isRedefinition(c.scope, target);
  if (!isRedefined && !isDefinedAt(c, symbol, target)) return;
  const declared = (isRedefined ? annotatedType(c, statement) : declaredTypeOf(c, symbol)) ?? ERROR_ANY;
  bindDeclared(c, symbol, target, declared);
  checkAgainstClass(c, symbol, statement, declared);
}

export function checkAugmentedAssignment(c: Checker, statement: AugmentedAssignStatement): void {
  const { target, operator, value } = statement;
  completePartialFromOperator(c, target, operator, value);
  const before = checkExpression(c, target);
  const updated = updatedType(c, statement, before);
  const { type, isInPlace } = checkInPlaceOperation(c, statement, updated, unnarrowedTypeOf(c, target) ?? before);
  if (!isInPlace) {
    assignTarget(c, target, typedArgument(type, statement), statement);
    return;
  }
  expectSubtype(c, type, updated, statement, (actual, expected) =>
    incompatibleInPlaceResult(operator, actual, expected),
  );
  if (target.kind === NodeKind.Name) checkFinalName(c, lookupTarget(c.scope, target), target, statement);
  else if (target.kind === NodeKind.Attribute && checksRules(c)) {
    const receiver = recordedType(c, target.value) ?? ERROR_ANY;
    accessMember(c, receiver, target.name.id, target, { isWrite: true, node: target });
  }
}

/** mypy looks for the in-place method of a property in what its setter takes. */
function updatedType(c: Checker, { target, operator }: AugmentedAssignStatement, read: Type): Type {
  const receiver = target.kind === NodeKind.Attribute ? recordedType(c, target.value) : undefined;
  if (target.kind !== NodeKind.Attribute || receiver?.kind !== TypeKind.Instance) return read;
  if (findMember(receiver.cls, target.name.id)?.kind !== MemberKind.Property) return read;
  const written = silently(c, () => accessMember(c, receiver, target.name.id, target, { isWrite: true }));
  const isUpdated = written.kind === TypeKind.Instance && hasMemberNamed(c, written, inPlaceMethodOf(operator));
  return isUpdated && !isSubtype(c, read, written) ? written : read;
}
