import { type Module, ReferentKind, ScopeKind } from "../names/handles";
import { declarationsOf } from "../names/syntax-access";
import type { CallExpr } from "../syntax/tree";
import type { Span } from "../text/span";
import type { CallableType } from "../types/type";
import { TypeKind } from "../types/type";
import type { Analysis } from "./analysis";
import type { Description, UseOfName } from "./describe/description";
import { describeReferent, describeShownType } from "./describe/description";
import { observeGoals } from "./insight/pass";
import { referentsOf } from "./referents";
import type { Occurrence } from "./source/occurrences";
import { occurrenceAt } from "./source/occurrences";
import type { CodeSite } from "./source/sites";

export interface Hover extends Description {
  readonly span: Span;
}

export function hoverAt(analysis: Analysis, module: Module, offset: number): Hover | undefined {
  const occurrence = occurrenceAt(module, offset);
  if (occurrence === undefined) return undefined;
  analysis.isFocused = true;
  const [referent] = referentsOf(analysis, occurrence);
  const isUnknown =
    referent?.kind === ReferentKind.Symbol &&
    (referent.scope.kind === ScopeKind.Lambda ? occurrence.site.isDead : declarationsOf(referent).length === 0);
  if (isUnknown) return undefined;
  const use = referent?.kind === ReferentKind.Module ? {} : useAt(analysis, occurrence);
  if (referent !== undefined) return { span: occurrence, ...describeReferent(analysis, referent, use) };
  return use.shown && occurrence.role === "attribute"
    ? { span: occurrence, ...describeShownType(module, occurrence.id, use.shown) }
    : undefined;
}

function useAt(analysis: Analysis, occurrence: Occurrence): UseOfName {
  const { site, call } = occurrence;
  if (occurrence.role === "binding")
    return { definition: occurrence.definition?.kind === ScopeKind.Function ? occurrence.definition : undefined };
  if (site.isDead || (occurrence.role !== "name" && occurrence.role !== "attribute")) return {};
  const shown = analysis.typeAt(occurrence.node, site);
  return {
    shown: occurrence.isWrite && shown.type.kind === TypeKind.Any ? undefined : shown,
    called: call && resolvedSignatureOf(analysis, call, site),
  };
}

/** The overload that a call matched, with its type variables solved. */
export function resolvedSignatureOf(analysis: Analysis, call: CallExpr, site: CodeSite): CallableType | undefined {
  const { insight } = analysis;
  return (
    analysis.verdictNear(call, site).signatures.get(call) ??
    insight
      .ask(() => observeGoals(insight, site.scope, [call, ...call.args.map(({ value }) => value)]))
      ?.signatures.get(call)
  );
}
