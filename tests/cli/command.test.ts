// The built command and library, on real files.

import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";

const BIN = path.resolve("dist/eider.js");
const WRONG = 'count: int = ""\n';
let root: string;

beforeEach(() => {
  root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "eider-")));
});
afterEach(() => fs.rmSync(root, { recursive: true, force: true }));

function write(files: Record<string, string | Buffer>) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
}
const read = (name: string) => fs.readFileSync(path.join(root, name), "utf8");
// No variables, so no Python either.
const eider = (...args: string[]) =>
  spawnSync(process.execPath, [BIN, ...args], { cwd: root, encoding: "utf8", env: {} });
const check = (...args: string[]) => eider("check", ...args);

describe("output", () => {
  test("is mypy's, with its exit statuses", () => {
    write({ "good.py": "x = 1\nreveal_type(x)\n", "bad.py": WRONG, "broken.py": "def (:\n" });
    expect(check("good.py")).toMatchObject({
      status: 0,
      stdout: 'good.py:2: note: Revealed type is "int"\nSuccess: no issues found in 1 source file\n',
    });
    expect(check("bad.py")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(
        /^bad\.py:1: error: .* {2}\[assignment\]\n(.*note.*\n)*Found 1 error in 1 file \(checked 1 source file\)\n$/,
      ),
    });
    expect(check(".")).toMatchObject({ status: 2, stdout: expect.stringContaining("[assignment]") });
  });

  test("shows columns, ends and the source on request", () => {
    write({ "a.py": WRONG });
    expect(check("--show-error-end", "--pretty", "a.py").stdout).toMatch(
      /^a\.py:1:14:1:15: error: .*\n {4}count: int = ""\n {17}\^~\n/,
    );
  });

  test("keeps odd names as text in every format", () => {
    const name = "a, <b> & 50%.py";
    write({ [name]: WRONG });
    expect(JSON.parse(check("-O", "json", name).stdout)).toMatchObject({
      file: name,
      line: 1,
      column: 13,
      code: "assignment",
      severity: "error",
    });
    expect(check("-O", "github", name).stdout).toMatch(/^::error file=a%2C <b> & 50%25\.py,line=1,/);
    const [result] = JSON.parse(check("-O", "sarif", "--junit-xml=out/j.xml", name).stdout).runs[0].results;
    expect(decodeURIComponent(result.locations[0].physicalLocation.artifactLocation.uri)).toBe(name);
    expect(read("out/j.xml")).toMatch(/failures="1"[\s\S]*a, &#60;b&#62; &#38; 50%\.py:1: error/);
  });

  test("is the same from the library", async () => {
    write({ "a.py": WRONG });
    const { run } = createRequire(import.meta.url)("eider");
    const { stdout, stderr, status } = check("a.py");
    expect(await run(["a.py"], { cwd: root })).toEqual({ stdout, stderr, status });
    write({ "a.py": "" });
    expect(await run(["a.py"], { cwd: root })).toMatchObject({ status: 0 });
  });

  test("the doctor says what was chosen and why", () => {
    write({
      "app/mypy.ini": "[mypy]\n[mypy-a]\nignore_errors = True",
      "app/a.py": "",
      ".venv/pyvenv.cfg": "version = 3.11.2",
    });
    expect(eider("doctor", "app/a.py").stdout).toMatch(
      /mypy\.ini \(the nearest[\s\S]*\.venv \(the nearest[\s\S]*3\.11 \(the env[\s\S]*ignore_errors = true/,
    );
  });
});

test("a program or a shadow file is checked in place of a file", () => {
  write({ "a.py": "", "other.txt": WRONG });
  expect(check("-c", WRONG).stdout).toMatch(/^<string>:1: error/);
  expect(check("--shadow-file", "a.py", "other.txt", "a.py").stdout).toMatch(/^a\.py:1: error/);
});

describe("bad input gets one message, and the rest is checked", () => {
  test.each([
    ["latin.py", () => write({ "latin.py": Buffer.from('x = "caf\xe9"', "latin1") })],
    ["binary.py", () => write({ "binary.py": Buffer.from([0x7f, 0, 1, 0, 0, 2]) })],
    ["huge.py", () => write({ "huge.py": Buffer.alloc(17 * 2 ** 20, "\n") })],
    ["self.py", () => fs.symlinkSync("self.py", path.join(root, "self.py"))],
    ["y/m.py", () => write({ "x/m.py": "", "y/m.py": "" })],
    ["pyproject.toml", () => write({ "pyproject.toml": "[tool.mypy]\nstrict = " })],
  ])("%s", (name, make) => {
    write({ "a.py": WRONG });
    make();
    const { stdout, stderr, status } = check(".");
    expect(
      `${stdout}${stderr}`.split("\n").filter((line) => line.startsWith(`${name}:`) && line.includes(" error: ")),
    ).toHaveLength(1);
    expect([status, stdout.includes("[assignment]")]).toEqual([2, true]);
  });

  test("a loop of folder links", () => {
    write({ "p/a.py": WRONG });
    fs.symlinkSync("..", path.join(root, "p/up"));
    expect(check(".")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^p\/up: warning: .*\n$/) });
  });

  test.each([[[]], [["."]], [["gone.py"]]])("%j with nothing to check is never a success", (args) => {
    expect(check(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("error") });
  });
});

describe("a baseline", () => {
  test("hides accepted errors, also once they move, and no others", () => {
    write({ "a.py": `print(lost)\n${WRONG}` });
    expect(check("--write-baseline", ".").status).toBe(0);
    write({ "a.py": `\n\nif input():\n    print(lost)\n${WRONG}` });
    expect(check(".")).toMatchObject({ status: 0, stdout: expect.stringContaining("hides 2 errors") });
    write({ "a.py": `print(lost)\n${WRONG}name: str = 1\n` });
    expect(check(".")).toMatchObject({ status: 1, stdout: expect.stringMatching(/^a\.py:3: error/) });
  });

  test("of the first version opens", () => {
    const stored =
      '{"version": 1, "files": {"a.py": [{"code": "assignment", "source": "count: int = \\"\\"", "count": 1}]}}';
    write({ "a.py": WRONG, "eider-baseline.json": stored });
    expect(check(".").status).toBe(0);
  });

  test("keeps the entries of files that were not checked", () => {
    write({ "a.py": WRONG, "b.py": WRONG, "c.py": WRONG });
    check("--write-baseline", ".");
    write({ "a.py": "" });
    fs.rmSync(path.join(root, "c.py"));
    check("--write-baseline", "a.py");
    expect(Object.keys(JSON.parse(read("eider-baseline.json")).files)).toEqual(["b.py"]);
  });

  test.each(["<<<<<<< ours", '{"version": 99}', '{"name": "other"}'])("%s is refused and left alone", (stored) => {
    write({ "a.py": WRONG, "eider-baseline.json": stored });
    expect(check("--write-baseline", ".")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("eider-baseline.json: error"),
    });
    expect(read("eider-baseline.json")).toBe(stored);
  });
});

test("--watch follows edits, new files and the config", async () => {
  write({ "a.py": "from b import size\nname: str = size\n" });
  const child = spawn(process.execPath, [BIN, "check", "--watch", "."], { cwd: root, env: {} });
  onTestFinished(() => void child.kill());
  let output = "";
  child.stdout.on("data", (chunk) => {
    output += chunk;
  });
  const sees = async (words: string) => {
    await vi.waitFor(() => expect(output).toContain(words), { timeout: 20_000 });
    output = "";
  };
  await sees("[import-not-found]");
  write({ "b.py": "size = 1\n" });
  await sees("[assignment]");
  write({ "mypy.ini": "[mypy]\ndisable_error_code = assignment\n" });
  await sees("Success");
});
