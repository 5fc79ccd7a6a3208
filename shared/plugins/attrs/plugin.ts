import type { Checker } from "../../checking/checker";
import type { CallHook, Plugin } from "../../checking/plugin-hooks";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { findMember } from "../../declarations/classes/members";
import { keywordValue } from "../../declarations/syntax-shapes";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { unannotatedParameters } from "../../diagnostics/messages/functions";
import { attributeNeedsAnnotation, attributeTypeInvalid, notAnAttrsInstance } from "../../diagnostics/messages/records";
import { headerOf } from "../../syntax/shapes";
import type { ClassDef } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { ERROR_ANY, parameterOf, UNANNOTATED_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { fallbackInstance } from "../../types/shapes/instances";
import { classOfClassObject, isClassObject } from "../../types/shapes/signatures";
import type { ProperType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import { checkDefaultOrder } from "../records/fields";
import { checkAnyInGeneratedMethods } from "../records/members";
import { firstArgumentType, possibleInstances, replacementSignature } from "../records/replace";
import { attrsInitType } from "./attribute-types";
import { attributeCall, attrsAttributes, decoratedAttribute, readAttrsAttributes } from "./attributes";
import { attrsMember, attrsMemberNames, attrsSlots, evolveParameters } from "./members";
import { attrsSettings, readAttrsSettings } from "./settings";

function checkAttrsClass(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const settings = readAttrsSettings(cls, node, c.report);
  if (settings === undefined) return;
  const written = readAttrsAttributes(cls, node.body, settings, c.report);
  for (const { field, at, call, isAnnotated } of written) {
    const type = attrsInitType(field, call, c.report);
    const typeKeyword = isAnnotated ? undefined : keywordValue(call?.args ?? [], "type");
    if (typeKeyword?.kind === NodeKind.Call) c.report(typeKeyword, attributeTypeInvalid());
    const isUntyped = !isAnnotated && type === UNANNOTATED_ANY && field.isInInit;
    if (isUntyped && c.options.disallowUntypedDefs) c.report(at, attributeNeedsAnnotation(field.name));
  }
  if (c.options.disallowIncompleteDefs || c.options.disallowUntypedDefs) checkInitIsComplete(c, cls, node);
  checkAnyInGeneratedMethods(c, node, () => initTypes(cls));
  checkDefaultOrder(c, attrsAttributes(cls), written, headerOf(node));
}

function initTypes(cls: ClassHandle): Type[] {
  const fields = attrsAttributes(cls).filter((field) => field.isInInit);
  return fields.map((field) => attrsInitType(field, attributeCall(field), ignoreReports));
}

/** The generated `__init__` counts as a definition with some annotations missing, unless all are. */
function checkInitIsComplete(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const fields = attrsAttributes(cls).filter((field) => field.isInInit);
  const untyped = fields.filter(
    (field) => attrsInitType(field, attributeCall(field), ignoreReports) === UNANNOTATED_ANY,
  );
  if (untyped.length > 0 && untyped.length < fields.length) {
    c.report(headerOf(node), unannotatedParameters(untyped.map((field) => field.parameterName)));
  }
}

function isAttrsInstance(type: ProperType): boolean {
  return (
    type.kind === TypeKind.Instance && classHierarchy(type.cls).mro.some((cls) => attrsSettings(cls) !== undefined)
  );
}

const checkEvolveCall: CallHook = (c, call, byDefault) => {
  const type = firstArgumentType(c, call, "inst");
  if (type === undefined) return byDefault();
  const stranger = possibleInstances(c, type).find((item) => item.kind !== TypeKind.Any && !isAttrsInstance(item));
  if (stranger !== undefined) c.report(call.at, notAnAttrsInstance(call.fullName, showType(c, stranger)));
  return byDefault(replacementSignature(c, call, parameterOf(ParameterKind.Ordinary, "inst", type), evolveParameters));
};

/** `fields(C)` is `C.__attrs_attrs__`. */
const checkFieldsCall: CallHook = (c, call, byDefault) => {
  const result = byDefault();
  const [subject] = possibleInstances(c, firstArgumentType(c, call, "cls") ?? ERROR_ANY);
  const instance = subject.kind === TypeKind.TypeOf ? possibleInstances(c, subject.item)[0] : subject;
  const cls = isClassObject(instance) ? classOfClassObject(c, instance) : fallbackInstance(c, instance)?.cls;
  const attributes = cls && findMember(cls, "__attrs_attrs__");
  return attributes?.synthesizedType === undefined ? result : { ...result, returns: attributes.synthesizedType };
};

export const attrsPlugin: Plugin = {
  name: "attrs",
  transformsClass: (cls) => attrsSettings(cls) !== undefined,
  memberNames: attrsMemberNames,
  member: attrsMember,
  slots: attrsSlots,
  checkClass: checkAttrsClass,
  consumesDecorator: (cls, decorator) =>
    attrsAttributes(cls).some(({ name }) => name === decoratedAttribute(decorator)),
  calls: {
    "attr.evolve": checkEvolveCall,
    "attr.assoc": checkEvolveCall,
    "attrs.evolve": checkEvolveCall,
    "attrs.assoc": checkEvolveCall,
    "attr.fields": checkFieldsCall,
    "attrs.fields": checkFieldsCall,
  },
};
