import { expect, test } from "vitest";
import { hoverAt } from "../../shared/ide/hover";
import { editing, hover, labels, suggestions } from "./editing";

const typeAt = (files: Parameters<typeof hover>[0]) => hover(files)?.code.replace(/^.*?: /, "");

test.each([
  ["a local of an unannotated function", "def f():\n    x = [1]\n    ▌x", "list[int]"],
  ["a variable that changes its type", "def f():\n    x = 1\n    x = 'a'\n    ▌x", "str"],
  ["a return", "def g(a):\n    if a:\n        return 'a'\nx = g(1)\n▌x", "str | None"],
  ["a return that depends on the argument", "def same(a):\n    return a\nsame(1)\nx = same(b'')\n▌x", "bytes"],
  [
    "a method that returns self",
    "class A:\n    def me(self):\n        return self\nclass B(A): ...\nx = B().me()\n▌x",
    "B",
  ],
  ["a generator", "def g():\n    yield 1.5\nfor x in g():\n    ▌x", "float"],
  ["a coroutine", "async def g():\n    return 1\nasync def f():\n    x = await g()\n    ▌x", "int"],
  ["a recursive function", "def g(n):\n    if n:\n        return g(n - 1)\n    return 'done'\nx = g(3)\n▌x", "str"],
  ["a function under an untyped decorator", "def wrap(f): ...\n@wrap\ndef g():\n    return 1\nx = g()\n▌x", "int"],
  [
    "a context manager",
    "class A:\n    def __enter__(self):\n        return 'a'\n    def __exit__(self, *a): ...\nwith A() as x:\n    ▌x",
    "str",
  ],
  [
    "a class whose __new__ is decorated",
    "def wrap(f): ...\nclass A:\n    @wrap\n    def __new__(cls): ...\nx = A()\n▌x",
    "A",
  ],
  ["a default", "def f(x=3):\n    ▌x", "int"],
  [
    "an overridden method",
    "class A:\n    def m(self, x: bytes) -> None: ...\nclass B(A):\n    def m(self, y):\n        ▌y",
    "bytes",
  ],
  ["a Sphinx docstring", 'def f(x):\n    """:param list[int] x: Numbers."""\n    ▌x', "list[int]"],
  [
    "a Google docstring",
    'def f(x):\n    """Go.\n\n    Args:\n        x (str, optional): A name.\n    """\n    ▌x',
    "str",
  ],
  [
    "a NumPy docstring",
    'def f(x):\n    """Go.\n\n    Parameters\n    ----------\n    x : list of str\n    """\n    ▌x',
    "list[str]",
  ],
  ["a call site", "def f(x):\n    ▌x\nf(1.5)", "float"],
  [
    "a constructor's call site",
    "class A:\n    def __init__(self, n):\n        self.n = n\n    def m(self):\n        self.▌n\nA('a')",
    "str",
  ],
  [
    "an attribute set in another method",
    "class A:\n    def __init__(self):\n        self.n = None\n    def load(self):\n        self.n = 1\n    def m(self):\n        self.▌n",
    "int | None",
  ],
  [
    "a list that is filled later",
    "class A:\n    def __init__(self):\n        self.all = []\n    def add(self):\n        self.all.append('a')\n    def m(self):\n        for x in self.all:\n            ▌x",
    "str",
  ],
  [
    "a variable set later in a loop",
    "def f():\n    last = None\n    for n in range(3):\n        if last is not None:\n            ▌last\n        last = str(n)",
    "str",
  ],
  ["a property", "class A:\n    @property\n    def n(self):\n        return 1\nx = A().n\n▌x", "int"],
  [
    "a branch that a guess would rule out",
    "def f(x=1):\n    if isinstance(x, str):\n        y = [x]\n        ▌y",
    "list[str]",
  ],
])("infers from %s", (_, text, type) => expect(typeAt(text)).toBe(type));

test("a parameter is the pytest fixture of its name", () => {
  const conftest = "import pytest\n@pytest.fixture\ndef port():\n    yield 80\n";
  expect(typeAt({ "conftest.py": conftest, "tests/test_a.py": "def test_it(port):\n    ▌port" })).toBe("int");
});

test("call sites in other files count", () => {
  expect(typeAt({ "a.py": "def f(x):\n    ▌x", "b.py": "from a import f\nf({'k': 1})" })).toBe("dict[str, int]");
});

test("an untyped package is read from its source, through its own imports and bases", () => {
  const site = {
    "site-packages/plain/__init__.py": "from .core import *",
    "site-packages/plain/base.py": "class Base:\n    def name(self):\n        return 'a'",
    "site-packages/plain/core.py":
      "from plain.base import Base\nclass Client(Base): ...\ndef connect():\n    return Client()",
  };
  expect(typeAt({ ...site, "main.py": "import plain\nx = plain.connect().name()\n▌x" })).toBe("str");
  expect(labels({ ...site, "main.py": "from plain import Client\nclass Mine(Client): ...\nMine().▌" })).toContain(
    "name",
  );
});

test("an inferred type is marked, and leaves the verdict alone", () => {
  const { at, workspace, module } = editing("def g():\n    return 'a'\nx = g()\ncount: int = ▌x");
  expect(hoverAt(...at)).toMatchObject({ code: "(variable) x: str", notes: [expect.stringContaining("Inferred")] });
  expect(workspace.diagnostics(module.path)).toEqual([]);
  expect(hover("x = 'a'\n▌x")?.notes).toEqual([]);
});

test("a chain longer than the budget gives Any", () => {
  const chain = Array.from({ length: 200 }, (_, n) => `def f${n + 1}():\n    return f${n}()\n`).join("");
  expect(typeAt(`def f0():\n    return 1\n${chain}x = f200()\n▌x`)).toBe("Any");
});

test("a value that nothing types is guessed from its use, for completion alone", () => {
  const text =
    "class Oven:\n    def heat(self): ...\n    def cool(self): ...\ndef g(thing):\n    thing.mystery\ndef f(thing):\n    thing.heat()\n    ";
  const offered = suggestions(`${text}thing.▌`);
  expect(offered.find(({ label }) => label === "cool")).toMatchObject({ kind: "method", origin: "if Oven" });
  expect(offered.find(({ label }) => label === "mystery")?.kind).toBe("word");
  expect(typeAt(`${text}▌thing`)).toBe("Any");
});
