// The one table of options. Flags, config keys, inline comments, `--help` and docs/options.md all come from it.

import type { Options } from "./options";
import type { Settings } from "./settings";

/** `paths` is a list that may also be split at colons. `patterns` is one whose items may hold commas. A `count` may be `auto`. */
export type OptionKind =
  "boolean" | "text" | "path" | "list" | "paths" | "patterns" | "version" | "release" | "number" | "count";

export interface OptionSpec {
  /** The config key. */
  readonly key: string;
  /** Absent where the option is accepted but changes nothing. */
  readonly field?: keyof Settings;
  readonly kind: OptionKind;
  /** The flag, without its dashes. Absent for what only a config file can set. */
  readonly flag?: string;
  /** What a boolean's flag sets it to. */
  readonly flagSets?: boolean;
  readonly inverse?: string;
  readonly short?: string;
  /** The word for the value in `--help`. */
  readonly value?: string;
  readonly choices?: readonly string[];
  readonly perModule?: boolean;
  /** Whether using an option that changes nothing deserves a warning: true if the user would miss its effect. */
  readonly warns?: boolean;
  readonly help: string;
}

export interface OptionGroup {
  readonly title: string;
  readonly options: readonly OptionSpec[];
}

type Extra = Partial<OptionSpec>;
type Field = NonNullable<OptionSpec["field"]>;

const PER_MODULE: Extra = { perModule: true };
const OPPOSITE_PREFIXES = [
  ["disallow-", "allow-"],
  ["allow-", "disallow-"],
  ["show-", "hide-"],
  ["hide-", "show-"],
  ["no-", ""],
] as const;

function inverseOf(flag: string): string {
  const pair = OPPOSITE_PREFIXES.find(([prefix]) => flag.startsWith(prefix));
  return pair ? pair[1] + flag.slice(pair[0].length) : `no-${flag}`;
}

function wordsOf(field: string, separator: string): string {
  return field.replace(/[A-Z]/g, (letter) => separator + letter.toLowerCase());
}

/** A switch that is off unless asked for. */
function on(field: Field, help: string, extra?: Extra): OptionSpec {
  const flag = extra?.flag ?? wordsOf(field, "-");
  return {
    key: wordsOf(field, "_"),
    field,
    kind: "boolean",
    flag,
    flagSets: true,
    inverse: inverseOf(flag),
    help,
    ...extra,
  };
}

/** A switch that is on unless its `--no-` flag is given. */
function off(field: Field, help: string, extra?: Extra): OptionSpec {
  return on(field, help, { flag: `no-${wordsOf(field, "-")}`, flagSets: false, ...extra });
}

function valued(field: Field, kind: OptionKind, value: string, help: string, extra?: Extra): OptionSpec {
  return { key: wordsOf(field, "_"), field, kind, flag: wordsOf(field, "-"), value, help, ...extra };
}

function inert(flag: string, value?: string, extra?: Extra): OptionSpec {
  const shape: Extra = value ? { value } : { flagSets: true, inverse: inverseOf(flag) };
  return { key: flag.replaceAll("-", "_"), kind: value ? "text" : "boolean", flag, help: "", ...shape, ...extra };
}

const CONFIG_ONLY: Extra = { flag: undefined, inverse: undefined };
const WARNS: Extra = { warns: true };
const REPORTS = "any-exprs html linecoverage lineprecision txt xml xslt-html xslt-txt";

