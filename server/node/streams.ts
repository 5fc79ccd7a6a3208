// Input that can be read only once: `/dev/stdin`, and the `/dev/fd/63` that a shell makes of `<(command)`.

import * as fs from "node:fs";

const STREAM_PATH = /^\/(?:dev\/stdin|(?:dev|proc\/self)\/fd\/(\d+))$/;
const CHUNK_BYTES = 64 * 1024;
const RETRY_MS = 5;

export function isStreamPath(path: string): boolean {
  return STREAM_PATH.test(path);
}

/** Waits for input, also on a descriptor that doesn't block. Returns how many bytes came, which is 0 at the end. */
export function readWaiting(descriptor: number, into: Buffer): number {
  for (;;) {
    try {
      return fs.readSync(descriptor, into);
    } catch (failure) {
      if ((failure as NodeJS.ErrnoException).code !== "EAGAIN") throw failure;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

/** All of the stream, or a little more than `limit` bytes of it. It goes by descriptor, since a socket can't be opened by name. */
export function readStream(path: string, limit: number): Buffer {
  const descriptor = Number(STREAM_PATH.exec(path)?.[1] ?? 0);
  const chunks: Buffer[] = [];
  for (let total = 0; total <= limit; ) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const count = readWaiting(descriptor, chunk);
    if (count === 0) break;
    chunks.push(chunk.subarray(0, count));
    total += count;
  }
  return Buffer.concat(chunks);
}
