// Which modules a module imports, anywhere in its text. That decides which files a check covers, and which
// submodules are attributes of their package.

import { definePairQuery, defineQuery } from "../engine/query";
import type { Block } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import type { DefinitionNode } from "./bindings";
import { type Module, type Scope, ScopeKind } from "./handles";
import { absoluteModuleName, importModule, withAncestors } from "./imports";
import { childDefinitionOf, currentSyntax, functionTargetsIn, ModuleSyntax, moduleSyntax } from "./module-syntax";
import { forEachLiveBlock } from "./static-conditions";
import { trackedOutline } from "./syntax-access";

/** The modules that one target names in its imports. For `from a import b` that is `a.b` too, should there be one. */
function findImports(target: Scope): readonly string[] {
  const syntax = trackedOutline(target);
  const node = childDefinitionOf(syntax, target)?.node;
  const names = new Set<string>();
  const visit = (block: Block): void => {
    for (const statement of block) {
      if (statement.kind === NodeKind.Import) {
        for (const imported of statement.names) for (const name of withAncestors(imported.name.id)) names.add(name);
      } else if (statement.kind === NodeKind.ImportFrom) {
        const from = absoluteModuleName(target.module, statement.level, statement.module.id);
        if (!from) continue;
        for (const name of withAncestors(from)) names.add(name);
        for (const imported of statement.names) names.add(`${from}:${imported.name.id}`);
      } else if (statement.kind === NodeKind.ClassDef) {
        if (target.module.origin !== "typeshed") visit(statement.body);
      } else if (statement.kind !== NodeKind.FunctionDef) forEachLiveBlock(statement, syntax.options, visit);
      else if (target.kind === ScopeKind.Function) visit(statement.body.statements());
    }
  };
  if (target.kind === ScopeKind.Module) visit(syntax.topLevel);
  else if (node?.kind === NodeKind.FunctionDef) visit([node]);
  return [...names];
}

const importsOfTarget = defineQuery("imports of target", findImports, { isFirewall: true });

function mentionsImport({ file }: ModuleSyntax, node: DefinitionNode | undefined): boolean {
  return node?.kind === NodeKind.FunctionDef && file.text.slice(node.body.start, node.body.end).includes("import");
}

/** Few functions import anything, and the rest need not be parsed. It may list one that no longer does. */
const functionsThatMayImport = defineQuery(
  "importing functions",
  (module: Module): readonly Scope[] => {
    const syntax = moduleSyntax(module);
    return functionTargetsIn(syntax, module.scope).flatMap(({ scope, node }) =>
      mentionsImport(syntax, node) ? [scope] : [],
    );
  },
  {
    isFirewall: true,
    ignoresChange: (_, changed, listed) => {
      if (!(changed instanceof ModuleSyntax) || changed.editedTarget === undefined) return false;
      const edited = changed.editedTarget;
      return listed.includes(edited) || !mentionsImport(changed, childDefinitionOf(changed, edited)?.node);
    },
  },
);

export const functionTargetsOf = defineQuery(
  "targets",
  (module: Module): readonly Scope[] =>
    functionTargetsIn(trackedOutline(module.scope), module.scope).map(({ scope }) => scope),
  { isFirewall: true },
);

/** The dotted names that a module imports, found or not, with its own packages. */
export const importedNames = defineQuery("imported names", (module: Module): ReadonlySet<string> => {
  const names = new Set(withAncestors(module.fullName));
  const importsOf = currentSyntax(module).isEditable ? importsOfTarget : findImports;
  for (const target of module.isStub ? [module.scope] : [module.scope, ...functionsThatMayImport(module)]) {
    for (const entry of importsOf(target)) {
      const colon = entry.indexOf(":");
      if (colon < 0) names.add(entry);
      else if (importModule(module, entry.slice(0, colon))?.isPackage) {
        const submodule = entry.replace(":", ".");
        if (importModule(module, submodule) !== undefined) names.add(submodule);
      }
    }
  }
  return names;
});

/** Whether `viewer` imports the module, itself or through the modules that it imports. */
export const importsTransitively = definePairQuery("imports transitively", (viewer: Module, name: string): boolean => {
  if (importedNames(viewer).has(name)) return true;
  // A package usually imports its own submodules, so the search starts there.
  const reached = new Set([importModule(viewer, name.slice(0, name.lastIndexOf("."))) ?? viewer, viewer]);
  for (const module of reached) {
    const names = importedNames(module);
    if (names.has(name)) return true;
    for (const imported of names) reached.add(importModule(module, imported) ?? module);
  }
  return false;
});

/** Whether one module imports another, at any remove. The packages that a module lies in don't count as imported. */
export const leadsBackTo = definePairQuery("leads back", (start: Module, goal: Module): boolean => {
  const reached = new Set([start]);
  for (const module of reached) {
    if (module === goal) return true;
    for (const name of importedNames(module)) {
      const imported = module.fullName.startsWith(`${name}.`) ? undefined : importModule(module, name);
      if (imported?.origin === goal.origin) reached.add(imported);
    }
  }
  return false;
});
