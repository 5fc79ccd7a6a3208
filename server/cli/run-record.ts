// The record of a run: its command, all that it observed of the machine, and what it printed. While every observation
// holds, the same command would print the same, so the record is played back and the checker is never loaded.
//
// The file is a checksum of four bytes and then JSON. Node's digests would take longer to load than all of this takes.

import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Observation } from "../node/observations";
import { DEFAULT_CACHE_FOLDER, statsOf, stillHolds } from "../node/observations";
import type { RunResult } from "./print-report";

/** Set by the build, from the sources of the checker and its stubs. */
declare const EIDER_BUILD_ID: string | undefined;

const CHECKSUM_BYTES = 4;

interface RunRecord {
  readonly command: string;
  readonly observations: readonly Observation[];
  readonly result: RunResult;
}

/** All that bears on the result and is known before the run starts. */
export function describeCommand(args: readonly string[], terminalColumns: number | undefined): string {
  const build = [typeof EIDER_BUILD_ID === "string" && EIDER_BUILD_ID, __dirname, process.version];
  return JSON.stringify([build, process.geteuid?.(), process.cwd(), terminalColumns, args]);
}

/** The cache's folder, as far as it can be told without the parsers of flags and config files. A wrong guess finds nothing. */
export function likelyCacheFolder(args: readonly string[]): string {
  const index = args.findLastIndex((argument) => argument === "--cache-dir" || argument.startsWith("--cache-dir="));
  const named = index < 0 ? undefined : args[index].slice("--cache-dir=".length) || args[index + 1];
  return resolve(named ?? process.env.EIDER_CACHE_DIR ?? (process.env.MYPY_CACHE_DIR || DEFAULT_CACHE_FOLDER));
}

export function recordNameOf(command: string): string {
  return `${checksumOf(Buffer.from(command)).toString(16).padStart(8, "0")}.run`;
}

export function encodeRecord(record: RunRecord): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), Buffer.from(JSON.stringify(record))]);
  bytes.writeUInt32LE(checksumOf(bytes.subarray(CHECKSUM_BYTES)));
  return bytes;
}

/** What the command printed last time, if nothing that it observed has changed. */
export function recordedResult(folder: string, command: string): RunResult | undefined {
  const path = join(folder, recordNameOf(command));
  if (!statsOf(path)?.isFile()) return undefined;
  try {
    const bytes = readFileSync(path);
    const body = bytes.subarray(CHECKSUM_BYTES);
    if (bytes.readUInt32LE() !== checksumOf(body)) return undefined;
    const record: RunRecord = JSON.parse(body.toString());
    return record.command === command && record.observations.every(stillHolds) ? record.result : undefined;
  } catch {
    return undefined;
  }
}

function checksumOf(bytes: Uint8Array): number {
  // By words, since this runs before V8 has compiled it. The copy aligns them, and pads the last.
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  let sum = bytes.length;
  for (let index = 0; index < words.length; index++) {
    sum = Math.imul(sum ^ words[index], 0x9e3779b1);
    sum ^= sum >>> 15;
  }
  return sum >>> 0;
}
