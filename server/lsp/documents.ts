// The client's open documents, and the way between its URIs and the core's paths.

import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import type { Host } from "../../shared/project/host";
import { isWithin, joinPath, relativePath, resolvePath } from "../../shared/project/paths";
import { corePath } from "../node/node-host";
import type { PositionEncoding, SourcePart } from "./source-text";
import { SourceText } from "./source-text";

export interface Folder {
  readonly uri: string;
  readonly path: string;
}

export class Documents {
  folders: readonly Folder[] = [];
  readonly open: Map<string, SourceText> = new Map();
  /** The path of each open document, by its URI as the client spelled it. */
  private readonly paths: Map<string, string> = new Map();
  private readonly spellings: Map<string, string> = new Map();
  /** Made-up paths, for buffers that have no file. */
  private readonly placeholders: Map<string, string> = new Map();

  constructor(
    private readonly host: Host,
    readonly encoding: PositionEncoding,
  ) {}

  pathOf(uri: string): string {
    return this.paths.get(uri) ?? this.filePathOf(uri) ?? this.placeholderFor(uri);
  }

  /** A file that was reached through a link gets the path that the workspace knows it by. */
  filePathOf(uri: string): string | undefined {
    const path = pathOfFileUri(uri);
    if (path === undefined || this.folderOf(path)) return path;
    const real = this.host.realPath(path);
    for (const folder of this.folders) {
      const realFolder = this.host.realPath(folder.path);
      if (isWithin(realFolder, real)) return resolvePath(folder.path, relativePath(realFolder, real));
    }
    return path;
  }

  uriOf(path: string): string {
    const spelled = this.spellings.get(path);
    if (spelled !== undefined) return spelled;
    const folder = this.folderOf(path);
    if (folder === undefined) return URI.file(path).toString();
    return joinPath(folder.uri, relativePath(folder.path, path).split("/").map(encodeURIComponent).join("/"));
  }

  /** The innermost workspace folder that holds the path. */
  folderOf(path: string): Folder | undefined {
    return this.folders
      .filter((folder) => isWithin(folder.path, path))
      .sort((a, b) => b.path.length - a.path.length)[0];
  }

  documentOf(uri: string): TextDocument | undefined {
    return this.open.get(this.paths.get(uri) ?? "")?.parts.find((part) => part.document.uri === uri)?.document;
  }

  /** Opens or replaces a file's buffer. */
  put(path: string, text: string, parts: readonly SourcePart[]): void {
    this.remove(path);
    this.open.set(path, new SourceText(path, text, parts, this.encoding));
    for (const { document } of parts) this.paths.set(document.uri, path);
    this.spellings.set(path, parts[0].document.uri);
  }

  remove(path: string): void {
    for (const { document } of this.open.get(path)?.parts ?? []) this.paths.delete(document.uri);
    this.open.delete(path);
  }

  /** A file that is not open, with this text. */
  closedSource(path: string, text: string): SourceText {
    const document = TextDocument.create(this.uriOf(path), "python", 0, text);
    return new SourceText(path, text, [{ document, start: 0 }], this.encoding);
  }

  private placeholderFor(uri: string): string {
    let path = this.placeholders.get(uri);
    if (path === undefined) {
      path = joinPath(this.folders[0]?.path ?? corePath("."), `<buffer-${this.placeholders.size + 1}>.py`);
      this.placeholders.set(uri, path);
    }
    return path;
  }
}

export function pathOfFileUri(uri: string): string | undefined {
  return /^file:/i.test(uri) ? corePath(URI.parse(uri).fsPath) : undefined;
}

export function foldersOfUris(uris: readonly string[]): Folder[] {
  return uris.flatMap((uri) => {
    const path = pathOfFileUri(uri);
    return path === undefined ? [] : [{ uri, path }];
  });
}
