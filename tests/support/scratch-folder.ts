import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

const BIN = path.resolve("dist/eider.js");

/** A folder on disk that lasts for one test, with the built command to run in it. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "eider-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const at = (name: string) => path.join(root, name);
  const write = (more: typeof files) => {
    for (const [name, content] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.writeFileSync(at(name), content);
    }
  };
  write(files);
  const eider = (command: string, ...args: string[]) =>
    spawnSync(process.execPath, [BIN, command, "--python-version=3.13", "--no-site-packages", ...args], {
      cwd: root,
      encoding: "utf8",
    });
  return { root, at, write, eider, read: (name: string) => fs.readFileSync(at(name), "utf8") };
}

/** A template's text without its first line break and its common indentation. */
export function dedent(strings: TemplateStringsArray) {
  const text = strings.raw[0].replace(/^\n/, "").replace(/ +$/, "");
  return text.replace(new RegExp(`^${/^ */.exec(text)?.[0]}`, "gm"), "");
}
