// The `eider` command. It loads only the bundle that the command needs.

import { loadBundle } from "../node/load-bundle";
import { allowTuning, optimiseEagerly, tuneEngine } from "../node/tune-engine";
import type { CommandLine } from "./arguments";
import type { OtherBundles } from "./main";
import { finishWith, terminalColumns } from "./output";
import type { RunResult } from "./print-report";
import { describeCommand, likelyCacheFolder, recordedResult } from "./run-record";

/** False if the checker is needed. */
function replayCheck(checkArgs: readonly string[]): boolean {
  let result: RunResult | undefined;
  try {
    result = recordedResult(likelyCacheFolder(checkArgs), describeCommand(checkArgs, terminalColumns()));
  } catch {
    // The current folder is gone, which the checker reports.
  }
  if (result !== undefined) finishWith(result);
  return result !== undefined;
}

const args = process.argv.slice(2);
if (args[0] === "--worker") {
  const { workerData } = require("node:worker_threads") as typeof import("node:worker_threads");
  loadBundle<typeof import("./main")>("check.js", workerData?.compiledCode).serveJobs();
} else if (args[0] === "server" && !args.includes("--help")) {
  const { startServer } = loadBundle<{ startServer(): void }>("server.js");
  allowTuning();
  tuneEngine();
  optimiseEagerly(1);
  startServer();
} else if (args[0] !== "check" || !replayCheck(args.slice(1))) {
  const watch = (commandLine: CommandLine): void =>
    loadBundle<typeof import("./watch")>("watch.js").watchSources(commandLine);
  const adopt: OtherBundles["adopt"] = (...request) =>
    loadBundle<typeof import("./adoption/main")>("adoption.js").runAdoptionCommand(...request);
  void loadBundle<typeof import("./main")>("check.js").main(args[0] === "server" ? ["--help"] : args, { watch, adopt });
}
