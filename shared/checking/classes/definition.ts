import { constructorType } from "../../declarations/classes/constructor";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { MemberKind, ownMember } from "../../declarations/classes/members";
import { metaclassOf } from "../../declarations/classes/metaclass";
import { abstractMembers } from "../../declarations/classes/obligations";
import {
  disjointBaseMisuse,
  finalClassIsAbstract,
  runtimeCheckableNonProtocol,
  stubClassIsAbstract,
} from "../../diagnostics/messages/classes";
import { scopeOf } from "../../names/syntax-access";
import { headerOf } from "../../syntax/shapes";
import type { ClassDef } from "../../syntax/tree";
import { derivesFrom } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { CallArgument } from "../calls/argument";
import { argumentOf } from "../calls/argument";
import { checkCall } from "../calls/call";
import { checkUntypedCall } from "../calls/call-expression";
import type { Checker } from "../checker";
import { capture, inScope, replay } from "../checker";
import { checkExpression } from "../expressions/expression";
import { decoratorName } from "../functions/decorator-marks";
import { callDecorator } from "../functions/decorators";
import { checkClassWithPlugins } from "../plugin-hooks";
import { checkBaseClasses } from "./bases";
import { checkEnumClass } from "./enums";
import { inheritedType, overriddenMembers, reportedCode } from "./inherited";
import { checkBaseCompatibility } from "./multiple-inheritance";
import { checkProtocolClass } from "./protocols";

/** Checks a `class` statement once its body has been. `c.scope` is the scope that it is written in. */
export function checkClassDefinition(c: Checker, cls: ClassHandle, node: ClassDef): void {
  if (c.slice !== undefined) return;
  const at = headerOf(node);
  const hierarchy = classHierarchy(cls);
  checkClassDecorators(c, cls, node);
  checkBaseClasses(c, cls, node);
  checkAbstractClass(c, cls, node);
  if (!hierarchy.isTypedDict) {
    // Keywords see the class's type parameters. They come before its body, so they see none of its members.
    const scope = node.typeParameters.length > 0 ? scopeOf(c.scope, node) : c.scope;
    inScope(c, scope, () => checkInitSubclassCall(c, cls, node));
    checkBaseCompatibility(c, cls, c.report, at);
  }
  if (hierarchy.isProtocol) checkProtocolClass(c, cls, node);
  if (hierarchy.isEnum) checkEnumClass(c, cls, node);
  checkClassWithPlugins(c, cls, node);
}

/** Each decorator must accept the class, but the name stays bound to the class whatever they return. */
function checkClassDecorators(c: Checker, cls: ClassHandle, node: ClassDef): void {
  if (node.decorators.length === 0) return;
  const { isProtocol, isTypedDict } = classHierarchy(cls);
  let type = constructorType(cls);
  for (const decorator of [...node.decorators].reverse()) {
    const name = decoratorName(c.scope, decorator);
    if (!isProtocol && name === "typing.runtime_checkable") c.report(headerOf(node), runtimeCheckableNonProtocol());
    if ((isProtocol || isTypedDict) && name === "typing.disjoint_base" && c.options.rules.disjointBaseIsChecked) {
      c.report(decorator, disjointBaseMisuse(isProtocol ? "protocol" : "TypedDict"));
    }
    const callee = checkExpression(c, decorator);
    const { value, reports } = capture(c, () => callDecorator(c, decorator, callee, type, headerOf(node)));
    // A decorator does not instantiate the class, so it may be abstract.
    replay(
      c,
      reports.filter((report) => reportedCode(report) !== "type-abstract"),
    );
    type = value;
  }
}

/** The keywords of a class statement go to the `__init_subclass__` of its bases, unless a metaclass takes them. */
function checkInitSubclassCall(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const keywords = node.args.filter(({ name }) => name !== undefined && name.id !== "metaclass");
  const hook = overriddenMembers(cls, "__init_subclass__").at(0);
  if (hook?.kind !== MemberKind.Method || (keywords.length === 0 && hook.owner.fullName === "builtins.object")) return;
  const metaclass = metaclassOf(cls)?.cls.fullName ?? "builtins.type";
  const isPassedOn = metaclass === "builtins.type" || metaclass === "abc.ABCMeta";
  if (!isPassedOn || classHierarchy(cls).hasAnyBase) {
    for (const { value } of keywords) checkExpression(c, value);
    return;
  }
  const args = keywords.map(({ kind, name, value }): CallArgument => ({ ...argumentOf(value), kind, name: name?.id }));
  const callee = inheritedType(c, hook, cls);
  if (c.options.disallowUntypedCalls) checkUntypedCall(c, headerOf(node), callee, hook.owner.fullName);
  checkCall(c, callee, args, headerOf(node));
}

function checkAbstractClass(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const { isFinal, isProtocol } = classHierarchy(cls);
  if (!isFinal && !c.module.isStub) return;
  const abstract = abstractMembers(cls);
  if (abstract.length === 0) return;
  if (isFinal) c.report(headerOf(node), finalClassIsAbstract(cls.name, abstract));
  if (!c.module.isStub || isProtocol || abstract.some((name) => ownMember(cls, name)?.isAbstract)) return;
  // A stub that only inherits abstract members has probably left them out by mistake.
  const metaclass = metaclassOf(cls);
  const namesMetaclass = node.args.some(({ name }) => name?.id === "metaclass");
  if (namesMetaclass && metaclass !== undefined && derivesFrom(c, metaclass.cls, "abc.ABCMeta")) return;
  c.report(headerOf(node), stubClassIsAbstract(cls.name, abstract));
}
