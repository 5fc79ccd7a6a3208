// `MISSING = Sentinel("MISSING")`, which by the specification is a type with one value. It is modelled as the
// only member of an enum of its own, so that `is` narrows it.

import { optionsOf } from "../../names/fingerprints";
import { ScopeKind, type SymbolHandle } from "../../names/handles";
import type { ClassHandle } from "../../types/class-handle";
import { instanceOf, literalOf } from "../../types/create";
import type { LiteralType } from "../../types/type";
import { definingCallSyntax } from "../meaning";
import { classNamedBy, resolveTypeName } from "../type-names";
import { syntheticClass } from "./handles";

const SENTINEL_CLASSES: ReadonlySet<string> = new Set([
  "typing_extensions.Sentinel",
  "typing_extensions.sentinel",
  "builtins.sentinel",
]);

export function sentinelType(symbol: SymbolHandle): LiteralType | undefined {
  if (symbol.binder.target.kind === ScopeKind.Function || !optionsOf(symbol.module).rules.sentinelsAreTypes)
    return undefined;
  const call = definingCallSyntax(symbol);
  const base = call && classNamedBy(resolveTypeName(symbol.binder, call.callee));
  if (base === undefined || !SENTINEL_CLASSES.has(base.fullName)) return undefined;
  const path = symbol.fullName.slice(symbol.module.fullName.length + 1);
  return literalOf(path, instanceOf(syntheticClass(symbol.module, path, [instanceOf(base)])));
}

export function isSentinelClass({ origin }: ClassHandle): boolean {
  return origin.form === "synthetic" && origin.bases.length === 1 && SENTINEL_CLASSES.has(origin.bases[0].cls.fullName);
}
