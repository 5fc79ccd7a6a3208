// The class hooks of a user's plugin. They run in a query for the members that they add, and once more in the class's
// own target for the errors that they report.

import { builtMessage } from "../../checking/calls/attempt";
import { decoratorName } from "../../checking/functions/decorator-marks";
import type { Plugin } from "../../checking/plugin-hooks";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import type { Member } from "../../declarations/classes/members";
import { declaredMember, MemberKind, memberType, synthesizedMember } from "../../declarations/classes/members";
import { metaclassOf } from "../../declarations/classes/metaclass";
import { contextOf } from "../../declarations/context";
import type { Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { definePairQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import type { Scope } from "../../names/handles";
import { boundNames, classSyntax, declarationsOf } from "../../names/syntax-access";
import type { LoadedPlugin } from "../../project/script-plugins";
import { headerOf } from "../../syntax/shapes";
import type { Argument, Expression } from "../../syntax/tree";
import { NodeKind, ParameterKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { copyCallable, parameterOf, SPECIAL_ANY, typeOf } from "../../types/create";
import { selfTypeOf } from "../../types/shapes/instances";
import { classScope, decoratorArguments, scopeAround } from "../records/arguments";
import { generatedMethod, generatedSignature } from "../records/members";
import type * as Api from "./api";
import { runHook } from "./hook-run";
import { placedView, signatureOfView, typeOfView, viewOfArgument, viewOfType } from "./views";

type Loaded = LoadedPlugin<Api.Plugin>;

interface Trigger {
  readonly fullName: string;
  /** Absent for a base or a metaclass. */
  readonly decorator: Expression | undefined;
}

/** The decorators, bases and metaclasses of the class that the plugin has a hook for. */
function triggersOf({ classes = {} }: Api.Plugin, cls: ClassHandle): Trigger[] {
  const metaclass = metaclassOf(cls)?.cls;
  const inherited = [...classHierarchy(cls).mro.slice(1), ...(metaclass ? classHierarchy(metaclass).mro : [])];
  return [
    ...[...new Set(inherited)].reverse().map(({ fullName }) => ({ fullName, decorator: undefined })),
    ...classSyntax(classScope(cls))
      .decorators.toReversed()
      .map((decorator) => ({ fullName: decoratorName(scopeAround(cls), decorator) ?? "", decorator })),
  ].filter(({ fullName }) => Object.hasOwn(classes, fullName));
}

function argumentViews(scope: Scope, args: readonly Argument[]): Api.Argument[] {
  const cx = contextOf(scope.module);
  return args.map(({ kind, name, value }) =>
    viewOfArgument(cx, { kind, name: name?.id, at: value }, () => cx.inference.expressionType(scope, value)),
  );
}

function fieldViews(cls: ClassHandle): Api.Field[] {
  const scope = classScope(cls);
  return boundNames(scope).flatMap((name) => {
    const member = declaredMember(cls, name);
    const declaration = member?.symbol && declarationsOf(member.symbol).at(0);
    if (member?.kind !== MemberKind.Variable || declaration?.kind !== DeclarationKind.Variable) return [];
    const field: Api.Field = {
      name,
      hasValue: member.hasValue,
      args: argumentViews(scope, declaration.value?.kind === NodeKind.Call ? declaration.value.args : []),
      get type(): Api.Type {
        return viewOfType(contextOf(cls.module), memberType(member) ?? SPECIAL_ANY);
      },
    };
    return [placedView(field, declaration.nameSpan)];
  });
}

function memberOfView(cls: ClassHandle, name: string, view: Api.NewMember): Member {
  if ("type" in view) {
    const { type, isClassVariable = false, isReadOnly = false } = view;
    return synthesizedMember(cls, name, typeOfView(type), {
      kind: MemberKind.Variable,
      isClassVar: isClassVariable,
      isReadOnly,
    });
  }
  if (view.signature === undefined) throw new TypeError(`the member "${name}" needs a "type" or a "signature"`);
  const { parameters, returns } = signatureOfView(view.signature);
  if (!view.isClassMethod) return generatedMethod(cls, name, parameters, returns);
  const signature = generatedSignature(cls, name, parameters, returns);
  const receiver = parameterOf(ParameterKind.PositionalOnly, "cls", typeOf(signature.parameters[0].type));
  const type = copyCallable(signature, { parameters: [receiver, ...parameters] });
  return synthesizedMember(cls, name, type, { kind: MemberKind.Method, isClassMethod: true });
}

function runClassHooks(loaded: Loaded, cls: ClassHandle, report: Report): Member[] {
  const cx = contextOf(cls.module);
  const node = classSyntax(classScope(cls));
  return triggersOf(loaded.definition, cls).flatMap(({ fullName, decorator }) => {
    const written = decorator ? decoratorArguments(decorator) : node.args.filter(({ name }) => name !== undefined);
    const definition: Api.ClassDefinition = {
      fullName: cls.fullName,
      instance: viewOfType(cx, selfTypeOf(cx, cls)),
      args: argumentViews(scopeAround(cls), written),
      get fields(): Api.Field[] {
        return fieldViews(cls);
      },
    };
    // A field or a decorator is on a line of its own, which is where an ignore comment will be.
    const atPlace: Report = (at, message, details) => report(details?.focus ?? at, message, details);
    const site = { loaded, hook: `classes["${fullName}"]`, cx, at: headerOf(node), report: atPlace };
    const members = runHook(site, (context) =>
      Object.entries(loaded.definition.classes?.[fullName](definition, context) || {}).map(([name, view]) =>
        memberOfView(cls, name, view),
      ),
    );
    return members ?? [];
  });
}

/** Nobody checks an installed class, so a failure on one is raised in the target that needs its members. */
const raiseFailure: Report = (_at, lazy) => {
  const message = builtMessage(lazy);
  if (message.code === "plugin-error") throw new Error(message.text);
};

const addedMembers = definePairQuery(
  "members from a plugin",
  (cls: ClassHandle, loaded: Loaded): readonly Member[] =>
    runClassHooks(loaded, cls, cls.module.origin === "user" ? ignoreReports : raiseFailure),
  { onCycle: () => [] },
);

export function classHooksOf(loaded: Loaded): Partial<Plugin> {
  if (Object.keys(loaded.definition.classes ?? {}).length === 0) return {};
  return {
    transformsClass: (cls) => cls.module.origin !== "typeshed" && triggersOf(loaded.definition, cls).length > 0,
    memberNames: (cls) => addedMembers(cls, loaded).map(({ name }) => name),
    member: (cls, name, declared) => addedMembers(cls, loaded).findLast((added) => added.name === name) ?? declared,
    checkClass: (c, cls) => void runClassHooks(loaded, cls, c.report),
  };
}
