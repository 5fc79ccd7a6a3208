// Times `eider check` beside whichever other checkers are on PATH. Run it with: npm run bench -- [PATH ...]
// With no path it times a generated project, and one ten times its size.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { generateProject } from "./generated-project.mjs";

const RUNS = 3;
/** A run that takes longer is not repeated. */
const LONG_RUN_MS = 20_000;
const EIDER = [process.execPath, fileURLToPath(new URL("../../dist/eider.js", import.meta.url)), "check"];
const CHECKERS = {
  eider: { command: EIDER, hasCache: true },
  mypy: { command: ["mypy"], hasCache: true },
  pyright: { command: ["pyright"] },
  ty: { command: ["ty", "check"] },
  pyrefly: { command: ["pyrefly", "check"] },
  zuban: { command: ["zuban", "mypy"] },
};

// npm puts the project's own tools on PATH, and the `pyright` among them is basedpyright.
const OWN_TOOLS = fileURLToPath(new URL("../../node_modules/.bin", import.meta.url));
process.env.PATH = process.env.PATH.split(path.delimiter)
  .filter((folder) => folder !== OWN_TOOLS)
  .join(path.delimiter);

function milliseconds([program, ...args], cwd) {
  const start = performance.now();
  const { status } = spawnSync(program, args, { cwd, stdio: "ignore" });
  return status === 0 || status === 1 ? performance.now() - start : Number.NaN;
}

function medianMilliseconds(command, cwd) {
  const times = [milliseconds(command, cwd)];
  while (times.length < RUNS && times[0] < LONG_RUN_MS) times.push(milliseconds(command, cwd));
  return Math.round(times.sort((a, b) => a - b)[times.length >> 1]);
}

function measure(target, scratch) {
  const [cwd, name] = [path.dirname(target), path.basename(target)];
  const rows = {};
  for (const [label, { command, hasCache }] of Object.entries(CHECKERS)) {
    if (spawnSync(command[0], ["--version"]).error) continue;
    const cacheDir = fs.mkdtempSync(path.join(scratch, "cache-"));
    const cold = medianMilliseconds([...command, ...(hasCache ? ["--cache-dir=/dev/null"] : []), name], cwd);
    const cached = [...command, `--cache-dir=${cacheDir}`, name];
    if (hasCache) milliseconds(cached, cwd);
    const unchanged = hasCache ? medianMilliseconds(cached, cwd) : cold;
    rows[label] = {
      "cold ms": cold,
      "unchanged ms": unchanged,
      "cold ÷ Eider's": Number((cold / (rows.eider?.["cold ms"] ?? cold)).toFixed(2)),
    };
  }
  console.log(target);
  console.table(rows);
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "eider-bench-"));
try {
  const named = process.argv.slice(2).map((written) => path.resolve(process.env.INIT_CWD ?? ".", written));
  for (const target of named.length > 0
    ? named
    : [100_000, 1_000_000].map((lines) => generateProject(path.join(scratch, `${lines}`), lines)))
    measure(target, scratch);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
