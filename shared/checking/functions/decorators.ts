// A decorator is a call whose one argument is what it decorates. Those that only mark a function, such as
// @staticmethod or @overload, are left out here: `functionInfo` reads them.

import { holdsAny } from "../../declarations/checks/any-usage";
import { classOfScope } from "../../declarations/classes/handles";
import { findMember, MemberKind, memberType } from "../../declarations/classes/members";
import { functionInfo } from "../../declarations/functions/function-info";
import { signatureOf } from "../../declarations/functions/signature";
import {
  decoratedConstructor,
  decoratedContainsAny,
  decoratedIsAny,
  untypedDecorator,
} from "../../diagnostics/messages/functions";
import { defineQuery } from "../../engine/query";
import { type Scope, ScopeKind } from "../../names/handles";
import { functionSyntax } from "../../names/syntax-access";
import { headerOf } from "../../syntax/shapes";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { copyCallable, ERROR_ANY, overloadedOf, SPECIAL_ANY, UNANNOTATED_ANY } from "../../types/create";
import { showType } from "../../types/printing/show";
import { properType } from "../../types/shapes/aliases";
import { isClassObject, isFunctionLike, signaturesOf } from "../../types/shapes/signatures";
import { substitute } from "../../types/substitute";
import type { CallableType, ProperType, Type } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import { typedArgument } from "../calls/argument";
import { checkCall } from "../calls/call";
import { calleeIdentity } from "../calls/call-expression";
import type { Checker } from "../checker";
import { createChecker } from "../checker";
import { checkExpression } from "../expressions/expression";
import { isConsumedDecorator } from "../plugin-hooks";
import { inHeader } from "./header-narrowing";
import type { Definition, DefinitionSite } from "./site";
import { firstLineOf } from "./site";

/** A function's type after its decorators. */
export const decoratedType = defineQuery(
  "decoratedType",
  (definition: Scope): Type => {
    const info = functionInfo(definition);
    if (info.isNoTypeCheck) return SPECIAL_ANY;
    if (info.appliedDecorators.length === 0) return signatureOf(definition);
    const c = createChecker(definition.parent ?? definition);
    return applyFunctionDecorators(c, { scope: definition, node: functionSyntax(definition), info });
  },
  { onCycle: () => ERROR_ANY },
);

/** Reports on each decorator, and returns the decorated type. */
export function checkDecorators(c: Checker, site: DefinitionSite): Type {
  const { node, info } = site;
  if (node.decorators.length === 0) return signatureOf(site.scope);
  node.decorators.forEach((decorator, index) => {
    const hasArguments = decorator.kind === NodeKind.Call;
    if (hasArguments && !info.appliedDecorators.includes(index)) checkExpression(c, decorator);
  });
  // What follows a property under its name is an accessor, or else an error that makes its decorators moot.
  if (site.index > 0 && site.run[0].info.isProperty && !info.isSetter && !info.isDeleter) return ERROR_ANY;
  const decorated = applyFunctionDecorators(c, site);
  const type = properType(c, decorated);
  const isChanged = info.appliedDecorators.length > 0 || info.deprecation !== undefined;
  if (c.options.disallowAnyDecorated && isChanged && !c.module.isStub) checkNoAnyAfterDecoration(c, site, type);
  const isConstructor = site.cls !== undefined && (site.name === "__init__" || site.name === "__new__");
  if (isConstructor && type.kind !== TypeKind.Any && !isFunctionLike(type)) {
    c.report(firstLineOf(node), decoratedConstructor(site.name, showType(c, type)));
  }
  return decorated;
}

function applyFunctionDecorators(c: Checker, definition: Definition): Type {
  const { scope, node, info } = definition;
  if (info.appliedDecorators.length === 0) return signatureOf(scope);
  return inHeader(c, scope, node.decorators, () => callDecorators(c, definition));
}

function callDecorators(c: Checker, { scope, node, info }: Definition): Type {
  const signature = signatureOf(scope);
  let type: Type = c.substitution === undefined ? signature : substitute(c, signature, c.substitution);
  const wantsTypedDecorators = c.options.disallowUntypedDecorators && !signature.isUnannotated;
  for (const index of [...info.appliedDecorators].reverse()) {
    const decorator = node.decorators[index];
    if (c.scope.kind === ScopeKind.Class && isConsumedDecorator(classOfScope(c.scope), decorator)) continue;
    const callee = checkExpression(c, decorator);
    if (wantsTypedDecorators && isUntypedDecorator(c, callee)) c.report(decorator, untypedDecorator(node.name.id));
    type = callDecorator(c, decorator, callee, type);
  }
  return namedAfter(c, type, signature);
}

/** `at` is where errors of the call as a whole go. */
export function callDecorator(
  c: Checker,
  decorator: Expression,
  callee: Type,
  decorated: Type,
  at: Span = decorator,
): Type {
  return checkCall(c, callee, [typedArgument(decorated, decorator)], at, calleeIdentity(c, decorator)).returns;
}

/** Messages about a call to a decorated function should name that function. */
function namedAfter(c: Checker, type: Type, signature: CallableType): Type {
  const proper = properType(c, type);
  if (!isFunctionLike(proper) || isClassObject(proper)) return type;
  const rename = (item: CallableType): CallableType =>
    copyCallable(item, { name: signature.name, definition: signature.definition });
  return overloadedOf(signaturesOf(proper).map(rename));
}

function isUntypedDecorator(c: Checker, decorator: Type): boolean {
  const type = properType(c, decorator);
  if (isFunctionLike(type)) return signaturesOf(type).some(hasNoTypes);
  if (type.kind !== TypeKind.Instance) return true;
  const call = findMember(type.cls, "__call__");
  const callType = call?.kind === MemberKind.Method ? memberType(call) : undefined;
  if (callType === undefined) return false;
  const proper = properType(c, callType);
  return isFunctionLike(proper)
    ? signaturesOf(proper).some((item) => item.isUnannotated)
    : proper.kind === TypeKind.Any;
}

function hasNoTypes(signature: CallableType): boolean {
  if (signature.constructs !== undefined) return false;
  const isMissing = (type: Type): boolean => type === UNANNOTATED_ANY;
  // The `self` of a method has a type even where nothing is annotated.
  return (
    (signature.isUnannotated || isMissing(signature.returns)) && signature.parameters.every((p) => isMissing(p.type))
  );
}

function checkNoAnyAfterDecoration(c: Checker, site: DefinitionSite, type: ProperType): void {
  const at = headerOf(site.node);
  if (type.kind === TypeKind.Any) c.report(at, decoratedIsAny(site.name));
  else if (holdsAny(type, (reason) => reason !== AnyReason.SpecialForm)) {
    c.report(at, decoratedContainsAny(site.name, showType(c, type)));
  }
}
