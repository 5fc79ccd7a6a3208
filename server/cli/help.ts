import { version } from "../../package.json";
import type { OptionSpec } from "../../shared/project/option-table";
import { allOptionSpecs, inertOptions, optionGroups, strictSettings } from "../../shared/project/option-table";
import { commandFlags } from "./arguments";

export const EIDER_VERSION: string = version;

export const COMMANDS_HELP = `Eider checks the types of Python code, and gives mypy's verdict.

Usage:
  eider check [flags] [paths]     Check files and folders. Takes mypy's flags: see eider check --help
  eider server --stdio            Serve an editor over the Language Server Protocol
  eider compare [flags] [paths]   Run your mypy too, and list where the two differ
  eider doctor [flags] [file]     Show which config and environment are used, and why
  eider coverage [flags] [paths]  Show how much of each module is typed
  eider annotate [flags] [paths]  Propose annotations, and turn type comments into them
  eider stubgen [flags] [paths]   Write .pyi stubs
  eider --version
`;

function flagUsage(spec: OptionSpec): string {
  return `${spec.short ? `-${spec.short}, ` : ""}--${spec.flag}${spec.value ? ` ${spec.value}` : ""}`;
}

function describeOption(spec: OptionSpec): string {
  return spec.choices ? `${spec.help}: ${spec.choices.join(", ")}` : spec.help;
}

export function checkHelp(): string {
  const groups = [{ title: "General", options: commandFlags }, ...optionGroups].map(({ title, options }) => {
    const lines = options
      .filter((spec) => spec.flag)
      .map((spec) => `  ${flagUsage(spec).padEnd(34)} ${describeOption(spec)}`);
    return `${title}:\n${lines.join("\n")}\n`;
  });
  return [
    "Usage: eider check [flags] [paths | -p PACKAGE | -m MODULE | -c PROGRAM]\n",
    ...groups,
    "Each switch has an opposite, such as --allow-untyped-defs or --no-warn-unreachable. mypy's other flags are accepted.\n" +
      "The exit status is 0 for no errors, 1 for type errors, and 2 for syntax errors or bad input.\n",
  ].join("\n");
}

/** The text of docs/options.md, which a test keeps equal to this. */
export function optionsManual(): string {
  const code = (text: string | undefined): string => (text ? `\`${text}\`` : "");
  const row = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const prose = (spec: OptionSpec): string => describeOption(spec).replace(/__\w+__(\.py)?/g, "`$&`");
  const keyOf = (spec: OptionSpec): string => (spec.flagSets === false ? `${spec.key} = false` : spec.key);
  const tables = optionGroups.map(({ title, options }) => {
    const rows = options.map((spec) =>
      row([code(spec.flag && flagUsage(spec)), code(keyOf(spec)), spec.perModule ? "yes" : "", prose(spec)]),
    );
    return [
      `## ${title}\n`,
      row(["Flag", "Config key", "Per module", "Meaning"]),
      row(["---", "---", "---", "---"]),
      ...rows,
    ].join("\n");
  });
  const inert = (warns: boolean): string =>
    inertOptions
      .filter((spec) => Boolean(spec.warns) === warns)
      .map((spec) => code(`--${spec.flag}`))
      .join(", ");
  const strict = allOptionSpecs
    .filter((spec) => spec.field && spec.field in strictSettings)
    .map((spec) => code(keyOf(spec)));
  return `${[
    "# Options",
    "<!-- Made from shared/project/option-table.ts. To update it: npx vitest run tests/cli/help.test.ts --update -->",
    "Each switch has an opposite, such as `--allow-untyped-defs` or `--no-warn-unreachable`. [Configuration](configuration.md) says where keys go.",
    `\`strict\` stands for ${strict.join(", ")}.`,
    [
      "## General\n",
      row(["Flag", "Meaning"]),
      row(["---", "---"]),
      ...commandFlags.map((spec) => row([code(flagUsage(spec)), prose(spec)])),
    ].join("\n"),
    ...tables,
    "## mypy's other options",
    `These are accepted with a warning that they have no effect: ${inert(true)}.`,
    `These concern mypy's internals or are obsolete, and are accepted in silence: ${inert(false)}.`,
  ].join("\n\n")}\n`;
}
