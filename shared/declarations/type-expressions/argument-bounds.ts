// Rules on a use of a class or alias that change no type, and so run only where errors are reported.

import {
  argumentNotAmongValues,
  argumentOutsideBound,
  deprecatedClassInType,
} from "../../diagnostics/messages/type-expressions";
import type { SymbolHandle } from "../../names/handles";
import { resolveSymbol } from "../../names/resolve";
import { enclosingClass, ownSymbol } from "../../names/syntax-access";
import { isCodeEnabled } from "../../project/options";
import type { Span } from "../../text/span";
import { isInstanceNamed } from "../../types/builtins";
import type { TypeContext } from "../../types/context";
import { showType } from "../../types/printing/show";
import { isSameType, isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import type { Substitution } from "../../types/substitute";
import { bindArguments } from "../../types/substitute";
import { someType } from "../../types/traverse";
import type { Type, TypeVariable, TypeVarType } from "../../types/type";
import { TypeKind } from "../../types/type";
import { deprecationOf } from "../functions/group";
import { classTypeParameters } from "../generics/class-parameters";
import { meaningOf, SymbolMeaning } from "../meaning";
import type { TypeSite } from "./site";
import { siteContext } from "./site";

/** Whether each argument is within its parameter's bound, or is one of its values. */
export function checkArgumentBounds(
  name: string,
  parameters: readonly TypeVariable[],
  args: readonly Type[],
  at: Span,
  site: TypeSite,
): boolean {
  const cx = siteContext(site);
  let isValid = true;
  let bindings: Substitution | undefined;
  for (const parameter of parameters) {
    if (parameter.kind !== TypeKind.TypeVar) continue;
    if (parameter.values.length === 0 && isInstanceNamed(parameter.upperBound, "builtins.object")) continue;
    bindings ??= bindArguments(cx, parameters, args);
    const argument = bindings.get(parameter.variableId);
    if (argument === undefined || fitsParameter(cx, argument, parameter, site)) continue;
    isValid = false;
    const shown = showType(cx, argument);
    const values = parameter.values.map((value) => showType(cx, value));
    const bound = showType(cx, parameter.upperBound);
    site.report(
      at,
      values.length > 0 ? argumentNotAmongValues(shown, name, values) : argumentOutsideBound(shown, name, bound),
    );
  }
  return isValid;
}

function fitsParameter(cx: TypeContext, argument: Type, parameter: TypeVarType, site: TypeSite): boolean {
  const type = properType(cx, argument);
  if (type.kind === TypeKind.Any) return true;
  // What an old-style alias passes on is checked where the alias is used.
  if (site.within === "alias" && type.kind === TypeKind.TypeVar) return true;
  if (parameter.values.length === 0) return isSubtype(cx, type, parameter.upperBound);
  const candidates = type.kind === TypeKind.TypeVar ? type.values : [type];
  const isListed = (candidate: Type): boolean =>
    candidate.kind === TypeKind.Any ||
    parameter.values.some((value) => value.kind === TypeKind.Any || isSameType(cx, candidate, value));
  return candidates.length > 0 && candidates.every(isListed);
}

/** Checks the classes inside an alias, now that its parameters have their values. */
export function checkExpandedBounds(type: Type, at: Span, site: TypeSite): void {
  someType(type, (part) => {
    if (part.kind !== TypeKind.Instance || part.args.length === 0) return false;
    return !checkArgumentBounds(part.cls.name, classTypeParameters(part.cls), part.args, at, site);
  });
}

export function checkDeprecatedType(symbol: SymbolHandle, at: Span, site: TypeSite): void {
  const { options } = siteContext(site);
  if (!isCodeEnabled(options, "deprecated") || meaningOf(symbol) !== SymbolMeaning.Class) return;
  const reason = deprecationOf(symbol);
  if (reason === undefined || enclosingClass(site.scope)?.fullName === symbol.fullName) return;
  const { fullName } = symbol;
  if (options.deprecatedCallsExclude.some((prefix) => fullName === prefix || fullName.startsWith(`${prefix}.`))) return;
  // A name that was imported has been reported at its import.
  const local = ownSymbol(site.scope.module.scope, symbol.name);
  if (local !== undefined && local !== symbol && resolveSymbol(local) === symbol) return;
  site.report(at, deprecatedClassInType(fullName, reason, options.reportDeprecatedAsNote));
}
