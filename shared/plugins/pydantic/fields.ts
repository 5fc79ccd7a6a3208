// A model's fields are the annotated public names of its body, after those of its bases.

import { decoratorName } from "../../checking/functions/decorator-marks";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { declaredMember } from "../../declarations/classes/members";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { keywordValue, writtenBoolean } from "../../declarations/syntax-shapes";
import { variableInfo } from "../../declarations/variables/variable";
import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { modelFieldNeedsAnnotation } from "../../diagnostics/messages/pydantic";
import { defineQuery } from "../../engine/query";
import { optionsOf } from "../../names/fingerprints";
import type { Scope } from "../../names/handles";
import { fullNameOf } from "../../names/resolve";
import { classBodyOf, ownSymbol } from "../../names/syntax-access";
import type { Block, Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { classScope, liveClassStatements } from "../records/arguments";
import type { RecordField, WrittenField } from "../records/fields";
import { isPydanticModel } from "./config";

export interface ModelField extends RecordField {
  /** Its alias is not written as a string, so the keyword that sets it is unknown. */
  readonly hasComputedAlias: boolean;
  readonly isFrozen: boolean;
  readonly isStrict: boolean | undefined;
}

export function readModelFields(cls: ClassHandle, body: Block, report: Report): WrittenField<ModelField>[] {
  const scope = classScope(cls);
  const written: WrittenField<ModelField>[] = [];
  for (const statement of liveClassStatements(body, optionsOf(cls.module))) {
    if (statement.kind !== NodeKind.Assign) continue;
    const [target] = statement.targets;
    if (target.kind !== NodeKind.Name || target.id.startsWith("_") || target.id === "model_config") continue;
    const symbol = ownSymbol(scope, target.id);
    if (symbol === undefined) continue;
    if (statement.annotation === undefined) {
      if (!isAllowedWithoutAnnotation(cls, target.id, statement.value))
        report(target, modelFieldNeedsAnnotation(target.id));
      continue;
    }
    if (meaningOf(symbol) !== SymbolMeaning.Variable) continue;
    const { isClassVar, isFinal, hasValue } = variableInfo(symbol);
    if (!isClassVar && !(isFinal && hasValue))
      written.push({ field: modelField(cls, target.id, statement.value), at: target });
  }
  return written;
}

/** A validator made by a call, as in `check = field_validator("x")(f)`, or a new value for an inherited `ClassVar`. */
function isAllowedWithoutAnnotation(cls: ClassHandle, name: string, value: Expression | undefined): boolean {
  if (value?.kind === NodeKind.Call && isValidatorDecorator(classScope(cls), value.callee)) return true;
  return classHierarchy(cls).mro.some((base) => base !== cls && declaredMember(base, name)?.isClassVar);
}

const VALIDATOR_DECORATORS: ReadonlySet<string> = new Set([
  "pydantic.functional_validators.field_validator",
  "pydantic.functional_validators.model_validator",
  "pydantic.deprecated.class_validators.validator",
  "pydantic.deprecated.class_validators.root_validator",
]);

export function isValidatorDecorator(scope: Scope, decorator: Expression): boolean {
  return decorator.kind === NodeKind.Call && VALIDATOR_DECORATORS.has(decoratorName(scope, decorator) ?? "");
}

function modelField(cls: ClassHandle, name: string, value: Expression | undefined): ModelField {
  const isDescribed =
    value?.kind === NodeKind.Call && fullNameOf(classScope(cls), value.callee) === "pydantic.fields.Field";
  const args = isDescribed ? value.args : [];
  const initial = isDescribed
    ? (args.find(({ kind }) => kind === ArgumentKind.Positional)?.value ?? keywordValue(args, "default"))
    : value;
  const factory = keywordValue(args, "default_factory");
  const alias = keywordValue(args, "validation_alias") ?? keywordValue(args, "alias");
  return {
    name,
    owner: cls,
    parameterName: alias?.kind === NodeKind.Str ? alias.value : name,
    hasDefault:
      (initial !== undefined && initial.kind !== NodeKind.Ellipsis) ||
      (factory !== undefined && factory.kind !== NodeKind.None),
    isInInit: true,
    isKeywordOnly: true,
    hasComputedAlias: alias !== undefined && alias.kind !== NodeKind.Str,
    isFrozen: writtenBoolean(keywordValue(args, "frozen")) ?? false,
    isStrict: writtenBoolean(keywordValue(args, "strict")),
  };
}

export const modelFields = defineQuery(
  "modelFields",
  (cls: ClassHandle): readonly ModelField[] => {
    if (!isPydanticModel(cls)) return [];
    const inherited = classHierarchy(cls)
      .mro.slice(1)
      .reverse()
      .flatMap((base) => modelFields(base));
    const own = readModelFields(cls, classBodyOf(classScope(cls)), ignoreReports).map(({ field }) => field);
    return [...new Map([...inherited, ...own].map((field) => [field.name, field])).values()];
  },
  { onCycle: () => [] },
);
