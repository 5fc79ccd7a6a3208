// What scripts, editors and CI services that were written for mypy rely on.

import { describe, expect, test } from "vitest";
import { projectWithEnvironment, SITE_PACKAGES } from "../support/fake-environment";
import { dedent } from "../support/scratch-folder";

const WRONG = 'count: int = ""\n';

const placesIn = (stdout: string) => stdout.match(/^\S+(?=: error)/gm);

describe("arguments and variables", () => {
  test("a file of arguments may name another, but not itself", () => {
    const { run } = projectWithEnvironment({
      "a.py": "def f(x): pass\n",
      outer: "@inner\na.py\n",
      inner: "--strict\n",
      loop: "@back\n",
      back: "@loop\n",
    });
    expect(run(["check", "@outer"]).stdout).toContain("[no-untyped-def]");
    expect(run(["check", "@loop"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('"loop" include that file again'),
    });
  });

  test("MYPY_CACHE_DIR gives way to the flag but not to the config", () => {
    const { run, has } = projectWithEnvironment({ "a.py": "", "mypy.ini": "[mypy]\ncache_dir = configured\n" });
    const folders = () => ["configured", "by-variable", "by-flag", ".eider_cache"].filter(has);
    run(["check", "a.py"], { env: { MYPY_CACHE_DIR: "/dev/null" } });
    expect(folders()).toEqual([]);
    run(["check", "--cache-dir=by-flag", "a.py"], { env: { MYPY_CACHE_DIR: "by-variable" } });
    expect(folders()).toEqual(["by-flag"]);
    run(["check", "a.py"], { env: { MYPY_CACHE_DIR: "by-variable" } });
    expect(folders()).toEqual(["by-variable", "by-flag"]);
  });

  test.skipIf(process.platform === "win32")("/dev/stdin is read afresh each time, also with threads", () => {
    const { run } = projectWithEnvironment({ "a.py": "", "b.py": "", "c.py": "" });
    expect(run(["check", "/dev/stdin"], { input: "" }).status).toBe(0);
    expect(placesIn(run(["check", "/dev/stdin"], { input: WRONG }).stdout)).toEqual(["/dev/stdin:1"]);
    const shadowed = run(["check", "-n3", "--pretty", "--shadow-file", "c.py", "/dev/stdin", "."], { input: WRONG });
    expect(shadowed.stdout).toMatch(/^c\.py:1: error: .*\n {4}count: int = ""\n/);
  });
});

describe("which files are reported", () => {
  test(".git/info/exclude counts from mypy 2.0 on, and .gitignore wins over it", () => {
    const { run } = projectWithEnvironment({
      ".git/info/exclude": "draft_*.py\n",
      ".gitignore": "!draft_kept.py\n",
      "draft_gone.py": WRONG,
      "draft_kept.py": WRONG,
    });
    const places = (release: string) =>
      placesIn(run(["check", "--exclude-gitignore", `--mypy-version=${release}`, "."]).stdout);
    expect(places("2.0")).toEqual(["draft_kept.py:1"]);
    expect(places("1.20")).toEqual(["draft_gone.py:1", "draft_kept.py:1"]);
  });

  test("a followed module on Python's own path is silent unless it is named", () => {
    const { run, root } = projectWithEnvironment({ "a.py": "import extra\n", "extra.py": WRONG });
    const env = { PYTHONPATH: root };
    expect(run(["check", "a.py"]).status).toBe(1);
    expect(run(["check", "a.py"], { env }).status).toBe(0);
    expect(run(["check", "a.py", "extra.py"], { env }).status).toBe(1);
    expect(run(["check", "--no-silence-site-packages", "a.py"], { env }).status).toBe(1);
  });
});

describe("places", () => {
  test("a path that climbs out of the current folder is shown as it was given", () => {
    const { run, at } = projectWithEnvironment({ "src/a.py": WRONG, "docs/conf.py": WRONG });
    const places = (...args: string[]) => placesIn(run(["check", ...args], { cwd: "docs" }).stdout);
    expect(places("../src/", "./conf.py")).toEqual(["conf.py:1", "../src/a.py:1"]);
    expect(places("../docs/conf.py", at("src/a.py"))).toEqual(["../docs/conf.py:1", `${at("src/a.py")}:1`]);
    expect(places("--show-absolute-path", "../src")).toEqual([`${at("src/a.py")}:1`]);
  });

  test("columns count bytes up to mypy 2.3, and characters after it", () => {
    const { run } = projectWithEnvironment({ "a.py": 'é = "😀"; count: int = "ß"\n' });
    const output = (release: string, flag: string) => run(["check", `--mypy-version=${release}`, flag, "a.py"]).stdout;
    expect(placesIn(output("2.3", "--show-error-end"))).toEqual(["a.py:1:27:1:30"]);
    expect(placesIn(output("2.4", "--show-error-end"))).toEqual(["a.py:1:23:1:25"]);
    expect(JSON.parse(output("2.3", "--output=json"))).toMatchObject({ column: 26, end_column: 30 });
  });

  test("GitHub and SARIF get paths from the top of the repository, and SARIF doubled braces", () => {
    const { run } = projectWithEnvironment({ ".git/HEAD": "", "api/a.py": 'reveal_type("{0}")\n' });
    const output = (format: string) =>
      run(["check", "-O", format, "--show-absolute-path", "a.py"], { cwd: "api" }).stdout;
    expect(output("github")).toMatch(/^::notice file=api\/a\.py,.*'\{0\}'/);
    const [result] = JSON.parse(output("sarif")).runs[0].results;
    expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe("api/a.py");
    expect(result.message.text).toContain("'{{0}}'");
  });
});

test("a baseline says how many of its errors are gone, in the files that were checked or deleted", () => {
  const { run, write, read } = projectWithEnvironment({ "a.py": `${WRONG}total: int = ""\n`, "b.py": WRONG });
  run(["check", "--write-baseline", "."]);
  expect(run(["check", "."]).stderr).toBe("");
  write({ "a.py": WRONG });
  expect(run(["check", "b.py"]).stderr).toBe("");
  expect(run(["check", "."])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^eider-baseline\.json: note: 1 accepted error no longer/),
  });
  write({ "eider-baseline.json": read("eider-baseline.json").replace("b.py", "deleted.py") });
  expect(run(["check", "a.py"]).stderr).toContain("2 accepted errors no longer");
});

