import { describe, expect, it } from "vitest";
import { MAX_ANCESTORS } from "../../shared/declarations/classes/hierarchy";
import { observeQueries } from "../../shared/engine/query";
import { openWorkspace } from "../support/live-workspace";

const repeat = (count, line, separator = "\n") => Array.from({ length: count }, (_, i) => line(i)).join(separator);
const errorsOf = (files) => openWorkspace(files).errors(["main.py"]);

describe("a chain in one expression is checked from end to end", () => {
  it("of method calls", () => {
    const text = `def tidy(text: str) -> int:\n    return text.strip(1)${".strip()".repeat(3000)}\n`;
    expect(errorsOf({ "main.py": text }).sort()).toEqual(["main.py:2:arg-type", "main.py:2:return-value"]);
  });

  it.each([".next", "[0]", "()", ".next[0]()"])("of %s", (link) => {
    const text = `class Node:
    next: "Node"
    def __getitem__(self, index: int) -> "Node": return self
    def __call__(self) -> "Node": return self
last: int = Node()${link.repeat(3000)}
`;
    expect(errorsOf({ "main.py": text })).toEqual(["main.py:5:assignment"]);
  });
});

describe("a chain of definitions, asked from its far end", () => {
  const variables = (first) => `v0 = ${first}\n${repeat(3000, (i) => `v${i + 1} = v${i}`)}\n`;

  it("carries a variable's type, and a change to it", () => {
    const session = openWorkspace({ "main.py": "import far\nlast: int = far.v3000\n", "far.py": variables("1") });
    expect(session.errors(["main.py"])).toEqual([]);
    session.type("far.py", variables("'one'"));
    expect(session.errors(["main.py"])).toEqual(["main.py:2:assignment"]);
  });

  it("carries an alias", () => {
    const files = { "main.py": "import far\nlast: far.v3000 = ''\n", "far.py": variables("int") };
    expect(errorsOf(files)).toEqual(["main.py:2:assignment"]);
  });

  it("ends when it is a cycle", () => {
    const far = repeat(200, (i) => `v${i} = v${(i + 1) % 200}`);
    expect(errorsOf({ "main.py": "import far\nprint(far.v7)\n", "far.py": far })).not.toContain("main.py:1:misc");
  });

  it("is refused at the class that has too many ancestors", () => {
    const text = `class C0: ...\n${repeat(MAX_ANCESTORS + 5, (i) => `class C${i + 1}(C${i}): ...`)}\n`;
    expect(errorsOf({ "main.py": text })).toEqual([`main.py:${MAX_ANCESTORS + 1}:misc`]);
  });
});

describe("ten times the input runs about ten times the queries", () => {
  const enumOf = (n) => `from enum import Enum\nclass E(Enum):\n${repeat(n, (i) => `    M${i} = ${i}`)}\n`;
  const inputs = {
    "a match over an enum": (n) =>
      `${enumOf(n)}def f(e: E) -> int:\n    match e:\n${repeat(n, (i) => `        case E.M${i}: return ${i}`)}\n`,
    "tests of an enum": (n) =>
      `${enumOf(n)}def f(e: E) -> int:\n${repeat(n, (i) => `    if e == E.M${i}: return 1`)}\n`,
    "a union of generic classes": (n) =>
      `${repeat(n, (i) => `class C${i}[T]: ...`)}\ndef f(x: ${repeat(n, (i) => `C${i}[int]`, " | ")} | None) -> None:\n    if x is not None:\n        print(x)\n`,
    "a chain of variables": (n) =>
      `def f() -> int: return v${n}\nv0 = 1\n${repeat(n, (i) => `v${i + 1} = v${i} + 1`)}\n`,
  };

  function queriesFor(text) {
    let count = 0;
    const session = openWorkspace({ "main.py": text });
    observeQueries(() => count++);
    try {
      expect(session.errors()).toEqual([]);
    } finally {
      observeQueries(undefined);
    }
    return count;
  }

  it.each(Object.entries(inputs))("for %s", (_, input) => {
    expect(queriesFor(input(1000))).toBeLessThan(12 * queriesFor(input(100)));
  });
});

it("keeps what it knows of a variable through a long function", () => {
  const middle = repeat(300, (i) => `    x${i} = size\n    assert x${i} > 0\n    y${i}: int | None = 1`);
  const text = `def f(size: int | None) -> int:\n    assert size\n    first: int | None = 1\n${middle}\n    return size + (first or 0) + x0\n`;
  expect(errorsOf({ "main.py": text })).toEqual([]);
});

it("refuses lambdas that are nested too deeply in generic calls", () => {
  const nested = (depth) => `rows = ${repeat(depth, (i) => `map(lambda x${i}: `, "")}x0${", [1])".repeat(depth)}\n`;
  expect(errorsOf({ "main.py": nested(5) })).toEqual([]);
  expect(errorsOf({ "main.py": nested(30) })).toEqual(["main.py:1:misc"]);
});
