// The entry of the bundle behind both the `eider` command and the library.

import { writeSync } from "node:fs";
import { corePath, createNodeHost } from "../node/node-host";
import { allowTuning } from "../node/tune-engine";
import type { CommandLine } from "./arguments";
import { commandLineOf, runCheck } from "./check";
import { runDoctor } from "./doctor";
import { PLAIN_STYLE } from "./formats/text";
import { COMMANDS_HELP, EIDER_VERSION } from "./help";
import type { RunResult, Terminal } from "./print-report";
import { refuseArguments } from "./print-report";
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
  const { stdout, env } = process;
  if (!stdout.isTTY || env.NO_COLOR || env.TERM === "dumb") return undefined;
  // Written at once: a check doesn't return to the event loop until it is done.
  return {
    columns: stdout.columns || PLAIN_STYLE.columns,
    showProgress: (text) => void writeSync(stdout.fd, `\r\x1b[K${text}`),
  };
}

export function printResult({ stdout, stderr }: RunResult): void {
  if (stderr !== "") process.stderr.write(stderr);
  if (stdout !== "") process.stdout.write(stdout);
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
      const commandLine = commandLineOf(host, cwd, args);
      if (!commandLine.watches || commandLine.wantsHelp || hasFatalProblem(commandLine.problems)) {
        return runCheck(host, cwd, commandLine, terminalOfProcess());
      }
      watch(commandLine);
      return { stdout: "", stderr: "", status: 0 };
    }
    case "stubgen":
    case "annotate":
    case "coverage":
      return adopt(command, args, cwd);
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
  // A reader that leaves early, as `head` does, is no failure.
  process.stdout.on("error", (failure: NodeJS.ErrnoException) =>
    process.exit(failure.code === "EPIPE" ? process.exitCode : 2),
  );
  try {
    const result = await runCommand(args, others);
    process.exitCode = result.status;
    printResult(result);
  } catch (failure) {
    process.exitCode = 2;
    process.stderr.write(`eider: internal error: ${failure instanceof Error ? failure.stack : failure}\n`);
  }
}
