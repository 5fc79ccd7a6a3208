// Copies the standard library's stubs out of the basedpyright package, in the three forms that shared/project/typeshed.ts describes.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const DOCSTRING = /^( *)r?"""(?:\\[\s\S]|[^\\])*?"""\n/gm;

/** Takes the docstrings out, and puts a body that is then only `...` on the line of its header. */
export function withoutDocstrings(text) {
  const marked = text.replaceAll("\r\n", "\n").replace(DOCSTRING, "$1\0\n");
  return marked
    .replace(/:( +#.*)?\n( +)\0\n(?:\2\.\.\.( +#.*)?\n)?(?!\n*\2)/g, ": ...$1$3\n")
    .replace(/^ *\0\n+/gm, "");
}

/** mypy's `builtins` lacks the overloads for `LiteralString`, and the first overload of `sum` takes only `bool`. */
function builtinsAsInMypy(text) {
  const literalOverload =
    /^( +)@overload\n\1def (\w+)\(\s*self: LiteralString[\s\S]*?\.\.\..*\n\1@overload\n(?=\1def \2\()/gm;
  const adjusted = text.replace(literalOverload, "").replace("Iterable[bool | _LiteralInteger]", "Iterable[bool]");
  if (adjusted.includes("self: LiteralString")) throw new Error("builtins.pyi has changed: update builtinsAsInMypy");
  return adjusted;
}

/** mypy's iterator classes name `Iterator` as a base, which shows when two of them are joined. */
function withIteratorBases(text) {
  const iteratorClass =
    /^( *)class (\w+)(?:\((Generic\[.*\])\))?:(?=.*\n(?:\1 .*\n|\n)*?\1 {4}def __next__\(self\) -> (.*): \.\.\.)/gm;
  const adjusted = text.replace(
    iteratorClass,
    (_, indent, name, generic, item) => `${indent}class ${name}(Iterator[${item}]${generic ? `, ${generic}` : ""}):`,
  );
  if (adjusted === text) throw new Error("an iterator class has changed: update withIteratorBases");
  return importing("Iterator", adjusted);
}

function importing(name, text) {
  return text.replace(/^from collections\.abc import .*/m, (line) => (line.includes(name) ? line : `${line}, ${name}`));
}

const AS_IN_MYPY = {
  "builtins.pyi": (text) => withIteratorBases(builtinsAsInMypy(text)),
  "_asyncio.pyi": (text) =>
    importing("Iterable", text.replace("class Future(Awaitable[_T])", "class Future(Awaitable[_T], Iterable[_T])")),
  "csv.pyi": withIteratorBases,
  "fileinput.pyi": withIteratorBases,
  "itertools.pyi": withIteratorBases,
};

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

/** Does nothing if `target` was made from the same package by the same script. */
export function copyTypeshed(packageFolder, target) {
  const inputs = [fileURLToPath(import.meta.url), path.join(packageFolder, "package.json")];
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
    if (AS_IN_MYPY[name]) write(path.join(target, "mypy", name), AS_IN_MYPY[name](bare));
  }
  fs.copyFileSync(path.join(source, "stdlib/VERSIONS"), path.join(target, "stdlib/VERSIONS"));
  fs.copyFileSync(path.join(source, "LICENSE"), path.join(target, "LICENSE"));
  fs.copyFileSync(path.join(packageFolder, "LICENSE.txt"), path.join(target, "LICENSE-basedpyright"));
  const commit = fs.readFileSync(path.join(source, "commit.txt"), "utf8").trim();
  write(
    path.join(target, "NOTICE"),
    `These stubs are from typeshed (commit ${commit}; see LICENSE), by way of basedpyright (see LICENSE-basedpyright).\n` +
      "The docstrings in documented/ are CPython's: copyright Python Software Foundation, under the PSF License.\n" +
      "Eider's build removed the docstrings in stdlib/, and adjusted the stubs in mypy/ to give mypy's verdicts.\n",
  );
  write(stampFile, stamp);
}
