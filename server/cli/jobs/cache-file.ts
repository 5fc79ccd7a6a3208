// The cache on disk: one file for each configuration, replaced whole. It has three lines: the sizes and digests of
// the other two, the results, and the facts behind the results. A run in which nothing changed reads only the results.

import {
  closeSync,
  existsSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { joinPath } from "../../../shared/project/paths";
import type { FileOutcome } from "../../../shared/workspace/check-plan";
import { digestOfBytes } from "../../node/digest";

/** Each change of options or of Eider starts a new file. Only the latest few of each kind are worth their space. */
const MAX_CACHE_FILES = 16;
const SUFFIX = ".eider";
const RESULTS_NAME = /^[\w-]{27}\.eider(\.\d+\.draft)?$/;
const RECORD_NAME = /^[\da-f]{8}\.run(\.\d+\.draft)?$/;
const HEADER_BYTES = 128;

export type StoredFact = readonly [path: string, question: string, answer: string];

/** Paths are relative to the project where they are inside it. */
export interface StoredResults {
  readonly digests: readonly (readonly [path: string, digest: string])[];
  readonly libraries: readonly string[];
  readonly pinned: readonly StoredFact[];
  /** What each import found. These are also among the facts, but every run must test them. */
  readonly imports: readonly StoredFact[];
  readonly outcomes: readonly FileOutcome[];
}

export interface StoredFacts {
  readonly facts: readonly StoredFact[];
  /** For each outcome, indexes into `facts`. */
  readonly uses: readonly (readonly number[])[];
}

export interface CacheFile {
  readonly results: StoredResults;
  readFacts(): StoredFacts | undefined;
}

/** Absent if the file is missing or damaged. */
export function readCacheFile(folder: string, key: string): CacheFile | undefined {
  const path = joinPath(folder, key + SUFFIX);
  const header = readStretch(path, 0, HEADER_BYTES)?.toString("latin1").split("\n")[0] ?? "";
  const [storedKey, resultsBytes, resultsDigest, factsBytes, factsDigest] = header.split(" ");
  const parse = <Data>(start: number, length: string, digest: string): Data | undefined => {
    const part = readStretch(path, start, Number(length));
    return part !== undefined && digestOfBytes(part) === digest ? JSON.parse(part.toString()) : undefined;
  };
  const results = storedKey === key ? parse<StoredResults>(header.length + 1, resultsBytes, resultsDigest) : undefined;
  return (
    results && { results, readFacts: () => parse(header.length + Number(resultsBytes) + 2, factsBytes, factsDigest) }
  );
}

function readStretch(path: string, start: number, length: number): Buffer | undefined {
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const bytes = Buffer.allocUnsafe(Math.min(length, fstatSync(file).size));
    return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, start));
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function writeCacheFile(folder: string, key: string, results: StoredResults, facts: StoredFacts): void {
  const parts = [JSON.stringify(results), JSON.stringify(facts)];
  const header = [key, ...parts.flatMap((part) => [Buffer.byteLength(part), digestOfBytes(part)])].join(" ");
  writeIntoCache(folder, key + SUFFIX, [header, ...parts].join("\n"));
}

/** A cache that can't be written only costs time, so a failure is let pass. */
export function writeIntoCache(folder: string, name: string, content: string | Uint8Array): void {
  const path = joinPath(folder, name);
  const draft = `${path}.${process.pid}.draft`;
  try {
    if (!existsSync(folder)) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(joinPath(folder, ".gitignore"), "*\n");
      writeFileSync(joinPath(folder, "CACHEDIR.TAG"), "Signature: 8a477f597d28d172789f06886806bc55\n");
    }
    writeFileSync(draft, content);
    renameSync(draft, path);
    removeOldFiles(folder, name.endsWith(SUFFIX) ? RESULTS_NAME : RECORD_NAME);
  } catch {
    if (existsSync(draft)) rmSync(draft, { force: true });
  }
}

/** The folder may be shared with mypy's cache, so only our own files are touched, drafts of killed runs among them. */
function removeOldFiles(folder: string, kind: RegExp): void {
  const ours = readdirSync(folder).filter((name) => kind.test(name));
  if (ours.length <= MAX_CACHE_FILES) return;
  const dated = ours.map((name) => ({ path: joinPath(folder, name), time: statSync(joinPath(folder, name)).mtimeMs }));
  for (const { path } of dated.sort((a, b) => b.time - a.time).slice(MAX_CACHE_FILES)) rmSync(path, { force: true });
}
