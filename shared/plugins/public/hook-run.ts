// Runs one hook of a user's plugin: gives it a context, and turns whatever it throws into a diagnostic.

import { classBodySymbol } from "../../declarations/classes/handles";
import type { Context } from "../../declarations/context";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { classNamedBy } from "../../declarations/type-names";
import type { Report } from "../../diagnostics/diagnostic";
import { error } from "../../diagnostics/diagnostic";
import { pluginFailed } from "../../diagnostics/messages/plugins";
import type { Module } from "../../names/handles";
import { importModule, withAncestors } from "../../names/imports";
import { moduleMember } from "../../names/module-members";
import type { LoadedPlugin } from "../../project/script-plugins";
import type { Span } from "../../text/span";
import { boolType, functionFallback, intType, plainTuple, strType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import type { TypeContext } from "../../types/context";
import { callableOf, instanceOf, literalOf, NONE, SPECIAL_ANY, typeOf, unionOf } from "../../types/create";
import { isSubtype } from "../../types/relations/subtype";
import { instanceWithAnyArgs } from "../../types/shapes/instances";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type * as Api from "./api";
import { placeOfView, signatureOfView, typeOfView, viewOfType } from "./views";

export interface HookSite {
  readonly loaded: LoadedPlugin<Api.Plugin>;
  /** For messages, as in `calls["shop.load"]`. */
  readonly hook: string;
  readonly cx: Context;
  readonly at: Span;
  readonly report: Report;
}

/** `work` calls the hook and reads its answer. Nothing, if either fails. */
export function runHook<Answer>(site: HookSite, work: (context: Api.Context) => Answer): Answer | undefined {
  try {
    return work(hookContext(site));
  } catch (failure) {
    const { loaded, hook, cx, at, report } = site;
    const message = pluginFailed(
      loaded.definition.name,
      hook,
      failure instanceof Error ? failure.message : `${failure}`,
    );
    const wantsTrace = failure instanceof Error && cx.program.project.host.variable("EIDER_TRACEBACK") !== undefined;
    report(at, wantsTrace ? { ...message, notes: failure.stack?.split("\n").slice(1) } : message, {
      oncePerFile: [message.text],
    });
    return undefined;
  }
}

function hookContext({ loaded: { definition }, cx, at, report }: HookSite): Api.Context {
  const view = (type: Type): Api.Type => viewOfType(cx, type);
  return {
    any: view(SPECIAL_ANY),
    none: view(NONE),
    instance: (className, args = []) => view(instanceNamed(cx, className, args.map(typeOfView))),
    union: (items) => view(unionOf(items.map(typeOfView))),
    tuple: (items) => view(plainTuple(cx, items.map(typeOfView))),
    literal: (value) => view(literalFor(cx, value)),
    classOf: (instance) => view(typeOf(typeOfView(instance))),
    callable: (signature) => view(callableOf({ ...signatureOfView(signature), fallback: functionFallback(cx) })),
    isAssignable: (source, target) => isSubtype(cx, typeOfView(source), typeOfView(target)),
    report: (code, message, place) => {
      if (!definition.codes?.includes(code)) throw new Error(`"${code}" is not among its codes`);
      const [text, ...notes] = String(message).split(/\r?\n/);
      report(at, error(`${definition.name}/${code}`, text, ...notes), { focus: placeOfView(place) });
    },
  };
}

function literalFor(cx: TypeContext, value: Api.LiteralValue): Type {
  if (typeof value === "string") return literalOf(value, strType(cx));
  if (typeof value === "boolean") return literalOf(value, boolType(cx));
  const integer = BigInt(value);
  return literalOf(Number.isSafeInteger(Number(integer)) ? Number(integer) : integer, intType(cx));
}

function instanceNamed(cx: Context, className: string, args: readonly Type[]): Type {
  const cls = classWithFullName(cx.module, className);
  if (cls === undefined) throw new Error(`there is no class "${className}"`);
  if (args.length === 0) return instanceWithAnyArgs(cx, cls);
  const parameters = classTypeParameters(cls);
  if (args.length !== parameters.length && parameters.every(({ kind }) => kind !== TypeKind.TypeVarTuple))
    throw new Error(`"${className}" takes ${parameters.length} type arguments, not ${args.length}`);
  return instanceOf(cls, args);
}

/** The longest prefix that is a module is taken as one, and the rest as classes inside each other. */
function classWithFullName(viewer: Module, fullName: string): ClassHandle | undefined {
  for (const prefix of withAncestors(fullName).slice(0, -1).reverse()) {
    const module = prefix === viewer.fullName ? viewer : importModule(viewer, prefix);
    if (module === undefined) continue;
    const [first, ...nested] = fullName.slice(prefix.length + 1).split(".");
    return nested.reduce(
      (outer, name) => outer && classNamedBy(classBodySymbol(outer, name)),
      classNamedBy(moduleMember(module, first, undefined)?.referent),
    );
  }
  return undefined;
}
