import type { Checker } from "../../checking/checker";
import { decoratorName } from "../../checking/functions/decorator-marks";
import { firstLineOf } from "../../checking/functions/site";
import { instanceOfClassObject } from "../../checking/members/descriptors";
import type { AttributeHook, Plugin } from "../../checking/plugin-hooks";
import type { Member } from "../../declarations/classes/members";
import { functionInfo } from "../../declarations/functions/function-info";
import { keywordValue } from "../../declarations/syntax-shapes";
import { modelConfigValue, modelNotFromAttributes, requiredDynamicAlias } from "../../diagnostics/messages/pydantic";
import { fieldReplacedByNonField } from "../../diagnostics/messages/records";
import type { Scope } from "../../names/handles";
import type { ClassDef, Expression, FunctionDef } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { fallbackInstance } from "../../types/shapes/instances";
import { classScope, decoratorArguments } from "../records/arguments";
import { frozenField } from "../records/fields";
import {
  BASE_MODEL,
  isInvalidConfigEntry,
  isPydanticModel,
  modelConfig,
  pydanticSetting,
  writtenConfigEntries,
} from "./config";
import { modelConstruct, modelInit } from "./constructors";
import { isValidatorDecorator, modelFields, readModelFields } from "./fields";

function modelMember(cls: ClassHandle, name: string, declared: Member | undefined): Member | undefined {
  if (name === "__init__") return declared ?? modelInit(cls);
  if (name === "model_construct") return declared ?? modelConstruct(cls);
  const field = modelFields(cls).find((candidate) => candidate.name === name);
  return field !== undefined && (field.isFrozen || modelConfig(cls).frozen)
    ? frozenField(cls, name, declared)
    : declared;
}

function checkModel(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const entries = writtenConfigEntries(cls, node, node.body);
  for (const [name, value] of entries.filter(isInvalidConfigEntry)) c.report(value, modelConfigValue(name));
  const written = readModelFields(cls, node.body, c.report);
  const config = modelConfig(cls);
  if (!pydanticSetting(cls, "warn_required_dynamic_aliases") || config.byName) return;
  for (const { field, at } of written) {
    if (field.hasComputedAlias || config.hasAliasGenerator) c.report(at, requiredDynamicAlias());
  }
}

function checkModelMethod(c: Checker, cls: ClassHandle, definition: Scope, node: FunctionDef): void {
  const field = modelFields(cls).find(({ name }) => name === node.name.id);
  if (field === undefined || field.owner === cls || functionInfo(definition).isSetter) return;
  c.report(firstLineOf(node), fieldReplacedByNonField(field.name, field.owner.name));
}

/** Every validator gets the class as its first argument, except one that runs on a finished model. */
function makesClassMethod(cls: ClassHandle, decorator: Expression): boolean {
  const scope = classScope(cls);
  if (!isValidatorDecorator(scope, decorator)) return false;
  const mode = keywordValue(decoratorArguments(decorator), "mode");
  const runsAfter = mode?.kind === NodeKind.Str && mode.value === "after";
  return !(runsAfter && decoratorName(scope, decorator)?.endsWith(".model_validator"));
}

const checkFromOrm: AttributeHook = (c, { receiver, type, at }) => {
  const instance = instanceOfClassObject(c, receiver) ?? receiver;
  const cls = fallbackInstance(c, instance)?.cls;
  if (cls !== undefined && isPydanticModel(cls) && !modelConfig(cls).fromAttributes)
    c.report(at, modelNotFromAttributes(cls.name));
  return type;
};

export const pydanticPlugin: Plugin = {
  name: "pydantic",
  transformsClass: isPydanticModel,
  memberNames: () => ["__init__", "model_construct"],
  member: modelMember,
  makesClassMethod,
  checkClass: checkModel,
  checkMethod: checkModelMethod,
  attributes: { [`${BASE_MODEL}.from_orm`]: checkFromOrm },
};