export const optionGroups: readonly OptionGroup[] = [
  {
    title: "What to check",
    options: [
      valued("files", "list", "PATHS", "Files, folders and globs to check when the command names none", CONFIG_ONLY),
      valued("modules", "list", "MODULE", "Check this module", { flag: "module", short: "m" }),
      valued("packages", "list", "PACKAGE", "Check this package and all that is in it", {
        flag: "package",
        short: "p",
      }),
      valued("exclude", "patterns", "REGEX", "Leave out matching paths while searching folders"),
      on("excludeGitignore", "Leave out what .gitignore files ignore"),
      on("explicitPackageBases", "Name modules by their path from the current folder or mypy_path"),
      on("scriptsAreModules", "Name a script without .py after its file, not __main__"),
    ],
  },
  {
    title: "Imports",
    options: [
      valued("mypyPath", "paths", "PATHS", "Folders to search first, after those of MYPYPATH", CONFIG_ONLY),
      off("namespacePackages", "Don't treat folders without __init__.py as packages"),
      on("ignoreMissingImports", "Say nothing about imports that can't be resolved", PER_MODULE),
      on("followUntypedImports", "Use installed packages that have no py.typed marker", PER_MODULE),
      valued("followImports", "text", "MODE", "What to do with imported modules that weren't named", {
        choices: ["normal", "silent", "skip", "error"],
        perModule: true,
      }),
      on("followImportsForStubs", "Apply follow_imports to .pyi files too", { ...CONFIG_ONLY, perModule: true }),
      valued("pythonExecutable", "path", "PATH", "The interpreter whose installed packages to use"),
      on("noSitePackages", "Use no installed packages", { inverse: undefined }),
      on("noSilenceSitePackages", "Report errors in installed packages too", { inverse: undefined }),
      on("installTypes", "Install the stub packages that are missing, with pip, and check again"),
      on("nonInteractive", "Don't ask before installing them", { inverse: "interactive" }),
      valued("customTypeshedDir", "path", "DIR", "Take the standard library's stubs from this typeshed checkout"),
    ],
  },
  {
    title: "Platform",
    options: [
      valued("pythonVersion", "version", "X.Y", "The Python version to check for; by default the environment's"),
      valued("platform", "text", "NAME", "The value of sys.platform; by default this machine's"),
      valued("alwaysTrue", "list", "NAME", "Take this variable as true in conditions", PER_MODULE),
      valued("alwaysFalse", "list", "NAME", "Take this variable as false in conditions", PER_MODULE),
    ],
  },
  {
    title: "Any",
    options: [
      on("disallowAnyExpr", "Report every expression of type Any", PER_MODULE),
      on("disallowAnyDecorated", "Report functions with Any in their type once decorated", PER_MODULE),
      on("disallowAnyExplicit", "Report Any written in a type", PER_MODULE),
      on("disallowAnyGenerics", "Report generic types without type arguments", PER_MODULE),
      on("disallowAnyUnimported", "Report types that are Any because an import wasn't followed", PER_MODULE),
      on("disallowSubclassingAny", "Report base classes of type Any", PER_MODULE),
    ],
  },
  {
    title: "Functions without annotations",
    options: [
      on("disallowUntypedCalls", "Report calls to them from annotated code", PER_MODULE),
      valued("untypedCallsExclude", "list", "NAME", "Allow such calls into this package, module or class"),
      on("disallowUntypedDefs", "Report functions that lack any annotation", PER_MODULE),
      on("disallowIncompleteDefs", "Report functions that are partly annotated", PER_MODULE),
      on("checkUntypedDefs", "Check their bodies", PER_MODULE),
      on("disallowUntypedDecorators", "Report their use as decorators of annotated functions", PER_MODULE),
      on("warnIncompleteStub", "Report missing annotations in typeshed too"),
    ],
  },
  {
    title: "Warnings",
    options: [
      on("warnRedundantCasts", "Report casts to the type that a value already has"),
      on("warnUnusedIgnores", "Report ignore comments that silence nothing", PER_MODULE),
      off("warnNoReturn", "Allow a function to end without a return statement", PER_MODULE),
      on("warnReturnAny", "Report returning Any from a function with a precise return type", PER_MODULE),
      on("warnUnreachable", "Report code that can never run", PER_MODULE),
      on("checkUnreachable", "Check code that its types say can never run; from mypy 2.4", PER_MODULE),
      on("warnUnusedConfigs", "Report config sections that match no module"),
      on("reportDeprecatedAsNote", "Report uses of deprecated names as notes"),
      valued("deprecatedCallsExclude", "list", "NAME", "Allow deprecated names from this package, module or class"),
      on("ignoreErrors", "Report nothing but syntax errors", { ...CONFIG_ONLY, perModule: true }),
    ],
  },
  {
    title: "Strictness",
    options: [
      on("strict", "Turn on the usual strict checks", { inverse: undefined }),
      on("implicitOptional", "Let a default of None make a parameter optional", PER_MODULE),
      off("strictOptional", "Let None pass for any type", PER_MODULE),
      on("allowUntypedGlobals", "Don't ask for annotations on module and class variables", PER_MODULE),
      on("allowRedefinition", "The same as allow_redefinition_new; in mypy 1, as allow_redefinition_old", PER_MODULE),
      on("allowRedefinitionNew", "Let any assignment give an unannotated variable a new type", PER_MODULE),
      on("allowRedefinitionOld", "Let a variable be redefined in its own block once it has been read", PER_MODULE),
      off("localPartialTypes", "Let other scopes complete the type of a variable set to None", PER_MODULE),
      off("implicitReexport", "Export an imported name only through `as` or __all__", PER_MODULE),
      on("strictEquality", "Report comparisons between types that can't overlap", PER_MODULE),
      on("strictEqualityForNone", "Extend strict_equality to comparisons with None", PER_MODULE),
      off("strictBytes", "Let bytearray and memoryview pass for bytes"),
      on("disableBytearrayPromotion", "In mypy 1, don't let bytearray pass for bytes"),
      on("disableMemoryviewPromotion", "In mypy 1, don't let memoryview pass for bytes"),
      on("strictConcatenate", "Make parameters added by Concatenate positional-only", PER_MODULE),
      on("extraChecks", "Turn on checks that are sound but often impractical", PER_MODULE),
      on("allowEmptyBodies", "Allow an empty body in a function that should return a value"),
      valued("disableErrorCode", "list", "CODE", "Turn this error code off", PER_MODULE),
      valued("enableErrorCode", "list", "CODE", "Turn this error code on; this wins over turning it off", PER_MODULE),
      valued(
        "enableIncompleteFeature",
        "list",
        "NAME",
        "Turn on PreciseTupleTypes, InlineTypedDict or, before mypy 2.2, TypeForm",
      ),
      valued(
        "plugins",
        "list",
        "NAMES",
        "Under [tool.eider], JavaScript plugins. Of mypy's plugins, only pydantic.mypy has an effect",
        CONFIG_ONLY,
      ),
    ],
  },
  {
    title: "Output",
    options: [
      valued("output", "text", "FORMAT", "The format of the report", {
        short: "O",
        choices: ["text", "json", "github", "sarif"],
      }),
      on("showColumnNumbers", "Show the column of each error"),
      on("showErrorEnd", "Show where each error ends, and its column"),
      on("hideErrorCodes", "Leave out error codes"),
      on("pretty", "Show the source under each error; the default on a terminal"),
      off("colorOutput", "Use no colour"),
      off("errorSummary", "Leave out the last line, which counts the errors"),
      on("showAbsolutePath", "Show absolute paths"),
      valued("junitXml", "path", "FILE", "Also write a JUnit report"),
      valued("junitFormat", "text", "FORMAT", "One JUnit test in all, or one for each file", {
        choices: ["global", "per_file"],
      }),
      valued("linecountReport", "path", "DIR", "Also write linecount.txt, with the typed lines of each module"),
      valued("coberturaXmlReport", "path", "DIR", "Also write cobertura.xml, with how well each line is typed"),
      valued("verbosity", "number", "N", "Above 0, say which config and environment are in use", CONFIG_ONLY),
    ],
  },
  {
    title: "Running",
    options: [
      off("incremental", "Neither read nor write a cache"),
      valued("cacheDir", "path", "DIR", "Where to keep the cache; by default .eider_cache"),
      valued("numWorkers", "count", "N", "How many threads to check with; by default auto, as many as will pay", {
        short: "n",
      }),
      on("nativeParser", "Read comments and newer syntax as mypy's own parser does; the default from mypy 2.4"),
    ],
  },
  {
    title: "Eider's own",
    options: [
      valued("mypyVersion", "release", "X.Y[.Z]", "The release of mypy to follow; by default the project's"),
      on("typingSpec", "Follow the typing specification where mypy contradicts it"),
      on("inferReturnTypes", "Report errors that follow from inferred return types", PER_MODULE),
      valued(
        "baseline",
        "path",
        "FILE",
        "The file of accepted errors; by default eider-baseline.json, if there is one",
      ),
    ],
  },
];

