// Unfolding recursive aliases.

import type { AliasDefinition, TypeContext } from "../context";
import { ERROR_ANY } from "../create";
import { bindArguments, substitute } from "../substitute";
import type { AliasType, ProperType, Type } from "../type";
import { TypeKind } from "../type";

/** More aliases than this in a row, with no class or union between them, can only be a definition like `A = A`. */
const MAX_ALIAS_CHAIN = 50;

/** The type with any alias at its top unfolded. Call it before switching on `kind`. */
export function properType(cx: TypeContext, type: Type): ProperType {
  return type.kind === TypeKind.Alias ? unfoldAlias(cx, type) : type;
}

function unfoldAlias(cx: TypeContext, alias: AliasType): ProperType {
  let type: Type = alias;
  for (let step = 0; type.kind === TypeKind.Alias; step++) {
    if (step === MAX_ALIAS_CHAIN) return ERROR_ANY;
    const { parameters, target }: AliasDefinition = cx.facts.aliasDefinition(type.alias);
    type = parameters.length === 0 ? target : substitute(cx, target, bindArguments(cx, parameters, type.args));
  }
  return type;
}
