import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { onTestFinished, vi } from "vitest";
import { type Diagnostic, StreamMessageReader } from "vscode-languageserver/node";

const WAIT = { timeout: 40_000, interval: 10 };
export const WATCHES = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
export const PULLS = { ...WATCHES, textDocument: { diagnostic: {} } };

// biome-ignore lint/suspicious/noExplicitAny: the tests look into whatever JSON the server sends
type Json = any;

/** Drives the built server over stdio, in a folder of its own, and remembers all that it says. */
export class Client {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "eider-lsp-")));
  readonly received: Json[] = [];
  readonly server: ChildProcessWithoutNullStreams;
  readonly exited: Promise<number | null>;
  /** What `workspace/configuration` is answered with. */
  settings: object = {};
  private readonly replies = new Map<number, (message: Json) => void>();
  private readonly versions = new Map<string, number>();
  lastId = 0;

  constructor(files: Record<string, string> = {}) {
    this.write(files);
    const { VIRTUAL_ENV, CONDA_PREFIX, MYPYPATH, ...env } = process.env;
    this.server = spawn(process.execPath, [path.resolve("dist/eider.js"), "server", "--stdio"], {
      cwd: this.root,
      env,
    });
    this.exited = new Promise((resolve) => this.server.on("close", resolve));
    new StreamMessageReader(this.server.stdout).listen((message: Json) => {
      this.received.push(message);
      if (message.method === undefined) this.replies.get(message.id)?.(message);
      else if (message.id !== undefined)
        this.send({ id: message.id, result: message.params?.items?.map(() => this.settings) ?? null });
    });
    onTestFinished(async () => {
      this.server.kill();
      await this.exited;
      fs.rmSync(this.root, { recursive: true, force: true });
    });
  }

  static async start(files: Record<string, string>, capabilities: object = WATCHES, more: object = {}) {
    const client = new Client(files);
    await client.initialize(capabilities, more);
    return client;
  }

  async initialize(capabilities: object, more: object = {}) {
    const result = await this.request("initialize", {
      processId: process.pid,
      rootUri: this.uri(""),
      capabilities,
      ...more,
    });
    this.notify("initialized", {});
    return result;
  }

  write(files: Record<string, string>) {
    for (const [name, text] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(this.root, name)), { recursive: true });
      fs.writeFileSync(path.join(this.root, name), text);
    }
  }

  /** A name with a scheme is a URI already. */
  uri = (name: string) => (/^[\w-]+:/.test(name) ? name : pathToFileURL(path.join(this.root, name)).href);

  sendRaw(body: string) {
    this.server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  send = (message: object) => this.sendRaw(JSON.stringify({ jsonrpc: "2.0", ...message }));
  notify = (method: string, params?: object) => this.send({ method, params });

  request(method: string, params?: object): Promise<Json> {
    const id = ++this.lastId;
    this.send({ id, method, params });
    return new Promise((resolve, reject) =>
      this.replies.set(id, ({ result, error }) => (error ? reject(error) : resolve(result))),
    );
  }

  cancelLast = () => this.notify("$/cancelRequest", { id: this.lastId });

  ask(method: string, name: string, line?: number, character?: number, more: object = {}) {
    return this.request(`textDocument/${method}`, {
      textDocument: { uri: this.uri(name) },
      position: { line, character },
      ...more,
    });
  }

  open(name: string, text = fs.readFileSync(path.join(this.root, name), "utf8")) {
    this.versions.set(name, 1);
    this.notify("textDocument/didOpen", {
      textDocument: { uri: this.uri(name), languageId: "python", version: 1, text },
    });
  }

  edit(name: string, line: number, from: number, to: number, text: string) {
    const version = (this.versions.get(name) ?? 0) + 1;
    this.versions.set(name, version);
    const range = { start: { line, character: from }, end: { line, character: to } };
    this.notify("textDocument/didChange", {
      textDocument: { uri: this.uri(name), version },
      contentChanges: [{ range, text }],
    });
  }

  changed = (name: string) =>
    this.notify("workspace/didChangeWatchedFiles", { changes: [{ uri: this.uri(name), type: 2 }] });
  said = (method: string) => this.received.filter((message) => message.method === method).map(({ params }) => params);
  until = <Value>(holds: () => Value) => vi.waitFor(holds, WAIT);

  /** Waits until the last diagnostics pushed for the file are these, each as `line:code` with lines from 1. */
  shows(name: string, ...expected: string[]) {
    return this.until(() => {
      const last = this.said("textDocument/publishDiagnostics").findLast(({ uri }) => uri === this.uri(name));
      const seen = last?.diagnostics.map(({ range, code }: Diagnostic) => `${range.start.line + 1}:${code}`);
      if (String(seen) !== String(expected)) throw new Error(`${name} shows [${seen}], not [${expected}]`);
      return last;
    });
  }
}
