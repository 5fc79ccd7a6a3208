// Two checkers agree on a line if they give it the same error codes. Wording doesn't count, nor how often a code repeats,
// since neither changes what an ignore comment must say.

export interface ComparedError {
  readonly path: string;
  readonly line: number;
  readonly code: string;
  readonly message: string;
}

export interface Difference extends ComparedError {
  readonly only: "mypy" | "eider";
}

export interface Comparison {
  readonly shared: number;
  /** By file, line and code. */
  readonly differences: readonly Difference[];
}

function byPlace(errors: readonly ComparedError[]): Map<string, ComparedError> {
  // In reverse, so that the first of several is kept.
  return new Map(errors.toReversed().map((error) => [`${error.line} ${error.code} ${error.path}`, error]));
}

export function compareErrors(ofMypy: readonly ComparedError[], ofEider: readonly ComparedError[]): Comparison {
  const [mypy, eider] = [byPlace(ofMypy), byPlace(ofEider)];
  const missing = [...mypy].flatMap(([key, error]): Difference[] =>
    eider.has(key) ? [] : [{ ...error, only: "mypy" }],
  );
  const extra = [...eider].flatMap(([key, error]): Difference[] =>
    mypy.has(key) ? [] : [{ ...error, only: "eider" }],
  );
  const order = (a: string, b: string): number => Number(a > b) - Number(a < b);
  return {
    shared: mypy.size - missing.length,
    differences: [...missing, ...extra].sort(
      (a, b) => order(a.path, b.path) || a.line - b.line || order(a.code, b.code),
    ),
  };
}
