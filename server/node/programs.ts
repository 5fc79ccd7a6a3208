// Runs the programs that a user asks for: pip for `--install-types`, and mypy for `eider compare`. No shell takes part.

import { causeOfFailure } from "./node-host";

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

export interface ProgramResult {
  /** Absent if it could not be started, or was ended by a signal. `stderr` then says so. */
  readonly status: number | undefined;
  readonly stdout: string;
  readonly stderr: string;
}

export function runProgram([program, ...args]: readonly string[], cwd: string): ProgramResult {
  // Loaded late: a plain check has no use for it.
  const { spawnSync }: typeof import("node:child_process") = require("node:child_process");
  const { status, signal, error, stdout, stderr } = spawnSync(program, args, {
    cwd,
    encoding: "utf8",
    env: { ...process.env, PYTHONIOENCODING: "utf-8" },
    stdio: ["ignore", "pipe", "pipe"],
    maxBuffer: MAX_OUTPUT_BYTES,
  });
  if (status !== null) return { status, stdout, stderr };
  return { status: undefined, stdout: "", stderr: error ? causeOfFailure(error) : `it was ended by ${signal}` };
}

/** Where a program says why it failed. */
export function lastLinesOf({ stdout, stderr }: ProgramResult, count: number): string {
  return `${stdout}\n${stderr}`
    .split(/\r?\n/)
    .filter((line) => line.trim() !== "")
    .slice(-count)
    .join("\n");
}
