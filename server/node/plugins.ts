// Runs a plugin's CommonJS modules. Node's own `require` would keep them for the life of the process, and would not say
// which bytes it ran. Here each project gets fresh modules, and a digest of every file for the cache's key.

import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { compileFunction } from "node:vm";
import type { PluginReading } from "../../shared/project/host";
import { digestOfBytes, digestOfFile } from "./digest";
import { journal } from "./journal";
import { corePath } from "./node-host";

const ES_MODULE_SYNTAX = /import statement outside|Unexpected token 'export'/;

// Loaded late: it is slow to load, and most projects have no plugin.
const nodeModules = (): typeof import("node:module") => require("node:module");

export function loadPluginModule(specifier: string, folder: string): PluginReading {
  // A plugin is a program, which may look at anything.
  journal()?.giveUp();
  const { createRequire, isBuiltin } = nodeModules();
  const files = new Map<string, string>();
  const modules = new Map<string, { exports: unknown }>();
  let isLoading = true;

  const load = (path: string): unknown => {
    const known = modules.get(path);
    if (known !== undefined) return known.exports;
    // The cache's key is settled before any hook runs.
    if (!isLoading) throw new Error(`"${path}" must be required while the plugin loads, not from a hook`);
    const bytes = readFileSync(path);
    files.set(corePath(path), digestOfBytes(bytes));
    const module = { exports: {} };
    modules.set(path, module);
    const nodeRequire = createRequire(path);
    const ownRequire = (name: string): unknown =>
      isBuiltin(name) ? nodeRequire(name) : load(nodeRequire.resolve(name));
    if (path.endsWith(".node")) module.exports = nodeRequire(path);
    else if (path.endsWith(".json")) module.exports = JSON.parse(bytes.toString().replace(/^\ufeff/, ""));
    else {
      const names = ["module", "exports", "require", "__filename", "__dirname"];
      const values = [module, module.exports, Object.assign(ownRequire, { resolve: nodeRequire.resolve })];
      compileFunction(bytes.toString(), names, { filename: path }).call(module.exports, ...values, path, dirname(path));
    }
    return module.exports;
  };

  try {
    const entry = entryOf(specifier, folder, files);
    const whole = load(entry) as { readonly default?: unknown } | undefined;
    const exported = (whole?.default ?? whole) as { readonly dataFiles?: unknown } | undefined;
    const dataFiles = exported?.dataFiles ?? [];
    if (!Array.isArray(dataFiles)) throw new Error('"dataFiles" must be a list of paths');
    for (const path of dataFiles.map((name) => resolve(dirname(entry), name)))
      files.set(corePath(path), digestOfFile(path));
    return { exported, files, failure: undefined };
  } catch (failure) {
    return { exported: undefined, files, failure: describeLoadFailure(failure) };
  } finally {
    isLoading = false;
  }
}

/** A path needs no `./`. Any other name is that of an installed npm package. */
function entryOf(specifier: string, folder: string, files: Map<string, string>): string {
  const { createRequire, isBuiltin } = nodeModules();
  const path = resolve(folder, specifier);
  const { resolve: find } = createRequire(join(folder, "config"));
  // Even a missing file is listed, so that an editor sees it arrive.
  files.set(corePath(path), digestOfFile(path));
  for (const name of isBuiltin(specifier) ? [path] : [path, specifier]) {
    try {
      return find(name);
    } catch {
      // The next reading of the name is tried.
    }
  }
  throw new Error("there is no such JavaScript file or npm package. A path is relative to the config file");
}

function describeLoadFailure(failure: unknown): string {
  if (!(failure instanceof Error)) return String(failure);
  if (ES_MODULE_SYNTAX.test(failure.message))
    return 'a plugin and what it requires must be CommonJS. Write "module.exports = ...", or bundle it';
  // The stack of a syntax error starts with its file and line.
  const place = failure instanceof SyntaxError ? /^.*:\d+$/m.exec(failure.stack ?? "")?.[0] : undefined;
  return failure.message.split("\n")[0] + (place === undefined ? "" : ` (${place})`);
}
