/** Something wrong with the arguments, the config or the choice of files, rather than with Python code. */
export interface ProjectProblem {
  /** An error makes the exit status 2. A warning leaves it alone. */
  readonly severity: "error" | "warning";
  readonly text: string;
  readonly path?: string;
  readonly line?: number;
}
