// The keys of TypedDicts.

import { namedInstance, objectType } from "../builtins";
import type { TypeContext } from "../context";
import { typedDictOf } from "../create";
import { bindArguments, substitute } from "../substitute";
import { mapTypedDictShape } from "../traverse";
import type { TypedDictItem, TypedDictShape, TypedDictType } from "../type";
import { TypeKind } from "../type";

export function typedDictShape(cx: TypeContext, type: TypedDictType): TypedDictShape {
  if (type.ownShape !== undefined) return type.ownShape;
  const { cls, args } = type.fallback;
  const declared = cx.facts.typedDictShape(cls);
  const parameters = cx.facts.typeParameters(cls);
  if (parameters.length === 0) return declared;
  const substitution = bindArguments(cx, parameters, args);
  return mapTypedDictShape(declared, (item) => substitute(cx, item, substitution));
}

export function anonymousTypedDict(cx: TypeContext, shape: TypedDictShape): TypedDictType {
  return typedDictOf(namedInstance(cx, "typing._TypedDict"), shape);
}

export function isAnonymousTypedDict(type: TypedDictType): boolean {
  return type.fallback.cls.name === "_TypedDict";
}

export function isClosedShape(shape: TypedDictShape): boolean {
  return shape.extraItems?.type.kind === TypeKind.Never;
}

/** What a TypedDict says of the keys that it does not list. An open one allows any value, for reading only. */
export function unlistedItem(cx: TypeContext, shape: TypedDictShape, name = ""): TypedDictItem {
  const { type, isReadOnly } = shape.extraItems ?? { type: objectType(cx), isReadOnly: true };
  return { name, type, isRequired: false, isReadOnly };
}

export interface ItemPair {
  readonly name: string;
  readonly left: TypedDictItem | undefined;
  readonly right: TypedDictItem | undefined;
}

/** Each key that either side lists, those of the left first. */
export function pairTypedDictItems(left: TypedDictShape, right: TypedDictShape): ItemPair[] {
  const unpaired = new Map(right.items.map((item) => [item.name, item]));
  const pairs: ItemPair[] = [];
  for (const item of left.items) {
    pairs.push({ name: item.name, left: item, right: unpaired.get(item.name) });
    unpaired.delete(item.name);
  }
  for (const item of unpaired.values()) pairs.push({ name: item.name, left: undefined, right: item });
  return pairs;
}
