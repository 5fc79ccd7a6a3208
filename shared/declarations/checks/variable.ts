// The annotation of a variable, and where `Final` and `ClassVar` may stand.

import type { Report } from "../../diagnostics/diagnostic";
import {
  annotatedForeignAttribute,
  annotatedSubscript,
  bareFinalNeedsValue,
  classVarOutsideClassBody,
  finalAttributeOutsideInit,
  finalClassVar,
  finalInitVar,
  finalProtocolVariable,
  genericClassVar,
  invalidFinalTarget,
  typeCommentLength,
} from "../../diagnostics/messages/declarations";
import { invalidAliasTarget } from "../../diagnostics/messages/type-variables";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import { type Scope, ScopeKind } from "../../names/handles";
import { lookupName } from "../../names/lookup";
import { declarationsOf, functionSyntax } from "../../names/syntax-access";
import type { AssignStatement, AttributeExpr, Expression, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { TypeKind } from "../../types/type";
import { transformersOf } from "../class-hooks";
import { classOfScope } from "../classes/handles";
import { classHierarchy } from "../classes/hierarchy";
import { functionInfo } from "../functions/function-info";
import { takesReceiver } from "../functions/signature";
import { classVariableSymbols } from "../generics/class-parameters";
import { isAliasAnnotation, meaningOf, SymbolMeaning } from "../meaning";
import { displayItems, isReference } from "../syntax-shapes";
import { evaluateType } from "../type-expressions/evaluate";
import type { Qualifier } from "../type-expressions/qualifiers";
import type { TypeSite } from "../type-expressions/site";
import { anchoredReport, annotationReport } from "../type-expressions/site";
import { forEachNamedSymbol } from "../type-names";
import { peelVariableAnnotation } from "../variables/variable";
import { checkImplicitAlias } from "./alias";
import { checkWrittenAny } from "./any-usage";

export function checkVariableAnnotation(
  statement: AssignStatement,
  annotation: Expression,
  scope: Scope,
  outer: Report,
): void {
  const { targets } = statement;
  const [target] = targets;
  if (displayItems(target) !== undefined) {
    checkTypeComment(annotation, [target], statement, scope, outer);
    return;
  }
  const report = anchoredReport(outer, statement);
  if (isAliasAnnotation(annotation, scope)) {
    if (statement.value === undefined || target.kind !== NodeKind.Name) report(annotation, invalidAliasTarget());
    else checkImplicitAlias(statement, scope, outer);
    return;
  }
  let usesSelf = false;
  const onSelf = (): void => {
    usesSelf = true;
  };
  const site = { scope, report, onSelf };
  const inType = statement.annotationIsComment ? site : { ...site, report: annotationReport(outer, statement, scope) };
  const { qualifiers, inner } = peelVariableAnnotation(annotation, inType);
  if (inner !== undefined)
    checkWrittenAny([evaluateType(inner, inType)], "The variable's type", scope, annotation, report);
  if (target.kind === NodeKind.Subscript) report(target, annotatedSubscript());
  else if (target.kind === NodeKind.Attribute && !isOwnAttribute(target, scope))
    report(target, annotatedForeignAttribute());
  if (qualifiers.includes("ClassVar")) checkClassVar(statement, qualifiers, usesSelf, site);
  if (qualifiers.includes("Final") && qualifiers.includes("InitVar")) report(annotation, finalInitVar());
  if (qualifiers.includes("Final")) checkFinal(statement, inner, site);
}

function isOwnAttribute({ value }: AttributeExpr, scope: Scope): boolean {
  const receiver = value.kind === NodeKind.Name ? lookupName(scope, value) : undefined;
  const declaration = receiver && declarationsOf(receiver).at(0);
  if (receiver === undefined || declaration?.kind !== DeclarationKind.Parameter || declaration.index > 0) return false;
  const method = receiver.binder;
  if (method.kind !== ScopeKind.Function || method.parent?.kind !== ScopeKind.Class) return false;
  const info = functionInfo(method);
  return takesReceiver(functionSyntax(method), info) && (!info.isClassMethod || method.name === "__new__");
}

function checkClassVar(
  statement: AssignStatement,
  qualifiers: readonly Qualifier[],
  usesSelf: boolean,
  { scope, report }: TypeSite,
): void {
  const at = statement.annotation ?? statement.targets[0];
  const { rules, pythonVersion } = optionsOf(scope.module);
  const isInDataclass = scope.kind === ScopeKind.Class && transformersOf(classOfScope(scope)).length > 0;
  const isAllowed = rules.strictClassVar ? isInDataclass && qualifiers[0] === "ClassVar" : pythonVersion[1] >= 13;
  if (qualifiers.includes("Final") && !isAllowed) report(at, finalClassVar());
  if (scope.kind !== ScopeKind.Class || statement.targets[0].kind !== NodeKind.Name) {
    report(at, classVarOutsideClassBody());
    return;
  }
  if (usesSelf && classVariableSymbols(classOfScope(scope)).length > 0) report(at, genericClassVar("Self"));
  if (!rules.strictClassVar) return;
  forEachNamedSymbol(at, scope, undefined, "enter-callables", (symbol) => {
    if (meaningOf(symbol) === SymbolMeaning.TypeVariable) report(at, genericClassVar(symbol.name));
  });
}

function checkFinal(statement: AssignStatement, inner: Expression | undefined, { scope, report }: TypeSite): void {
  const [target] = statement.targets;
  if (statement.targets.length !== 1 || !isReference(target)) report(target, invalidFinalTarget());
  else if (inner === undefined && statement.value === undefined) report(target, bareFinalNeedsValue());
  if (target.kind === NodeKind.Attribute && isOwnAttribute(target, scope) && scope.name !== "__init__") {
    report(target, finalAttributeOutsideInit());
  }
  const isInProtocol = scope.kind === ScopeKind.Class && classHierarchy(classOfScope(scope)).isProtocol;
  if (isInProtocol && !optionsOf(scope.module).rules.protocolConstants) report(target, finalProtocolVariable());
}

/** `# type: A, B` after `a, b = ...`, `for` or `with`: one type for each target. */
export function checkTypeComment(
  comment: Expression,
  targets: readonly Expression[],
  statement: Statement,
  scope: Scope,
  outer: Report,
): void {
  const site = { scope, report: anchoredReport(outer, statement) };
  const match = (type: Expression, parts: readonly Expression[] | undefined): void => {
    if (parts === undefined || type.kind !== NodeKind.Tuple) {
      const evaluated = evaluateType(type.kind === NodeKind.Starred ? type.value : type, site);
      checkWrittenAny([evaluated], "The variable's type", scope, type, site.report);
      const isTuple = evaluated.kind === TypeKind.Tuple && evaluated.items.length === parts?.length;
      if (parts !== undefined && !isTuple && statement.kind === NodeKind.Assign)
        site.report(type, typeCommentLength(1, parts.length));
    } else if (type.items.length !== parts.length) {
      site.report(type, typeCommentLength(type.items.length, parts.length));
    } else {
      for (const [index, item] of type.items.entries()) match(item, displayItems(parts[index]));
    }
  };
  if (targets.length === 0) site.report(comment, typeCommentLength(1, 0));
  else match(comment, targets.length === 1 ? displayItems(targets[0]) : targets);
}
