// Puts a user's plugin on the hooks that the built-in plugins use.

import type { CallArgument } from "../../checking/calls/argument";
import { evaluateInContext } from "../../checking/calls/evaluation";
import type { Checker } from "../../checking/checker";
import { instanceOfClassObject } from "../../checking/members/descriptors";
import type { AttributeHook, CallHook, Plugin, PluginCall } from "../../checking/plugin-hooks";
import { unqualifiedName } from "../../checking/plugin-hooks";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { evaluateType } from "../../declarations/type-expressions/evaluate";
import { writtenLiteral } from "../../declarations/type-expressions/literal";
import { siteContext } from "../../declarations/type-expressions/site";
import type { TypeHook } from "../../declarations/type-hooks";
import type { Project } from "../../project/project";
import type { LoadedPlugin } from "../../project/script-plugins";
import { ArgumentKind } from "../../syntax/tree";
import { copyCallable, SPECIAL_ANY } from "../../types/create";
import { fallbackInstance } from "../../types/shapes/instances";
import { isFunctionLike, mapSignatures } from "../../types/shapes/signatures";
import type { FunctionLike, Type } from "../../types/type";
import type * as Api from "./api";
import { classHooksOf } from "./classes";
import type { HookSite } from "./hook-run";
import { runHook } from "./hook-run";
import { signatureOfView, typeOfView, viewOfArgument, viewOfSignature, viewOfType } from "./views";

type Loaded = LoadedPlugin<Api.Plugin>;

export function projectPlugins({ plugins }: Project): Plugin[] {
  return plugins.map((plugin) => {
    // `project/script-plugins.ts` has checked its shape.
    const loaded = plugin as Loaded;
    const { name, attributes = {}, types = {} } = loaded.definition;
    return {
      name,
      ...classHooksOf(loaded),
      callsNamed: callHooksOf(loaded),
      attributes: Object.fromEntries(Object.keys(attributes).map((key) => [key, attributeHookOf(loaded, key)])),
      types: Object.fromEntries(Object.keys(types).map((key) => [key, typeHookOf(loaded, key)])),
    };
  });
}

function callHooksOf(loaded: Loaded): Record<string, CallHook> {
  const { signatures = {}, calls = {} } = loaded.definition;
  const hook: CallHook = (c, call, byDefault) => {
    const names = namesOfCallee(c, call);
    const [signatureKey, callKey] = [signatures, calls].map((hooks) => names.find((key) => Object.hasOwn(hooks, key)));
    const site = (hook: string): HookSite => ({ loaded, hook, cx: c, at: call.at, report: c.report });
    const view = viewOfCall(c, call);
    const changeSignature = (key: string, callee: FunctionLike): Type | undefined =>
      runHook(site(`signatures["${key}"]`), (context) =>
        mapSignatures(callee, (item) => {
          const changed = signatures[key]({ ...view, signature: viewOfSignature(c, item) }, context);
          return changed ? copyCallable(item, { ...signatureOfView(changed), isEllipsis: false }) : item;
        }),
      );
    const result = byDefault(
      signatureKey !== undefined && isFunctionLike(call.callee)
        ? changeSignature(signatureKey, call.callee)
        : undefined,
    );
    if (callKey === undefined) return result;
    const returns = runHook(site(`calls["${callKey}"]`), (context) => {
      const changed = calls[callKey]({ ...view, result: viewOfType(c, result.returns) }, context);
      return changed ? typeOfView(changed) : undefined;
    });
    return returns === undefined ? result : { ...result, returns };
  };
  return Object.fromEntries(Object.keys({ ...signatures, ...calls }).map((key) => [unqualifiedName(key), hook]));
}

/** For a method, its name in the receiver's class and then in each base. */
function namesOfCallee(c: Checker, { fullName, receiver }: PluginCall): string[] {
  const instance = receiver && fallbackInstance(c, instanceOfClassObject(c, receiver) ?? receiver);
  const owners = instance === undefined ? [] : classHierarchy(instance.cls).mro;
  return [fullName, ...owners.map((owner) => `${owner.fullName}.${unqualifiedName(fullName)}`)];
}

function viewOfCall(c: Checker, { args, receiver }: PluginCall): Api.Call {
  const typeOfArgument = ({ node, type }: CallArgument): Type =>
    node === undefined ? (type ?? SPECIAL_ANY) : evaluateInContext(c, node, undefined).type;
  return {
    args: args.map((argument) => viewOfArgument(c, argument, () => typeOfArgument(argument))),
    receiver: receiver && viewOfType(c, receiver),
  };
}

function attributeHookOf(loaded: Loaded, key: string): AttributeHook {
  return (c, { receiver, type, isWrite, at }) =>
    runHook({ loaded, hook: `attributes["${key}"]`, cx: c, at, report: c.report }, (context) => {
      const attribute = { receiver: viewOfType(c, receiver), type: viewOfType(c, type), isWrite };
      const changed = loaded.definition.attributes?.[key](attribute, context);
      return changed ? typeOfView(changed) : undefined;
    }) ?? type;
}

function typeHookOf(loaded: Loaded, key: string): TypeHook {
  return (args, at, site) => {
    const cx = siteContext(site);
    const views = args.map((node) =>
      viewOfArgument(
        cx,
        { kind: ArgumentKind.Positional, name: undefined, at: node },
        () => evaluateType(node, site),
        () => writtenLiteral(cx, node),
      ),
    );
    return runHook({ loaded, hook: `types["${key}"]`, cx, at, report: site.report }, (context) => {
      const meant = loaded.definition.types?.[key]({ args: views }, context);
      return meant ? typeOfView(meant) : undefined;
    });
  };
}
