import { describe, expect, test } from "vitest";
import { docstringAsMarkdown } from "../../shared/ide/describe/markdown";
import { signatureHelpAt } from "../../shared/ide/signature-help";
import { editing, hover } from "./editing";

describe("hover", () => {
  test.each([
    ["the narrowed type", "def f(x: int | None) -> None:\n    if x:\n        ▌x", "(parameter) x: int"],
    ["a variable at its assignment", "def f() -> None:\n    wo▌rds = 'a b'.split()", "(variable) words: list[str]"],
    [
      "an alias by its name",
      "Pair = tuple[int, int]\ndef ▌f(p: Pair = (0, 0)) -> 'Pair': ...",
      "def f(p: Pair = (0, 0)) -> Pair",
    ],
    ["a parameter's alias", "Pair = tuple[int, int]\ndef f(p: Pair) -> None:\n    ▌p", "(parameter) p: Pair"],
    ["an alias itself", "Pair = tuple[int, int]\nx: ▌Pair", "type Pair = tuple[int, int]"],
    ["a name in a forward reference", "class A(int): ...\nx: 'list[▌A]'", "class A(int)"],
    [
      "a constructor",
      "class A:\n    def __init__(self, n: int, *, s: str = 'x') -> None: ...\n▌A(1)",
      "class A(n: int, *, s: str = 'x')",
    ],
    ["a module", "import os.▌path", "module os.path"],
    ["a keyword argument", "def f(size: int) -> None: ...\nf(si▌ze=1)", "(parameter) size: int"],
    ["a property", "class A:\n    @property\n    def n(self) -> int: ...\nA().▌n", "(property) n: int"],
    ["a constant with its value", "LIMIT = 5\n▌LIMIT", "(constant) LIMIT: int = 5"],
    ["a comprehension's variable", "[▌n for n in range(3)]", "(variable) n: int"],
    ["a lambda's parameter", "sorted(['a'], key=lambda s: ▌s)", "(parameter) s: str"],
    ["code that can't be reached", "def f(x: int) -> None:\n    return\n    ▌x", "(parameter) x: int"],
  ])("shows %s", (_, text, code) => expect(hover(text)?.code).toBe(code));

  test("lays a long signature out over lines", () => {
    const parameters = [
      "first_of_the_many: int",
      "second_of_the_many: str",
      "third_of_the_many: bytes",
      "last_one: float",
    ];
    expect(hover(`def ▌f(${parameters.join(", ")}) -> None: ...`)?.code).toBe(
      `def f(\n${parameters.map((p) => `    ${p},\n`).join("")}) -> None`,
    );
  });

  test("shows the overload that matched, with its type arguments", () => {
    const shown = hover(`
      from typing import overload
      @overload
      def pick(x: None) -> None: ...
      @overload
      def pick[T](x: list[T]) -> T: ...
      def pick(x): ...
      ▌pick([1])`);
    expect(shown).toMatchObject({ code: "def pick(x: list[int]) -> int", notes: ["Overload 2 of 2", "T = int"] });
  });

  test("finds docstrings in the standard library, in a stub's source and in a base class", () => {
    expect(hover("'a'.▌upper()")?.docstring).toMatch(/uppercase/);
    expect(
      hover({ "main.py": "import m\nm.▌f", "m.pyi": "def f() -> int: ...", "m.py": "def f():\n    'From the source.'" })
        ?.docstring,
    ).toBe("From the source.");
    expect(
      hover("class A:\n    def f(self) -> None:\n        'Of A.'\nclass B(A):\n    def ▌f(self) -> None: ...")
        ?.docstring,
    ).toBe("Of A.");
  });

  test("says nothing in a comment or on a keyword", () => {
    expect(hover("x = 1  # ▌x")).toBeUndefined();
    expect(hover("wh▌ile True: pass")).toBeUndefined();
  });
});

describe("docstrings as Markdown", () => {
  test("text stays text", () =>
    expect(docstringAsMarkdown("<b>__init__</b> [a](b) *args")).toBe(
      "\\<b\\>\\_\\_init\\_\\_\\</b\\> \\[a\\](b) \\*args",
    ));
  test("code, roles, fields and sections are kept", () => {
    const markdown = docstringAsMarkdown(
      "Use :func:`go` or ``a<b``.\n\n>>> go(1)\n2\n\nNotes\n-----\n:param n: How many.",
    );
    expect(markdown).toBe("Use `go` or `a<b`.\n\n```python\n>>> go(1)\n2\n```\n\n**Notes**\n\n- `n`: How many.");
  });
});

describe("signature help", () => {
  const active = (call: string) => {
    const help = signatureHelpAt(
      ...editing(`def f(a: int, b: str = '', *rest: int, flag: bool = False) -> None: ...\n${call}`).at,
    );
    const signature = help?.signatures[help.active];
    const parameter = signature?.parameters[signature.activeParameter];
    return parameter && signature.label.slice(parameter.start, parameter.end);
  };
  test.each([
    ["f(▌", "a: int"],
    ["f(1, ▌", "b: str = ''"],
    ["f([1, 2▌], '')", "a: int"],
    ["f(1, 'x,y▌')", "b: str = ''"],
    ["f(1, '', 2, 3▌)", "*rest: int"],
    ["f(1, flag=▌)", "flag: bool = False"],
    ["f(1,\n  ▌\n)", "b: str = ''"],
    ["f(1)▌", undefined],
  ])("in %j", (call, parameter) => expect(active(call)).toBe(parameter));
});
