// What attrs adds to a class, and how it changes the attributes.

import { asSeenFrom } from "../../checking/classes/inherited";
import { namedClass, syntheticClass } from "../../declarations/classes/handles";
import type { Member } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { ownSymbol } from "../../names/syntax-access";
import { ParameterKind } from "../../syntax/tree";
import { namedInstance } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { instanceOf, NONE, parameterOf, SPECIAL_ANY, tupleOf } from "../../types/create";
import type { Parameter, Type } from "../../types/type";
import { classScope } from "../records/arguments";
import type { RecordField } from "../records/fields";
import { frozenField, initParameters } from "../records/fields";
import {
  basesHaveSlots,
  generatedClassVariable,
  generatedHash,
  generatedMatchArgs,
  generatedMethod,
  generatedOrderMethod,
  generatedSlots,
  ORDER_METHODS,
} from "../records/members";
import { attrsAttributeType, attrsInitType, typeFromKeyword } from "./attribute-types";
import { attributeCall, attrsAttributes } from "./attributes";
import type { AttrsSettings } from "./settings";
import { attrsSettings } from "./settings";

const GENERATED = [
  "__init__",
  "__attrs_init__",
  "__attrs_attrs__",
  "__match_args__",
  "__slots__",
  "__hash__",
  ...ORDER_METHODS,
];

export function attrsMemberNames(cls: ClassHandle): readonly string[] {
  const settings = attrsSettings(cls);
  return settings === undefined ? [] : GENERATED.filter((name) => generates(cls, settings, name));
}

function generates(cls: ClassHandle, settings: AttrsSettings, name: string): boolean {
  const isDefined = ownSymbol(classScope(cls), name) !== undefined;
  switch (name) {
    case "__init__":
      return settings.init;
    case "__attrs_init__":
      return !settings.init;
    case "__attrs_attrs__":
      return true;
    case "__match_args__":
      return settings.matchArgs && !isDefined;
    case "__slots__":
      return attrsSlots(cls) !== undefined;
    case "__hash__":
      return !isDefined && (settings.eq || settings.hash !== undefined);
    default:
      return settings.order && ORDER_METHODS.includes(name);
  }
}

export function attrsMember(cls: ClassHandle, name: string, declared: Member | undefined): Member | undefined {
  const settings = attrsSettings(cls);
  if (settings === undefined) return declared;
  if (name.startsWith("__") && generates(cls, settings, name)) return generatedMember(cls, settings, name);
  const field = attrsAttributes(cls).find((candidate) => candidate.name === name);
  if (field === undefined) return declared;
  const type = field.owner === cls ? typeFromKeyword(field) : undefined;
  const member = declared && type ? { ...declared, synthesizedType: type, isInferred: false } : declared;
  return settings.frozen ? frozenField(cls, name, member) : member;
}

function generatedMember(cls: ClassHandle, settings: AttrsSettings, name: string): Member {
  const fields = attrsAttributes(cls);
  switch (name) {
    case "__init__":
    case "__attrs_init__":
      return generatedMethod(
        cls,
        name,
        initParameters(fields, (field) => initTypeIn(cls, field)),
        NONE,
      );
    case "__attrs_attrs__":
      return generatedClassVariable(cls, name, attributeTuple(cls));
    case "__match_args__":
      return generatedMatchArgs(cls, fields);
    case "__slots__":
      return generatedSlots(cls, attrsSlots(cls) ?? []);
    case "__hash__":
      return generatedHash(cls, settings.hash ?? settings.frozen);
    default:
      return generatedOrderMethod(cls, name, "_AT");
  }
}

function initTypeIn(cls: ClassHandle, field: RecordField): Type {
  return asSeenFrom(cls, field.owner, attrsInitType(field, attributeCall(field), ignoreReports));
}

/** A tuple of `Attribute` objects, each of which can also be reached by its name. */
function attributeTuple(cls: ClassHandle): Type {
  const cx = contextOf(cls.module);
  const attributeClass = namedClass(cx.program, "attr.Attribute");
  const members = attrsAttributes(cls).map((field) => ({
    name: field.name,
    type: instanceOf(attributeClass, [asSeenFrom(cls, field.owner, attrsAttributeType(field))]),
  }));
  const base = namedInstance(cx, "builtins.tuple", [instanceOf(attributeClass, [SPECIAL_ANY])]);
  const name = `__${cls.fullName.replaceAll(".", "_")}_AttrsAttributes__`;
  return tupleOf(
    members.map(({ type }) => type),
    instanceOf(syntheticClass(cls.module, name, [base], members)),
  );
}

export function evolveParameters(cls: ClassHandle): readonly Parameter[] | undefined {
  if (attrsSettings(cls) === undefined) return undefined;
  return attrsAttributes(cls)
    .filter((field) => field.isInInit)
    .map((field) => parameterOf(ParameterKind.KeywordOnly, field.parameterName, initTypeIn(cls, field), true));
}

export function attrsSlots(cls: ClassHandle): readonly string[] | undefined {
  return attrsSettings(cls)?.slots && basesHaveSlots(cls) ? attrsAttributes(cls).map((field) => field.name) : undefined;
}
