import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { describeProject } from "../../server/cli/doctor";
import { createLiveProject, isProjectOutdated } from "../../shared/project/live-project";
import { DEFAULT_RELEASE } from "../../shared/project/releases/release";
import { documentedStubPath } from "../../shared/project/typeshed";
import { Workspace } from "../../shared/workspace/workspace";
import { readFixture } from "../support/fixture-file";
import { absolutePath, hostWith, projectWith, ROOT, SITE } from "../support/memory-project";
import { releaseLists } from "../support/release-manual";
import { runFixture } from "../support/run-fixture";

const MANUAL = "docs/mypy-releases.md";
const installed = (version: string) => ({ [`site-packages/mypy-${version}.dist-info/METADATA`]: "" });
const lockOf = (...versions: string[]) =>
  versions.map((version) => `[[package]]\nname = "mypy"\nversion = "${version}"\n`).join("\n");
const hookOf = (body: string) => `repos:\n  - repo: https://example.org/tools\n    rev: v9.9.9\n    hooks: []\n${body}`;
const MIRROR = "https://github.com/pre-commit/mirrors-mypy";

describe("choosing the release", () => {
  const sources = [
    ["from --mypy-version", "2.5", {}],
    ["from the config", "2.4.1", { "pyproject.toml": '[tool.eider]\nmypy_version = "2.4.1"\n' }],
    ["installed in the environment", "2.2.0", installed("2.2.0")],
    ["pinned in uv.lock", "2.1.0", { "uv.lock": lockOf("2.1.0") }],
    ["pinned in requirements-dev.txt", "2.0.0", { "requirements-dev.txt": "mypy==2.0.0\n" }],
    [
      "pinned in .pre-commit-config.yaml",
      "1.20.2",
      { ".pre-commit-config.yaml": hookOf(`  - repo: ${MIRROR}\n    rev: v1.20.2\n`) },
    ],
    ["by default: none is named, installed or pinned", "2.3.1", {}],
  ] as const;

  test.each(sources.map((source, index) => [...source, index] as const))(
    "%s wins over the rest",
    (reason, version, _, index) => {
      const files = Object.assign({}, ...sources.slice(index).map(([, , each]) => each));
      const project = projectWith(files, index === 0 ? ["--mypy-version=2.5"] : []);
      expect(project.mypy).toMatchObject({ version, reason });
      expect(project.problems).toEqual([]);
      expect(describeProject(project)).toContain(`${version} (${reason})`);
    },
  );

  test.each([
    ["poetry.lock", lockOf("1.19.1").replaceAll("\n", "\r\n"), "1.19.1"],
    ["uv.lock", lockOf("1.19.1", "2.4.1", "1.9.0"), "2.4.1"],
    ["pylock.dev.toml", lockOf("2.5.0"), "2.5.0"],
    ["Pipfile.lock", '{"develop": {"mypy": {"hashes": ["sha256:1"], "index": "pypi", "version": "==2.4.0"}}}', "2.4.0"],
    ["requirements/lint.txt", "ruff==0.9\nmypy[faster-cache] == 2.4.1 ; python_version > '3.9' \\\n", "2.4.1"],
    ["pyproject.toml", '[dependency-groups]\ndev = ["pytest", "mypy~=1.20.0"]\n', "1.20.0"],
    ["pyproject.toml", '[tool.poetry.group.dev.dependencies]\nmypy = { version = "1.19.1", extras = [] }\n', "1.19.1"],
    ["tox.ini", "[testenv:types]\ndeps = mypy==2.5.*\n", "2.5"],
    [
      ".pre-commit-config.yaml",
      hookOf(`  - repo: ${MIRROR}\n    # types\n    rev: 0a1b2c3  # frozen: v2.4.1\n`),
      "2.4.1",
    ],
    [".pre-commit-config.yaml", hookOf(`  - rev: "v2.5.0"\n    repo: ${MIRROR}\n`), "2.5.0"],
  ])("%s with %j pins %s", (name, text, version) => {
    expect(projectWith({ [name]: text }).mypy).toMatchObject({ version, reason: `pinned in ${name}` });
  });

  test.each([
    ["requirements.txt", "mypy>=1.10\n# mypy==1.19.1\nmypy-extensions==1.1.0\npytest-mypy==1.0.1\nmypy~=1.20\n"],
    ["pyproject.toml", '[tool.poetry.group.dev.dependencies]\nmypy = "^1.19.1"\n'],
    ["uv.lock", '[[package]]\nname = "mypy-extensions"\nversion = "1.1.0"\n'],
    [
      ".pre-commit-config.yaml",
      hookOf(`  - repo: ${MIRROR}\n    rev: 0a1b2c3\n    hooks: []\n  - repo: other\n    rev: v1.19.0\n`),
    ],
    ["../uv.lock", lockOf("2.5.0")],
  ])("%s with %j pins nothing", (name, text) => {
    expect(projectWith({ [name]: text }).mypy.release).toBe(DEFAULT_RELEASE);
  });

  test("a member of a repository takes the pin at its root", () => {
    const project = projectWith({ "../.git/HEAD": "", "../uv.lock": lockOf("2.5.0") });
    expect(project.mypy.version).toBe("2.5.0");
  });

  test.each([
    ["1.9.0", "1.19", "oldest"],
    ["3.0.0", "2.5", "newest"],
  ])("%s gets %s and one note", (version, followed, age) => {
    const project = projectWith(installed(version));
    expect(project.options.release.name).toBe(followed);
    expect(project.problems).toEqual([{ severity: "note", text: expect.stringContaining(`${followed}, the ${age}`) }]);
    expect(describeProject(project)).toContain(`${followed} (the nearest to ${version}, installed`);
  });

  test("a version that TOML would read as a number is refused with the reason", () => {
    const project = projectWith({ "pyproject.toml": "[tool.eider]\nmypy_version = 1.20\n" });
    expect(project.problems).toMatchObject([{ severity: "warning", line: 2, text: expect.stringContaining("quotes") }]);
  });

  test("an editor starts afresh when the pin changes, and not for another requirement", () => {
    const host = hostWith({ "a.py": "", "requirements.txt": "mypy==2.4.1\n" });
    const live = createLiveProject({ host, cwd: ROOT, flags: { settings: {} }, isLive: true });
    const path = absolutePath("requirements.txt");
    host.files.set(path, "mypy==2.4.1\nattrs\n");
    expect(isProjectOutdated(live, [path])).toBe(false);
    host.files.set(path, "mypy==2.5.0\n");
    expect(isProjectOutdated(live, [path])).toBe(true);
  });
});

