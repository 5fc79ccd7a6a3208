import { describe, expect, test } from "vitest";
import { codeMarksOf } from "../../shared/ide/display/code-marks";
import { foldsOf, selectionSpansAt } from "../../shared/ide/display/folding";
import { inlayHintsIn } from "../../shared/ide/display/inlay-hints";
import { classifyNames } from "../../shared/ide/display/name-classes";
import { renameAt } from "../../shared/ide/edits/rename";
import {
  declarationsAt,
  definitionsAt,
  implementationsAt,
  typeDefinitionsAt,
} from "../../shared/ide/navigation/definitions";
import { incomingCallsAt, outgoingCallsAt, subtypesAt, supertypesAt } from "../../shared/ide/navigation/hierarchy";
import { outlineEntries, workspaceSymbols } from "../../shared/ide/navigation/outline";
import { highlightsAt, referencesAt } from "../../shared/ide/navigation/references";
import { moduleText } from "../../shared/ide/source/place";
import { withoutPausing } from "../../shared/ide/steps";
import { editing } from "./editing";

const SHAPES = "class Shape:\n    def area(self) -> float: ...\nclass Disc(Shape):\n    def area(self) -> float: ...\n";

describe("navigation", () => {
  test("a definition is in the source, and a declaration in the stub", () => {
    const { at, lines } = editing({
      "main.py": "from m import f\n▌f()",
      "m.pyi": "def f() -> int: ...",
      "m.py": "import os\n\ndef f(): ...",
    });
    expect(lines(definitionsAt(...at))).toEqual(["m.py:3"]);
    expect(lines(declarationsAt(...at))).toEqual(["m.pyi:1"]);
  });

  test("a member of a union has a definition in each class", () => {
    const { at, lines } = editing(
      "class A:\n    n = 1\nclass B:\n    def __init__(self) -> None:\n        self.n = 2\ndef f(x: A | B) -> None:\n    x.▌n",
    );
    expect(lines(definitionsAt(...at))).toEqual(["main.py:2", "main.py:5"]);
  });

  test("type definition and implementation", () => {
    const value = editing(`${SHAPES}d = Disc()\n▌d`);
    expect(value.lines(typeDefinitionsAt(...value.at))).toEqual(["main.py:3"]);
    const method = editing(`${SHAPES}Shape().▌area()`);
    expect(method.lines(withoutPausing(implementationsAt(...method.at)))).toEqual(["main.py:4"]);
  });

  test("references take in overrides and other files, and not namesakes", () => {
    const { at, lines } = editing({
      "a.py": `${SHAPES}Disc().▌area()`,
      "b.py": "from a import Shape\nclass Field:\n    area = 1\nField().area\nShape().area()",
    });
    expect(lines(withoutPausing(referencesAt(...at)))).toEqual(["a.py:2", "a.py:4", "a.py:5", "b.py:5"]);
  });

  describe("references follow an import's alias", () => {
    const FILES = {
      "lib.py": "def load() -> None: ...",
      "api.py": "from lib import load as fetch\nfetch()",
      "app.py": "import api\nfrom api import fetch as get\ndef run() -> None:\n    get()\n    api.fetch()",
      "other.py": "import lib as shelf\ndef fetch(get: int) -> None:\n    shelf.load()\nfetch(1)",
    };
    const at = (name, from) => editing({ ...FILES, [name]: FILES[name].replace(from, `▌${from}`) });
    const found = ({ at, lines }) => [...new Set(lines(withoutPausing(referencesAt(...at))))].sort();

    test.each([
      ["lib.py", "load"],
      ["app.py", "get()"],
    ])("through other files, from %s", (name, from) => {
      expect(found(at(name, from))).toEqual([
        "api.py:1",
        "api.py:2",
        "app.py:2",
        "app.py:4",
        "app.py:5",
        "lib.py:1",
        "other.py:3",
      ]);
    });

    test("of a module", () => {
      expect(found(at("api.py", "lib"))).toEqual(["api.py:1", "other.py:1", "other.py:3"]);
    });

    test("to the calls", () => {
      const calls = withoutPausing(incomingCallsAt(...at("lib.py", "load").at));
      expect(calls.map(({ entry, sites }) => `${entry.name} ${sites.length}`).sort()).toEqual([
        "api 1",
        "fetch 1",
        "run 2",
      ]);
    });

    test("but rename doesn't", () => {
      const origin = at("lib.py", "load");
      expect(origin.lines(withoutPausing(renameAt(...origin.at, "read"))).sort()).toEqual([
        "api.py:1",
        "lib.py:1",
        "other.py:3",
      ]);
    });
  });

  test("highlights tell reads from writes, and keep to the scope", () => {
    expect(
      highlightsAt(...editing("n = 0\ndef f() -> None:\n    ▌n = 1\n    print(n)").at).map(({ isWrite }) => isWrite),
    ).toEqual([true, false]);
  });

  test("call and type hierarchies", () => {
    const { at } = editing(
      "def low() -> None: ...\ndef ▌mid() -> None:\n    low()\n    low()\ndef top() -> None:\n    mid()",
    );
    expect(withoutPausing(incomingCallsAt(...at)).map(({ entry }) => entry.name)).toEqual(["top"]);
    expect(withoutPausing(outgoingCallsAt(...at)).map(({ entry, sites }) => [entry.name, sites.length])).toEqual([
      ["low", 2],
    ]);
    const disc = editing({ "a.py": SHAPES.replace("Disc", "▌Disc"), "b.py": "import a\nclass Coin(a.Disc): ..." });
    expect(
      [...withoutPausing(supertypesAt(...disc.at)), ...withoutPausing(subtypesAt(...disc.at))].map(({ name }) => name),
    ).toEqual(["Shape", "Coin"]);
  });

  test("symbols of a file and of the workspace", () => {
    const { module, index } = editing(`import os\nLIMIT = 1\n${SHAPES}`);
    expect(outlineEntries(module).map(({ name, kind, children }) => `${kind} ${name} ${children.length}`)).toEqual([
      "constant LIMIT 0",
      "class Shape 1",
      "class Disc 1",
    ]);
    expect(withoutPausing(workspaceSymbols(index, "ara")).map(({ container, name }) => `${container}.${name}`)).toEqual(
      ["main.Shape.area", "main.Disc.area"],
    );
  });
});

