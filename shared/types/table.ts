// Interning. Each program has one table, so its types are freed with it. A constructor finds the table through one of
// the new type's parts. The few types that mention no class, such as `None | Any`, are shared by all programs.

import type { QueryKey } from "../engine/cell";
import type { Program } from "../names/program";
import type { TypeContext } from "./context";
import type { Type } from "./type";

const INITIAL_SLOTS = 1024;

/** A set of values found by hash, with open addressing. A miss touches one line of memory, and no value. */
export class HashedSet<Value> {
  /** Pairs of a hash and a position in `values`, counted from 1. At most half are in use. */
  private slots: Int32Array = new Int32Array(2 * INITIAL_SLOTS);
  private readonly values: Value[] = [];

  /** The stored value that `matches` the probe, if any. */
  find<Probe>(hash: number, probe: Probe, matches: (value: Value, probe: Probe) => boolean): Value | undefined {
    const { slots, values } = this;
    const mask = slots.length - 1;
    for (let at = (hash << 1) & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === hash && matches(values[slots[at + 1] - 1], probe)) return values[slots[at + 1] - 1];
    }
    return undefined;
  }

  add(hash: number, value: Value): void {
    const old = this.slots;
    if (4 * this.values.length >= old.length) {
      this.slots = new Int32Array(2 * old.length);
      for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.place(old[at], old[at + 1]);
    }
    this.place(hash, this.values.push(value));
  }

  private place(hash: number, position: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = hash;
    slots[at + 1] = position;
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
  // Within V8's small integers, which need no allocation.
  return (mixed ^ (mixed >>> 15)) & 0x3fffffff;
}

export function mixTextHash(hash: number, text: string | undefined): number {
  if (text === undefined) return hash;
  let folded = text.length;
  for (let index = 0; index < text.length; index++) folded = (Math.imul(folded, 31) + text.charCodeAt(index)) | 0;
  return mixHash(hash, folded);
}
