// An unchanged check plays back the record of the last run, and any change must stop it from doing so.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { Journal } from "../../server/node/journal";
import { scratchFolder } from "../support/scratch-folder";

const BIN = path.resolve("dist/eider.js");
const SITE = ".venv/lib/python3.13/site-packages";
const PROJECT = {
  ".git/HEAD": "",
  ".venv/pyvenv.cfg": "version = 3.13.0\n",
  [`${SITE}/gear/py.typed`]: "",
  [`${SITE}/gear/__init__.py`]: "teeth = 12\n",
  "app/__init__.py": "",
  "app/main.py": "import gear, extra\nfrom app.size import size\nn: int = gear.teeth + size\ndef f(x): ...\n",
  "app/size.py": "size = 11\n",
};

/** Reports what a run read and loaded. It also sets the clock, so that no test waits for files to age. */
const SPY = `
const fs = require("node:fs");
const { CLOCK, EDIT_AFTER_READING } = process.env;
const now = Date.now;
Date.now = () => (CLOCK ? Number(CLOCK) : now() + 60_000);
const opened = [];
for (const name of ["readFileSync", "openSync"]) {
  const real = fs[name];
  fs[name] = (file, ...rest) => {
    const result = real(file, ...rest);
    if (name === "readFileSync" && file === EDIT_AFTER_READING) fs.writeFileSync(file, "size = ''\\n");
    opened.push(String(file));
    return result;
  };
}
if (process.argv.includes("check"))
  process.on("exit", () => fs.writeSync(3, JSON.stringify({ opened, modules: process.moduleLoadList })));
`;

function project(more = {}) {
  const folder = scratchFolder({ ...PROJECT, ...more });
  const spy = scratchFolder({ "spy.cjs": SPY }).at("spy.cjs");
  const check = (args = [], env = {}) => {
    const { status, stdout, stderr, output } = spawnSync(process.execPath, ["-r", spy, BIN, "check", ...args, "app"], {
      cwd: folder.root,
      env,
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe", "pipe"],
    });
    const { opened, modules } = JSON.parse(output[3]);
    return {
      result: { status, stdout, stderr },
      modules,
      loadsChecker: opened.some((file) => file.endsWith("check.js")),
      isPlayedBack: !opened.some((file) => file.endsWith(".py")),
    };
  };
  const records = () =>
    fs
      .readdirSync(folder.root, { recursive: true })
      .filter((name) => String(name).endsWith(".run"))
      .map(folder.at);
  return { ...folder, check, records };
}

describe("an unchanged check", () => {
  test("prints the same, and loads neither the checker, nor a source, nor Node's streams or digests", () => {
    const { check } = project({ "mypy.ini": "[mypy]\nno_such_option = 1\n" });
    const [first, second] = [check(), check()];
    expect(first).toMatchObject({ loadsChecker: true, isPlayedBack: false, result: { status: 1 } });
    expect(first.result.stderr).toContain("no_such_option");
    expect(second).toMatchObject({ loadsChecker: false, isPlayedBack: true, result: first.result });
    expect(second.modules.filter((name) => /^NativeModule (stream|net|crypto)$/.test(name))).toEqual([]);
  });

  test("finds its record wherever the cache is", () => {
    const { check, write, records } = project({ "caches/README": "" });
    for (const [args, env] of [
      [["--cache-dir=caches/a"], {}],
      [["--cache-dir", "caches/b"], {}],
      [[], { EIDER_CACHE_DIR: "caches/c" }],
    ]) {
      check(args, env);
      expect(check(args, env).loadsChecker).toBe(false);
    }
    write({ "mypy.ini": "[mypy]\ncache_dir = caches/d\n" });
    expect([check().isPlayedBack, check().isPlayedBack]).toEqual([false, true]);
    expect(
      records()
        .map((file) => path.basename(path.dirname(file)))
        .sort(),
    ).toEqual(["a", "b", "c", "d"]);
  });

  test("is recorded anew after files are touched, and is not put off by a passing file", () => {
    const { check, write, at } = project();
    check();
    write(PROJECT);
    expect(check().isPlayedBack).toBe(false);
    write({ "app/.main.py.swp": "" });
    fs.rmSync(at("app/.main.py.swp"));
    expect(check().isPlayedBack).toBe(true);
  });

  test("keeps only the latest records", () => {
    const { check, write, records } = project();
    write(Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`.eider_cache/000000${10 + n}.run`, ""])));
    check();
    expect(records()).toHaveLength(16);
    expect(check().isPlayedBack).toBe(true);
  });
});

