// Interning. Each program has one table, so its types are freed with it. A constructor finds the table through one of
// the new type's parts. The few types that mention no class, such as `None | Any`, are shared by all programs.

import type { QueryKey } from "../engine/cell";
import type { Program } from "../names/program";
import type { TypeContext } from "./context";
import { HashedSet } from "./hashed-set";
import type { Relation } from "./relations/relation";
import type { Type } from "./type";

export interface VariableIdentity {
  readonly ownerId: number;
  readonly name: string;
  readonly freshness: number;
  readonly variableId: number;
}

/** About a millisecond's work. */
const LOOSENED_AT_ONCE = 4096;

export class TypeTable {
  readonly types = new HashedSet<Type>();
  readonly variables = new HashedSet<VariableIdentity>();
  readonly questions = new HashedSet<RelationQuestion>();

  /** Lets go of some types and questions, unless something else holds them. Edits leave many behind. */
  loosen(): void {
    this.types.loosen(LOOSENED_AT_ONCE);
    this.questions.loosen(LOOSENED_AT_ONCE);
  }
}

/** The key under which the engine remembers how two types relate. */
export interface RelationQuestion extends QueryKey {
  readonly cx: TypeContext;
  readonly left: Type;
  readonly right: Type;
  readonly mode: Relation;
  /** How many parts the two types have. 0 until that is needed. */
  size: number;
}

export const SHARED_TABLE = new TypeTable();
const tables = new WeakMap<Program, TypeTable>();

export function typeTableOf(program: Program): TypeTable {
  let table = tables.get(program);
  if (table === undefined) {
    table = new TypeTable();
    tables.set(program, table);
  }
  return table;
}

export function mixHash(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  // Within V8's small integers, which need no allocation.
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff;
}

export function mixTextHash(hash: number, text: string | undefined): number {
  if (text === undefined) return hash;
  let folded = text.length;
  for (let index = 0; index < text.length; index++) folded = (Math.imul(folded, 31) + text.charCodeAt(index)) | 0;
  return mixHash(hash, folded);
}
