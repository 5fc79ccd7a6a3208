// A module's options are the run's, overlaid in rising order of precedence by: `a.*` sections from the general to the
// specific; sections with a star elsewhere (`a.*.tests`) in the file's order; the section of its exact name; its comments.

import type { Message } from "../diagnostics/diagnostic";
import { error } from "../diagnostics/diagnostic";
import type { ModuleSection } from "./config-file";
import type { Options } from "./options";
import type { Project } from "./project";
import type { Settings } from "./settings";
import { readOptionValue, setOption, specOfKey, unknownCodeText, unknownKeyText, withSettings } from "./settings";

export interface InlineProblem {
  readonly line: number;
  readonly message: Message;
}

export interface ModuleOptions {
  readonly hasComments: boolean;
  readonly options: Options;
  readonly problems: readonly InlineProblem[];
}

interface RankedSection extends ModuleSection {
  readonly matches: RegExp;
}

const COMMENT_START = "# mypy: ";
const IGNORE_COMMENT = /^\s*ignore(?:[\s[]|$)/;

/** Works out and remembers the options of a project's modules. */
export class ModuleOptionsCache {
  private readonly sections: readonly RankedSection[];
  private readonly used = new Set<string>();
  private readonly byModule = new Map<string, Options>();
  private readonly byChoice = new Map<string, Options>();
  private readonly byComments = new Map<Options, Map<string, Options>>();

  constructor(
    private readonly global: Options,
    sections: readonly ModuleSection[],
  ) {
    const merged = new Map<string, ModuleSection>();
    for (const section of sections) {
      merged.set(section.pattern, {
        ...section,
        settings: { ...merged.get(section.pattern)?.settings, ...section.settings },
      });
    }
    this.sections = [...merged.values()]
      .sort((a, b) => precedenceOf(a.pattern) - precedenceOf(b.pattern))
      .map((section) => ({ ...section, matches: matcherOf(section.pattern) }));
    this.byChoice.set("", global);
  }

  configured(moduleName: string): Options {
    if (this.sections.length === 0) return this.global;
    let options = this.byModule.get(moduleName);
    if (options) return options;
    const matching = this.sections.filter((section) => section.matches.test(moduleName));
    for (const section of matching) this.used.add(section.pattern);
    const choice = matching.map((section) => section.pattern).join();
    options =
      this.byChoice.get(choice) ?? matching.reduce((sum, section) => withSettings(sum, section.settings), this.global);
    this.byChoice.set(choice, options);
    this.byModule.set(moduleName, options);
    return options;
  }

  /** Whether a section for the module sets the option, rather than the run as a whole. */
  isSetBySection(moduleName: string, option: keyof Settings): boolean {
    return this.sections.some(({ matches, settings }) => settings[option] !== undefined && matches.test(moduleName));
  }

  commented(base: Options, settings: Settings): Options {
    const known = this.byComments.get(base) ?? new Map<string, Options>();
    const key = JSON.stringify(settings);
    const options = known.get(key) ?? withSettings(base, settings);
    this.byComments.set(base, known.set(key, options));
    return options;
  }

  /** The sections that matched no module asked about so far. */
  unusedSections(): ModuleSection[] {
    return this.sections.filter((section) => !this.used.has(section.pattern)).sort((a, b) => a.line - b.line);
  }
}

function precedenceOf(pattern: string): number {
  const [innerStar, exactName] = [1e6, 2e6];
  if (pattern.slice(0, -1).includes("*")) return innerStar;
  return pattern.endsWith(".*") ? pattern.length : exactName;
}

/** A star stands for any number of parts, or for none unless it comes first. A lone star matches nothing in mypy. */
function matcherOf(pattern: string): RegExp {
  if (pattern === "*") return /^$/;
  const parts = pattern.split(".").map((part, index) => {
    if (part === "*") return index === 0 ? ".*" : "(?:\\..*)?";
    return (index === 0 ? "" : "\\.") + part.replace(/[^\w\u0080-\uffff]/g, "\\$&");
  });
  return new RegExp(`^${parts.join("")}$`);
}

/** The options from the config alone. An import's `followImports` and `ignoreMissingImports` are those of the imported name. */
export function configuredOptions(project: Project, moduleName: string): Options {
  return project.moduleOptions.configured(moduleName);
}

/** Per-module sections, then the file's `# mypy:` comments. Equal inputs give the identical Options object. */
export function moduleOptions(project: Project, moduleName: string, text: string): ModuleOptions {
  let options = project.moduleOptions.configured(moduleName);
  const problems: InlineProblem[] = [];
  const settings: Settings = {};
  let line = 1;
  let counted = 0;
  let hasComments = false;
  for (let start = text.indexOf(COMMENT_START); start >= 0; start = text.indexOf(COMMENT_START, start + 1)) {
    if (start > 0 && text[start - 1] !== "\n") continue;
    hasComments = true;
    for (; counted < start; counted++) if (text.charCodeAt(counted) === 10) line++;
    const end = text.indexOf("\n", start);
    const comment = text.slice(start + COMMENT_START.length, end < 0 ? undefined : end);
    if (options.nativeParser && IGNORE_COMMENT.test(comment)) continue;
    for (const failure of readComment(comment, settings)) problems.push({ line, message: error("misc", failure) });
  }
  if (Object.keys(settings).length > 0) options = project.moduleOptions.commented(options, settings);
  if (options.allowRedefinition && !options.localPartialTypes) {
    problems.push({ line: 1, message: error("misc", '"allow_redefinition" needs "local_partial_types" to be on') });
  }
  return { options, problems, hasComments };
}

export function hasOptionComments(text: string): boolean {
  return text.includes(COMMENT_START);
}

/** Adds the comment's settings to `settings`, and returns what is wrong with it. */
function readComment(comment: string, settings: Settings): string[] {
  const failures: string[] = [];
  const isQuoteOpen = comment.split('"').length % 2 === 0;
  const items: string[] = comment.match(/(?:[^,"]|"[^"]*"?)+/g) ?? [];
  if (isQuoteOpen) {
    failures.push("This comment's quote is never closed");
    items.pop();
  }
  for (const item of items) {
    const [name, ...rest] = item.replaceAll('"', "").split("=");
    const key = name.trim().toLowerCase().replaceAll("-", "_");
    const failure = key === "" ? undefined : readCommentItem(key, rest.length > 0 ? rest.join("=") : "true", settings);
    if (failure) failures.push(failure);
  }
  return failures;
}

function readCommentItem(key: string, written: string, settings: Settings): string | undefined {
  const found = specOfKey(key);
  if (!found) return unknownKeyText(key);
  const { spec, isInverted } = found;
  if (spec.field === "strict")
    return `"strict" can't be set in a comment. Set it in the config file, or name the checks that you want`;
  if (spec.field === "pythonVersion" || spec.field === "mypyVersion")
    return `"${key}" can't be set in a comment. Set it in the config file`;
  const reading = readOptionValue(spec, written);
  if ("failure" in reading) return `"${key}" is left as it was: ${reading.failure}`;
  if ((spec.field === "enableErrorCode" || spec.field === "disableErrorCode") && Array.isArray(reading.value)) {
    settings[spec.field] = [...(settings[spec.field] ?? []), ...reading.value];
    return unknownCodeText(reading.value);
  }
  setOption(settings, spec, isInverted ? !reading.value : reading.value);
  return undefined;
}
