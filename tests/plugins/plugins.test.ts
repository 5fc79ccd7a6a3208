import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { run } from "../../dist/library.mjs";
import { corePath, createNodeHost } from "../../server/node/node-host";
import { isProjectOutdated, projectForFile } from "../../shared/project/live-project";
import { Workspace } from "../../shared/workspace/workspace";
import { projectWith } from "../support/memory-project";
import { dedent, scratchFolder } from "../support/scratch-folder";

const FLAGS = ["--python-version=3.13", "--no-site-packages", "--no-error-summary"];
const CONFIG = '[tool.eider]\nplugins = ["plugin.js"]\n';

function withPlugin(hooks: string, files: Record<string, string>) {
  const plugin = `module.exports = { name: "shop", codes: ["rule"], ${hooks} };`;
  const folder = scratchFolder({ "pyproject.toml": CONFIG, "plugin.js": plugin, ...files });
  const check = (...args: string[]) => run([...FLAGS, ...args, "."], { cwd: folder.root });
  /** Each line as `file:line code`, or `file:line revealed type`. */
  const findings = async (...args: string[]) => {
    const { stdout, stderr } = await check(...args);
    expect(stderr).toBe("");
    const matches = stdout.matchAll(/^(\S+): (?:note: Revealed type is "(.*)"|error: .*\[(.*)\])$/gm);
    return [...matches].map(([, place, type, code]) => `${place} ${type ?? code}`);
  };
  return { ...folder, check, findings };
}

test("the manual's example is the tested one", async () => {
  const manual = fs.readFileSync("docs/plugins.md", "utf8");
  const { stdout, status } = await run([...FLAGS, "--no-incremental"], { cwd: "fixtures/plugin" });
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^shop\/prices.py:5: .*\[shop\/unwrap-first\]\n$/)]);
  for (const name of ["unwrap-first.js", "pyproject.toml", "shop/prices.py"])
    expect(manual).toContain(fs.readFileSync(`fixtures/plugin/${name}`, "utf8"));
  expect(manual).toContain(stdout);
});

describe("hooks", () => {
  test("change the signature and the result of a method, also through a subclass", async () => {
    const hooks = `
      signatures: { "a.Db.get": ({ signature }, cx) =>
        ({ ...signature, parameters: [{ name: "key", type: cx.instance("builtins.str") }] }) },
      calls: { "a.Db.get": ({ args }, cx) =>
        args[0].value === "ids" ? cx.union([cx.instance("builtins.list", [cx.literal(1)]), cx.none]) : undefined }`;
    const source = dedent`
      class Db:
          def get(self, *keys: object) -> object: ...
      class Sql(Db): ...
      reveal_type(Sql().get("ids"))
      reveal_type(Db().get("other"))
      Db().get(1)
      reveal_type({"a": 1}.get("ids"))
    `;
    expect(await withPlugin(hooks, { "a.py": source }).findings()).toEqual([
      "a.py:4 list[Literal[1]] | None",
      "a.py:5 object",
      "a.py:6 arg-type",
      "a.py:7 int | None",
    ]);
  });

  test("give an attribute's type", async () => {
    const hooks = `attributes: { "a.Box.items": ({ receiver }, cx) => cx.tuple([receiver.args[0], cx.any]) }`;
    const source = "class Box[T]:\n    items: object\nreveal_type(Box[int]().items)\n";
    expect(await withPlugin(hooks, { "a.py": source }).findings()).toEqual(["a.py:3 tuple[int, Any]"]);
  });

  const CLASS_HOOKS = `classes: {
    "lib.record": ({ fields, args }, cx) => {
      for (const field of fields) if (field.name === "id") cx.report("rule", "id is reserved", field);
      const parameters = fields.map(({ name, type, hasValue }) => ({ name, type, kind: "keyword", hasDefault: hasValue }));
      return { __init__: { signature: { parameters, returns: cx.none } }, table: { type: cx.literal(args[0].value), isReadOnly: true } };
    },
    "lib.Model": ({ instance }) => ({ first: { signature: { parameters: [], returns: instance }, isClassMethod: true } }),
    "lib.Meta": ({ instance }, cx) => ({ kind: { type: cx.classOf(instance), isClassVariable: true } }),
  }`;
  const CLASS_FILES = {
    "lib.py": "from typing import Any\ndef record(table: str) -> Any: ...\nclass Model: ...\nclass Meta(type): ...\n",
    "a.py":
      'import lib\n@lib.record("users")\nclass User(lib.Model, metaclass=lib.Meta):\n    age: int\n    id: int = 0\n',
    "b.py":
      "from a import User\nreveal_type(User(age=1).table)\nreveal_type(User.first())\nreveal_type(User.kind)\nUser(age=1).table = 'users'\n",
  };

  test("add members from a decorator, a base and a metaclass", async () => {
    expect(await withPlugin(CLASS_HOOKS, CLASS_FILES).findings()).toEqual([
      "a.py:5 shop/rule",
      "b.py:2 Literal['users']",
      "b.py:3 a.User",
      "b.py:4 type[a.User]",
      "b.py:5 misc",
    ]);
  });

  test("follow an edit, from the disk cache and in an editor", async () => {
    const { findings, write, root, at } = withPlugin(CLASS_HOOKS, CLASS_FILES);
    const { project } = liveProject(root, true);
    const workspace = new Workspace(project, { live: true });
    const liveCodes = () => workspace.diagnostics(corePath(at("b.py"))).map(({ code }) => code);
    expect([...(await findings()), ...liveCodes()].join()).not.toContain("arg-type");
    const edited = CLASS_FILES["a.py"].replace("age: int", "age: str");
    workspace.setText(corePath(at("a.py")), edited);
    write({ "a.py": edited });
    expect(await findings()).toContain("b.py:2 arg-type");
    expect(liveCodes()).toContain("arg-type");
  });

  test("read a type expression", async () => {
    const hooks = `types: { "a.Vector": ({ args: [item, size] }, cx) => {
      if (typeof size?.value === "number") return cx.tuple(Array(size.value).fill(item.type));
      cx.report("rule", "needs a size");
      return cx.any;
    } }`;
    const source = "class Vector: ...\ndef f(v: Vector[float, 2]) -> None:\n    reveal_type(v)\nw: Vector[int]\n";
    expect(await withPlugin(hooks, { "a.py": source }).findings()).toEqual([
      "a.py:3 tuple[float, float]",
      "a.py:4 shop/rule",
    ]);
  });
});

