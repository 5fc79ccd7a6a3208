export interface ServerSettings {
  /** The flags of `eider check`. */
  readonly args: readonly string[];
  /** The editor's choice of interpreter. `--python-executable` among the flags wins over it. */
  readonly interpreter: string;
  readonly checkWorkspace: boolean;
  /** Whether programs inside the workspace may be run. */
  readonly trusted: boolean;
  /** Push diagnostics although the client could pull them. Read once, at the start. */
  readonly pushDiagnostics: boolean;
  readonly traceQueries: boolean;
  readonly variableTypeHints: boolean;
  readonly returnTypeHints: boolean;
  readonly parameterNameHints: boolean;
}

export const DEFAULT_SERVER_SETTINGS: ServerSettings = {
  args: [],
  interpreter: "",
  checkWorkspace: true,
  trusted: false,
  pushDiagnostics: false,
  traceQueries: false,
  variableTypeHints: true,
  returnTypeHints: true,
  parameterNameHints: false,
};

/** Lays what a client sent over `base`. A value of the wrong type is left out, with a complaint. */
export function readServerSettings(
  base: ServerSettings,
  given: unknown,
  complain: (text: string) => void,
): ServerSettings {
  if (typeof given !== "object" || given === null) return base;
  const valid = Object.entries(given).filter(([key, value]) => {
    if (!Object.hasOwn(base, key) || value === null) return false;
    const usual = base[key as keyof ServerSettings];
    const isList = Array.isArray(usual);
    const fits = isList
      ? Array.isArray(value) && value.every((item) => typeof item === "string")
      : typeof value === typeof usual;
    if (!fits) complain(`The setting "${key}" must be a ${isList ? "list of strings" : typeof usual}`);
    return fits;
  });
  return { ...base, ...Object.fromEntries(valid) };
}
