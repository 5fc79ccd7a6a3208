// Settings and workspace folders, as they change while the server runs.

import {
  DidChangeConfigurationNotification,
  DidChangeWorkspaceFoldersNotification,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { equalData } from "../../shared/engine/equal-data";
import { observeQueries } from "../../shared/engine/query-cell";
import { foldersOfUris } from "./documents";
import { ignoreOutcome, type Session } from "./session";
import type { ServerSettings } from "./settings";
import { readServerSettings } from "./settings";

const SECTION = "eider";

export function serveConfiguration(session: Session, capabilities: ServerCapabilities): () => void {
  const { connection, client, documents } = session;
  capabilities.workspace = {
    ...capabilities.workspace,
    workspaceFolders: { supported: true, changeNotifications: true },
  };
  const read = (given: unknown): ServerSettings =>
    readServerSettings(session.initialSettings, given, (text) => session.warn(text));
  const inUse = (): ServerSettings[] => [undefined, ...documents.folders].map((folder) => session.settingsFor(folder));
  const projectInputs = (all: readonly ServerSettings[]): unknown =>
    all.map(({ args, interpreter, trusted }) => [args, interpreter, trusted]);

  const adopt = (settings: ServerSettings, byFolder: ReadonlyMap<string, ServerSettings>): void => {
    const before = inUse();
    session.settings = settings;
    session.folderSettings = byFolder;
    traceQueries(session);
    if (equalData(before, inUse())) return;
    if (!equalData(projectInputs(before), projectInputs(inUse()))) session.projects.dropAll();
    session.announceRestart();
  };
  const ask = async (): Promise<void> => {
    if (!client.workspace?.configuration) return;
    const uris = documents.folders.map(({ uri }) => uri);
    const answers = await connection.workspace.getConfiguration(
      [undefined, ...uris].map((scopeUri) => ({ scopeUri, section: SECTION })),
    );
    adopt(read(answers?.[0]), new Map(uris.map((uri, index) => [uri, read(answers?.[index + 1])])));
  };

  connection.onDidChangeConfiguration((params) => {
    const given = params?.settings?.[SECTION];
    if (given) adopt(read(given), new Map());
    else ignoreOutcome(ask());
  });
  return () => {
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, ({ event }) => {
      const removed = foldersOfUris(event.removed.map(({ uri }) => uri)).map(({ path }) => path);
      const kept = documents.folders.filter(({ path }) => !removed.includes(path));
      documents.folders = [...kept, ...foldersOfUris(event.added.map(({ uri }) => uri))];
      session.projects.dropAll();
      session.announceRestart();
      ignoreOutcome(ask());
    });
    if (client.workspace?.didChangeConfiguration?.dynamicRegistration)
      ignoreOutcome(connection.client.register(DidChangeConfigurationNotification.type));
    traceQueries(session);
    ignoreOutcome(ask());
  };
}

/** The first queries of a wave are its causes, and a line of the log can't hold a cold check. */
const MAX_TRACED_QUERIES = 200;

/** Logs what runs again, in order: what an edit changed comes first, then each thing that read it. */
function traceQueries({ settings, connection }: Session): void {
  let ran: string[] = [];
  const flush = (): void => {
    connection.console.log(`Ran ${ran.length} queries: ${ran.slice(0, MAX_TRACED_QUERIES).join(", ")}`);
    ran = [];
  };
  const note = (query: string, key: string): void => {
    if (ran.push(`${query}(${key})`) === 1) setImmediate(flush);
  };
  observeQueries(settings.traceQueries ? note : undefined);
}
