import { spawn } from "node:child_process";
import { expect, test } from "vitest";
import { Client, PULLS, WATCHES } from "./client";

test("the life of a connection", async () => {
  const client = new Client({ "a.py": "" });
  await expect(client.ask("hover", "a.py", 0, 0)).rejects.toMatchObject({ code: -32002 });
  await client.initialize(WATCHES);
  await expect(client.initialize({})).rejects.toMatchObject({ code: -32600 });
  expect(await client.request("shutdown")).toBeNull();
  await expect(client.ask("hover", "a.py", 0, 0)).rejects.toMatchObject({ code: -32600 });
  client.notify("exit");
  expect(await client.exited).toBe(0);
});

test("it ends with status 1 on an exit without a shutdown, a closed pipe, or the editor's death", async () => {
  const editor = spawn(process.execPath, ["-e", "process.stdin.resume()"]);
  const clients = await Promise.all([
    Client.start({}),
    Client.start({}),
    Client.start({}, WATCHES, { processId: editor.pid }),
  ]);
  clients[0].notify("exit");
  clients[1].server.stdin.end();
  editor.stdin.end();
  expect(await Promise.all(clients.map(({ exited }) => exited))).toEqual([1, 1, 1]);
});

test("malformed messages get errors, and the server goes on", async () => {
  const client = await Client.start({ "a.py": "x = 1\n" });
  client.sendRaw("{not json");
  client.sendRaw("null");
  client.server.stdin.write("Nonsense: 1\r\n\r\n");
  client.notify("textDocument/didChange", {});
  client.notify("$/cancelRequest");
  await expect(client.request("no/such")).rejects.toMatchObject({ code: -32601 });
  await expect(client.request("textDocument/hover", {})).rejects.toMatchObject({ code: -32602 });
  expect(client.received.filter(({ id }) => id === null).map(({ error }) => error.code)).toEqual([
    -32700, -32600, -32700,
  ]);
  expect(await client.ask("hover", "a.py", 99, 99)).toBeNull();
  expect((await client.ask("hover", "a.py", 0, 0)).contents.value).toBe("(variable) x: int");
});

test("a hover overtakes a long pull, and cancelling that pull spoils nothing", async () => {
  const text = Array.from(
    { length: 3000 },
    (_, n) => `def f${n}() -> int:\n    return ${n === 2999 ? "''" : n}\n`,
  ).join("");
  const client = await Client.start({ "a.py": text }, PULLS);
  const cancelled = client.ask("diagnostic", "a.py");
  client.cancelLast();
  await expect(cancelled).rejects.toMatchObject({ code: -32800 });
  const pulled = client.ask("diagnostic", "a.py");
  expect(await Promise.race([pulled, client.ask("hover", "a.py", 0, 4)])).toHaveProperty("contents");
  expect((await pulled).items).toMatchObject([{ code: "return-value" }]);
});

test("every feature answers in the protocol's shapes", async () => {
  const text =
    "class Base:\n    def run(self, n: int):\n        return [n]\nclass Kid(Base): ...\nKid().run(1)\nPath\n";
  const client = await Client.start(
    { "a.py": text, "b.py": "import a\n" },
    { ...WATCHES, textDocument: { publishDiagnostics: { tagSupport: { valueSet: [1, 2] } } } },
  );
  client.open("a.py");
  const uri = client.uri("a.py");
  const range = { start: { line: 0, character: 0 }, end: { line: 6, character: 0 } };
  expect(await client.ask("signatureHelp", "a.py", 4, 10)).toMatchObject({
    signatures: [{ label: "run(n: int) -> list[int]", parameters: [{ label: "n: int" }] }],
  });
  expect(await client.ask("references", "a.py", 4, 7, { context: { includeDeclaration: false } })).toMatchObject([
    { uri, range: { start: { line: 4 } } },
  ]);
  expect(await client.ask("documentHighlight", "a.py", 4, 7)).toMatchObject([{ kind: 3 }, { kind: 2 }]);
  expect((await client.ask("rename", "a.py", 4, 7, { newName: "go" })).changes[uri]).toHaveLength(2);
  await expect(client.ask("prepareRename", "a.py", 1, 22)).rejects.toMatchObject({ code: -32803 });
  expect(await client.ask("documentSymbol", "a.py")).toMatchObject([
    { name: "Base" },
    { name: "run", containerName: "Base" },
    { name: "Kid" },
  ]);
  expect(await client.request("workspace/symbol", { query: "kid" })).toMatchObject([
    { name: "Kid", location: { uri } },
  ]);
  const [item] = await client.ask("prepareTypeHierarchy", "a.py", 0, 7);
  expect(await client.request("typeHierarchy/subtypes", { item })).toMatchObject([{ name: "Kid" }]);
  const [method] = await client.ask("prepareCallHierarchy", "a.py", 4, 7);
  expect(await client.request("callHierarchy/incomingCalls", { item: method })).toMatchObject([
    { from: { name: "a" } },
  ]);
  expect(await client.ask("inlayHint", "a.py", 0, 0, { range })).toMatchObject([
    { label: "-> list[int]", position: { line: 1, character: 25 } },
  ]);
  expect((await client.ask("semanticTokens/full", "a.py")).data.slice(0, 5)).toEqual([0, 6, 4, 1, 1]);
  expect(await client.ask("foldingRange", "a.py")).toMatchObject([
    { startLine: 0, endLine: 2 },
    { startLine: 1, endLine: 2 },
  ]);
  expect(await client.ask("selectionRange", "a.py", 0, 0, { positions: [{ line: 2, character: 16 }] })).toMatchObject([
    { parent: { range: { start: { character: 15 } } } },
  ]);
  expect((await client.ask("codeAction", "a.py", 0, 0, { range, context: { diagnostics: [] } }))[0].title).toBe(
    'Add "from pathlib import Path"',
  );
  const moved = await client.request("workspace/willRenameFiles", {
    files: [{ oldUri: uri, newUri: client.uri("c.py") }],
  });
  expect(moved.changes[client.uri("b.py")]).toMatchObject([{ newText: "c" }]);
  expect(await client.request("eider/status", { textDocument: { uri } })).toMatchObject({
    configFile: null,
    mypyVersion: expect.stringMatching(/^\d\.\d+/),
    mypyVersionReason: expect.any(String),
  });
  client.edit("a.py", 5, 0, 4, "raise SystemExit; print()");
  expect(await client.shows("a.py", "6:undefined")).toMatchObject({ diagnostics: [{ severity: 4, tags: [1] }] });
});
