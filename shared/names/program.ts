import type { QueryKey } from "../engine/cell";
import { NO_MEMOS } from "../engine/memo-slots";
import type { ModuleOrigin } from "../project/find-module";
import type { FileView, ReadResult } from "../project/host";
import type { Project } from "../project/project";
import { Module, nextHandleId } from "./handles";

/** Where a program's text comes from. In a live workspace, reading the user's files through it records dependencies. */
export interface SourceStore extends FileView {
  read(module: Module): ReadResult;
  /** Whether the module can change while the program lives. If not, all that is known of it is durable. */
  isEditable(module: Module): boolean;
}

/** All the modules that one configuration sees. Every handle, type and query result hangs off one of these. */
export class Program implements QueryKey {
  readonly id: number = nextHandleId();
  readonly stableName = "";
  memos: unknown[] = NO_MEMOS;
  /** What durable modules' imports resolved to. If one of these changes, the workspace starts afresh. */
  readonly pinnedImports: Map<string, Module | undefined> = new Map();
  /** The modules with a target whose result may be out of date, until the workspace takes them. */
  readonly staleModules: Set<Module> = new Set();
  private readonly modules: Map<string, Module> = new Map();

  constructor(
    readonly project: Project,
    readonly sources: SourceStore,
    /** The `Services` of `declarations/context.ts`, which this layer only carries. */
    readonly services: unknown,
  ) {}

  module(name: string, path: string, origin: ModuleOrigin, isNamespace = false): Module {
    const key = `${name} ${path}`;
    let module = this.modules.get(key);
    if (module === undefined) {
      module = new Module(this, name, path, origin, isNamespace);
      this.modules.set(key, module);
    }
    return module;
  }

  knownModules(): Iterable<Module> {
    return this.modules.values();
  }
}
