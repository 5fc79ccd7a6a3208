// Learns of changes on disk. The client watches the workspace if it can, and otherwise the server does. Environments
// and config files may lie outside the workspace, so the server always watches those.

import { watch as watchFolder } from "node:fs";
import { DidChangeWatchedFilesNotification } from "vscode-languageserver/node";
import { isPythonPath, joinPath, parentFolder } from "../../shared/project/paths";
import { mayHoldPin } from "../../shared/project/releases/pins";
import { causeOfFailure, corePath } from "../node/node-host";
import type { OpenProject } from "./projects";
import type { Session } from "./session";

/** An install comes as a long burst of events, and each would start the project afresh. */
const INSTALL_SETTLE_MS = 200;
const NOISE = /\/(\.git|__pycache__|node_modules|\.(?:mypy|eider|pytest|ruff)_cache)(\/|$)/;
const MAY_MATTER = /\.(pyi?|toml|ini|cfg|json|lock|pth)$|\/(\.gitignore|\.python-version|py\.typed)$/;

export function serveFileWatching(session: Session): () => void {
  const { connection, client, documents } = session;
  const stoppers = new Map<OpenProject, () => void>();
  const isNoise = (path: string): boolean => NOISE.test(path.slice(documents.folderOf(path)?.path.length ?? 0));
  const mayMatter = (path: string): boolean =>
    !isNoise(path) &&
    (MAY_MATTER.test(path) ||
      mayHoldPin(path) ||
      session.host.kindOf(path) !== "file" ||
      session.projects.all().some(({ live }) => live.watched.includes(path)));
  connection.onDidChangeWatchedFiles(({ changes }) =>
    session.noteDiskChanges(changes.flatMap(({ uri }) => documents.filePathOf(uri) ?? []).filter(mayMatter)),
  );
  session.listeners.push({
    projectOpened: (project) => stoppers.set(project, watchSurroundings(session, project)),
    projectClosed(project) {
      stoppers.get(project)?.();
      stoppers.delete(project);
    },
  });
  return () => {
    if (!client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      watchWorkspace(session, isNoise);
      return;
    }
    // A folder that is deleted or renamed is reported under its own name alone, so no narrower pattern will do.
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] })
      .catch(() => watchWorkspace(session, isNoise));
  };
}

/** Watches the top of each site folder, where an install shows, and the folders of config files. */
function watchSurroundings(session: Session, { live }: OpenProject): () => void {
  const sites = live.project.environment?.siteFolders ?? [];
  const isStray = session.documents.folderOf(live.project.cwd) === undefined;
  const outside = live.watched.filter(
    (path) => !sites.includes(path) && session.documents.folderOf(path) === undefined,
  );
  const changed = new Set<string>();
  let timer: NodeJS.Timeout | undefined;
  const settle = (): void => {
    session.noteDiskChanges([...changed]);
    changed.clear();
  };
  const watchers = [...new Set([...sites, ...outside.map(parentFolder)])].flatMap((folder) => {
    try {
      const watcher = watchFolder(folder, { persistent: false }, (_, name) => {
        const path = joinPath(folder, name ?? "");
        const matters = sites.includes(folder) || outside.includes(path) || (isStray && isPythonPath(path));
        if (!matters || name === "__pycache__") return;
        changed.add(path);
        clearTimeout(timer);
        timer = setTimeout(settle, INSTALL_SETTLE_MS);
      });
      return [watcher.on("error", () => watcher.close())];
    } catch (failure) {
      session.connection.console.warn(`Can't watch ${folder}: ${causeOfFailure(failure)}`);
      return [];
    }
  });
  return () => {
    for (const watcher of watchers) watcher.close();
  };
}

function watchWorkspace(session: Session, isNoise: (path: string) => boolean): void {
  const { watch }: typeof import("chokidar") = require("chokidar");
  const watchers = new Map<string, ReturnType<typeof watch>>();
  let hasComplained = false;
  const start = (folder: string): ReturnType<typeof watch> =>
    watch(folder, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      atomic: false,
      ignored(nativePath, stats) {
        const path = corePath(nativePath);
        const isInside = /\/site-packages\/|\/\.[^/]+\/(?!pyvenv\.cfg$)/.test(path.slice(folder.length));
        return isInside || isNoise(path) || (stats?.isFile() === true && !MAY_MATTER.test(path));
      },
    })
      .on("all", (_, path) => session.noteDiskChanges([corePath(path)]))
      // What was read before the watcher was ready may have changed unseen.
      .on("ready", () => session.noteDiskChanges([folder]))
      .on("error", (failure) => {
        if (!hasComplained)
          session.warn(`Can't watch every file, so changes on disk may be missed: ${causeOfFailure(failure)}`);
        hasComplained = true;
      });
  const follow = (): void => {
    const folders = session.documents.folders.map(({ path }) => path);
    for (const [folder, watcher] of watchers) {
      if (folders.includes(folder)) continue;
      void watcher.close();
      watchers.delete(folder);
    }
    for (const folder of folders) if (!watchers.has(folder)) watchers.set(folder, start(folder));
  };
  session.listeners.push({ restarted: follow });
  follow();
}