const REPORTS_LEN = `calls: { "builtins.len": (_, cx) => cx.report("rule", "no len") }`;

describe("a plugin's error code", () => {
  test("can be ignored and disabled like any other", async () => {
    const files = {
      "a.py": 'len("")\nlen("")  # type: ignore[shop/rule]\nx = 1  # type: ignore[shop/rule]\n',
      "b.py": '# mypy: disable-error-code="shop/rule"\nlen("")\n',
    };
    const { findings, check } = withPlugin(REPORTS_LEN, files);
    expect(await findings("--warn-unused-ignores")).toEqual(["a.py:1 shop/rule", "a.py:3 unused-ignore"]);
    expect(await findings("--disable-error-code=shop/rule")).toEqual([]);
    expect((await check("--disable-error-code=shop/rules")).stderr).toContain('Did you mean "shop/rule"?');
  });

  test("doesn't change which overload is chosen", async () => {
    const { findings } = withPlugin(REPORTS_LEN, { "a.py": 'reveal_type(max(len(""), 2))\n' });
    expect((await findings()).sort()).toEqual(["a.py:1 int", "a.py:1 shop/rule"]);
  });
});

describe("a plugin that fails", () => {
  test.each([
    ['() => { throw new Error("boom") }', "boom"],
    ['() => "int"', "expected a type"],
    ['(_, cx) => cx.instance("no.Such")', 'there is no class "no.Such"'],
    ['(_, cx) => cx.report("other", "")', '"other" is not among its codes'],
    ['() => require("./late.json")', "must be required while the plugin loads"],
  ])("with %s is reported once, and the check goes on", async (hook, words) => {
    const source = 'len("")  # type: ignore\nlen("")\nx: int = ""\n';
    const files = { "a.py": source, "b.py": source, "late.json": "1" };
    const { check, findings } = withPlugin(`calls: { "builtins.len": ${hook} }`, files);
    expect(await findings()).toEqual(["a.py:1 plugin-error", "a.py:3 assignment", "b.py:3 assignment"]);
    const { stdout, status } = await check();
    expect([status, stdout]).toEqual([2, expect.stringContaining('"shop" failed in calls["builtins.len"]: ')]);
    expect(stdout).toContain(words);
  });

  test("on a class is reported at the class", async () => {
    const { findings } = withPlugin('classes: { "a.Base": () => ({ x: {} }) }', {
      "a.py": "class Base: ...\nclass One(Base): ...\nclass Two(Base): ...\n",
    });
    expect(await findings()).toEqual(["a.py:2 plugin-error"]);
  });

  test.each([
    [undefined, "no such JavaScript file"],
    ["throw new Error('boom')", "boom"],
    ["\nmodule.exports = {{", "plugin.js:2"],
    ["export default {}", "must be CommonJS"],
    ["module.exports = {}", 'needs a "name"'],
    ["module.exports = { name: 'a', call: {} }", '"call" is none of'],
    ["module.exports = { name: 'a', calls: { len() {} } }", "needs a full name"],
  ])("to load, as %j does, is an error in the config", async (plugin, words) => {
    const { root } = scratchFolder({ "pyproject.toml": CONFIG, "a.py": "", ...(plugin && { "plugin.js": plugin }) });
    const { stdout, stderr, status } = await run(["--no-site-packages", "."], { cwd: root });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^pyproject.toml:2: error: Can't load the plugin/)]);
    expect(stderr).toContain(words);
    expect(stdout).not.toContain("Success");
  });
});

