import fs from "node:fs";
import { expect, test } from "vitest";
import { parseFile, parseTrustedFile, reparseFile } from "../../shared/syntax/parse";
import { NodeKind } from "../../shared/syntax/tree";
import { walk } from "../../shared/syntax/walk";

const STUBS = "dist/typeshed/stdlib";

/** A skimmed class ends after any comment on its last line, and so does a block that ends with one. */
function nodesOf(file) {
  const nodes = [];
  const isExact = ({ kind }) => kind !== NodeKind.ClassDef && kind !== NodeKind.If;
  walk(file.module, (node) => nodes.push(`${node.kind} ${node.start} ${isExact(node) ? node.end : ""}`) > 0);
  return nodes.join();
}

test("every bundled stub gives the same tree when its definitions are parsed late", () => {
  const names = fs.readdirSync(STUBS, { recursive: true }).filter((name) => name.endsWith(".pyi"));
  const differs = (name) => {
    const text = fs.readFileSync(`${STUBS}/${name}`, "utf8");
    return nodesOf(parseTrustedFile(text)) !== nodesOf(parseFile(text));
  };
  expect(names.length).toBeGreaterThan(500);
  expect(names.filter(differs)).toEqual([]);
}, 60_000);

const TEXT = `from os import path

def first(a: int = 1) -> int:
    return a

class Shape:
    def area(self) -> float:
        return 0.0

    def name(self, *, loud: bool) -> str:
        return ""
`;

function afterEdit(before, after) {
  const text = TEXT.replace(before, after);
  const previous = reparseFile(TEXT, undefined).file;
  const { file, editedBody } = reparseFile(text, previous);
  expect(nodesOf(file)).toBe(nodesOf(parseFile(text)));
  return { edited: editedBody && text.slice(editedBody.start, editedBody.end).trim(), file, previous };
}

test("an edit inside one body names that body, and reuses the imports above it", () => {
  const { edited, file, previous } = afterEdit("return 0.0", "return 3.14 * 2");
  expect(edited).toBe("return 3.14 * 2");
  expect(file.module.body[0]).toBe(previous.module.body[0]);
});

test.each([
  ["a signature", "-> float", "-> int"],
  ["a line that ends the body early", "return 0.0", "pass\n    side = 1"],
  ["a new method", "return 0.0", "pass\n    def other(self): pass"],
  ["a comment that becomes the signature", "float:\n", "float:\n        # type: () -> int\n"],
  [
    "a string that swallows the next method",
    'return 0.0\n\n    def name(self, *, loud: bool) -> str:\n        return ""',
    'return """\n    def name(self): """',
  ],
])("%s is more than an edit of one body", (_, before, after) => {
  expect(afterEdit(before, after).edited).toBeUndefined();
});
