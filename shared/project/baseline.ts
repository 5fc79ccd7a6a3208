// A baseline lists the errors that a team has accepted for now. An error is known by its file, its code and the text of
// its line. Neither its line number nor its wording counts, so it survives moved code and new releases.

import type { Diagnostic } from "../diagnostics/diagnostic";
import type { FileView } from "./host";
import { joinPath, parentFolder, relativePath, resolvePath } from "./paths";
import type { ProjectProblem } from "./problem";
import type { Project } from "./project";

export const BASELINE_FILE_NAME = "eider-baseline.json";
const BASELINE_VERSION = 1;
/** Enough of a line to tell it from others, without copying generated one-line files into the baseline. */
const MAX_BASELINE_SOURCE = 200;

export interface BaselineEntry {
  readonly code: string;
  readonly source: string;
  readonly count: number;
}

export interface Baseline {
  /** Where it is, or where it would be written. */
  readonly path: string;
  /** By path, relative to the baseline's folder. */
  readonly files: ReadonlyMap<string, readonly BaselineEntry[]>;
  readonly problem: ProjectProblem | undefined;
}

export function readBaseline({ host, cwd, config, options }: Project): Baseline {
  const folder = config && !config.isUserWide ? parentFolder(config.path) : cwd;
  const path = options.baseline ? resolvePath(cwd, options.baseline) : joinPath(folder, BASELINE_FILE_NAME);
  const failed = (text: string): Baseline => ({ path, files: new Map(), problem: { severity: "error", path, text } });
  if (!host.kindOf(path)) {
    return options.baseline
      ? failed("There is no such baseline. Make it with --write-baseline")
      : { path, files: new Map(), problem: undefined };
  }
  const text = host.readText(path);
  if (text === undefined) return failed("Can't read this baseline");
  let stored: { version?: unknown; files?: unknown } | null;
  try {
    stored = JSON.parse(text);
  } catch {
    return failed("This baseline is not valid JSON. Mend it, or delete it and run --write-baseline");
  }
  if (typeof stored?.version === "number" && stored.version > BASELINE_VERSION) {
    return failed(`This baseline has version ${stored.version}, which needs a newer Eider`);
  }
  const files = stored?.version === BASELINE_VERSION && stored.files ? Object.entries(stored.files) : undefined;
  if (!files?.every(([, entries]) => Array.isArray(entries) && entries.every(isBaselineEntry))) {
    return failed("This is not a baseline that Eider wrote. Delete it, or name another file");
  }
  return { path, files: new Map(files), problem: undefined };
}

function isBaselineEntry(entry: Partial<BaselineEntry> | null): boolean {
  return typeof entry?.code === "string" && typeof entry.source === "string" && Number.isInteger(entry.count);
}

/** An error that stops a file from being checked properly is never accepted. */
function isAcceptable(diagnostic: Diagnostic): boolean {
  return diagnostic.severity === "error" && !diagnostic.isBlocking && diagnostic.code !== "internal-error";
}

function entryOf(diagnostic: Diagnostic, text: string): BaselineEntry {
  const start = Math.max(diagnostic.start - diagnostic.column, 0);
  const [line] = text.slice(start, start + 4 * MAX_BASELINE_SOURCE).split(/[\r\n]/, 1);
  return {
    code: diagnostic.code ?? "misc",
    source: line.trim().replace(/\s+/g, " ").slice(0, MAX_BASELINE_SOURCE),
    count: 1,
  };
}

function keyOf(entry: BaselineEntry): string {
  return `${entry.code} ${entry.source}`;
}

function storedPath(baseline: Baseline, path: string): string {
  return relativePath(parentFolder(baseline.path), path);
}

/** The file's diagnostics without those that the baseline accepts. `text` is the text that they were found in. */
export function applyBaseline(
  baseline: Baseline,
  path: string,
  text: string,
  diagnostics: readonly Diagnostic[],
): readonly Diagnostic[] {
  const entries = baseline.files.size > 0 ? baseline.files.get(storedPath(baseline, path)) : undefined;
  if (!entries) return diagnostics;
  const left = new Map(entries.map((entry) => [keyOf(entry), entry.count]));
  return diagnostics.filter((diagnostic) => {
    if (!isAcceptable(diagnostic)) return true;
    const key = keyOf(entryOf(diagnostic, text));
    const count = left.get(key) ?? 0;
    left.set(key, count - 1);
    return count <= 0;
  });
}

export interface CheckedText {
  readonly path: string;
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

/** How many accepted errors are gone: mended, or in a file that no longer exists. */
export function countStaleEntries(baseline: Baseline, files: FileView, checked: readonly CheckedText[]): number {
  if (baseline.files.size === 0) return 0;
  const current = updatedBaseline(
    baseline,
    files,
    checked.filter(({ path }) => baseline.files.has(storedPath(baseline, path))),
  );
  let stale = 0;
  for (const [name, entries] of baseline.files) {
    const counts = new Map(current.files.get(name)?.map((entry) => [keyOf(entry), entry.count]));
    for (const entry of entries) stale += Math.max(entry.count - (counts.get(keyOf(entry)) ?? 0), 0);
  }
  return stale;
}

/** Accepts all errors of the checked files. Other files keep their entries while they exist, as do files that don't parse. */
export function updatedBaseline(baseline: Baseline, files: FileView, checked: readonly CheckedText[]): Baseline {
  const folder = parentFolder(baseline.path);
  const updated = new Map([...baseline.files].filter(([name]) => files.kindOf(resolvePath(folder, name))));
  for (const { path, text, diagnostics } of checked) {
    const name = storedPath(baseline, path);
    if (updated.has(name) && diagnostics.some((diagnostic) => diagnostic.isBlocking)) continue;
    const entries = new Map<string, BaselineEntry>();
    for (const entry of diagnostics.filter(isAcceptable).map((diagnostic) => entryOf(diagnostic, text))) {
      entries.set(keyOf(entry), { ...entry, count: (entries.get(keyOf(entry))?.count ?? 0) + 1 });
    }
    if (entries.size > 0) updated.set(name, [...entries.values()]);
    else updated.delete(name);
  }
  return { path: baseline.path, files: updated, problem: undefined };
}

/** Sorted, with one entry on each line, so that a change of the code is a small change of the file. */
export function baselineText(baseline: Baseline): string {
  const files = [...baseline.files.keys()].sort().map((name) => {
    const entries = (baseline.files.get(name) ?? []).map(
      ({ code, source, count }) => `      ${JSON.stringify({ code, source, count })}`,
    );
    return `\n    ${JSON.stringify(name)}: [\n${entries.sort().join(",\n")}\n    ]`;
  });
  return `{\n  "version": ${BASELINE_VERSION},\n  "files": {${files.join(",")}\n  }\n}\n`;
}
