import * as fs from "node:fs";
import * as nodePath from "node:path";
import type { EntryKind, FileView, Host, InterpreterFacts, ReadResult } from "../../shared/project/host";
import { rememberingView } from "../../shared/project/host";
import { isWithin, joinPath } from "../../shared/project/paths";
import { decodeSource } from "../../shared/text/decode";
import { type Journal, journal } from "./journal";
import { accessFailureOf, entriesOnDisk, kindOfStats, listingOf, realPathOnDisk, statsOf } from "./observations";
import { loadPluginModule } from "./plugins";
import { isStreamPath, readStream } from "./streams";

/** Far above any real module, and small enough for its tree to fit in a 1 GB heap. */
export const MAX_SOURCE_BYTES = 16 * 1024 * 1024;
/** An interpreter that takes longer than this to print its paths is stuck. */
const INTERPRETER_TIMEOUT_MS = 5000;

const INTERPRETER_QUESTION = `
import sys
sys.path = [p for p in sys.path if p]
import json, os
own = os.path.dirname(os.__file__)
paths = [p for p in sys.path if p != own and not p.endswith((".zip", "lib-dynload", "DLLs"))]
print(json.dumps({"version": sys.version_info[:2], "paths": paths}))`;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder",
  ENOTDIR: "a file stands where a folder should",
  ELOOP: "its links form a loop",
  ENOSPC: "the disk is full",
};

export function causeOfFailure(failure: unknown): string {
  const { code, message } = failure as NodeJS.ErrnoException;
  return CAUSES[code ?? ""] ?? message;
}

/** A path of this machine as the core spells it. */
export function corePath(path: string): string {
  const absolute = nodePath.resolve(path);
  return nodePath.sep === "/"
    ? absolute
    : absolute.replaceAll("\\", "/").replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}

/** The bundled stubs are part of the build, so what is seen of them need not be noted. */
function journalFor(path: string): Journal | undefined {
  return isWithin(typeshed, path) ? undefined : journal();
}

const disk: FileView = {
  kindOf(path) {
    const kind = kindOfStats(statsOf(path));
    journalFor(path)?.note("kind", path, kind);
    return kind;
  },
  entries(path) {
    const found = entriesOnDisk(path);
    journalFor(path)?.note("listing", path, listingOf(found));
    const entries = new Map<string, EntryKind>();
    for (const entry of found) {
      // A broken link counts as a file, so that reading it says what is wrong.
      if (entry.isSymbolicLink()) entries.set(entry.name, disk.kindOf(joinPath(path, entry.name)) ?? "file");
      else if (entry.isFile() || entry.isDirectory()) entries.set(entry.name, entry.isFile() ? "file" : "directory");
    }
    return entries;
  },
};

function listingFailure(path: string): string | undefined {
  const failure = accessFailureOf(path);
  journalFor(path)?.note("access", path, failure?.code);
  return failure && causeOfFailure(failure);
}

/** Beside the bundle, or in the build's folder where this runs from source. */
const typeshed = corePath(
  [`${__dirname}/typeshed`, `${__dirname}/../../dist/typeshed`].find(fs.existsSync) ?? `${__dirname}/typeshed`,
);
const bundledFiles = rememberingView(disk);
const bundledSources = new Map<string, ReadResult>();

function decodeLegacy(bytes: Uint8Array, encoding: string): string | undefined {
  // Loaded only when a file names such an encoding: its tables are large.
  const iconv: typeof import("iconv-lite") = require("iconv-lite");
  return iconv.encodingExists(encoding) ? iconv.decode(Buffer.from(bytes), encoding) : undefined;
}

const TOO_LARGE: ReadResult = {
  failure: `This file is larger than the limit of ${MAX_SOURCE_BYTES / 2 ** 20} MB. Exclude it, or give it a stub`,
  line: 1,
};

function sourceOfBytes(bytes: Uint8Array): ReadResult {
  if (bytes.length > MAX_SOURCE_BYTES) return TOO_LARGE;
  if (bytes.includes(0))
    return { failure: "This file has null bytes: it is binary or UTF-16, and not Python source", line: 1 };
  return decodeSource(bytes, decodeLegacy);
}

