// Builds Eider and checks fixtures/demo. The demo has mistakes on purpose, so finding them is success.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const node = (...args) =>
  spawnSync(process.execPath, args, { cwd: inProject("fixtures/demo"), stdio: "inherit" }).status;

const isBuilt = node(inProject("scripts/build.mjs")) === 0;
process.exitCode = isBuilt && node(inProject("dist/eider.js"), "check", "--pretty") === 1 ? 0 : 1;
