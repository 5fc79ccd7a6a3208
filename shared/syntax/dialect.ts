// mypy has two parsers, which read comments and newer syntax differently. A text is read as the project's one would.

export interface Dialect {
  /** mypy's own parser, and not that of the Python which runs it. */
  readonly isNative: boolean;
  /** Whether the native parser knows `# mypy: ignore` and `mypy:code`, and looks past a line's first comment. */
  readonly hasMypyIgnores: boolean;
}

export const PYTHON_DIALECT: Dialect = { isNative: false, hasMypyIgnores: false };
