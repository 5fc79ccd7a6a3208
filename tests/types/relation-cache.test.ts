import { afterEach, expect, test } from "vitest";
import { observeQueries } from "../../shared/engine/query";
import { Workspace } from "../../shared/workspace/workspace";
import { absolutePath, projectWith } from "../support/memory-project";

const MAIN = `
from typing import Protocol
from nodes import Leaf

class Linked(Protocol):
    def next(self) -> "Linked": ...
    def size(self) -> int: ...

def use(leaf: Leaf) -> Linked:
    return leaf
`;

const nodes = (size: string, body = "raise ValueError") => `
class Leaf:
    def next(self) -> "Leaf":
        ${body}
    def size(self) -> ${size}:
        raise ValueError
`;

function open() {
  const project = projectWith({ "main.py": MAIN, "nodes.py": nodes("int") }, [], { isLive: true });
  const workspace = new Workspace(project, { live: true });
  return {
    codes: () => workspace.diagnostics(absolutePath("main.py")).map((diagnostic) => diagnostic.code),
    editNodes: (text: string) => workspace.setText(absolutePath("nodes.py"), text),
  };
}

afterEach(() => observeQueries(undefined));

test("a remembered protocol match follows edits to a member, in both directions", () => {
  const { codes, editNodes } = open();
  expect(codes()).toEqual([]);
  editNodes(nodes("str"));
  expect(codes()).toEqual(["return-value"]);
  editNodes(nodes("bool"));
  expect(codes()).toEqual([]);
});

test("an edit to a method's body compares no types again", () => {
  const { codes, editNodes } = open();
  let comparisons = 0;
  observeQueries((query) => {
    if (query === "~relation") comparisons++;
  });
  codes();
  expect(comparisons).toBeGreaterThan(0);
  comparisons = 0;
  editNodes(nodes("int", "return self"));
  expect(codes()).toEqual([]);
  expect(comparisons).toBe(0);
});
