// `--install-types`: has pip install the stub packages that a check found missing.

import { writeSync } from "node:fs";
import { programOf } from "../../shared/project/environment";
import type { ProjectProblem } from "../../shared/project/problem";
import type { Project } from "../../shared/project/project";
import { lastLinesOf, runProgram } from "../node/programs";
import { readWaiting } from "../node/streams";

/** Asks the user, and tells whether the answer was yes. */
export type Confirm = (question: string) => boolean;

/** Reads one line of standard input, so that `yes | eider check --install-types` works too. */
export function confirmOnConsole(question: string): boolean {
  writeSync(2, `${question} [yN] `);
  const answer = Buffer.alloc(256);
  return /^\s*y/i.test(answer.toString("utf8", 0, readWaiting(0, answer)));
}

/** Whether they were installed. What happened is added to `problems`. */
export function installStubs(
  { host, cwd, options, environment }: Project,
  distributions: readonly string[],
  confirm: Confirm | undefined,
  problems: ProjectProblem[],
): boolean {
  const python = environment && programOf(host, environment, "python");
  const names = distributions.join(" ");
  if (python === undefined) {
    const text = `Can't install ${names}: no Python was found. Name one with --python-executable`;
    problems.push({ severity: "error", text });
    return false;
  }
  if (!options.nonInteractive && !confirm?.(`Run ${python} -m pip install ${names}?`)) {
    problems.push({ severity: "note", text: `Not installed: ${names}. With --non-interactive, Eider doesn't ask` });
    return false;
  }
  const pip = runProgram([python, "-m", "pip", "install", ...distributions], cwd);
  problems.push(
    pip.status === 0
      ? { severity: "note", text: `Installed ${names}` }
      : { severity: "error", text: `pip failed to install ${names}: ${lastLinesOf(pip, 1)}` },
  );
  return pip.status === 0;
}
