// The one door into the core: set text, say which files changed, and ask for diagnostics.

import { forgetTarget } from "../checking/target";
import { meaningOf, SymbolMeaning } from "../declarations/meaning";
import type { Diagnostic } from "../diagnostics/diagnostic";
import { linkingLate } from "../engine/edges";
import { settleFirewalls, untracked } from "../engine/evaluate";
import { definePairQuery, forgetUnread } from "../engine/query";
import type { Module } from "../names/handles";
import { type Scope, type SymbolHandle, SymbolRole } from "../names/handles";
import { functionTargetsOf, importedNames } from "../names/import-graph";
import { moduleNamed } from "../names/imports";
import { childDefinitionOf, currentSyntax, releaseBodies, releaseFunctions } from "../names/module-syntax";
import { Program } from "../names/program";
import { findModule, moduleNameOf } from "../project/find-module";
import type { Project } from "../project/project";
import type { Source } from "../project/sources";
import { typeTableOf } from "../types/table";
import type { FileJob, FileOutcome, FileResult } from "./check-plan";
import { CheckPlan } from "./check-plan";
import { Evidence } from "./evidence";
import { fileDiagnostics } from "./file-diagnostics";
import { servicesFor } from "./services";
import { fixedSources, LiveSources } from "./source-stores";
import { checkInStages, targetsOf } from "./stages";

const EDITS_BETWEEN_TIDYING = 16;

export class Workspace {
  private readonly buffers: Map<string, string> = new Map();
  private readonly editedLibraries: Set<string> = new Set();
  /** The module that each file was when its diagnostics were last asked for. */
  private readonly watched: Map<string, Module> = new Map();
  private readonly stale: Set<string> = new Set();
  private readonly underWay: Map<string, Generator<void>> = new Map();
  private readonly lastTargets: WeakMap<Module, readonly Scope[]> = new WeakMap();
  private edits = 0;
  private program: Program;

  /** A workspace that is not live is good for one check, and records dependencies only if a disk cache wants them. */
  constructor(
    readonly project: Project,
    private readonly settings: { readonly live: boolean; readonly recordsEvidence?: boolean },
  ) {
    this.program = this.createProgram();
  }

  /** Checks the sources and the user's modules that they import, and returns the results in order of path. */
  check(sources: readonly Source[]): FileResult[] {
    const plan = new CheckPlan(this.program, sources);
    for (let jobs = plan.takeJobs(); jobs.length > 0; jobs = plan.takeJobs()) {
      if (!this.settings.live) this.prepare(jobs);
      for (const job of jobs) plan.finish(this.runJob(job));
    }
    return plan.results();
  }

  /** For a caller that does the jobs in its own way: on several threads, or from a cache. */
  plan(sources: readonly Source[], isInShard?: (path: string) => boolean): CheckPlan {
    return new CheckPlan(this.program, sources, isInShard);
  }

  /** Does most of the work of these jobs, which is quicker for several at once. Not for a live workspace. */
  prepare(jobs: readonly FileJob[]): void {
    for (const { path, text } of jobs) if (text !== undefined) this.buffers.set(path, text);
    const modules = jobs.filter((job) => job.isReported).map((job) => this.moduleOfSource(job));
    // The types of attributes are worked out from the methods that assign them, as later functions ask.
    const assigningMethods: Scope[] = [];
    const afterGroup = (functions: readonly Scope[]): void => {
      for (const target of functions) if (assignsAttributes(target)) assigningMethods.push(target);
      freeLocals(functions.filter((target) => !assignsAttributes(target)));
    };
    for (const _ of checkInStages(modules, afterGroup));
    freeLocals(assigningMethods);
  }

  runJob(job: FileJob): FileOutcome {
    if (job.text !== undefined) this.buffers.set(job.path, job.text);
    const module = this.moduleOfSource(job);
    const diagnostics = job.isReported ? this.diagnosticsOf(module) : undefined;
    const imports = [...importedNames(module)];
    if (!this.settings.live && job.isReported)
      for (const target of untracked(() => targetsOf(module))) forgetTarget(target);
    releaseBodies(module);
    return { path: job.path, moduleName: job.moduleName, diagnostics, imports };
  }

  /** What a disk cache needs in order to record results, and to tell later whether they still hold. */
  evidence(): Evidence {
    return new Evidence(this.program);
  }

  /** Lays an editor's buffer over the file. `undefined` goes back to the disk. */
  setText(path: string, text: string | undefined): void {
    this.underWay.clear();
    if (text === undefined) this.buffers.delete(path);
    else this.buffers.set(path, text);
    const { sources } = this.program;
    if (!(sources instanceof LiveSources)) return;
    if (text !== undefined && !sources.isEditable(this.moduleAt(path))) {
      if (this.diskText(path) === text) return;
      // What was known of a library is durable, so editing one means starting afresh.
      this.editedLibraries.add(path);
      this.startAfresh();
      return;
    }
    sources.bufferChanged(path);
    this.markStale(path);
    this.settle();
  }