export function readSourceFromDisk(path: string, onRead?: (bytes: Uint8Array) => void): ReadResult {
  try {
    const stats = fs.statSync(path);
    journalFor(path)?.noteFile(path, stats);
    if (!stats.isFile()) return { failure: "Can't read this file: it is not a regular file", line: 1 };
    if (stats.size > MAX_SOURCE_BYTES) return TOO_LARGE;
    const bytes = fs.readFileSync(path);
    onRead?.(bytes);
    return sourceOfBytes(bytes);
  } catch (failure) {
    journalFor(path)?.noteFailedRead(path, failure);
    return { failure: `Can't read this file: ${causeOfFailure(failure)}`, line: 1 };
  }
}

function readSource(path: string): ReadResult {
  if (!isWithin(typeshed, path)) return readSourceFromDisk(path);
  const result = bundledSources.get(path) ?? readSourceFromDisk(path);
  bundledSources.set(path, result);
  return result;
}

function readText(path: string): string | undefined {
  if (disk.kindOf(path) !== "file") return undefined;
  try {
    journalFor(path)?.noteFile(path, fs.statSync(path));
    const bytes = fs.readFileSync(path);
    // Windows PowerShell saves UTF-16.
    return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8").replace(/^\ufeff/, "");
  } catch (failure) {
    journalFor(path)?.noteFailedRead(path, failure);
    return undefined;
  }
}

function realPath(path: string): string {
  const real = realPathOnDisk(path);
  journalFor(path)?.note("realPath", path, real);
  return real === undefined ? path : corePath(real);
}

function variable(name: string): string | undefined {
  journal()?.note("variable", name, process.env[name]);
  return process.env[name];
}

function digest(text: string): string {
  const crypto: typeof import("node:crypto") = require("node:crypto");
  return crypto.createHash("sha256").update(text).digest("base64url");
}

function askInterpreter(executable: string): InterpreterFacts | undefined {
  journal()?.giveUp();
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  const { stdout } = spawnSync(executable, ["-c", INTERPRETER_QUESTION], {
    cwd: typeshed,
    encoding: "utf8",
    timeout: INTERPRETER_TIMEOUT_MS,
  });
  try {
    const facts: InterpreterFacts = JSON.parse(stdout.trim().split("\n").at(-1) ?? "");
    return Array.isArray(facts.version) && Array.isArray(facts.paths) ? facts : undefined;
  } catch {
    return undefined;
  }
}

/** The real machine. A host for one run may remember what the disk held; a live one must look each time. */
export function createNodeHost({ live }: { live: boolean }): Host {
  const files = live ? disk : rememberingView(disk);
  const viewOf = (path: string): FileView => (isWithin(typeshed, path) ? bundledFiles : files);
  const host: Host = {
    kindOf: (path) => viewOf(path).kindOf(path),
    entries: (path) => viewOf(path).entries(path),
    variable,
    platform: process.platform,
    typeshed,
    readSource,
    readText,
    realPath,
    listingFailure,
    digest,
    askInterpreter,
    loadPlugin: loadPluginModule,
  };
  // A server's standard input is its client's.
  return live ? host : withStreams(host);
}

/** Makes files of streams, by reading each once and keeping its text. */
function withStreams(host: Host): Host {
  const known = new Map<string, ReadResult>();
  const read = (path: string): ReadResult => {
    journal()?.giveUp();
    let result = known.get(path);
    try {
      result ??= sourceOfBytes(readStream(path, MAX_SOURCE_BYTES));
    } catch (failure) {
      result = { failure: `Can't read this stream: ${causeOfFailure(failure)}`, line: 1 };
    }
    known.set(path, result);
    return result;
  };
  return {
    ...host,
    kindOf: (path) => (isStreamPath(path) ? "file" : host.kindOf(path)),
    readSource: (path) => (isStreamPath(path) ? read(path) : host.readSource(path)),
    readText(path) {
      if (!isStreamPath(path)) return host.readText(path);
      const result = read(path);
      return "text" in result ? result.text : undefined;
    },
  };
}

export function sizeOfFile(path: string): number {
  try {
    return fs.statSync(path).size;
  } catch {
    return 0;
  }
}
