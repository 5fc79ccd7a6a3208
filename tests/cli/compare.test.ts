// `eider compare`, against scripts that stand in for mypy.

import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { projectWithEnvironment } from "../support/fake-environment";

const WRONG = 'count: int = ""\n';
const MYPYS_ERROR = "a.py:1: error: Other words  [assignment]";
const FOUND = "Found 1 error in 1 file (checked 1 source file)";

function withMypy(files: Record<string, string>, output: string[], { status = 1, at = ".venv/bin/mypy" } = {}) {
  const project = projectWithEnvironment({ ...files, "said.txt": `${output.join("\n")}\n` });
  const version = '[ "$1" = --version ] && echo "mypy 2.3.1 (compiled: yes)" && exit';
  project.program(at, `${version}\nprintf '%s\\n' "$@" > args.txt; cat said.txt; exit ${status}`);
  return project;
}

describe.skipIf(process.platform === "win32")("eider compare", () => {
  test("agrees on file, line and code, whatever the wording, the repeats and the notes", () => {
    const note = 'a.py:1: note: Revealed type is "b.py:2: error: no  [misc]"';
    const { run } = withMypy({ "a.py": WRONG }, [MYPYS_ERROR, note, MYPYS_ERROR, FOUND]);
    expect(run(["compare", "a.py"])).toMatchObject({
      status: 0,
      stdout: "Eider gives the verdict of mypy 2.3.1: 1 error\n",
      stderr: "",
    });
  });

  test("prints what the manual shows", () => {
    const [, command, shown] =
      /```sh\neider (compare .*)\n```\n\n```text\n([^`]*)```/.exec(fs.readFileSync("docs/command-line.md", "utf8")) ??
      [];
    const shared = [1, 2, 3, 4].map((line) => `src/cart.py:${line}: error: Wrong  [assignment]`);
    const cart = [1, 2, 3, 4].map((line) => `count${line}: int = ""\n`).join("");
    const extra = 'src/cart.py:12: error: Unused "type: ignore" comment  [unused-ignore]';
    const { run } = withMypy({ "src/cart.py": cart }, [...shared, extra, FOUND]);
    expect(run(command.split(" "))).toMatchObject({ status: 1, stdout: shown });
  });

  test("lists both sides as JSON, and lets no baseline hide an error", () => {
    const { run } = withMypy({ "a.py": WRONG }, ["a.py:1: error: Other  [misc]", FOUND]);
    run(["check", "--write-baseline", "a.py"]);
    const { status, stdout } = run(["compare", "-O", "json", "a.py"]);
    expect(status).toBe(1);
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line)),
    ).toMatchObject([
      { file: "a.py", line: 1, code: "assignment", only: "eider" },
      { file: "a.py", line: 1, code: "misc", only: "mypy", message: "Other" },
    ]);
  });

  test("gives mypy the arguments as they are, with its own flags before a `--`", () => {
    const name = "$(touch x) a.py";
    const { run, read, has } = withMypy({ [name]: "" }, ["Success: no issues found in 1 source file"], { status: 0 });
    expect(run(["compare", "--pretty", "--", name]).status).toBe(0);
    expect(read("args.txt")).toMatch(/^--pretty\n--no-pretty\n(--.+\n)+--\n\$\(touch x\) a\.py\n$/);
    expect(has("x")).toBe(false);
  });

  test("follows the release of the mypy that ran, and says where a plain check would differ", () => {
    const files = { "a.py": WRONG, "pyproject.toml": '[tool.eider]\nmypy_version = "2.5"\n' };
    const { run, at } = withMypy(files, [MYPYS_ERROR, FOUND], { at: "tools/mypy" });
    for (const result of [
      run(["compare", "--mypy-program", "tools/mypy", "a.py"]),
      run(["compare", "a.py"], { env: { PATH: at("tools") } }),
    ]) {
      expect(result.status).toBe(0);
      expect(result.stderr).toMatch(/follows mypy 2\.3\.1 .* would follow 2\.5 .*\n.*may see other packages/);
    }
  });

  test("can't compare without a mypy that works", () => {
    const { run, program } = projectWithEnvironment({ "a.py": "" });
    const refusal = (text: string) => ({ status: 2, stdout: "", stderr: expect.stringContaining(text) });
    expect(run(["compare", "a.py"])).toMatchObject(refusal('Run "pip install mypy"'));
    expect(run(["compare", "--mypy-program=./gone", "a.py"])).toMatchObject(refusal("there is no such file"));
    program(".venv/bin/mypy", "echo pyright 1.1");
    expect(run(["compare", "a.py"])).toMatchObject(refusal("doesn't say that it is mypy"));
  });

  test("never calls a check that stopped early an agreement", () => {
    const stopped = withMypy({ "a.py": "" }, ["b.py:1: error: Invalid syntax  [syntax]", FOUND], { status: 2 });
    expect(stopped.run(["compare", "a.py"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("    b.py:1"),
    });
    const crashed = withMypy({ "a.py": "" }, ["Traceback (most recent call last):"]);
    expect(crashed.run(["compare", "a.py"])).toMatchObject({ status: 2, stderr: expect.stringContaining("Traceback") });
    const content = withMypy({}, ["Success: no issues found in 1 source file"], { status: 0 });
    expect(content.run(["compare", "gone.py"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("gone.py"),
    });
  });

  test.each([["--watch"], ["--typing-spec"], ["--output=sarif"], ["/dev/stdin"]])("refuses %s", (argument) => {
    const { run, has } = withMypy({}, [FOUND]);
    expect(run(["compare", argument]).status).toBe(2);
    expect(has("args.txt")).toBe(false);
  });
});
