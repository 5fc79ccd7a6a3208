// One place has one type: a slice gives each variable and each expression the type that the whole pass gives it.
// Set EIDER_PROJECT to a folder of Python to try that too.

import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { createNodeHost } from "../../server/node/node-host";
import { createChecker } from "../../shared/checking/checker";
import { isCheckedFunction } from "../../shared/checking/inference";
import { flowIndexOf } from "../../shared/checking/slices/flow-index";
import { sliceOf } from "../../shared/checking/slices/slice";
import { isLeftOpen } from "../../shared/checking/statements/deferral";
import { checkFunctionBody } from "../../shared/checking/statements/function-body";
import { isInferredVariable } from "../../shared/checking/statements/variables";
import { checkTargetFlow } from "../../shared/checking/target";
import { contextOf } from "../../shared/declarations/context";
import { valueTypeOf } from "../../shared/declarations/values";
import { Observation } from "../../shared/ide/observation";
import { forEachOwnExpression } from "../../shared/names/bindings";
import { DeclarationKind } from "../../shared/names/declaration";
import { type Module, type Scope, ScopeKind, type SymbolHandle } from "../../shared/names/handles";
import { functionTargetsOf } from "../../shared/names/import-graph";
import { moduleSyntax } from "../../shared/names/module-syntax";
import { declarationsOf, functionSyntax } from "../../shared/names/syntax-access";
import { parentFolder } from "../../shared/project/paths";
import { createProject, type Project } from "../../shared/project/project";
import { NodeKind } from "../../shared/syntax/tree";
import { isExpression, walk } from "../../shared/syntax/walk";
import { ERROR_ANY, NONE } from "../../shared/types/create";
import { showType } from "../../shared/types/printing/show";
import type { Type } from "../../shared/types/type";
import { Workspace } from "../../shared/workspace/workspace";
import { fixturePaths, readFixture } from "../support/fixture-file";
import { projectOfFixture } from "../support/run-fixture";

const SLOW = { timeout: 600_000 };

class Comparison {
  compared = 0;
  readonly differences: string[] = [];

  constructor(private readonly title = "") {}

  ofProject(project: Project): this {
    const workspace = new Workspace(project, { live: false });
    for (const module of project.sources.map(({ path }) => workspace.moduleAt(path))) {
      for (const target of [module.scope, ...functionTargetsOf(module).filter(isCheckedFunction)])
        this.ofTarget(target);
    }
    return this;
  }

  private ofTarget(target: Scope): void {
    const whole = new Observation();
    const c = createChecker(target.parent ?? target, { observer: whole });
    checkTargetFlow(c, target);
    for (const [symbol, type] of c.inferred) {
      if (hasOneType(symbol, target, type))
        this.compare(target.module, declarationsOf(symbol)[0].nameSpan.start, type, valueTypeOf(symbol) ?? ERROR_ANY);
    }
    if (target.kind !== ScopeKind.Function) return;
    for (const statement of flowIndexOf(target).places.keys()) {
      if (statement.kind === NodeKind.FunctionDef || statement.kind === NodeKind.ClassDef) continue;
      const observer = new Observation();
      const slice = sliceOf(target, statement);
      const sliced = createChecker(target.parent ?? target, { observer, slice });
      checkFunctionBody(sliced, target, functionSyntax(target));
      // A later statement may complete or widen what is assigned here, which is compared as a variable above.
      const assigned = statement.kind === NodeKind.Assign ? statement.targets : [];
      forEachOwnExpression(statement, (root) =>
        walk(root, (node) => {
          const [wanted, found] = isExpression(node) ? [whole.types.get(node), observer.types.get(node)] : [];
          if (assigned.some((each) => each === node)) return false;
          if (wanted && found) this.compare(target.module, node.start, wanted, found);
          return true;
        }),
      );
    }
  }

  private compare(module: Module, offset: number, whole: Type, sliced: Type): void {
    this.compared++;
    if (whole === sliced) return;
    const [wanted, found] = [whole, sliced].map((type) => showType(contextOf(module), type));
    const place = `${this.title}${module.path}:${moduleSyntax(module).lines.lineOf(offset)}`;
    if (wanted !== found) this.differences.push(`${place}: ${wanted} in the whole pass, ${found} in a slice`);
  }
}

/** Leaves out what has several types by design: the variable of an `except`, and a `None` that mypy's order leaves open. */
function hasOneType(symbol: SymbolHandle, target: Scope, type: Type): boolean {
  const [first, ...later] = declarationsOf(symbol);
  if (symbol.binder.target !== target || first?.kind !== DeclarationKind.Variable || !isInferredVariable(symbol))
    return false;
  if (symbol.scope.kind === ScopeKind.Comprehension || symbol.scope.kind === ScopeKind.Lambda) return false;
  if ([first, ...later].some((each) => each.kind === DeclarationKind.Variable && each.form === "except")) return false;
  return type !== NONE || symbol.scope === symbol.binder || !isLeftOpen(symbol);
}

function projectAt(...paths: string[]): Project {
  const flags = { paths, configFile: "", settings: { checkUntypedDefs: true, explicitPackageBases: true } };
  return createProject({ host: createNodeHost({ live: false }), cwd: parentFolder(paths[0]), flags });
}

test("in the fixtures", SLOW, () => {
  const comparisons = fixturePaths("fixtures/checker")
    .flatMap((path) => readFixture(path))
    .filter(({ files }) => files.size > 0)
    .map((fixture) => new Comparison(`${fixture.path}:${fixture.line} `).ofProject(projectOfFixture(fixture)));
  expect(comparisons.flatMap(({ differences }) => differences)).toEqual([]);
  expect(comparisons.reduce((sum, { compared }) => sum + compared, 0)).toBeGreaterThan(3000);
});

const pip = spawnSync("python3", ["-c", "import pip; print(pip.__path__[0])"], { encoding: "utf8" }).stdout?.trim();

for (const [name, folder] of Object.entries({
  pip: pip && `${pip}/_internal`,
  EIDER_PROJECT: process.env.EIDER_PROJECT,
})) {
  test.skipIf(!folder)(`in ${name}`, SLOW, () => {
    const { compared, differences } = new Comparison().ofProject(projectAt(folder ?? ""));
    expect(differences).toEqual([]);
    expect(compared).toBeGreaterThan(100);
  });
}
