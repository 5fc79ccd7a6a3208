import fs from "node:fs";
import { applyPatch } from "diff";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../support/scratch-folder";

describe("eider annotate", () => {
  const SOURCE = "def one():\n    return 1";

  test("prints a diff of what --write does, and a second run finds nothing", () => {
    const { eider, read } = scratchFolder({ "a.py": SOURCE });
    const { stdout, status } = eider("annotate", "a.py");
    expect([status, read("a.py"), stdout.split("\n", 2)]).toEqual([0, SOURCE, ["--- a/a.py", "+++ b/a.py"]]);
    expect(eider("annotate", "--write", "a.py").stderr).toBe("Annotated 1 function and 0 variables in 1 file\n");
    expect([read("a.py"), applyPatch(SOURCE, stdout)]).toEqual(Array(2).fill("def one() -> int:\n    return 1"));
    expect(eider("annotate", "a.py")).toMatchObject({ stdout: "", stderr: "Found nothing to annotate\n" });
  });

  test("keeps the encoding, the line ends and the mode", () => {
    const heads = { bom: "\xef\xbb\xbf# \xc3\xa9", latin: "# coding: latin-1 \xe9", koi: "# coding: koi8-r \xc6" };
    const bytesOf = (head, imports, returns) =>
      Buffer.from(`${head}\r\n${imports}def f()${returns}:\r\n\tyield 1\n`, "latin1");
    const files = Object.entries(heads).map(([name, head]) => [`${name}.py`, bytesOf(head, "", "")]);
    const { eider, at } = scratchFolder(Object.fromEntries(files));
    fs.chmodSync(at("bom.py"), 0o755);
    const { mode } = fs.statSync(at("bom.py"));
    expect(eider("annotate", "--write", ".").status).toBe(0);
    for (const [name, head] of Object.entries(heads)) {
      const expected = bytesOf(head, "from collections.abc import Iterator\r\n\r\n", " -> Iterator[int]");
      expect(fs.readFileSync(at(`${name}.py`))).toEqual(expected);
    }
    expect(fs.statSync(at("bom.py")).mode).toBe(mode);
  });

  test("changes no file if one can't be written back byte for byte", () => {
    const lossy = Buffer.from(`# coding: cp1252 \x81\n${SOURCE}`, "latin1");
    const { eider, read } = scratchFolder({ "a.py": SOURCE, "b.py": Buffer.concat([lossy, Buffer.from([35, 0x8d])]) });
    const { status, stderr } = eider("annotate", "--write", ".");
    expect([status, read("a.py")]).toEqual([2, SOURCE]);
    expect(stderr).toMatch(/^b\.py: error: .*\nNo file was changed\n$/);
  });

  test("names a file that doesn't parse, and goes on", () => {
    const { eider, read } = scratchFolder({ "a.py": SOURCE, "b.py": "def f():\n    x = (\n" });
    const { status, stderr } = eider("annotate", "--write", ".");
    expect([status, stderr.startsWith("b.py:2: error:"), read("a.py").includes("-> int")]).toEqual([2, true, true]);
  });
});

describe("eider stubgen", () => {
  test("writes a package's stubs without running it, and keeps one that was edited", () => {
    const { eider, read, write } = scratchFolder({ "shop/__init__.py": "SIZE = 1\nraise SystemExit(3)\n" });
    expect(eider("stubgen", "-p", "shop", "-o", "stubs").stdout).toBe("Wrote 1 stub to stubs\n");
    expect(read("stubs/shop/__init__.pyi")).toBe("SIZE: int\n");
    write({ "stubs/shop/__init__.pyi": "SIZE: float\n" });
    expect(eider("stubgen", "shop", "--output-dir=stubs").status).toBe(2);
    expect(read("stubs/shop/__init__.pyi")).toBe("SIZE: float\n");
    expect(eider("stubgen", "shop", "-o", "stubs", "--overwrite").status).toBe(0);
    expect(read("stubs/shop/__init__.pyi")).toBe("SIZE: int\n");
  });
});

describe("eider coverage", () => {
  const files = {
    "a.py": "from typing import Any\ndef f(x: int, y: Any, z: list[Any]) -> None:\n    x\n    y\n    z\n",
    "b.py": "def g(x):\n    y = x + 1\n",
  };

  test("counts signatures and expressions, worst module first", () => {
    expect(scratchFolder(files).eider("coverage", ".").stdout.split("\n")).toEqual([
      "Module  Annotated functions  Expressions  Any  Imprecise  Typed",
      "b                       0/1            3    3          0   0.0%",
      "a                       1/1            3    1          1  66.6%",
      "Total                   1/2            6    4          1  33.3%",
      "",
    ]);
  });

  test("prints JSON, and fails under a floor", () => {
    const { stdout, status } = scratchFolder(files).eider("coverage", ".", "--output", "json", "--fail-under=50");
    const { modules, total } = JSON.parse(stdout);
    expect([status, modules[1].path, modules[1].anyExpressions, total.typedPercent]).toEqual([1, "a.py", 1, 33.3]);
  });
});

test.each([
  [["coverage"], "Nothing to work on"],
  [["coverage", ".", "--fail-under=most"], "from 0 to 100"],
  [["coverage", ".", "--output=sarif"], "text or json"],
  [["annotate", "missing.py"], "missing.py"],
  [["annotate", ".", "--write=yes"], "takes no value"],
  [["annotate", ".", "--watch"], "only with eider check"],
  [["stubgen", ".", "-o"], "needs a value"],
  [["stubgen", ".", "-o", "a.py"], "Can't write"],
])("%j is refused", ([command, ...args], words) => {
  const { status, stderr } = scratchFolder({ "a.py": "" }).eider(command, ...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});
