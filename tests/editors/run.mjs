// Tests the server in real VS Code, Neovim and Emacs. Each must see a diagnostic appear and clear, a hover and a
// completion. Name some of them to run only those. `npm run test:editors` builds what this needs first.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { installEditor } from "./install.mjs";
import { testVsCode } from "./vscode.mjs";

const here = path.dirname(fileURLToPath(import.meta.url));
const SOURCE =
  'def shout(word: str) -> str:\n    """Says it loudly."""\n    return word.upper()\n\n\nvolume: int = shout("hey")\n';

function runBatch(command, args, scratch) {
  const env = { ...process.env, HOME: scratch, EIDER: path.join(here, "../../dist/eider.js"), NODE: process.execPath };
  const options = {
    cwd: path.join(scratch, "project"),
    env,
    encoding: "utf8",
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 180_000,
  };
  const { status, stdout, stderr, error } = spawnSync(command, args, options);
  if (status !== 0) throw new Error(error?.message ?? stdout + stderr);
}

const EDITORS = {
  vscode: (scratch) => testVsCode(scratch, path.join(scratch, "project")),
  neovim: (scratch) => runBatch("nvim", ["--headless", "--clean", "-n", "-S", path.join(here, "neovim.lua")], scratch),
  emacs: (scratch) => runBatch("emacs", ["--batch", "-l", path.join(here, "emacs.el")], scratch),
};

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(EDITORS)) {
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "eider-editor-"));
  try {
    if (!Object.hasOwn(EDITORS, name)) throw new Error(`The editors are ${Object.keys(EDITORS).join(", ")}`);
    installEditor(name);
    fs.mkdirSync(path.join(scratch, "project"));
    fs.writeFileSync(path.join(scratch, "project/loud.py"), SOURCE);
    await EDITORS[name](scratch);
    console.log(`${name}: passed`);
  } catch (failure) {
    console.error(`${name}: FAILED\n${failure.message}`);
    process.exitCode = 1;
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}
