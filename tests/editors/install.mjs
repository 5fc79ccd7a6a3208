// Installs an editor where it is missing: system packages with apt, and code-server into a cache outside the checkout.

import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** VS Code 1.100, in the last release of code-server that runs on Node 20. */
const CODE_SERVER_VERSION = "4.100.3";
const CACHE = process.env.EIDER_EDITORS_HOME ?? path.join(os.homedir(), ".cache/eider-editors");
const VSCODE = path.join(CACHE, "node_modules/code-server/lib/vscode");
export const CODE_SERVER = path.join(CACHE, "node_modules/.bin/code-server");

/** For each editor, a command that succeeds if its packages are there, and those packages. */
const SYSTEM_PACKAGES = {
  vscode: [
    ["chromium --version", "chromium fonts-dejavu-core"],
    ["rg --version", "ripgrep"],
  ],
  neovim: [["nvim --version", "neovim"]],
  emacs: [['emacs --batch --eval "(progn (package-initialize) (require \'eglot))"', "emacs-nox elpa-eglot"]],
};

const succeeds = (command) => spawnSync(command, { shell: true, stdio: "ignore" }).status === 0;
export const commandPath = (name) =>
  execFileSync("sh", ["-c", 'command -v "$1"', "sh", name], { encoding: "utf8" }).trim();

function installPackages(needs) {
  const missing = needs.filter(([probe]) => !succeeds(probe)).flatMap(([, packages]) => packages.split(" "));
  if (missing.length === 0) return;
  if (process.getuid?.() !== 0 || !succeeds("apt-get --version"))
    throw new Error(`Install these packages first: ${missing.join(" ")}`);
  execFileSync("apt-get", ["update"], { stdio: "inherit" });
  execFileSync("apt-get", ["install", "-y", "--no-install-recommends", ...missing], { stdio: "inherit" });
}

function installCodeServer() {
  if (fs.existsSync(path.join(VSCODE, "node_modules/native-watchdog/build/Release/watchdog.node"))) return;
  installPackages([["g++ --version && make --version && python3 --version", "g++ make python3"]]);
  // Native modules are compiled against this Node's own headers, so nothing but npm packages is downloaded.
  const env = {
    ...process.env,
    npm_config_nodedir: path.resolve(process.execPath, "../.."),
    npm_config_build_from_source: "true",
  };
  const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, env, stdio: "inherit" });
  fs.mkdirSync(CACHE, { recursive: true });
  if (!fs.existsSync(path.join(CACHE, "package.json"))) fs.writeFileSync(path.join(CACHE, "package.json"), "{}\n");
  npm(CACHE, "install", "--ignore-scripts", `code-server@${CODE_SERVER_VERSION}`);
  npm(CACHE, "rebuild", "argon2");
  npm(VSCODE, "install", "--omit=dev", "--ignore-scripts");
  for (const [target, link] of [
    ["node_modules", "node_modules.asar"],
    [commandPath("rg"), "node_modules/@vscode/ripgrep/bin/rg"],
  ]) {
    fs.mkdirSync(path.dirname(path.join(VSCODE, link)), { recursive: true });
    if (!fs.existsSync(path.join(VSCODE, link))) fs.symlinkSync(target, path.join(VSCODE, link));
  }
  npm(VSCODE, "rebuild", "@vscode/spdlog", "native-watchdog");
}

export function installEditor(name) {
  installPackages(SYSTEM_PACKAGES[name]);
  if (name === "vscode") installCodeServer();
}
