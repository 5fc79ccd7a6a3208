// The order in which many targets are checked: one stage for all of them, and then the next.
//
// The checker's code is far larger than a processor's cache, and one stage's is not. Any order gives the same results,
// since each stage only asks early what a later one would ask anyway.

import { headerResult, namesResult, targetResult } from "../checking/target";
import { signatureOf } from "../declarations/functions/signature";
import { optionsOf } from "../names/fingerprints";
import { type Module, type Scope, ScopeKind } from "../names/handles";
import { functionTargetsOf } from "../names/import-graph";
import { bindingsOf, currentSyntax } from "../names/module-syntax";
import { bodyOf } from "../names/syntax-access";

type Stage = (target: Scope) => unknown;

const forFunctions =
  (stage: Stage): Stage =>
  (target) =>
    target.kind === ScopeKind.Function && stage(target);

const STAGES: readonly Stage[] = [
  (target) => target.kind === ScopeKind.Module && namesResult(target),
  forFunctions((target) => bodyOf(target).statements()),
  forFunctions((target) => bindingsOf(currentSyntax(target.module), target)),
  forFunctions(signatureOf),
  namesResult,
  headerResult,
  (target) => target.kind === ScopeKind.Module && targetResult(target),
  targetResult,
];

export function targetsOf(module: Module): readonly Scope[] {
  return optionsOf(module).ignoreErrors ? [] : [module.scope, ...functionTargetsOf(module)];
}

/** Brings some targets up to date, a step at a time. It is good until the next edit. */
export class StagedCheck {
  private readonly targets: readonly Scope[];
  private steps = 0;

  constructor(modules: readonly Module[]) {
    for (const module of modules) currentSyntax(module);
    this.targets = modules.flatMap(targetsOf).filter((target) => !targetResult.isCurrent(target));
  }

  /** False when there was nothing left to do. */
  advance(): boolean {
    const { targets, steps } = this;
    if (steps === STAGES.length * targets.length) return false;
    this.steps++;
    const stage = STAGES[Math.floor(steps / targets.length)];
    try {
      stage(targets[steps % targets.length]);
    } catch {
      // The target's own passes meet the same failure, and report it.
    }
    return true;
  }

  finish(): void {
    while (this.advance());
  }
}
