import { isWithin, joinPath, parentFolder, resolvePath } from "../../project/paths";
import type { Project } from "../../project/project";

const standardSourceFolders = new WeakMap<Project, string | undefined>();

/** The folder with the interpreter's own `.py` files, if the files around its environment lead to it. */
export function standardSourceFolder(project: Project): string | undefined {
  if (standardSourceFolders.has(project)) return standardSourceFolders.get(project);
  const { host, environment } = project;
  const candidates: string[] = [];
  const version = `python${environment?.version?.join(".")}`;
  for (const site of environment?.siteFolders ?? []) {
    candidates.push(parentFolder(site), resolvePath(site, `../../${version}`));
    for (const root of ["../../..", "../.."]) {
      const home = /^home *= *(.+?)\s*$/m.exec(host.readText(resolvePath(site, `${root}/pyvenv.cfg`)) ?? "")?.[1];
      if (home !== undefined)
        candidates.push(resolvePath(site, `${home}/../lib/${version}`), resolvePath(site, `${home}/Lib`));
    }
  }
  const folder = candidates.find((candidate) => host.kindOf(joinPath(candidate, "os.py")) === "file");
  standardSourceFolders.set(project, folder);
  return folder;
}

/** Whether the file belongs to the standard library or to an installed package. */
export function isLibraryPath(project: Project, path: string): boolean {
  const folders = [
    project.host.typeshed,
    ...project.standardLibrary.roots,
    ...(project.environment?.siteFolders ?? []),
    standardSourceFolder(project),
  ];
  return folders.some((folder) => folder !== undefined && isWithin(folder, path));
}
