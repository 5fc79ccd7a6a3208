// Finding classes in the workspace. The text picks the files, and the binder has the last word.

import { classOfScope } from "../../declarations/classes/handles";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import { protocolMembers } from "../../declarations/classes/obligations";
import { contextOf } from "../../declarations/context";
import { type Module, type Scope, ScopeKind } from "../../names/handles";
import { childDefinitions, childScope, moduleSyntax } from "../../names/module-syntax";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { isSubtype } from "../../types/relations/subtype";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import type { WorkspaceIndex } from "../index/workspace-index";
import { bindersOfMember, directBases, lineageOf } from "../members";
import { holdsOffset, offsetsOfWord } from "../source/place";
import type { Steps } from "../steps";
import { flatMapInSteps } from "../steps";

/** Every class statement of a module that is not inside a function, or whose function's text holds `word`. */
function classesIn(module: Module, word: string): ClassHandle[] {
  const syntax = moduleSyntax(module);
  const offsets = offsetsOfWord(syntax.file.text, word);
  const search = (scope: Scope): ClassHandle[] =>
    childDefinitions(syntax, scope).flatMap((child) => {
      if (child.node.kind === NodeKind.TypeAlias || !offsets.some((offset) => holdsOffset(child.node, offset)))
        return [];
      const inner = childScope(scope, child);
      if (inner.kind === ScopeKind.Class) return [classOfScope(inner), ...search(inner)];
      return syntax.file.text.slice(child.node.start, child.node.end).includes("class ") ? search(inner) : [];
    });
  return search(module.scope);
}

function* classesMentioning(
  index: WorkspaceIndex,
  word: string,
  isWanted: (cls: ClassHandle) => boolean,
): Steps<ClassHandle[]> {
  yield* index.catchUp();
  return yield* flatMapInSteps(index.filesContaining(word), (path) =>
    classesIn(index.workspace.moduleAt(path), word).filter(isWanted),
  );
}

export function directSubclassesOf(index: WorkspaceIndex, cls: ClassHandle): Steps<ClassHandle[]> {
  return classesMentioning(index, cls.name, (other) => directBases(other).includes(cls));
}

export function* descendantsOf(index: WorkspaceIndex, cls: ClassHandle): Steps<ClassHandle[]> {
  const found = new Set([cls]);
  for (const known of found) {
    const subclasses = yield* directSubclassesOf(index, known);
    for (const subclass of subclasses) found.add(subclass);
  }
  return [...found].slice(1);
}

/** The other classes of this kind whose own code binds the name. */
export function overridersOf(index: WorkspaceIndex, owner: ClassHandle, name: string): Steps<ClassHandle[]> {
  return classesMentioning(
    index,
    name,
    (cls) => cls !== owner && bindersOfMember(cls, name).length > 0 && isKindOf(cls, owner),
  );
}

/** Whether it derives from the other class, or has all that the other asks for as a protocol. */
export function isKindOf(cls: ClassHandle, other: ClassHandle): boolean {
  if (lineageOf(cls).includes(other)) return true;
  if (!classHierarchy(other).isProtocol) return false;
  const cx = contextOf(cls.module);
  return (
    protocolMembers(other).every((name) => findMember(cls, name)) &&
    isSubtype(cx, instanceWithAnyArgs(cx, cls), instanceWithAnyArgs(cx, other))
  );
}
