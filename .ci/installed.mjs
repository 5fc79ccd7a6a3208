// Installs the package outside the checkout and uses it as a user would: the command, `require` and `import`.
// It installs the packed tarball or, with --git, the last commit by its git URL.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "eider-installed-"));
const npm = (cwd, ...args) =>
  execFileSync("npm", [...args, "--loglevel=error"], { cwd, encoding: "utf8" })
    .trim()
    .split("\n")
    .at(-1);
const output = (command, ...args) => spawnSync(command, args, { cwd: folder, encoding: "utf8" }).stdout;
try {
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  fs.writeFileSync(
    path.join(folder, "app.py"),
    Buffer.from('# coding: cp1252\ncaf\xe9: int = len("\x80")\nname: str = caf\xe9\n', "latin1"),
  );
  const source = process.argv.includes("--git")
    ? `git+${pathToFileURL(".")}`
    : `./${npm(".", "pack", "--pack-destination", folder)}`;
  npm(folder, "install", "--no-audit", "--no-fund", source);

  const expected = /^app\.py:3: error: .*\[assignment\]$/m;
  const use = '.run(["app.py"]).then((result) => console.log(result.stdout))';
  assert.match(output(path.join(folder, "node_modules/.bin/eider"), "check", "app.py"), expected);
  assert.match(output(process.execPath, "-e", `require("eider")${use}`), expected);
  assert.match(output(process.execPath, "--input-type=module", "-e", `(await import("eider"))${use}`), expected);
  console.log(`Installed from ${source}: the command and the library work.`);
} finally {
  fs.rmSync(folder, { recursive: true, force: true });
}
