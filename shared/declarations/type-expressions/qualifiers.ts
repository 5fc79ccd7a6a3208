// `Final`, `ClassVar`, `Required` and their like, which wrap a whole annotation and say something of the variable.

import { finalTakesOneArgument, formTakesOneArgument } from "../../diagnostics/messages/type-expressions";
import type { Referent } from "../../names/handles";
import type { Expression } from "../../syntax/tree";
import { specialFormOf } from "../special-forms";
import { headOf, isReference, subscriptItems, unquoted } from "../syntax-shapes";
import { resolveTypeName } from "../type-names";
import { pastClassMember } from "./evaluate";
import type { TypeSite } from "./site";

export type Qualifier = "Final" | "ClassVar" | "InitVar" | "Required" | "NotRequired" | "ReadOnly";

export interface QualifiedAnnotation {
  /** Outermost first. */
  readonly qualifiers: readonly Qualifier[];
  /** Absent in a bare `Final`. */
  readonly inner: Expression | undefined;
}

/** Takes off the qualifiers that `accepts` allows after those found so far. Any other is left, and is an invalid type. */
export function peelQualifiers(
  annotation: Expression,
  site: TypeSite,
  accepts: (qualifier: Qualifier, outer: readonly Qualifier[]) => boolean,
): QualifiedAnnotation {
  const qualifiers: Qualifier[] = [];
  let inner: Expression | undefined = annotation;
  for (let node = unquoted(annotation); isReference(headOf(node)); ) {
    const named = resolveTypeName(site.scope, headOf(node), site.header);
    const referent = named && pastClassMember(named, headOf(node), site);
    const items = subscriptItems(node);
    if (specialFormOf(referent) === "Annotated" && items.length > 1) {
      node = unquoted(items[0]);
      continue;
    }
    const qualifier = qualifierNamedBy(referent);
    if (qualifier === undefined || !accepts(qualifier, qualifiers)) break;
    qualifiers.push(qualifier);
    if (items.length > 1)
      site.report(node, qualifier === "Final" ? finalTakesOneArgument() : formTakesOneArgument(qualifier));
    inner = items.at(0);
    if (inner === undefined) break;
    node = unquoted(inner);
  }
  return { qualifiers, inner };
}

function qualifierNamedBy(referent: Referent | undefined): Qualifier | undefined {
  const form = specialFormOf(referent);
  switch (form) {
    case "Final":
    case "ClassVar":
    case "Required":
    case "NotRequired":
    case "ReadOnly":
      return form;
    default:
      return referent?.fullName === "dataclasses.InitVar" ? "InitVar" : undefined;
  }
}
