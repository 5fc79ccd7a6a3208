// typeshed types an enum member's `name` as `str` and its `value` as `Any`. Both can be known from the class body.

import type { Checker } from "../checking/checker";
import { isLibraryEnum } from "../checking/classes/enums";
import type { AttributeHook, CallHook, Plugin } from "../checking/plugin-hooks";
import { enumMembers } from "../declarations/classes/enum";
import { findMember, MemberKind, memberType, ownMember } from "../declarations/classes/members";
import type { Context } from "../declarations/context";
import { contextOf } from "../declarations/context";
import { defineQuery } from "../engine/query";
import { derivesFrom, intType, strType } from "../types/builtins";
import type { ClassHandle } from "../types/class-handle";
import { instanceOf, literalOf, withKnownValue } from "../types/create";
import { eraseKnownValues } from "../types/erase";
import { isEquivalent } from "../types/relations/subtype";
import { fallbackInstance } from "../types/shapes/instances";
import { literalsOf } from "../types/shapes/literals";
import { simplifiedUnion } from "../types/shapes/unions";
import type { Type } from "../types/type";
import { TypeKind } from "../types/type";
import { firstArgumentType } from "./records/replace";

function knownMemberName(c: Checker, receiver: Type): string | undefined {
  const literals = literalsOf(c, receiver);
  return literals?.length === 1 && typeof literals[0].value === "string" ? literals[0].value : undefined;
}

/** mypy knows the value of `Color.RED` as written, but not of a `Literal[Color.RED]`, so casts of that aren't redundant. */
function isOpaqueLiteral(c: Checker, receiver: Type): boolean {
  return receiver.kind === TypeKind.Literal && !c.options.rules.literalMembersHaveValues;
}

const nameType: AttributeHook = (c, { receiver, type, isWrite }) => {
  const name = isWrite || isOpaqueLiteral(c, receiver) ? undefined : knownMemberName(c, receiver);
  if (name !== undefined) return withKnownValue(literalOf(name, strType(c)));
  return type;
};

const valueType: AttributeHook = (c, { receiver, type, isWrite }) => {
  const cls = fallbackInstance(c, receiver)?.cls;
  if (cls === undefined || isWrite || isOpaqueLiteral(c, receiver) || derivesFrom(c, cls, "enum.IntFlag")) return type;
  const name = knownMemberName(c, receiver);
  return (name === undefined ? commonValueType(cls) : memberValueType(c, cls, name)) ?? type;
};

function memberValueType(cx: Context, cls: ClassHandle, name: string): Type | undefined {
  const member = findMember(cls, name);
  const assigned = member?.kind === MemberKind.Variable ? memberType(member) : undefined;
  if (assigned === undefined || assigned.kind === TypeKind.Any) return undefined;
  if (assigned.kind !== TypeKind.Instance) return assigned;
  switch (assigned.cls.fullName) {
    case "enum.member":
      return assigned.args[0];
    case "enum.auto":
      return generatedValueType(cx, cls);
    case "types.EllipsisType": {
      const declared = cls.module.isStub ? findMember(cls, "_value_") : undefined;
      return declared === undefined ? assigned : memberType(declared);
    }
    default:
      return assigned;
  }
}

/** What `auto()` stands for. */
function generatedValueType(cx: Context, cls: ClassHandle): Type | undefined {
  const generator = findMember(cls, "_generate_next_value_");
  if (generator === undefined || generator.owner.fullName === "enum.Enum") return intType(cx);
  const signature = memberType(generator);
  return signature?.kind === TypeKind.Callable ? signature.returns : undefined;
}

/** The values of all members, if they are of one class. A `__new__` of the enum's own may make them anything. */
const commonValueType = defineQuery(
  "commonValueType",
  (cls: ClassHandle): Type | undefined => {
    const cx = contextOf(cls.module);
    const creator = findMember(cls, "__new__")?.owner;
    if (creator !== undefined && !isLibraryEnum(creator) && creator.module.fullName !== "builtins") return undefined;
    const names = ownMember(cls, "_value_")?.isInClassBody ? [...enumMembers(cls), "_value_"] : enumMembers(cls);
    const values = names.map((name) => memberValueType(cx, cls, name));
    const known = values.filter((value) => value !== undefined);
    if (known.length === 0 || known.length < values.length) return undefined;
    const first = eraseKnownValues(cx, known[0]);
    return known.every((value) => isEquivalent(cx, eraseKnownValues(cx, value), first))
      ? simplifiedUnion(cx, known)
      : undefined;
  },
  { onCycle: () => undefined },
);

/** Keeps the `1` of `member(1)` known, as it would be without the wrapper. */
const checkMemberCall: CallHook = (c, call, byDefault) => {
  const result = byDefault();
  const { returns } = result;
  const value = call.args.length === 1 ? firstArgumentType(c, call) : undefined;
  if (returns.kind !== TypeKind.Instance || value === undefined) return result;
  return { ...result, returns: instanceOf(returns.cls, [value]) };
};

const ENUM_BASES = ["Enum", "IntEnum", "StrEnum", "Flag", "IntFlag"];
const HOOKS: Readonly<Record<string, AttributeHook>> = {
  name: nameType,
  _name_: nameType,
  value: valueType,
  _value_: valueType,
};

export const enumPlugin: Plugin = {
  name: "enum",
  calls: { "enum.member": checkMemberCall },
  attributes: Object.fromEntries(
    ENUM_BASES.flatMap((base) => Object.entries(HOOKS).map(([name, hook]) => [`enum.${base}.${name}`, hook])),
  ),
};
