import { expect, test } from "vitest";
import { completionsAt } from "../../shared/ide/completion/completion";
import { editing, labels, suggestions } from "./editing";

const MOVIE = "from typing import TypedDict\nclass Movie(TypedDict):\n    title: str\n    year: int\n";
const TINT = "import enum\nclass Tint(enum.Enum):\n    ROSE = 1\n    MOSS = 2\n";

test.each([
  ["a member at the end of a file", "'a'.▌", "upper"],
  ["a member whose prefix is a keyword", "w = 'a'\nif w.is▌", "isdigit"],
  ["a member in an unclosed call", "def f(w: str) -> None:\n    print(w.▌\n\ndef g() -> None: ...", "upper"],
  ["a member in an f-string", "w = 'a'\nf'{w.▌}'", "upper"],
  ["a member in an unfinished comprehension", "ws = ['a']\n[w for w in ws if w.▌", "upper"],
  ["a member in an unfinished header", "def f(w: str) -> None:\n    for c in w.▌\n        pass", "upper"],
  ["a member of an optional", "def f(w: str | None) -> None:\n    w.▌", "upper"],
  ["a member of a module in an annotation", "import typing\nx: typing.▌", "Any"],
  ["a member through super()", "class A(list[int]):\n    def f(self) -> None:\n        super().▌", "append"],
  ["a submodule that is imported", "import xml.dom\nxml.▌", "dom"],
  ["a local on a blank line", "def f(size: int) -> None:\n    pass\n    ▌\n", "size"],
  ["a local in an f-string", "def f(size: int) -> None:\n    f'{si▌}'", "size"],
  [
    "a property's setter",
    "class A:\n    @property\n    def n(self) -> int: ...\n    @n.▌\n    def n(self, v: int) -> None: ...",
    "setter",
  ],
  ["a member in an elif", "w = 'a'\nif w:\n    pass\nelif w.▌\n    pass", "upper"],
  ["a member in an except clause", "import json\ntry:\n    pass\nexcept json.▌:\n    pass", "JSONDecodeError"],
  ["a method of a TypedDict", `${MOVIE}def f(m: Movie) -> None:\n    m.▌`, "setdefault"],
  ["a keyword", "def f() -> None:\n    ret▌", "return"],
  ["a keyword argument", "def f(*, size: int) -> None: ...\nf(▌", "size="],
  ["a module", "import coll▌", "collections"],
  ["a submodule", "from collections.▌", "abc"],
  ["an imported name", "from os import (\n    getcwd,\n    ▌\n)", "environ"],
])("offers %s", (_, text, label) => expect(labels(text)).toContain(label));

test.each([
  "x = 1  # x.▌",
  "'x.▌'",
  '"""\nx▌\n"""',
  "f'x▌ {1}'",
  "x = 1.▌",
  "class ▌",
  "def f(a, ▌): ...",
  "import os as ▌",
])("is silent in %j", (text) => expect(labels(text)).toEqual([]));

test("a function's names are not offered after it", () =>
  expect(labels("def f(size: int) -> None:\n    pass\n\n▌")).not.toContain("size"));

test("a relative import offers the package's modules", () => {
  expect(labels({ "p/__init__.py": "", "p/tools.py": "", "p/a.py": "from .▌" })).toContain("tools");
});

test("TypedDict keys", () => {
  expect(labels(`${MOVIE}def f(m: Movie) -> None:\n    m["▌"]`)).toEqual(["title", "year"]);
  expect(labels(`${MOVIE}m: Movie = {"title": "", "▌"}`)).toEqual(["year"]);
});

test("the values that fit come first", () => {
  expect(labels("from typing import Literal\ndef f(mode: Literal['r', 'w']) -> None: ...\nf('▌')")).toEqual(["r", "w"]);
  expect(labels(`${TINT}def f(t: Tint) -> None:\n    if t == ▌`).slice(0, 2)).toEqual(["Tint.ROSE", "Tint.MOSS"]);
  expect(labels("def g(n: int, /) -> None: ...\ndef f(zeal: int, apple: str) -> None:\n    g(▌)")[0]).toBe("zeal");
});

test("used members come first, and private and dunder ones last", () => {
  const offered = labels({
    "main.py": "class A:\n    _hidden = 1\n    alpha = 1\n    zeta = 1\ndef f(a: A) -> None:\n    a.▌",
    "other.py": "def g(a):\n    a.zeta",
  });
  expect(offered.slice(0, 3)).toEqual(["zeta", "alpha", "_hidden"]);
  expect(offered.slice(3).every((label) => label.startsWith("__"))).toBe(true);
});

test("the counts of use follow the buffer, not the disk", () => {
  const { workspace, index, module } = editing("a.one\na.two\n");
  expect([...index.attributesAfter("a").keys()]).toEqual(["one", "two"]);
  expect(index.filesContaining("two")).toEqual([module.path]);
  workspace.setText(module.path, "a.one\na.\n");
  index.textChanged(module.path);
  expect([...index.attributesAfter("a")]).toEqual([["one", 1]]);
  expect(index.filesContaining("two")).toEqual([]);
});

test("an override comes with its signature", () => {
  const edit = suggestions(
    "class A:\n    def run(self, n: int, *, fast: bool = True) -> str: ...\nclass B(A):\n    def ru▌",
  ).find(({ label }) => label === "run")?.edit;
  expect(edit?.text).toBe("run(self, n: int, *, fast: bool = True) -> str:\n        return super().run(n, fast=fast)");
});

test.each([
  ["Path", '"""Doc."""\nPat▌', '"""Doc."""\n\nfrom pathlib import Path\nPat'],
  ["Decimal", "import os\nimport sys\nDecim▌", "import os\nimport sys\nfrom decimal import Decimal\nDecim"],
  ["Counter", "from collections import deque\nCounte▌", "from collections import Counter, deque\nCounte"],
  ["Basket", "import os\nBask▌", "import os\n\nfrom shop import Basket\nBask"],
  ["Gadget", "Gadg▌", "from gadget import Gadget\n\nGadg"],
])("auto-imports %s", (name, text, after) => {
  const { at, applied } = editing({
    "main.py": text,
    "shop/__init__.py": "from .basket import Basket",
    "shop/basket.py": "class Basket: ...",
    "site-packages/gadget/__init__.py": "class Gadget: ...",
  });
  const edit = completionsAt(...at).suggestions.find(({ label }) => label === name)?.importEdit;
  expect(applied(edit ? [edit] : [])).toEqual({ "main.py": after });
});
