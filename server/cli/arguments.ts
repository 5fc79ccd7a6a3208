// Reads the arguments of `eider check` as mypy does: a flag may be cut short while it stays unambiguous, and
// `@file` stands for the lines of that file, which may name further files.

import type { OptionSpec } from "../../shared/project/option-table";
import { allOptionSpecs } from "../../shared/project/option-table";
import type { ProjectProblem } from "../../shared/project/problem";
import type { Flags } from "../../shared/project/project";
import type { Settings } from "../../shared/project/settings";
import { closestSpelling, readOptionValue, setOption, unknownCodeText } from "../../shared/project/settings";
import { isStreamPath } from "../node/streams";

export interface CommandLine {
  readonly flags: Flags;
  readonly wantsHelp: boolean;
  readonly wantsVersion: boolean;
  readonly writesBaseline: boolean;
  readonly watches: boolean;
  /** Which share of the files to check, counted from 1. */
  readonly shard: { readonly index: number; readonly count: number } | undefined;
  /** Files to read in place of others, by the path of the other as it was written. */
  readonly shadowFiles: ReadonlyMap<string, string>;
  /** With an error among these, the arguments were not understood. */
  readonly problems: readonly ProjectProblem[];
}

/** The flags that are not options of the check, and so have no config key. */
export const commandFlags: readonly OptionSpec[] = [
  { key: "help", kind: "boolean", flag: "help", short: "h", help: "Show this help" },
  { key: "version", kind: "boolean", flag: "version", short: "V", help: "Show Eider's version" },
  { key: "verbose", kind: "boolean", flag: "verbose", short: "v", help: "Say which config and environment are in use" },
  {
    key: "config_file",
    kind: "path",
    flag: "config-file",
    value: "FILE",
    help: "Use this config file; if empty, use none",
  },
  { key: "command", kind: "text", flag: "command", short: "c", value: "PROGRAM", help: "Check this text" },
  {
    key: "shadow_file",
    kind: "path",
    flag: "shadow-file",
    value: "FILE OTHER",
    help: "Check FILE, but with the text of OTHER",
  },
  {
    key: "write_baseline",
    kind: "boolean",
    flag: "write-baseline",
    help: "Accept today's errors: write them to the baseline",
  },
  { key: "shard", kind: "text", flag: "shard", value: "K/N", help: "Check the Kth of N stable shares of the files" },
  { key: "watch", kind: "boolean", flag: "watch", help: "Keep running, and check again whenever a file changes" },
];

interface FlagUse {
  readonly spec: OptionSpec;
  readonly isInverse: boolean;
}

const usesBySpelling = new Map<string, FlagUse>();
for (const spec of [...commandFlags, ...allOptionSpecs]) {
  if (spec.flag) usesBySpelling.set(`--${spec.flag}`, { spec, isInverse: false });
  if (spec.short) usesBySpelling.set(`-${spec.short}`, { spec, isInverse: false });
  if (spec.inverse) usesBySpelling.set(`--${spec.inverse}`, { spec, isInverse: true });
}

function lookUpFlag(written: string): FlagUse | string {
  const exact = usesBySpelling.get(written);
  if (exact) return exact;
  const spellings = [...usesBySpelling.keys()];
  const matches = spellings.filter((spelling) => spelling.startsWith(written));
  if (matches.length > 1) return `${written} could be any of ${matches.join(", ")}`;
  const suggestion = matches.length === 0 && written.length > 2 && closestSpelling(written, spellings);
  return (
    usesBySpelling.get(matches[0]) ?? `There is no flag ${written}${suggestion ? `. Did you mean ${suggestion}?` : ""}`
  );
}

/** Splits `--flag=value` and `-mvalue`. */
function splitFlag(argument: string): [flag: string, attached: string | undefined] {
  if (!argument.startsWith("--")) return [argument.slice(0, 2), argument.slice(2).replace(/^=/, "") || undefined];
  const equals = argument.indexOf("=");
  return equals < 0 ? [argument, undefined] : [argument.slice(0, equals), argument.slice(equals + 1)];
}

