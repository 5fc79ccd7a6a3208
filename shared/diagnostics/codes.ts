// The error codes of mypy, those of its pydantic plugin, and `internal-error` and `plugin-error`, which are ours.

const DEFAULT_CODES = [
  "abstract",
  "annotation-unchecked",
  "arg-type",
  "assert-type",
  "assignment",
  "attr-defined",
  "await-not-async",
  "call-arg",
  "call-overload",
  "comparison-overlap",
  "dict-item",
  "empty-body",
  "exit-return",
  "explicit-any",
  "func-returns-value",
  "has-type",
  "import",
  "import-not-found",
  "import-untyped",
  "index",
  "internal-error",
  "list-item",
  "literal-required",
  "maybe-unrecognized-str-typeform",
  "metaclass",
  "method-assign",
  "misc",
  "name-defined",
  "name-match",
  "narrowed-type-not-subtype",
  "no-any-return",
  "no-any-unimported",
  "no-overload-impl",
  "no-redef",
  "no-untyped-call",
  "no-untyped-def",
  "nonetype-type",
  "operator",
  "overload-cannot-match",
  "overload-overlap",
  "override",
  "performance-limit",
  "plugin-error",
  "prop-decorator",
  "pydantic-alias",
  "pydantic-config",
  "pydantic-field",
  "pydantic-orm",
  "redundant-cast",
  "return",
  "return-value",
  "safe-super",
  "str-bytes-safe",
  "str-format",
  "str-unpack",
  "syntax",
  "top-level-await",
  "truthy-function",
  "type-abstract",
  "type-arg",
  "type-var",
  "typeddict-item",
  "typeddict-readonly-mutated",
  "typeddict-unknown-key",
  "union-attr",
  "unreachable",
  "untyped-decorator",
  "unused-coroutine",
  "used-before-def",
  "valid-newtype",
  "valid-type",
  "var-annotated",
] as const;

/** Reported only when `enable_error_code` names them. */
const OPTIONAL_CODES = [
  "deprecated",
  "exhaustive-match",
  "explicit-override",
  "ignore-without-code",
  "mutable-override",
  "possibly-undefined",
  "redundant-expr",
  "redundant-self",
  "truthy-bool",
  "truthy-iterable",
  "unimported-reveal",
  "unused-awaitable",
  "unused-ignore",
] as const;

export type ErrorCode = (typeof DEFAULT_CODES)[number] | (typeof OPTIONAL_CODES)[number] | PluginCode;

/** The name of a plugin, and one of its codes. No code that mypy adds can clash with it. */
type PluginCode = `${string}/${string}`;

export const ERROR_CODES: readonly ErrorCode[] = [...DEFAULT_CODES, ...OPTIONAL_CODES];

const KNOWN: ReadonlySet<string> = new Set(ERROR_CODES);
const OPTIONAL: ReadonlySet<string> = new Set(OPTIONAL_CODES);

export function isErrorCode(text: string): text is ErrorCode {
  return KNOWN.has(text) || isPluginCode(text);
}

export function isPluginCode(text: string): text is PluginCode {
  return /^[a-z\d-]+\/[a-z\d-]+$/.test(text);
}

export function isOptionalCode(code: ErrorCode): boolean {
  return OPTIONAL.has(code);
}

/** The wider code that usually covers a code. A single message can name another. */
export const PARENT_CODES: Readonly<Partial<Record<ErrorCode, ErrorCode>>> = {
  "import-not-found": "import",
  "import-untyped": "import",
  "method-assign": "assignment",
  "overload-cannot-match": "misc",
  "overload-overlap": "misc",
  "prop-decorator": "misc",
  "typeddict-unknown-key": "typeddict-item",
};
