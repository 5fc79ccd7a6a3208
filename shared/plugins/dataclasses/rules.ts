// The errors in a dataclass's definition.

import type { Checker } from "../../checking/checker";
import { checkOverrideSignature } from "../../checking/classes/signature-overrides";
import { firstLineOf } from "../../checking/functions/site";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { functionInfo } from "../../declarations/functions/function-info";
import { signatureOf } from "../../declarations/functions/signature";
import { keywordValue } from "../../declarations/syntax-shapes";
import { covariantParameter } from "../../diagnostics/messages/functions";
import {
  fieldReplacedByNonField,
  frozenMismatch,
  initVarRedefined,
  namedTupleAsDataclass,
  orderMethodDefined,
  orderWithoutEquality,
  postInitNotMethod,
  slotsDefinedTwice,
} from "../../diagnostics/messages/records";
import type { Scope } from "../../names/handles";
import { classSyntax, ownSymbol } from "../../names/syntax-access";
import { hasAnnotations, headerOf } from "../../syntax/shapes";
import type { ClassDef, FunctionDef } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import type { ClassHandle } from "../../types/class-handle";
import { EXPLICIT_ANY, NONE, parameterOf } from "../../types/create";
import { TypeKind, Variance } from "../../types/type";
import { classScope, liveClassStatements } from "../records/arguments";
import { checkDefaultOrder } from "../records/fields";
import { checkAnyInGeneratedMethods, generatedSignature, ORDER_METHODS } from "../records/members";
import type { DataclassField } from "./fields";
import { assignedType, dataclassFields, dataclassInitType, readDataclassFields } from "./fields";
import { dataclassCause, dataclassSettings, readDataclassSettings, transformOfMetaclass } from "./settings";

export function checkDataclass(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const cause = dataclassCause(cls, node);
  if (cause === undefined) return;
  const header = headerOf(node);
  if (classHierarchy(cls).isNamedTuple) {
    c.report(header, namedTupleAsDataclass());
    return;
  }
  const settings = readDataclassSettings(cause, c.report);
  if (settings.order && !settings.eq) c.report(cause.at, orderWithoutEquality());
  if (settings.slots && ownSymbol(classScope(cls), "__slots__")) c.report(header, slotsDefinedTwice(cls.name));
  const mismatched = classHierarchy(cls).mro.find(
    (base) => dataclassSettings(base)?.frozen === !settings.frozen && !isNeutralBase(base),
  );
  if (mismatched !== undefined) c.report(header, frozenMismatch(settings.frozen, mismatched.name));

  const { pythonVersion, rules } = c.options;
  const checksReplace = pythonVersion[1] >= 13 && !rules.replaceIsNotCompared && !rules.replaceTakesCovariantValues;
  const written = readDataclassFields(cls, node.body, settings, c.report);
  for (const { field, at } of written) {
    assignedType(field, c.report, at);
    if (checksReplace) checkReplaceable(c, cls, field, at);
  }
  checkAnyInGeneratedMethods(c, node, () => [
    ...dataclassFields(cls).map((field) => dataclassInitType(cls, field)),
    // `__init__` takes any arguments for the fields of an unknown base.
    ...(classHierarchy(cls).hasAnyBase ? [EXPLICIT_ANY] : []),
  ]);
  checkDefaultOrder(c, dataclassFields(cls), written, header);
  for (const statement of liveClassStatements(node.body, c.options)) {
    if (statement.kind === NodeKind.ClassDef) checkNotAField(c, cls, statement.name.id, headerOf(statement));
    const target = statement.kind === NodeKind.Assign ? statement.targets[0] : undefined;
    if (target?.kind === NodeKind.Name && target.id === "__post_init__") c.report(target, postInitNotMethod());
  }
}

/** A class that names a transform as its metaclass is neither frozen nor mutable. */
function isNeutralBase(cls: ClassHandle): boolean {
  const namesMetaclass = keywordValue(classSyntax(classScope(cls)).args, "metaclass") !== undefined;
  return namesMetaclass && transformOfMetaclass(cls) !== undefined;
}

function checkNotAField(c: Checker, cls: ClassHandle, name: string, at: Span): void {
  const field = dataclassFields(cls).find((candidate) => candidate.name === name);
  if (field !== undefined && field.owner !== cls) c.report(at, fieldReplacedByNonField(name, field.owner.name));
}

export function checkDataclassMethod(c: Checker, cls: ClassHandle, definition: Scope, node: FunctionDef): void {
  const name = node.name.id;
  const info = functionInfo(definition);
  if (info.isSetter || info.isDeleter) return;
  checkNotAField(c, cls, name, firstLineOf(node));
  if (
    dataclassFields(cls).some(
      (field) => field.name === name && field.owner === cls && field.isInitVar && field.hasDefault,
    )
  ) {
    c.report(firstLineOf(node), initVarRedefined(name));
  }
  if (ORDER_METHODS.includes(name) && dataclassSettings(cls)?.order)
    c.report(firstLineOf(node), orderMethodDefined(name));
  if (name === "__post_init__") checkPostInit(c, cls, definition, node);
}

/** Each field is a parameter of `__replace__`, and mypy holds that method to the rules of a written one. */
function checkReplaceable(c: Checker, cls: ClassHandle, field: DataclassField, at: Span): void {
  const type = dataclassInitType(cls, field);
  if (field.isInInit && type.kind === TypeKind.TypeVar && type.variance === Variance.Covariant)
    c.report(at, covariantParameter(type.name));
}

/** `__init__` passes each `InitVar` on to `__post_init__`, by position. */
function checkPostInit(c: Checker, cls: ClassHandle, definition: Scope, node: FunctionDef): void {
  if (!hasAnnotations(node)) return;
  const passed = dataclassFields(cls)
    .filter((field) => field.isInitVar)
    .map((field) => parameterOf(ParameterKind.Ordinary, field.name, dataclassInitType(cls, field)));
  checkOverrideSignature(c, {
    name: "__post_init__",
    baseName: "dataclass",
    type: signatureOf(definition),
    baseType: generatedSignature(cls, "__post_init__", passed, NONE),
    needsInstance: false,
    parameters: node.parameters,
    at: headerOf(node),
  });
}
