// Literal types, and the classes that have a fixed set of values.

import { derivesFrom, isInstanceNamed } from "../builtins";
import type { ClassHandle } from "../class-handle";
import type { TypeContext } from "../context";
import { literalOf, unionOf } from "../create";
import { areIdenticalLists } from "../intern";
import type { Instance, LiteralType, LiteralValue, ProperType, Type } from "../type";
import { TypeKind } from "../type";
import { unionItems } from "./unions";

/** The literal that the type is, or is known to hold. */
export function literalOfType(type: Type): LiteralType | undefined {
  return type.kind === TypeKind.Literal ? type : type.kind === TypeKind.Instance ? type.knownValue : undefined;
}

/** The values of a literal, of an instance with a known value, or of a union of those. */
export function literalsOf(cx: TypeContext, type: Type): readonly LiteralType[] | undefined {
  const literals: LiteralType[] = [];
  for (const item of unionItems(cx, type)) {
    const literal = literalOfType(item);
    if (literal === undefined) return undefined;
    literals.push(literal);
  }
  return literals;
}

export function isEnumLiteral(cx: TypeContext, type: LiteralType): boolean {
  return cx.facts.hierarchy(type.fallback.cls).isEnum;
}

/** Every value of `bool`, or of an enum that has members. */
export function sumTypeValues(cx: TypeContext, cls: ClassHandle): readonly LiteralValue[] | undefined {
  if (cls.fullName === "builtins.bool") return [true, false];
  if (!cx.facts.hierarchy(cls).isEnum) return undefined;
  // Flags combine into further values, which mypy overlooks.
  if (cx.options.rules.flagsAreOpen && derivesFrom(cx, cls, "enum.Flag")) return undefined;
  const members = cx.facts.enumMembers(cls);
  return members.length > 0 ? members : undefined;
}

/** Each test of an enum spells it out again. Keyed by the list of its members, so a change to those misses. */
const expansions = new WeakMap<readonly LiteralValue[], { readonly instance: Instance; readonly union: Type }>();

/** Spells out `bool` and enums, or `only` one such class, as unions of literals. */
export function expandSumType(cx: TypeContext, type: Type, only?: ClassHandle): Type {
  const expand = (item: ProperType): Type => {
    if (item.kind !== TypeKind.Instance || (only !== undefined && item.cls !== only)) return item;
    const values = sumTypeValues(cx, item.cls);
    if (values === undefined) return item;
    const known = expansions.get(values);
    if (known?.instance === item) return known.union;
    const union = unionOf(values.map((value) => literalOf(value, item)));
    if (values.length > 2) expansions.set(values, { instance: item, union });
    return union;
  };
  const items = unionItems(cx, type);
  const expanded = items.map(expand);
  return areIdenticalLists(expanded, items) ? type : unionOf(expanded);
}

/** Where all the values of `bool` or of an enum are among the items, the class takes the place of the first. */
export function contractLiterals(cx: TypeContext, items: readonly Type[]): readonly Type[] {
  const seen = new Map<Instance, Set<LiteralValue>>();
  for (const item of items) {
    if (item.kind !== TypeKind.Literal) continue;
    seen.set(item.fallback, (seen.get(item.fallback) ?? new Set<LiteralValue>()).add(item.value));
  }
  const complete = new Set<Instance>();
  for (const [fallback, values] of seen) {
    if (sumTypeValues(cx, fallback.cls)?.every((value) => values.has(value))) complete.add(fallback);
  }
  if (complete.size === 0) return items;
  return [
    ...new Set(
      items.map((item) => (item.kind === TypeKind.Literal && complete.has(item.fallback) ? item.fallback : item)),
    ),
  ];
}

/** Only under the rule `literalString` is `LiteralString` a type of its own: a subclass of `str` that every string literal is below. */
export function fitsLiteralString(type: Type, expected: Type): boolean {
  return (
    isInstanceNamed(expected, "typing.LiteralString") && literalOfType(type)?.fallback.cls.fullName === "builtins.str"
  );
}
