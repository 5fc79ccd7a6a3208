// A stub's twins: its source, and the copy of it that has the docstrings. They are no part of the program, so a
// definition is found in them by its path of names.

import type { Referent } from "../../names/handles";
import { type Module, ReferentKind } from "../../names/handles";
import { joinPath } from "../../project/paths";
import { parseFile } from "../../syntax/parse";
import type { Block, Identifier, ParsedFile, Statement } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { forEachBlock } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { standardSourceFolder } from "../source/library-paths";

export interface TwinStatement {
  readonly statement: Statement;
  readonly name: Span;
  readonly next: Statement | undefined;
}

const parsedTwins = new WeakMap<Module, Map<string, ParsedFile>>();

export function parsedTwin(stub: Module, path: string | undefined): ParsedFile | undefined {
  if (path === undefined) return undefined;
  const files = parsedTwins.get(stub) ?? new Map<string, ParsedFile>();
  parsedTwins.set(stub, files);
  const known = files.get(path);
  if (known !== undefined && stub.origin !== "user") return known;
  const read = stub.program.project.host.readSource(path);
  if (!("text" in read)) return undefined;
  const file = known?.text === read.text ? known : parseFile(read.text);
  files.set(path, file);
  return file;
}

export function sourcePathOfStub({ program: { project }, path, fullName, origin, isStub }: Module): string | undefined {
  if (!isStub) return undefined;
  const standard = origin === "typeshed" ? standardSourceFolder(project) : undefined;
  const roots =
    standard === undefined
      ? origin === "typeshed"
        ? []
        : [...project.userRoots, ...project.installed.roots]
      : [standard];
  const below = fullName.replaceAll(".", "/");
  const candidates = [
    path.slice(0, -1),
    ...roots.flatMap((root) => [joinPath(root, `${below}/__init__.py`), joinPath(root, `${below}.py`)]),
  ];
  return candidates.find((candidate) => project.host.kindOf(candidate) === "file");
}

/** The names that lead from a module's top level to the symbol. */
export function namePathOf(referent: Referent): string[] {
  if (referent.kind === ReferentKind.Module) return [];
  const path = [referent.name];
  for (let scope = referent.binder; scope.parent !== undefined; scope = scope.parent) path.unshift(scope.name);
  return path;
}

/** The statements that bind the last name of the path, in any branch. */
export function statementsAtPath(file: ParsedFile, path: readonly string[]): TwinStatement[] {
  const found: TwinStatement[] = [];
  const search = (block: Block, depth: number): void => {
    block.forEach((statement, index) => {
      const name = boundNamesOf(statement).find(({ id }) => id === path[depth]);
      if (name === undefined) forEachBlock(statement, (inner) => search(inner, depth));
      else if (depth === path.length - 1) found.push({ statement, name, next: block.at(index + 1) });
      else if (statement.kind === NodeKind.ClassDef) search(statement.body, depth + 1);
      else if (statement.kind === NodeKind.FunctionDef) search(statement.body.statements(), depth + 1);
    });
  };
  search(file.module.body, 0);
  return found;
}

function boundNamesOf(statement: Statement): Identifier[] {
  if (
    statement.kind === NodeKind.FunctionDef ||
    statement.kind === NodeKind.ClassDef ||
    statement.kind === NodeKind.TypeAlias
  )
    return [statement.name];
  if (statement.kind !== NodeKind.Assign) return [];
  return statement.targets.flatMap((target) =>
    target.kind === NodeKind.Name ? [target] : target.kind === NodeKind.Attribute ? [target.name] : [],
  );
}
