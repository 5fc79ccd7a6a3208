// Which files a check covers: its sources, then round by round the user's modules that those import.

import type { Diagnostic } from "../diagnostics/diagnostic";
import { moduleNamed, resolveImport } from "../names/imports";
import type { Program } from "../names/program";
import { configuredOptions } from "../project/module-options";
import { isWithin } from "../project/paths";
import type { ProjectProblem } from "../project/problem";
import type { Source } from "../project/sources";
import { stubDistributionOf } from "../project/stub-packages";

export interface FileJob extends Source {
  /** False where only the file's imports are wanted. */
  readonly isReported: boolean;
}

export interface FileOutcome {
  readonly path: string;
  readonly moduleName: string;
  readonly diagnostics: readonly Diagnostic[] | undefined;
  readonly imports: readonly string[];
}

export interface FileResult {
  readonly path: string;
  readonly diagnostics: readonly Diagnostic[];
}

export class CheckPlan {
  readonly problems: ProjectProblem[] = [];
  private readonly namesByPath: Map<string, string> = new Map();
  private readonly seenImports: Set<string> = new Set();
  private readonly finished: FileResult[] = [];
  private imports: string[] = [];
  private jobs: FileJob[] = [];

  constructor(
    private readonly program: Program,
    sources: readonly Source[],
    private readonly isInShard: (path: string) => boolean = () => true,
  ) {
    for (const { path, moduleName, text } of sources) this.add({ path, moduleName, text }, true);
  }

  /** The jobs that have not been handed out. Finish them all, in any order, before asking again. */
  takeJobs(): FileJob[] {
    for (const name of this.imports.sort()) this.follow(name);
    const { jobs } = this;
    this.imports = [];
    this.jobs = [];
    return jobs;
  }

  finish({ path, diagnostics, imports }: FileOutcome): void {
    if (diagnostics !== undefined) this.finished.push({ path, diagnostics });
    for (const name of imports) {
      if (!this.seenImports.has(name)) this.imports.push(name);
      this.seenImports.add(name);
    }
  }

  /** In order of path. */
  results(): FileResult[] {
    return this.finished.sort((a, b) => (a.path < b.path ? -1 : Number(a.path > b.path)));
  }

  /** The stub packages that would serve the imports seen so far. */
  missingStubs(): string[] {
    const distributions = [...this.seenImports].flatMap((name) => {
      const found = resolveImport(this.program, name);
      const isMissing =
        found.outcome === "missing" && !found.search.found && found.search.reason === "stubs-not-installed";
      const isWanted = isMissing && !configuredOptions(this.program.project, name).ignoreMissingImports;
      return (isWanted && stubDistributionOf(this.program.project.options.release, name)) || [];
    });
    return [...new Set(distributions)].sort();
  }

  private follow(name: string): void {
    const { project } = this.program;
    // Asking also marks the config's sections for this module as used.
    const { followImports, followImportsForStubs } = configuredOptions(project, name);
    const module = moduleNamed(this.program, name);
    if (module === undefined || module.isNamespace || module.origin === "typeshed") return;
    if (module.origin === "site-packages" && !project.options.noSilenceSitePackages) return;
    // What lies on Python's own path counts as installed, even if the search found it among the user's folders.
    const isSilent =
      !project.options.noSilenceSitePackages && project.installed.roots.some((root) => isWithin(root, module.path));
    const isReported = followImports === "normal" || (module.isStub && !followImportsForStubs);
    this.add({ path: module.path, moduleName: name }, isReported && !isSilent);
  }

  private add(source: Source, isReported: boolean): void {
    const { path, moduleName } = source;
    const earlier = this.namesByPath.get(path);
    if (earlier === undefined) {
      this.namesByPath.set(path, moduleName);
      this.jobs.push({ ...source, isReported: isReported && this.isInShard(path) });
    } else if (earlier !== moduleName && earlier !== "__main__") {
      const fix = "Add __init__.py to the folders above it, or set explicit_package_bases or mypy_path";
      this.problems.push({
        severity: "error",
        path,
        text: `This file is both the module "${earlier}" and the module "${moduleName}". ${fix}`,
      });
    }
  }
}
