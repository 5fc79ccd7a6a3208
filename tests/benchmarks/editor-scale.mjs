// Does a keystroke cost the same in a large workspace as in a small one, and do hovers wait for the background check?
// Every generated module calls the function that is edited. Run it with: node tests/benchmarks/editor-scale.mjs [LINES ...]

import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { CORE, generateProject } from "./generated-project.mjs";

const BIN = fileURLToPath(new URL("../../dist/eider.js", import.meta.url));
const ROUNDS = 60;
const PAUSE_MS = 50;

async function medianOf(action, goesOn = (round) => round < ROUNDS) {
  const times = [];
  while (goesOn(times.length)) {
    await sleep(PAUSE_MS);
    const start = performance.now();
    await action(times.length);
    times.push(performance.now() - start);
  }
  return Number(times.sort((a, b) => a - b)[times.length >> 1].toFixed(2));
}

async function measure(root) {
  const server = spawn(process.execPath, [BIN, "server", "--stdio"], { cwd: root, stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  let isChecked = false;
  connection.onRequest(() => null);
  connection.onUnhandledProgress(({ value }) => {
    isChecked ||= value.kind === "end";
  });
  connection.listen();
  const capabilities = {
    window: { workDoneProgress: true },
    workspace: { didChangeWatchedFiles: { dynamicRegistration: true } },
  };
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(root).href,
    capabilities,
  });
  connection.sendNotification("initialized", {});
  const uri = pathToFileURL(path.join(root, "generated/core.py")).href;
  connection.sendNotification("textDocument/didOpen", {
    textDocument: { uri, languageId: "python", version: 0, text: CORE },
  });
  const hover = () =>
    connection.sendRequest("textDocument/hover", { textDocument: { uri }, position: { line: 1, character: 5 } });
  const edit = (round) => {
    const contentChanges = [{ text: CORE.replace("= 0", round % 2 ? `= ${round}` : `= "${round}"`) }];
    connection.sendNotification("textDocument/didChange", {
      textDocument: { uri, version: round + 1 },
      contentChanges,
    });
    return connection.sendRequest("textDocument/diagnostic", { textDocument: { uri } });
  };
  const start = performance.now();
  const busy = await medianOf(hover, () => !isChecked);
  const seconds = Math.round((performance.now() - start) / 1000);
  const figures = {
    "background s": seconds,
    "hover, busy ms": busy,
    "hover, idle ms": await medianOf(hover),
    "body edit ms": await medianOf(edit),
  };
  connection.dispose();
  server.kill();
  return figures;
}

const rows = {};
for (const lines of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [100_000, 1_000_000]) {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "eider-bench-")));
  try {
    generateProject(scratch, lines);
    rows[`${lines} lines`] = await measure(scratch);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
console.table(rows);
