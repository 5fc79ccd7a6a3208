// Checks that every file that CPython accepts parses with no error, and to a tree with the same nodes on the same lines.
// Usage: node tests/syntax/compare-with-cpython.mjs <python> <folder>...
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { crc32 } from "node:zlib";
import { buildSync } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const modules = ["syntax/parse", "syntax/walk", "syntax/tree", "text/decode", "text/line-index"];
const contents = modules.map((name) => `export * from "../../shared/${name}";`).join("\n");
const [bundle] = buildSync({
  stdin: { contents, resolveDir: here },
  bundle: true,
  format: "esm",
  write: false,
}).outputFiles;
const { decodeSource, LineIndex, NodeKind, parseFile, walk } = await import(
  `data:text/javascript,${encodeURIComponent(bundle.text)}`
);

const CPYTHON_NAMES = {
  Name: "Name",
  Call: "Call",
  Attribute: "Attribute",
  Subscript: "Subscript",
  Binary: "BinOp",
  BoolOp: "BoolOp",
  Compare: "Compare",
  Lambda: "Lambda",
  Return: "Return",
};

/** The nodes that CPython's tree has no expression for: type comments, and the names bound by `except`. */
function nodesOnlyWeHave(node) {
  if (node.annotationIsComment) return [node.annotation];
  if (node.kind === NodeKind.Try) return node.handlers.map((handler) => handler.name);
  return [node.typeComment, node.signatureComment?.returns, ...(node.signatureComment?.parameters ?? [])];
}

function faultsOf(text, expectedDigest) {
  const file = parseFile(text);
  const lines = new LineIndex(text);
  const problems = [...file.problems];
  const skipped = new Set();
  let digest = 0;
  walk(file.module, (node) => {
    if (skipped.has(node) || node.kind === NodeKind.FString || NodeKind[node.kind].endsWith("Pattern")) return false;
    for (const extra of nodesOnlyWeHave(node)) skipped.add(extra);
    if (node.kind === NodeKind.FunctionDef) {
      problems.push(...node.body.problems());
      for (const { name, annotation } of node.parameters) {
        if (annotation && /# *type:\s*$/.test(text.slice(name.end, annotation.start))) skipped.add(annotation);
      }
    }
    const name = CPYTHON_NAMES[NodeKind[node.kind]];
    if (name) digest += crc32(`${name} ${lines.lineOf(node.start)} ${lines.lineOf(node.end)}`);
    return true;
  });
  // Comments mean nothing to CPython, so a malformed type comment is no disagreement.
  const errors = problems.filter((problem) => problem.since === undefined && !problem.message.includes("comment"));
  const faults = errors.map((problem) => `${lines.lineOf(problem.start)}: ${problem.message}`);
  return digest === expectedDigest ? faults : [...faults, " the trees differ"];
}

function decodeLegacy(bytes, encoding) {
  return new TextDecoder(encoding).decode(bytes);
}

const [python, ...folders] = process.argv.slice(2);
const listing = execFileSync(python, [`${here}cpython_nodes.py`, ...folders], { encoding: "utf8", maxBuffer: 1 << 28 });
const accepted = listing
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
let failures = 0;
for (const [path, digest] of accepted) {
  const source = decodeSource(readFileSync(path), decodeLegacy);
  const faults = "text" in source ? faultsOf(source.text, digest) : [`${source.line}: ${source.failure}`];
  for (const fault of faults.slice(0, 3)) console.log(`${path}:${fault}`);
  if (faults.length > 0) failures++;
}
console.log(`${accepted.length - failures} of ${accepted.length} files agree with CPython`);
process.exitCode = failures === 0 ? 0 : 1;
