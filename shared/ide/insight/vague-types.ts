// Telling what is known of a type from what is not.

import type { TypeContext } from "../../types/context";
import { AMBIGUOUS_NEVER, NONE, UNANNOTATED_ANY, unionOf } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { mapType } from "../../types/traverse";
import type { Instance, Type } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";

/** An `Any` that someone wrote is as unknown to the editor as any other. */
function isUnknown({ kind }: Type): boolean {
  return kind === TypeKind.Any || kind === TypeKind.Never || kind === TypeKind.Erased;
}

/** A list, set, dict or coroutine of nobody knows what. */
export function isUnfilledContainer(type: Type): type is Instance {
  return (
    type.kind === TypeKind.Instance &&
    type.args.length > 0 &&
    type.args.every(isUnknown) &&
    /^(builtins\.(list|set|dict)|collections\.|typ\w+\.Coroutine)/.test(type.cls.fullName)
  );
}

/** Whether the insight view might know better. */
export function isVague(type: Type): boolean {
  if (type.kind === TypeKind.Union) return type.items.some((item) => item.kind !== TypeKind.None && isVague(item));
  return isUnknown(type) || type.kind === TypeKind.None || isUnfilledContainer(type);
}

/** Whether there is more to it than `None`. */
export function isTelling(type: Type | undefined): type is Type {
  return type !== undefined && type.kind !== TypeKind.None && !isUnknown(type);
}

/** Past this many alternatives, a guess says nothing that its first few don't. */
const MAX_GUESSED_ITEMS = 6;

/** The union of what is known. `list[Any]` gives way to any other list. */
export function uniteKnown(cx: TypeContext, types: readonly (Type | undefined)[]): Type | undefined {
  const items = types
    .flatMap((type) => (type === undefined ? [] : type.kind === TypeKind.Union ? type.items : [type]))
    .filter((item) => !isUnknown(item));
  const isOutdone = (item: Type): boolean =>
    isUnfilledContainer(item) &&
    items.some((other) => other.kind === TypeKind.Instance && other.cls === item.cls && !isUnfilledContainer(other));
  const kept = [...new Set(items.filter((item) => !isOutdone(item)).map((item) => withUnknownsErased(cx, item)))].slice(
    0,
    MAX_GUESSED_ITEMS,
  );
  if (kept.length <= 1) return kept[0];
  // Simplifying would let a base class swallow the subclass that says more.
  return unionOf([...kept.filter((item) => item !== NONE), ...kept.filter((item) => item === NONE)]);
}

function withUnknownsErased(cx: TypeContext, type: Type): Type {
  const plain = eraseKnownValues(cx, type);
  return plain.flags & TypeFlags.HasAmbiguousNever
    ? mapType(cx, plain, (part) => (part === AMBIGUOUS_NEVER ? UNANNOTATED_ANY : undefined))
    : plain;
}
