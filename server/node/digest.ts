import { readFileSync, statSync } from "node:fs";
import { MAX_SOURCE_BYTES } from "./node-host";

export const UNREADABLE = "unreadable";

export function digestOfBytes(bytes: Uint8Array | string): string {
  // Loaded late: a run without a cache has no use for it.
  const crypto: typeof import("node:crypto") = require("node:crypto");
  return crypto.createHash("sha1").update(bytes).digest("base64url");
}

export function digestOfFile(path: string): string {
  try {
    // Reading a pipe would never end.
    const stats = statSync(path);
    return stats.isFile() && stats.size <= MAX_SOURCE_BYTES ? digestOfBytes(readFileSync(path)) : UNREADABLE;
  } catch {
    return UNREADABLE;
  }
}
