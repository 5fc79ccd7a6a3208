// The projects that the editor's files belong to. Each has a workspace of its own, and sees every open buffer.

import { WorkspaceIndex } from "../../shared/ide/index/workspace-index";
import { isLibraryPath } from "../../shared/ide/source/library-paths";
import type { Host } from "../../shared/project/host";
import type { LiveProject } from "../../shared/project/live-project";
import { isProjectOutdated, projectForFile } from "../../shared/project/live-project";
import { isWithin, joinPath, parentFolder, resolvePath } from "../../shared/project/paths";
import type { ProjectProblem } from "../../shared/project/problem";
import { Workspace } from "../../shared/workspace/workspace";
import { parseCommandLine } from "../cli/arguments";
import type { Documents, Folder } from "./documents";
import type { ServerSettings } from "./settings";

export interface OpenProject {
  readonly live: LiveProject;
  readonly workspace: Workspace;
  readonly index: WorkspaceIndex;
}

export interface ProjectEvents {
  settingsFor(folder: Folder | undefined): ServerSettings;
  opened(project: OpenProject, argumentProblems: readonly ProjectProblem[]): void;
  closed(project: OpenProject): void;
}

export class Projects {
  private readonly known: Map<string, LiveProject> = new Map();
  private readonly projects: Map<string, OpenProject> = new Map();
  private readonly byFolder: Map<string, OpenProject> = new Map();

  constructor(
    private readonly host: Host,
    private readonly documents: Documents,
    private readonly events: ProjectEvents,
  ) {}

  all(): OpenProject[] {
    return [...this.projects.values()];
  }

  projectOf(path: string): OpenProject {
    const folder = parentFolder(path);
    let project = this.byFolder.get(folder);
    if (project === undefined) {
      project = this.borrowerOf(path) ?? this.find(path);
      this.byFolder.set(folder, project);
    }
    return project;
  }

  rootProjects(): OpenProject[] {
    return this.documents.folders.map((folder) => this.projectOf(joinPath(folder.path, "__init__.py")));
  }

  setText(path: string, text: string | undefined): void {
    for (const { workspace, index } of this.projects.values()) {
      workspace.setText(path, text);
      index.textChanged(path);
    }
  }

  /** Returns whether any project had to be dropped. */
  filesChanged(paths: readonly string[]): boolean {
    const outdated = this.all().filter(({ live }) => isProjectOutdated(live, paths));
    for (const project of outdated) this.drop(project);
    for (const { workspace, index } of this.projects.values()) {
      workspace.filesChanged(paths);
      index.filesChanged(paths);
    }
    return outdated.length > 0;
  }

  dropAll(): void {
    for (const project of this.all()) this.drop(project);
  }

  private drop(project: OpenProject): void {
    this.known.delete(project.live.key);
    this.projects.delete(project.live.key);
    this.byFolder.clear();
    this.events.closed(project);
  }

  /** A library, or a folder on the search path outside the workspace, is seen as the project that uses it sees it. */
  private borrowerOf(path: string): OpenProject | undefined {
    const isOutside = this.documents.folderOf(path) === undefined;
    if (this.projects.size === 0 && (isOutside || path.includes("/site-packages/"))) this.rootProjects();
    return this.all().find(({ live: { project } }) => {
      const roots = isOutside ? [...project.userRoots, ...project.installed.roots] : [];
      return isLibraryPath(project, path) || roots.some((root) => isWithin(root, path));
    });
  }

  private find(path: string): OpenProject {
    const folder = this.documents.folderOf(path);
    const { args, interpreter, trusted } = this.events.settingsFor(folder);
    const workspaceFolder = folder?.path ?? parentFolder(path);
    const { flags, problems } = parseCommandLine(args, (name) =>
      this.host.readText(resolvePath(workspaceFolder, name)),
    );
    const settings = interpreter === "" ? flags.settings : { pythonExecutable: interpreter, ...flags.settings };
    // A stray file may lie in a home folder, which must not be searched for sources.
    const paths = folder === undefined ? [path] : flags.paths;
    const live = projectForFile(
      this.known,
      { host: this.host, workspaceFolder, flags: { ...flags, settings, paths }, trusted },
      path,
    );
    return this.projects.get(live.key) ?? this.start(live, problems);
  }

  private start(live: LiveProject, argumentProblems: readonly ProjectProblem[]): OpenProject {
    const workspace = new Workspace(live.project, { live: true });
    for (const { path, text } of this.documents.open.values()) workspace.setText(path, text);
    const project = { live, workspace, index: new WorkspaceIndex(workspace, live.sourcePaths, this.documents.open) };
    this.projects.set(live.key, project);
    this.events.opened(project, argumentProblems);
    return project;
  }
}
