// The edits that keep imports working when files or folders move. They apply to the files as they are before the move.

import { type Module, ReferentKind } from "../../names/handles";
import { absoluteModuleName, withAncestors } from "../../names/imports";
import { moduleSyntax } from "../../names/module-syntax";
import { moduleNameOf } from "../../project/find-module";
import { baseName, isPythonPath, isWithin, joinPath, relativePath } from "../../project/paths";
import { dottedName } from "../../syntax/shapes";
import type { ImportFromStatement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isExpression, walk } from "../../syntax/walk";
import type { Span } from "../../text/span";
import type { Analysis } from "../analysis";
import { reachDotted } from "../insight/untyped-modules";
import { occurrencesNamed } from "../source/occurrences";
import type { Edit } from "../source/place";
import { indentationAt, lineBreakOf, moduleText, placeIn } from "../source/place";
import type { Steps } from "../steps";
import { flatMapInSteps } from "../steps";

export interface FileMove {
  readonly from: string;
  readonly to: string;
}

type Renamer = (moduleName: string) => string;

export function* importEditsForMoves({ index }: Analysis, moves: readonly FileMove[]): Steps<Edit[]> {
  const { project } = index.workspace;
  const renames = moves.flatMap(({ from, to }) => {
    const isFolder = project.host.kindOf(from) === "directory";
    if (!isFolder && (!isPythonPath(from) || !isPythonPath(to) || baseName(from).startsWith("__init__."))) return [];
    const nameOf = (path: string): string =>
      moduleNameOf(project, project.host, isFolder ? joinPath(path, "__init__.py") : path).name;
    const { name, base } = moduleNameOf(project, project.host, isFolder ? joinPath(from, "__init__.py") : from);
    const renamed = isWithin(base, to)
      ? relativePath(base, to)
          .replace(/\.pyi?$/, "")
          .replaceAll("/", ".")
      : nameOf(to);
    return name !== renamed && /^[\w.]+$/.test(renamed) ? [{ name, renamed, from }] : [];
  });
  const rename: Renamer = (moduleName) => {
    const move = renames.find(({ name }) => moduleName === name || moduleName.startsWith(`${name}.`));
    return move === undefined ? moduleName : move.renamed + moduleName.slice(move.name.length);
  };
  if (renames.length > 0) yield* index.catchUp();
  const paths = renames.flatMap(({ name, from }) => [
    ...index.filesContaining(lastPartOf(name)),
    ...index.filesContaining("from .").filter((path) => isWithin(from, path)),
  ]);
  return yield* flatMapInSteps(new Set(paths), (path) => importEditsIn(index.workspace.moduleAt(path), rename));
}

const lastPartOf = (name: string): string => name.slice(name.lastIndexOf(".") + 1);
const packageOf = (name: string): string => name.slice(0, Math.max(name.lastIndexOf("."), 0));

function importEditsIn(module: Module, rename: Renamer): Edit[] {
  const edits: Edit[] = [];
  const replace = (span: Span, text: string): void => void edits.push({ ...placeIn(module, span), text });
  /** The dotted names by which this module refers to a moved one, and what they become. */
  const respelled = new Map<string, string>();
  walk(moduleSyntax(module).file.module, (node) => {
    if (node.kind === NodeKind.ImportFrom) rewriteImportFrom(module, node, rename, replace, respelled);
    for (const { name, alias } of node.kind === NodeKind.Import ? node.names : []) {
      if (rename(name.id) === name.id) continue;
      replace(name, rename(name.id));
      if (alias === undefined)
        for (const part of withAncestors(name.id)) if (rename(part) !== part) respelled.set(part, rename(part));
    }
    return !isExpression(node);
  });
  const done = new Set<number>();
  for (const [written, text] of respelled) {
    for (const occurrence of occurrencesNamed(module, lastPartOf(written))) {
      if (!("node" in occurrence) || dottedName(occurrence.node) !== written || done.has(occurrence.node.start))
        continue;
      if (reachDotted(occurrence.site.scope, occurrence.node)?.kind !== ReferentKind.Module) continue;
      done.add(occurrence.node.start);
      replace(occurrence.node, text);
    }
  }
  return edits;
}

function rewriteImportFrom(
  module: Module,
  statement: ImportFromStatement,
  rename: Renamer,
  replace: (span: Span, text: string) => void,
  respelled: Map<string, string>,
): void {
  const source = absoluteModuleName(module, statement.level, statement.module.id);
  if (source === undefined || (statement.names.length === 0 && !statement.isStar)) return;
  const text = moduleText(module);
  const ownPackage = module.isPackage ? rename(module.fullName) : packageOf(rename(module.fullName));
  const spell = (target: string): string => (statement.level === 0 ? target : relativeModuleName(ownPackage, target));
  /** The names that each new source gives. */
  const groups = new Map<string, string[]>();
  const renamedNames: [Span, string][] = [];
  for (const imported of statement.names) {
    const { name, alias } = imported;
    const moved = rename(source === "" ? name.id : `${source}.${name.id}`);
    if (lastPartOf(moved) !== name.id) renamedNames.push([name, lastPartOf(moved)]);
    if (lastPartOf(moved) !== name.id && alias === undefined) respelled.set(name.id, lastPartOf(moved));
    groups.set(packageOf(moved), [
      ...(groups.get(packageOf(moved)) ?? []),
      lastPartOf(moved) + (alias ? ` as ${alias.id}` : ""),
    ]);
  }
  const statementText = text.slice(statement.start, statement.end);
  if (groups.size > 1 || groups.has("")) {
    const lazy = statementText.startsWith("lazy") ? "lazy " : "";
    const lines = [...groups].map(
      ([from, names]) => `${lazy}${from === "" ? "" : `from ${spell(from)} `}import ${names.join(", ")}`,
    );
    replace(statement, lines.join(lineBreakOf(text) + indentationAt(text, statement.start)));
    return;
  }
  const [target = rename(source)] = groups.keys();
  const written = /^((?:lazy\s+)?from\s*)([\w.]+)/.exec(statementText);
  const isAffected = target !== source || rename(module.fullName) !== module.fullName;
  if (written && isAffected && spell(target) !== written[2])
    replace({ start: statement.start + written[1].length, end: statement.start + written[0].length }, spell(target));
  for (const [span, name] of renamedNames) replace(span, name);
}

/** Absolute where the two have no package in common. */
function relativeModuleName(fromPackage: string, target: string): string {
  const [own, other] = [fromPackage.split("."), target.split(".")];
  let shared = 0;
  while (shared < own.length && own[shared] === other[shared]) shared++;
  return shared === 0 ? target : ".".repeat(own.length - shared + 1) + other.slice(shared).join(".");
}
