// Guesses the class of a value that nothing else tells about, from how such values are used.
//
// The evidence is the attributes that follow the same name: in this function, in this file, and in the workspace. The
// candidates are the classes that define the strongest of those attributes, the class that the name spells, and the
// common built-in ones. The class that explains most of the evidence wins, and the next is picked for what is left.

import { classOfScope, namedClass } from "../../declarations/classes/handles";
import type { Module, Scope } from "../../names/handles";
import { childDefinitions, childScope, moduleSyntax } from "../../names/module-syntax";
import { functionSyntax } from "../../names/syntax-access";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { nearestFirst, receiverKeyBefore, type WorkspaceIndex } from "../index/workspace-index";
import { bindersOfMember, memberInLineage } from "../members";
import { holdsOffset, moduleText, offsetsOfWord, wordEndAt } from "../source/place";
import { enclosingFunction } from "../source/sites";

/** The attributes whose classes become candidates, the files read for each, and the classes that are returned. */
const MAX_CLUES = 6;
const MAX_FILES_PER_CLUE = 8;
const MAX_GUESSED_CLASSES = 4;

/** How far from the receiver its file is read. Uses further away count as the workspace's. */
const NEARBY_LENGTH = 30_000;

const COMMON_CLASSES = [
  "builtins.str",
  "builtins.list",
  "builtins.dict",
  "builtins.set",
  "builtins.tuple",
  "re.Match",
  "re.Pattern",
  "typing.TextIO",
  "pathlib.Path",
];

/** How often each attribute follows one receiver. */
export interface Usage {
  readonly module: Module;
  /** The receiver's last name, as `receiverKeyBefore` spells it. */
  readonly key: string;
  readonly inFunction: ReadonlyMap<string, number>;
  readonly inFile: ReadonlyMap<string, number>;
  readonly inWorkspace: ReadonlyMap<string, number>;
}

export function usageOf(index: WorkspaceIndex, scope: Scope, receiver: Expression): Usage {
  const { module } = scope;
  const text = moduleText(module);
  const key = receiverKeyBefore(text, receiver.end);
  const inFunction = new Map<string, number>();
  const inFile = new Map<string, number>();
  const definition = enclosingFunction(scope)?.target;
  const around = definition && functionSyntax(definition);
  const ending = key.endsWith(")") || key.endsWith("]") ? `${key.at(-1)}.` : `${key}.`;
  const [from, to] = [receiver.end - NEARBY_LENGTH, receiver.end + NEARBY_LENGTH];
  for (let at = key === "" ? -1 : text.indexOf(ending, from); at >= 0 && at < to; at = text.indexOf(ending, at + 1)) {
    const dot = at + ending.length - 1;
    const isCursor = dot === receiver.end;
    const name = isCursor || receiverKeyBefore(text, dot) !== key ? "" : text.slice(dot + 1, wordEndAt(text, dot + 1));
    if (name === "") continue;
    inFile.set(name, (inFile.get(name) ?? 0) + 1);
    if (around !== undefined && holdsOffset(around, dot)) inFunction.set(name, (inFunction.get(name) ?? 0) + 1);
  }
  return { module, key, inFunction, inFile, inWorkspace: index.attributesAfter(key) };
}

/** The share of the evidence that each attribute has, the nearer the weightier. */
function weightsOf({ inFunction, inFile, inWorkspace }: Usage): Map<string, number> {
  const weights = new Map<string, number>();
  for (const [counts, worth] of [
    [inFunction, 3],
    [inFile, 1.5],
    [inWorkspace, 1],
  ] as const) {
    let total = 0;
    for (const count of counts.values()) total += Math.sqrt(count);
    for (const [name, count] of counts)
      weights.set(name, (weights.get(name) ?? 0) + (worth * Math.sqrt(count)) / total);
  }
  return weights;
}

function classesDefining(index: WorkspaceIndex, name: string, near: Module): ClassHandle[] {
  return nearestFirst(index.filesDefining(name), near.path)
    .slice(0, MAX_FILES_PER_CLUE)
    .flatMap((path) => {
      const module = index.workspace.moduleAt(path);
      const offsets = offsetsOfWord(moduleText(module), name);
      const definitions = childDefinitions(moduleSyntax(module), module.scope).filter(
        ({ node }) => node.kind === NodeKind.ClassDef && offsets.some((offset) => holdsOffset(node, offset)),
      );
      return definitions
        .map((child) => classOfScope(childScope(module.scope, child)))
        .filter((cls) => bindersOfMember(cls, name).length > 0);
    });
}

/** The likeliest classes, best first. With `required`, only those that have that attribute. */
export function classesByUse(index: WorkspaceIndex, usage: Usage, required?: string): ClassHandle[] {
  const { module, key } = usage;
  const weights = weightsOf(usage);
  const clues = [...weights]
    .sort((a, b) => b[1] - a[1])
    .slice(0, MAX_CLUES)
    .map(([name]) => name);
  const spelled = index.classesNamed(
    key.replace(/(?:^|_+)([a-z])/g, (_, letter) => letter.toUpperCase()).replace(/\(\)$/, ""),
    module,
  );
  const candidates = new Set([
    ...spelled,
    ...COMMON_CLASSES.map((name) => namedClass(module.program, name)),
    ...(required === undefined ? clues : [required]).flatMap((name) => classesDefining(index, name, module)),
  ]);
  const covered = new Map<ClassHandle, string[]>();
  for (const cls of candidates) {
    if (required === undefined || memberInLineage(cls, required) !== undefined)
      covered.set(
        cls,
        [...weights.keys()].filter((name) => memberInLineage(cls, name) !== undefined),
      );
  }
  const chosen: ClassHandle[] = [];
  while (chosen.length < MAX_GUESSED_CLASSES) {
    let best: { cls: ClassHandle; score: number } | undefined;
    for (const [cls, names] of covered) {
      const score = names.reduce(
        (sum, name) => sum + (weights.get(name) ?? 0),
        spelled.includes(cls) ? 0.5 : required === undefined ? 0 : 0.01,
      );
      if (score > (best?.score ?? 0)) best = { cls, score };
    }
    if (best === undefined) break;
    chosen.push(best.cls);
    for (const name of covered.get(best.cls) ?? []) weights.delete(name);
    covered.delete(best.cls);
  }
  return chosen;
}
