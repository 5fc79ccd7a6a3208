// What plugins add to a class. Members are asked for one at a time, so that looking up `cart.total` does not
// evaluate the annotation of every field that `Cart.__init__` takes.

import { defineQuery } from "../engine/query";
import type { Expression } from "../syntax/tree";
import type { ClassHandle } from "../types/class-handle";
import type { Member } from "./classes/members";
import { servicesOf } from "./context";

/** The part of a plugin that declarations use. Each hook runs inside a query, so it must be pure and report nothing. */
export interface ClassHooks {
  readonly name: string;
  /** Whether the other class hooks apply. Decide from decorators, bases and the metaclass, without evaluating types. */
  transformsClass?(cls: ClassHandle): boolean;
  /** The names that `member` may add. */
  memberNames?(cls: ClassHandle): readonly string[];
  /** The class's own member of that name. Return `declared` to leave it as it is, and undefined to hide it. */
  member?(cls: ClassHandle, name: string, declared: Member | undefined): Member | undefined;
  /** The slots that the class gets without a `__slots__` of its own. */
  slots?(cls: ClassHandle): readonly string[] | undefined;
  /** Whether a decorator makes the method that it decorates a class method. */
  makesClassMethod?(cls: ClassHandle, decorator: Expression): boolean;
}

const NO_HOOKS: readonly ClassHooks[] = [];

const transformerIndexes = defineQuery(
  "classTransformers",
  (cls: ClassHandle): readonly number[] =>
    servicesOf(cls.module.program).plugins.flatMap((plugin, index) => (plugin.transformsClass?.(cls) ? [index] : [])),
  { onCycle: () => [] },
);

/** The plugins that transform a class. */
export function transformersOf(cls: ClassHandle): readonly ClassHooks[] {
  if (cls.origin.form !== "statement") return NO_HOOKS;
  const indexes = transformerIndexes(cls);
  if (indexes.length === 0) return NO_HOOKS;
  return servicesOf(cls.module.program).plugins.filter((_, index) => indexes.includes(index));
}

/** A class's own member once plugins have added, changed or hidden it. `declared` is what its source says. */
export function pluginMember(cls: ClassHandle, name: string, declared: Member | undefined): Member | undefined {
  let member = declared;
  for (const plugin of transformersOf(cls)) if (plugin.member !== undefined) member = plugin.member(cls, name, member);
  return member;
}

/** The names that plugins add to a class. They may repeat names of its own. */
export function pluginMemberNames(cls: ClassHandle): readonly string[] {
  return transformersOf(cls).flatMap((plugin) => plugin.memberNames?.(cls) ?? []);
}

export function pluginSlots(cls: ClassHandle): readonly string[] | undefined {
  for (const plugin of transformersOf(cls)) {
    const slots = plugin.slots?.(cls);
    if (slots !== undefined) return slots;
  }
  return undefined;
}

export function pluginMakesClassMethod(cls: ClassHandle, decorator: Expression): boolean {
  return transformersOf(cls).some((plugin) => plugin.makesClassMethod?.(cls, decorator));
}
