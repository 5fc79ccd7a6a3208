// Finds the user's mypy, runs it, and reads its errors.

import { commandPath, programOf } from "../../../shared/project/environment";
import { resolvePath } from "../../../shared/project/paths";
import type { Project } from "../../../shared/project/project";
import { lastLinesOf, runProgram } from "../../node/programs";
import type { ComparedError } from "./differences";

/** They come last, so that they win over the user's flags and config. None of them bears on the verdict. */
const PLAIN_OUTPUT = [
  "--no-pretty",
  "--no-color-output",
  "--show-error-codes",
  "--hide-error-context",
  "--hide-error-end",
  "--hide-column-numbers",
  "--error-summary",
];
const ERROR_LINE = /^(.+?)(?::(\d+))?: error: (.*?)(?: {2}\[([\w-]+)\])?$/;
const SUMMARY_LINE = /^(Success: no issues found|Found \d+ errors? in)/m;
const FAILURE_LINES = 10;

export interface Failure {
  readonly failure: string;
}

export interface Mypy {
  readonly program: string;
  readonly version: string;
  /** Whether it is that of the environment whose packages Eider reads. */
  readonly isInEnvironment: boolean;
}

/** The one that is named, else that of the project's environment, else the first on PATH. */
export function findMypy({ host, cwd, environment }: Project, named: string | undefined): Mypy | Failure {
  const own = environment && programOf(host, environment, "mypy");
  const isPath = named !== undefined && /[\\/]/.test(named);
  const program = isPath
    ? resolvePath(cwd, named)
    : ((named ? undefined : own) ?? commandPath({ host, cwd }, [named ?? "mypy"]));
  if (program === undefined) {
    if (named !== undefined) return { failure: `There is no program "${named}" on PATH` };
    const places = environment ? `in "${environment.location}" or on PATH` : "on PATH";
    return { failure: `There is no mypy ${places}. Run "pip install mypy", or name one with --mypy-program` };
  }
  const answer = runProgram([program, "--version"], cwd);
  const version = /^mypy (\d+\.\d+(?:\.\d+)?)/m.exec(answer.stdout)?.[1];
  if (version !== undefined) return { program, version, isInEnvironment: program === own };
  const cause =
    answer.status === 0
      ? "it doesn't say that it is mypy"
      : lastLinesOf(answer, 1) || `it ended with status ${answer.status}`;
  return { failure: `Can't run "${program}": ${cause}` };
}

export function errorsOfMypy({ program }: Mypy, args: readonly string[], cwd: string): ComparedError[] | Failure {
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  const result = runProgram([program, ...args.toSpliced(end, 0, ...PLAIN_OUTPUT)], cwd);
  if ((result.status !== 0 && result.status !== 1) || !SUMMARY_LINE.test(result.stdout))
    return { failure: `mypy didn't finish its check. It said:\n${lastLinesOf(result, FAILURE_LINES)}` };
  return result.stdout.split(/\r?\n/).flatMap((text) => {
    // The text of a note may itself hold ": error: ".
    const [, path, line, message, code] =
      /^.+?:\d+: (note|error): /.exec(text)?.[1] === "note" ? [] : (ERROR_LINE.exec(text) ?? []);
    return path === undefined
      ? []
      : [{ path: resolvePath(cwd, path), line: Number(line ?? 1), code: code ?? "misc", message }];
  });
}
