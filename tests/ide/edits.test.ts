import { describe, expect, test } from "vitest";
import { importEditsForMoves } from "../../shared/ide/edits/move-files";
import { quickFixesIn } from "../../shared/ide/edits/quick-fixes";
import { renameAt } from "../../shared/ide/edits/rename";
import { withoutPausing } from "../../shared/ide/steps";
import { absolutePath } from "../support/memory-project";
import { editing } from "./editing";

describe("rename", () => {
  const renamed = (files: Parameters<typeof editing>[0], name = "fresh") => {
    const { at, applied } = editing(files);
    const result = withoutPausing(renameAt(...at, name));
    return "refusal" in result ? result.refusal : applied(result);
  };

  /** Every `old` must become `fresh`, and every `OLD`, which is written as `old` too, must stay. */
  test.each<[string, Record<string, string>]>([
    [
      "a function, its imports and `__all__`",
      {
        "a.py": "__all__ = ['old']\ndef ▌old() -> None: ...",
        "b.py": "import a\nfrom a import old as other\na.old()\nother()\nOLD = 1",
      },
    ],
    ["an alias alone", { "a.py": "from os import getcwd as ▌old\nold()" }],
    [
      "a parameter, with keywords and overrides",
      {
        "a.py":
          "class A:\n    def m(self, ▌old: int) -> None:\n        print(old)\nclass B(A):\n    def m(self, old: int) -> None: ...\n    def n(self, OLD: int) -> None: ...\nB().m(old=1)",
      },
    ],
    [
      "a keyword given to partial",
      { "a.py": "from functools import partial\ndef f(▌old: int) -> None: ...\npartial(f, old=1)" },
    ],
    [
      "a dataclass field",
      {
        "a.py":
          "from dataclasses import dataclass\n@dataclass\nclass P:\n    ▌old: int\np = P(old=1)\nmatch p:\n    case P(old=1):\n        p.old",
      },
    ],
    [
      "a protocol's member",
      {
        "a.py":
          "from typing import Protocol\nclass P(Protocol):\n    def old(self) -> int: ...\nclass A:\n    def ▌old(self) -> int: ...\nclass B:\n    def OLD(self) -> str: ...",
      },
    ],
    [
      "an attribute in unannotated code",
      {
        "a.py":
          "class A:\n    __slots__ = ('old',)\n    def __init__(self):\n        self.▌old = 1\n    def m(self):\n        self.old = 2\ndef make():\n    return A()\nmake().old",
      },
    ],
    [
      "a class in forward references",
      {
        "a.py":
          "from typing import Literal, Optional\nclass ▌old: ...\nx: 'list[old]'\nY = Optional['old']\nz: Literal['OLD']",
      },
    ],
    [
      "a global",
      { "a.py": "▌old = 1\ndef f() -> None:\n    global old\n    old = 2\ndef g(OLD: int) -> int:\n    return OLD" },
    ],
    ["a type variable", { "a.py": "from typing import TypeVar\n▌old = TypeVar('old')\ndef f(x: old) -> old: ..." }],
    [
      "a stub with its source",
      { "m.pyi": "def old() -> int: ...", "m.py": "def old(): ...", "a.py": "import m\nm.▌old()" },
    ],
    [
      "uses on another platform",
      {
        "a.py":
          "import sys\n▌old = 1\nif sys.platform == 'win32':\n    def f() -> int:\n        return old\n    def g(OLD: int) -> int:\n        return OLD",
      },
    ],
  ])("%s", (_, files) => {
    const mapped = (change: (text: string) => string) =>
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, change(text)]));
    expect(renamed(mapped((text) => text.replaceAll("OLD", "old")))).toEqual(
      mapped((text) => text.replace("▌", "").replaceAll("old", "fresh").replaceAll("OLD", "old")),
    );
  });

  test.each([
    ["▌len('')", "fresh", /outside the workspace/],
    ["class A(list[int]):\n    def ▌append(self, x: int) -> None: ...", "fresh", /outside the workspace/],
    ["▌x = 1", "class", /can't be a Python name/],
    ["▌x = 1\ny = 2", "y", /already taken/],
    ["def f(▌x: str) -> int:\n    return len(x)", "len", /already taken/],
    ["class A:\n    a = 1\nclass B(A):\n    ▌b = 1", "a", /already taken/],
    ["import ▌os", "fresh", /is a module/],
    ["def f(x):\n    x.▌what", "fresh", /can't tell/],
  ])("refuses %j", (text, name, reason) => expect(renamed(text, name)).toMatch(reason));
});

