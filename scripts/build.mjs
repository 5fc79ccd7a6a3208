// Builds dist/. With --quick, only what `eider check` and the library need; add --server for the language server too.
// With --sourcemap, `node --enable-source-maps` gives stack traces that point into the sources.

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { copyTypeshed } from "./typeshed.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const isQuick = process.argv.includes("--quick");

const LIBRARY_FILES = {
  "library.js": '"use strict";\nexports.run = require("./check.js").run;\n',
  "library.mjs": 'import library from "./library.js";\nexport const run = library.run;\n',
  "library.d.ts": `export interface RunResult {
  readonly stdout: string;
  readonly stderr: string;
  /** 0 for no errors, 1 for type errors, 2 for syntax errors or bad input. */
  readonly status: number;
}

/** Takes the arguments of \`eider check\`, and resolves to what the command would print and its exit status. */
export function run(args: readonly string[], options?: { readonly cwd?: string }): Promise<RunResult>;
`,
};

/** Keeps the tables of legacy encodings in a file of their own, which few runs ever load. */
const separateEncodings = {
  name: "separate-encodings",
  setup: (bundler) => bundler.onResolve({ filter: /^iconv-lite$/ }, () => ({ path: "./encodings.js", external: true })),
};

function bundle(entry, name, extra = {}) {
  fs.rmSync(`dist/${name}.cache`, { force: true });
  return build({
    entryPoints: [entry],
    outfile: `dist/${name}`,
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20",
    sourcemap: process.argv.includes("--sourcemap"),
    metafile: !isQuick,
    plugins: [separateEncodings],
    logLevel: "error",
    ...extra,
  });
}

function writeLicences(results) {
  const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `===== ${folder.split("node_modules/").at(-1)} =====\n\n${fs.readFileSync(path.join(folder, file), "utf8")}`;
  });
  fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", notices.join("\n"));
}

/** Runs a small check, and lets it save the code that V8 compiled for it: see server/node/load-bundle.ts. */
function saveCompiledCode() {
  const env = { ...process.env, EIDER_SAVE_COMPILED_CODE: "1" };
  spawnSync(process.execPath, [path.resolve("dist/eider.js"), "check"], { cwd: "fixtures/demo", env, timeout: 60_000 });
}

fs.mkdirSync("dist", { recursive: true });
const bundles = [
  bundle("server/cli/bin.ts", "eider.js", { banner: { js: "#!/usr/bin/env node" } }),
  bundle("server/cli/main.ts", "check.js"),
];
if (!isQuick || !fs.existsSync("dist/encodings.js"))
  bundles.push(bundle("iconv-lite", "encodings.js", { plugins: [] }));
if (!isQuick) bundles.push(bundle("server/cli/watch.ts", "watch.js"));
if ((!isQuick || process.argv.includes("--server")) && fs.existsSync("server/lsp/main.ts"))
  bundles.push(bundle("server/lsp/main.ts", "server.js"));
copyTypeshed("node_modules/basedpyright", "dist/typeshed");
for (const [name, text] of Object.entries(LIBRARY_FILES)) fs.writeFileSync(`dist/${name}`, text);

// esbuild has already printed the errors of a bundle that failed.
const results = await Promise.all(bundles).catch(() => process.exit(1));
fs.chmodSync("dist/eider.js", 0o755);
if (!isQuick) {
  writeLicences(results);
  saveCompiledCode();
}
