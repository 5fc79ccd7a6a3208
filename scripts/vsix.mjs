// Packs the VS Code extension, with the server inside, as eider.vsix. It takes the server from dist/.

import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { licencesOf } from "./licences.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const stage = fs.mkdtempSync(path.join(os.tmpdir(), "eider-vsix-"));
try {
  const result = await build({
    entryPoints: ["client-vscode/src/extension.ts"],
    outfile: path.join(stage, "dist/extension.js"),
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
    metafile: true,
    logLevel: "error",
  });
  for (const name of ["eider.js", "server.js", "encodings.js", "typeshed", "THIRD-PARTY-LICENSES.txt"])
    fs.cpSync(`dist/${name}`, path.join(stage, "dist", name), { recursive: true });
  fs.writeFileSync(path.join(stage, "dist/CLIENT-LICENSES.txt"), licencesOf([result]));
  for (const file of ["LICENSE", "client-vscode/README.md"])
    fs.copyFileSync(file, path.join(stage, path.basename(file)));
  const read = (file) => JSON.parse(fs.readFileSync(file, "utf8"));
  fs.writeFileSync(
    path.join(stage, "package.json"),
    JSON.stringify({ ...read("client-vscode/package.json"), version: read("package.json").version }, null, 2),
  );
  await createVSIX({
    cwd: stage,
    packagePath: path.resolve("eider.vsix"),
    dependencies: false,
    allowMissingRepository: true,
  });
} finally {
  fs.rmSync(stage, { recursive: true, force: true });
}
