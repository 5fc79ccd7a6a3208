import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { journal } from "./journal";
import { MAX_SOURCE_BYTES } from "./node-host";

export const UNREADABLE = "unreadable";

const USUAL_FILE_BYTES = 256 * 1024;

// Both are made late: a run without a cache has no use for them.
let crypto: typeof import("node:crypto") | undefined;
let scratch: Buffer | undefined;

export function digestOfBytes(bytes: Uint8Array | string): string {
  crypto ??= require("node:crypto") as typeof import("node:crypto");
  // `hash` is quicker, and came with Node 20.12.
  return crypto.hash?.("sha1", bytes, "base64url") ?? crypto.createHash("sha1").update(bytes).digest("base64url");
}

/** A run in which nothing changed does little else, so this makes few system calls and no garbage. */
export function digestOfFile(path: string): string {
  scratch ??= Buffer.allocUnsafeSlow(USUAL_FILE_BYTES);
  let file: number | undefined;
  try {
    // Without blocking, in case the file has been replaced by a pipe.
    file = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    journal()?.noteFile(path, fstatSync(file));
    for (let length = 0; length <= MAX_SOURCE_BYTES; ) {
      if (length === scratch.length) scratch = Buffer.concat([scratch], 2 * length);
      const count = readSync(file, scratch, length, scratch.length - length, length);
      if (count === 0) return digestOfBytes(scratch.subarray(0, length));
      length += count;
    }
    return UNREADABLE;
  } catch (failure) {
    journal()?.noteFailedRead(path, failure);
    return UNREADABLE;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
