// `textDocument/diagnostic` and `workspace/diagnostic`. A result id is a hash of the result, so it needs no memory.

import { createHash } from "node:crypto";
import type {
  DocumentDiagnosticReport,
  Diagnostic as Item,
  WorkspaceDiagnosticReport,
  WorkspaceDocumentDiagnosticReport,
} from "vscode-languageserver/node";
import { CheckQueue } from "./check-queue";
import type { FileItems } from "./diagnostic-items";
import { advanceErrors, advanceTags, itemsOfFile } from "./diagnostic-items";
import { guarded, throwIfCancelled, uriOfRequest } from "./request";
import { ignoreOutcome, type Session } from "./session";

const NO_ITEMS_ID = "none";

function resultIdOf(items: readonly Item[]): string {
  return items.length === 0 ? NO_ITEMS_ID : createHash("sha1").update(JSON.stringify(items)).digest("base64url");
}

export function servePulledDiagnostics(session: Session, isOffered: boolean): void {
  const { connection, documents, scheduler } = session;
  connection.languages.diagnostics.on((params, token) => {
    const uri = uriOfRequest(params);
    const report = (): DocumentDiagnosticReport =>
      guarded(session, token, () => {
        const all = itemsOfFile(session, documents.pathOf(uri));
        const items = all.get(uri) ?? [...all.values()][0];
        const resultId = resultIdOf(items);
        return resultId === params.previousResultId
          ? { kind: "unchanged", resultId }
          : { kind: "full", resultId, items };
      });
    const path = documents.pathOf(uri);
    const step = (): boolean =>
      !token.isCancellationRequested && (advanceErrors(session, path) || advanceTags(session, path));
    return guarded(session, token, () => scheduler.finish(step))?.then(report) ?? report();
  });
  serveWorkspaceDiagnostics(session);
  const refresh = (): void => {
    if (isOffered && session.client.workspace?.diagnostics?.refreshSupport)
      ignoreOutcome(connection.languages.diagnostics.refresh());
  };
  session.listeners.push({ diskChanged: refresh, restarted: refresh });
}

/** The workspace is checked in the background from the first such request on. Each is answered when that is done. */
function serveWorkspaceDiagnostics(session: Session): void {
  const latest = new Map<string, FileItems>();
  const waiting: (() => void)[] = [];
  let isChecking = false;

  const reportAll = (previous: ReadonlyMap<string, string>): WorkspaceDiagnosticReport => {
    const current = new Map<string, Item[]>([...previous.keys()].map((uri) => [uri, []]));
    for (const file of latest.values()) for (const [uri, items] of file) current.set(uri, items);
    const items = [...current].map(([uri, found]): WorkspaceDocumentDiagnosticReport => {
      const common = { uri, version: session.documents.documentOf(uri)?.version ?? null, resultId: resultIdOf(found) };
      return previous.get(uri) === common.resultId
        ? { ...common, kind: "unchanged" }
        : { ...common, kind: "full", items: found };
    });
    return { items };
  };

  session.connection.languages.diagnostics.onWorkspace(async (params, token) => {
    if (!isChecking)
      new CheckQueue(session, {
        checked: (path, items) => latest.set(path, items),
        dropped: (path) => latest.delete(path),
        idle() {
          for (const resume of waiting.splice(0)) resume();
        },
      });
    isChecking = true;
    await new Promise<void>((resume) => {
      waiting.push(resume);
      token.onCancellationRequested(() => resume());
      session.scheduler.wake();
    });
    throwIfCancelled(token);
    return reportAll(new Map(params?.previousResultIds?.map(({ uri, value }) => [uri, value])));
  });
}
