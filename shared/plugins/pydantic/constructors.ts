// `__init__` converts its arguments, so it takes any type for a field unless that is strict or `init_typed` is set.
// `model_construct` converts nothing.

import { asSeenFrom } from "../../checking/classes/inherited";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { declaredMember, MemberKind, memberType, synthesizedMember } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { ParameterKind } from "../../syntax/tree";
import { functionFallback, namedInstance, strType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { callableOf, EXPLICIT_ANY, NONE, parameterOf, typeOf, unionOf } from "../../types/create";
import { selfTypeOf } from "../../types/shapes/instances";
import type { Parameter, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { annotatedFieldType } from "../records/fields";
import { generatedMethod } from "../records/members";
import { modelConfig, pydanticSetting } from "./config";
import type { ModelField } from "./fields";
import { modelFields } from "./fields";

export const ROOT_MODEL = "pydantic.root_model.RootModel";
const BASE_SETTINGS = "pydantic_settings.main.BaseSettings";

function fieldTypeIn(cls: ClassHandle, field: ModelField): Type {
  return asSeenFrom(cls, field.owner, annotatedFieldType(field));
}

function baseNamed(cls: ClassHandle, fullName: string): ClassHandle | undefined {
  return classHierarchy(cls).mro.find((base) => base.fullName === fullName);
}

export function modelInit(cls: ClassHandle): Member {
  const config = modelConfig(cls);
  const usesAliases = !config.byName && config.byAlias !== false;
  const isRoot = baseNamed(cls, ROOT_MODEL) !== undefined;
  const settingsBase = baseNamed(cls, BASE_SETTINGS);
  // Settings may come from the environment, and a generated alias may be any keyword.
  const areAllOptional = settingsBase !== undefined || (usesAliases && config.hasAliasGenerator === true);
  const parameters = modelFields(cls)
    .filter((field) => !(usesAliases && field.hasComputedAlias))
    .map((field) => {
      const isTyped = pydanticSetting(cls, "init_typed") || (field.isStrict ?? config.strict);
      return parameterOf(
        isRoot ? ParameterKind.Ordinary : ParameterKind.KeywordOnly,
        usesAliases ? field.parameterName : field.name,
        isTyped ? fieldTypeIn(cls, field) : EXPLICIT_ANY,
        field.hasDefault || areAllOptional || isRoot,
      );
    });
  const all = [
    ...parameters,
    ...(settingsBase === undefined ? [] : sourceParameters(settingsBase)),
    ...extraKeywords(cls),
  ];
  return generatedMethod(cls, "__init__", all, NONE);
}

/** `_env_file` and the other keywords that say where settings come from. */
function sourceParameters(settingsBase: ClassHandle): readonly Parameter[] {
  const init = declaredMember(settingsBase, "__init__");
  const signature = init && memberType(init);
  if (signature?.kind !== TypeKind.Callable) return [];
  return signature.parameters
    .filter(({ name }) => name !== undefined && /^_[^_]/.test(name))
    .map(({ name, type }) => parameterOf(ParameterKind.KeywordOnly, name, type, true));
}

function extraKeywords(cls: ClassHandle): readonly Parameter[] {
  const config = modelConfig(cls);
  const hasUnknownKeywords =
    !config.byName && (config.hasAliasGenerator || modelFields(cls).some((field) => field.hasComputedAlias));
  const isClosed = !hasUnknownKeywords && (config.forbidsExtra || pydanticSetting(cls, "init_forbid_extra"));
  return isClosed ? [] : [parameterOf(ParameterKind.DoubleStar, "kwargs", EXPLICIT_ANY)];
}

export function modelConstruct(cls: ClassHandle): Member {
  const cx = contextOf(cls.module);
  const self = selfTypeOf(cx, cls);
  const isRoot = baseNamed(cls, ROOT_MODEL) !== undefined;
  const isSettings = baseNamed(cls, BASE_SETTINGS) !== undefined;
  const fields = modelFields(cls).map((field) =>
    parameterOf(
      isRoot ? ParameterKind.Ordinary : ParameterKind.KeywordOnly,
      field.name,
      fieldTypeIn(cls, field),
      field.hasDefault || isSettings || isRoot,
    ),
  );
  const fieldsSet = parameterOf(
    ParameterKind.Ordinary,
    "_fields_set",
    unionOf([namedInstance(cx, "builtins.set", [strType(cx)]), NONE]),
    true,
  );
  const parameters = [
    parameterOf(ParameterKind.PositionalOnly, "cls", typeOf(self)),
    ...(isRoot ? [...fields, fieldsSet] : [fieldsSet, ...fields]),
    ...extraKeywords(cls),
  ];
  const type = callableOf({ parameters, returns: self, fallback: functionFallback(cx), name: "model_construct" });
  return synthesizedMember(cls, "model_construct", type, { kind: MemberKind.Method, isClassMethod: true });
}
