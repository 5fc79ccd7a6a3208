import type { ErrorCode } from "../diagnostics/codes";
import { isOptionalCode, PARENT_CODES } from "../diagnostics/codes";
import type { Dialect } from "../syntax/dialect";
import type { Release, Rules } from "./releases/release";
import { DEFAULT_RELEASE } from "./releases/release";

export type FollowImports = "normal" | "silent" | "skip" | "error";
export type OutputFormat = "text" | "json" | "github" | "sarif";
export type PythonVersion = readonly [number, number];

/** Every setting, under its config key in camelCase. One flat type serves the run and each module. */
export interface Options {
  // What to check
  readonly files: readonly string[];
  readonly modules: readonly string[];
  readonly packages: readonly string[];
  readonly exclude: readonly string[];
  readonly excludeGitignore: boolean;
  readonly explicitPackageBases: boolean;
  readonly scriptsAreModules: boolean;

  // Imports
  readonly mypyPath: readonly string[];
  readonly namespacePackages: boolean;
  readonly ignoreMissingImports: boolean;
  readonly followUntypedImports: boolean;
  readonly followImports: FollowImports;
  readonly followImportsForStubs: boolean;
  readonly pythonExecutable: string | undefined;
  readonly noSitePackages: boolean;
  readonly noSilenceSitePackages: boolean;
  readonly installTypes: boolean;
  readonly nonInteractive: boolean;
  readonly customTypeshedDir: string | undefined;

  // Platform
  readonly pythonVersion: PythonVersion;
  readonly platform: string;
  readonly alwaysTrue: readonly string[];
  readonly alwaysFalse: readonly string[];

  // Dynamic typing
  readonly disallowAnyExpr: boolean;
  readonly disallowAnyDecorated: boolean;
  readonly disallowAnyExplicit: boolean;
  readonly disallowAnyGenerics: boolean;
  readonly disallowAnyUnimported: boolean;
  readonly disallowSubclassingAny: boolean;

  // Untyped definitions and calls
  readonly disallowUntypedCalls: boolean;
  readonly untypedCallsExclude: readonly string[];
  readonly disallowUntypedDefs: boolean;
  readonly disallowIncompleteDefs: boolean;
  readonly checkUntypedDefs: boolean;
  readonly disallowUntypedDecorators: boolean;
  readonly warnIncompleteStub: boolean;

  // None
  readonly implicitOptional: boolean;
  readonly strictOptional: boolean;

  // Warnings
  readonly warnRedundantCasts: boolean;
  readonly warnUnusedIgnores: boolean;
  readonly warnNoReturn: boolean;
  readonly warnReturnAny: boolean;
  readonly warnUnreachable: boolean;
  readonly checkUnreachable: boolean;
  readonly warnUnusedConfigs: boolean;
  readonly reportDeprecatedAsNote: boolean;
  readonly deprecatedCallsExclude: readonly string[];
  readonly ignoreErrors: boolean;

  // Strictness
  readonly allowUntypedGlobals: boolean;
  /** An unannotated variable may take a new type at any assignment. */
  readonly allowRedefinition: boolean;
  /** A variable may be redefined in the same block, once it has been read. */
  readonly allowRedefinitionOld: boolean;
  readonly localPartialTypes: boolean;
  readonly implicitReexport: boolean;
  readonly strictEquality: boolean;
  readonly strictEqualityForNone: boolean;
  readonly strictBytes: boolean;
  readonly disableBytearrayPromotion: boolean;
  readonly disableMemoryviewPromotion: boolean;
  readonly strictConcatenate: boolean;
  readonly extraChecks: boolean;
  readonly allowEmptyBodies: boolean;
  /** After sections and comments are applied, no code is in both lists. */
  readonly disableErrorCode: readonly string[];
  readonly enableErrorCode: readonly string[];
  readonly enableIncompleteFeature: readonly string[];
  readonly plugins: readonly string[];

  // Output
  readonly output: OutputFormat;
  readonly showColumnNumbers: boolean;
  readonly showErrorEnd: boolean;
  readonly hideErrorCodes: boolean;
  /** Unset: on where the output is a terminal. */
  readonly pretty: boolean | undefined;
  readonly colorOutput: boolean;
  readonly errorSummary: boolean;
  readonly showAbsolutePath: boolean;
  readonly junitXml: string | undefined;
  readonly linecountReport: string | undefined;
  readonly coberturaXmlReport: string | undefined;
  readonly junitFormat: "global" | "per_file";
  readonly verbosity: number;

  // Running
  readonly incremental: boolean;
  readonly cacheDir: string | undefined;
  readonly numWorkers: number | "auto" | undefined;
  readonly nativeParser: boolean;

