// Writes to stdout and stderr. Node's streams take milliseconds to load, so a pipe or a file is written to directly.

import { fstatSync, writeSync } from "node:fs";
import type { RunResult } from "./print-report";

const STDOUT = 1;
const STDERR = 2;
export const USUAL_COLUMNS = 120;

/** Once a stream holds some of the text, the rest must queue behind it. */
const streams = new Map<number, NodeJS.WriteStream>();

function mayBeTerminal(descriptor: number): boolean {
  try {
    return fstatSync(descriptor).isCharacterDevice();
  } catch {
    return true;
  }
}

/** Absent where stdout is no terminal, or is to be treated as a pipe. */
export function terminalColumns(): number | undefined {
  if (process.env.NO_COLOR || process.env.TERM === "dumb" || !mayBeTerminal(STDOUT)) return undefined;
  return process.stdout.isTTY ? process.stdout.columns || USUAL_COLUMNS : undefined;
}

/** A reader that leaves early, as `head` does, is no failure. */
function exitOnFailure(failure: NodeJS.ErrnoException): never {
  process.exit(failure.code === "EPIPE" ? process.exitCode : 2);
}

function streamOf(descriptor: number): NodeJS.WriteStream {
  const stream =
    streams.get(descriptor) ?? (descriptor === STDOUT ? process.stdout : process.stderr).on("error", exitOnFailure);
  streams.set(descriptor, stream);
  return stream;
}

function write(descriptor: number, text: string): void {
  if (text === "") return;
  let rest = Buffer.from(text);
  try {
    // A Windows console needs the stream to turn UTF-8 and colours into its own.
    if (!streams.has(descriptor) && !mayBeTerminal(descriptor))
      while (rest.length > 0) rest = rest.subarray(writeSync(descriptor, rest));
  } catch (failure) {
    // A pipe that doesn't block is full, and only the stream can wait for it.
    if ((failure as NodeJS.ErrnoException).code !== "EAGAIN") exitOnFailure(failure as NodeJS.ErrnoException);
  }
  if (rest.length > 0) streamOf(descriptor).write(rest);
}

export function printResult({ stdout, stderr }: RunResult): void {
  write(STDERR, stderr);
  write(STDOUT, stdout);
}

export function finishWith(result: RunResult): void {
  process.exitCode = result.status;
  printResult(result);
}
