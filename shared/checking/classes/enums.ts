// What `enum` rejects at run time, and what the typing specification asks of an enum's body.

import { classBases } from "../../declarations/classes/bases";
import { enumMembers } from "../../declarations/classes/enum";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { ownMember } from "../../declarations/classes/members";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { variableQualifiers } from "../../declarations/variables/variable";
import {
  annotatedEnumMember,
  enumHasMembers,
  enumMembersAssigned,
  enumValueType,
  genericEnum,
  mixinAfterEnum,
  secondEnumDataType,
  stubEnumWithoutMembers,
} from "../../diagnostics/messages/classes";
import { DeclarationKind } from "../../names/declaration";
import { boundNames, declarationsOf, scopeOf } from "../../names/syntax-access";
import { headerOf } from "../../syntax/shapes";
import type { ClassDef, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { isInstanceNamed } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { Checker } from "../checker";
import { expectSubtype } from "../expressions/expression";
import { recordedType } from "../flow/flow";
import { inheritedType } from "./inherited";

export function checkEnumClass(c: Checker, cls: ClassHandle, node: ClassDef): void {
  if (isLibraryEnum(cls)) return;
  const at = headerOf(node);
  const closed = classHierarchy(cls).mro.find(
    (base) => base !== cls && classHierarchy(base).isEnum && enumMembers(base).length > 0,
  );
  if (closed !== undefined) c.report(at, enumHasMembers(closed.name));
  if (classTypeParameters(cls).length > 0) c.report(at, genericEnum());
  const members = enumMembers(cls);
  if (c.module.isStub && members.length === 0) c.report(at, stubEnumWithoutMembers(cls.name));
  checkMixins(c, cls, at);
  const scope = scopeOf(c.scope, node);
  for (const name of boundNames(scope)) {
    const declaration = declarationsOf(scope.symbol(name)).at(0);
    if (declaration?.kind !== DeclarationKind.Variable || declaration.value === undefined) continue;
    const { target, value } = declaration;
    if (name === "__members__") c.report(target, enumMembersAssigned());
    const isMember = members.includes(name);
    // mypy also objects to annotations on values that don't become members, such as lambdas.
    const mustBeBare =
      isMember || (!c.options.rules.enumNonMembersMayBeAnnotated && !name.startsWith("__") && !ENUM_SETTINGS.has(name));
    if (mustBeBare && variableQualifiers(scope.symbol(name)).hasDeclaredType)
      c.report(target, annotatedEnumMember(name));
    if (isMember && c.options.rules.enumValuesChecked) checkDeclaredValue(c, cls, name, value);
  }
}

const ENUM_SETTINGS: ReadonlySet<string> = new Set(["_name_", "_value_", "_ignore_", "_order_"]);

export function isLibraryEnum(cls: ClassHandle): boolean {
  return cls.module.fullName === "enum";
}

function checkMixins(c: Checker, cls: ClassHandle, at: Span): void {
  const bases = classBases(cls).map((base) => base.cls);
  const isEnum = (base: ClassHandle): boolean => classHierarchy(base).isEnum;
  const firstEnum = bases.findIndex(isEnum);
  const lateMixin = firstEnum < 0 ? undefined : bases.slice(firstEnum).find((base) => !isEnum(base));
  if (lateMixin !== undefined) c.report(at, mixinAfterEnum(lateMixin.name, bases[firstEnum].name));

  const definesNew = (base: ClassHandle): boolean =>
    !isEnum(base) && base.fullName !== "builtins.object" && ownMember(base, "__new__") !== undefined;
  const dataTypes = bases.filter((base) => classHierarchy(base).mro.some(definesNew));
  if (dataTypes.length > 1) c.report(at, secondEnumDataType(dataTypes[1].name));
}

/** Without a constructor to convert it, each member's value must fit the annotation of `_value_`. */
function checkDeclaredValue(c: Checker, cls: ClassHandle, name: string, value: Expression): void {
  const declared = ownMember(cls, "_value_");
  if (declared === undefined || declared.isInferred || ownMember(cls, "__init__") || ownMember(cls, "__new__")) return;
  const type = recordedType(c, value);
  if (type === undefined || value.kind === NodeKind.Ellipsis || isInstanceNamed(type, "enum.auto")) return;
  expectSubtype(c, type, inheritedType(c, declared, cls), value, (actual, expected) =>
    enumValueType(name, actual, expected),
  );
}
