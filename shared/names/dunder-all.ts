import { defineQuery } from "../engine/query";
import type { Block, Expression, Statement } from "../syntax/tree";
import { NodeKind } from "../syntax/tree";
import { nameBoundBy } from "./bindings";
import type { Module } from "./handles";
import { absoluteModuleName } from "./imports";
import { bindingsOf } from "./module-syntax";
import { forEachLiveBlock } from "./static-conditions";
import { trackedOutline } from "./syntax-access";

export interface DunderAll {
  readonly names: ReadonlySet<string>;
  /** The module whose list this one takes over, in `from other import __all__`. */
  readonly takenFrom: string | undefined;
}

/** A module's `__all__`, as far as its statements spell it out. */
export const dunderAllOf = defineQuery(
  "__all__",
  (module: Module): DunderAll | undefined => {
    const syntax = trackedOutline(module.scope);
    if (!bindingsOf(syntax, module.scope).names.has("__all__")) return undefined;
    const names = new Set<string>();
    let takenFrom: string | undefined;
    const visit = (block: Block): void => {
      for (const statement of block) {
        if (
          statement.kind === NodeKind.ImportFrom &&
          statement.names.some((imported) => nameBoundBy(imported) === "__all__")
        ) {
          takenFrom = absoluteModuleName(module, statement.level, statement.module.id);
        }
        applyToDunderAll(statement, names);
        forEachLiveBlock(statement, syntax.options, visit);
      }
    };
    visit(syntax.file.module.body);
    return { names, takenFrom };
  },
  { isFirewall: true },
);

function isDunderAll(node: Expression): boolean {
  return node.kind === NodeKind.Name && node.id === "__all__";
}

function stringsIn(node: Expression | undefined): string[] {
  if (node?.kind !== NodeKind.List && node?.kind !== NodeKind.Tuple) return [];
  return node.items.flatMap((item) => (item.kind === NodeKind.Str ? [item.value] : []));
}

function applyToDunderAll(statement: Statement, names: Set<string>): void {
  let added: readonly string[] = [];
  if (statement.kind === NodeKind.Assign && statement.targets.some(isDunderAll)) added = stringsIn(statement.value);
  else if (statement.kind === NodeKind.AugmentedAssign && isDunderAll(statement.target))
    added = stringsIn(statement.value);
  else if (statement.kind === NodeKind.ExpressionStatement && statement.value.kind === NodeKind.Call) {
    const { callee, args } = statement.value;
    if (callee.kind !== NodeKind.Attribute || !isDunderAll(callee.value) || args.length !== 1) return;
    const argument = args[0].value;
    if (callee.name.id === "extend") added = stringsIn(argument);
    else if (argument.kind === NodeKind.Str && callee.name.id === "append") added = [argument.value];
    else if (argument.kind === NodeKind.Str && callee.name.id === "remove") names.delete(argument.value);
  }
  for (const name of added) names.add(name);
}
