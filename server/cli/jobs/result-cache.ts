// Decides which stored results still hold, and stores the new ones.
//
// A result holds if its own file is unchanged and so is every fact that it used (see `workspace/evidence.ts`).
// Only the facts of changed files need testing. Uses of libraries are not recorded, so a change there voids all.

import type { Host } from "../../../shared/project/host";
import { displayPath, resolvePath } from "../../../shared/project/paths";
import type { Project } from "../../../shared/project/project";
import type { Settings } from "../../../shared/project/settings";
import type { FileJob, FileOutcome } from "../../../shared/workspace/check-plan";
import type { Fact } from "../../../shared/workspace/evidence";
import { type Evidence, NO_BEARING_ON_VERDICTS } from "../../../shared/workspace/evidence";
import { digestOfBytes, digestOfFile } from "../../node/digest";
import { DEFAULT_CACHE_FOLDER } from "../../node/observations";
import type { CommandLine } from "../arguments";
import { readsStream } from "../arguments";
import type { CacheFile, StoredFact, StoredFacts, StoredResults } from "./cache-file";
import { readCacheFile, writeCacheFile } from "./cache-file";
import type { JobResult, RunnerReadings } from "./runner";

/** Set by the build, from the sources of the checker and its stubs. */
declare const EIDER_BUILD_ID: string | undefined;

/** Absent if this command has no cache, as when the text checked is not that on disk. */
export function cacheFolderOf(
  host: Host,
  cwd: string,
  commandLine: CommandLine,
  { cacheDir, incremental }: Settings,
): string | undefined {
  const { flags, shadowFiles } = commandLine;
  if (incremental === false || flags.command !== undefined || shadowFiles.size > 0 || readsStream(commandLine))
    return undefined;
  // As in mypy, its variable gives way to the flag but not to the config.
  const byMypy = flags.settings.cacheDir === undefined ? host.variable("MYPY_CACHE_DIR")?.trim() : undefined;
  const own = host.variable("EIDER_CACHE_DIR");
  const written = (byMypy ? (own ?? byMypy) : (cacheDir ?? own)) ?? DEFAULT_CACHE_FOLDER;
  return /^\/dev\/null$|(^|\/)nul$/i.test(written) ? undefined : resolvePath(cwd, written);
}

function keyOf(project: Project, buildId: string, shard: CommandLine["shard"]): string {
  const { options, config, userRoots, installed, environment, cwd } = project;
  const places = [...userRoots, ...installed.roots, project.mypy.typeshed ?? "", environment?.location ?? ""].map(
    (path) => displayPath(cwd, path),
  );
  const settings = [
    options,
    config?.sections.map(({ pattern, settings }) => [pattern, settings]),
    config?.pluginSettings,
    [...project.pluginFiles].map(([path, digest]) => [displayPath(cwd, path), digest]),
  ];
  const text = JSON.stringify([buildId, shard, places, settings], (field, part: unknown) => {
    if (part instanceof Map) return [...part];
    return NO_BEARING_ON_VERDICTS.has(field) ? undefined : part;
  });
  return digestOfBytes(text);
}

export function cachePlaceOf(project: Project, commandLine: CommandLine): CachePlace | undefined {
  const folder = cacheFolderOf(project.host, project.cwd, commandLine, project.options);
  if (folder === undefined || typeof EIDER_BUILD_ID !== "string") return undefined;
  return { folder, key: keyOf(project, EIDER_BUILD_ID, commandLine.shard) };
}

export interface CachePlace {
  readonly folder: string;
  readonly key: string;
}

const toStored = ({ path, question, answer }: Fact): StoredFact => [path, question, answer];
const fromStored = ([path, question, answer]: StoredFact): Fact => ({ path, question, answer });

export class ResultCache {
  private file: CacheFile | undefined;
  private storedFacts: StoredFacts | undefined;
  /** The files that the stored results read, with their digests of today. */
  private readonly digests: Map<string, string> = new Map();
  /** By path, the indexes of the stored outcomes that still hold. */
  private readonly holding: Map<string, number> = new Map();
  private readonly fresh: JobResult[] = [];
  private hasChanges = false;

  constructor(
    private readonly place: CachePlace,
    private readonly cwd: string,
    private readonly evidence: Evidence,
  ) {
    this.file = readCacheFile(place.folder, place.key);
    if (this.file !== undefined && !this.validate(this.file)) {
      this.file = undefined;
      this.digests.clear();
    }
  }

