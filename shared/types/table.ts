// Interning. Each program has one table, so its types are freed with it. A constructor finds the table through one of
// the new type's parts. The few types that mention no class, such as `None | Any`, are shared by all programs.

import type { QueryKey } from "../engine/cell";
import type { Program } from "../names/program";
import type { TypeContext } from "./context";
import type { Type } from "./type";

/** Keeps hashes within V8's small integers, which a Map looks up without allocating. */
const HASH_MASK = 0x3fffffff;

/** A set of values found by hash. A collision moves on to the next number. */
export class HashedSet<Value> {
  private readonly slots = new Map<number, Value>();

  /** The stored value that `matches` the probe, if any. */
  find<Probe>(hash: number, probe: Probe, matches: (value: Value, probe: Probe) => boolean): Value | undefined {
    for (let slot = hash & HASH_MASK; ; slot = (slot + 1) & HASH_MASK) {
      const value = this.slots.get(slot);
      if (value === undefined || matches(value, probe)) return value;
    }
  }

  add(hash: number, value: Value): void {
    let slot = hash & HASH_MASK;
    while (this.slots.has(slot)) slot = (slot + 1) & HASH_MASK;
    this.slots.set(slot, value);
  }
}

export interface VariableIdentity {
  readonly ownerId: number;
  readonly name: string;
  readonly freshness: number;
  readonly variableId: number;
}

export class TypeTable {
  readonly types = new HashedSet<Type>();
  readonly variables = new HashedSet<VariableIdentity>();
  readonly questions = new HashedSet<RelationQuestion>();
}

/** The key under which the engine remembers how two types relate. */
export interface RelationQuestion extends QueryKey {
  readonly cx: TypeContext;
  readonly left: Type;
  readonly right: Type;
  /** The kind of relation, and the options that bear on it. */
  readonly mode: number;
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
  return mixed ^ (mixed >>> 15);
}

export function mixTextHash(hash: number, text: string | undefined): number {
  if (text === undefined) return hash;
  let folded = text.length;
  for (let index = 0; index < text.length; index++) folded = (Math.imul(folded, 31) + text.charCodeAt(index)) | 0;
  return mixHash(hash, folded);
}
