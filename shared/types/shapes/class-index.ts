import type { ClassHandle } from "../class-handle";
import type { TypeContext } from "../context";
import type { Type } from "../type";
import { TypeKind } from "../type";

/** Finds, among many types, the few that an instance may be a proper subtype of, promotions aside. */
export class ClassIndex {
  private readonly byClass = new Map<ClassHandle, number[]>();
  /** Protocols and whatever is no instance: ancestry doesn't tell what is below these. */
  private readonly others: number[] = [];

  constructor(private readonly cx: TypeContext) {}

  add(type: Type, position: number): void {
    // Every named tuple is below `NamedTuple`, which is not among its ancestors, and likewise for `LiteralString`.
    const isNominal =
      type.kind === TypeKind.Instance &&
      !this.cx.facts.hierarchy(type.cls).isProtocol &&
      !type.cls.module.fullName.startsWith("typing");
    if (!isNominal) this.others.push(position);
    else this.byClass.set(type.cls, [...(this.byClass.get(type.cls) ?? []), position]);
  }

  /** Their positions, in order. Absent if the index can't rule any out. */
  possibleSupertypes(type: Type): readonly number[] | undefined {
    if (type.kind !== TypeKind.Instance) return undefined;
    let positions: readonly number[] = this.others;
    for (const ancestor of this.cx.facts.hierarchy(type.cls).mro) {
      const found = this.byClass.get(ancestor);
      if (found !== undefined) positions = [...positions, ...found].sort((a, b) => a - b);
    }
    return positions;
  }
}
