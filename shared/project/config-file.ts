// Finds the config file in mypy's order, and reads it into settings.

import type { RawConfig, RawSection } from "./config-syntax";
import { readIniConfig, readTomlConfig } from "./config-syntax";
import type { Host } from "./host";
import { homeFolder, isRepositoryRoot } from "./host";
import { foldersUpFrom, joinPath, parentFolder, resolvePath } from "./paths";
import type { ProjectProblem } from "./problem";
import { SUPPORTED_MYPY_PLUGINS } from "./script-plugins";
import type { Settings } from "./settings";
import { readOptionValue, setOption, specOfKey, unknownCodeText, unknownKeyText } from "./settings";

export interface ModuleSection {
  readonly pattern: string;
  readonly path: string;
  readonly line: number;
  readonly settings: Settings;
}

export interface ConfigFile {
  readonly path: string;
  /** Why this file was chosen. */
  readonly reason: string;
  readonly isUserWide: boolean;
  /** Where mypy's settings come from, if this file has only Eider's. */
  readonly basePath?: string;
  /** The tools that it has sections for, or seems to have if it doesn't parse. */
  readonly tools: ReadonlySet<string>;
  readonly settings: Settings;
  readonly sections: readonly ModuleSection[];
  readonly pluginSettings: RawConfig["pluginSettings"];
  /** The JavaScript modules that Eider's own section names in `plugins`. */
  readonly scriptPlugins: readonly { readonly specifier: string; readonly line: number | undefined }[];
  readonly problems: readonly ProjectProblem[];
}

export const CONFIG_FILE_NAMES = ["mypy.ini", ".mypy.ini", "pyproject.toml", "setup.cfg"];

/** The nearest config at or above `folder` in its repository, or else the user's own. */
export function findConfigFile(host: Host, folder: string): ConfigFile | undefined {
  let own: ConfigFile | undefined;
  for (const config of candidateConfigs(host, folder)) {
    // A file shared with other tools counts for mypy only if it has a section of mypy's.
    if (config.isUserWide || config.path.endsWith(".ini") || config.tools.has("mypy"))
      return own === undefined ? config : laidOver(config, own);
    if (config.tools.has("eider")) own ??= config;
  }
  return own;
}

function* candidateConfigs(host: Host, folder: string): Generator<ConfigFile> {
  for (const current of foldersUpFrom(folder)) {
    for (const name of CONFIG_FILE_NAMES) {
      const path = joinPath(current, name);
      if (host.kindOf(path) === "file") yield readConfigFile(host, path, "the nearest config file");
    }
    if (isRepositoryRoot(host, current)) break;
  }
  const path = userConfigPaths(host, folder).find((candidate) => host.kindOf(candidate) === "file");
  if (path) yield { ...readConfigFile(host, path, "your own config; the project has none"), isUserWide: true };
}

/** mypy passes over a file that has only Eider's sections, so such a file adds to the config that mypy finds. */
function laidOver(base: ConfigFile, own: ConfigFile): ConfigFile {
  const plugins = [...(base.settings.plugins ?? []), ...(own.settings.plugins ?? [])];
  return {
    ...own,
    basePath: base.path,
    settings: { ...base.settings, ...own.settings, plugins },
    sections: [...base.sections, ...own.sections],
    pluginSettings: base.pluginSettings,
    problems: [...base.problems, ...own.problems],
  };
}

