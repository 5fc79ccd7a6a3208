// Brings ini and TOML config files to one shape: sections of entries, each with its line.

import { parse, TomlError } from "smol-toml";
import type { ConfigEntry } from "./ini";
import { parseIni } from "./ini";

export interface RawSection {
  /** "mypy" or "eider". */
  readonly tool: string;
  /** The modules that it is for. Undefined for the global section. */
  readonly patterns: readonly string[] | undefined;
  readonly line: number;
  readonly entries: readonly ConfigEntry[];
}

export interface RawConfig {
  /** mypy's sections, then Eider's. */
  readonly sections: readonly RawSection[];
  /** Whether a later section for a module replaces an earlier one, and doesn't add to it. */
  readonly replacesSections: boolean;
  readonly failures: readonly { readonly line: number; readonly text: string }[];
  /** The settings of plugins, by the name of their section. */
  readonly pluginSettings: ReadonlyMap<string, ReadonlyMap<string, unknown>>;
}

const TOOLS = ["mypy", "eider"];
const PLUGIN_SECTIONS = ["pydantic-mypy"];

export function readIniConfig(text: string): RawConfig {
  const ini = parseIni(text);
  const sections: RawSection[] = [];
  const defaults = ini.sections.filter(({ name }) => name === "DEFAULT").flatMap(({ entries }) => entries);
  for (const tool of TOOLS) {
    for (const { name, line, entries: own } of ini.sections) {
      // Each of mypy's sections starts from [DEFAULT]. Eider's would then undo what mypy's had changed.
      const inherited = tool === "mypy" ? defaults.filter(({ key }) => !own.some((entry) => entry.key === key)) : [];
      const entries = [...inherited, ...own];
      if (name === tool) sections.push({ tool, patterns: undefined, line, entries });
      if (name.startsWith(`${tool}-`))
        sections.push({ tool, patterns: splitPatterns(name.slice(tool.length + 1)), line, entries });
    }
  }
  const failures = ini.badLines
    .filter(({ section }) => section === undefined || TOOLS.some((tool) => section.startsWith(tool)))
    .map(({ line, section }) => ({
      line,
      text: section ? 'Expected "key = value"' : "Expected a heading such as [mypy]",
    }));
  const plugins = ini.sections.filter((section) => PLUGIN_SECTIONS.includes(section.name));
  const pluginSettings = new Map(
    plugins.map(({ name, entries }) => [name, new Map(entries.map((entry) => [entry.key, entry.value]))]),
  );
  return { sections, replacesSections: true, failures: failures.slice(0, 1), pluginSettings };
}

function splitPatterns(list: string): string[] {
  return list
    .split(",")
    .map((pattern) => pattern.trim().replaceAll("/", "."))
    .filter((pattern) => pattern !== "");
}

type Table = Readonly<Record<string, unknown>>;

function asTable(value: unknown): Table | undefined {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Table) : undefined;
}

/** Another tool's table may hold an integer of 64 bits. */
function parseToml(text: string): Table {
  return parse(text, { integersAsBigInt: "asNeeded" });
}

/** The value at a dotted key of a TOML file, if the file parses and has one. */
export function tomlValue(text: string, dottedKey: string): unknown {
  try {
    return dottedKey.split(".").reduce<unknown>((table, key) => asTable(table)?.[key], parseToml(text));
  } catch {
    return undefined;
  }
}

export function readTomlConfig(text: string): RawConfig {
  const sections: RawSection[] = [];
  const failures: { line: number; text: string }[] = [];
  const pluginSettings = new Map<string, ReadonlyMap<string, unknown>>();
  const config = { sections, replacesSections: false, failures, pluginSettings };
  let tools: Table | undefined;
  try {
    tools = asTable(parseToml(text).tool);
  } catch (failure) {
    if (!(failure instanceof TomlError)) throw failure;
    failures.push({ line: failure.line, text: failure.message.split("\n")[0] });
    return config;
  }
  const lines = text.split("\n");
  for (const tool of TOOLS) {
    const table = asTable(tools?.[tool]);
    if (!table) continue;
    const { overrides = [], ...global } = table;
    let line = lineMatching(lines, 0, (content) => content.startsWith(`[tool.${tool}]`));
    sections.push({ tool, patterns: undefined, line, entries: entriesOf(global, lines, line) });
    if (!Array.isArray(overrides)) {
      failures.push({ line, text: `Overrides are a list of tables. Write [[tool.${tool}.overrides]]` });
      continue;
    }
    line = 0;
    for (const override of overrides) {
      line = lineMatching(lines, line, (content) => content.startsWith(`[[tool.${tool}.overrides]]`));
      const { module, ...rest } = asTable(override) ?? {};
      const modules: unknown[] = Array.isArray(module) ? module : [module];
      if (modules.every((name) => typeof name === "string")) {
        sections.push({ tool, patterns: modules.flatMap(splitPatterns), line, entries: entriesOf(rest, lines, line) });
      } else {
        failures.push({ line, text: 'This override needs "module": a name or a list of names' });
      }
    }
  }
  for (const name of PLUGIN_SECTIONS) {
    const table = asTable(tools?.[name]);
    if (table) pluginSettings.set(name, new Map(Object.entries(table)));
  }
  return config;
}

/** The TOML parser keeps no positions, so lines are found again by their text. Falls back on the line `after`. */
function lineMatching(lines: readonly string[], after: number, matches: (content: string) => boolean): number {
  for (let index = after; index < lines.length; index++) {
    if (matches(lines[index].replace(/[\s"']/g, ""))) return index + 1;
  }
  return Math.max(after, 1);
}

function entriesOf(table: Table, lines: readonly string[], heading: number): ConfigEntry[] {
  return Object.entries(table).map(([key, value]) => ({
    key: key.toLowerCase(),
    value,
    line: lineMatching(lines, heading, (content) => content.startsWith(`${key}=`)),
  }));
}
