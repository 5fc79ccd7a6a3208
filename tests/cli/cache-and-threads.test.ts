import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterEach, beforeEach, describe, expect, test } from "vitest";
import { run } from "../../dist/library.mjs";
import { randomEdit, seededPicker } from "../support/random-edits";

const BIN = path.resolve("dist/eider.js");
const FLAGS = ["--python-version=3.13", "--no-site-packages", "--strict"];
let root: string;

beforeEach(() => {
  root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "eider-")));
  fs.cpSync("fixtures/live", root, { recursive: true });
});
afterEach(() => fs.rmSync(root, { recursive: true, force: true }));

const at = (name) => path.join(root, name);
const edit = (name, from, to) => fs.writeFileSync(at(name), fs.readFileSync(at(name), "utf8").replace(from, to));
const check = (...args) => run([...FLAGS, "-v", ...args, "."], { cwd: root });
const cacheFile = () =>
  at(`.eider_cache/${fs.readdirSync(at(".eider_cache")).find((name) => name.endsWith(".eider"))}`);

/** How many files a cached run checks. It must print what an uncached run does. */
async function filesChecked(...args) {
  const cached = await check(...args);
  expect(cached.stdout).toBe((await check(...args, "--no-incremental")).stdout);
  return Number(/Files checked: (\d+)/.exec(cached.stderr)[1]);
}

describe("the disk cache", () => {
  test("spares an unchanged project all checking, and is ignored by git", async () => {
    expect([await filesChecked(), await filesChecked()]).toEqual([5, 0]);
    expect(fs.readFileSync(at(".eider_cache/.gitignore"), "utf8")).toBe("*\n");
  });

  test("is not written with --no-incremental or --cache-dir=/dev/null", async () => {
    await check("--no-incremental");
    await check("--cache-dir=/dev/null");
    expect(fs.existsSync(at(".eider_cache"))).toBe(false);
  });

  test("checks one file after an edit in a body, and its users after an edit to a signature", async () => {
    await check();
    edit("shop/cart.py", "self.items.append(line)", "self.items.append(sku)");
    expect(await filesChecked()).toBe(1);
    edit("shop/cart.py", "def dearest(self) -> Money", "def dearest(self) -> Line");
    expect(await filesChecked()).toBeLessThan(5);
    expect((await check()).stdout).toContain("till.py:21: error");
  });

  test("sees an edit that keeps the file's size and time", async () => {
    await check();
    const { atime, mtime } = fs.statSync(at("shop/stock.py"));
    edit("shop/stock.py", "# type: int", "# type: str");
    fs.utimesSync(at("shop/stock.py"), atime, mtime);
    expect(await filesChecked()).toBe(2);
  });

  test("sees a new stub, a deleted module and other options", async () => {
    await check();
    fs.writeFileSync(at("shop/stock.pyi"), "class Shelf: ...\n");
    expect(await filesChecked()).toBeGreaterThan(1);
    fs.rmSync(at("shop/money.py"));
    expect(await filesChecked()).toBeGreaterThan(1);
    expect(await filesChecked("--disallow-any-expr")).toBe(4);
  });

  test("sees a change to an installed package", async () => {
    const site = ".venv/lib/python3.13/site-packages";
    fs.mkdirSync(at(`${site}/gear`), { recursive: true });
    const files = {
      ".venv/pyvenv.cfg": "version = 3.13.0\n",
      ".venv/bin": "",
      [`${site}/gear/py.typed`]: "",
      [`${site}/gear/__init__.py`]: "teeth = 12\n",
      "app.py": "import gear\nn: int = gear.teeth\n",
    };
    for (const [name, text] of Object.entries(files)) fs.writeFileSync(at(name), text);
    const status = () => spawnSync(process.execPath, [BIN, "check", "app.py"], { cwd: root, env: {} }).status;
    expect(status()).toBe(0);
    edit(`${site}/gear/__init__.py`, "12", "''");
    expect(status()).toBe(1);
  });

  test("survives a checkout in another folder", async () => {
    await check();
    fs.renameSync(root, `${root}-moved`);
    root = `${root}-moved`;
    expect(await filesChecked()).toBe(0);
  });

  test.each([
    ["truncated", (bytes) => bytes.subarray(0, 400)],
    ["empty", () => ""],
    ["altered", (bytes) => bytes.toString().replace('"line":22', '"line":23')],
    ["from another version", (bytes) => `old${bytes}`],
  ])("is ignored when %s", async (_, damage) => {
    await check();
    fs.writeFileSync(cacheFile(), damage(fs.readFileSync(cacheFile())));
    expect([await filesChecked(), await filesChecked()]).toEqual([5, 0]);
  });

  test("is unharmed by the draft of a killed run", async () => {
    await check();
    fs.writeFileSync(`${cacheFile()}.99.draft`, "half");
    expect(await filesChecked()).toBe(0);
  });

  test("costs only time where it can't be written", async () => {
    expect(await filesChecked("--cache-dir=till.py/cache")).toBe(5);
  });

  test("serves several runs at once", async () => {
    const start = () =>
      new Promise((resolve) => {
        let stdout = "";
        const child = spawn(process.execPath, [BIN, "check", ...FLAGS, "."], { cwd: root });
        child.stdout.on("data", (chunk) => {
          stdout += chunk;
        });
        child.on("close", () => resolve(stdout));
      });
    const outputs = await Promise.all([start(), start(), start()]);
    expect(new Set([...outputs, (await check("--no-incremental")).stdout]).size).toBe(1);
    expect(await filesChecked()).toBe(0);
  });

  test("never changes a result over random edits", async () => {
    const pick = seededPicker(11);
    const names = ["till.py", "shop/__init__.py", "shop/cart.py", "shop/money.py", "shop/stock.py"];
    let checked = 0;
    const rounds = Number(process.env.EIDER_CACHE_EDITS ?? 80);
    for (let round = 0; round < rounds; round++) {
      const name = names[pick(names.length)];
      const text =
        pick(3) === 0
          ? fs.readFileSync(`fixtures/live/${name}`, "utf8")
          : randomEdit(fs.readFileSync(at(name), "utf8"), pick);
      fs.writeFileSync(at(name), text);
      checked += await filesChecked();
    }
    expect(checked).toBeLessThan(3 * rounds);
  }, 600_000);
});

