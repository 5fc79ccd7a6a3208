// Types that are safe to write down. A hover may show the known half of a union, but an annotation that leaves out the
// other half is a lie. So here one unknown part makes the whole unknown, and nothing is proposed.

import { functionInfo } from "../../../declarations/functions/function-info";
import { takesReceiver } from "../../../declarations/functions/signature";
import { type Scope, ScopeKind } from "../../../names/handles";
import { childDefinitions, childScope, moduleSyntax } from "../../../names/module-syntax";
import { functionSyntax } from "../../../names/syntax-access";
import { NodeKind } from "../../../syntax/tree";
import { homogeneousTuple, isInstanceNamed, isObjectType, namedInstance, plainTuple } from "../../../types/builtins";
import type { ClassHandle } from "../../../types/class-handle";
import type { TypeContext } from "../../../types/context";
import { AMBIGUOUS_NEVER, NEVER, NONE, SPECIAL_ANY, unionOf } from "../../../types/create";
import { eraseKnownValues } from "../../../types/erase";
import { isSubtype } from "../../../types/relations/subtype";
import { isPlainTuple } from "../../../types/shapes/tuples";
import { simplifiedUnion } from "../../../types/shapes/unions";
import { mapType, someType } from "../../../types/traverse";
import type { TupleType, Type } from "../../../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../../../types/type";
import type { Analysis } from "../../analysis";
import { Insight } from "../../insight/insight";
import { directSubclassesOf } from "../../navigation/subclasses";
import type { Observation } from "../../observation";
import { withoutPausing } from "../../steps";

/** A longer union is more likely a sign of a missing base class or protocol than what the author would write. */
const MAX_PROPOSED_ITEMS = 4;
/** A longer tuple whose items are all alike is a sequence, and its length an accident. */
const MAX_RECORD_LENGTH = 4;

/** What one round of proposals remembers. It must not outlive an edit. */
export class Proposals {
  /** The budget and the memory of the passes that only accept sure types. */
  readonly sure: Insight;
  readonly parameters: Map<Scope, ReadonlyMap<string, Type>> = new Map();
  readonly callers: Map<Scope, Observation> = new Map();
  private readonly subclasses: Map<ClassHandle, readonly ClassHandle[]> = new Map();

  constructor(
    readonly analysis: Analysis,
    /** Whether callers count as evidence. A library's own calls say little about those of its users. */
    readonly readsCalls: boolean,
  ) {
    this.sure = new Insight(analysis.index);
  }

  descendantsOf(cls: ClassHandle): ClassHandle[] {
    const found = new Set([cls]);
    for (const known of found) {
      const direct = this.subclasses.get(known) ?? withoutPausing(directSubclassesOf(this.analysis.index, known));
      this.subclasses.set(known, direct);
      for (const subclass of direct) found.add(subclass);
    }
    return [...found].slice(1);
  }
}

/** The union of some types as a person would write it, unless any of them is unknown. */
export function sureUnion(cx: TypeContext, types: readonly (Type | undefined)[]): Type | undefined {
  const items: Type[] = [];
  for (const type of types) {
    if (type === undefined) return undefined;
    const plain = eraseKnownValues(cx, type);
    for (const item of plain.kind === TypeKind.Union ? plain.items : [plain])
      if (item !== NEVER) items.push(asWritten(cx, item));
  }
  const filled = items.filter((item) => !(item.flags & TypeFlags.HasAmbiguousNever));
  // `[]` fits whatever the other lists hold.
  const fitsFilled = (item: Type): boolean => {
    const loose = mapType(cx, item, (part) => (part === AMBIGUOUS_NEVER ? SPECIAL_ANY : undefined));
    return loose.kind !== TypeKind.Any && filled.some((other) => isSubtype(cx, loose, other));
  };
  if (!items.every((item) => filled.includes(item) || fitsFilled(item)) || filled.some(isUnsure)) return undefined;
  const values = filled.filter((item) => item !== NONE);
  const hasFloat = values.some((item) => isInstanceNamed(item, "builtins.float"));
  const wide = mergedTuples(cx, values).filter((item) => !(hasFloat && isInstanceNamed(item, "builtins.int")));
  const union = unionOf([
    ...(wide.length > 0 ? [simplifiedUnion(cx, wide)] : []),
    ...(filled.includes(NONE) ? [NONE] : []),
  ]);
  return union.kind === TypeKind.Union && union.items.length > MAX_PROPOSED_ITEMS ? undefined : union;
}

/** A literal stands for its class, and a generator that takes and returns nothing is just an iterator. */
function asWritten(cx: TypeContext, type: Type): Type {
  if (type.kind === TypeKind.Literal) return type.fallback;
  if (type.kind !== TypeKind.Instance || type.cls.fullName !== "typing.Generator") return type;
  return type.args.slice(1).every((arg) => arg === NONE) ? namedInstance(cx, "typing.Iterator", [type.args[0]]) : type;
}

const INTENDED_ANY: readonly AnyReason[] = [AnyReason.Explicit, AnyReason.OmittedArguments];

/** An `Any` that someone wrote may stay as a type argument. `object` there is only the join of a mixed display. */
function isUnsure(type: Type): boolean {
  return (
    type.kind === TypeKind.Any ||
    someType(
      type,
      (part) =>
        part.kind === TypeKind.Erased ||
        (part.kind === TypeKind.Union && part.items.some(({ kind }) => kind === TypeKind.Any)) ||
        (part.kind === TypeKind.Callable && part.isUnannotated && part.constructs === undefined) ||
        (part.kind === TypeKind.Any && !INTENDED_ANY.includes(part.reason)) ||
        (part.kind === TypeKind.Instance && part.args.some(isObjectType)),
    )
  );
}

/** `(1, None)` and `(2, "b")` are one `tuple[int, str | None]`, and `()` and `(1,)` one `tuple[int, ...]`. */
function mergedTuples(cx: TypeContext, types: readonly Type[]): readonly Type[] {
  const tuples = types.filter((type): type is TupleType => type.kind === TypeKind.Tuple && isPlainTuple(type));
  const others = types.filter((type) => !tuples.includes(type as TupleType));
  const lengths = [...new Set(tuples.map(({ items }) => items.length))];
  const [item, ...otherItems] = new Set(tuples.flatMap(({ items }) => items));
  const isSequence = lengths.length > 1 || lengths[0] > MAX_RECORD_LENGTH;
  if (isSequence && item !== undefined && otherItems.length === 0) return [homogeneousTuple(cx, item), ...others];
  if (tuples.length < 2 || lengths.length > 1) return types;
  // With a row of `None`s, the items are known to be absent together.
  if (tuples.some(({ items }) => items.every((item) => item === NONE))) return types;
  const items = tuples[0].items.flatMap((_, index) => {
    const column = tuples.map((tuple) => tuple.items[index]);
    return sureUnion(cx, column) ?? [];
  });
  if (items.length < tuples[0].items.length) return types;
  return [plainTuple(cx, items), ...others];
}

/** The functions of a scope in source order, with those nested in them. Code for other platforms is left out. */
export function functionsWithin(scope: Scope): Scope[] {
  return childDefinitions(moduleSyntax(scope.module), scope).flatMap((child) => {
    if (child.node.kind === NodeKind.TypeAlias) return [];
    const inner = childScope(scope, child);
    return [...(inner.kind === ScopeKind.Function ? [inner] : []), ...functionsWithin(inner)];
  });
}

export function hasReceiverParameter(definition: Scope): boolean {
  return (
    definition.parent?.kind === ScopeKind.Class && takesReceiver(functionSyntax(definition), functionInfo(definition))
  );
}
