import { foldersUpFrom, joinPath } from "./paths";

export type EntryKind = "file" | "directory";

/** What import resolution may ask about the disk. Paths are absolute, normalised, and use `/` on every platform. */
export interface FileView {
  /** Follows links. */
  kindOf(path: string): EntryKind | undefined;
  /** A folder's entries, links followed. Empty where there is no such folder. */
  entries(path: string): ReadonlyMap<string, EntryKind>;
}

export type ReadResult = { readonly text: string } | { readonly failure: string; readonly line: number };

/** All that the core knows of the machine. */
export interface Host extends FileView {
  /** Python source, decoded as CPython would. */
  readSource(path: string): ReadResult;
  /** Any other text file, as UTF-8 without its byte-order mark. */
  readText(path: string): string | undefined;
  realPath(path: string): string;
  variable(name: string): string | undefined;
  /** As `sys.platform` spells it. */
  readonly platform: string;
  /** The folder of the bundled stubs. */
  readonly typeshed: string;
  /** Why a folder can't be listed, if it can't. */
  listingFailure?(path: string): string | undefined;
  /** SHA-256 in URL-safe base 64, by which Poetry names its environments. */
  digest?(text: string): string;
  /** Runs an interpreter to learn about it: the last resort, where the files around it don't tell. */
  askInterpreter?(executable: string): InterpreterFacts | undefined;
  /** Runs a JavaScript module, named by a path from the folder or by its package. */
  loadPlugin?(specifier: string, folder: string): PluginReading;
}

export interface PluginReading {
  readonly exported: unknown;
  readonly failure: string | undefined;
  /** The digest of each file that it is made of. */
  readonly files: ReadonlyMap<string, string>;
}

export interface InterpreterFacts {
  readonly version: readonly [number, number];
  /** `sys.path` without the standard library. */
  readonly paths: readonly string[];
}

export function homeFolder(host: Host): string | undefined {
  return host.variable(host.platform === "win32" ? "USERPROFILE" : "HOME");
}

/** The entries of a variable such as PATH. */
export function pathListVariable(host: Host, name: string): string[] {
  return (host.variable(name) ?? "").split(host.platform === "win32" ? ";" : ":").filter((entry) => entry !== "");
}

/** Searches for config files and environments stop at the top of a repository. */
export function isRepositoryRoot(host: Host, folder: string): boolean {
  return host.kindOf(joinPath(folder, ".git")) !== undefined || host.kindOf(joinPath(folder, ".hg")) !== undefined;
}

/** The top of the repository that holds a folder, or else the folder. */
export function repositoryRootOf(host: Host, folder: string): string {
  return [...foldersUpFrom(folder)].find((candidate) => isRepositoryRoot(host, candidate)) ?? folder;
}

/** A view that asks once about each path, for as long as the disk can be taken not to change. */
export function rememberingView(files: FileView): FileView {
  const kinds = new Map<string, EntryKind | undefined>();
  const listings = new Map<string, ReadonlyMap<string, EntryKind>>();
  return {
    kindOf(path) {
      if (!kinds.has(path)) kinds.set(path, files.kindOf(path));
      return kinds.get(path);
    },
    entries(path) {
      let entries = listings.get(path);
      if (!entries) {
        entries = files.entries(path);
        listings.set(path, entries);
      }
      return entries;
    },
  };
}
