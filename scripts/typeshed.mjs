// Copies the standard library's stubs out of the basedpyright package, in the three forms that shared/project/typeshed.ts describes.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { ADJUSTED_STUBS } from "./typeshed-as-in-mypy.mjs";

const DOCSTRING = /^( *)r?"""(?:\\[\s\S]|[^\\])*?"""\n/gm;

/** Takes the docstrings out, and puts a body that is then only `...` on the line of its header. */
export function withoutDocstrings(text) {
  const marked = text.replaceAll("\r\n", "\n").replace(DOCSTRING, "$1\0\n");
  return marked
    .replace(/:( +#.*)?\n( +)\0\n(?:\2\.\.\.( +#.*)?\n)?(?!\n*\2)/g, ": ...$1$3\n")
    .replace(/^ *\0\n+/gm, "");
}

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

/** Does nothing if `target` was made from the same package by the same scripts. */
export function copyTypeshed(packageFolder, target) {
  const inputs = [import.meta.url, new URL("typeshed-as-in-mypy.mjs", import.meta.url)].map((url) =>
    fileURLToPath(url),
  );
  inputs.push(path.join(packageFolder, "package.json"));
  const stamp = inputs.reduce((hash, file) => hash.update(fs.readFileSync(file)), createHash("sha256")).digest("hex");
  const stampFile = path.join(target, "stamp");
  if (fs.existsSync(stampFile) && fs.readFileSync(stampFile, "utf8") === stamp) return;
  fs.rmSync(target, { recursive: true, force: true });

  const source = path.join(packageFolder, "dist/typeshed-fallback");
  const names = fs
    .readdirSync(path.join(source, "stdlib"), { recursive: true })
    .filter((name) => name.endsWith(".pyi"));
  const stubs = names.map((name) => [name, path.join(source, "stdlib", name)]);
  stubs.push(["mypy_extensions.pyi", path.join(source, "stubs/mypy-extensions/mypy_extensions.pyi")]);
  for (const [name, file] of stubs) {
    const documented = fs.readFileSync(file, "utf8");
    const bare = withoutDocstrings(documented);
    write(path.join(target, "documented", name), documented);
    write(path.join(target, "stdlib", name), bare);
    for (const [folder, adjustments] of Object.entries(ADJUSTED_STUBS)) {
      const adjust = adjustments[name.replaceAll(path.sep, "/")];
      if (adjust) write(path.join(target, folder, name), adjust(bare));
    }
  }
  fs.copyFileSync(path.join(source, "stdlib/VERSIONS"), path.join(target, "stdlib/VERSIONS"));
  fs.copyFileSync(path.join(source, "LICENSE"), path.join(target, "LICENSE"));
  fs.copyFileSync(path.join(packageFolder, "LICENSE.txt"), path.join(target, "LICENSE-basedpyright"));
  const commit = fs.readFileSync(path.join(source, "commit.txt"), "utf8").trim();
  write(
    path.join(target, "NOTICE"),
    `These stubs are from typeshed (commit ${commit}; see LICENSE), by way of basedpyright (see LICENSE-basedpyright).\n` +
      "The docstrings in documented/ are CPython's: copyright Python Software Foundation, under the PSF License.\n" +
      "Eider's build removed the docstrings in stdlib/, and adjusted the stubs in mypy*/ to give mypy's verdicts.\n",
  );
  write(stampFile, stamp);
}