test("the cache follows every file that a plugin is made of", async () => {
  const hooks = `dataFiles: ["words.txt"], calls: { "builtins.len": ((first) => (_, cx) =>
    cx.report("rule", first + require("fs").readFileSync(__dirname + "/words.txt")))(require("helper")) }`;
  const helper = "node_modules/helper/index.js";
  const files = { "a.py": 'len("")\n', "words.txt": "b", [helper]: 'module.exports = "a"' };
  const { check, write } = withPlugin(hooks, files);
  expect((await check()).stdout).toContain("error: ab ");
  expect((await check("-v")).stderr).toContain("Files checked: 0");
  write({ [helper]: 'module.exports = "c"' });
  expect((await check()).stdout).toContain("error: cb ");
  write({ "words.txt": "d" });
  expect((await check()).stdout).toContain("error: cd ");
});

test("worker threads load plugins too", async () => {
  // The main thread waits until a worker has taken a file, so that it can't do all the work itself.
  const hooks = `calls: { "builtins.len": (_, cx) => {
    const { isMainThread } = require("worker_threads"), fs = require("fs"), mark = __dirname + "/mark";
    if (!isMainThread) fs.writeFileSync(mark, "");
    for (let turn = 0; turn < 2000 && !fs.existsSync(mark); turn++) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    cx.report("rule", isMainThread ? "main" : "worker");
  } }`;
  const { stdout } = await withPlugin(hooks, { "a.py": 'len("")\n', "b.py": 'len("")\n' }).check("-n", "2");
  expect(stdout).toContain("b.py:1: error: worker");
}, 30_000);

function liveProject(root: string, trusted: boolean) {
  const workspaceFolder = corePath(root);
  const flags = { settings: { noSitePackages: true, pythonVersion: [3, 13] as const } };
  const settings = { host: createNodeHost({ live: true }), workspaceFolder, flags, trusted };
  return projectForFile(new Map(), settings, `${workspaceFolder}/a.py`);
}

test("an editor runs a plugin only once it is trusted, and starts afresh when the plugin changes", () => {
  const { root, at } = withPlugin('dataFiles: [require("fs").writeFileSync(__dirname + "/ran", "") ?? "ran"]', {});
  expect(liveProject(root, false).problems).toMatchObject([
    { severity: "warning", text: expect.stringContaining("trust") },
  ]);
  expect(fs.existsSync(at("ran"))).toBe(false);
  const trusted = liveProject(root, true);
  expect([trusted.problems, fs.existsSync(at("ran"))]).toEqual([[], true]);
  expect(isProjectOutdated(trusted, [corePath(at("plugin.js"))])).toBe(true);
});

test("each of mypy's other plugins gets one warning, and Eider's list doesn't replace mypy's", () => {
  const config =
    '[tool.mypy]\nplugins = ["pydantic.mypy", "mypy_django_plugin.main", "own.py", "own.py"]\n[tool.eider]\nplugins = []\n';
  const { problems, options } = projectWith({ "pyproject.toml": config, "a.py": "" }, ["."]);
  expect(options.plugins).toContain("pydantic.mypy");
  expect(problems.map(({ severity, text }) => `${severity}: ${text}`)).toEqual([
    expect.stringMatching(/^warning: .*"mypy_django_plugin.main".*querysets/),
    expect.stringMatching(/^warning: .*"own.py".*declared types/),
  ]);
});
