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
}