describe("display", () => {
  test("inlay hints show only what the code doesn't say", () => {
    const { analysis, module, whole } = editing(
      "class A: ...\ndef f(a: int, b: int):\n    n = 1\n    x = A()\n    words = 'a'.split()\n    return words\nb = 1\nf(2, b)",
    );
    const hints = inlayHintsIn(analysis, module, whole, { variable: true, return: true, parameter: true });
    expect(hints.map(({ label }) => label)).toEqual(["-> list[str]", ": list[str]", "a="]);
  });

  test("names are classified", () => {
    const { module, whole } = editing(
      "import os\nclass A:\n    def m(self, n: int) -> None:\n        self.m(os.getpid())",
    );
    expect(classifyNames(module, whole).map(({ kind }) => kind)).toEqual([
      "module",
      "class",
      "method",
      "parameter",
      "class",
      "method",
      "module",
      "function",
    ]);
  });

  test("folds and selections", () => {
    const { module, at } = editing(
      "import a\nimport b\ndef f() -> None:\n    if a:\n        g(▌one + 2)\n    else:\n        pass\n",
    );
    const text = moduleText(module);
    const lineOf = (offset: number) => text.slice(0, offset).split("\n").length;
    expect(foldsOf(module).map(({ start, end }) => `${lineOf(start)}-${lineOf(end)}`)).toEqual([
      "1-2",
      "3-7",
      "4-5",
      "6-7",
    ]);
    expect(
      selectionSpansAt(module, at[2])
        .slice(-3)
        .map(({ start, end }) => text.slice(start, end)),
    ).toEqual(["g(one + 2)", "one + 2", "one"]);
  });

  test("unreachable code is faded, and deprecated names are struck out", () => {
    const { module } = editing(`
      import sys
      from typing_extensions import deprecated
      @deprecated("use new")
      def old() -> None: ...
      def f(n: int) -> None:
          old()
          if sys.version_info < (3, 0):
              print(2)
          return
          print(n)`);
    expect(
      codeMarksOf(module).map(({ kind, start, end }) => `${kind} ${moduleText(module).slice(start, end)}`),
    ).toEqual(["deprecated old", "unreachable print(2)", "unreachable print(n)"]);
  });
});