describe("moving files", () => {
  const files = {
    "p/__init__.py": "",
    "p/base.py": "B = 1",
    "p/old.py": "from .base import B\nX = B",
    "p/user.py": "from . import base, old\nfrom .old import X\nold.X",
    "p/sub/__init__.py": "",
    "main.py": "import p.old\np.old.X",
  };
  const moved = (from: string, to: string) => {
    const { analysis, applied } = editing(files);
    return applied(withoutPausing(importEditsForMoves(analysis, [{ from: absolutePath(from), to: absolutePath(to) }])));
  };
  test("a new name", () =>
    expect(moved("p/old.py", "p/new.py")).toEqual({
      "p/user.py": "from . import base, new\nfrom .new import X\nnew.X",
      "main.py": "import p.new\np.new.X",
    }));
  test("a new package", () =>
    expect(moved("p/old.py", "p/sub/old.py")).toEqual({
      "p/old.py": "from ..base import B\nX = B",
      "p/user.py": "from . import base\nfrom .sub import old\nfrom .sub.old import X\nold.X",
      "main.py": "import p.sub.old\np.sub.old.X",
    }));
  test("a lazy import stays lazy", () => {
    const { analysis, applied } = editing({
      ...files,
      "main.py": "lazy from p.old import X\nlazy from p import base, old",
    });
    const moves = [{ from: absolutePath("p/old.py"), to: absolutePath("p/sub/old.py") }];
    expect(applied(withoutPausing(importEditsForMoves(analysis, moves)))["main.py"]).toBe(
      "lazy from p.sub.old import X\nlazy from p import base\nlazy from p.sub import old",
    );
  });
  test("a folder", () => expect(moved("p", "q")).toEqual({ "main.py": "import q.old\nq.old.X" }));
});

test.each([
  ["▌Path()", /^Add "from pathlib/, "from pathlib import Path\n\nPath()"],
  ["length = 1\n▌lenght", /^Change/, "length = 1\nlength"],
  ["'a'.▌uper()", /^Change/, "'a'.upper()"],
  ["print(▌flsh=True)", /^Change/, "print(flush=True)"],
  [
    "class A:\n    def __init__(self) -> None:\n        self.▌all = []\n    def add(self) -> None:\n        self.all.append(1)",
    /^Annotate/,
    expect.stringContaining("self.all: list[int] = []"),
  ],
  ["def ▌f(n=1):\n    return [str(n)]", /^Add the inferred/, "def f(n: int = 1) -> list[str]:\n    return [str(n)]"],
  ["▌x: int = ''  # why", /^Ignore/, "x: int = ''  # type: ignore[assignment]  # why"],
  ["▌x: int = ''  # type: ignore[misc]", /^Ignore/, "x: int = ''  # type: ignore[misc, assignment]"],
  ["▌x = 1  # type: ignore  # why", /^Remove/, "x = 1  # why"],
  ["▌x: int = ''  # type: ignore[misc, assignment]", /^Remove/, "x: int = ''  # type: ignore[assignment]"],
])("a quick fix for %j", (text, title, after) => {
  const { analysis, module, workspace, at, applied } = editing(text, ["--warn-unused-ignores"]);
  const fixes = quickFixesIn(analysis, module, { start: at[2], end: at[2] }, workspace.diagnostics(module.path));
  expect(applied(fixes.find((fix) => title.test(fix.title))?.edits ?? [])).toEqual({ "main.py": after });
});

test.for([
  ["▌x: int = ''  # mypy: ignore[index]", /^Ignore/, "x: int = ''  # mypy: ignore[index, assignment]"],
  ["▌x: int = ''  # type: ignore[mypy:index]", /^Ignore/, "x: int = ''  # type: ignore[mypy:index, mypy:assignment]"],
  ["▌x = 1  # type: ignore[ty:a, mypy:index]", /^Remove/, "x = 1  # type: ignore[ty:a]"],
  ["▌x = 1  # type: ignore[ty:a]  # mypy: ignore[index]", /^Remove/, "x = 1  # type: ignore[ty:a]"],
  ["▌x = 1  # noqa  # mypy: ignore  # why", /^Remove/, "x = 1  # noqa  # why"],
] as const)("a quick fix keeps the style of the ignore comment in %j", ([text, title, after]) => {
  const { analysis, module, workspace, at, applied } = editing(text, ["--warn-unused-ignores", "--mypy-version=2.5"]);
  const fixes = quickFixesIn(analysis, module, { start: at[2], end: at[2] }, workspace.diagnostics(module.path));
  expect(applied(fixes.find((fix) => title.test(fix.title))?.edits ?? [])).toEqual({ "main.py": after });
});
