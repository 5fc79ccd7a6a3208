// A `def` in an `if` or `try` may define a name again. The first definition gives the name its type, and later ones
// must agree with it: exactly if the first is a plain function, and as an assignment would if it is anything else.

import { functionGroup } from "../../declarations/functions/group";
import { signatureOf } from "../../declarations/functions/signature";
import { meaningOf, SymbolMeaning } from "../../declarations/meaning";
import { variableInfo } from "../../declarations/variables/variable";
import { functionRedefinesVariable, variantsDiffer } from "../../diagnostics/messages/functions";
import { ReferentKind } from "../../names/handles";
import { isDefiningTarget } from "../../names/lookup";
import { resolveSymbol } from "../../names/resolve";
import { functionSyntax } from "../../names/syntax-access";
import { headerOf } from "../../syntax/shapes";
import type { Span } from "../../text/span";
import { NONE } from "../../types/create";
import { showPair } from "../../types/printing/show";
import { isSameType } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { isFunctionLike } from "../../types/shapes/signatures";
import type { Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import { silently } from "../checker";
import { expectSubtype } from "../expressions/expression";
import { typeOfReferent } from "../expressions/references";
import { decoratedType } from "./decorators";
import type { DefinitionSite } from "./site";

export function checkRedefinition(c: Checker, site: DefinitionSite, decorated: Type): void {
  const { symbol, node, name } = site;
  if (symbol === undefined || name === "_" || site.run.length > 1 || !site.declaration?.isConditional) return;
  // What a decorator has turned into some other object is not compared.
  if (isDefiningTarget(symbol, node.name) || !isFunctionLike(properType(c, decorated))) return;
  const original = resolveSymbol(symbol);
  if (original.kind !== ReferentKind.Symbol) return;
  const meaning = meaningOf(original);
  const at = headerOf(node);
  if (meaning === SymbolMeaning.Function) {
    const group = functionGroup(original);
    if (group.first === site.scope || group.overloads.length > 1 || group.setter !== undefined) return;
    if (functionSyntax(group.first).decorators.length > 0) {
      checkAssignable(c, name, decorated, decoratedType(group.first), at);
      return;
    }
    const first = signatureOf(group.first);
    if (decorated.kind !== TypeKind.Any && !isSameType(c, decorated, first))
      c.report(at, variantsDiffer(name, ...showPair(c, first, decorated)));
  } else if (meaning === SymbolMeaning.Variable) {
    const type = silently(c, () => typeOfReferent(c, original, at));
    // After `f = None` the definition is what gives the variable its type.
    if (type !== NONE || variableInfo(original).declared !== undefined) checkAssignable(c, name, decorated, type, at);
  }
}

function checkAssignable(c: Checker, name: string, type: Type, original: Type, at: Span): void {
  expectSubtype(c, type, original, at, (actual, expected) => functionRedefinesVariable(name, actual, expected));
}
