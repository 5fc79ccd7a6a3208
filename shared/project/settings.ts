// Reads one `key = value`, wherever it was written, and lays settings over options.

import leven from "leven";
import { ERROR_CODES, isErrorCode } from "../diagnostics/codes";
import { allOptionSpecs, type OptionSpec } from "./option-table";
import type { Options, PythonVersion } from "./options";
import type { Release } from "./releases/release";
import { OLDEST_PYTHON } from "./releases/release";
import { SPECIFICATION_ROW } from "./releases/table";

/** The options that one place (the flags, a section, a comment) sets. */
export type Settings = { -readonly [Field in Exclude<keyof Options, "release" | "rules">]?: Options[Field] } & {
  strict?: boolean;
  allowRedefinitionNew?: boolean;
};

type Value = boolean | string | number | readonly string[] | PythonVersion;
export type ValueReading = { readonly value: Value } | { readonly failure: string; readonly fallback?: PythonVersion };

const specsByKey = new Map(allOptionSpecs.map((spec) => [spec.key, spec]));
const OPPOSITE_KEYS = [
  ["no_", ""],
  ["allow_", "disallow_"],
  ["disallow_", "allow_"],
  ["show_", "hide_"],
  ["hide_", "show_"],
] as const;
const BOOLEAN_WORDS = new Map([
  ...["true", "yes", "on", "1"].map((word) => [word, true] as const),
  ...["false", "no", "off", "0"].map((word) => [word, false] as const),
]);

/** A boolean may also be set through its opposite: `no_warn_no_return`, `allow_untyped_defs`. */
export function specOfKey(key: string): { spec: OptionSpec; isInverted: boolean } | undefined {
  const spec = specsByKey.get(key);
  if (spec) return { spec, isInverted: false };
  for (const [prefix, opposite] of OPPOSITE_KEYS) {
    const inverted = key.startsWith(prefix) ? specsByKey.get(opposite + key.slice(prefix.length)) : undefined;
    if (inverted?.kind === "boolean") return { spec: inverted, isInverted: true };
  }
  return undefined;
}

export function unknownKeyText(key: string): string {
  const suggestion = closestSpelling(key, [...specsByKey.keys()]);
  return `There is no option "${key}"${suggestion ? `. Did you mean "${suggestion}"?` : ""}`;
}

export function closestSpelling(word: string, known: readonly string[]): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(2, word.length / 4) + 0.5;
  for (const candidate of known) {
    const distance = leven(word, candidate);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** `written` is text from an ini file, a flag or a comment, or any TOML value. */
export function readOptionValue(spec: OptionSpec, written: unknown): ValueReading {
  const expected = (what: string): ValueReading => ({ failure: `expected ${what}, found ${describeValue(written)}` });
  const text = typeof written === "object" ? undefined : String(written).trim();
  switch (spec.kind) {
    case "boolean": {
      const value = BOOLEAN_WORDS.get(text?.toLowerCase() ?? "");
      return value === undefined ? expected("true or false") : { value };
    }
    case "number":
      return /^\d+$/.test(text ?? "") ? { value: Number(text) } : expected("a whole number");
    case "count":
      if (text === "auto") return { value: text };
      return /^\d+$/.test(text ?? "") ? { value: Number(text) } : expected("a whole number or auto");
    case "version":
      return readVersion(written, text);
    case "release":
      return readRelease(written, text);
    case "text":
    case "path":
      if (typeof written !== "string" || text === undefined) return expected("a string");
      return spec.choices && !spec.choices.includes(text)
        ? expected(`one of ${spec.choices.join(", ")}`)
        : { value: text };
    default: {
      const separator = spec.kind === "paths" ? /,|(?<!(?:^|[\s,:])[A-Za-z]):|:(?![\\/])/ : ",";
      const items =
        typeof written !== "string" ? written : spec.kind === "patterns" ? [written] : written.split(separator);
      if (!Array.isArray(items) || items.some((item) => typeof item !== "string")) return expected("a list of strings");
      return { value: items.map((item: string) => item.trim()).filter((item) => item !== "") };
    }
  }
}

function describeValue(written: unknown): string {
  if (typeof written === "object") return Array.isArray(written) ? "a list" : "a table";
  return typeof written === "string" ? `"${written}"` : String(written);
}

function readVersion(written: unknown, text: string | undefined): ValueReading {
  const match = /^(\d)\.(\d+)$/.exec(text ?? "");
  if (!match) return { failure: `expected a version such as 3.12, found ${describeValue(written)}` };
  const version: PythonVersion = [Number(match[1]), Number(match[2])];
  if (version[0] === OLDEST_PYTHON[0] && version[1] >= OLDEST_PYTHON[1]) return { value: version };
  const hint = typeof written === "number" ? ". Put the version in quotes, or TOML reads 3.10 as 3.1" : "";
  return { failure: `Python ${text} is not supported${hint}`, fallback: version };
}

function readRelease(written: unknown, text: string | undefined): ValueReading {
  if (typeof written === "number") return { failure: "put the version in quotes, or TOML reads 1.20 as 1.2" };
  if (text !== undefined && /^\d+\.\d+(\.\d+)?$/.test(text)) return { value: text };
  return { failure: `expected a version such as 2.5 or 1.19.1, found ${describeValue(written)}` };
}

/** The table pairs each field with a kind whose values fit it, which the type system can't see. */
export function setOption(settings: Settings, spec: OptionSpec, value: Value): void {
  if (spec.field) Object.assign(settings, { [spec.field]: value });
}

/** The settings with each flag replaced by the option that it sets in this release. */
function asMeantIn(release: Release, written: Settings): Settings {
  const settings = { ...written };
  for (const flag of release.flags.keys()) delete settings[flag];
  for (const [flag, option] of release.flags) {
    if (option !== undefined && written[flag] !== undefined) Object.assign(settings, { [option]: written[flag] });
  }
  return settings;
}

/** Error codes add up from one layer to the next, and within a layer enabling wins. All else is replaced. */
export function withSettings(options: Options, settings: Settings): Options {
  const base = settings.typingSpec ? withSettings(options, SPECIFICATION_ROW.defaults) : options;
  return overlay(base, asMeantIn(options.release, settings));
}

function overlay(options: Options, settings: Settings): Options {
  const { strict: _, enableErrorCode: enabled = [], disableErrorCode: disabled = [], ...rest } = settings;
  const { release } = options;
  return {
    ...options,
    ...rest,
    rules: (rest.typingSpec ?? options.typingSpec) ? release.rulesWithSpecification : release.rules,
    enableErrorCode: [...options.enableErrorCode.filter((code) => !disabled.includes(code)), ...enabled],
    disableErrorCode: [...options.disableErrorCode, ...disabled].filter((code) => !enabled.includes(code)),
  };
}

export function unknownCodeText(codes: readonly string[]): string | undefined {
  const unknown = codes.find((code) => !isErrorCode(code));
  if (unknown === undefined) return undefined;
  const suggestion = closestSpelling(unknown, ERROR_CODES);
  return `There is no error code "${unknown}"${suggestion ? `. Did you mean "${suggestion}"?` : ""}`;
}
