import { Analysis } from "../../shared/ide/analysis";
import { completionsAt } from "../../shared/ide/completion/completion";
import { hoverAt } from "../../shared/ide/hover";
import { WorkspaceIndex } from "../../shared/ide/index/workspace-index";
import type { Edit, Place } from "../../shared/ide/source/place";
import { relativePath } from "../../shared/project/paths";
import { Workspace } from "../../shared/workspace/workspace";
import { absolutePath, projectWith, ROOT } from "../support/memory-project";

const CURSOR = "▌";
type Files = string | Record<string, string>;

/** Takes away the margin that a template literal has in a test. */
export function dedent(text: string): string {
  const margin = /^\n( *)/.exec(text)?.[1];
  return margin === undefined
    ? text
    : text
        .slice(1)
        .replace(/ *$/, "")
        .replace(new RegExp(`^${margin}`, "gm"), "");
}

/** A live workspace with a cursor in one of its files. A lone text is `main.py`. */
export function editing(given: Files, args: string[] = []) {
  const marked = Object.entries(typeof given === "string" ? { "main.py": given } : given).map(([name, text]) => [
    name,
    dedent(text),
  ]);
  const files = Object.fromEntries(marked.map(([name, text]) => [name, text.replace(CURSOR, "")]));
  const [name, text] = marked.find(([, content]) => content.includes(CURSOR)) ?? marked[0];
  const project = projectWith(files, args, { isLive: true });
  const workspace = new Workspace(project, { live: true });
  const index = new WorkspaceIndex(workspace, new Set(project.sources.map(({ path }) => path)), new Map());
  const module = workspace.moduleAt(absolutePath(name));
  const analysis = new Analysis(index);
  const textOf = (path: string) => workspace.textOf(path) ?? "";
  return {
    workspace,
    index,
    module,
    analysis,
    whole: { start: 0, end: text.length },
    at: [analysis, module, text.indexOf(CURSOR)] as const,
    /** As `file:line`. */
    lines: (places: readonly Place[]) =>
      places.map(
        ({ path, start }) =>
          `${relativePath(ROOT, path).replace(/.*(site-packages|stdlib|mypy)\//, "")}:${textOf(path).slice(0, start).split("\n").length}`,
      ),
    /** The files that the edits change, as they then are. */
    applied(edits: readonly Edit[]) {
      const changed: Record<string, string> = {};
      for (const { path, start, end, text: inserted } of edits.toSorted((a, b) => a.start - b.start).reverse()) {
        const before = changed[relativePath(ROOT, path)] ?? textOf(path);
        changed[relativePath(ROOT, path)] = before.slice(0, start) + inserted + before.slice(end);
      }
      return changed;
    },
  };
}

export const hover = (files: Files) => hoverAt(...editing(files).at);
export const suggestions = (files: Files, trigger?: string) => completionsAt(...editing(files).at, trigger).suggestions;
export const labels = (files: Files) =>
  suggestions(files).flatMap(({ kind, label }) => (kind === "word" ? [] : [label]));