  // Eider's own
  readonly mypyVersion: string | undefined;
  readonly typingSpec: boolean;
  readonly inferReturnTypes: boolean;
  readonly baseline: string | undefined;

  // What follows from the settings
  readonly release: Release;
  /** Those of the release, and of the specification where `typingSpec` is on. */
  readonly rules: Rules;
}

/** mypy's defaults. A release may have others, and the Python version and the platform are the environment's. */
export const defaultOptions: Options = {
  files: [],
  modules: [],
  packages: [],
  exclude: [],
  excludeGitignore: false,
  explicitPackageBases: false,
  scriptsAreModules: false,

  mypyPath: [],
  namespacePackages: true,
  ignoreMissingImports: false,
  followUntypedImports: false,
  followImports: "normal",
  followImportsForStubs: false,
  pythonExecutable: undefined,
  noSitePackages: false,
  noSilenceSitePackages: false,
  installTypes: false,
  nonInteractive: false,
  customTypeshedDir: undefined,

  pythonVersion: [3, 14],
  platform: "linux",
  alwaysTrue: [],
  alwaysFalse: [],

  disallowAnyExpr: false,
  disallowAnyDecorated: false,
  disallowAnyExplicit: false,
  disallowAnyGenerics: false,
  disallowAnyUnimported: false,
  disallowSubclassingAny: false,

  disallowUntypedCalls: false,
  untypedCallsExclude: [],
  disallowUntypedDefs: false,
  disallowIncompleteDefs: false,
  checkUntypedDefs: false,
  disallowUntypedDecorators: false,
  warnIncompleteStub: false,

  implicitOptional: false,
  strictOptional: true,

  warnRedundantCasts: false,
  warnUnusedIgnores: false,
  warnNoReturn: true,
  warnReturnAny: false,
  warnUnreachable: false,
  checkUnreachable: false,
  warnUnusedConfigs: false,
  reportDeprecatedAsNote: false,
  deprecatedCallsExclude: [],
  ignoreErrors: false,

  allowUntypedGlobals: false,
  allowRedefinition: false,
  allowRedefinitionOld: false,
  localPartialTypes: true,
  implicitReexport: true,
  strictEquality: false,
  strictEqualityForNone: false,
  strictBytes: true,
  disableBytearrayPromotion: false,
  disableMemoryviewPromotion: false,
  strictConcatenate: false,
  extraChecks: false,
  allowEmptyBodies: false,
  disableErrorCode: [],
  enableErrorCode: [],
  enableIncompleteFeature: [],
  plugins: [],

  output: "text",
  showColumnNumbers: false,
  showErrorEnd: false,
  hideErrorCodes: false,
  pretty: undefined,
  colorOutput: true,
  errorSummary: true,
  showAbsolutePath: false,
  junitXml: undefined,
  linecountReport: undefined,
  coberturaXmlReport: undefined,
  junitFormat: "global",
  verbosity: 0,

  incremental: true,
  cacheDir: undefined,
  numWorkers: undefined,
  nativeParser: false,

  mypyVersion: undefined,
  typingSpec: false,
  inferReturnTypes: false,
  baseline: undefined,

  release: DEFAULT_RELEASE,
  rules: DEFAULT_RELEASE.rules,
};

export function isAtLeastPython(options: Options, major: number, minor: number): boolean {
  const [ownMajor, ownMinor] = options.pythonVersion;
  return ownMajor > major || (ownMajor === major && ownMinor >= minor);
}

export function dialectOf({ nativeParser, rules }: Options): Dialect {
  return { isNative: nativeParser, hasMypyIgnores: nativeParser && rules.mypyIgnoreComments };
}

/** A code that the options don't name follows its parent, and otherwise its own default. */
export function isCodeEnabled(options: Options, code: ErrorCode, parent?: ErrorCode): boolean {
  const { enableErrorCode, disableErrorCode } = options;
  if (enableErrorCode.length > 0 && enableErrorCode.includes(code)) return true;
  if (disableErrorCode.length > 0) {
    const wider = parent ?? PARENT_CODES[code];
    if (disableErrorCode.includes(code) || (wider !== undefined && disableErrorCode.includes(wider))) return false;
  }
  return !isOptionalCode(code);
}

export function reportsDeprecatedUses(options: Options): boolean {
  return options.enableErrorCode.length > 0 && isCodeEnabled(options, "deprecated");
}

/** Whether `TypeForm` may be written, and a type expression may be passed for one. */
export function hasTypeForm(options: Options): boolean {
  return options.rules.typeFormIsComplete || options.enableIncompleteFeature.includes("TypeForm");
}
