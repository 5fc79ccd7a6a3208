// The plugin interface, and the places where checking asks it. Plugins come from the workspace, through `Services`.

import { type ClassHooks, transformersOf } from "../declarations/class-hooks";
import type { Member } from "../declarations/classes/members";
import { servicesOf } from "../declarations/context";
import type { TypeHooks } from "../declarations/type-hooks";
import { defineQuery } from "../engine/query";
import type { Scope } from "../names/handles";
import type { Program } from "../names/program";
import type { ClassDef, Expression, FunctionDef } from "../syntax/tree";
import type { Span } from "../text/span";
import type { ClassHandle } from "../types/class-handle";
import type { Type } from "../types/type";
import type { CallArgument, CallResult } from "./calls/argument";
import type { Checker } from "./checker";

export interface PluginCall {
  /** Of the function or class called, or for a method the receiver's class and then the method's name. */
  readonly fullName: string;
  readonly args: readonly CallArgument[];
  readonly at: Span;
  readonly callee: Type;
  readonly receiver: Type | undefined;
  readonly expected: Type | undefined;
}

/** Checks the call in the usual way, against another callee if one is given. */
export type DefaultCall = (callee?: Type) => CallResult;

/** Changes a signature by passing one to `byDefault`, and a result by returning another. */
export type CallHook = (c: Checker, call: PluginCall, byDefault: DefaultCall) => CallResult;

export interface PluginAttribute {
  readonly receiver: Type;
  readonly member: Member;
  /** The type that it has without the plugin. */
  readonly type: Type;
  readonly isWrite: boolean;
  readonly at: Span;
}

export type AttributeHook = (c: Checker, attribute: PluginAttribute) => Type;

export interface Plugin extends ClassHooks, TypeHooks {
  /** By the full name of what is called. */
  readonly calls?: Readonly<Record<string, CallHook>>;
  /** By the last part of that name, for a hook that decides for itself. These wrap each other and that of `calls`. */
  readonly callsNamed?: Readonly<Record<string, CallHook>>;
  /** By the full name of the attribute, in the class that defines it. */
  readonly attributes?: Readonly<Record<string, AttributeHook>>;
  /** What may be assigned to a member of a class that the plugin transforms, if not its own type. */
  writeType?(member: Member, receiver: Type): Type | undefined;
  /** Reports on a class that the plugin transforms, and on the statements in its body other than `def`. */
  checkClass?(c: Checker, cls: ClassHandle, node: ClassDef): void;
  /** Reports on one `def` in such a class. */
  checkMethod?(c: Checker, cls: ClassHandle, definition: Scope, node: FunctionDef): void;
  /** Whether a method's decorator in such a class is the plugin's to read, and leaves the method as it is. */
  consumesDecorator?(cls: ClassHandle, decorator: Expression): boolean;
}

interface HookTables {
  readonly calls: ReadonlyMap<string, CallHook>;
  readonly callsNamed: ReadonlyMap<string, readonly CallHook[]>;
  readonly attributes: ReadonlyMap<string, AttributeHook>;
  /** The last part of each name that has a hook, which rules most names out before they are spelled in full. */
  readonly lastNames: ReadonlySet<string>;
}

const hookTables = defineQuery("hooks", (program: Program): HookTables => {
  const plugins: readonly Plugin[] = servicesOf(program).plugins;
  const weakestFirst = plugins.toReversed();
  const callsNamed = new Map<string, CallHook[]>();
  for (const [name, hook] of plugins.flatMap((plugin) => Object.entries(plugin.callsNamed ?? {})))
    callsNamed.set(name, [...(callsNamed.get(name) ?? []), hook]);
  const calls = new Map(weakestFirst.flatMap((plugin) => Object.entries(plugin.calls ?? {})));
  const attributes = new Map(weakestFirst.flatMap((plugin) => Object.entries(plugin.attributes ?? {})));
  const lastNames = new Set([...calls.keys(), ...callsNamed.keys(), ...attributes.keys()].map(unqualifiedName));
  return { calls, callsNamed, attributes, lastNames };
});

export function mayHaveHook(program: Program, lastName: string): boolean {
  return hookTables(program).lastNames.has(lastName);
}

/** The name by which plugins know a method. Absent where none has a hook for it. */
export function hookedMethodName(c: Checker, cls: ClassHandle | undefined, name: string): string | undefined {
  return cls !== undefined && mayHaveHook(c.program, name) ? `${cls.fullName}.${name}` : undefined;
}

export function hasCallHook(c: Checker, fullName: string): boolean {
  const { calls, callsNamed } = hookTables(c.program);
  return calls.has(fullName) || (callsNamed.size > 0 && callsNamed.has(unqualifiedName(fullName)));
}

export function unqualifiedName(fullName: string): string {
  return fullName.slice(fullName.lastIndexOf(".") + 1);
}

export function pluginCallResult(c: Checker, call: PluginCall, byDefault: DefaultCall): CallResult {
  const { calls, callsNamed } = hookTables(c.program);
  const hooks = [...(callsNamed.get(unqualifiedName(call.fullName)) ?? []), calls.get(call.fullName)];
  const from = (index: number, callee: Type): CallResult =>
    hooks[index]?.(c, { ...call, callee }, (changed = callee) => from(index + 1, changed)) ?? byDefault(callee);
  return from(0, call.callee);
}

export function pluginAttributeType(
  c: Checker,
  receiver: Type,
  member: Member,
  type: Type,
  isWrite: boolean,
  at: Span,
): Type {
  const transformers: readonly Plugin[] | undefined = isWrite ? transformersOf(member.owner) : undefined;
  for (const plugin of transformers ?? []) {
    const accepted = plugin.writeType?.(member, receiver);
    if (accepted !== undefined) return accepted;
  }
  const { symbol } = member;
  const hook =
    symbol && mayHaveHook(c.program, symbol.name) ? hookTables(c.program).attributes.get(symbol.fullName) : undefined;
  return hook === undefined ? type : hook(c, { receiver, member, type, isWrite, at });
}

export function checkClassWithPlugins(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const plugins: readonly Plugin[] = transformersOf(cls);
  for (const plugin of plugins) plugin.checkClass?.(c, cls, node);
}

export function checkMethodWithPlugins(c: Checker, cls: ClassHandle, definition: Scope, node: FunctionDef): void {
  const plugins: readonly Plugin[] = transformersOf(cls);
  for (const plugin of plugins) plugin.checkMethod?.(c, cls, definition, node);
}

export function isConsumedDecorator(cls: ClassHandle, decorator: Expression): boolean {
  const plugins: readonly Plugin[] = transformersOf(cls);
  return plugins.some((plugin) => plugin.consumesDecorator?.(cls, decorator));
}
