import { ReferentKind, type Scope, ScopeKind, type SymbolHandle } from "../../names/handles";
import { leadsBackTo } from "../../names/import-graph";
import { isMissingSubmodule } from "../../names/module-members";
import { functionSyntax } from "../../names/syntax-access";
import { hasAnnotations } from "../../syntax/shapes";
import type { Expression } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import { isInstanceNamed } from "../../types/builtins";
import { anyType, ERROR_ANY, isDynamic, SPECIAL_ANY, UNANNOTATED_ANY } from "../../types/create";
import type { AnyType, Type } from "../../types/type";
import { AnyReason, TypeKind } from "../../types/type";
import { meaningOf, SymbolMeaning } from "../meaning";
import { resolveTypeName } from "../type-names";
import { typeServedByModule } from "../values";
import { variableInfo, variableQualifiers, variableTypeOf } from "../variables/variable";
import type { TypeSite } from "./site";
import { isRejected } from "./site";

/** A variable that is declared `Any` may hold any class, so it passes for a type. */
export function anyHeldBy(symbol: SymbolHandle, allowAnyClass: boolean): AnyType | undefined {
  const { declared } = variableInfo(symbol);
  if (declared === undefined || isRejected(declared)) return undefined;
  // The parameters of a function without annotations are declared as nothing at all.
  const isUndeclared =
    declared === UNANNOTATED_ANY &&
    symbol.binder.kind === ScopeKind.Function &&
    !hasAnnotations(functionSyntax(symbol.binder));
  return isUndeclared ? undefined : anyStandingFor(declared, allowAnyClass);
}

/**
 * So does one that is inferred to be `Any`, but only outside its own import cycle: mypy has finished with its module
 * by then.
 */
export function anyInferredFor(symbol: SymbolHandle, site: TypeSite): AnyType | undefined {
  const [owner, viewer] = [symbol.module, site.scope.module];
  const isUnfinished = owner === viewer || (owner.origin === viewer.origin && leadsBackTo(owner, viewer));
  if ((isUnfinished && !site.seesInferredTypes) || variableQualifiers(symbol).hasDeclaredType) return undefined;
  const inferred = variableTypeOf(symbol);
  return inferred && anyStandingFor(inferred, site.within === "base class");
}

function anyStandingFor(held: Type, allowAnyClass: boolean): AnyType | undefined {
  if (isDynamic(held)) return anyType(AnyReason.Unimported);
  const isAnyClass =
    isInstanceNamed(held, "builtins.type") || (held.kind === TypeKind.TypeOf && held.item.kind === TypeKind.Any);
  return allowAnyClass && isAnyClass ? SPECIAL_ANY : undefined;
}

/** The `Any` that a dotted name stands for when it can't be followed to its end, and that is no error. */
export function anyBehindName(node: Expression, scope: Scope, header: Scope | undefined): AnyType | undefined {
  if (node.kind !== NodeKind.Attribute) return undefined;
  if (node.name.id === "") return ERROR_ANY;
  const owner = resolveTypeName(scope, node.value, header);
  if (owner === undefined) return anyBehindName(node.value, scope, header);
  if (owner.kind === ReferentKind.Symbol) {
    return meaningOf(owner) === SymbolMeaning.Variable ? anyHeldBy(owner, false) : undefined;
  }
  if (isMissingSubmodule(owner, node.name.id, scope.module)) return anyType(AnyReason.Unimported);
  const served = typeServedByModule(owner);
  return served?.kind === TypeKind.Any ? anyType(AnyReason.Unimported) : undefined;
}
