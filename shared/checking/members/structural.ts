// Members as protocols compare them. It is ordinary member access, run silently and apart from any pass.

import type { Member } from "../../declarations/classes/members";
import { findMember, MemberKind, memberType } from "../../declarations/classes/members";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import { type Module, ReferentKind } from "../../names/handles";
import { moduleMember } from "../../names/module-members";
import { objectType } from "../../types/builtins";
import type { StructuralMember, TypeContext } from "../../types/context";
import { properType } from "../../types/shapes/aliases";
import { fallbackInstance } from "../../types/shapes/instances";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { capture, createChecker } from "../checker";
import { isGetterOnly } from "../classes/inherited";
import { typeOfReferent } from "../expressions/references";
import { accessMember, NOWHERE } from "./access";
import { refusesReceiver } from "./binding";
import { instanceOfClassObject } from "./descriptors";
import { moduleGetattrType } from "./module";

export function structuralMember(
  cx: TypeContext,
  receiver: Type,
  name: string,
  selfType: Type,
): StructuralMember | undefined {
  const c = createChecker(objectType(cx).cls.module.scope, { options: cx.options, inquiry: cx.inquiry });
  const type = properType(c, receiver);
  if (type.kind === TypeKind.Instance && type.module !== undefined) {
    const found = memberOfModuleValue(c, type.module, name);
    if (found !== undefined || findMember(type.cls, name) === undefined) return found;
  }
  const owner = instanceOfClassObject(c, type);
  const instance = fallbackInstance(c, owner ?? type);
  const member = instance && findMember(instance.cls, name);
  const read = capture(c, () =>
    accessMember(c, type, name, NOWHERE, {
      selfType,
      isOperator: name === "__call__" && !owner && member !== undefined,
    }),
  );
  if (member === undefined) return read.failed ? undefined : plainVariable(read.value, read.value);
  if (read.failed && cx.options.rules.protocolsCheckSelf && owner === undefined) {
    const isImplementer = instance?.cls === fallbackInstance(c, selfType)?.cls;
    if (isImplementer && refusesReceiver(c, member, selfType)) return undefined;
  }
  const isVariable = member.kind === MemberKind.Variable || member.kind === MemberKind.Property;
  return {
    type: read.value,
    writeType: isVariable ? writeTypeOf(c, type, member, selfType, read.value) : undefined,
    isClassVar: member.isClassVar,
    servesAsClassVar: servesAsClassVariable(member, owner !== undefined),
    isClassOrStaticMethod: member.isClassMethod || member.isStatic,
    isMethod: member.kind === MemberKind.Method,
    isVariable,
  };
}

/** An unannotated variable of a class body counts as a `ClassVar` on the class object, and always if it is a descriptor. */
function servesAsClassVariable(member: Member, isOnClass: boolean): boolean {
  if (member.kind !== MemberKind.Variable || !member.isInferred || !member.isInClassBody) return false;
  const type = memberType(member);
  return isOnClass || (type?.kind === TypeKind.Instance && findMember(type.cls, "__get__") !== undefined);
}

function writeTypeOf(c: Checker, receiver: Type, member: Member, selfType: Type, readType: Type): Type | undefined {
  if (member.isFinal || member.isReadOnly || isGetterOnly(c, member)) return undefined;
  if (member.kind === MemberKind.Variable && readType === memberType(member)) return readType;
  return accessMember(c, receiver, member.name, NOWHERE, { selfType, isWrite: true });
}

function plainVariable(type: Type, writeType: Type | undefined): StructuralMember {
  return { type, writeType, isClassVar: false, isClassOrStaticMethod: false, isMethod: false, isVariable: true };
}

function memberOfModuleValue(c: Checker, module: Module, name: string): StructuralMember | undefined {
  const found = moduleMember(module, name, undefined);
  if (found === undefined || found.isHidden) {
    const dynamic = moduleGetattrType(c, module, NOWHERE);
    return dynamic && plainVariable(dynamic, dynamic);
  }
  const { referent } = found;
  const type = typeOfReferent(c, referent, NOWHERE);
  // mypy lets a final variable of a module stand for a writable member.
  const isFinal =
    c.options.rules.finalModuleVariableIsReadOnly &&
    referent.kind === ReferentKind.Symbol &&
    meaningOf(referent) === SymbolMeaning.Variable &&
    variableInfo(referent).isFinal;
  return plainVariable(type, isFinal ? undefined : type);
}
