// Builds dist/. With --quick, only what `eider check` and the library need; --server and --adoption add those bundles.
// With --sourcemap, `node --enable-source-maps` gives stack traces that point into the sources.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { saveCompiledCode } from "./compiled-code.mjs";
import { licencesOf } from "./licences.mjs";
import { lowerBundle } from "./lowering/lower.mjs";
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

/** Changes whenever a verdict might, so that a cache from another build is never used. */
function digestOfSources() {
  const sources = ["shared", "server", "scripts"].flatMap((folder) =>
    fs.readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name)),
  );
  const hash = createHash("sha1");
  for (const file of ["package.json", ...sources.filter((name) => /\.(ts|mjs)$/.test(name)).sort()])
    hash.update(fs.readFileSync(file));
  return hash.digest("base64url");
}
const buildId = digestOfSources();

function bundle(entry, name, extra = {}) {
  fs.rmSync(`dist/${name}.cache`, { force: true });
  return build({
    // esbuild notes the folder that it was loaded in, which is before the change of folder above.
    absWorkingDir: process.cwd(),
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
    define: { EIDER_BUILD_ID: JSON.stringify(buildId) },
    ...extra,
  });
}

fs.mkdirSync("dist", { recursive: true });
const bundles = [
  bundle("server/cli/bin.ts", "eider.js", { banner: { js: "#!/usr/bin/env node" } }),
  bundle("server/cli/main.ts", "check.js"),
];
if (!isQuick || !fs.existsSync("dist/encodings.js"))
  bundles.push(bundle("iconv-lite", "encodings.js", { plugins: [] }));
if (!isQuick) bundles.push(bundle("server/cli/watch.ts", "watch.js"));
if (!isQuick || process.argv.includes("--adoption")) bundles.push(bundle("server/cli/adoption/main.ts", "adoption.js"));
if (!isQuick || process.argv.includes("--server")) bundles.push(bundle("server/lsp/main.ts", "server.js"));
fs.copyFileSync("shared/plugins/public/api.ts", "dist/plugin.d.ts");
copyTypeshed("node_modules/basedpyright", "dist/typeshed");
for (const [name, text] of Object.entries(LIBRARY_FILES)) fs.writeFileSync(`dist/${name}`, text);

// esbuild has already printed the errors of a bundle that failed.
const results = await Promise.all(bundles).catch(() => process.exit(1));
fs.chmodSync("dist/eider.js", 0o755);
if (!isQuick) {
  if (!process.argv.includes("--sourcemap")) {
    for (const file of ["dist/check.js", "dist/server.js"])
      fs.writeFileSync(file, lowerBundle(fs.readFileSync(file, "utf8")));
  }
  const mypyNotice = `===== mypy =====\n\n${fs.readFileSync("LICENSE-mypy", "utf8")}`;
  fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", `${mypyNotice}\n${licencesOf(results)}`);
  await saveCompiledCode();
}
