// The order in which many targets are checked: one stage for all of them, and then the next.
//
// The checker's code is far larger than a processor's cache, and one stage's is not. Any order gives the same results,
// since each stage only asks early what a later one would ask anyway. Declarations come first, for all the modules.
// Bodies follow a group at a time, so that a one-shot check can free them before the collector has to copy them.

import { headerResult, namesResult, targetResult } from "../checking/target";
import { signatureOf } from "../declarations/functions/signature";
import { optionsOf } from "../names/fingerprints";
import { type Module, type Scope, ScopeKind } from "../names/handles";
import { functionTargetsOf } from "../names/import-graph";
import { bindingsOf, currentSyntax } from "../names/module-syntax";
import { bodyOf, functionSyntax } from "../names/syntax-access";

type Stage = (target: Scope) => unknown;

/** The functions in a group add up to about this many characters. */
const GROUP_SIZE = 64 * 1024;

const BODY_STAGES: readonly Stage[] = [
  (target) => bodyOf(target).statements(),
  (target) => bindingsOf(currentSyntax(target.module), target),
  namesResult,
  targetResult,
];

export function targetsOf(module: Module): readonly Scope[] {
  return optionsOf(module).ignoreErrors ? [] : [module.scope, ...functionTargetsOf(module)];
}

function inGroups(functions: readonly Scope[]): Scope[][] {
  const groups: Scope[][] = [];
  let room = 0;
  for (const target of functions) {
    if (room <= 0) {
      groups.push([]);
      room = GROUP_SIZE;
    }
    groups[groups.length - 1].push(target);
    const { start, end } = functionSyntax(target);
    room -= end - start;
  }
  return groups;
}

function* runStage(stage: Stage, targets: readonly Scope[]): Generator<void> {
  for (const target of targets) {
    try {
      stage(target);
    } catch {
      // The target's own passes meet the same failure, and report it.
    }
    yield;
  }
}

/** Brings the modules' targets up to date, and pauses after each small step. It is good until the next edit. */
export function* checkInStages(
  modules: readonly Module[],
  afterGroup?: (functions: readonly Scope[]) => void,
): Generator<void> {
  for (const module of modules) currentSyntax(module);
  const targets = modules.flatMap(targetsOf).filter((target) => !targetResult.isCurrent(target));
  const topLevels = targets.filter((target) => target.kind === ScopeKind.Module);
  const functions = targets.filter((target) => target.kind === ScopeKind.Function);
  yield* runStage(namesResult, topLevels);
  yield* runStage(signatureOf, functions);
  yield* runStage(headerResult, functions);
  yield* runStage(targetResult, topLevels);
  for (const group of inGroups(functions)) {
    for (const stage of BODY_STAGES) yield* runStage(stage, group);
    afterGroup?.(group);
  }
}
