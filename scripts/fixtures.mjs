// Bundles the checker with tests/support/fixture-command.ts and runs it, which is much quicker than starting vitest.

import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { copyTypeshed } from "./typeshed.mjs";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const outfile = inProject("dist/fixtures.js");
copyTypeshed(inProject("node_modules/basedpyright"), inProject("dist/typeshed"));
const entryPoints = [inProject("tests/support/fixture-command.ts")];
await build({
  entryPoints,
  outfile,
  bundle: true,
  platform: "node",
  external: ["iconv-lite"],
  logLevel: "error",
}).catch(() => process.exit(1));
createRequire(import.meta.url)(outfile);
