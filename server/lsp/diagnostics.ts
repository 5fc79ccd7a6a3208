// Diagnostics are pulled by a client that can, and pushed to any other.

import { DiagnosticSeverity, type ServerCapabilities } from "vscode-languageserver/node";
import { isPythonPath } from "../../shared/project/paths";
import { CheckQueue } from "./check-queue";
import type { FileItems } from "./diagnostic-items";
import type { OpenProject } from "./projects";
import { servePulledDiagnostics } from "./pulled-diagnostics";
import type { Session } from "./session";

export function serveDiagnostics(session: Session, capabilities: ServerCapabilities): () => void {
  const pulls = session.client.textDocument?.diagnostic !== undefined && !session.settings.pushDiagnostics;
  showProjectProblems(session);
  servePulledDiagnostics(session, pulls);
  if (pulls) capabilities.diagnosticProvider = { interFileDependencies: true, workspaceDiagnostics: true };
  return () => {
    if (!pulls) pushDiagnostics(session);
  };
}

function pushDiagnostics(session: Session): void {
  const { connection, documents } = session;
  const showsVersions = session.client.textDocument?.publishDiagnostics?.versionSupport === true;
  /** For each file, what each of its documents was last sent. Closed files without diagnostics have no entry. */
  const sent = new Map<string, Map<string, string>>();
  const publish = (path: string, items: FileItems): void => {
    const before = sent.get(path);
    const after = new Map<string, string>();
    for (const [uri, diagnostics] of items) {
      const version = documents.documentOf(uri)?.version;
      if (version === undefined && diagnostics.length === 0) continue;
      const summary = JSON.stringify([version, diagnostics]);
      after.set(uri, summary);
      if (before?.get(uri) !== summary)
        void connection.sendDiagnostics({ uri, version: showsVersions ? version : undefined, diagnostics });
    }
    for (const uri of before?.keys() ?? [])
      if (!after.has(uri)) void connection.sendDiagnostics({ uri, diagnostics: [] });
    if (after.size > 0) sent.set(path, after);
    else sent.delete(path);
  };
  new CheckQueue(session, { checked: publish, dropped: (path) => publish(path, new Map()) });
}

/** A problem in a config file is shown in that file. One with no place is shown as a message, once. */
function showProjectProblems(session: Session): void {
  const { connection, documents } = session;
  const shown = new Set<string>();
  const placed = ({ live }: OpenProject): Set<string> =>
    new Set(
      live.problems.flatMap(({ path }) =>
        path === undefined || isPythonPath(path) || session.host.kindOf(path) !== "file" ? [] : [path],
      ),
    );
  const pathsShown = new Map<OpenProject, Set<string>>();
  session.listeners.push({
    projectOpened(project, argumentProblems) {
      const paths = placed(project);
      pathsShown.set(project, paths);
      for (const path of paths) {
        const diagnostics = project.live.problems
          .filter((problem) => problem.path === path)
          .map(({ severity, text, line = 1 }) => ({
            range: { start: { line: line - 1, character: 0 }, end: { line, character: 0 } },
            severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
            source: "eider",
            message: text,
          }));
        void connection.sendDiagnostics({ uri: documents.uriOf(path), diagnostics });
      }
      for (const { path, text } of [...argumentProblems, ...project.live.problems]) {
        const message = path === undefined ? text : `${path}: ${text}`;
        // An open buffer that has no file yet is no mistake.
        if (
          shown.has(message) ||
          (path !== undefined && (paths.has(path) || (documents.open.has(path) && !session.host.kindOf(path))))
        )
          continue;
        shown.add(message);
        session.warn(message);
      }
    },
    projectClosed(project) {
      for (const path of pathsShown.get(project) ?? [])
        void connection.sendDiagnostics({ uri: documents.uriOf(path), diagnostics: [] });
      pathsShown.delete(project);
    },
  });
}
