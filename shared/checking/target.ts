// Checks one target, in three passes: over its names, over a function's header, and over its body. The first two are
// queries of their own, so that they can be run ahead for many targets: see `workspace/stages.ts`.

import type { Report } from "../diagnostics/diagnostic";
import { defineQuery } from "../engine/query";
import { type Scope, ScopeKind } from "../names/handles";
import { bodyOf, functionSyntax, topLevelOf } from "../names/syntax-access";
import type { Checker } from "./checker";
import { createChecker } from "./checker";
import { checkFunctionDefinition } from "./functions/definition";
import { checkDefiniteAssignment } from "./names/definite-assignment";
import { checkNames } from "./names/names-pass";
import { checkModuleBody } from "./statements/block";
import { checkFunctionBody } from "./statements/function-body";
import type { PassResult, TargetReport } from "./target-reports";
import { NOTHING_FOUND, reportSyntaxProblems, runPass } from "./target-reports";

export interface TargetResult {
  readonly reports: readonly TargetReport[];
  /** In a module's result, its function targets that can be reached. Absent where that is not known. */
  readonly reached: ReadonlySet<Scope> | undefined;
}

const NO_FINDINGS: TargetResult = { reports: NOTHING_FOUND.reports, reached: undefined };

export const namesResult = defineQuery(
  "names pass",
  (target: Scope): PassResult => runPass(target, false, passOverNames),
);

export const headerResult = defineQuery(
  "header pass",
  (target: Scope): PassResult =>
    target.kind === ScopeKind.Module ? NOTHING_FOUND : runPass(target, true, passOverHeader),
);

export const targetResult = defineQuery("target", checkTarget, {
  onSuspect: (target) => target.module.program.staleModules.add(target.module),
});

function passOverNames(target: Scope, report: Report): void {
  if (target.kind === ScopeKind.Function) reportSyntaxProblems(bodyOf(target).problems(), target.module, report);
  checkNames(target, report);
}

function passOverHeader(target: Scope, report: Report): void {
  checkFunctionDefinition(createChecker(target.parent ?? target, { report }), target, functionSyntax(target));
}

function checkTarget(target: Scope): TargetResult {
  let reached: ReadonlySet<Scope> | undefined;
  const passOverBody = (_: Scope, report: Report): void => {
    const c = createChecker(target.parent ?? target, { report });
    checkTargetBody(c, target);
    checkDefiniteAssignment(c, target);
    if (target.parent === undefined) reached = c.reachedTargets ?? new Set();
  };
  const names = namesResult(target);
  const header = names.hasFailed ? NOTHING_FOUND : headerResult(target);
  const body = names.hasFailed || header.hasFailed ? NOTHING_FOUND : runPass(target, true, passOverBody);
  if (names === NOTHING_FOUND && header === NOTHING_FOUND && body === NOTHING_FOUND && !reached) return NO_FINDINGS;
  return { reports: [...names.reports, ...header.reports, ...body.reports], reached };
}

/** Both passes over types. For a function, the checker's scope is the one that the `def` is written in. */
export function checkTargetFlow(c: Checker, target: Scope): void {
  if (target.kind !== ScopeKind.Module) checkFunctionDefinition(c, target, functionSyntax(target));
  checkTargetBody(c, target);
}

function checkTargetBody(c: Checker, target: Scope): void {
  if (target.kind === ScopeKind.Module) checkModuleBody(c, topLevelOf(target.module));
  else {
    bodyOf(target);
    checkFunctionBody(c, target, functionSyntax(target));
  }
}

export function forgetTarget(target: Scope): void {
  targetResult.forget(target);
  headerResult.forget(target);
  namesResult.forget(target);
}
