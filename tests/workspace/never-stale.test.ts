import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { openWorkspace } from "../support/live-workspace";
import { absolutePath } from "../support/memory-project";
import { randomEdit, seededPicker, shuffled } from "../support/random-edits";

const FOLDER = new URL("../../fixtures/live/", import.meta.url);
const NAMES = fs.readdirSync(FOLDER, { recursive: true }).filter((name) => name.endsWith(".py"));
const ORIGINAL = Object.fromEntries(NAMES.map((name) => [name, fs.readFileSync(new URL(name, FOLDER), "utf8")]));
const ARGS = ["--strict", "--warn-unreachable"];
const SEEDS = Number(process.env.EIDER_EDIT_SEEDS ?? 6);
const EDITS_PER_SEED = 40;

function verdict({ workspace }, names) {
  for (const name of names) while (workspace.advance(absolutePath(name)));
  const lines = names.flatMap((name) =>
    workspace.diagnostics(absolutePath(name)).map((d) => `${name}:${d.line}:${d.column} ${d.code} ${d.message}`),
  );
  return lines.sort();
}

describe("a live workspace", () => {
  it.each(Array.from({ length: SEEDS }, (_, seed) => seed + 1))(
    "agrees with a cold check after random edits, seed %i",
    (seed) => {
      const pick = seededPicker(seed * 7919);
      const files = { ...ORIGINAL };
      const live = openWorkspace(files, ARGS);
      let shown = Object.fromEntries(NAMES.map((name) => [name, verdict(live, [name])]));
      for (let step = 0; step < EDITS_PER_SEED; step++) {
        const name = NAMES[pick(NAMES.length)];
        files[name] = pick(4) === 0 ? ORIGINAL[name] : randomEdit(files[name], pick);
        live.type(name, files[name]);
        // As a server that pushes does, ask only about the files that the workspace calls stale.
        const stale = live.workspace.takeStaleFiles();
        const asked = shuffled(NAMES, pick).filter((other) => stale.includes(absolutePath(other)));
        shown = { ...shown, ...Object.fromEntries(asked.map((other) => [other, verdict(live, [other])])) };
        const cold = verdict(openWorkspace(files, ARGS), shuffled(NAMES, pick));
        expect(Object.values(shown).flat().sort(), `step ${step}, ${name}:\n${files[name]}`).toEqual(cold);
        expect(
          cold.filter((line) => line.includes("internal-error")),
          `${name}:\n${files[name]}`,
        ).toEqual([]);
      }
    },
    60_000,
  );

  it("follows a protocol that gives a display its item type", () => {
    const library = (item) =>
      `from typing import Iterator, Protocol\nclass Rows(Protocol):\n    def __iter__(self) -> Iterator[${item}]: ...\n`;
    const app = "from lib import Rows\ndef show(rows: Rows | int) -> None: ...\nshow([1])\n";
    const live = openWorkspace({ "app.py": app, "lib.py": library("int") });
    expect(live.errors()).toEqual([]);
    live.type("lib.py", library("str"));
    expect(live.errors()).toEqual(["app.py:3:list-item"]);
  });

  it("follows a class that stops serving a generic protocol", () => {
    const library = (name) => `class Ruler:\n    @staticmethod\n    def ${name}() -> int:\n        return 1\n`;
    const app = [
      "from typing import Protocol",
      "from lib import Ruler",
      "class Measured[T](Protocol):\n    def measure(self) -> T: ...",
      "def size[T](item: Measured[T]) -> T:\n    return item.measure()",
      "size(Ruler).upper()\n",
    ].join("\n");
    const files = { "app.py": app, "lib.py": library("weigh") };
    const live = openWorkspace(files);
    expect(live.errors()).toContain("app.py:7:arg-type");
    live.type("lib.py", library("measure"));
    expect(live.errors()).toEqual(["app.py:7:attr-defined"]);
  });

  it("follows the order that decides whether an attribute stays None", () => {
    const job = "class Job:\n    def __init__(self) -> None:\n        self.task = None\n        print(limits)\n";
    const limits = "limits = [1]\n";
    const app = "from lib import Job\nJob().task = 1\n";
    const live = openWorkspace({ "app.py": app, "lib.py": job + limits });
    expect(live.errors()).toEqual([]);
    live.type("lib.py", limits + job);
    expect(live.errors()).toEqual(["app.py:2:assignment"]);
  });

  it("follows a variable that stops passing for a type", () => {
    const models = (type) => `from typing import Any\ndef make() -> ${type}: ...\nBase = make()\n`;
    const store = "from models import Base\ndef first() -> Base: ...  # type: ignore\n";
    const app = "from store import first\nfirst().save()\n";
    const live = openWorkspace({ "app.py": app, "store.py": store, "models.py": models("Any") }, [
      "--disable-error-code=empty-body",
    ]);
    expect(live.errors()).toEqual([]);
    live.type("models.py", models("int"));
    expect(live.errors()).toEqual(["app.py:2:attr-defined"]);
  });

  it("follows files that are created, shadowed by a stub, and deleted", () => {
    const live = openWorkspace({ "app.py": "from gear.box import teeth\nlabel: str = teeth\n" });
    const change = (name, text) => {
      if (text === undefined) live.host.files.delete(absolutePath(name));
      else live.host.files.set(absolutePath(name), text);
      live.workspace.filesChanged([absolutePath(name)]);
      return live.errors();
    };
    expect(live.errors()).toEqual(["app.py:1:import-not-found"]);
    expect(change("gear/box.py", "teeth = 12\n")).toEqual(["app.py:2:assignment"]);
    expect(change("gear/box.pyi", "teeth: str\n")).toEqual([]);
    expect(change("gear/box.pyi", undefined)).toEqual(["app.py:2:assignment"]);
    expect(change("gear/box.py", undefined)).toEqual(["app.py:1:import-not-found"]);
  });
});
