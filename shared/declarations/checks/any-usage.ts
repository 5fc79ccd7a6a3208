// `--disallow-any-explicit` and `--disallow-any-unimported`, on the types that declarations write.

import type { Report } from "../../diagnostics/diagnostic";
import { explicitAnyInDeclaration, unimportedAnyInDeclaration } from "../../diagnostics/messages/type-expressions";
import { optionsOf } from "../../names/fingerprints";
import type { Scope } from "../../names/handles";
import type { Span } from "../../text/span";
import { showType } from "../../types/printing/show";
import { someType } from "../../types/traverse";
import type { Type } from "../../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../../types/type";
import { contextOf } from "../context";

function containsAny(type: Type, reason: AnyReason): boolean {
  return (
    (type.flags & TypeFlags.HasAny) !== 0 &&
    someType(type, (part) => part.kind === TypeKind.Any && part.reason === reason)
  );
}

export function checkExplicitAny(types: readonly Type[], scope: Scope, at: Span, report: Report): void {
  const isForbidden = optionsOf(scope.module).disallowAnyExplicit && scope.module.origin !== "typeshed";
  if (isForbidden && types.some((type) => containsAny(type, AnyReason.Explicit)))
    report(at, explicitAnyInDeclaration());
}

/** `what` names the thing that has the type, as in "The return type". */
export function checkUnimportedAny(types: readonly Type[], what: string, scope: Scope, at: Span, report: Report): void {
  const cx = contextOf(scope.module);
  const tainted = cx.options.disallowAnyUnimported
    ? types.find((type) => containsAny(type, AnyReason.Unimported))
    : undefined;
  if (tainted !== undefined) report(at, unimportedAnyInDeclaration(what, showType(cx, tainted)));
}

export function checkWrittenAny(types: readonly Type[], what: string, scope: Scope, at: Span, report: Report): void {
  checkExplicitAny(types, scope, at, report);
  checkUnimportedAny(types, what, scope, at, report);
}
