import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { type Scope, ScopeKind } from "../../names/handles";
import { scopeOf } from "../../names/syntax-access";
import type { AssignStatement, Expression, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { classOfScope } from "../classes/handles";
import { classHierarchy } from "../classes/hierarchy";
import { meaningOf, SymbolMeaning, symbolDefinedBy } from "../meaning";
import { definingCallOf } from "../special-forms";
import { evaluateType } from "../type-expressions/evaluate";
import { peelQualifiers } from "../type-expressions/qualifiers";
import { checkAliasDefinition, checkAliasStatement, checkImplicitAlias } from "./alias";
import { checkWrittenAny } from "./any-usage";
import { checkClassDeclaration } from "./class";
import { checkDefiningCall } from "./defining-call";
import { checkSignatureDeclaration } from "./signature";
import { checkTypeComment, checkVariableAnnotation } from "./variable";

/** Reports every error in what one statement declares. It does not enter the statement's blocks. */
export function checkDeclaration(statement: Statement, scope: Scope, report: Report): void {
  switch (statement.kind) {
    case NodeKind.Assign:
      checkAssignedDeclaration(statement, scope, report);
      return;
    case NodeKind.TypeAlias:
      checkAliasStatement(statement, scope, report);
      return;
    case NodeKind.FunctionDef:
      checkSignatureDeclaration(scopeOf(scope, statement), statement, report);
      return;
    case NodeKind.ClassDef:
      checkClassDeclaration(scopeOf(scope, statement), statement, report);
      return;
    case NodeKind.For:
      if (statement.typeComment) checkTypeComment(statement.typeComment, [statement.target], statement, scope, report);
      return;
    case NodeKind.With: {
      const targets = statement.items.flatMap((item) => item.target ?? []);
      if (statement.typeComment) checkTypeComment(statement.typeComment, targets, statement, scope, report);
    }
  }
}

function checkAssignedDeclaration(statement: AssignStatement, scope: Scope, report: Report): void {
  const { annotation, value } = statement;
  const form = definingCallOf(scope, value);
  const symbol = symbolDefinedBy(statement, scope);
  if (form !== undefined && value?.kind === NodeKind.Call) checkDefiningCall(form, value, statement, scope, report);
  if (symbol !== undefined && meaningOf(symbol) === SymbolMeaning.Alias)
    checkAliasDefinition(symbol, statement, report);
  else if (annotation !== undefined && isField(scope)) checkFieldAny(statement, annotation, scope, report);
  else if (annotation !== undefined) checkVariableAnnotation(statement, annotation, scope, report);
  else if (form === undefined) checkImplicitAlias(statement, scope, report);
}

/** The fields of a named tuple or a TypedDict are checked with their class. */
function isField(scope: Scope): boolean {
  const hierarchy = scope.kind === ScopeKind.Class ? classHierarchy(classOfScope(scope)) : undefined;
  return hierarchy !== undefined && (hierarchy.isTypedDict || hierarchy.definesNamedTuple);
}

function checkFieldAny(statement: AssignStatement, annotation: Expression, scope: Scope, report: Report): void {
  const site = { scope, report: ignoreReports };
  const { inner } = peelQualifiers(annotation, site, () => true);
  if (inner !== undefined) checkWrittenAny([evaluateType(inner, site)], "The field's type", scope, statement, report);
}
