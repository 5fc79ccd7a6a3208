import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** Defined in a bundle that was loaded with saved code. */
declare const ownScript: Script | undefined;

/**
 * Loads a bundle that lies beside this one, with V8's compiled code for it if the build saved some. That spares a
 * short run most of its compile time. Another version of Node refuses the saved code, and compiles as usual.
 */
export function loadBundle<Exports>(name: string, compiledCode?: Uint8Array): Exports {
  const path = join(__dirname, name);
  const cachePath = `${path}.cache`;
  const isSaving = process.env.EIDER_SAVE_COMPILED_CODE === "1";
  if (!isSaving && !existsSync(cachePath)) return require(path);
  // The build checks that the bundle is ASCII, which is quicker to read.
  const source = `(function (module, exports, require, __dirname, __filename, ownScript) {${readFileSync(path, "latin1")}\n})`;
  const cachedData = compiledCode ?? (isSaving ? undefined : readFileSync(cachePath));
  const script = new Script(source, { filename: path, cachedData });
  // At exit, the code holds every function that the run has used.
  if (isSaving) process.on("exit", () => writeFileSync(cachePath, script.createCachedData()));
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, loaded.exports, require, __dirname, path, script);
  return loaded.exports as Exports;
}

/** For a worker thread to load this same bundle with. Once V8's flags have changed, it refuses what the build saved. */
export function ownCompiledCode(): Uint8Array | undefined {
  return typeof ownScript === "undefined" ? undefined : ownScript.createCachedData();
}
