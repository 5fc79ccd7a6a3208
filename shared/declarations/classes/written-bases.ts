// What each base in a class statement stands for, by its name alone.

import { defineQuery } from "../../engine/query";
import { ReferentKind, type Scope, type SymbolHandle } from "../../names/handles";
import { canonicalName, fullNameOf, resolveName } from "../../names/resolve";
import { classSyntax } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { Expression } from "../../syntax/tree";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import type { ClassHandle } from "../../types/class-handle";
import { aliasSyntaxOf } from "../aliases/alias";
import { meaningOf, SymbolMeaning } from "../meaning";
import { definingCallOf, specialFormOf } from "../special-forms";
import { headOf, positionalValues, subscriptItems, unquoted } from "../syntax-shapes";
import { anyHeldBy } from "../type-expressions/unknown-names";
import { pluginClassOfVariable } from "../type-hooks";
import { classNamedBy, resolveTypeName } from "../type-names";
import { classOfBaseCall, classOfScope, namedClass } from "./handles";

export type BaseRole =
  | "class"
  | "any"
  /** Not a class, or a class that can't be worked out. It counts as `Any`. */
  | "invalid"
  | "Generic"
  | "Protocol"
  | "TypedDict"
  | "NamedTuple";

interface BaseMeaning {
  readonly role: BaseRole;
  readonly cls: ClassHandle | undefined;
}

export interface WrittenBase extends BaseMeaning {
  readonly node: Expression;
}

const ANY_BASE: BaseMeaning = { role: "any", cls: undefined };
const INVALID_BASE: BaseMeaning = { role: "invalid", cls: undefined };

const WITH_METACLASS: ReadonlySet<string> = new Set([
  "six.with_metaclass",
  "future.utils.with_metaclass",
  "past.utils.with_metaclass",
]);

/** The arguments of `six.with_metaclass(Meta, Base)`, where that call is the only base. */
export function withMetaclassArguments(header: Scope): readonly Expression[] | undefined {
  const bases = positionalValues(classSyntax(header).args);
  const [call] = bases;
  if (bases.length !== 1 || call.kind !== NodeKind.Call || call.args.length === 0) return undefined;
  const values = positionalValues(call.args);
  const isCompatibilityCall = WITH_METACLASS.has(fullNameOf(header.parent ?? header, call.callee) ?? "");
  return isCompatibilityCall && values.length === call.args.length ? values : undefined;
}

export function writtenBases(header: Scope): WrittenBase[] {
  const { args } = classSyntax(header);
  if (args.length === 0) return [];
  const wrapped = withMetaclassArguments(header);
  if (wrapped !== undefined) return wrapped.slice(1).map((node) => ({ node, ...meaningOfBase(node, header) }));
  const bases: WrittenBase[] = [];
  args.forEach(({ kind, value: node }, index) => {
    if (kind === ArgumentKind.Star) bases.push({ node, ...INVALID_BASE });
    if (kind !== ArgumentKind.Positional) return;
    const call = definingCallOf(header.parent ?? header, node);
    const isNamedTuple = call === "NamedTuple" || call === "namedtuple" || call === "TypedDict";
    bases.push(
      isNamedTuple
        ? { node, role: "class", cls: classOfBaseCall(header, index) }
        : { node, ...meaningOfBase(node, header) },
    );
  });
  return bases;
}

/** In `class Config(Config)` inside a class or a function, the base is the `Config` from further out. */
export function scopeOfBase(node: Expression, header: Scope): Scope {
  const scope = header.parent ?? header;
  const head = headOf(node);
  if (head.kind !== NodeKind.Name || head.id !== header.name || scope.parent === undefined) return scope;
  const isOwnName = classNamedBy(resolveName(scope, head)) === classOfScope(header);
  return isOwnName && resolveName(scope.parent, head) !== undefined ? scope.parent : scope;
}

function meaningOfBase(node: Expression, header: Scope): BaseMeaning {
  return classBehind(node, scopeOfBase(node, header), header);
}

/** The class that a type expression is an instance of, with aliases followed. */
export function classBehind(expression: Expression, scope: Scope, header: Scope | undefined): BaseMeaning {
  const node = unquoted(expression);
  const head = headOf(node);
  const referent = resolveTypeName(scope, head, header);
  if (referent === undefined) return dottedName(head) === undefined ? INVALID_BASE : ANY_BASE;
  if (referent.kind === ReferentKind.Module) return INVALID_BASE;
  const meaning = meaningOf(referent);
  if (meaning === SymbolMeaning.UnresolvedImport) return ANY_BASE;
  const form = specialFormOf(referent);
  switch (form) {
    case undefined:
      break;
    case "Generic":
    case "Protocol":
    case "TypedDict":
      return { role: form, cls: undefined };
    case "Any":
      return ANY_BASE;
    case "Tuple":
      return { role: "class", cls: namedClass(scope.module.program, "builtins.tuple") };
    case "Annotated":
      return head === node ? INVALID_BASE : classBehind(subscriptItems(node)[0] ?? head, scope, header);
    default:
      return INVALID_BASE;
  }
  if (canonicalName(referent) === "typing.NamedTuple") return { role: "NamedTuple", cls: undefined };
  const cls = classNamedBy(referent) ?? pluginClassOfVariable(referent);
  if (cls !== undefined) return { role: "class", cls };
  if (meaning === SymbolMeaning.Alias) return classBehindAlias(referent);
  return meaning === SymbolMeaning.Variable && anyHeldBy(referent, true) ? ANY_BASE : INVALID_BASE;
}

const classBehindAlias = defineQuery(
  "class behind alias",
  (alias: SymbolHandle): BaseMeaning => {
    const syntax = aliasSyntaxOf(alias);
    const meaning = syntax && classBehind(syntax.value, syntax.scope, syntax.header);
    return meaning?.role === "class" || meaning?.role === "any" ? meaning : INVALID_BASE;
  },
  { onCycle: () => INVALID_BASE },
);
