// The entry of the bundle behind both the `eider` command and the library.

import { writeSync } from "node:fs";
import { dropJournal, startJournal } from "../node/journal";
import { corePath, createNodeHost } from "../node/node-host";
import { allowTuning } from "../node/tune-engine";
import type { CommandLine } from "./arguments";
import { commandLineOf, runCheck } from "./check";
import { runCompare } from "./compare/command";
import { runDoctor } from "./doctor";
import { COMMANDS_HELP, EIDER_VERSION } from "./help";
import { finishWith, terminalColumns } from "./output";
import type { RunResult, Terminal } from "./print-report";
import { refuseArguments } from "./print-report";
import { runRecordedCheck } from "./recorded-check";
import { hasFatalProblem } from "./report";

export { serveJobs } from "./jobs/worker";

/** Takes the arguments of `eider check`, and resolves to what the command would print and its exit status. */
export async function run(args: readonly string[], options: { readonly cwd?: string } = {}): Promise<RunResult> {
  if (!Array.isArray(args) || args.some((argument) => typeof argument !== "string")) {
    throw new TypeError('run takes a list of strings, as in run(["--strict", "src"])');
  }
  const host = createNodeHost({ live: false });
  const cwd = corePath(options.cwd ?? ".");
  const commandLine = commandLineOf(host, cwd, args);
  if (commandLine.watches)
    return refuseArguments(cwd, [{ severity: "error", text: "--watch works only on the command line" }]);
  return runCheck(host, cwd, commandLine);
}

export function terminalOfProcess(): Terminal | undefined {
  const columns = terminalColumns();
  if (columns === undefined) return undefined;
  // Written at once: a check doesn't return to the event loop until it is done.
  return { columns, showProgress: (text) => void writeSync(process.stdout.fd, `\r\x1b[K${text}`) };
}

/** The work that lives in bundles of its own, so that a plain check loads none of it. */
export interface OtherBundles {
  watch(commandLine: CommandLine): void;
  adopt(command: string, args: readonly string[], cwd: string): RunResult;
}

async function runCommand([command, ...args]: readonly string[], { watch, adopt }: OtherBundles): Promise<RunResult> {
  const host = createNodeHost({ live: false });
  const cwd = corePath(".");
  switch (command) {
    case "check": {
      startJournal();
      const commandLine = commandLineOf(host, cwd, args);
      if (!commandLine.watches || commandLine.wantsHelp || hasFatalProblem(commandLine.problems)) {
        return runRecordedCheck(host, cwd, args, commandLine, terminalOfProcess());
      }
      dropJournal();
      watch(commandLine);
      return { stdout: "", stderr: "", status: 0 };
    }
    case "stubgen":
    case "annotate":
    case "coverage":
      return adopt(command, args, cwd);
    case "compare":
      return runCompare(host, cwd, args);
    case "doctor":
      return runDoctor(host, cwd, commandLineOf(host, cwd, args));
    case "--version":
    case "-V":
      return { stdout: `eider ${EIDER_VERSION}\n`, stderr: "", status: 0 };
    case "--help":
    case "-h":
    case "help":
      return { stdout: COMMANDS_HELP, stderr: "", status: 0 };
    default: {
      const complaint = command === undefined ? "" : `eider: error: There is no command "${command}"\n\n`;
      return { stdout: "", stderr: complaint + COMMANDS_HELP, status: 2 };
    }
  }
}

/** Every command but `server`. */
export async function main(args: readonly string[], others: OtherBundles): Promise<void> {
  allowTuning();
  try {
    finishWith(await runCommand(args, others));
  } catch (failure) {
    const stderr = `eider: internal error: ${failure instanceof Error ? failure.stack : failure}\n`;
    finishWith({ stdout: "", stderr, status: 2 });
  }
}
