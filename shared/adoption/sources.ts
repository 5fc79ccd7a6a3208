// What the commands for adoption share: the modules that were named, and the editor's view of them.

import { Analysis } from "../ide/analysis";
import { WorkspaceIndex } from "../ide/index/workspace-index";
import type { Module } from "../names/handles";
import { moduleSyntax } from "../names/module-syntax";
import type { ProjectProblem } from "../project/problem";
import type { Project } from "../project/project";
import type { Block, ParsedFile, SyntaxProblem } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { forEachBlock } from "../syntax/walk";
import { Workspace } from "../workspace/workspace";

export interface Adoption {
  readonly modules: readonly Module[];
  readonly analysis: Analysis;
}

/** The editor searches all the text for each name. For thousands of names, one table of what is called is faster. */
class CalleeIndex extends WorkspaceIndex {
  private callers: Map<string, string[]> | undefined;

  override filesContaining(text: string): string[] {
    if (!/^\w+\($/.test(text)) return super.filesContaining(text);
    this.callers ??= this.readCallers();
    return this.callers.get(text) ?? [];
  }

  private readCallers(): Map<string, string[]> {
    const callers = new Map<string, string[]>();
    for (const path of super.filesContaining("(")) {
      for (const callee of new Set(this.workspace.textOf(path)?.match(/\b\w+\(/g))) {
        const paths = callers.get(callee) ?? [];
        callers.set(callee, paths);
        paths.push(path);
      }
    }
    return callers;
  }
}

export function openForAdoption(project: Project): Adoption {
  const workspace = new Workspace(project, { live: false });
  const paths = project.sources.map(({ path }) => path).sort();
  const index = new CalleeIndex(workspace, new Set(paths), new Map());
  return { modules: paths.map((path) => workspace.moduleAt(path)), analysis: new Analysis(index) };
}

/** Why the module can't be worked on, if it is unreadable or has a syntax error. */
export function sourceProblemOf(module: Module): ProjectProblem | undefined {
  const { path } = module;
  const read = module.program.project.host.readSource(path);
  if ("failure" in read) return { severity: "error", path, line: read.line, text: read.failure };
  const { file, lines } = moduleSyntax(module);
  const problem = firstSyntaxError(file);
  return problem && { severity: "error", path, line: lines.lineOf(problem.start), text: problem.message };
}

/** Syntax that is only too new for the target is no error here. */
export function firstSyntaxError(file: ParsedFile): SyntaxProblem | undefined {
  const problems = [...file.problems];
  const visit = (block: Block): void => {
    for (const statement of block) {
      if (statement.kind === NodeKind.FunctionDef) problems.push(...statement.body.problems());
      else if (statement.kind === NodeKind.ClassDef) visit(statement.body);
      else forEachBlock(statement, visit);
    }
  };
  visit(file.module.body);
  return problems
    .filter(({ isBlocking, since }) => isBlocking && since === undefined)
    .sort((a, b) => a.start - b.start)[0];
}
