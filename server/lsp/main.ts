// `eider server`: the life of the connection. Each feature registers its handlers and says what it offers.

import { createConnection, ErrorCodes, Message, type ServerCapabilities } from "vscode-languageserver/node";
import { EIDER_VERSION } from "../cli/help";
import { serveConfiguration } from "./configuration";
import { serveDiagnostics } from "./diagnostics";
import { serveCodeActions } from "./features/code-actions";
import { serveCompletion } from "./features/completion";
import { serveHierarchies } from "./features/hierarchies";
import { serveHover } from "./features/hover";
import { serveInlayHints } from "./features/inlay-hints";
import { serveNavigation } from "./features/navigation";
import { serveRanges } from "./features/ranges";
import { serveReferences } from "./features/references";
import { serveRename } from "./features/rename";
import { serveSemanticTokens } from "./features/semantic-tokens";
import { serveSignatureHelp } from "./features/signature-help";
import { serveStatus } from "./features/status";
import { serveSymbols } from "./features/symbols";
import { serveIndexing } from "./indexing";
import { serveNotebooks } from "./notebooks";
import { Session } from "./session";
import { serveDocuments } from "./sync";
import { FrameReader, FrameWriter, isQueuedMessage } from "./transport";
import { serveFileWatching } from "./watching";

/** Each may return a function to call once the client is ready for requests. */
const SERVICES = [
  serveDocuments,
  serveNotebooks,
  serveDiagnostics,
  serveConfiguration,
  serveFileWatching,
  serveIndexing,
];
const FEATURES = [
  serveHover,
  serveCompletion,
  serveSignatureHelp,
  serveNavigation,
  serveReferences,
  serveRename,
  serveSymbols,
  serveHierarchies,
  serveInlayHints,
  serveSemanticTokens,
  serveRanges,
  serveCodeActions,
  serveStatus,
];

export function startServer(): void {
  // Nothing but the protocol may reach stdout.
  globalThis.console = new console.Console(process.stderr);
  const writer = new FrameWriter(process.stdout);
  const reader = new FrameReader(process.stdin, writer);
  let session: Session | undefined;
  let isShutDown = false;

  const refusalOf = (method: string): [code: number, text: string] | undefined => {
    if (method === "exit") return undefined;
    if (isShutDown) return [ErrorCodes.InvalidRequest, "The server has been shut down"];
    if (method === "initialize") return session && [ErrorCodes.InvalidRequest, "The server is already initialized"];
    return session ? undefined : [ErrorCodes.ServerNotInitialized, "The server has not been initialized"];
  };
  const connection = createConnection(reader, writer, {
    messageStrategy: {
      handleMessage(message, next) {
        if (isQueuedMessage(message)) reader.waiting--;
        const refusal =
          Message.isRequest(message) || Message.isNotification(message) ? refusalOf(message.method) : undefined;
        if (refusal === undefined) return next(message);
        if (Message.isRequest(message)) writer.refuse(message.id, ...refusal);
      },
    },
  });

  connection.onInitialize((params) => {
    const started = new Session(connection, params, () => reader.waiting > 0);
    session = started;
    const capabilities: ServerCapabilities = { positionEncoding: started.documents.encoding };
    const whenReady = SERVICES.map((serve) => serve(started, capabilities));
    for (const serve of FEATURES) serve(started, capabilities);
    connection.onInitialized(() => {
      for (const begin of whenReady) begin?.();
      started.scheduler.wake();
    });
    return { capabilities, serverInfo: { name: "eider", version: EIDER_VERSION } };
  });
  connection.onShutdown(() => {
    isShutDown = true;
    session?.scheduler.stop();
  });

  const exitOnceIdle = (): void => {
    if (reader.waiting > 0) setImmediate(exitOnceIdle);
    else process.exit(isShutDown ? 0 : 1);
  };
  process.stdin.on("close", exitOnceIdle).on("end", exitOnceIdle);
  process.stdout.on("error", () => process.exit(1));
  process.on("unhandledRejection", (failure) => session?.logFailure(failure));
  connection.listen();
}
