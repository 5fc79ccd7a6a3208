// Bundles and runs tests/benchmarks/soak.ts. It needs a build, for the stubs.

import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const inRepository = (name) => fileURLToPath(new URL(`../${name}`, import.meta.url));
const outfile = inRepository("dist/soak.js");
buildSync({ entryPoints: [inRepository("tests/benchmarks/soak.ts")], outfile, bundle: true, platform: "node" });
process.exitCode = spawnSync(process.execPath, ["--expose-gc", outfile, ...process.argv.slice(2)], {
  stdio: "inherit",
}).status;
