// The cache on disk: one file for each configuration, replaced whole. It has three lines: the digests of the other
// two, the results, and the facts behind the results. A run in which nothing changed parses only the results.

import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { joinPath } from "../../../shared/project/paths";
import type { FileOutcome } from "../../../shared/workspace/check-plan";
import { digestOfBytes } from "../../node/digest";

/** Each change of options or of Eider starts a new file. Only the latest few are worth their space. */
const MAX_CACHE_FILES = 16;
const SUFFIX = ".eider";
const NEWLINE = 10;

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
  try {
    const bytes = readFileSync(joinPath(folder, key + SUFFIX));
    const first = bytes.indexOf(NEWLINE);
    const second = bytes.indexOf(NEWLINE, first + 1);
    const [storedKey, resultsDigest, factsDigest] = bytes.toString("utf8", 0, first).split(" ");
    const parse = <Data>(part: Buffer, digest: string): Data | undefined =>
      digestOfBytes(part) === digest ? JSON.parse(part.toString()) : undefined;
    const results =
      storedKey === key ? parse<StoredResults>(bytes.subarray(first + 1, second), resultsDigest) : undefined;
    return results && { results, readFacts: () => parse(bytes.subarray(second + 1), factsDigest) };
  } catch {
    return undefined;
  }
}

/** A cache that can't be written only costs time, so a failure is let pass. */
export function writeCacheFile(folder: string, key: string, results: StoredResults, facts: StoredFacts): void {
  const [resultsText, factsText] = [JSON.stringify(results), JSON.stringify(facts)];
  const path = joinPath(folder, key + SUFFIX);
  const draft = `${path}.${process.pid}.draft`;
  try {
    if (!existsSync(folder)) {
      mkdirSync(folder, { recursive: true });
      writeFileSync(joinPath(folder, ".gitignore"), "*\n");
      writeFileSync(joinPath(folder, "CACHEDIR.TAG"), "Signature: 8a477f597d28d172789f06886806bc55\n");
    }
    writeFileSync(
      draft,
      `${key} ${digestOfBytes(resultsText)} ${digestOfBytes(factsText)}\n${resultsText}\n${factsText}`,
    );
    renameSync(draft, path);
    removeOldFiles(folder);
  } catch {
    if (existsSync(draft)) rmSync(draft, { force: true });
  }
}

/** The folder may be shared with mypy's cache, so only our own files are touched, drafts of killed runs among them. */
function removeOldFiles(folder: string): void {
  const ours = readdirSync(folder).filter((name) => /^[\w-]{27}\.eider(\.\d+\.draft)?$/.test(name));
  const dated = ours.map((name) => ({ path: joinPath(folder, name), time: statSync(joinPath(folder, name)).mtimeMs }));
  for (const { path } of dated.sort((a, b) => b.time - a.time).slice(MAX_CACHE_FILES)) rmSync(path, { force: true });
}
