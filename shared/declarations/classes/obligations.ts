// What a class asks of its subclasses and its instances: abstract members, protocol members and slots.

import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { boundNames, declarationsOf, decoratedNames } from "../../names/syntax-access";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { pluginSlots } from "../class-hooks";
import { meaningOf, SymbolMeaning } from "../meaning";
import { displayItems } from "../syntax-shapes";
import { classBodySymbol } from "./handles";
import { classHierarchy } from "./hierarchy";
import { declaredMember, findMember } from "./members";

const ownAbstractNames = defineQuery("own abstract members", (cls: ClassHandle): readonly string[] => {
  if (cls.origin.form !== "statement") return [];
  const { scope } = cls.origin;
  const candidates = classHierarchy(cls).isProtocol ? boundNames(scope) : decoratedNames(scope);
  return candidates.filter((name) => declaredMember(cls, name)?.isAbstract);
});

/** The members that keep the class from being instantiated, sorted. */
export const abstractMembers = defineQuery(
  "abstract members",
  (cls: ClassHandle): readonly string[] => {
    const { mro, isTypedDict, isNewType } = classHierarchy(cls);
    if (isTypedDict || isNewType) return [];
    const candidates = new Set(mro.flatMap((base) => ownAbstractNames(base)));
    return [...candidates].filter((name) => findMember(cls, name)?.isAbstract).sort();
  },
  { onCycle: () => [] },
);

const NOT_PART_OF_A_PROTOCOL: ReadonlySet<string> = new Set([
  "__abstractmethods__",
  "__annotations__",
  "__class_getitem__",
  "__dict__",
  "__doc__",
  "__init__",
  "__module__",
  "__new__",
  "__slots__",
  "__subclasshook__",
  "__weakref__",
]);

/** Sorted. */
export const protocolMembers = defineQuery("protocol members", (cls: ClassHandle): readonly string[] => {
  const names = new Set<string>();
  for (const base of classHierarchy(cls).mro) {
    if (base.origin.form !== "statement" || !classHierarchy(base).isProtocol) continue;
    for (const name of boundNames(base.origin.scope)) {
      const meaning = meaningOf(base.origin.scope.symbol(name));
      const isMember =
        meaning === SymbolMeaning.Variable || meaning === SymbolMeaning.Function || meaning === SymbolMeaning.Class;
      if (isMember && !NOT_PART_OF_A_PROTOCOL.has(name)) names.add(name);
    }
  }
  return [...names].sort();
});

/** The only attributes that an instance can have. Absent unless the class and all its bases list theirs. */
export const slotsOf = defineQuery(
  "slots",
  (cls: ClassHandle): ReadonlySet<string> | undefined => {
    // mypy counts the fields alone as the slots of a dataclass, and forgets those of a plain base.
    const generated = pluginSlots(cls);
    const own = generated ?? writtenSlots(cls);
    const { mro, hasAnyBase } = classHierarchy(cls);
    if (own === undefined || hasAnyBase || own.includes("__dict__")) return undefined;
    const slots = new Set(own);
    for (const base of mro.slice(1)) {
      const inherited = base.fullName === "builtins.object" ? [] : slotsOf(base);
      if (inherited === undefined) return undefined;
      if (generated === undefined) for (const name of inherited) slots.add(name);
    }
    return slots;
  },
  { onCycle: () => undefined },
);

/** The names in the class's own `__slots__`, if they are all written out. */
function writtenSlots(cls: ClassHandle): readonly string[] | undefined {
  const symbol = classBodySymbol(cls, "__slots__");
  const declaration = symbol && declarationsOf(symbol).at(-1);
  const statement =
    declaration?.kind === DeclarationKind.Variable && declaration.value ? declaration.statement : undefined;
  const value = statement?.kind === NodeKind.Assign && statement.targets.length === 1 ? statement.value : undefined;
  if (value === undefined) return undefined;
  const keys = value.kind === NodeKind.Dict ? value.entries.map((entry) => entry.key) : undefined;
  const items = keys ?? (value.kind === NodeKind.Set ? value.items : (displayItems(value) ?? [value]));
  const names = items.flatMap((item) => (item?.kind === NodeKind.Str ? [item.value] : []));
  return names.length === items.length ? names : undefined;
}
