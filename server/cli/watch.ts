// `eider check --watch`: the editor's engine, with files on disk in place of buffers.

import { type FSWatcher, watch } from "chokidar";
import { moduleNameOf } from "../../shared/project/find-module";
import type { LiveProject } from "../../shared/project/live-project";
import { createLiveProject, isProjectOutdated } from "../../shared/project/live-project";
import { baseName, isPythonPath, isWithin, parentFolder } from "../../shared/project/paths";
import type { ProjectProblem } from "../../shared/project/problem";
import type { ProjectRequest } from "../../shared/project/project";
import { Workspace } from "../../shared/workspace/workspace";
import { causeOfFailure, corePath, createNodeHost } from "../node/node-host";
import type { CommandLine } from "./arguments";
import { reportOf } from "./check";
import { terminalOfProcess } from "./main";
import { printResult } from "./output";
import { printReport } from "./print-report";

/** Saving several files, or switching branches, comes as a burst of events. One check follows the burst. */
const SETTLE_MS = 30;

class SourceWatch {
  private live: LiveProject;
  private workspace: Workspace;
  private watcher: FSWatcher;
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly request: ProjectRequest,
    private readonly argumentProblems: readonly ProjectProblem[],
  ) {
    this.live = createLiveProject(request);
    this.workspace = new Workspace(this.live.project, { live: true });
    this.watcher = this.startWatching();
  }

  private startWatching(): FSWatcher {
    const { project, watched } = this.live;
    const folders = [...project.userRoots, ...project.targets];
    const isIgnored = (nativePath: string): boolean => {
      const path = corePath(nativePath);
      if (folders.some((folder) => isWithin(path, folder))) return false;
      // An install shows at the top of a site folder, so what lies deeper needs no watching.
      const holder = watched.find((candidate) => isWithin(candidate, path));
      if (holder) return !watched.includes(path) && !watched.includes(parentFolder(path));
      return /^(\.(?!gitignore$)|__pycache__$|node_modules$)/.test(baseName(path));
    };
    const existing = [...folders, ...watched].filter((path) => project.host.kindOf(path));
    const watcher = watch(existing, {
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      ignored: isIgnored,
    });
    watcher.on("all", (event, path) => this.noteChange(corePath(path), event.endsWith("Dir")));
    watcher.on("error", (failure) =>
      process.stderr.write(`eider: warning: Can't watch every file: ${causeOfFailure(failure)}\n`),
    );
    // Checking only once the watcher is ready means that no change can fall between the two.
    return watcher.once("ready", () => this.check());
  }

  private noteChange(path: string, isFolder: boolean): void {
    if (!isFolder && !isPythonPath(path) && !isProjectOutdated(this.live, [path])) return;
    this.changed.add(path);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.takeChanges(), SETTLE_MS);
  }

  private takeChanges(): void {
    const paths = [...this.changed];
    this.changed.clear();
    if (isProjectOutdated(this.live, paths)) {
      void this.watcher.close();
      this.live = createLiveProject(this.request);
      this.workspace = new Workspace(this.live.project, { live: true });
      this.watcher = this.startWatching();
    } else {
      this.workspace.filesChanged(paths);
      this.check();
    }
  }

  private check(): void {
    const { project, baseline, problems, sourcePaths } = this.live;
    const sources = [...sourcePaths].map(
      (path) => project.namedPaths.get(path) ?? { path, moduleName: moduleNameOf(project, project.host, path).name },
    );
    const checked = this.workspace
      .check(sources)
      .map((file) => ({ ...file, text: this.workspace.textOf(file.path) ?? "" }));
    const report = {
      ...reportOf(project, baseline, checked, [...this.argumentProblems, ...problems]),
      sourceCount: sources.length,
    };
    const terminal = terminalOfProcess();
    if (terminal) console.clear();
    printResult(printReport(project.host, report, terminal));
    process.stderr.write("Watching for changes\n");
  }
}

export function watchSources({ flags, problems }: CommandLine): void {
  new SourceWatch({ host: createNodeHost({ live: true }), cwd: corePath("."), flags, isLive: true }, problems);
}
