// Times `eider check` beside whichever other checkers are on PATH. Run it with: npm run bench -- [PATH ...]
// With no path it times a generated project, and one ten times its size.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { generateProject } from "./generated-project.mjs";

const RUNS = 3;
const EIDER = [process.execPath, fileURLToPath(new URL("../../dist/eider.js", import.meta.url)), "check"];
const CHECKERS = {
  eider: { command: EIDER, hasCache: true },
  mypy: { command: ["mypy"], hasCache: true },
  pyright: { command: ["pyright"] },
  ty: { command: ["ty", "check"] },
  pyrefly: { command: ["pyrefly", "check"] },
  zuban: { command: ["zuban", "mypy"] },
};

function medianMilliseconds([program, ...args], cwd) {
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    const { status } = spawnSync(program, args, { cwd, stdio: "ignore" });
    return status === 0 || status === 1 ? performance.now() - start : Number.NaN;
  });
  return Math.round(times.sort((a, b) => a - b)[RUNS >> 1]);
}

function measure(target, scratch) {
  const [cwd, name] = [path.dirname(target), path.basename(target)];
  const rows = {};
  for (const [label, { command, hasCache }] of Object.entries(CHECKERS)) {
    if (spawnSync(command[0], ["--version"]).error) continue;
    const cacheDir = fs.mkdtempSync(path.join(scratch, "cache-"));
    const cold = medianMilliseconds([...command, ...(hasCache ? ["--cache-dir=/dev/null"] : []), name], cwd);
    // The first of these runs fills the cache, and the median is one of the others.
    const unchanged = hasCache ? medianMilliseconds([...command, `--cache-dir=${cacheDir}`, name], cwd) : cold;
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
