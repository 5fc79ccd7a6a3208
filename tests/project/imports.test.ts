import { describe, expect, test } from "vitest";
import { findModule, missingModuleMessage, moduleNameOf } from "../../shared/project/find-module";
import { relativePath } from "../../shared/project/paths";
import type { Project } from "../../shared/project/project";
import { isNamedSource } from "../../shared/project/sources";
import { projectWith, ROOT, SITE } from "../support/memory-project";

const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, ""]));
const installed = (...names: string[]) => empty(...names.map((name) => `site-packages/${name}`));

function where(project: Project, name: string) {
  const search = findModule(project, project.host, name);
  if (!search.found) return search.reason;
  return search.path.replace(SITE, "site").replace(project.host.typeshed, "typeshed").replace(`${ROOT}/`, "");
}

const sourcesOf = (project: Project) =>
  project.sources.map(({ path, moduleName }) => `${relativePath(ROOT, path)} ${moduleName}`);

describe("resolving an import", () => {
  test("prefers a package to a stub, a stub to a source, and any of them to a bare folder", () => {
    const project = projectWith(empty("a/__init__.py", "a.pyi", "b.pyi", "b.py", "c.py", "c/x.txt", "d/x.py"));
    expect(["a", "b", "c", "d", "d.x"].map((name) => where(project, name))).toEqual([
      "a/__init__.py",
      "b.pyi",
      "c.py",
      "d",
      "d/x.py",
    ]);
  });

  test("a regular package wins over an earlier namespace package", () => {
    const files = empty("x/p/m.py", "y/p/m.py", "y/p/__init__.py", "x/n/m.py");
    expect(where(projectWith(files, [], { variables: { MYPYPATH: "x:y" } }), "p.m")).toBe("y/p/m.py");
    expect(where(projectWith(files, ["--no-namespace-packages"], { variables: { MYPYPATH: "x:y" } }), "n.m")).toBe(
      "not-found",
    );
  });

  test("the user's files hide the standard library, but for what the checker needs", () => {
    const project = projectWith(empty("random.py", "types.py"));
    expect([where(project, "random"), where(project, "types")]).toEqual(["random.py", "typeshed/mypy/types.pyi"]);
    expect(project.problems).toMatchObject([{ severity: "error", path: "/project/types.py" }]);
  });

  test("the standard library depends on the Python version", () => {
    const old = projectWith({}, ["--python-version=3.10"]);
    expect([where(old, "tomllib"), where(old, "distutils.core")]).toEqual([
      "not-found",
      "typeshed/stdlib/distutils/core.pyi",
    ]);
    expect(missingModuleMessage(old, "tomllib", findModule(old, old.host, "tomllib")).notes?.[0]).toContain(
      "added in Python 3.11",
    );
    expect(where(projectWith({}, ["--python-version=3.12"]), "distutils.core")).toBe("not-found");
  });

  test("builtins is as in mypy unless the specification is asked for", () => {
    expect(where(projectWith({}), "builtins")).toBe("typeshed/mypy/builtins.pyi");
    expect(where(projectWith({}, ["--typing-spec"]), "builtins")).toBe("typeshed/stdlib/builtins.pyi");
  });

  test.each([
    ["typed.m", "site/typed/m.py"],
    ["typed.gone", "not-found"],
    ["plain", "untyped"],
    ["plain.gone", "untyped"],
    ["single", "untyped"],
    ["both", "site/both-stubs/__init__.pyi"],
    ["both.m", "untyped"],
    ["ns.typed", "site/ns/typed/__init__.py"],
    ["ns", "site/ns"],
    ["ns.gone", "untyped"],
    ["ns.typed.gone", "not-found"],
    ["yaml.nodes", "stubs-not-installed"],
  ])("of installed packages, %s is %s", (name, expected) => {
    const files = installed(
      "typed/py.typed",
      "typed/__init__.py",
      "typed/m.py",
      "plain/__init__.py",
      "single.py",
      "both/__init__.py",
      "both/m.py",
      "both-stubs/__init__.pyi",
      "ns/typed/__init__.py",
      "ns/typed/py.typed",
    );
    expect(where(projectWith(files), name)).toBe(expected);
  });

  test("partial stubs leave the rest to the package", () => {
    const files = {
      ...installed("p/__init__.py", "p/m.py", "p-stubs/__init__.pyi"),
      "site-packages/p-stubs/py.typed": "partial\n",
    };
    expect(where(projectWith(files), "p.m")).toBe("site/p/m.py");
  });

  test("an untyped package is used only on request", () => {
    const files = { ...installed("a.py", "b.py"), "mypy.ini": "[mypy]\n[mypy-a]\nfollow_untyped_imports = True" };
    const project = projectWith(files);
    expect(where(project, "a")).toBe("site/a.py");
    expect(findModule(project, project.host, "b")).toEqual({
      found: false,
      reason: "untyped",
      untypedPath: `${SITE}/b.py`,
    });
    expect(where(projectWith(files, ["--no-site-packages"]), "a")).toBe("not-found");
  });

  test.each([
    { "e.pth": "# note\nimport os\n/work\n" },
    {
      "e.pth": "import __editable___g_finder; __editable___g_finder.install()",
      "__editable___g_finder.py": "MAPPING = {'g': '/work/g'}",
    },
    { "e.pth": "import _editable_impl_g", "_editable_impl_g.py": "F.map_module('g', '/work/g/__init__.py')" },
  ])("follows the editable install %j", (site) => {
    const hooks = Object.fromEntries(Object.entries(site).map(([name, text]) => [`site-packages/${name}`, text]));
    const project = projectWith({ ...hooks, ...empty("/work/g/__init__.py", "/work/g/py.typed", "/work/g/m.py") });
    expect(where(project, "g.m")).toBe("/work/g/m.py");
    expect(moduleNameOf(project, project.host, "/work/g/m.py")).toMatchObject({ name: "g.m", origin: "site-packages" });
  });
});

