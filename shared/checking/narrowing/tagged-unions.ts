// What is found about a part is evidence about the whole, where that is a union:
//
//     shape: Circle | Square        shape.kind == "circle"        leaves the items whose `kind` can be "circle"
//
// The whole may in turn be a part, as in `event["payload"].kind`.

import type { AttributeExpr, Expression, SubscriptExpr } from "../../syntax/tree";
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
import type { Narrowing, NarrowingMap, ReferenceKey } from "../flow/flow";
import { copyOfMap, recordedType } from "../flow/flow";
import { stringValuesOf } from "./containment";
import { attributeOf } from "./member-tests";
import type { Subject } from "./outcomes";
import { isNever, MAX_SIMPLIFIED_SUBSET, subjectOf } from "./outcomes";

type Part = AttributeExpr | SubscriptExpr;

/** The findings, with all that they imply. */
export function narrowParents(c: Checker, findings: NarrowingMap): NarrowingMap {
  if (!findings || findings.size === 0) return findings;
  let all: Map<ReferenceKey, Narrowing> | undefined;
  for (const { node, type } of findings.values()) {
    if (node.kind === NodeKind.Name) continue;
    const assigned = walrusesAtBase(c, node).filter(({ key }) => !findings.has(key));
    for (const implied of [...assigned, ...wholesAround(c, node, type, all ?? findings)]) {
      if (isNever(implied.type)) return undefined;
      all = (all ?? copyOfMap(findings)).set(implied.key, implied);
    }
  }
  return all ?? findings;
}

/** What is left of each union that holds the part, from the nearest outwards. */
function wholesAround(c: Checker, part: Expression, type: Type, known: NarrowingMap): Subject[] {
  if (part.kind !== NodeKind.Attribute && part.kind !== NodeKind.Subscript) return [];
  const isOfUnion = unionItems(c, recordedType(c, part.value) ?? SPECIAL_ANY).length > 1;
  const whole = isOfUnion ? subjectOf(c, part.value, known) : undefined;
  const left = whole && itemsWithPart(c, whole.type, part, type);
  return whole && left ? [{ ...whole, type: left }, ...wholesAround(c, whole.node, left, known)] : [];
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

/** Absent where some item lacks the part, which then tells the items apart in no way that can be trusted. */
function itemsWithPart(c: Checker, union: Type, part: Part, found: Type): Type | undefined {
  const items = unionItems(c, union);
  const parts = items.map((item) =>
    part.kind === NodeKind.Attribute ? attributeOf(c, item, part.name) : indexedItemOf(c, item, part.index),
  );
  if (!parts.every((each) => each !== undefined)) return undefined;
  const kept = items.filter((_, index) => mayBeEqual(c, parts[index], found));
  return kept.length === items.length || kept.length > MAX_SIMPLIFIED_SUBSET ? unionOf(kept) : simplifiedUnion(c, kept);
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
