import fs from "node:fs";
import { expect, test } from "vitest";
import { Client, PULLS, WATCHES } from "./client";

const WRONG = 'n: int = ""\n';
const VENV = { ".venv/pyvenv.cfg": "version = 3.12.0\n", ".venv/lib/python3.12/site-packages/README": "" };

test("open, edit, diagnostics, hover and completion", async () => {
  const textDocument = {
    publishDiagnostics: { versionSupport: true },
    hover: { contentFormat: ["markdown"] },
    completion: { completionItem: { documentationFormat: ["markdown"] } },
  };
  const client = await Client.start(
    { "a.py": 'def shout(word: str) -> int:\n    """Says it *loudly*."""\n    return word\n' },
    { ...WATCHES, textDocument },
  );
  client.open("a.py");
  expect(await client.shows("a.py", "3:return-value")).toMatchObject({
    diagnostics: [{ severity: 1, source: "eider" }],
  });
  client.edit("a.py", 2, 11, 15, "len(word)");
  expect((await client.shows("a.py")).version).toBe(2);
  expect((await client.ask("hover", "a.py", 0, 5)).contents.value).toBe(
    "```python\ndef shout(word: str) -> int\n```\n\n---\n\nSays it *loudly*.",
  );
  client.edit("a.py", 2, 19, 19, ".");
  const { items } = await client.ask("completion", "a.py", 2, 20);
  const resolved = await client.request(
    "completionItem/resolve",
    items.find(({ label }) => label === "upper"),
  );
  expect(resolved).toMatchObject({
    kind: 2,
    detail: expect.stringContaining("def str.upper("),
    documentation: { value: expect.stringContaining("uppercase") },
  });
});