  lookUp({ path, moduleName, isReported }: FileJob): FileOutcome | undefined {
    const stored = this.file?.results.outcomes[this.holding.get(displayPath(this.cwd, path)) ?? -1];
    if (stored?.moduleName !== moduleName || (isReported && stored.diagnostics === undefined)) return undefined;
    return withPaths(isReported ? stored : { ...stored, diagnostics: undefined }, (written) =>
      resolvePath(this.cwd, written),
    );
  }

  add(result: JobResult): void {
    this.fresh.push(result);
  }

  save(readings: readonly RunnerReadings[]): void {
    if (this.fresh.length === 0 && !this.hasChanges) return;
    const portable = (path: string): string => displayPath(this.cwd, path);
    for (const [path, digest] of readings.flatMap((reading) => [...reading.digests])) {
      // The file was written to during the run, so there is no telling which text a result is of.
      if ((this.digests.get(portable(path)) ?? digest) !== digest) return;
      this.digests.set(portable(path), digest);
    }
    const table = new FactTable();
    const outcomes: FileOutcome[] = [];
    const uses: number[][] = [];
    for (const { facts, ...outcome } of this.fresh) {
      this.holding.delete(portable(outcome.path));
      if (facts === undefined) continue;
      outcomes.push(withPaths(outcome, portable));
      uses.push(facts.map((fact) => table.indexOf(fact)));
    }
    const old = this.file?.results;
    const oldFacts = this.storedFacts ?? this.file?.readFacts();
    if (old !== undefined && oldFacts !== undefined) {
      const facts = oldFacts.facts.map(fromStored);
      for (const index of this.holding.values()) {
        outcomes.push(old.outcomes[index]);
        uses.push(oldFacts.uses[index].map((use) => table.indexOf(facts[use])));
      }
    }
    const pinned = [...(old?.pinned ?? []), ...readings.flatMap((reading) => reading.pinned.map(toStored))];
    const results: StoredResults = {
      digests: [...this.digests],
      libraries: [
        ...new Set([...(old?.libraries ?? []), ...readings.flatMap((reading) => reading.libraries.map(portable))]),
      ],
      pinned: [...new Map(pinned.map((fact) => [fact[1], fact])).values()],
      imports: table.facts.filter(([path]) => path === ""),
      outcomes,
    };
    writeCacheFile(this.place.folder, this.place.key, results, { facts: table.facts, uses });
  }

  /** False if none of the file can be used. */
  private validate(file: CacheFile): boolean {
    const { digests, libraries, pinned, imports, outcomes } = file.results;
    const holds = (fact: StoredFact): boolean => this.evidence.holds(fromStored(fact));
    const changed = new Set<string>();
    for (const [path, digest] of digests) {
      const current = digestOfFile(resolvePath(this.cwd, path));
      this.digests.set(path, current);
      if (current !== digest) changed.add(path);
    }
    if (libraries.some((path) => changed.has(path)) || !pinned.every(holds)) return false;
    if (!imports.every(holds)) changed.add("");
    this.hasChanges = changed.size > 0;
    this.storedFacts = this.hasChanges ? file.readFacts() : undefined;
    if (this.hasChanges && this.storedFacts === undefined) return false;
    const isBroken = this.storedFacts?.facts.map((fact) => changed.has(fact[0]) && !holds(fact)) ?? [];
    outcomes.forEach(({ path, diagnostics }, index) => {
      const pointsIntoChange = diagnostics?.some(({ related }) => related.some((place) => changed.has(place.path)));
      if (!changed.has(path) && !pointsIntoChange && !this.storedFacts?.uses[index].some((use) => isBroken[use]))
        this.holding.set(path, index);
    });
    return true;
  }
}

/** Numbers the distinct facts. Several threads and earlier runs may each have their own copy of one. */
class FactTable {
  readonly facts: StoredFact[] = [];
  private readonly byIdentity: Map<Fact, number> = new Map();
  private readonly byContent: Map<string, number> = new Map();

  indexOf(fact: Fact): number {
    let index = this.byIdentity.get(fact);
    if (index === undefined) {
      const content = `${fact.path}\n${fact.question}\n${fact.answer}`;
      index = this.byContent.get(content) ?? this.facts.push(toStored(fact)) - 1;
      this.byContent.set(content, index);
      this.byIdentity.set(fact, index);
    }
    return index;
  }
}

function withPaths(outcome: FileOutcome, convert: (path: string) => string): FileOutcome {
  const path = convert(outcome.path);
  const diagnostics = outcome.diagnostics?.map((diagnostic) => ({
    ...diagnostic,
    path,
    related: diagnostic.related.map((place) => ({ ...place, path: convert(place.path) })),
  }));
  return { ...outcome, path, diagnostics };
}
