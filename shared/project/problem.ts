/** Something wrong with the arguments, the config or the choice of files, rather than with Python code. */
export interface ProjectProblem {
  /** An error makes the exit status 2. The others leave it alone. */
  readonly severity: "error" | "warning" | "note";
  readonly text: string;
  readonly path?: string;
  readonly line?: number;
}
