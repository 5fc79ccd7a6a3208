// `MISSING = sentinel("MISSING")`, a type with one value. It is modelled as the only member of an enum of its own, so
// that `is` narrows it. `ABSENT = MISSING` is a second name for the same sentinel.

import { defineQuery } from "../../engine/query";
import { optionsOf } from "../../names/fingerprints";
import { ReferentKind, ScopeKind, type SymbolHandle } from "../../names/handles";
import { ArgumentKind, NodeKind } from "../../syntax/tree";
import { SENTINEL_CLASSES } from "../../types/class-handle";
import { instanceOf, literalOf } from "../../types/create";
import type { LiteralType } from "../../types/type";
import { definingAssignment } from "../meaning";
import { isReference } from "../syntax-shapes";
import { classNamedBy, resolveTypeName } from "../type-names";
import { syntheticClass } from "./handles";

export function sentinelType(symbol: SymbolHandle): LiteralType | undefined {
  const mayBeOne = symbol.binder.target.kind !== ScopeKind.Function && optionsOf(symbol.module).rules.sentinelsAreTypes;
  return mayBeOne ? declaredSentinel(symbol) : undefined;
}

const declaredSentinel = defineQuery(
  "sentinel",
  (symbol: SymbolHandle): LiteralType | undefined => {
    const { value, annotation } = definingAssignment(symbol) ?? {};
    if (value === undefined) return undefined;
    if (annotation !== undefined && !optionsOf(symbol.module).rules.sentinelsMayBeAnnotated) return undefined;
    if (isReference(value)) {
      const other = annotation === undefined ? resolveTypeName(symbol.binder, value) : undefined;
      return other?.kind === ReferentKind.Symbol ? sentinelType(other) : undefined;
    }
    if (value.kind !== NodeKind.Call) return undefined;
    const name = value.args.at(0);
    if (name?.kind !== ArgumentKind.Positional || name.value.kind !== NodeKind.Str) return undefined;
    const base = classNamedBy(resolveTypeName(symbol.binder, value.callee));
    if (base === undefined || !SENTINEL_CLASSES.has(base.fullName)) return undefined;
    const path = symbol.fullName.slice(symbol.module.fullName.length + 1);
    return literalOf(path, instanceOf(syntheticClass(symbol.module, path, [instanceOf(base)])));
  },
  { onCycle: () => undefined },
);
