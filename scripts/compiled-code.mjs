// Runs the command and the server once, and lets them save the code that V8 compiled: see server/node/load-bundle.ts.
// Only functions that have run are saved, so they are given the checker's fixtures, which reach nearly all of them.

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";

const PYTHON_BLOCK = /^```py\n(.*?)^```/gms;

function writeSamples(folder) {
  const pages = fs.readdirSync("fixtures/checker", { recursive: true }).filter((name) => name.endsWith(".md"));
  const texts = pages.sort().map((name) => fs.readFileSync(path.join("fixtures/checker", name), "utf8"));
  const samples = [fs.readFileSync("fixtures/demo/shop/cart.py", "utf8")];
  for (const text of texts) samples.push(...[...text.matchAll(PYTHON_BLOCK)].map(([, code]) => code));
  return samples.map((text, index) => {
    const file = path.join(folder, `sample${index}.py`);
    fs.writeFileSync(file, text);
    return { uri: pathToFileURL(file).href, languageId: "python", version: 1, text };
  });
}

/** What an editor sends in its first minute, and then a question about each file. */
function typicalSession(folder, documents) {
  const [textDocument] = documents;
  const lines = textDocument.text.split("\n");
  const line = lines.findLastIndex((candidate) => candidate.includes("self."));
  const position = { line, character: lines[line].indexOf("self.") + 5 };
  const typed = { range: { start: position, end: position }, text: "x" };
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
  const request = (name, params) => ({ id: name + params.textDocument.uri, method: `textDocument/${name}`, params });
  const messages = [
    { id: 0, method: "initialize", params: { rootUri: pathToFileURL(folder).href, capabilities } },
    { method: "initialized", params: {} },
    { method: "textDocument/didOpen", params: { textDocument } },
    ...["hover", "completion"].map((name) => request(name, { textDocument, position })),
    { method: "textDocument/didChange", params: { textDocument, contentChanges: [typed] } },
    ...documents.map(({ uri }) => request("diagnostic", { textDocument: { uri } })),
  ];
  return messages
    .map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }))
    .map((body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`)
    .join("");
}

async function runServer(command, settings, documents) {
  const server = spawn(process.execPath, [command, "server", "--stdio"], {
    ...settings,
    stdio: ["pipe", "pipe", "inherit"],
  });
  let output = "";
  server.stdout.on("data", (chunk) => {
    output += chunk;
    if (output.split('"id":"diagnostic').length > documents.length) server.stdin.end();
  });
  server.stdin.write(typicalSession(settings.cwd, documents));
  await once(server, "close");
}

export async function saveCompiledCode() {
  const cwd = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "eider-samples-")));
  const settings = { cwd, env: { ...process.env, EIDER_SAVE_COMPILED_CODE: "1" }, timeout: 120_000 };
  const command = path.resolve("dist/eider.js");
  try {
    const documents = writeSamples(cwd);
    spawnSync(process.execPath, [command, "check", "."], { ...settings, stdio: "ignore" });
    await runServer(command, settings, documents);
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}
