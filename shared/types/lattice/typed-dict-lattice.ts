// Joins and meets of TypedDicts, key by key.

import type { TypeContext } from "../context";
import { isEquivalent, isSameType, isSubtype } from "../relations/subtype";
import {
  anonymousTypedDict,
  isClosedShape,
  pairTypedDictItems,
  typedDictShape,
  unlistedItem,
} from "../shapes/typed-dicts";
import type { Type, TypedDictItem, TypedDictType } from "../type";
import { TypeKind } from "../type";
import { joinTypes } from "./join";
import { meetTypes } from "./meet";

/** A key stays writable only where both sides agree on it exactly. */
export function joinTypedDicts(cx: TypeContext, a: TypedDictType, b: TypedDictType): Type {
  const left = typedDictShape(cx, a);
  const right = typedDictShape(cx, b);
  const items: TypedDictItem[] = [];
  for (const pair of pairTypedDictItems(left, right)) {
    if (
      (pair.left === undefined && left.extraItems === undefined) ||
      (pair.right === undefined && right.extraItems === undefined)
    )
      continue;
    items.push(
      joinItems(cx, pair.left ?? unlistedItem(cx, left, pair.name), pair.right ?? unlistedItem(cx, right, pair.name)),
    );
  }
  const isBounded = left.extraItems !== undefined && right.extraItems !== undefined;
  const extra = isBounded ? joinItems(cx, unlistedItem(cx, left), unlistedItem(cx, right)) : undefined;
  return anonymousTypedDict(cx, { items, extraItems: extra && { type: extra.type, isReadOnly: extra.isReadOnly } });
}

function joinItems(cx: TypeContext, a: TypedDictItem, b: TypedDictItem): TypedDictItem {
  const isReadOnly = a.isReadOnly || b.isReadOnly || a.isRequired !== b.isRequired || !isEquivalent(cx, a.type, b.type);
  // Joining two recursive types would end at `object`, which a writable key cannot be widened to.
  const type = isSameType(cx, a.type, b.type) ? a.type : joinTypes(cx, a.type, b.type);
  return { name: a.name, type, isRequired: a.isRequired && b.isRequired, isReadOnly };
}

/** Absent where no dict can be both. */
export function meetTypedDicts(cx: TypeContext, a: TypedDictType, b: TypedDictType): Type | undefined {
  const left = typedDictShape(cx, a);
  const right = typedDictShape(cx, b);
  const items: TypedDictItem[] = [];
  const isClosed = isClosedShape(left) || isClosedShape(right);
  for (const pair of pairTypedDictItems(left, right)) {
    const item = meetItems(
      cx,
      pair.left ?? unlistedItem(cx, left, pair.name),
      pair.right ?? unlistedItem(cx, right, pair.name),
    );
    if (item === undefined || (item.isRequired && item.type.kind === TypeKind.Never)) return undefined;
    if (!isClosed || item.type.kind !== TypeKind.Never) items.push(item);
  }
  if (left.extraItems === undefined && right.extraItems === undefined)
    return anonymousTypedDict(cx, { items, extraItems: undefined });
  const extra = meetItems(cx, unlistedItem(cx, left), unlistedItem(cx, right));
  return extra && anonymousTypedDict(cx, { items, extraItems: { type: extra.type, isReadOnly: extra.isReadOnly } });
}

/** A writable key cannot be narrowed, so it must already be what the other side asks for. */
function meetItems(cx: TypeContext, a: TypedDictItem, b: TypedDictItem): TypedDictItem | undefined {
  if (a.isReadOnly && b.isReadOnly) {
    return {
      name: a.name,
      type: meetTypes(cx, a.type, b.type),
      isRequired: a.isRequired || b.isRequired,
      isReadOnly: true,
    };
  }
  const satisfies = (writable: TypedDictItem, other: TypedDictItem): boolean =>
    writable.isReadOnly || (isSubtype(cx, writable.type, other.type) && (writable.isRequired || !other.isRequired));
  if (!satisfies(a, b) || !satisfies(b, a)) return undefined;
  return { ...(a.isReadOnly ? b : a), type: meetTypes(cx, a.type, b.type) };
}