export function parseCommandLine(
  args: readonly string[],
  readFile: (path: string) => string | undefined = () => undefined,
): CommandLine {
  const problems: ProjectProblem[] = [];
  const fail = (text: string): void => void problems.push({ severity: "error", text });
  const expand = (written: readonly string[], open: readonly string[]): string[] =>
    written.flatMap((argument, index) => {
      if (!argument.startsWith("@") || written[index - 1] === "-c" || written[index - 1] === "--command")
        return argument;
      const name = argument.slice(1);
      const text = open.includes(name) ? undefined : readFile(name);
      if (open.includes(name)) fail(`The arguments in "${name}" include that file again`);
      else if (text === undefined) fail(`Can't read the arguments in "${name}"`);
      return expand(text?.split(/\r?\n/).filter((line) => line !== "") ?? [], [...open, name]);
    });
  const queue = expand(args, []);
  const settings: Settings = {};
  const given = new Map<string, string[]>();
  const paths: string[] = [];
  let isPastFlags = false;
  for (let index = 0; index < queue.length; index++) {
    const argument = queue[index];
    if (isPastFlags || argument[0] !== "-" || argument === "-") {
      paths.push(argument);
      continue;
    }
    isPastFlags = argument === "--";
    if (isPastFlags) continue;
    const [flag, attached] = splitFlag(argument.replace(/^-v+$/, "-v"));
    const use = lookUpFlag(flag);
    if (typeof use === "string") {
      fail(use);
      continue;
    }
    const wanted = use.spec.value?.split(" ").length ?? 0;
    const values = attached === undefined ? [] : [attached];
    while (values.length < wanted && index + 1 < queue.length && !/^--\S*$/.test(queue[index + 1]))
      values.push(queue[++index]);
    if (values.length !== wanted)
      fail(wanted === 0 ? `${flag} takes no value` : `${flag} needs a value: ${flag} ${use.spec.value}`);
    else if (commandFlags.includes(use.spec)) given.set(use.spec.key, [...(given.get(use.spec.key) ?? []), ...values]);
    else applyFlag(use, flag, values[0], settings, problems);
  }

  if (given.has("verbose")) settings.verbosity = 1;
  const command = given.get("command")?.join("\n");
  if ([paths.length > 0, command !== undefined, settings.modules ?? settings.packages].filter(Boolean).length > 1) {
    fail("Name either paths, or modules and packages, or a program with -c");
  }
  const shardText = given.get("shard")?.at(-1);
  const [index, count] = /^(\d+)\/(\d+)$/
    .exec(shardText ?? "")
    ?.slice(1)
    .map(Number) ?? [0, 0];
  if (shardText !== undefined && (index < 1 || index > count))
    fail(`--shard takes K/N with K from 1 to N, as in 2/4, and not "${shardText}"`);
  if (shardText !== undefined && (given.has("watch") || given.has("write_baseline")))
    fail("--shard can't be used with --watch or --write-baseline");
  const shadows = given.get("shadow_file") ?? [];
  return {
    flags: { settings, paths, command, configFile: given.get("config_file")?.at(-1) },
    wantsHelp: given.has("help"),
    wantsVersion: given.has("version"),
    writesBaseline: given.has("write_baseline"),
    shard: shardText === undefined ? undefined : { index, count },
    watches: given.has("watch"),
    shadowFiles: new Map(shadows.flatMap((path, index) => (index % 2 === 0 ? [[path, shadows[index + 1]]] : []))),
    problems,
  };
}

function applyFlag(
  { spec, isInverse }: FlagUse,
  flag: string,
  written: string,
  settings: Settings,
  problems: ProjectProblem[],
): void {
  if (spec.warns && !isInverse) problems.push({ severity: "warning", text: `${flag} has no effect in Eider` });
  const reading = spec.kind === "boolean" ? { value: spec.flagSets !== isInverse } : readOptionValue(spec, written);
  if ("failure" in reading) {
    problems.push({ severity: "error", text: `${flag}: ${reading.failure}` });
    return;
  }
  const earlier = spec.field && spec.kind !== "version" && settings[spec.field];
  setOption(
    settings,
    spec,
    Array.isArray(earlier) && Array.isArray(reading.value) ? [...earlier, ...reading.value] : reading.value,
  );
  const unknownCode =
    spec.key.endsWith("_error_code") && Array.isArray(reading.value) && unknownCodeText(reading.value);
  if (unknownCode) problems.push({ severity: "error", text: unknownCode });
}

/** Whether it names input that can be read only once, and so by one thread and not for a cache. */
export function readsStream({ flags, shadowFiles }: CommandLine): boolean {
  return [...(flags.paths ?? []), ...shadowFiles.values(), flags.configFile ?? ""].some(isStreamPath);
}

/** The command as if these flags had been given last. */
export function withFlags(commandLine: CommandLine, added: Flags): CommandLine {
  const { flags } = commandLine;
  return { ...commandLine, flags: { ...flags, ...added, settings: { ...flags.settings, ...added.settings } } };
}
