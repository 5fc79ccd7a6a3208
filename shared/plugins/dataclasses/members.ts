// What @dataclass adds to a class, and how it changes the fields.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, synthesizedMember } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { functionInfo } from "../../declarations/functions/function-info";
import { functionGroup, functionTypeOf } from "../../declarations/functions/group";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import { declarationsOf, ownSymbol } from "../../names/syntax-access";
import { ParameterKind } from "../../syntax/tree";
import { namedInstance, strType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, EXPLICIT_ANY, NONE, parameterOf } from "../../types/create";
import { selfTypeOf } from "../../types/shapes/instances";
import type { Parameter } from "../../types/type";
import { classScope } from "../records/arguments";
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
import { dataclassFields, dataclassInitType } from "./fields";
import type { DataclassSettings } from "./settings";
import { dataclassSettings } from "./settings";

export function dataclassMemberNames(cls: ClassHandle): readonly string[] {
  const generated = [
    "__init__",
    "__dataclass_fields__",
    "__match_args__",
    "__replace__",
    "__slots__",
    "__hash__",
    ...ORDER_METHODS,
  ];
  const settings = dataclassSettings(cls);
  return settings === undefined ? [] : generated.filter((name) => generates(cls, settings, name));
}

function generates(cls: ClassHandle, settings: DataclassSettings, name: string): boolean {
  const { pythonVersion, rules } = optionsOf(cls.module);
  if (classHierarchy(cls).isNamedTuple) return false;
  switch (name) {
    case "__init__":
      return settings.init && (rules.dataclassMembersAsAtRunTime || dataclassFields(cls).length > 0);
    case "__dataclass_fields__":
      return true;
    case "__match_args__":
      return settings.matchArgs;
    case "__replace__":
      return pythonVersion[1] >= 13;
    case "__slots__":
      return dataclassSlots(cls) !== undefined;
    case "__hash__":
      // mypy leaves every dataclass hashable.
      return rules.dataclassMembersAsAtRunTime && (settings.eq || settings.unsafeHash);
    default:
      return settings.order && ORDER_METHODS.includes(name);
  }
}

export function dataclassMember(cls: ClassHandle, name: string, declared: Member | undefined): Member | undefined {
  const settings = dataclassSettings(cls);
  if (settings === undefined) return declared;
  if (name.startsWith("__") && generates(cls, settings, name)) {
    return declared?.isInClassBody && !ORDER_METHODS.includes(name) ? declared : generatedMember(cls, settings, name);
  }
  const field = dataclassFields(cls).find((candidate) => candidate.name === name);
  if (field === undefined) return declared;
  if (field.isInitVar)
    return field.owner === cls && declared?.kind === MemberKind.Variable
      ? attributeBehindInitVar(cls, declared)
      : declared;
  // A new default for an inherited field, as in `handler = ignore`, is still the instance's own and binds no `self`.
  const isNewDefault = field.owner !== cls && declared?.kind === MemberKind.Variable && declared.isInferred;
  const own = isNewDefault ? { ...declared, isInferred: false } : declared;
  const member = settings.frozen ? frozenField(cls, name, own) : own;
  // Without a default the class itself has no such attribute.
  const isInstanceOnly =
    settings.isStandard &&
    field.owner === cls &&
    !field.hasDefault &&
    !optionsOf(cls.module).rules.dataclassMembersAsAtRunTime;
  return member?.kind === MemberKind.Variable && isInstanceOnly ? { ...member, isInClassBody: false } : member;
}

/** An `InitVar` is no attribute, but a method or property may follow it under the same name. */
function attributeBehindInitVar(cls: ClassHandle, { symbol }: Member): Member | undefined {
  if (symbol === undefined || !declarationsOf(symbol).some(({ kind }) => kind === DeclarationKind.Function))
    return undefined;
  const { first, setter } = functionGroup(symbol);
  const { isProperty } = functionInfo(first);
  const changes = isProperty
    ? { kind: MemberKind.Property, isReadOnly: setter === undefined }
    : { kind: MemberKind.Method };
  return synthesizedMember(cls, symbol.name, functionTypeOf(symbol) ?? ERROR_ANY, { ...changes, symbol });
}

function generatedMember(cls: ClassHandle, settings: DataclassSettings, name: string): Member {
  const cx = contextOf(cls.module);
  switch (name) {
    case "__init__":
      return generatedMethod(cls, name, dataclassInitParameters(cls), NONE);
    case "__dataclass_fields__": {
      const field = settings.isStandard ? namedInstance(cx, "dataclasses.Field", [EXPLICIT_ANY]) : EXPLICIT_ANY;
      return generatedClassVariable(cls, name, namedInstance(cx, "builtins.dict", [strType(cx), field]));
    }
    case "__match_args__":
      return generatedMatchArgs(cls, dataclassFields(cls));
    case "__replace__":
      return generatedMethod(cls, name, replaceParameters(cls) ?? [], selfTypeOf(cx, cls));
    case "__slots__":
      return generatedSlots(cls, dataclassSlots(cls) ?? []);
    case "__hash__":
      return generatedHash(cls, settings.frozen || settings.unsafeHash);
    default:
      return generatedOrderMethod(cls, name, "_DT");
  }
}

function dataclassInitParameters(cls: ClassHandle): readonly Parameter[] {
  const parameters = initParameters(dataclassFields(cls), (field) => dataclassInitType(cls, field));
  if (!classHierarchy(cls).hasAnyBase) return parameters;
  // An unknown base may have fields of its own, which would come first.
  return [
    parameterOf(ParameterKind.Star, "generated_args", EXPLICIT_ANY),
    ...parameters.map(({ kind, name, type, hasDefault }) =>
      parameterOf(ParameterKind.KeywordOnly, name, type, hasDefault || kind === ParameterKind.Ordinary),
    ),
    parameterOf(ParameterKind.DoubleStar, "generated_kwargs", EXPLICIT_ANY),
  ];
}

/** Any field may be left as it is, but an `InitVar` was not kept, so it must be given again. */
export function replaceParameters(cls: ClassHandle): readonly Parameter[] | undefined {
  if (dataclassSettings(cls) === undefined) return undefined;
  return dataclassFields(cls)
    .filter((field) => field.isInInit)
    .map((field) =>
      parameterOf(
        ParameterKind.KeywordOnly,
        field.parameterName,
        dataclassInitType(cls, field),
        field.hasDefault || !field.isInitVar,
      ),
    );
}

export function dataclassSlots(cls: ClassHandle): readonly string[] | undefined {
  if (!dataclassSettings(cls)?.slots || ownSymbol(classScope(cls), "__slots__") !== undefined) return undefined;
  return basesHaveSlots(cls) ? dataclassFields(cls).map((field) => field.name) : undefined;
}
