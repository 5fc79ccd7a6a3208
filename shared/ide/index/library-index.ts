// The names that the standard library and the installed packages seem to export, for auto-import. Only the text of
// their public modules is scanned. The binder confirms a name before it is offered.

import { findModule } from "../../project/find-module";
import type { FileView } from "../../project/host";
import type { Project } from "../../project/project";
import { whyNotInStandardLibrary } from "../../project/typeshed";

const EXPORT = /^( {4})?(?:(?:async )?def |(class) )([A-Za-z]\w*)|^([A-Za-z]\w*) *[:=]|^[^\s#)@]/gm;
const REEXPORTS = /^__all__ *\+?= *[[(][^\])]*|^from [.\w]+ import (?:\([^)]*|.*)/gm;
/** The submodules of the standard library that people import from. */
const STANDARD_SUBMODULES = [
  "collections.abc",
  "concurrent.futures",
  "email.message",
  "http.client",
  "http.server",
  "importlib.metadata",
  "importlib.resources",
  "logging.handlers",
  "os.path",
  "unittest.mock",
  "urllib.error",
  "urllib.parse",
  "urllib.request",
  "xml.etree.ElementTree",
];

/** The importable names in a folder. */
export function moduleNamesIn(files: FileView, folder: string): string[] {
  const names = [...files.entries(folder)].map(([name, kind]) =>
    kind === "directory" ? name.replace(/-stubs$/, "") : (/^(\w+)\.pyi?$/.exec(name)?.[1] ?? ""),
  );
  return [...new Set(names)].filter((name) => /^[A-Za-z_]\w*$/.test(name) && !name.startsWith("__")).sort();
}

export class LibraryIndex {
  private readonly exporters: Map<string, string[]> = new Map();
  private modules: readonly string[] | undefined;
  private scanned = 0;

  constructor(private readonly project: Project) {}

  /** The standard library's first. */
  moduleNames(): readonly string[] {
    const { host, standardLibrary, installed, siteFiles } = this.project;
    this.modules ??= [
      ...new Set([
        ...standardLibrary.roots
          .flatMap((root) => moduleNamesIn(host, root))
          .filter((name) => whyNotInStandardLibrary(this.project, name) === undefined),
        ...STANDARD_SUBMODULES,
        ...installed.roots.flatMap((root) => moduleNamesIn(siteFiles, root)),
        ...installed.hooked.keys(),
      ]),
    ].filter((name) => !name.startsWith("_"));
    return this.modules;
  }

  /** Scans one more module. False when there is none left. */
  advance(): boolean {
    const name = this.moduleNames().at(this.scanned);
    if (name === undefined) return false;
    this.scanned++;
    const { project } = this;
    const search = name === "builtins" ? undefined : findModule(project, project.siteFiles, name);
    const path = search?.found ? (search.origin === "user" ? undefined : search.path) : search?.untypedPath;
    for (const exported of exportsIn((path && project.host.readText(path)) ?? ""))
      this.exporters.set(exported, [...(this.exporters.get(exported) ?? []), name]);
    return true;
  }

  /** For each name, the modules that may export it. */
  exports(): ReadonlyMap<string, readonly string[]> {
    while (this.advance());
    return this.exporters;
  }
}

function exportsIn(text: string): Set<string> {
  const names = new Set<string>();
  let isInClass = false;
  for (const [, indent, cls, definition, variable] of text.matchAll(EXPORT)) {
    if (indent === undefined) isInClass = cls !== undefined;
    const name = definition ?? variable;
    if (name !== undefined && (indent === undefined || !isInClass)) names.add(name);
  }
  for (const [list] of text.matchAll(REEXPORTS)) {
    const isOwn = /^(__all__|from \.)/.test(list);
    for (const [, name] of list
      .replace(/^from \S+ import|#.*/gm, "")
      .matchAll(isOwn ? /\b([A-Za-z]\w*)\b(?! as )/g : /\b([A-Za-z]\w*) as \1\b/g))
      names.add(name);
  }
  names.delete("as");
  // Copies, so that the names don't keep the whole text alive.
  return new Set(JSON.parse(JSON.stringify([...names])));
}