describe("a record is not played back after", () => {
  const relink = (at, target, name) => {
    fs.rmSync(at(name), { force: true });
    fs.symlinkSync(at(target), at(name));
  };
  const CHANGES = {
    "an edit that keeps the size and the time": {
      before: ({ at }) => fs.utimesSync(at("app/size.py"), 1000, 1000),
      change({ write, at }) {
        write({ "app/size.py": "size = ''\n" });
        fs.utimesSync(at("app/size.py"), 1000, 1000);
      },
    },
    "a new file": { change: ({ write }) => write({ "app/new.py": "" }) },
    "a deleted file": { change: ({ at }) => fs.rmSync(at("app/size.py")) },
    "a module that was missing": { change: ({ write }) => write({ "extra.py": "" }) },
    "a file in a folder that was empty": {
      before: ({ at }) => fs.mkdirSync(at("app/empty")),
      change: ({ write }) => write({ "app/empty/new.py": "" }),
    },
    "a new config file": { change: ({ write }) => write({ "mypy.ini": "[mypy]\nstrict = True\n" }) },
    "an edit to the config": {
      before: ({ write }) => write({ "pyproject.toml": "[project]\n" }),
      change: ({ write }) => write({ "pyproject.toml": "[tool.mypy]\nstrict = true\n" }),
    },
    "an edit to a file of arguments": {
      args: ["@flags"],
      before: ({ write }) => write({ flags: "" }),
      change: ({ write }) => write({ flags: "--strict\n" }),
    },
    "an install": { change: ({ write }) => write({ [`${SITE}/extra/__init__.py`]: "" }) },
    "an upgrade": { change: ({ write }) => write({ [`${SITE}/gear/__init__.py`]: "teeth = ''\n" }) },
    "an edit to what another thread read": {
      args: ["-n", "3"],
      change: ({ write }) => write({ [`${SITE}/gear/__init__.py`]: "teeth = ''\n" }),
    },
    "a link to a file is turned to another": {
      before({ write, at }) {
        write({ "spare/a": "size = 11\n", "spare/b": "size = ''\n" });
        relink(at, "spare/a", "app/size.py");
      },
      change: ({ at }) => relink(at, "spare/b", "app/size.py"),
    },
    "a link to a folder is turned to another": {
      before({ write, at }) {
        write({ "spare/a/m.py": "", "spare/b/m.py": "x: int = ''\n" });
        relink(at, "spare/a", "app/sub");
      },
      change: ({ at }) => relink(at, "spare/b", "app/sub"),
    },
    "a new baseline": { change: ({ check }) => check(["--write-baseline"]) },
    "a change of a variable": { before: ({ write }) => write({ "stubs/extra.pyi": "" }), env: { MYPYPATH: "stubs" } },
    "colour is asked for": { env: { FORCE_COLOR: "1" } },
  };

  test.each(Object.keys(CHANGES))("%s", (name) => {
    const { args = [], env = {}, before, change } = CHANGES[name];
    const folder = project();
    before?.(folder);
    const old = folder.check(args).result;
    expect(folder.check(args).isPlayedBack).toBe(true);
    change?.(folder);
    const { result } = folder.check(args, env);
    expect(result).not.toEqual(old);
    expect(result).toEqual(folder.check([...args, "--no-incremental"], env).result);
  });

  test("an edit during the run", () => {
    const { check, at } = project();
    check([], { EDIT_AFTER_READING: at("app/size.py") });
    expect(check().result.stdout).toContain("[operator]");
  });

  test.each([
    ["truncated", (bytes) => bytes.subarray(0, bytes.length - 9)],
    ["emptied", () => ""],
    ["altered", (bytes) => Buffer.from(bytes.toString("latin1").replace('"status":1', '"status":0'), "latin1")],
  ])("it is %s", (_, damage) => {
    const { check, records } = project();
    const { result } = check();
    fs.writeFileSync(records()[0], damage(fs.readFileSync(records()[0])));
    expect(check()).toMatchObject({ isPlayedBack: false, result });
    expect(check()).toMatchObject({ isPlayedBack: true, result });
  });
});

