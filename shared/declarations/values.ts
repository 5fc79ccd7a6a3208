// The type that a name has as an expression.

import { ignoreReports } from "../diagnostics/diagnostic";
import { defineQuery } from "../engine/query";
import type { Referent } from "../names/handles";
import { type Module, ReferentKind, type SymbolHandle } from "../names/handles";
import { importFailure } from "../names/resolve";
import { ownSymbol } from "../names/syntax-access";
import { isAtLeastPython } from "../project/options";
import { NodeKind } from "../syntax/tree";
import { functionFallback, namedInstance, objectType } from "../types/builtins";
import type { ClassHandle } from "../types/class-handle";
import type { TypeContext } from "../types/context";
import {
  anyType,
  copyCallable,
  copyInstance,
  ERROR_ANY,
  instanceOf,
  NONE,
  overloadedOf,
  SPECIAL_ANY,
  typeOf,
} from "../types/create";
import { properType } from "../types/shapes/aliases";
import { isFunctionLike, signaturesOf } from "../types/shapes/signatures";
import { substituteInstance } from "../types/substitute";
import type { Instance, Type } from "../types/type";
import { AnyReason, TypeKind } from "../types/type";
import { aliasDefinition, aliasSyntaxOf, bareAliasClass, isDeclaredAlias } from "./aliases/alias";
import { constructorType } from "./classes/constructor";
import { classOfSymbol, namedClass } from "./classes/handles";
import { classHierarchy } from "./classes/hierarchy";
import { contextOf } from "./context";
import { functionGroup, functionTypeOf } from "./functions/group";
import { declaredReturnType } from "./functions/signature";
import { classVariableSymbols } from "./generics/class-parameters";
import { variableShape } from "./generics/type-variable";
import { meaningOf, SymbolMeaning } from "./meaning";
import { specialFormOf } from "./special-forms";
import { headOf } from "./syntax-shapes";
import { evaluateClassOrAlias } from "./type-expressions/type-arguments";
import { resolveTypeName } from "./type-names";
import { variableTypeOf } from "./variables/variable";

/** Absent where a variable's or a decorated function's type depends on itself. */
export function valueTypeOf(referent: Referent): Type | undefined {
  if (referent.kind === ReferentKind.Module) {
    return copyInstance(namedInstance(contextOf(referent), "types.ModuleType"), { module: referent });
  }
  switch (meaningOf(referent)) {
    case SymbolMeaning.Variable:
      return variableTypeOf(referent);
    case SymbolMeaning.Function:
      return functionTypeOf(referent);
    case SymbolMeaning.Alias:
      return aliasValueType(referent);
    case SymbolMeaning.TypeVariable: {
      const cx = contextOf(referent.module);
      return variableShape(referent)?.form === "TypeVar" ? namedInstance(cx, "typing.TypeVar") : objectType(cx);
    }
    case SymbolMeaning.UnresolvedImport:
      return unresolvedImportType(referent);
    default: {
      const cls = classOfSymbol(referent);
      return cls ? classValueType(cls) : variableTypeOf(referent);
    }
  }
}

export function unresolvedImportType(symbol: SymbolHandle): Type {
  const failure = importFailure(symbol);
  return (
    (failure?.cause === "getattr" ? typeServedByModule(failure.getattr.module) : undefined) ??
    anyType(AnyReason.Unimported)
  );
}

/** What a module's `__getattr__` gives for the names that the module lacks. */
export function typeServedByModule(module: Module): Type | undefined {
  const getattr = ownSymbol(module.scope, "__getattr__");
  if (getattr === undefined) return undefined;
  return meaningOf(getattr) === SymbolMeaning.Function ? declaredReturnType(functionGroup(getattr).first) : SPECIAL_ANY;
}

export const aliasValueType = defineQuery(
  "alias value",
  (symbol: SymbolHandle): Type => {
    const cx = contextOf(symbol.module);
    const cls = bareAliasClass(symbol);
    if (cls !== undefined) return constructorType(cls);
    const syntax = aliasSyntaxOf(symbol);
    if (isDeclaredAlias(syntax)) {
      return namedInstance(
        cx,
        cx.options.pythonVersion[1] >= 12 ? "typing.TypeAliasType" : "typing_extensions.TypeAliasType",
      );
    }
    const isAnnotated =
      syntax !== undefined && specialFormOf(resolveTypeName(syntax.scope, headOf(syntax.value))) === "Annotated";
    if (isAnnotated && cx.options.rules.specialFormsAreNoClasses) return namedInstance(cx, "typing._SpecialForm");
    const { parameters, target } = aliasDefinition(symbol);
    const site = { scope: symbol.binder, report: ignoreReports };
    const type = properType(
      cx,
      parameters.length > 0 ? evaluateClassOrAlias(symbol, undefined, { start: 0, end: 0 }, site) : target,
    );
    if (type.kind === TypeKind.Union && syntax?.value.kind === NodeKind.Binary && isAtLeastPython(cx.options, 3, 10)) {
      return instanceOf(namedClass(cx.program, "types.UnionType"), type.items);
    }
    return runtimeObjectOf(cx, type);
  },
  { onCycle: () => ERROR_ANY },
);

/** The type of the object that a type expression such as `list[int]` evaluates to. */
export function runtimeObjectOf(cx: TypeContext, spelled: Type): Type {
  const type = properType(cx, spelled);
  if (type.kind === TypeKind.Any) return SPECIAL_ANY;
  if (type.kind === TypeKind.None) return typeOf(NONE);
  const isClass =
    type.kind === TypeKind.TypedDict ||
    (type.kind === TypeKind.Tuple && type.fallback.cls.fullName !== "builtins.tuple");
  const instance = type.kind === TypeKind.Instance ? type : isClass ? type.fallback : undefined;
  return instance ? specializedConstructor(cx, instance) : namedInstance(cx, "typing._SpecialForm");
}

/** The class object `C[int]`: the constructor of `C`, with the class's parameters given. */
export function specializedConstructor(cx: TypeContext, instance: Instance): Type {
  const type = constructorType(instance.cls);
  if (!isFunctionLike(type) || classVariableSymbols(instance.cls).length === 0) return type;
  const items = signaturesOf(type).map((item) => {
    const variables = item.variables.filter((variable) => variable.owner !== instance.cls);
    const applied = substituteInstance(cx, copyCallable(item, { variables }), instance);
    return applied.kind === TypeKind.Callable ? applied : item;
  });
  return overloadedOf(items);
}

function classValueType(cls: ClassHandle): Type {
  const type = constructorType(cls);
  if (cls.origin.form !== "call" || type.kind !== TypeKind.Callable) return type;
  // By the specification, what `NewType` returns can be called but is no class.
  const cx = contextOf(cls.module);
  const isFunction = cx.options.rules.specialFormsAreNoClasses && classHierarchy(cls).isNewType;
  return isFunction ? copyCallable(type, { fallback: functionFallback(cx), constructs: undefined }) : type;
}
