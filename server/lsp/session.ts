// The state of one connection, which every feature is given.

import {
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
} from "vscode-languageserver/node";
import { URI } from "vscode-uri";
import type { Host } from "../../shared/project/host";
import type { ProjectProblem } from "../../shared/project/problem";
import { createNodeHost } from "../node/node-host";
import type { Folder } from "./documents";
import { Documents, foldersOfUris } from "./documents";
import type { OpenProject } from "./projects";
import { Projects } from "./projects";
import { Scheduler } from "./scheduler";
import type { ServerSettings } from "./settings";
import { DEFAULT_SERVER_SETTINGS, readServerSettings } from "./settings";
import type { PositionEncoding, SourcePart, SourceText } from "./source-text";

export interface SessionListener {
  /** A buffer was opened, edited or closed. */
  bufferChanged?(path: string): void;
  diskChanged?(paths: readonly string[]): void;
  /** Projects were dropped, or settings changed: any answer may now differ. */
  restarted?(): void;
  projectOpened?(project: OpenProject, argumentProblems: readonly ProjectProblem[]): void;
  projectClosed?(project: OpenProject): void;
}

export class Session {
  readonly host: Host = createNodeHost({ live: true });
  readonly client: ClientCapabilities;
  readonly documents: Documents;
  readonly projects: Projects;
  readonly scheduler: Scheduler;
  readonly listeners: SessionListener[] = [];
  readonly initialSettings: ServerSettings;
  settings: ServerSettings;
  /** By the URI of the workspace folder. */
  folderSettings: ReadonlyMap<string, ServerSettings> = new Map();
  private readonly changedOnDisk: Set<string> = new Set();

  constructor(
    readonly connection: Connection,
    params: InitializeParams,
    hasWaitingMessages: () => boolean,
  ) {
    this.client = params.capabilities ?? {};
    this.documents = new Documents(this.host, chooseEncoding(this.client));
    const root = params.rootUri ?? (params.rootPath ? URI.file(params.rootPath).toString() : undefined);
    this.documents.folders = foldersOfUris(params.workspaceFolders?.map(({ uri }) => uri) ?? (root ? [root] : []));
    this.initialSettings = readServerSettings(DEFAULT_SERVER_SETTINGS, params.initializationOptions, (text) =>
      this.warn(text),
    );
    this.settings = this.initialSettings;
    this.scheduler = new Scheduler(
      hasWaitingMessages,
      () => this.takeDiskChanges(),
      (failure) => this.logFailure(failure),
    );
    this.projects = new Projects(this.host, this.documents, {
      settingsFor: (folder) => this.settingsFor(folder),
      opened: (project, problems) => this.tell((listener) => listener.projectOpened?.(project, problems)),
      closed: (project) => this.tell((listener) => listener.projectClosed?.(project)),
    });
  }

  settingsFor(folder: Folder | undefined): ServerSettings {
    return (folder && this.folderSettings.get(folder.uri)) ?? this.settings;
  }

  setBuffer(path: string, text: string, parts: readonly SourcePart[]): void {
    this.documents.put(path, text, parts);
    this.projects.setText(path, text);
    this.tell((listener) => listener.bufferChanged?.(path));
  }

  closeBuffer(path: string): void {
    this.documents.remove(path);
    this.projects.setText(path, undefined);
    this.tell((listener) => listener.bufferChanged?.(path));
  }

  /** Changes are taken together, before the next answer or slice of work. */
  noteDiskChanges(paths: readonly string[]): void {
    for (const path of paths) this.changedOnDisk.add(path);
    this.scheduler.wake();
  }

  takeDiskChanges(): void {
    if (this.changedOnDisk.size === 0) return;
    const paths = [...this.changedOnDisk];
    this.changedOnDisk.clear();
    if (this.projects.filesChanged(paths)) this.announceRestart();
    this.tell((listener) => listener.diskChanged?.(paths));
  }

  announceRestart(): void {
    this.tell((listener) => listener.restarted?.());
  }

  sourceOf(path: string): SourceText {
    const open = this.documents.open.get(path);
    if (open !== undefined) return open;
    const read = this.host.readSource(path);
    return this.documents.closedSource(path, "text" in read ? read.text : "");
  }

  warn(message: string): void {
    void this.connection.sendNotification(ShowMessageNotification.type, {
      type: MessageType.Warning,
      message: `Eider: ${message}`,
    });
  }

  logFailure(failure: unknown): void {
    this.connection.console.error(`Internal error: ${failure instanceof Error ? failure.stack : failure}`);
  }

  private tell(notify: (listener: SessionListener) => void): void {
    this.listeners.forEach(notify);
    this.scheduler.wake();
  }
}

/** UTF-16 is what the core counts in, so it is chosen wherever the client allows it. */
function chooseEncoding({ general }: ClientCapabilities): PositionEncoding {
  const offered = general?.positionEncodings ?? [];
  return (["utf-16", "utf-32", "utf-8"] as const).find((encoding) => offered.includes(encoding)) ?? "utf-16";
}

/** For a request to the client whose answer, or refusal, changes nothing. */
export function ignoreOutcome(request: Promise<unknown>): void {
  request.catch(() => undefined);
}