describe("threads and shards", () => {
  beforeEach(() => {
    for (let n = 0; n < 12; n++)
      fs.writeFileSync(at(`part${n}.py`), `from shop import DEFAULT_CART\nsize${n}: int = DEFAULT_CART.notes\n`);
  });

  test("print the same for any number of threads, and fill the cache", async () => {
    const alone = await check("--no-incremental", "-n", "1");
    const shared = await check("-n", "3");
    expect((await check("--no-incremental", "-n", "auto")).stdout).toBe(alone.stdout);
    expect(shared.stderr).toContain("threads: 3");
    expect(shared.stdout).toBe(alone.stdout);
    expect(await filesChecked()).toBe(0);
  });

  test("report a worker that dies", () => {
    fs.writeFileSync(at("die.cjs"), 'if (!require("node:worker_threads").isMainThread) process.exit(3);');
    const args = ["-r", at("die.cjs"), BIN, "check", ...FLAGS, "-n", "2", "shop"];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" });
    expect(status).toBe(2);
    expect(stdout).not.toContain("Success");
    expect(stdout + stderr).toContain("worker thread died");
  });

  test("load the saved compiled code, although the main thread has changed V8's flags", () => {
    fs.writeFileSync(
      at("watch-scripts.cjs"),
      `const vm = require("node:vm");
      vm.Script = class extends vm.Script {
        constructor(...args) {
          super(...args);
          require("node:fs").writeSync(2, this.cachedDataRejected === false ? "loaded " : "compiled ");
        }
      };`,
    );
    const args = ["--require", at("watch-scripts.cjs"), BIN, "check", ...FLAGS, "--no-incremental", "-n", "2", "."];
    expect(spawnSync(process.execPath, args, { cwd: root, encoding: "utf8" }).stderr).toBe("loaded loaded ");
  });

  test("add up to the whole", async () => {
    const errors = ({ stdout }) => stdout.split("\n").filter((line) => line.includes(": error:"));
    const shares = await Promise.all([1, 2, 3].map(async (k) => errors(await check("--shard", `${k}/3`))));
    expect(shares.every((share) => share.length > 0)).toBe(true);
    expect(shares.flat().sort()).toEqual(errors(await check()).sort());
  });

  test("refuse a share that doesn't exist", async () => {
    expect(await check("--shard", "4/3")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--shard takes K/N"),
    });
  });
});
