// A dataclass's fields are the annotated names of its body, after those of its bases.

import { argumentsOf } from "../../checking/calls/argument";
import { checkCall } from "../../checking/calls/call";
import { createChecker } from "../../checking/checker";
import { asSeenFrom } from "../../checking/classes/inherited";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember, memberType } from "../../declarations/classes/members";
import { contextOf } from "../../declarations/context";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { keywordValue, unquoted, writtenBoolean } from "../../declarations/syntax-shapes";
import { valueTypeOf } from "../../declarations/values";
import { variableInfo, variableQualifiers } from "../../declarations/variables/variable";
import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import {
  aliasInDataclass,
  aliasNotLiteral,
  fieldArgumentsNotNamed,
  fieldFlagNotLiteral,
  finalFieldNeedsType,
  secondKeywordOnlyMarker,
  unusableDescriptorSetter,
} from "../../diagnostics/messages/records";
import { defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import { optionsOf } from "../../names/fingerprints";
import type { Scope } from "../../names/handles";
import { isDefiningTarget } from "../../names/lookup";
import { fullNameOf, resolveDotted } from "../../names/resolve";
import { classBodyOf, declarationsOf, functionSyntax, ownSymbol } from "../../names/syntax-access";
import type { Argument, Block, CallExpr, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, UNANNOTATED_ANY } from "../../types/create";
import { eraseKnownValues } from "../../types/erase";
import { properType } from "../../types/shapes/aliases";
import { mapToBase } from "../../types/shapes/instances";
import { isFunctionLike, isRequired, signaturesOf } from "../../types/shapes/signatures";
import { substituteInstance } from "../../types/substitute";
import type { CallableType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { classScope, liveClassStatements, writtenString } from "../records/arguments";
import { converterInput } from "../records/converters";
import type { RecordField, WrittenField } from "../records/fields";
import { annotatedFieldType } from "../records/fields";
import type { DataclassSettings } from "./settings";
import { dataclassSettings } from "./settings";

export interface DataclassField extends RecordField {
  readonly isInitVar: boolean;
}

export function readDataclassFields(
  cls: ClassHandle,
  body: Block,
  settings: DataclassSettings,
  report: Report,
): WrittenField<DataclassField>[] {
  const scope = classScope(cls);
  const written: WrittenField<DataclassField>[] = [];
  let isAfterMarker = false;
  for (const statement of liveClassStatements(body, optionsOf(cls.module))) {
    if (statement.kind !== NodeKind.Assign || statement.annotation === undefined || statement.annotationIsComment)
      continue;
    const [target] = statement.targets;
    const symbol = target.kind === NodeKind.Name ? ownSymbol(scope, target.id) : undefined;
    if (symbol === undefined) continue;
    if (optionsOf(cls.module).rules.firstDefinitionMakesField && !isDefiningTarget(symbol, target)) continue;
    const meaning = meaningOf(symbol);
    if (meaning === SymbolMeaning.Alias) report(target, aliasInDataclass(symbol.name));
    if (meaning !== SymbolMeaning.Variable) continue;
    if (fullNameOf(scope, unquoted(statement.annotation)) === "dataclasses.KW_ONLY") {
      if (isAfterMarker) report(target, secondKeywordOnlyMarker());
      isAfterMarker = true;
      continue;
    }
    const { isClassVar, isInitVar } = variableQualifiers(symbol);
    if (isClassVar) continue;
    const plain: DataclassField = {
      name: symbol.name,
      owner: cls,
      parameterName: symbol.name,
      hasDefault: statement.value !== undefined,
      isInInit: true,
      isKeywordOnly: settings.kwOnly || isAfterMarker,
      isInitVar,
    };
    const call = specifierCall(scope, statement.value, settings);
    written.push({ field: call === undefined ? plain : describedField(plain, call, settings, report), at: target });
  }
  return written;
}

function specifierCall(scope: Scope, value: Expression | undefined, settings: DataclassSettings): CallExpr | undefined {
  return value?.kind === NodeKind.Call && settings.specifiers.includes(fullNameOf(scope, value.callee) ?? "")
    ? value
    : undefined;
}

function describedField(
  plain: DataclassField,
  call: CallExpr,
  settings: DataclassSettings,
  report: Report,
): DataclassField {
  const scope = classScope(plain.owner);
  const isUnreadable = ({ kind }: Argument): boolean =>
    kind !== ArgumentKind.Keyword && (settings.isStandard || kind === ArgumentKind.DoubleStar);
  if (call.args.some(isUnreadable)) {
    report(call, fieldArgumentsNotNamed());
    return { ...plain, hasDefault: false };
  }
  const keyword = (name: string): Expression | undefined => keywordValue(call.args, name);
  const implicit = (name: string): boolean | undefined =>
    settings.isStandard ? undefined : implicitFlag(scope, call, name);
  const [kwOnly, init, alias] = [
    keyword("kw_only"),
    keyword("init"),
    settings.isStandard ? undefined : keyword("alias"),
  ];
  if (kwOnly !== undefined && writtenBoolean(kwOnly) === undefined) report(kwOnly, fieldFlagNotLiteral("kw_only"));
  const aliasName = alias && writtenString(scope, alias);
  if (alias !== undefined && aliasName === undefined) report(alias, aliasNotLiteral());
  const implicitKwOnly = optionsOf(scope.module).rules.fieldSpecifierDefaults ? implicit("kw_only") : undefined;
  return {
    ...plain,
    parameterName: aliasName ?? plain.name,
    hasDefault: ["default", "default_factory", "factory"].some((name) => keyword(name) !== undefined),
    isInInit: init === undefined ? (implicit("init") ?? true) : writtenBoolean(init) === true,
    isKeywordOnly: writtenBoolean(kwOnly) ?? implicitKwOnly ?? plain.isKeywordOnly,
  };
}

/** A specifier can fix a flag for its callers with a parameter such as `init: Literal[False] = False`. */
function implicitFlag(scope: Scope, call: CallExpr, name: string): boolean | undefined {
  const referent = resolveDotted(scope, call.callee);
  const specifier = referent && valueTypeOf(referent);
  if (specifier === undefined || !isFunctionLike(specifier)) return undefined;
  const flagOf = (signature: CallableType): boolean | undefined => {
    const type = signature.parameters.find((parameter) => parameter.name === name)?.type;
    if (type?.kind === TypeKind.Literal && typeof type.value === "boolean") return type.value;
    // The specification also takes a plain default value.
    if (signature.definition === undefined || !optionsOf(scope.module).rules.fieldSpecifierDefaults) return undefined;
    return writtenBoolean(
      functionSyntax(signature.definition).parameters.find((node) => node.name.id === name)?.default,
    );
  };
  const flags = new Set(signaturesOf(specifier).map(flagOf));
  if (flags.size === 1) return [...flags][0];
  const { callee } = checkCall(createChecker(scope), specifier, argumentsOf(call), call);
  return callee.kind === TypeKind.Callable ? flagOf(callee) : undefined;
}

/** Inherited ones first. A field that is declared again keeps its place. Empty for a class that is no dataclass. */
export const dataclassFields = defineQuery(
  "dataclassFields",
  (cls: ClassHandle): readonly DataclassField[] => {
    const settings = dataclassSettings(cls);
    if (settings === undefined) return [];
    const inherited = classHierarchy(cls)
      .mro.slice(1, -1)
      .reverse()
      .flatMap((base) => dataclassFields(base));
    const own = readDataclassFields(cls, classBodyOf(classScope(cls)), settings, ignoreReports).map(
      ({ field }) => field,
    );
    return [...new Map([...inherited, ...own].map((field) => [field.name, field])).values()];
  },
  { onCycle: () => [] },
);

/** What `__init__` of `cls` takes for a field. */
export function dataclassInitType(cls: ClassHandle, field: DataclassField): Type {
  return asSeenFrom(cls, field.owner, converterInputOf(field) ?? assignedType(field, ignoreReports, undefined));
}

function fieldValue({ owner, name }: DataclassField): Expression | undefined {
  const declaration = declarationsOf(classScope(owner).symbol(name)).at(0);
  return declaration?.kind === DeclarationKind.Variable ? declaration.value : undefined;
}

/** What the specifier's `converter` takes. mypy ignores converters, so they count only under the specification. */
export function converterInputOf(field: DataclassField): Type | undefined {
  const cx = contextOf(field.owner.module);
  const settings = dataclassSettings(field.owner);
  if (!cx.options.rules.fieldSpecifierDefaults || settings === undefined) return undefined;
  const scope = classScope(field.owner);
  const converter = keywordValue(specifierCall(scope, fieldValue(field), settings)?.args ?? [], "converter");
  if (converter === undefined) return undefined;
  return converterInput(cx, cx.inference.expressionType(scope, converter), annotatedFieldType(field)) ?? ERROR_ANY;
}

const CONSTANT_KINDS: ReadonlySet<NodeKind> = new Set([
  NodeKind.Int,
  NodeKind.Float,
  NodeKind.Str,
  NodeKind.Bytes,
  NodeKind.True,
  NodeKind.False,
]);

/** The field's own type, or if that is a descriptor what its `__set__` takes. Errors go to `at`, if there is one. */
export function assignedType(field: DataclassField, report: Report, at: Span | undefined): Type {
  const cx = contextOf(field.owner.module);
  const scope = classScope(field.owner);
  const { declared } = variableInfo(scope.symbol(field.name));
  if (declared === undefined) {
    const value = fieldValue(field);
    const constant = value?.kind === NodeKind.Unary ? value.operand : value;
    if (value && constant && CONSTANT_KINDS.has(constant.kind))
      return eraseKnownValues(cx, cx.inference.expressionType(scope, value));
    if (at !== undefined && value !== undefined) report(at, finalFieldNeedsType(field.name));
    return ERROR_ANY;
  }
  const descriptor = properType(cx, declared);
  if (descriptor.kind !== TypeKind.Instance || field.isInitVar) return declared;
  const setter = findMember(descriptor.cls, "__set__");
  const signature = setter && memberType(setter);
  if (setter === undefined || signature === undefined) return declared;
  if (signature.kind === TypeKind.Callable && signature.isUnannotated) return UNANNOTATED_ANY;
  if (
    signature.kind === TypeKind.Callable &&
    signature.parameters.length === 3 &&
    signature.parameters.every(isRequired)
  ) {
    return substituteInstance(cx, signature.parameters[2].type, mapToBase(cx, descriptor, setter.owner));
  }
  if (at !== undefined) report(at, unusableDescriptorSetter(descriptor.cls.name));
  return declared;
}
