// What sort of thing each name is, for colouring.

import { classOfScope } from "../../declarations/classes/handles";
import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { type Module, ReferentKind } from "../../names/handles";
import { enclosingClass } from "../../names/syntax-access";
import { dottedName } from "../../syntax/shapes";
import type { Span } from "../../text/span";
import { importDeclarationOf, reachDotted, reachImport, reachModule, reachReferent } from "../insight/untyped-modules";
import { memberInLineage } from "../members";
import type { NameKind } from "../referents";
import { kindOfReferent } from "../referents";
import type { Occurrence } from "../source/occurrences";
import { occurrencesIn } from "../source/occurrences";

export interface ClassifiedName extends Span {
  readonly kind: NameKind;
  readonly isDefinition: boolean;
  /** From the standard library. */
  readonly isStandard: boolean;
}

/**
 * This is asked for whole files after each edit, so it resolves names and runs no pass. That leaves out the attributes
 * of values other than `self`, modules and classes, which an editor's grammar colours well enough.
 */
export function classifyNames(module: Module, span: Span): ClassifiedName[] {
  return occurrencesIn(module, span).flatMap((occurrence): ClassifiedName[] => {
    const { start, end, role } = occurrence;
    if (start < span.start || end > span.end) return [];
    if (role === "keyword") return [{ start, end, kind: "parameter", isDefinition: false, isStandard: false }];
    const referent = referentWithoutTypes(module, occurrence);
    if (
      referent === undefined ||
      (referent.kind === ReferentKind.Symbol && importDeclarationOf(referent)?.kind === DeclarationKind.ImportFrom)
    )
      return [];
    const { origin } = referent.kind === ReferentKind.Module ? referent : referent.module;
    return [
      {
        start,
        end,
        kind: kindOfReferent(referent),
        isDefinition: role === "binding",
        isStandard: origin === "typeshed",
      },
    ];
  });
}

function referentWithoutTypes(module: Module, occurrence: Occurrence): Referent | undefined {
  const { scope, header } = occurrence.site;
  switch (occurrence.role) {
    case "name":
      // The grammar has a colour of its own for these two.
      return occurrence.id === "self" || occurrence.id === "cls"
        ? undefined
        : reachDotted(scope, occurrence.node, header);
    case "attribute": {
      const receiver = dottedName(occurrence.node.value);
      const cls = receiver === "self" || receiver === "cls" ? enclosingClass(scope) : undefined;
      return cls
        ? memberInLineage(classOfScope(cls), occurrence.id)?.symbol
        : reachDotted(scope, occurrence.node, header);
    }
    case "binding":
      return occurrence.id === "self" || occurrence.id === "cls" ? undefined : reachReferent(occurrence.symbol);
    case "module":
      return reachModule(module, occurrence.moduleName);
    case "imported": {
      const imported = reachImport(module, occurrence.declaration);
      return imported && reachReferent(imported);
    }
    default:
      return undefined;
  }
}
