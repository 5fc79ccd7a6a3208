// The types that one request of the editor sees. The verdict view answers first, by a pass over the one target that
// holds the expression. Only where it doesn't know is the insight view asked.

import { createChecker } from "../checking/checker";
import { isCheckedFunction } from "../checking/inference";
import { sliceOf } from "../checking/slices/slice";
import { checkFunctionBody } from "../checking/statements/function-body";
import { checkTargetFlow } from "../checking/target";
import { valueTypeOf } from "../declarations/values";
import { type Scope, ScopeKind, type SymbolHandle } from "../names/handles";
import { bodyOf, functionSyntax } from "../names/syntax-access";
import type { Expression, Statement } from "../syntax/tree";
import { UNANNOTATED_ANY } from "../types/create";
import type { Type } from "../types/type";
import { TypeKind } from "../types/type";
import type { WorkspaceIndex } from "./index/workspace-index";
import { Insight } from "./insight/insight";
import { insightOfExpression, statementAround } from "./insight/pass";
import { isVague } from "./insight/vague-types";
import { insightOfSymbol } from "./insight/variables";
import { Observation } from "./observation";
import type { CodeSite } from "./source/sites";
import { enclosingFunction, targetOfSite } from "./source/sites";

export interface ShownType {
  readonly type: Type;
  /** From the insight view: the verdict has `Any` here. */
  readonly isInferred: boolean;
}

export class Analysis {
  readonly insight: Insight;
  /** Set by a request about one place, which need not pay for all of its function. */
  isFocused = false;
  private readonly passes: Map<Scope | Statement, Observation> = new Map();

  constructor(readonly index: WorkspaceIndex) {
    this.insight = new Insight(index);
  }

  /** Empty for a function that the verdict view doesn't look into. */
  verdictOf(site: CodeSite): Observation {
    const target = targetOfSite(site);
    let observer = this.passes.get(target);
    if (observer === undefined) {
      observer = new Observation();
      this.passes.set(target, observer);
      if (target.kind === ScopeKind.Module || isCheckedFunction(target))
        checkTargetFlow(createChecker(target.parent ?? target, { observer }), target);
    }
    return observer;
  }

  /** What the verdict view sees of the statement around a node. */
  verdictNear(node: Expression, site: CodeSite): Observation {
    const target = targetOfSite(site);
    const canSlice =
      this.isFocused && target.kind === ScopeKind.Function && !this.passes.has(target) && isCheckedFunction(target);
    const root = canSlice ? bodyOf(target).statements() : [];
    const definition = statementAround(root, node);
    if (definition === undefined) return this.verdictOf(site);
    let observer = this.passes.get(definition);
    if (observer === undefined) {
      const slice = sliceOf(target, definition);
      observer = new Observation();
      this.passes.set(definition, observer);
      checkFunctionBody(createChecker(target.parent ?? target, { observer, slice }), target, functionSyntax(target));
    }
    return observer;
  }

  typeAt(node: Expression, site: CodeSite): ShownType {
    if (site.isDead) return { type: UNANNOTATED_ANY, isInferred: false };
    const near = this.verdictNear(node, site).types.get(node);
    // A later statement may complete the type of `[]` or `None`.
    const verdict = near !== undefined && !isVague(near) ? near : this.verdictOf(site).types.get(node);
    if (verdict !== undefined && !isVague(verdict)) return { type: verdict, isInferred: false };
    const type =
      this.insight.ask(() => insightOfExpression(this.insight, site.scope, node)) ?? verdict ?? UNANNOTATED_ANY;
    // Code that the pass never reached has no verdict to differ from.
    const definition = enclosingFunction(site.scope);
    const isUnchecked = definition !== undefined && !isCheckedFunction(definition);
    return { type, isInferred: verdict === undefined ? isUnchecked && type.kind !== TypeKind.Any : type !== verdict };
  }

  typeOfSymbol(symbol: SymbolHandle): ShownType {
    const verdict = valueTypeOf(symbol) ?? UNANNOTATED_ANY;
    const type = isVague(verdict)
      ? (this.insight.ask(() => insightOfSymbol(this.insight, symbol)) ?? verdict)
      : verdict;
    return { type, isInferred: type !== verdict };
  }
}
