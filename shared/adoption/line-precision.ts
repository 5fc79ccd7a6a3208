// How well each line of a module is typed, for the reports that CI services read. A line is as good as the worst
// thing that starts on it: an expression, a signature, an import, or a statement of a function that is not checked.

import { createChecker } from "../checking/checker";
import { hasRealAny } from "../checking/expressions/expression";
import { isCheckedFunction } from "../checking/inference";
import { checkTargetFlow } from "../checking/target";
import { contextOf } from "../declarations/context";
import { declaredReturnType, signatureOf } from "../declarations/functions/signature";
import { functionsWithin } from "../ide/edits/signatures/proposals";
import { Observation } from "../ide/observation";
import type { Module } from "../names/handles";
import { functionTargetsOf } from "../names/import-graph";
import { importedFrom, importModule } from "../names/imports";
import { moduleSyntax } from "../names/module-syntax";
import { bodyOf, functionSyntax } from "../names/syntax-access";
import { hasAnnotations, headerOf } from "../syntax/shapes";
import type { Block, Statement } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { forEachBlock, isExpression, walk } from "../syntax/walk";
import { properType } from "../types/shapes/aliases";
import type { Type } from "../types/type";
import { TypeKind } from "../types/type";

/** From the best to the worst. An imprecise type has `Any` inside, as `list[Any]` has. */
const PRECISIONS = ["precise", "imprecise", "any"] as const;

export type Precision = (typeof PRECISIONS)[number];

export interface LineCoverage {
  readonly lineCount: number;
  /** In order, and only for lines that hold something to judge. */
  readonly lines: readonly (readonly [line: number, precision: Precision])[];
  /** Not counting those inside other functions. */
  readonly functions: number;
  /** Those with any annotation. */
  readonly annotatedFunctions: number;
}

type Mark = (offset: number, precision: Precision) => void;

export function lineCoverageOf(module: Module): LineCoverage {
  const { lines, file, topLevel } = moduleSyntax(module);
  const cx = contextOf(module);
  const worst = new Map<number, Precision>();
  const mark: Mark = (offset, precision) => {
    const line = lines.lineOf(offset);
    if (PRECISIONS.indexOf(precision) >= PRECISIONS.indexOf(worst.get(line) ?? "precise")) worst.set(line, precision);
  };
  const markType = (offset: number, type: Type): void => {
    if (!hasRealAny(type)) mark(offset, "precise");
    else mark(offset, properType(cx, type).kind === TypeKind.Any ? "any" : "imprecise");
  };

  const observer = new Observation();
  const targets = functionTargetsOf(module);
  for (const target of [module.scope, ...targets])
    checkTargetFlow(createChecker(target.parent ?? target, { observer }), target);
  markStatements(module, topLevel, mark, (statement) => {
    if (statement.kind === NodeKind.ExpressionStatement && statement.value.kind === NodeKind.Str)
      observer.types.delete(statement.value);
  });
  for (const [node, type] of observer.types) markType(node.start, type);
  for (const definition of functionsWithin(module.scope)) {
    const node = functionSyntax(definition);
    const { start } = headerOf(node);
    const types = [...signatureOf(definition).parameters.map(({ type }) => type), declaredReturnType(definition)];
    for (const type of types) markType(start, type);
    if (!isCheckedFunction(definition)) markUnchecked(bodyOf(definition).statements(), mark);
  }
  return {
    lineCount: lines.lineCount - Number(/(^|[\r\n])$/.test(file.text)),
    lines: [...worst].sort(([a], [b]) => a - b),
    functions: targets.length,
    annotatedFunctions: targets.filter((target) => hasAnnotations(functionSyntax(target))).length,
  };
}

/** Marks the statements that hold no expression of their own, and shows each statement to `visit`. */
function markStatements(module: Module, block: Block, mark: Mark, visit: (statement: Statement) => void): void {
  for (const statement of block) {
    visit(statement);
    switch (statement.kind) {
      case NodeKind.Import:
        mark(statement.start, statement.names.every(({ name }) => importModule(module, name.id)) ? "precise" : "any");
        break;
      case NodeKind.ImportFrom:
        mark(statement.start, importedFrom(module, statement) ? "precise" : "any");
        break;
      case NodeKind.Pass:
      case NodeKind.Break:
      case NodeKind.Continue:
        mark(statement.start, "precise");
        break;
      case NodeKind.ClassDef:
        mark(headerOf(statement).start, "precise");
        markStatements(module, statement.body, mark, visit);
        break;
      case NodeKind.FunctionDef:
        markStatements(module, statement.body.statements(), mark, visit);
        break;
      default:
        forEachBlock(statement, (inner) => markStatements(module, inner, mark, visit));
    }
  }
}

function markUnchecked(body: Block, mark: Mark): void {
  for (const statement of body) {
    walk(statement, (node) => {
      const isDocstring = node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Str;
      if (isExpression(node)) mark(node.start, "any");
      return node.kind !== NodeKind.FunctionDef && !isDocstring;
    });
  }
}