/** mypy's options that change nothing here. Those about its own internals pass in silence. */
export const inertOptions: readonly OptionSpec[] = [
  ...["sqlite-cache", "cache-fine-grained", "fixed-format-cache", "skip-version-check", "skip-cache-mtime-checks"].map(
    (flag) => inert(flag),
  ),
  ...["pdb", "show-traceback", "tb", "raise-exceptions", "fast-exit", "fast-module-lookup"].map((flag) => inert(flag)),
  ...["force-uppercase-builtins", "force-union-syntax", "disable-expression-cache", "debug-cache"].map((flag) =>
    inert(flag),
  ),
  ...["show-error-context", "show-error-code-links", "old-type-inference"].map((flag) => inert(flag, undefined, WARNS)),
  inert("soft-error-limit", "N", { key: "many_errors_threshold", warns: true }),
  inert("custom-typing-module", "MODULE", WARNS),
  inert("find-occurrences", "NAME", WARNS),
  ...REPORTS.split(" ").map((report) => inert(`${report}-report`, "DIR", WARNS)),
];

export const allOptionSpecs: readonly OptionSpec[] = [
  ...optionGroups.flatMap((group) => group.options),
  ...inertOptions,
];

/** What `strict` stands for in every release. */
export const strictSettings: Partial<Options> = {
  disallowAnyGenerics: true,
  disallowSubclassingAny: true,
  disallowUntypedCalls: true,
  disallowUntypedDefs: true,
  disallowIncompleteDefs: true,
  checkUntypedDefs: true,
  disallowUntypedDecorators: true,
  warnRedundantCasts: true,
  warnUnusedIgnores: true,
  warnReturnAny: true,
  implicitReexport: false,
  strictEquality: true,
  extraChecks: true,
};
