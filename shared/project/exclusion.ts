import ignore, { type Ignore } from "ignore";
import type { EntryKind, Host } from "./host";
import { isRepositoryRoot } from "./host";
import type { Options } from "./options";
import { baseName, joinPath, parentFolder, relativePath } from "./paths";
import type { ProjectProblem } from "./problem";
import { compilePythonRegex } from "./python-regex";

/** Whether a search of folders leaves this entry out. It doesn't look at the folders above the entry. */
export type Exclusion = (path: string, kind: EntryKind) => boolean;

const NEVER_SEARCHED = new Set(["__pycache__", "site-packages", "node_modules"]);

export function createExclusion(host: Host, cwd: string, options: Options, problems: ProjectProblem[]): Exclusion {
  const patterns: RegExp[] = [];
  for (const pattern of options.exclude) {
    try {
      patterns.push(compilePythonRegex(pattern));
    } catch (failure) {
      const cause = failure instanceof Error ? failure.message.split(": ").at(-1) : failure;
      problems.push({
        severity: "error",
        text: `The exclude pattern "${pattern}" is not a regular expression: ${cause}`,
      });
    }
  }
  const isIgnoredByGit = options.excludeGitignore ? createGitignoreExclusion(host, options) : undefined;
  return (path, kind) => {
    const name = baseName(path);
    if (name.startsWith(".") || NEVER_SEARCHED.has(name)) return true;
    if (patterns.length > 0) {
      const subject = relativePath(cwd, path) + (kind === "directory" ? "/" : "");
      if (patterns.some((pattern) => pattern.test(subject))) return true;
    }
    return isIgnoredByGit?.(path, kind) ?? false;
  };
}

function createGitignoreExclusion(host: Host, options: Options): Exclusion {
  type Rules = readonly { readonly folder: string; readonly matcher: Ignore }[];
  const known = new Map<string, Rules>();
  const rulesFor = (folder: string): Rules => {
    let rules = known.get(folder);
    if (rules) return rules;
    const parent = parentFolder(folder);
    const isRoot = isRepositoryRoot(host, folder);
    rules = parent === folder || isRoot ? [] : rulesFor(parent);
    for (const name of isRoot && options.rules.gitExcludeFile ? [".git/info/exclude", ".gitignore"] : [".gitignore"]) {
      const text = host.readText(joinPath(folder, name));
      if (text !== undefined) rules = [{ folder, matcher: ignore({ ignorecase: false }).add(text) }, ...rules];
    }
    known.set(folder, rules);
    return rules;
  };
  return (path, kind) => {
    for (const { folder, matcher } of rulesFor(parentFolder(path))) {
      const { ignored, unignored } = matcher.test(relativePath(folder, path) + (kind === "directory" ? "/" : ""));
      if (ignored || unignored) return ignored;
    }
    return false;
  };
}
