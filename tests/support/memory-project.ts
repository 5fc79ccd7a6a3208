import { parseCommandLine } from "../../server/cli/arguments";
import { resolvePath } from "../../shared/project/paths";
import { createProject, type Project } from "../../shared/project/project";
import { createMemoryHost, type MemoryHost } from "./memory-host";

export const ROOT = "/project";
export const SITE = `${ROOT}/.venv/lib/python3.13/site-packages`;

/** Relative paths are in ROOT. Those that start with `site-packages/` are installed in a `.venv` there. */
export function absolutePath(name: string): string {
  return resolvePath(ROOT, name.replace(/^site-packages(?=\/)/, SITE));
}

export function hostWith(files: Record<string, string>, variables: Record<string, string> = {}): MemoryHost {
  const content = Object.fromEntries(Object.entries(files).map(([name, text]) => [absolutePath(name), text]));
  if (Object.keys(content).some((path) => path.startsWith(SITE)))
    content[`${ROOT}/.venv/pyvenv.cfg`] = "version = 3.13.0";
  return createMemoryHost(content, { variables });
}

/** The project that `eider check` would make of these files and arguments. */
export function projectWith(
  files: Record<string, string>,
  args: string[] = [],
  { isLive = false, variables = {} }: { isLive?: boolean; variables?: Record<string, string> } = {},
): Project & { host: MemoryHost } {
  const { flags, problems } = parseCommandLine(args);
  const refusal = problems.find((problem) => problem.severity === "error");
  if (refusal) throw new Error(refusal.text);
  const host = hostWith(files, variables);
  return { ...createProject({ host, cwd: ROOT, flags, isLive }), host };
}
