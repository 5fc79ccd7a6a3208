// How much of a module the verdict view really checks: the signatures that are annotated, and the expressions that have
// a type other than `Any`.

import type { Checker } from "../checking/checker";
import { createChecker } from "../checking/checker";
import { hasRealAny } from "../checking/expressions/expression";
import { isCheckedFunction } from "../checking/inference";
import { checkTargetFlow } from "../checking/target";
import { contextOf } from "../declarations/context";
import { annotationsOfFunction } from "../declarations/functions/signature";
import { ignoreReports } from "../diagnostics/diagnostic";
import { functionsWithin, hasReceiverParameter } from "../ide/edits/signatures/proposals";
import { Observation } from "../ide/observation";
import type { Module, Scope } from "../names/handles";
import { functionTargetsOf } from "../names/import-graph";
import { bodyOf, functionSyntax } from "../names/syntax-access";
import type { Block, Expression } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { isExpression, walk } from "../syntax/walk";
import { unionItems } from "../types/shapes/unions";
import type { Type } from "../types/type";
import { TypeKind } from "../types/type";

export interface CoverageCounts {
  functions: number;
  /** Those with every parameter and the result annotated. */
  annotatedFunctions: number;
  expressions: number;
  /** Those that are `Any`, or are in a function that is not checked. */
  anyExpressions: number;
  /** Those with an `Any` somewhere inside, such as `list[Any]`. */
  impreciseExpressions: number;
}

export function emptyCoverage(): CoverageCounts {
  return { functions: 0, annotatedFunctions: 0, expressions: 0, anyExpressions: 0, impreciseExpressions: 0 };
}

class CoveragePass extends Observation {
  override expression(c: Checker, node: Expression, type: Type): Type {
    if (c.frame?.isChecked !== false) this.types.set(node, type);
    return type;
  }

  override assigned(): void {}
}

export function coverageOf(module: Module): CoverageCounts {
  const counts = emptyCoverage();
  const cx = contextOf(module);
  const observer = new CoveragePass();
  for (const target of [module.scope, ...functionTargetsOf(module)])
    checkTargetFlow(createChecker(target.parent ?? target, { observer }), target);
  for (const type of observer.types.values()) {
    counts.expressions++;
    if (unionItems(cx, type).some(({ kind }) => kind === TypeKind.Any)) counts.anyExpressions++;
    else if (hasRealAny(type)) counts.impreciseExpressions++;
  }
  for (const definition of functionsWithin(module.scope)) {
    counts.functions++;
    counts.annotatedFunctions += Number(isFullyAnnotated(definition));
    const unchecked = isCheckedFunction(definition) ? 0 : expressionsIn(bodyOf(definition).statements());
    counts.expressions += unchecked;
    counts.anyExpressions += unchecked;
  }
  return counts;
}

function isFullyAnnotated(definition: Scope): boolean {
  const { parameters, returns } = annotationsOfFunction(definition, functionSyntax(definition), ignoreReports);
  const own = parameters.slice(Number(hasReceiverParameter(definition)));
  // An annotated parameter is enough for `__init__`, whose result goes without saying.
  return own.every(Boolean) && (returns !== undefined || (definition.name === "__init__" && own.length > 0));
}

/** What a pass would visit: not the functions inside, which count by themselves, nor what is assigned to. */
function expressionsIn(block: Block): number {
  let count = 0;
  for (const statement of block) {
    walk(statement, (node) => {
      if (node.kind === NodeKind.Assign) count -= node.targets.length;
      count += Number(isExpression(node));
      return node.kind !== NodeKind.FunctionDef;
    });
  }
  return count;
}
