// The base protocol over a pair of streams. The library's reader and writer each wait a turn of the event loop for
// every message, and a slice of background work would slip into each wait. These two don't wait.

import type { Readable, Writable } from "node:stream";
import {
  AbstractMessageReader,
  AbstractMessageWriter,
  type DataCallback,
  type Disposable,
  ErrorCodes,
  Message,
  type ResponseMessage,
} from "vscode-languageserver/node";

const HEADER_END = "\r\n\r\n";

export class FrameWriter extends AbstractMessageWriter {
  constructor(private readonly output: Writable) {
    super();
    output.on("error", (failure) => this.fireError(failure));
  }

  async write(message: Message): Promise<void> {
    const body = JSON.stringify(message);
    this.output.write(`Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`);
  }

  refuse(id: ResponseMessage["id"], code: number, message: string): void {
    const response: ResponseMessage = { jsonrpc: "2.0", id, error: { code, message } };
    void this.write(response);
  }

  end(): void {}
}

/** Whether the connection queues this message for a handler, as it doesn't a cancellation. */
export function isQueuedMessage(message: Message): boolean {
  return Message.isRequest(message) || (Message.isNotification(message) && message.method !== "$/cancelRequest");
}

export class FrameReader extends AbstractMessageReader {
  /** How many requests and notifications have been read and not yet handled. */
  waiting = 0;
  private chunks: Buffer[] = [];
  private size = 0;
  private bodyLength: number | undefined;

  constructor(
    private readonly input: Readable,
    private readonly writer: FrameWriter,
  ) {
    super();
  }

  listen(deliver: DataCallback): Disposable {
    const onData = (chunk: Buffer): void => {
      this.chunks.push(chunk);
      this.size += chunk.length;
      for (let body = this.nextBody(); body !== undefined; body = this.nextBody()) this.decode(body, deliver);
    };
    this.input.on("data", onData);
    return { dispose: () => this.input.off("data", onData) };
  }

  private nextBody(): string | undefined {
    while (this.bodyLength === undefined) {
      const end = this.joined().indexOf(HEADER_END);
      if (end < 0) return undefined;
      const length = /content-length: *(\d+)/i.exec(this.take(end + HEADER_END.length));
      if (length) this.bodyLength = Number(length[1]);
      else this.writer.refuse(null, ErrorCodes.ParseError, "This message has no Content-Length header");
    }
    if (this.size < this.bodyLength) return undefined;
    const body = this.take(this.bodyLength);
    this.bodyLength = undefined;
    return body;
  }

  private joined(): Buffer {
    if (this.chunks.length !== 1) this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0];
  }

  private take(length: number): string {
    const buffer = this.joined();
    this.size -= length;
    this.chunks = this.size === 0 ? [] : [buffer.subarray(length)];
    return buffer.toString("utf8", 0, length);
  }

  private decode(body: string, deliver: DataCallback): void {
    let message: Message & { id?: ResponseMessage["id"] };
    try {
      message = JSON.parse(body);
    } catch {
      this.writer.refuse(null, ErrorCodes.ParseError, "This message is not valid JSON");
      return;
    }
    if (!Message.isRequest(message) && !Message.isNotification(message) && !Message.isResponse(message)) {
      const id = typeof message?.id === "number" || typeof message?.id === "string" ? message.id : null;
      this.writer.refuse(id, ErrorCodes.InvalidRequest, "This message is no request, notification or response");
      return;
    }
    if (isQueuedMessage(message)) this.waiting++;
    try {
      deliver(message);
    } catch (failure) {
      this.fireError(failure);
    }
  }
}
