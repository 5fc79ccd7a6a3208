// What the workspace's text says without being parsed: which attributes follow which names, and where a name is
// defined. Every fact comes from one line, so an edit is taken in by subtracting the lines that went and adding those
// that came. The index only picks candidates and ranks them. The binder confirms each before it is shown.

import { classOfSymbol } from "../../declarations/classes/handles";
import type { Module } from "../../names/handles";
import { ownSymbol } from "../../names/syntax-access";
import { foldersUpFrom } from "../../project/paths";
import { isLineBreak } from "../../syntax/tokens";
import { commonEnds } from "../../text/common-ends";
import type { ClassHandle } from "../../types/class-handle";
import type { Workspace } from "../../workspace/workspace";
import { isLibraryPath } from "../source/library-paths";
import { lineEndAt, lineStartAt, wordEndAt, wordStartAt } from "../source/place";
import type { Steps } from "../steps";
import { LibraryIndex } from "./library-index";

/** For each key, how often each value goes with it. */
class Tally {
  readonly counts: Map<string, Map<string, number>> = new Map();

  add(key: string, value: string, change: number): void {
    const values = this.counts.get(key) ?? new Map<string, number>();
    const count = (values.get(value) ?? 0) + change;
    if (count > 0) values.set(value, count);
    else values.delete(value);
    if (values.size > 0) this.counts.set(key, values);
    else this.counts.delete(key);
  }

  valuesOf(key: string): ReadonlyMap<string, number> {
    return this.counts.get(key) ?? NO_COUNTS;
  }
}

const NO_COUNTS: ReadonlyMap<string, number> = new Map();
/** The key under which every attribute is counted, whatever it follows. */
const ANY_RECEIVER = "*";
/** Each search that is kept costs every edit a look at its lines. */
const MAX_KEPT_SEARCHES = 500;
const DEFINITION =
  /^([ \t]*)(?:(?:async )?def +(\w+)|class +(\w+)|type +(\w+)|(?:self\.)?(\w+) *(?::(?=[ \t]*\w)|=(?!=)))/gm;
/** Further than this, the start of a call is not looked for. */
const MAX_RECEIVER_LENGTH = 200;

/** The last name of what ends at this offset: `b` for `a.b`, `f()` for `a.f(x)`, `row[]` for `row[0]`. */
export function receiverKeyBefore(text: string, end: number): string {
  const closer = text[end - 1];
  if (closer !== ")" && closer !== "]") return text.slice(wordStartAt(text, end), end);
  const opener = closer === ")" ? "(" : "[";
  let depth = 0;
  for (let at = end - 1; at >= Math.max(0, end - MAX_RECEIVER_LENGTH) && !isLineBreak(text.charCodeAt(at)); at--) {
    if (text[at] === closer) depth++;
    else if (text[at] === opener && --depth === 0) return text.slice(wordStartAt(text, at), at) + opener + closer;
  }
  return "";
}

/** The paths in order of how much of their folders they share with `near`. */
export function nearestFirst(paths: readonly string[], near: string): string[] {
  const shared = (path: string): number => {
    let length = 0;
    while (length < path.length && path[length] === near[length]) length++;
    return path === near ? length : path.lastIndexOf("/", length - 1);
  };
  return paths
    .map((path) => ({ path, length: shared(path) }))
    .sort((a, b) => b.length - a.length || (a.path < b.path ? -1 : 1))
    .map(({ path }) => path);
}

export class WorkspaceIndex {
  readonly libraries: LibraryIndex;
  private readonly texts: Map<string, string> = new Map();
  private readonly outdated: Set<string>;
  private readonly searches: Map<string, Set<string>> = new Map();
  private readonly attributes = new Tally();
  private readonly definitions = new Tally();
  private readonly globals = new Tally();

  constructor(
    readonly workspace: Workspace,
    /** The project's files, and the open buffers. Their owner keeps both up to date. */
    private readonly sourcePaths: ReadonlySet<string>,
    private readonly buffers: ReadonlyMap<string, unknown>,
  ) {
    this.outdated = new Set([...this.projectFiles(), ...buffers.keys()]);
    this.libraries = new LibraryIndex(workspace.project);
  }

  textChanged(path: string): void {
    this.outdated.add(path);
  }

  filesChanged(paths: readonly string[]): void {
    const changed = new Set(paths);
    for (const path of [...this.texts.keys(), ...this.projectFiles()]) {
      if (!this.texts.has(path) || [...foldersUpFrom(path)].some((above) => changed.has(above)))
        this.outdated.add(path);
    }
  }

