import { Input } from "../engine/query";
import type { Module } from "../names/handles";
import type { SourceStore } from "../names/program";
import type { EntryKind, Host, ReadResult } from "../project/host";
import { rememberingView } from "../project/host";

/** For a single check: nothing changes, so nothing is recorded. */
export function fixedSources(host: Host, texts: ReadonlyMap<string, string>): SourceStore {
  const view = rememberingView(host);
  return {
    kindOf: (path) => view.kindOf(path),
    entries: (path) => view.entries(path),
    read: ({ path }): ReadResult => {
      const text = texts.get(path);
      return text === undefined ? host.readSource(path) : { text };
    },
    isEditable: () => false,
  };
}

/** One input for each path that has been asked about. */
class InputTable<Value> {
  private readonly inputs: Map<string, Input<Value>> = new Map();

  constructor(private readonly load: (path: string) => Value) {}

  get(path: string): Value {
    let input = this.inputs.get(path);
    if (input === undefined) {
      input = new Input(this.load(path));
      this.inputs.set(path, input);
    }
    return input.get();
  }

  reload(path: string): void {
    this.inputs.get(path)?.set(this.load(path));
  }

  reloadWhere(isAffected: (path: string) => boolean): void {
    for (const path of this.inputs.keys()) if (isAffected(path)) this.reload(path);
  }
}

/** The user's files as inputs of the engine, with the editor's buffers laid over the disk. */
export class LiveSources implements SourceStore {
  private readonly texts = new InputTable((path) => this.currentText(path));
  private readonly kinds = new InputTable((path) => this.host.kindOf(path));
  private readonly listings = new InputTable((path) => this.host.entries(path));

  constructor(
    private readonly host: Host,
    private readonly buffers: ReadonlyMap<string, string>,
    /** Library files that the user has changed in the editor. */
    private readonly editedLibraries: ReadonlySet<string>,
  ) {}

  kindOf(path: string): EntryKind | undefined {
    return this.kinds.get(path);
  }

  entries(path: string): ReadonlyMap<string, EntryKind> {
    return this.listings.get(path);
  }

  read(module: Module): ReadResult {
    return this.isEditable(module) ? this.texts.get(module.path) : this.host.readSource(module.path);
  }

  isEditable(module: Module): boolean {
    return module.origin === "user" || this.editedLibraries.has(module.path);
  }

  bufferChanged(path: string): void {
    this.texts.reload(path);
  }

  /** A changed path may be a folder, and making or removing it changes the folders above it. */
  diskChanged(paths: readonly string[]): void {
    const changed = new Set(paths);
    const above = new Set(paths.flatMap(pathAndAncestors));
    const isAtOrBelow = (path: string): boolean => pathAndAncestors(path).some((ancestor) => changed.has(ancestor));
    this.texts.reloadWhere(isAtOrBelow);
    for (const table of [this.kinds, this.listings]) table.reloadWhere((path) => above.has(path) || isAtOrBelow(path));
  }

  private currentText(path: string): ReadResult {
    const text = this.buffers.get(path);
    return text === undefined ? this.host.readSource(path) : { text };
  }
}

function pathAndAncestors(path: string): string[] {
  const paths = [path];
  for (let slash = path.lastIndexOf("/"); slash > 0; slash = path.lastIndexOf("/", slash - 1))
    paths.push(path.slice(0, slash));
  return paths;
}
