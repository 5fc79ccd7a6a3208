// `eider check` as a process of its own, which can leave a record of its run for the next: see `run-record.ts`.

import { resolve } from "node:path";
import type { Host } from "../../shared/project/host";
import { chooseConfigFile } from "../../shared/project/project";
import { dropJournal, journal, withoutImplied } from "../node/journal";
import type { CommandLine } from "./arguments";
import { runCheck } from "./check";
import { confirmOnConsole } from "./install-types";
import { writeIntoCache } from "./jobs/cache-file";
import { cacheFolderOf } from "./jobs/result-cache";
import type { RunResult, Terminal } from "./print-report";
import { describeCommand, encodeRecord, likelyCacheFolder, recordedResult, recordNameOf } from "./run-record";

/** The journal must have been started before the arguments were read, since they may name a file of more. */
export async function runRecordedCheck(
  host: Host,
  cwd: string,
  args: readonly string[],
  commandLine: CommandLine,
  terminal: Terminal | undefined,
): Promise<RunResult> {
  const folder = recordFolderOf(host, cwd, commandLine);
  if (folder === undefined) {
    dropJournal();
    return runCheck(host, cwd, commandLine, { terminal, confirm: confirmOnConsole });
  }
  const command = describeCommand(args, terminal?.columns);
  // The command has already looked in the likely folder, before it loaded the checker.
  const recorded = resolve(folder) === likelyCacheFolder(args) ? undefined : recordedResult(folder, command);
  if (recorded !== undefined) return recorded;
  const result = await runCheck(host, cwd, commandLine, { terminal, confirm: confirmOnConsole });
  const observations = journal()?.observations();
  // Status 2 may be the machine's doing, as when a thread dies or the stack runs out.
  if (observations !== undefined && result.status < 2) {
    const record = { command, observations: withoutImplied(observations), result };
    writeIntoCache(folder, recordNameOf(command), encodeRecord(record));
  }
  return result;
}

function recordFolderOf(host: Host, cwd: string, commandLine: CommandLine): string | undefined {
  const { flags, wantsHelp, wantsVersion } = commandLine;
  if (wantsHelp || wantsVersion) return undefined;
  const byFlags = cacheFolderOf(host, cwd, commandLine, flags.settings);
  // Where the flags turn the cache off, the config need not be read twice.
  if (byFlags === undefined) return undefined;
  return cacheFolderOf(host, cwd, commandLine, { ...chooseConfigFile(host, cwd, flags)?.settings, ...flags.settings });
}
