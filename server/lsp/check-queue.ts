// Which files need checking again, and in what order: the file last typed in, other open files, then the workspace.

import type { WorkDoneProgressReporter } from "vscode-languageserver/node";
import { releaseBodies } from "../../shared/names/module-syntax";
import type { FileItems } from "./diagnostic-items";
import { advanceErrors, advanceTags, itemsOfFile } from "./diagnostic-items";
import { Urgency } from "./scheduler";
import { ignoreOutcome, type Session } from "./session";

/** Fewer files than this are done before a progress bar could be read. */
const FEWEST_FILES_WITH_PROGRESS = 20;

export interface CheckResults {
  /** The file's diagnostics, which may be the same as before. */
  checked(path: string, items: FileItems): void;
  /** The file is no longer one to report on. */
  dropped(path: string): void;
  idle?(): void;
}

export class CheckQueue {
  private open: string[] = [];
  private readonly closed: Set<string> = new Set();
  /** The files of the workspace that are checked although they are not open. */
  private members: ReadonlySet<string> = new Set();
  private needsSurvey = true;
  private readonly tagged: Set<string> = new Set();
  private progress: { reporter?: WorkDoneProgressReporter; done: number; percentage: number } | undefined;

  constructor(
    private readonly session: Session,
    private readonly results: CheckResults,
  ) {
    session.listeners.push({
      bufferChanged: (path) => this.enqueue(path, true),
      diskChanged: () => {
        this.needsSurvey = true;
      },
      restarted: () => this.enqueueAll(),
    });
    session.scheduler.add(Urgency.OpenFiles, () => this.stepOpenFiles());
    session.scheduler.add(Urgency.Workspace, () => this.stepWorkspace());
    this.enqueueAll();
  }

  private enqueueAll(): void {
    this.needsSurvey = true;
    for (const path of [...this.session.documents.open.keys(), ...this.members]) this.enqueue(path, false);
  }

  private enqueue(path: string, isUrgent: boolean): void {
    if (!this.session.documents.open.has(path)) {
      this.tagged.delete(path);
      this.closed.add(path);
    } else if (isUrgent) this.open = [path, ...this.open.filter((other) => other !== path)];
    else if (!this.open.includes(path)) this.open.push(path);
  }

  private stepOpenFiles(): boolean {
    const { session, open } = this;
    for (const { workspace } of session.projects.all())
      for (const path of workspace.takeStaleFiles()) this.enqueue(path, false);
    const path = open.shift();
    if (path === undefined) return false;
    if (!session.documents.open.has(path)) return true;
    if (advanceErrors(session, path)) open.unshift(path);
    else if (!advanceTags(session, path)) this.results.checked(path, itemsOfFile(session, path));
    else {
      // The errors of a file that has just been opened don't wait for its faded code.
      if (!this.tagged.has(path)) this.results.checked(path, itemsOfFile(session, path, false));
      this.tagged.add(path);
      open.unshift(path);
    }
    return true;
  }

  private stepWorkspace(): boolean {
    const { session, closed } = this;
    if (this.needsSurvey) {
      this.survey();
      return true;
    }
    const [path] = closed;
    this.showProgress();
    if (path === undefined) {
      this.results.idle?.();
      return false;
    }
    let isDone = true;
    try {
      if (session.documents.open.has(path)) return true;
      if (!this.members.has(path)) this.results.dropped(path);
      else if (advanceErrors(session, path)) isDone = false;
      else {
        this.results.checked(path, itemsOfFile(session, path));
        releaseBodies(session.projects.projectOf(path).workspace.moduleAt(path));
      }
    } finally {
      if (isDone) closed.delete(path);
      if (isDone && this.progress) this.progress.done++;
    }
    return true;
  }

  /** Finds the files that have joined or left the workspace. */
  private survey(): void {
    const { projects, documents } = this.session;
    this.needsSurvey = false;
    const before = this.members;
    const roots = projects
      .rootProjects()
      .filter((_, index) => this.session.settingsFor(documents.folders[index]).checkWorkspace);
    // A folder with a config of its own decides which of its files count.
    const paths = roots.flatMap(({ live }) => [...live.sourcePaths]);
    this.members = new Set(paths.filter((path) => projects.projectOf(path).live.sourcePaths.has(path)));
    for (const path of this.members) if (!before.has(path)) this.enqueue(path, false);
    for (const path of before) if (!this.members.has(path)) this.enqueue(path, false);
  }

  private showProgress(): void {
    const left = this.closed.size;
    const { progress } = this;
    if (progress === undefined) {
      if (left >= FEWEST_FILES_WITH_PROGRESS && this.session.client.window?.workDoneProgress) this.beginProgress();
    } else if (left === 0) {
      progress.reporter?.done();
      this.progress = undefined;
    } else {
      const percentage = Math.floor((100 * progress.done) / (progress.done + left));
      if (percentage > progress.percentage) progress.reporter?.report(percentage, `${left} files left`);
      progress.percentage = Math.max(percentage, progress.percentage);
    }
  }

  private beginProgress(): void {
    const progress: CheckQueue["progress"] = { done: 0, percentage: 0 };
    this.progress = progress;
    const created = this.session.connection.window.createWorkDoneProgress().then((reporter) => {
      reporter.begin("Checking the workspace", 0);
      if (this.progress === progress) progress.reporter = reporter;
      else reporter.done();
    });
    ignoreOutcome(created);
  }
}
