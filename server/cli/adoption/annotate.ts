import { readFileSync } from "node:fs";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { AnnotatedModule } from "../../../shared/adoption/annotate";
import { annotateModule } from "../../../shared/adoption/annotate";
import { firstSyntaxError, openForAdoption } from "../../../shared/adoption/sources";
import { equalData } from "../../../shared/engine/equal-data";
import { Proposals } from "../../../shared/ide/edits/signatures/proposals";
import { displayPath } from "../../../shared/project/paths";
import type { ProjectProblem } from "../../../shared/project/problem";
import { parseFile } from "../../../shared/syntax/parse";
import type { DecodedSource } from "../../../shared/text/decode";
import { decodeSource } from "../../../shared/text/decode";
import { writeFileAtomically } from "../../node/write-file";
import { countedNoun } from "../report";
import type { AdoptionCommand } from "./command";
import { forSoundModules } from "./command";

interface Rewrite extends AnnotatedModule {
  readonly path: string;
}

export const annotateCommand: AdoptionCommand = {
  summary: "Proposes signatures for unannotated functions, turns type comments into annotations, and prints a diff.",
  flags: [{ flag: "--write", help: "Change the files in place of printing the diff" }],
  run(project, flags, problems) {
    const { modules, analysis } = openForAdoption(project);
    const proposals = new Proposals(analysis, true);
    const sources = modules.filter(({ isStub }) => !isStub);
    const rewrites = forSoundModules(sources, problems, (module): Rewrite => {
      const annotated = annotateModule(proposals, module);
      const damage = annotated.after === annotated.before ? undefined : firstSyntaxError(parseFile(annotated.after));
      if (damage !== undefined) throw new Error(`the result would not parse: ${damage.message}`);
      return { ...annotated, path: module.path };
    }).filter(({ before, after }) => before !== after);
    if (rewrites.length === 0) return { stderr: "Found nothing to annotate\n" };
    const total = (noun: "function" | "variable"): string =>
      countedNoun(
        rewrites.reduce((sum, rewrite) => sum + rewrite[`${noun}s`], 0),
        noun,
      );
    const work = `${total("function")} and ${total("variable")} in ${countedNoun(rewrites.length, "file")}`;
    if (flags.has("--write"))
      return { stderr: writeAllOrNone(rewrites, problems) ? `Annotated ${work}\n` : "No file was changed\n" };
    const stdout = rewrites.map((rewrite) => diffOf(project.cwd, rewrite)).join("");
    return { stdout, stderr: `Would annotate ${work}. Use --write to do so\n` };
  },
};

function diffOf(cwd: string, { path, before, after }: Rewrite): string {
  const name = displayPath(cwd, path).replace(/^\//, "");
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, options);
}

/** Every file is encoded before any is written, and if one can't be written the others are put back. */
function writeAllOrNone(rewrites: readonly Rewrite[], problems: ProjectProblem[]): boolean {
  const changes = rewrites.flatMap(({ path, before, after }) => {
    const original = readFileSync(path);
    const bytes = encodedLike(original, before, after);
    if (bytes !== undefined) return [{ path, original, bytes }];
    const text = "This file has changed since it was read, or its encoding can't hold the result byte for byte";
    problems.push({ severity: "error", path, text });
    return [];
  });
  if (changes.length < rewrites.length) return false;
  for (const [index, { path, bytes }] of changes.entries()) {
    const problem = writeFileAtomically(path, bytes);
    if (problem === undefined) continue;
    problems.push(
      problem,
      ...changes.slice(0, index).flatMap((done) => writeFileAtomically(done.path, done.original) ?? []),
    );
    return false;
  }
  return true;
}

/** The new text, in an encoding that gives the file's very bytes for the old text and reads back as the new. */
function encodedLike(original: Buffer, before: string, after: string): Buffer | undefined {
  const encoders = [
    (text: string): Buffer => Buffer.from(text),
    (text: string): Buffer => Buffer.from(`\ufeff${text}`),
    (text: string): Buffer => Buffer.from(text, "latin1"),
  ];
  const decode = (bytes: Uint8Array): DecodedSource =>
    decodeSource(bytes, (content, encoding) => {
      const iconv: typeof import("iconv-lite") = require("iconv-lite");
      if (!iconv.encodingExists(encoding)) return undefined;
      if (content === original) encoders.push((text) => iconv.encode(text, encoding));
      return iconv.decode(Buffer.from(content), encoding);
    });
  // Decoding finds the encoding that the file declares.
  decode(original);
  return encoders
    .filter((encode) => encode(before).equals(original))
    .map((encode) => encode(after))
    .find((bytes) => equalData(decode(bytes), { text: after }));
}
