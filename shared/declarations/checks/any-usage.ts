// `--disallow-any-explicit` and `--disallow-any-unimported`, on the types that declarations write.

import type { Report } from "../../diagnostics/diagnostic";
import { explicitAnyInDeclaration, unimportedAnyInDeclaration } from "../../diagnostics/messages/type-expressions";
import { optionsOf } from "../../names/fingerprints";
import type { Scope } from "../../names/handles";
import type { Span } from "../../text/span";
import { showType } from "../../types/printing/show";
import { somePart } from "../../types/traverse";
import type { Type } from "../../types/type";
import { AnyReason, TypeFlags, TypeKind } from "../../types/type";
import { contextOf } from "../context";

/** A type variable holds the `Any` of its bound, its values or its default. What a guard narrows to doesn't count. */
export function holdsAny(type: Type, counts: (reason: AnyReason) => boolean): boolean {
  const visit = (part: Type): boolean => {
    if (!(part.flags & (TypeFlags.HasAny | TypeFlags.HasTypeVariable))) return false;
    if (part.kind === TypeKind.Any) return counts(part.reason);
    if (part.kind === TypeKind.TypeVar)
      return visit(part.upperBound) || part.values.some(visit) || (part.default !== undefined && visit(part.default));
    if (part.kind === TypeKind.Callable) return part.parameters.some(({ type }) => visit(type)) || visit(part.returns);
    return somePart(part, visit);
  };
  return visit(type);
}

function containsAny(type: Type, wanted: AnyReason): boolean {
  return holdsAny(type, (reason) => reason === wanted);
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