  /** Reads one more file. False when there is none left. */
  advance(): boolean {
    const [path] = this.outdated;
    if (path === undefined) return this.libraries.advance();
    this.read(path);
    return true;
  }

  /** Reads the files that any question would first read all at once. */
  *catchUp(): Steps<void> {
    for (const path of this.outdated) {
      this.read(path);
      yield;
    }
  }

  attributesAfter(receiverKey: string): ReadonlyMap<string, number> {
    return this.current().attributes.valuesOf(receiverKey);
  }

  allAttributes(): ReadonlyMap<string, number> {
    return this.attributesAfter(ANY_RECEIVER);
  }

  /** The files with a line that seems to define the name, in any scope. */
  filesDefining(name: string): string[] {
    return [...this.current().definitions.valuesOf(name).keys()].sort();
  }

  filesExporting(name: string): string[] {
    return [...this.current().globals.valuesOf(name).keys()].sort();
  }

  definedNames(): Iterable<string> {
    return this.current().definitions.counts.keys();
  }

  exportedNames(): Iterable<string> {
    return this.current().globals.counts.keys();
  }

  /** The text must lie within one line. */
  filesContaining(text: string): string[] {
    const { texts, searches } = this.current();
    const paths = searches.get(text) ?? new Set([...texts.keys()].filter((path) => texts.get(path)?.includes(text)));
    if (searches.size >= MAX_KEPT_SEARCHES) searches.clear();
    searches.set(text, paths);
    return [...paths].sort();
  }

  /** Top-level classes, nearest first. */
  classesNamed(name: string, near: Module): ClassHandle[] {
    return nearestFirst(this.filesExporting(name), near.path).flatMap((path) => {
      const symbol = ownSymbol(this.workspace.moduleAt(path).scope, name);
      return (symbol && classOfSymbol(symbol)) ?? [];
    });
  }

  /** A source that a stub hides from the checker still has names to find and rename. */
  private projectFiles(): string[] {
    return [...this.sourcePaths].flatMap((path) => (path.endsWith(".pyi") ? [path, path.slice(0, -1)] : [path]));
  }

  private current(): this {
    for (const path of this.outdated) this.read(path);
    return this;
  }

  private read(path: string): void {
    this.outdated.delete(path);
    const { workspace } = this;
    const isMember =
      this.sourcePaths.has(path) ||
      this.sourcePaths.has(`${path}i`) ||
      (this.buffers.has(path) && !isLibraryPath(workspace.project, path));
    const module = isMember ? workspace.moduleAt(path) : undefined;
    // Read through the program, so that the index and the tree share one string.
    const read = module?.program.sources.read(module);
    const after = read !== undefined && "text" in read ? read.text : "";
    const before = this.texts.get(path) ?? "";
    if (isMember) this.texts.set(path, after);
    else this.texts.delete(path);
    const { prefix, suffix } = commonEnds(before, after);
    const start = lineStartAt(after, prefix);
    const removed = before.slice(start, lineEndAt(before, before.length - suffix));
    const added = after.slice(start, lineEndAt(after, after.length - suffix));
    this.count(path, removed, -1);
    this.count(path, added, 1);
    for (const [text, paths] of this.searches) {
      if (added.includes(text)) paths.add(path);
      else if (removed.includes(text) && !after.includes(text)) paths.delete(path);
    }
  }

  private count(path: string, lines: string, change: number): void {
    for (let dot = lines.indexOf("."); dot >= 0; dot = lines.indexOf(".", dot + 1)) {
      const end = wordEndAt(lines, dot + 1);
      if (end === dot + 1 || lines[dot + 1] <= "9") continue;
      const name = lines.slice(dot + 1, end);
      const key = receiverKeyBefore(lines, dot);
      this.attributes.add(ANY_RECEIVER, name, change);
      if (key !== "") this.attributes.add(key, name, change);
    }
    for (const [line, indent, def, cls, alias, variable] of lines.matchAll(DEFINITION)) {
      const name = def ?? cls ?? alias ?? variable;
      // Deeper than a class body, a plain assignment is to a local variable.
      if (variable === undefined || indent.length <= 4 || line.includes("self."))
        this.definitions.add(name, path, change);
      if (indent === "") this.globals.add(name, path, change);
    }
  }
}
