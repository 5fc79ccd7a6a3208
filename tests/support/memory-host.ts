import { createNodeHost } from "../../server/node/node-host";
import type { EntryKind, Host } from "../../shared/project/host";
import { isWithin } from "../../shared/project/paths";

const machine = createNodeHost({ live: false });

export interface MemoryHost extends Host {
  /** By absolute path. Changes show at once. */
  readonly files: Map<string, string>;
}

/** A machine that holds only these files, the given variables, and the real typeshed. */
export function createMemoryHost(
  content: Record<string, string>,
  { variables = {}, platform = "linux" }: { variables?: Record<string, string>; platform?: string } = {},
): MemoryHost {
  const files = new Map(Object.entries(content));
  const isBundled = (path: string): boolean => isWithin(machine.typeshed, path);
  return {
    files,
    platform,
    typeshed: machine.typeshed,
    digest: machine.digest,
    variable: (name) => variables[name],
    realPath: (path) => path,
    kindOf(path) {
      if (isBundled(path)) return machine.kindOf(path);
      if (files.has(path)) return "file";
      return [...files.keys()].some((file) => isWithin(path, file)) ? "directory" : undefined;
    },
    entries(path) {
      if (isBundled(path)) return machine.entries(path);
      const prefix = path.endsWith("/") ? path : `${path}/`;
      const entries = new Map<string, EntryKind>();
      for (const file of files.keys()) {
        const [name, ...below] = file.slice(prefix.length).split("/");
        if (file.startsWith(prefix)) entries.set(name, below.length > 0 ? "directory" : "file");
      }
      return entries;
    },
    readText: (path) => (isBundled(path) ? machine.readText(path) : files.get(path)?.replace(/^\ufeff/, "")),
    readSource(path) {
      if (isBundled(path)) return machine.readSource(path);
      const text = files.get(path);
      return text === undefined ? { failure: "Can't read this file: there is no such file", line: 1 } : { text };
    },
  };
}