describe.skipIf(process.platform === "win32")("--install-types", () => {
  function withPip(
    script = `mkdir ${SITE_PACKAGES}/yaml-stubs; echo 'VERSION: int' > ${SITE_PACKAGES}/yaml-stubs/__init__.pyi`,
  ) {
    const project = projectWithEnvironment({
      "a.py": "import yaml\nimport pytz\nyaml.VERSION.upper()\n",
      "mypy.ini": "[mypy]\n[mypy-pytz]\nignore_missing_imports = true\n",
    });
    project.program(".venv/bin/python", `echo "$@" >> pip.txt; ${script}`);
    return project;
  }

  test("installs what is missing and reports the second check", () => {
    const { run, read } = withPip();
    const check = () => run(["check", "--install-types", "--non-interactive", "a.py"]);
    expect(check()).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^a\.py:3: .*\[attr-defined\]\nFound 1 /),
    });
    expect(check().stderr).toBe("");
    expect(read("pip.txt")).toBe("-m pip install types-PyYAML\n");
  });

  test("asks first", () => {
    const { run, has } = withPip();
    expect(run(["check", "--install-types", "a.py"], { input: "" }).stdout).toContain("[import-untyped]");
    expect(has("pip.txt")).toBe(false);
    expect(run(["check", "--install-types", "a.py"], { input: "y\n" }).stdout).toContain("[attr-defined]");
  });

  test("with nothing to check, installs for the current folder and succeeds", () => {
    const { run, read } = withPip();
    expect(run(["check", "--install-types", "--non-interactive"])).toMatchObject({ status: 0, stdout: "" });
    expect(read("pip.txt")).toContain("types-PyYAML");
  });

  test("fails if pip does", () => {
    const { run } = withPip("echo 'No module named pip' >&2; exit 1");
    expect(run(["check", "--install-types", "--non-interactive", "a.py"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("types-PyYAML: No module named pip"),
    });
  });
});

describe("coverage reports", () => {
  const files = {
    "a&b/shop.py": dedent`
      """A shop."""
      from typing import Any

      def total(prices: list[Any]) -> int:
          count = 1
          return sum(prices[0], count)

      def legacy(order):
          return 1
    `,
    "tiny.py": WRONG,
  };

  test("linecount.txt counts lines in the share that functions are annotated", () => {
    const { run, read } = projectWithEnvironment(files);
    expect(run(["check", "--linecount-report", "out/types", "."])).toMatchObject({ status: 1, stderr: "" });
    expect(read("out/types/linecount.txt").split("\n")).toEqual([
      "      5      10      1      2 total",
      "      4       9      1      2 shop",
      "      1       1      0      0 tiny",
      "",
    ]);
  });

  test("cobertura.xml has the worst precision of each line", () => {
    const { run, read } = projectWithEnvironment({ ...files, "mypy.ini": "[mypy]\ncobertura_xml_report = out\n" });
    run(["check", "a&b"]);
    const xml = read("out/cobertura.xml");
    const lines = [...xml.matchAll(/hits="(\d)" number="(\d)" precision="(\w+)"/g)].map((match) =>
      match.slice(1).join(" "),
    );
    expect(lines).toEqual(["1 2 precise", "1 4 imprecise", "1 5 precise", "0 6 any", "0 8 any", "0 9 any"]);
    expect(xml).toMatch(/^<coverage .*line-rate="0\.5000" lines-covered="3" lines-valid="6">/);
    expect(xml).toContain('filename="a&#38;b/shop.py"');
  });

  test("a report that can't be written is an error", () => {
    const { run } = projectWithEnvironment({ "a.py": "", out: "" });
    expect(run(["check", "--linecount-report=out", "a.py"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Can't write"),
    });
  });
});
