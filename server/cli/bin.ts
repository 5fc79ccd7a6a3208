// The `eider` command. It loads only the bundle that the command needs.

import { loadBundle } from "../node/load-bundle";
import type { CommandLine } from "./arguments";

const args = process.argv.slice(2);
if (args[0] === "--worker") {
  loadBundle<typeof import("./main")>("check.js").serveJobs();
} else if (args[0] === "server" && !args.includes("--help")) {
  loadBundle<{ startServer(): void }>("server.js").startServer();
} else {
  const watch = (commandLine: CommandLine): void =>
    loadBundle<typeof import("./watch")>("watch.js").watchSources(commandLine);
  void loadBundle<typeof import("./main")>("check.js").main(args[0] === "server" ? ["--help"] : args, watch);
}
