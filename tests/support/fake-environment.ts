import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "./scratch-folder";

const BIN = path.resolve("dist/eider.js");

export const SITE_PACKAGES = ".venv/lib/python3.13/site-packages";

interface RunSettings {
  readonly cwd?: string;
  readonly input?: string;
  readonly env?: Record<string, string>;
}

/** A scratch project with a `.venv` whose programs are shell scripts. The command sees no variables but those given. */
export function projectWithEnvironment(files: Record<string, string> = {}) {
  const folder = scratchFolder({ ".venv/pyvenv.cfg": "version = 3.13.0\n", [`${SITE_PACKAGES}/README`]: "", ...files });
  const program = (name: string, script: string) => {
    folder.write({ [name]: `#!/bin/sh\nPATH=/usr/bin:/bin\n${script}\n` });
    fs.chmodSync(folder.at(name), 0o755);
  };
  const run = (args: string[], { cwd = ".", input, env = {} }: RunSettings = {}) =>
    spawnSync(process.execPath, [BIN, ...args], { cwd: folder.at(cwd), encoding: "utf8", input, env });
  return { ...folder, program, run, has: (name: string) => fs.existsSync(folder.at(name)) };
}