  /** Files or folders were created, changed or deleted on disk. */
  filesChanged(paths: readonly string[]): void {
    const { sources, pinnedImports } = this.program;
    if (!(sources instanceof LiveSources)) return;
    this.underWay.clear();
    sources.diskChanged(paths);
    this.settle();
    const changed = new Set(paths);
    for (const [path, module] of this.watched)
      if (changed.has(path) || this.moduleAt(path) !== module) this.stale.add(path);
    for (const [name, module] of pinnedImports) {
      if (moduleNamed(this.program, name) === module) continue;
      this.startAfresh();
      return;
    }
  }

  diagnostics(path: string): readonly Diagnostic[] {
    const module = this.moduleAt(path);
    const diagnostics = this.diagnosticsOf(module);
    // The bodies of a file that nobody is editing are most of its memory, and are quick to parse again.
    if (!this.buffers.has(path)) releaseBodies(module);
    return diagnostics;
  }

  /** Takes one more small step towards the file's diagnostics. False when there is none left. */
  advance(path: string): boolean {
    const check = this.underWay.get(path) ?? checkInStages([this.moduleAt(path)]);
    const hasAdvanced = !linkingLate(() => check.next().done);
    if (hasAdvanced) this.underWay.set(path, check);
    else this.underWay.delete(path);
    return hasAdvanced;
  }

  /** The files, once asked about, whose diagnostics may have changed since the last call. */
  takeStaleFiles(): string[] {
    for (const module of this.program.staleModules) this.markStale(module.path);
    this.program.staleModules.clear();
    const paths = [...this.stale];
    this.stale.clear();
    return paths;
  }

  textOf(path: string): string | undefined {
    return this.buffers.get(path) ?? this.diskText(path);
  }

  /** The handle that the editor's features start from. Don't keep it across a change. */
  moduleAt(path: string): Module {
    return moduleOfPath(this.program, path);
  }

  private diagnosticsOf(module: Module): Diagnostic[] {
    if (this.settings.live) {
      this.watched.set(module.path, module);
      this.forgetRemovedTargets(module);
    }
    return fileDiagnostics(module);
  }

  private forgetRemovedTargets(module: Module): void {
    const [before = [], now] = [this.lastTargets.get(module), functionTargetsOf(module)];
    if (before === now) return;
    this.lastTargets.set(module, now);
    const remaining = new Set(now);
    for (const target of before) if (!remaining.has(target)) forgetUnread(target);
  }

  private moduleOfSource({ path, moduleName }: Source): Module {
    const search = untracked(() => findModule(this.project, this.program.sources, moduleName));
    const isSame = search.found && search.path === path;
    return this.program.module(moduleName, path, isSame ? search.origin : "user", isSame && search.isNamespace);
  }

  private diskText(path: string): string | undefined {
    const read = this.project.host.readSource(path);
    return "text" in read ? read.text : undefined;
  }

  private settle(): void {
    settleFirewalls();
    if (++this.edits % EDITS_BETWEEN_TIDYING === 0) typeTableOf(this.program).loosen();
  }

  private markStale(path: string): void {
    if (this.watched.has(path)) this.stale.add(path);
  }

  private startAfresh(): void {
    this.program = this.createProgram();
    for (const path of this.watched.keys()) this.stale.add(path);
  }

  private createProgram(): Program {
    const { host } = this.project;
    const sources =
      this.settings.live || this.settings.recordsEvidence
        ? new LiveSources(host, this.buffers, this.editedLibraries)
        : fixedSources(host, this.buffers);
    return new Program(this.project, sources, servicesFor(this.project));
  }
}

const moduleOfPath = definePairQuery("module at", (program: Program, path: string): Module => {
  const { name, origin } = moduleNameOf(program.project, program.sources, path);
  return program.module(name, path, origin);
});

/** It doesn't bind the method itself: if that has failed once, it would throw again, outside any target. */
function assignsAttributes(method: Scope): boolean {
  return childDefinitionOf(currentSyntax(method.module), method)?.bindings?.attributes !== undefined;
}

/** Frees what only these functions had a use for. A local class or alias may be part of others' types. */
function freeLocals(functions: readonly Scope[]): void {
  for (const target of functions) target.dropSymbols(isPlainVariable);
  releaseFunctions(functions);
}

function isPlainVariable(symbol: SymbolHandle): boolean {
  return symbol.role === SymbolRole.Name && meaningOf(symbol) === SymbolMeaning.Variable;
}
