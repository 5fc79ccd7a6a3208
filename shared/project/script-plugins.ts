// The plugins that a config names: Eider's own, which are JavaScript, and mypy's, which are Python and never run.

import { isPluginCode } from "../diagnostics/codes";
import type { ConfigFile } from "./config-file";
import { parentFolder } from "./paths";
import type { ProjectProblem } from "./problem";
import type { Project, ProjectRequest } from "./project";
import { closestSpelling } from "./settings";

/** All of a plugin that the project looks at. `plugins/public/api.ts` has the rest. */
interface PluginHeader {
  readonly name: string;
  readonly codes?: readonly string[];
}

export interface LoadedPlugin<Definition extends PluginHeader = PluginHeader> {
  readonly definition: Definition;
}

export interface ProjectPlugins {
  readonly plugins: readonly LoadedPlugin[];
  /** The digest of every file that the plugins are made of, also of those that failed to load. */
  readonly pluginFiles: ReadonlyMap<string, string>;
}

/** The mypy plugins whose work Eider does itself. */
export const SUPPORTED_MYPY_PLUGINS: readonly string[] = ["pydantic.mypy"];

const HOOK_TABLES = ["signatures", "calls", "attributes", "classes", "types"];
const PLUGIN_KEYS = ["name", "codes", "dataFiles", ...HOOK_TABLES];
const PLUGIN_WORD = /^[a-z][a-z\d]*(-[a-z\d]+)*$/;

export function loadProjectPlugins(
  { host, untrustedFolder }: ProjectRequest,
  config: ConfigFile | undefined,
  problems: ProjectProblem[],
): ProjectPlugins {
  const plugins: LoadedPlugin[] = [];
  const pluginFiles = new Map<string, string>();
  if (config === undefined) return { plugins, pluginFiles };
  for (const { specifier, line } of config.scriptPlugins) {
    const place = { path: config.path, line };
    if (untrustedFolder !== undefined || host.loadPlugin === undefined) {
      const why = untrustedFolder === undefined ? "can't be run here" : "is off until you trust this workspace";
      problems.push({ ...place, severity: "warning", text: `The plugin "${specifier}" ${why}` });
      continue;
    }
    const { exported, failure, files } = host.loadPlugin(specifier, parentFolder(config.path));
    for (const [path, digest] of files) pluginFiles.set(path, digest);
    const fault = failure ?? faultOfPlugin(exported, plugins);
    if (fault === undefined) plugins.push({ definition: exported as PluginHeader });
    else problems.push({ ...place, severity: "error", text: `Can't load the plugin "${specifier}": ${fault}` });
  }
  return { plugins, pluginFiles };
}

function faultOfPlugin(exported: unknown, earlier: readonly LoadedPlugin[]): string | undefined {
  if (typeof exported !== "object" || exported === null) return "it must export an object";
  const plugin: Readonly<Record<string, unknown>> = { ...exported };
  const isWord = (word: unknown): boolean => typeof word === "string" && PLUGIN_WORD.test(word);
  const { name, codes = [] } = plugin;
  if (!isWord(name)) return 'it needs a "name" of lower-case words and hyphens';
  if (earlier.some(({ definition }) => definition.name === name)) return `another plugin is also named "${name}"`;
  if (!Array.isArray(codes) || !codes.every(isWord)) return '"codes" must be a list of lower-case words and hyphens';
  const stray = Object.keys(plugin).find((key) => !PLUGIN_KEYS.includes(key));
  if (stray !== undefined) return `"${stray}" is none of ${PLUGIN_KEYS.join(", ")}`;
  for (const table of HOOK_TABLES) {
    const { [table]: hooks = {} } = plugin;
    if (typeof hooks !== "object" || hooks === null) return `"${table}" must be an object of functions`;
    for (const [key, hook] of Object.entries(hooks)) {
      if (typeof hook !== "function") return `${table}["${key}"] is not a function`;
      if (!key.includes(".")) return `${table}["${key}"] needs a full name, such as "builtins.${key}"`;
    }
  }
  return undefined;
}

/** A plugin's code that the options name, and that no plugin has. */
export function unknownPluginCodeProblems({ options, config, plugins }: Project): ProjectProblem[] {
  if (plugins.length < (config?.scriptPlugins.length ?? 0)) return [];
  const known = plugins.flatMap(({ definition: { name, codes = [] } }) => codes.map((code) => `${name}/${code}`));
  const named = [options, ...(config?.sections ?? []).map(({ settings }) => settings)].flatMap(
    ({ enableErrorCode = [], disableErrorCode = [] }) => [...enableErrorCode, ...disableErrorCode],
  );
  return [...new Set(named)]
    .filter((code) => isPluginCode(code) && !known.includes(code))
    .map((code) => {
      const suggestion = closestSpelling(code, known);
      const text = `No plugin has the error code "${code}"${suggestion ? `. Did you mean "${suggestion}"?` : ""}`;
      return { severity: "warning", text };
    });
}

/** What each well-known plugin does, by the start of its module's name. */
const LOST_PRECISION: readonly (readonly [prefix: string, loss: string])[] = [
  ["mypy_django_plugin", "Django's model fields, managers, querysets and settings have only the types in its stubs"],
  ["mypy_drf_plugin", "Django REST framework's serializers have only the types in its stubs"],
  ["sqlalchemy.ext.mypy", "columns and relationships without Mapped[...] are not typed, nor are model constructors"],
  ["sqlmypy", "columns, relationships and model constructors have only the types in SQLAlchemy's stubs"],
  ["numpy.typing", "the precision of platform-dependent numbers such as np.intp is not known"],
  ["pydantic.v1", "the constructors of pydantic 1 models ignore aliases and the plugin's settings"],
  ["mypy_zope", "zope interfaces are ordinary classes, so an @implementer doesn't count as one"],
  ["returns.contrib", "curry, partial, pipe and higher-kinded types have only their declared types"],
  ["strawberry.ext", "strawberry's types and fields have only their declared types"],
];

export function mypyPluginProblems({ options, config }: Project): ProjectProblem[] {
  return [...new Set(options.plugins)]
    .filter((name) => !SUPPORTED_MYPY_PLUGINS.includes(name))
    .map((name) => {
      const loss =
        LOST_PRECISION.find(([prefix]) => name.startsWith(prefix))?.[1] ??
        "the signatures and members that it would supply have only their declared types, and its own errors are not reported";
      const text = /\.[cm]?js$/.test(name)
        ? `"${name}" is among mypy's plugins, so it is not loaded. Name it under [tool.eider]`
        : `Eider can't run the mypy plugin "${name}", so ${loss}`;
      return { severity: "warning", path: config?.path, text };
    });
}
