// Tries every feature at random places of a real folder, in its files as they are and half-typed, and tries renames.

import { createNodeHost } from "../../server/node/node-host";
import { Analysis } from "../../shared/ide/analysis";
import { completionsAt } from "../../shared/ide/completion/completion";
import { describeSuggestion } from "../../shared/ide/completion/suggestion";
import { docstringAsMarkdown } from "../../shared/ide/describe/markdown";
import { codeMarksOf } from "../../shared/ide/display/code-marks";
import { foldsOf, selectionSpansAt } from "../../shared/ide/display/folding";
import { inlayHintsIn } from "../../shared/ide/display/inlay-hints";
import { classifyNames } from "../../shared/ide/display/name-classes";
import { quickFixesIn } from "../../shared/ide/edits/quick-fixes";
import { renameAt } from "../../shared/ide/edits/rename";
import { hoverAt } from "../../shared/ide/hover";
import { WorkspaceIndex } from "../../shared/ide/index/workspace-index";
import { definitionsAt, implementationsAt, typeDefinitionsAt } from "../../shared/ide/navigation/definitions";
import { outgoingCallsAt, supertypesAt } from "../../shared/ide/navigation/hierarchy";
import { outlineEntries } from "../../shared/ide/navigation/outline";
import { highlightsAt } from "../../shared/ide/navigation/references";
import { signatureHelpAt } from "../../shared/ide/signature-help";
import { occurrencesIn } from "../../shared/ide/source/occurrences";
import { lineEndAt } from "../../shared/ide/source/place";
import { withoutPausing } from "../../shared/ide/steps";
import type { Module } from "../../shared/names/handles";
import { createLiveProject } from "../../shared/project/live-project";
import { Workspace } from "../../shared/workspace/workspace";

const near = (offset: number) => ({ start: Math.max(0, offset - 500), end: offset + 500 });
const FEATURES: Record<string, (analysis: Analysis, module: Module, offset: number) => unknown> = {
  hover: (...at) => docstringAsMarkdown(hoverAt(...at)?.docstring ?? ""),
  completion: (...at) =>
    completionsAt(...at)
      .suggestions.slice(0, 3)
      .map((suggestion) => describeSuggestion(at[0], suggestion)),
  signatureHelpAt,
  definitionsAt,
  typeDefinitionsAt,
  implementationsAt: (...at) => withoutPausing(implementationsAt(...at)),
  highlightsAt,
  outgoingCallsAt: (...at) => withoutPausing(outgoingCallsAt(...at)),
  supertypesAt: (...at) => withoutPausing(supertypesAt(...at)),
  hints: (analysis, module, offset) =>
    inlayHintsIn(analysis, module, near(offset), { variable: true, return: true, parameter: true }),
  colours: (_, module, offset) => classifyNames(module, near(offset)),
  ranges: (_, module, offset) => [
    foldsOf(module),
    selectionSpansAt(module, offset),
    outlineEntries(module),
    codeMarksOf(module),
  ],
  fixes: (analysis, module, start) =>
    quickFixesIn(analysis, module, { start, end: start }, analysis.index.workspace.diagnostics(module.path)),
};

export function openSurvey(folder: string, seed: number) {
  const { project, sourcePaths } = createLiveProject({
    host: createNodeHost({ live: true }),
    cwd: folder,
    flags: { settings: {} },
    isLive: true,
  });
  const workspace = new Workspace(project, { live: true });
  const index = new WorkspaceIndex(workspace, sourcePaths, new Map());
  const paths = [...sourcePaths].filter((path) => workspace.textOf(path));
  let state = seed;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const setText = (path: string, text: string | undefined) => {
    workspace.setText(path, text);
    index.textChanged(path);
  };
  const placeName = (path: string, text: string, offset: number) =>
    `${path}:${text.slice(0, offset).split("\n").length}`;
  const errorCounts = () =>
    paths.map((path) => workspace.diagnostics(path).filter(({ severity }) => severity === "error").length);

  return {
    /** Returns the failures. `timed` hears how long each answer took. */
    positions(count: number, timed?: (feature: string, ms: number, place: string) => void) {
      const failures: string[] = [];
      for (let round = 0; round < count; round++) {
        const path = paths[below(paths.length)];
        const text = workspace.textOf(path) ?? "";
        const offset = below(text.length);
        const typed = ["", ".", "(", '["'][below(4)];
        if (round % 2 === 1) setText(path, text.slice(0, offset) + typed + text.slice(lineEndAt(text, offset)));
        const place = `${placeName(path, text, offset)} ${JSON.stringify(text.slice(Math.max(0, offset - 20), offset) + (round % 2 ? typed : ""))}`;
        for (const [name, feature] of Object.entries(FEATURES)) {
          const started = performance.now();
          try {
            feature(new Analysis(index), workspace.moduleAt(path), offset + (round % 2 ? typed.length : 0));
          } catch (failure) {
            failures.push(`${name} at ${place}: ${(failure as Error).stack?.split("\n").slice(0, 7).join("\n")}`);
          }
          timed?.(name, performance.now() - started, place);
        }
        setText(path, undefined);
      }
      return failures;
    },

    /** Renames names until `count` have been accepted, and returns those that added an error. */
    renames(count: number) {
      const before = errorCounts();
      const failures: string[] = [];
      let done = 0;
      for (let tries = 0; done < count && tries < 20 * count; tries++) {
        const path = paths[below(paths.length)];
        const text = workspace.textOf(path) ?? "";
        const names = occurrencesIn(workspace.moduleAt(path), near(below(text.length)));
        const name = names[below(names.length)];
        const edits =
          name &&
          withoutPausing(renameAt(new Analysis(index), workspace.moduleAt(path), name.start, `${name.id}_renamed`));
        if (!Array.isArray(edits)) continue;
        done++;
        const changed = new Map<string, string>();
        for (const edit of edits.toSorted((a, b) => b.start - a.start)) {
          const current = changed.get(edit.path) ?? workspace.textOf(edit.path) ?? "";
          changed.set(edit.path, current.slice(0, edit.start) + edit.text + current.slice(edit.end));
        }
        for (const [file, content] of changed) setText(file, content);
        const worse = errorCounts().flatMap((errors, at) => (errors > before[at] ? [paths[at]] : []));
        const added = worse.flatMap((file) =>
          workspace
            .diagnostics(file)
            .filter(({ message }) => message.includes(name.id))
            .slice(0, 2),
        );
        if (worse.length > 0)
          failures.push(
            `${name.id} at ${placeName(path, text, name.start)} breaks ${worse}: ${added.map(({ line, message }) => `${line} ${message}`)}`,
          );
        for (const file of changed.keys()) setText(file, undefined);
      }
      return { done, failures };
    },
  };
}