test("a keystroke in a body checks that function alone", async () => {
  const text = "def one() -> int:\n    return 1\ndef two() -> int:\n    return one()\n";
  const client = await Client.start({ "a.py": text }, WATCHES, { initializationOptions: { traceQueries: true } });
  client.open("a.py");
  await client.shows("a.py");
  await client.ask("hover", "a.py", 0, 5);
  await client.ask("hover", "a.py", 0, 5);
  const before = client.said("window/logMessage").length;
  client.edit("a.py", 1, 11, 12, "''");
  await client.shows("a.py", "2:return-value");
  await client.until(() =>
    expect(JSON.stringify(client.said("window/logMessage").slice(before)).match(/(?<!of )target\([\w.]+/g)).toEqual([
      "target(a.one",
    ]),
  );
});

test("closed files are checked in the background, with progress, and follow an unsaved edit", async () => {
  const users = Object.fromEntries(
    Array.from({ length: 30 }, (_, n) => [`use${n}.py`, "from lib import size\nn: str = size\n"]),
  );
  const client = await Client.start(
    { "lib.py": "size = 1\n", ...users },
    { ...WATCHES, window: { workDoneProgress: true } },
  );
  await client.shows("use29.py", "2:assignment");
  await client.until(() => expect(client.said("$/progress").at(-1)?.value.kind).toBe("end"));
  client.open("lib.py", "size = ''\n");
  await client.shows("use29.py");
  client.notify("textDocument/didClose", { textDocument: { uri: client.uri("lib.py") } });
  await client.shows("use29.py", "2:assignment");
  fs.rmSync(`${client.root}/use29.py`);
  client.changed("use29.py");
  await client.shows("use29.py");
});

test("settings change the flags, and can limit checking to open files", async () => {
  const client = await Client.start(
    { "a.py": "def f(x): ...\n", "b.py": WRONG },
    { workspace: { ...WATCHES.workspace, configuration: true } },
  );
  client.open("a.py");
  await client.shows("b.py", "1:assignment");
  client.settings = { args: ["--strict"], checkWorkspace: false };
  client.notify("workspace/didChangeConfiguration", { settings: null });
  await client.shows("a.py", "1:no-untyped-def");
  await client.shows("b.py");
  client.notify("workspace/didChangeConfiguration", { settings: { eider: { args: "--strict" } } });
  await client.shows("a.py");
  expect(client.said("window/showMessage")[0].message).toMatch(/"args" must be a list of strings/);
});

test("with a client that offers nothing, the server watches files, configs and installs", async () => {
  const client = await Client.start({ ...VENV, "a.py": "import near\nimport gadget\ndef f(x): ...\n" }, {});
  client.open("a.py");
  await client.shows("a.py", "1:import-not-found", "2:import-not-found");
  client.write({ "near.py": "" });
  await client.shows("a.py", "2:import-not-found");
  client.write({
    ".venv/lib/python3.12/site-packages/gadget/__init__.py": "",
    ".venv/lib/python3.12/site-packages/gadget/py.typed": "",
  });
  await client.shows("a.py");
  client.write({ "mypy.ini": "[mypy]\nstrict = True\nno_such_option = 1\n" });
  await client.shows("a.py", "3:no-untyped-def");
  await client.shows("mypy.ini", "3:undefined");
  expect(await client.ask("hover", "a.py", 2, 4)).toMatchObject({ contents: { kind: "plaintext" } });
});

test("pulls answer for any file, with result ids, and for the workspace", async () => {
  const client = await Client.start({ "a.py": WRONG, "b.py": "" }, PULLS);
  const first = await client.ask("diagnostic", "a.py");
  expect(first).toMatchObject({ kind: "full", items: [{ code: "assignment" }] });
  expect(await client.ask("diagnostic", "a.py", 0, 0, { previousResultId: first.resultId })).toEqual({
    kind: "unchanged",
    resultId: first.resultId,
  });
  client.write({ "b.py": WRONG });
  client.changed("b.py");
  const { items } = await client.request("workspace/diagnostic", {
    previousResultIds: [{ uri: client.uri("a.py"), value: first.resultId }],
  });
  expect(items).toMatchObject([
    { uri: client.uri("a.py"), kind: "unchanged" },
    { uri: client.uri("b.py"), kind: "full", version: null, items: [{ code: "assignment" }] },
  ]);
  expect(client.said("textDocument/publishDiagnostics")).toEqual([]);
});

test("each root of a workspace has its own config, and roots come and go", async () => {
  const client = new Client({
    "one/mypy.ini": "[mypy]\nstrict = True\n",
    "one/a.py": "def f(x): ...\n",
    "two/a.py": `def f(x): ...\n${WRONG}`,
  });
  const [one, two] = ["one", "two"].map((name) => ({ name, uri: client.uri(name) }));
  await client.initialize(WATCHES, { workspaceFolders: [one] });
  await client.shows("one/a.py", "1:no-untyped-def");
  client.notify("workspace/didChangeWorkspaceFolders", { event: { added: [two], removed: [one] } });
  await client.shows("two/a.py", "2:assignment");
  await client.shows("one/a.py");
});

test("untitled buffers, stray files, links and the client's spelling of a URI", async () => {
  const client = new Client({ "in/lib.py": "size = 1\n", "in/a+b.py": "", "out/near.py": "size = 1\n" });
  fs.symlinkSync(`${client.root}/in`, `${client.root}/link`);
  await client.initialize(WATCHES, { rootUri: client.uri("in") });
  const uses = (name: string) => `from ${name} import size\nn: str = size\n`;
  client.open("untitled:Untitled-1", uses("lib"));
  await client.shows("untitled:Untitled-1", "2:assignment");
  client.open("out/stray.py", uses("near"));
  await client.shows("out/stray.py", "2:assignment");
  const spelled = `${client.uri("in")}/a%2bb.py`;
  client.open(spelled, WRONG);
  await client.shows(spelled, "1:assignment");
  client.open("link/lib.py", "size = ''\n");
  await client.shows("untitled:Untitled-1");
});

test.each([
  ["utf-16", 11],
  ["utf-32", 10],
  ["utf-8", 13],
])("positions in %s", async (encoding, column) => {
  const client = new Client();
  const { capabilities } = await client.initialize({ ...WATCHES, general: { positionEncodings: [encoding] } });
  expect(capabilities.positionEncoding).toBe(encoding);
  client.open("a.py", 'x = ("🚀", ghost)\n');
  expect((await client.shows("a.py", "1:name-defined")).diagnostics[0].range.start.character).toBe(column);
  client.edit("a.py", 0, column, column + 5, "1");
  await client.shows("a.py");
});

test("a notebook's cells are one module", async () => {
  const client = await Client.start({});
  const texts = ["%matplotlib inline\nsize = 1", "import asyncio\nawait asyncio.sleep(1)\nn: str = size"];
  const cellTextDocuments = texts.map((text, n) => ({ uri: `cell:${n}`, languageId: "python", version: 1, text }));
  const notebookDocument = {
    uri: client.uri("n.ipynb"),
    notebookType: "jupyter",
    version: 1,
    cells: cellTextDocuments.map(({ uri }) => ({ kind: 2, document: uri })),
  };
  client.notify("notebookDocument/didOpen", { notebookDocument, cellTextDocuments });
  await client.shows("cell:0");
  await client.shows("cell:1", "3:assignment");
  expect(await client.ask("definition", "cell:1", 2, 10)).toMatchObject([
    { uri: "cell:0", range: { start: { line: 1, character: 0 } } },
  ]);
  const change = {
    cells: { textContent: [{ document: { uri: "cell:0", version: 2 }, changes: [{ text: "size = ''" }] }] },
  };
  client.notify("notebookDocument/didChange", { notebookDocument, change });
  await client.shows("cell:1");
});

test("an interpreter inside the workspace runs only once it is trusted", async () => {
  const client = new Client({ "a.py": WRONG, "mypy.ini": "[mypy]\npython_executable = ./tools/python\n" });
  client.write({ "tools/python": `#!/bin/sh\ntouch '${client.root}/ran'\n` });
  fs.chmodSync(`${client.root}/tools/python`, 0o755);
  await client.initialize(PULLS);
  await client.ask("diagnostic", "a.py");
  expect(fs.existsSync(`${client.root}/ran`)).toBe(false);
  client.notify("workspace/didChangeConfiguration", { settings: { eider: { trusted: true } } });
  await client.ask("diagnostic", "a.py");
  expect(fs.existsSync(`${client.root}/ran`)).toBe(true);
});
