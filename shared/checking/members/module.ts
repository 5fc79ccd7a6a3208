// Attributes of a module: its names, then its `__getattr__`, then what every `types.ModuleType` has.

import { findMember } from "../../declarations/classes/members";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import {
  attributeNotExported,
  finalAttributeAssigned,
  missingModuleAttribute,
  nestedClassAssigned,
} from "../../diagnostics/messages/members";
import { closestName } from "../../diagnostics/suggest";
import { type Module, ReferentKind, type SymbolHandle } from "../../names/handles";
import { isMissingSubmodule, moduleMember, moduleMemberNames } from "../../names/module-members";
import { resolveDotted, resolveSymbol } from "../../names/resolve";
import { ownSymbol } from "../../names/syntax-access";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { anyType, ERROR_ANY, SPECIAL_ANY } from "../../types/create";
import { properType } from "../../types/shapes/aliases";
import type { Instance, Type } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { typeOfReferent } from "../expressions/references";
import { recordedType } from "../flow/flow";
import { isOwnAttributeOfSelf } from "../statements/attributes";
import type { MemberRequest } from "./access";
import { reportDeprecated } from "./deprecation";
import { extraAttributeOf, memberOfInstance } from "./instance";
import { reportAtMember, reportMissingMember } from "./missing";

export function memberOfModule(c: Checker, instance: Instance, module: Module, request: MemberRequest): Type {
  const { name, at } = request;
  if (isMereValue(c, request)) return memberOfInstance(c, instance, request);
  const found = request.isOperator ? undefined : moduleMember(module, name, c.module);
  if (found !== undefined && !found.isHidden) {
    const { referent } = found;
    if (!found.isExported) reportAtMember(c, request, attributeNotExported(module.fullName, name));
    if (referent.kind === ReferentKind.Symbol) {
      reportDeprecated(c, referent, at);
      if (request.isWrite && found.isExported) checkModuleWrite(c, referent, request);
    }
    return typeOfReferent(c, referent, at);
  }
  const extra = extraAttributeOf(instance, name);
  if (extra !== undefined) return extra;
  if (isMissingSubmodule(module, name, c.module)) return anyType(AnyReason.Unimported);
  const dynamic = request.isOperator ? undefined : moduleGetattrType(c, module, at);
  if (dynamic !== undefined) return dynamic;
  if (findMember(instance.cls, name) !== undefined || !namesModule(c, request)) {
    return memberOfInstance(c, instance, request);
  }
  if (request.isOperator) return reportMissingMember(c, instance, request);
  reportAtMember(c, request, () =>
    missingModuleAttribute(module.fullName, name, closestName(name, moduleMemberNames(module))),
  );
  return ERROR_ANY;
}

function namesModule(c: Checker, { node }: MemberRequest): boolean {
  if (node === undefined || resolveDotted(c.scope, node.value)?.kind === ReferentKind.Module) return true;
  return node.value.kind === NodeKind.Attribute && isOwnAttributeOfSelf(c, node.value);
}

/** mypy forgets which module a value is, and so gives it the `__getattr__` that typeshed gives `ModuleType`. */
function isMereValue(c: Checker, request: MemberRequest): boolean {
  const value = request.node?.value;
  if (value === undefined || c.options.rules.modulesKeepIdentity || resolveDotted(c.scope, value) !== undefined)
    return false;
  const isOnClass = value.kind === NodeKind.Attribute && recordedType(c, value.value)?.kind === TypeKind.TypeOf;
  return !isOnClass && !namesModule(c, request);
}

export function moduleGetattrType(c: Checker, module: Module, at: Span): Type | undefined {
  const hook = ownSymbol(module.scope, "__getattr__");
  if (hook === undefined) return undefined;
  const type = properType(c, typeOfReferent(c, resolveSymbol(hook), at));
  return type.kind === TypeKind.Callable ? type.returns : SPECIAL_ANY;
}

function checkModuleWrite(c: Checker, symbol: SymbolHandle, request: MemberRequest): void {
  const meaning = meaningOf(symbol);
  if (meaning === SymbolMeaning.Class) reportAtMember(c, request, nestedClassAssigned(request.name));
  else if (meaning === SymbolMeaning.Variable && variableInfo(symbol).isFinal) {
    reportAtMember(c, request, finalAttributeAssigned(request.name));
  }
}
