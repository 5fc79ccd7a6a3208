import { openForAdoption } from "../../../shared/adoption/sources";
import { generateStubs } from "../../../shared/adoption/stubs/generate";
import { Proposals } from "../../../shared/ide/edits/signatures/proposals";
import { displayPath, joinPath, resolvePath } from "../../../shared/project/paths";
import type { ProjectProblem } from "../../../shared/project/problem";
import { writeFileAtomically } from "../../node/write-file";
import { countedNoun } from "../report";
import type { AdoptionCommand } from "./command";
import { forSoundModules, internalProblem } from "./command";

export const stubgenCommand: AdoptionCommand = {
  summary: "Writes a .pyi file for each module, without importing it.",
  flags: [
    { flag: "--output-dir", short: "-o", value: "DIR", help: "Write the stubs here; by default in out" },
    { flag: "--include-private", help: "Keep the names that start with an underscore" },
    { flag: "--overwrite", help: "Replace stubs that are already there" },
  ],
  // An installed package without types is just what needs stubs.
  settings: { followUntypedImports: true },
  run(project, flags, problems) {
    const { host, cwd } = project;
    const folder = resolvePath(cwd, flags.get("--output-dir") ?? "out");
    const { modules, analysis } = openForAdoption(project);
    const stubs = generateStubs(
      new Proposals(analysis, false),
      forSoundModules(modules, problems, (module) => module),
      flags.has("--include-private"),
      ({ module }, failure) => problems.push(internalProblem(module, failure)),
    );
    let written = 0;
    for (const { module, text } of stubs) {
      const path = joinPath(
        folder,
        `${module.fullName.replaceAll(".", "/")}${module.isPackage ? "/__init__" : ""}.pyi`,
      );
      // A stub that is there may have been finished by hand.
      const isTaken = host.kindOf(path) !== undefined && host.readText(path) !== text && !flags.has("--overwrite");
      const problem: ProjectProblem | undefined = isTaken
        ? { severity: "error", path, text: "A different stub is already here. Use --overwrite to replace it" }
        : writeFileAtomically(path, text);
      if (problem === undefined) written++;
      else problems.push(problem);
    }
    return { stdout: `Wrote ${countedNoun(written, "stub")} to ${displayPath(cwd, folder) || "."}\n` };
  },
};
