import type { TextDocumentIdentifier } from "vscode-languageserver/node";
import { followedVersion, reasonForVersion } from "../../../shared/project/releases/choice";
import { documentHandler } from "../request";
import type { Session } from "../session";

/** `eider/status` says what a document is checked with. `eider/statusChanged` says when to ask again. */
export function serveStatus(session: Session): void {
  const { connection } = session;
  connection.onRequest(
    "eider/status",
    documentHandler(session, (view, _: { textDocument: TextDocumentIdentifier }) => {
      const { options, environment, config, mypy } = view.project.live.project;
      return {
        pythonVersion: options.pythonVersion.join("."),
        environment: environment?.location ?? null,
        environmentReason: environment?.reason ?? null,
        mypyVersion: followedVersion(mypy),
        mypyVersionReason: reasonForVersion(mypy),
        configFile: config?.path ?? null,
      };
    }),
  );
  if (session.client.experimental?.eiderStatus)
    session.listeners.push({ restarted: () => void connection.sendNotification("eider/statusChanged") });
}
