import type { Checker } from "../../checking/checker";
import { asSeenFrom, overriddenMembers } from "../../checking/classes/inherited";
import { decoratorName } from "../../checking/functions/decorator-marks";
import { firstLineOf } from "../../checking/functions/site";
import { instanceOfClassObject } from "../../checking/members/descriptors";
import type { AttributeHook, Plugin } from "../../checking/plugin-hooks";
import type { Member } from "../../declarations/classes/members";
import { MemberKind, memberType } from "../../declarations/classes/members";
import { functionInfo } from "../../declarations/functions/function-info";
import { definingAssignment } from "../../declarations/meaning";
import { keywordValue } from "../../declarations/syntax-shapes";
import { classNamedBy, resolveTypeName } from "../../declarations/type-names";
import { modelConfigValue, modelNotFromAttributes, requiredDynamicAlias } from "../../diagnostics/messages/pydantic";
import { fieldReplacedByNonField } from "../../diagnostics/messages/records";
import type { Scope, SymbolHandle } from "../../names/handles";
import { importModule } from "../../names/imports";
import { fullNameOf } from "../../names/resolve";
import { ownSymbol } from "../../names/syntax-access";
import { headerOf } from "../../syntax/shapes";
import type { ClassDef, Expression, FunctionDef } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY } from "../../types/create";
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
import { modelConstruct, modelInit, ROOT_MODEL } from "./constructors";
import { isValidatorDecorator, modelFields, readModelFields } from "./fields";

function modelMember(cls: ClassHandle, name: string, declared: Member | undefined): Member | undefined {
  if (name === "__init__") return declared === undefined || cls.fullName === ROOT_MODEL ? modelInit(cls) : declared;
  if (name === "model_construct") return declared ?? modelConstruct(cls);
  const field = modelFields(cls).find((candidate) => candidate.name === name);
  if (field === undefined) return declared;
  return field.isFrozen || modelConfig(cls).frozen
    ? frozenField(cls, name, declared)
    : (declared ?? thawedField(cls, name));
}

/** A model that turns `frozen` off can assign to the fields of its frozen base. */
function thawedField(cls: ClassHandle, name: string): Member | undefined {
  const inherited = overriddenMembers(cls, name).at(0);
  if (inherited?.kind !== MemberKind.Variable || !inherited.isReadOnly) return undefined;
  const type = asSeenFrom(cls, inherited.owner, memberType(inherited) ?? ERROR_ANY);
  return { ...inherited, owner: cls, synthesizedType: type, isReadOnly: false };
}

/** `Name = create_model("Name")` is a class. Its fields are not read, so it stands for its base. */
function createdModel(symbol: SymbolHandle): ClassHandle | undefined {
  const call = definingAssignment(symbol)?.value;
  if (call?.kind !== NodeKind.Call || fullNameOf(symbol.scope, call.callee) !== "pydantic.main.create_model")
    return undefined;
  const written = keywordValue(call.args, "__base__");
  const base = written?.kind === NodeKind.Tuple ? written.items.at(0) : written;
  const main = importModule(symbol.module, "pydantic.main");
  return (
    classNamedBy(base && resolveTypeName(symbol.scope, base)) ??
    classNamedBy(main && ownSymbol(main.scope, "BaseModel"))
  );
}

function checkModel(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const entries = writtenConfigEntries(cls, node, node.body);
  for (const [name, value] of entries.filter(isInvalidConfigEntry)) c.report(value, modelConfigValue(name));
  const written = readModelFields(cls, node.body, c.report);
  const config = modelConfig(cls);
  if (!pydanticSetting(cls, "warn_required_dynamic_aliases") || config.byName) return;
  // A generator that is inherited has been reported where it was set.
  const setsGenerator = config.hasAliasGenerator && entries.some(([name]) => name === "alias_generator");
  if (setsGenerator) c.report(headerOf(node), requiredDynamicAlias());
  for (const { field, at } of written) {
    if (field.hasComputedAlias || setsGenerator) c.report(at, requiredDynamicAlias());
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
  classOfVariable: createdModel,
  checkClass: checkModel,
  checkMethod: checkModelMethod,
  attributes: { [`${BASE_MODEL}.from_orm`]: checkFromOrm },
};
