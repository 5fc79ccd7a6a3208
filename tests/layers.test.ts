import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const LAYERS = [
  "text",
  "syntax",
  "engine",
  "diagnostics",
  "project",
  "names",
  "types",
  "declarations",
  "checking",
  "plugins",
  "workspace",
  "ide",
  "adoption",
];
/** The libraries that the core may use: those that run in a browser. */
const PORTABLE_LIBRARIES = ["ignore", "leven", "smol-toml"];
const MAX_FILE_LINES = 700;

function sourcesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".ts"));
  return names
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .map((path) => ({ path, text: readFileSync(path, "utf8") }));
}

function importsIn(folder: string) {
  return sourcesIn(folder).flatMap(({ path, text }) =>
    [...text.matchAll(/^(?:import|export|\})[^"\n]*\bfrom "(.*)";$|\b(?:require|import)\("(.*?)"\)/gm)].map((match) => {
      const name = match[1] ?? match[2];
      return { path, name, target: name.startsWith(".") ? posix.join(posix.dirname(path), name) : undefined };
    }),
  );
}

const layerOf = (path: string) => (path.startsWith("shared/") ? LAYERS.indexOf(path.split("/")[1]) : LAYERS.length);
const listed = (imports: { path: string; name: string }[]) =>
  imports.map(({ path, name }) => `${path} imports ${name}`);

test("every folder of the core is a known layer", () => {
  expect(readdirSync("shared").filter((name) => !LAYERS.includes(name))).toEqual([]);
});

test("a layer imports only from itself and the layers before it", () => {
  expect(listed(importsIn("shared").filter(({ path, target }) => target && layerOf(target) > layerOf(path)))).toEqual(
    [],
  );
});

test("the core imports nothing that ties it to Node or to the protocol", () => {
  expect(
    listed(importsIn("shared").filter(({ name, target }) => !target && !PORTABLE_LIBRARIES.includes(name))),
  ).toEqual([]);
});

test("only server/lsp knows the protocol", () => {
  const outside = importsIn("server").filter(({ path }) => !path.startsWith("server/lsp/"));
  expect(listed(outside.filter(({ name }) => name.startsWith("vscode-")))).toEqual([]);
});

test("no source file grows past the limit", () => {
  const sources = [...sourcesIn("shared"), ...sourcesIn("server")];
  expect(sources.filter(({ text }) => text.split("\n").length > MAX_FILE_LINES).map(({ path }) => path)).toEqual([]);
});