describe("what a release brings", () => {
  const optionsOf = (...args: string[]) => projectWith({}, args).options;

  test("its defaults, its meaning of strict and of a flag", () => {
    expect(optionsOf("--mypy-version=1.19")).toMatchObject({ strictBytes: false, localPartialTypes: false });
    expect(optionsOf("--mypy-version=1.19", "--strict")).toMatchObject({ strictBytes: true, warnUnusedConfigs: true });
    expect(optionsOf("--mypy-version=1.20", "--allow-redefinition")).toMatchObject({
      allowRedefinitionOld: true,
      allowRedefinition: false,
    });
    expect(optionsOf("--mypy-version=2.0", "--allow-redefinition")).toMatchObject({
      allowRedefinitionOld: false,
      allowRedefinition: true,
    });
  });

  test("its oldest Python", () => {
    expect(optionsOf("--mypy-version=1.20", "--python-version=3.9").pythonVersion).toEqual([3, 9]);
    expect(projectWith({}, ["--python-version=3.9"]).problems).toEqual([
      { severity: "error", text: expect.stringContaining("the oldest is 3.10") },
    ]);
  });

  function withCarriedStubs(args: string[], colour = "int") {
    const { typeshed } = hostWith({});
    const carried = Object.fromEntries(
      readdirSync(`${typeshed}/stdlib`, { recursive: true, encoding: "utf8" })
        .filter((name) => /^(\w+\.pyi|VERSIONS|(_typeshed|collections|sys)\/.*)$/.test(name))
        .map((name) => [
          `site-packages/mypy/typeshed/stdlib/${name}`,
          readFileSync(`${typeshed}/stdlib/${name}`, "utf8"),
        ]),
    );
    const own = { "site-packages/mypy/typeshed/stdlib/colorsys.pyi": `ONE_THIRD: ${colour}\n` };
    const main = { "a.py": "import colorsys\nreveal_type(colorsys.ONE_THIRD)\n" };
    const project = projectWith({ ...installed("2.4.1"), ...carried, ...own, ...main }, [...args, "a.py"]);
    const [{ diagnostics }] = new Workspace(project, { live: false }).check(project.sources);
    return { project, revealed: diagnostics.map(({ message }) => /"(.*)"/.exec(message)?.[1]) };
  }

  test("the stubs that it carries, where it is the one installed", () => {
    expect(withCarriedStubs([]).revealed).toEqual(["int"]);
    expect(withCarriedStubs(["--mypy-version=2.4"], "bytes").revealed).toEqual(["bytes"]);
    expect(withCarriedStubs(["--mypy-version=2.5"]).revealed).toEqual(["float"]);
    expect(withCarriedStubs(["--typing-spec"]).revealed).toEqual(["float"]);
  });

  test("docstrings for those stubs", () => {
    const { project } = withCarriedStubs([]);
    const twin = documentedStubPath(project, `${SITE}/mypy/typeshed/stdlib/builtins.pyi`);
    expect(readFileSync(twin, "utf8")).toContain('"""');
  });
});

describe("the table", () => {
  test("the checker asks for every rule", () => {
    const sources = ["shared", "server"]
      .flatMap((folder) =>
        readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name}`),
      )
      .filter((path) => path.endsWith(".ts") && !path.includes("releases"))
      .map((path) => readFileSync(path, "utf8"));
    const words = new Set(sources.join("\n").match(/\w+/g));
    expect(Object.keys(DEFAULT_RELEASE.rules).filter((rule) => !words.has(rule))).toEqual([]);
  });

  test("the manual lists what it says", () => {
    const [written] = readFileSync(MANUAL, "utf8").split(/(?<=-->\n)/);
    return expect(written + releaseLists()).toMatchFileSnapshot(`../../${MANUAL}`);
  });

  test.each(
    [MANUAL, "docs/inference.md"].flatMap((path) =>
      readFixture(path).map((example) => [example.title, example] as const),
    ),
  )("the example in “%s” holds", (_, example) => expect(runFixture(example)).toEqual([]));
});
