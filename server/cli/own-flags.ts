// For the commands that take a few flags of their own, and otherwise the arguments of `eider check`.

import type { ProjectProblem } from "../../shared/project/problem";

export interface OwnFlag {
  readonly flag: string;
  readonly short?: string;
  /** The word for its value, if it takes one. */
  readonly value?: string;
  readonly help: string;
}

export function takeOwnFlags(
  flags: readonly OwnFlag[],
  args: readonly string[],
): { own: Map<string, string>; rest: string[]; problems: ProjectProblem[] } {
  const taken = { own: new Map<string, string>(), rest: [] as string[], problems: [] as ProjectProblem[] };
  for (let index = 0; index < args.length; index++) {
    const [, written, attached] = /^([^=]*)(?:=(.*))?$/s.exec(args[index]) ?? [];
    const spec = taken.rest.includes("--")
      ? undefined
      : flags.find(({ flag, short }) => [flag, short].includes(written));
    if (spec === undefined) {
      taken.rest.push(args[index]);
      continue;
    }
    const value = spec.value === undefined ? attached : (attached ?? args[++index]);
    if (spec.value === undefined ? value === undefined : value && !value.startsWith("--"))
      taken.own.set(spec.flag, value ?? "");
    else taken.problems.push({ severity: "error", text: `${written} ${spec.value ? "needs a" : "takes no"} value` });
  }
  return taken;
}

export function helpOfCommand(name: string, summary: string, flags: readonly OwnFlag[]): string {
  const lines = flags.map(({ flag, short, value = "", help }) => {
    return `  ${`${short ? `${short}, ` : ""}${flag} ${value}`.padEnd(24)} ${help}\n`;
  });
  return (
    `Usage: eider ${name} [flags] [paths | -p PACKAGE | -m MODULE]\n\n${summary}\n\n${lines.join("")}\n` +
    "The config and the flags of eider check also apply, such as --exclude and --python-version.\n"
  );
}
