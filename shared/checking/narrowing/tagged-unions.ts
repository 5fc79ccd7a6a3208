// Narrowing `shape.kind` or `event["type"]` narrows `shape` or `event` too, where that is a union: the items whose
// member can't have the narrowed type are dropped. This goes on outwards for as long as the parents are unions.

import type { AttributeExpr, Expression, Identifier, SubscriptExpr } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { SPECIAL_ANY, unionOf } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { mayBeEqual } from "../../types/relations/overlap";
import { literalsOf } from "../../types/shapes/literals";
import { unpackIndex } from "../../types/shapes/tuples";
import { typedDictShape } from "../../types/shapes/typed-dicts";
import { simplifiedUnion, unionItems } from "../../types/shapes/unions";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { capture } from "../checker";
import type { Narrowing, NarrowingMap, ReferenceKey } from "../flow/flow";
import { recordedType } from "../flow/flow";
import { accessMember } from "../members/access";
import { stringValuesOf } from "./containment";
import type { Subject } from "./outcomes";
import { isNever, MAX_SIMPLIFIED_SUBSET, subjectOf } from "./outcomes";

export function narrowParents(c: Checker, map: NarrowingMap): NarrowingMap {
  if (!map || map.size === 0) return map;
  let extended: Map<ReferenceKey, Narrowing> | undefined;
  for (const narrowing of map.values()) {
    let { node, type } = narrowing;
    if (node.kind === NodeKind.Name) continue;
    for (const assigned of walrusesAtBase(c, node)) {
      if (map.has(assigned.key)) continue;
      extended ??= new Map(map);
      extended.set(assigned.key, { node: assigned.node, type: assigned.type });
    }
    while (node.kind === NodeKind.Attribute || node.kind === NodeKind.Subscript) {
      const recorded = recordedType(c, node.value);
      const parent: Subject | undefined =
        recorded && unionItems(c, recorded).length > 1 ? subjectOf(c, node.value, extended ?? map) : undefined;
      const remaining: Type | undefined = parent && itemsWithPart(c, parent.type, node, type);
      if (!parent || !remaining) break;
      if (isNever(remaining)) return undefined;
      extended ??= new Map(map);
      extended.set(parent.key, { node: parent.node, type: remaining });
      node = parent.node;
      type = remaining;
    }
  }
  return extended ?? map;
}

/** A test of `(x := value).part` also shows that `x` was assigned. */
export function walrusesAtBase(c: Checker, node: Expression): Subject[] {
  const assigned: Subject[] = [];
  for (
    let part = node;
    part.kind === NodeKind.Attribute || part.kind === NodeKind.Subscript || part.kind === NodeKind.Walrus;
    part = part.value
  ) {
    const walrus = part.kind === NodeKind.Subscript ? part.index : part;
    const subject = walrus.kind === NodeKind.Walrus ? subjectOf(c, walrus) : undefined;
    if (subject) assigned.push({ ...subject, type: eraseKnownValues(c, subject.type) });
  }
  return assigned;
}

/** Absent where some item lacks the part. */
function itemsWithPart(c: Checker, union: Type, node: AttributeExpr | SubscriptExpr, narrowed: Type): Type | undefined {
  const kept: Type[] = [];
  for (const item of unionItems(c, union)) {
    const part =
      node.kind === NodeKind.Attribute ? attributeOf(c, item, node.name) : indexedItemOf(c, item, node.index);
    if (!part) return undefined;
    if (mayBeEqual(c, part, narrowed)) kept.push(item);
  }
  return kept.length > MAX_SIMPLIFIED_SUBSET ? unionOf(kept) : simplifiedUnion(c, kept);
}

/** The type of `receiver.name`, with no error if there is none. */
export function attributeOf(c: Checker, receiver: Type, name: Identifier): Type | undefined {
  const access = capture(c, () => accessMember(c, receiver, name.id, name));
  return access.failed ? undefined : access.value;
}

function indexedItemOf(c: Checker, receiver: ProperType, index: Expression): Type | undefined {
  let parts: (Type | undefined)[] | undefined;
  if (receiver.kind === TypeKind.TypedDict) {
    const { items } = typedDictShape(c, receiver);
    parts = stringValuesOf(c, index)?.map((key) => items.find((item) => item.name === key)?.type);
  } else if (receiver.kind === TypeKind.Tuple && unpackIndex(receiver.items) < 0) {
    const literals = literalsOf(c, recordedType(c, index) ?? SPECIAL_ANY);
    const positions = index.kind === NodeKind.Int ? [index.value] : literals?.map((literal) => literal.value);
    parts = positions?.map((position) => (typeof position === "number" ? receiver.items.at(position) : undefined));
  } else if (
    c.options.rules.sequenceItemsNarrowParents &&
    receiver.kind === TypeKind.Instance &&
    ["builtins.list", "builtins.tuple"].includes(receiver.cls.fullName)
  ) {
    return receiver.args[0];
  }
  return parts?.every((part) => part !== undefined) ? unionOf(parts) : undefined;
}