function toolsOf(raw: RawConfig, text: string): Set<string> {
  if (raw.failures.length === 0) return new Set(raw.sections.map(({ tool }) => tool));
  return new Set([...text.matchAll(/^\s*\[+\s*(?:tool\.)?(mypy|eider)\b/gm)].map(([, tool]) => tool));
}

export function userConfigPaths(host: Host, cwd: string): string[] {
  const [xdg, home] = [host.variable("XDG_CONFIG_HOME"), homeFolder(host)];
  const paths = [
    ...(xdg ? [`${xdg}/mypy/config`] : []),
    ...(home ? [`${home}/.config/mypy/config`, `${home}/.mypy.ini`] : []),
  ];
  return paths.map((path) => resolvePath(cwd, path));
}

export function readConfigFile(host: Host, path: string, reason: string): ConfigFile {
  const text = host.readText(path);
  const raw = /\.toml$/i.test(path) ? readTomlConfig(text ?? "") : readIniConfig(text ?? "");
  const problems: ProjectProblem[] = raw.failures.map((failure) => ({ severity: "error", path, ...failure }));
  if (text === undefined) problems.push({ severity: "error", path, text: "Can't read this config file" });
  const settings: Settings = {};
  const tools = toolsOf(raw, text ?? "");
  if (tools.size === 0 && problems.length === 0 && text?.trim())
    problems.push({ severity: "warning", path, text: "This file has no [mypy] section, so it sets nothing" });
  const sections = new Map<string, ModuleSection>();
  let scriptPlugins: ConfigFile["scriptPlugins"] = [];
  for (const section of raw.sections) {
    const own = readSection(host, path, section, problems);
    if (section.tool === "eider" && own.plugins) {
      // Unlike other keys, this one adds to what mypy's section says.
      const line = section.entries.find(({ key }) => key === "plugins")?.line;
      const isMypys = (name: string): boolean => SUPPORTED_MYPY_PLUGINS.includes(name);
      scriptPlugins = own.plugins.filter((name) => !isMypys(name)).map((specifier) => ({ specifier, line }));
      own.plugins = [...(settings.plugins ?? []), ...own.plugins.filter(isMypys)];
    }
    // In mypy, `strict` in a module's section turns the strict checks on for every module.
    if (own.strict) settings.strict = true;
    if (!section.patterns) Object.assign(settings, own);
    for (const pattern of section.patterns ?? []) {
      if (pattern.split(".").some((part) => part !== "*" && /[*?[\]!]/.test(part))) {
        const text = `"${pattern}" is not a module pattern: a * must stand for whole parts, as in "shop.*.tests"`;
        problems.push({ severity: "warning", path, line: section.line, text });
      } else {
        const key = raw.replacesSections ? `${section.tool} ${pattern}` : `${sections.size}`;
        sections.set(key, { pattern, path, line: section.line, settings: own });
      }
    }
  }
  return {
    path,
    reason,
    isUserWide: false,
    tools,
    settings,
    sections: [...sections.values()],
    pluginSettings: raw.pluginSettings,
    scriptPlugins,
    problems,
  };
}

function readSection(host: Host, path: string, section: RawSection, problems: ProjectProblem[]): Settings {
  const settings: Settings = {};
  for (const { key, value, line } of section.entries) {
    const warn = (text: string): void => {
      // A key of [DEFAULT] comes up in every section.
      if (!problems.some((other) => other.line === line && other.text === text))
        problems.push({ severity: "warning", path, line, text });
    };
    const found = specOfKey(key);
    if (!found) {
      // Keys that start with `x_` are left to other tools.
      if (!key.startsWith("x_")) warn(unknownKeyText(key));
      continue;
    }
    const { spec, isInverted } = found;
    const reading = readOptionValue(spec, value);
    if ("failure" in reading) {
      const fallback = section.patterns ? undefined : reading.fallback;
      warn(
        fallback
          ? `${reading.failure}. The oldest that mypy supports is used`
          : `"${key}" is left as it was: ${reading.failure}`,
      );
      if (fallback) setOption(settings, spec, fallback);
    } else if (section.patterns && !spec.perModule && spec.field !== "strict") {
      warn(`"${key}" can't be set for single modules. Move it to the global section`);
    } else {
      if (spec.warns && reading.value !== isInverted) warn(`"${key}" has no effect in Eider`);
      if (section.patterns && spec.field === "strict" && reading.value)
        warn('"strict" applies to every module, wherever it is set');
      setOption(settings, spec, isInverted ? !reading.value : reading.value);
      const unknownCode = key.endsWith("_error_code") && Array.isArray(reading.value) && unknownCodeText(reading.value);
      if (unknownCode) warn(unknownCode);
    }
  }
  expandPaths(settings, (written) => expandVariables(host, written, parentFolder(path)));
  // mypy's paths are relative to the current folder. Ours is relative to the file that names it.
  if (settings.baseline) settings.baseline = resolvePath(parentFolder(path), settings.baseline);
  return settings;
}

function expandPaths(settings: Settings, expand: (path: string) => string): void {
  for (const field of ["files", "mypyPath"] as const) {
    if (settings[field]) settings[field] = settings[field].map(expand);
  }
  for (const field of ["pythonExecutable", "customTypeshedDir", "cacheDir", "junitXml", "baseline"] as const) {
    if (settings[field]) settings[field] = expand(settings[field]);
  }
}

/** Expands `~` and variables, with or without braces. A variable that isn't set stays as written. */
function expandVariables(host: Host, written: string, configFolder: string): string {
  return written
    .replace(/^~(?=$|[\\/])/, (tilde) => homeFolder(host) ?? tilde)
    .replace(/\$(?:(\w+)|\{(\w+)\})/g, (whole, bare: string | undefined, braced: string) => {
      const name = bare ?? braced;
      return name === "MYPY_CONFIG_FILE_DIR" ? configFolder : (host.variable(name) ?? whole);
    });
}