describe("choosing the sources", () => {
  const tree = empty("src/p/__init__.py", "src/p/ns/m.py", "src/p/s.py", "src/p/s.pyi", "tools/run.py", ".hidden/x.py");

  test("names files by the packages around them", () => {
    const project = projectWith(tree, ["."]);
    expect(sourcesOf(project)).toEqual([
      "src/p/__init__.py p",
      "src/p/ns/m.py p.ns.m",
      "src/p/s.pyi p.s",
      "tools/run.py run",
    ]);
    expect(project.userRoots).toEqual(["/project/tools", "/project/src", "/project"]);
    expect(sourcesOf(projectWith(tree, ["--no-namespace-packages", "src/p/ns"]))).toEqual(["src/p/ns/m.py m"]);
    expect(sourcesOf(projectWith(tree, ["--explicit-package-bases", "tools"]))).toEqual(["tools/run.py tools.run"]);
  });

  test("finds packages, modules and programs by name", () => {
    const variables = { MYPYPATH: "src" };
    expect(sourcesOf(projectWith(tree, ["-p", "p.ns", "-m", "p"], { variables }))).toEqual([
      "src/p/ns/m.py p.ns.m",
      "src/p/__init__.py p",
    ]);
    expect(projectWith(tree, ["-c", "x = 1"]).sources).toMatchObject([{ moduleName: "__main__", text: "x = 1" }]);
  });

  test("takes globs from the config unless the command names something", () => {
    const files = { ...tree, "mypy.ini": "[mypy]\nfiles = src/**/m.py, t*" };
    expect(sourcesOf(projectWith(files))).toEqual(["src/p/ns/m.py p.ns.m", "tools/run.py run"]);
    expect(sourcesOf(projectWith(files, ["tools"]))).toEqual(["tools/run.py run"]);
  });

  test("excludes while searching, but never a file that is named", () => {
    const files = {
      ...empty("a.py", "gen/b.py", "out/c.py", "d/x.py", "d/y.py"),
      ".gitignore": "out/\nd/*.py",
      "d/.gitignore": "!y.py",
    };
    const args = ["--exclude=^gen/", "--exclude-gitignore", "."];
    expect(sourcesOf(projectWith(files, args))).toEqual(["d/y.py y", "a.py a"]);
    expect(sourcesOf(projectWith(files, [...args, "gen/b.py"]))).toContain("gen/b.py b");
    const live = projectWith(files, args, { isLive: true });
    expect(["new.py", "gen/new.py"].map((name) => isNamedSource(live, `${ROOT}/${name}`))).toEqual([true, false]);
  });

  test.each([
    [["gone.py"], "No such file"],
    [["docs"], "no .py or .pyi"],
    [["-p", "gone"], "Can't find a package"],
    [["x", "y"], 'is also the module "m"'],
    [["my-pkg"], "can't be imported"],
    [["--exclude=(", "x"], "not a regular expression"],
  ])("%j is an error", (args, words) => {
    const { problems } = projectWith(empty("docs/a.txt", "x/m.py", "y/m.py", "my-pkg/__init__.py"), args);
    expect(problems).toMatchObject([{ severity: "error", text: expect.stringContaining(words) }]);
  });
});
