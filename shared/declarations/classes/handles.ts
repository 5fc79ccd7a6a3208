// The one handle of each class. The queries that make them read nothing, so they never run twice.

import type { Report } from "../../diagnostics/diagnostic";
import { definePairQuery, defineQuery } from "../../engine/query";
import { DeclarationKind } from "../../names/declaration";
import type { Module, Scope, SymbolHandle } from "../../names/handles";
import { librarySymbol } from "../../names/module-members";
import type { Program } from "../../names/program";
import { classSyntax, declarationsOf, ownSymbol, scopeOf } from "../../names/syntax-access";
import type { CallExpr, Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { ClassHandle } from "../../types/class-handle";
import type { Instance, NamedType } from "../../types/type";
import { classTypeParameters, classVariableSymbols } from "../generics/class-parameters";
import { variablesBySymbol } from "../generics/scoping";
import { definingCallSyntax, meaningOf, SymbolMeaning } from "../meaning";
import type { DefiningCall } from "../special-forms";
import { definingCallOf } from "../special-forms";
import type { TypeHost, TypeSite } from "../type-expressions/site";
import { classNamedBy } from "../type-names";

export const classOfScope = defineQuery(
  "class",
  (scope: Scope): ClassHandle =>
    new ClassHandle(scope.module, scope.name, scope.fullName, { form: "statement", scope }),
);

const classOfCall = defineQuery(
  "class of call",
  (symbol: SymbolHandle): ClassHandle =>
    new ClassHandle(symbol.module, symbol.name, symbol.fullName, { form: "call", symbol }),
);

/** The class that a call among a class statement's bases makes. */
export const classOfBaseCall = definePairQuery(
  "class of base",
  (scope: Scope, index: number): ClassHandle =>
    new ClassHandle(scope.module, scope.name, `${scope.fullName}@${index}`, { form: "base-call", scope, index }),
);

export const classOfSymbol = defineQuery("class of symbol", (symbol: SymbolHandle): ClassHandle | undefined => {
  const declaration = declarationsOf(symbol).at(0);
  if (declaration?.kind === DeclarationKind.Class) return classOfScope(scopeOf(symbol.binder, declaration.statement));
  return meaningOf(symbol) === SymbolMeaning.Class ? classOfCall(symbol) : undefined;
});

/** The name that stands for a class. Absent for one that has none, or whose name was taken before it. */
export function symbolOfClass(cls: ClassHandle): SymbolHandle | undefined {
  const { origin } = cls;
  if (origin.form === "call") return origin.symbol;
  const symbol = origin.form === "statement" ? origin.scope.parent?.symbol(cls.name) : undefined;
  return symbol !== undefined && classOfSymbol(symbol) === cls ? symbol : undefined;
}

/** A class of the standard library. */
export const namedClass = definePairQuery("named class", (program: Program, fullName: string): ClassHandle => {
  const symbol = librarySymbol(program, fullName);
  const cls = symbol && (classOfSymbol(symbol) ?? classNamedBy(symbol));
  if (cls === undefined) throw new Error(`the standard library's stubs have no class ${fullName}`);
  return cls;
});

const syntheticClasses = defineQuery("synthetic classes", (_module: Module): Map<string, ClassHandle> => new Map());

/** A class that no statement defines. The same arguments give the same handle. */
export function syntheticClass(
  module: Module,
  name: string,
  bases: readonly Instance[],
  members: readonly NamedType[] = [],
): ClassHandle {
  const key = JSON.stringify([
    name,
    bases.map((base) => base.id),
    members.map((member) => [member.name, member.type.id]),
  ]);
  const classes = syntheticClasses(module);
  let cls = classes.get(key);
  if (cls === undefined) {
    cls = new ClassHandle(module, name, `${module.fullName}.${name}`, { form: "synthetic", bases, members });
    classes.set(key, cls);
  }
  return cls;
}

/** The call that defines a class, and the scope that it is written in. */
export interface ClassCall {
  readonly form: DefiningCall;
  readonly call: CallExpr;
  readonly scope: Scope;
}

export function classCallOf({ origin }: ClassHandle): ClassCall | undefined {
  if (origin.form !== "call" && origin.form !== "base-call") return undefined;
  const scope = origin.form === "call" ? origin.symbol.binder : (origin.scope.parent ?? origin.scope);
  const call =
    origin.form === "call" ? definingCallSyntax(origin.symbol) : classSyntax(origin.scope).args.at(origin.index)?.value;
  const form = definingCallOf(scope, call);
  return call?.kind === NodeKind.Call && form !== undefined ? { form, call, scope } : undefined;
}

export function classBodySymbol({ origin }: ClassHandle, name: string): SymbolHandle | undefined {
  return origin.form === "statement" ? ownSymbol(origin.scope, name) : undefined;
}

/** A field of a named tuple or a TypedDict, as it is written. */
export interface FieldSyntax {
  readonly name: string;
  readonly annotation: Expression | undefined;
  readonly hasDefault: boolean;
  readonly at: Span;
}

/** Where the types of a class's fields are written. */
export function fieldSiteOf(cls: ClassHandle, report: Report, within?: TypeHost): TypeSite {
  const { origin } = cls;
  switch (origin.form) {
    case "statement":
      return { scope: origin.scope, report, within, defining: symbolOfClass(cls) };
    case "call": {
      const ownVariables = within && variablesBySymbol(classVariableSymbols(cls), classTypeParameters(cls));
      return { scope: origin.symbol.binder, report, within, defining: origin.symbol, ownVariables };
    }
    case "base-call":
      return {
        scope: origin.scope.parent ?? origin.scope,
        report,
        within,
        defining: symbolOfClass(classOfScope(origin.scope)),
      };
    default:
      return { scope: cls.module.scope, report, within };
  }
}
