// What a run can ask of the machine, in a form that a later run can ask again. This is loaded before the checker, by
// every command, so it stays small.

import { accessSync, constants, type Dirent, readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import type { EntryKind } from "../../shared/project/host";

export const DEFAULT_CACHE_FOLDER = ".eider_cache";

export type Question = "variable" | "kind" | "listing" | "access" | "realPath" | "stamp";

/** The answer is null where there is no such thing. */
export type Observation = readonly [question: Question, subject: string, answer: string | null];

export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function kindOfStats(stats: Stats | undefined): EntryKind | undefined {
  return stats?.isFile() ? "file" : stats?.isDirectory() ? "directory" : undefined;
}

/** Stands for a file's content. A program can set the time of modification back, but not the time of change. */
export function stampOf(stats: Stats | undefined): string | undefined {
  return stats && `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}

/** Empty where there is no such folder, or it can't be listed. */
export function entriesOnDisk(path: string): Dirent[] {
  try {
    return readdirSync(path, { withFileTypes: true });
  } catch {
    return [];
  }
}

/** Folders are listed again rather than stamped: their times change with every temporary file, or on some disks never. */
export function listingOf(entries: readonly Dirent[]): string {
  let listing = "";
  for (const entry of entries) {
    // The run itself makes this folder, whose name no search or import can match.
    if (entry.name === DEFAULT_CACHE_FOLDER) continue;
    listing += `${entry.isFile() ? "f" : entry.isDirectory() ? "d" : entry.isSymbolicLink() ? "l" : "?"}${entry.name}/`;
  }
  return listing;
}

export function accessFailureOf(folder: string): NodeJS.ErrnoException | undefined {
  try {
    accessSync(folder, constants.R_OK | constants.X_OK);
    return undefined;
  } catch (failure) {
    return failure as NodeJS.ErrnoException;
  }
}

export function realPathOnDisk(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

const ASK: Readonly<Record<Question, (subject: string) => string | undefined>> = {
  variable: (name) => process.env[name],
  kind: (path) => kindOfStats(statsOf(path)),
  listing: (path) => listingOf(entriesOnDisk(path)),
  access: (path) => accessFailureOf(path)?.code,
  realPath: realPathOnDisk,
  stamp: (path) => stampOf(statsOf(path)),
};

export function stillHolds(observation: Observation): boolean {
  // Indexes, because taking the tuple apart would make an iterator for each of thousands.
  return (ASK[observation[0]](observation[1]) ?? null) === observation[2];
}