describe("no record is left by a run", () => {
  test.each([
    ["that is verbose", ["-v"], {}],
    ["that writes JUnit XML", ["--junit-xml=out.xml"], {}],
    ["that writes a baseline", ["--write-baseline"], {}],
    ["without a cache", ["--no-incremental"], {}],
    ["whose config turns the cache off", [], { "mypy.ini": "[mypy]\nincremental = False\n" }],
    ["of other text", ["--shadow-file", "app/size.py", "app/__init__.py"], {}],
    ["that ends with status 2", [], { "app/broken.py": "def (:\n" }],
    [
      "with a plugin",
      [],
      {
        "pyproject.toml": '[tool.eider]\nplugins = ["p.cjs"]\n',
        "p.cjs": 'module.exports = { name: "p" };',
      },
    ],
  ])("%s", (name, args, files) => {
    const { check, records } = project(files);
    expect(check(args).result.status === 2).toBe(name.includes("status 2"));
    expect(records()).toEqual([]);
  });

  test.skipIf(process.platform === "win32")("that asks an interpreter", () => {
    const { check, records, at } = project({ "tools/py": `#!/bin/sh\necho '{"version": [3, 13], "paths": []}'\n` });
    fs.chmodSync(at("tools/py"), 0o755);
    expect(check(["--python-executable=tools/py"]).result.status).toBe(1);
    expect(records()).toEqual([]);
  });

  test("that starts in the tick in which a file was written", () => {
    const { check, records, at } = project();
    check([], { CLOCK: String(Math.ceil(fs.statSync(at("app/size.py")).ctimeMs)) });
    expect(records()).toEqual([]);
  });

  test("whose cache can't be written", () => {
    const { check, records } = project();
    expect(check(["--cache-dir=app/size.py/cache"]).result).toEqual(check(["--no-incremental"]).result);
    expect(records()).toEqual([]);
  });
});

describe("the journal", () => {
  const trusts = (mtimeMs, ctimeMs) => {
    const journal = new Journal(100_500);
    journal.noteFile("/a.py", { mtimeMs, ctimeMs, isFile: () => true } as fs.Stats);
    return journal.observations() !== undefined;
  };

  test("trusts a stamp once a tick of the disk's clock has passed", () => {
    expect([trusts(100_450.5, 100_450.5), trusts(100_000.5, 100_000.5)]).toEqual([false, true]);
    expect([trusts(99_000, 99_000), trusts(98_000, 98_000)]).toEqual([false, true]);
    expect([trusts(5, 900_000.5), trusts(900_000.5, 5)]).toEqual([false, true]);
  });

  test("gives up when two threads saw different things, or a read failed by chance", () => {
    const [split, unlucky] = [new Journal(0), new Journal(0)];
    split.note("kind", "/a.py", "file");
    split.merge([["kind", "/a.py", null]]);
    unlucky.noteFailedRead("/a.py", { code: "EMFILE" });
    expect([split.observations(), unlucky.observations()]).toEqual([undefined, undefined]);
  });
});

describe("output larger than a pipe", () => {
  const start = (...nodeArgs) => {
    const { root } = scratchFolder({ "a.py": "reveal_type(1)\n".repeat(9000) });
    return spawn(process.execPath, [...nodeArgs, BIN, "check", "a.py"], { cwd: root, env: {} });
  };

  test("arrives whole through a pipe that doesn't block", async () => {
    // Making the stream sets the pipe not to block.
    const child = start("-r", scratchFolder({ "s.cjs": "process.stdout;" }).at("s.cjs"));
    await once(child.stdout, "readable");
    expect((await text(child.stdout)).split("\n")).toHaveLength(9002);
  });

  test("is no failure when the reader leaves", async () => {
    const child = start();
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
  });
});
