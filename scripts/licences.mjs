import fs from "node:fs";
import path from "node:path";

/** The licences of the packages that went into some bundles. */
export function licencesOf(results) {
  const inputs = results.flatMap((result) => Object.keys(result.metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []));
  const notices = [...folders].sort().map((folder) => {
    const file = fs.readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `===== ${folder.split("node_modules/").at(-1)} =====\n\n${fs.readFileSync(path.join(folder, file), "utf8")}`;
  });
  return notices.join("\n");
}
