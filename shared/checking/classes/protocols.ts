import { classBases } from "../../declarations/classes/bases";
import { classHierarchy } from "../../declarations/classes/hierarchy";
import { declaredMember, MemberKind, ownMember } from "../../declarations/classes/members";
import { classTypeParameters } from "../../declarations/generics/class-parameters";
import {
  protocolMemberNeedsType,
  protocolMemberThroughSelf,
  protocolVariance,
  protocolWithNominalBase,
} from "../../diagnostics/messages/classes";
import { assignedAttributes } from "../../names/assigned-attributes";
import { DeclarationKind } from "../../names/declaration";
import { boundNames, declarationsOf, scopeOf } from "../../names/syntax-access";
import { hasAnnotations, headerOf } from "../../syntax/shapes";
import type { ClassDef } from "../../syntax/tree";
import { NodeKind } from "../../syntax/tree";
import type { Span } from "../../text/span";
import { objectType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { NEVER } from "../../types/create";
import { Relation } from "../../types/relations/relation";
import { relates } from "../../types/relations/subtype";
import { selfTypeOf } from "../../types/shapes/instances";
import { substitute } from "../../types/substitute";
import type { Type } from "../../types/type";
import { TypeKind, Variance } from "../../types/type";
import type { Checker } from "../checker";
import type { DefinitionSite } from "../functions/site";
import { varianceName } from "./variance";

export function checkProtocolClass(c: Checker, cls: ClassHandle, node: ClassDef): void {
  const at = headerOf(node);
  const nominal = classBases(cls).find(
    (base) => !classHierarchy(base.cls).isProtocol && base.cls.fullName !== "builtins.object",
  );
  if (nominal !== undefined) c.report(at, protocolWithNominalBase(nominal.cls.name));
  checkProtocolVariance(c, cls, at);
  const scope = scopeOf(c.scope, node);
  for (const name of boundNames(scope)) {
    const member = ownMember(cls, name);
    if (member?.kind !== MemberKind.Variable || !member.isInferred || member.isFinal || name === "__slots__") continue;
    if (member.isClassVar && c.options.rules.protocolConstants) continue;
    const declaration = declarationsOf(scope.symbol(name)).at(0);
    if (declaration?.kind === DeclarationKind.Variable && declaration.statement?.kind === NodeKind.Assign) {
      c.report(declaration.target, protocolMemberNeedsType(name));
    }
  }
}

/** Only the class body says what a protocol's members are. */
export function checkProtocolMethod(c: Checker, site: DefinitionSite, cls: ClassHandle): void {
  if (site.scope.parent === undefined || !(hasAnnotations(site.node) || c.options.checkUntypedDefs)) return;
  for (const [name, symbols] of assignedAttributes(site.scope.parent)) {
    const assigned = symbols.find((symbol) => symbol.binder === site.scope);
    const isDeclared = classHierarchy(cls).mro.some((base) => declaredMember(base, name)?.isInClassBody);
    if (assigned === undefined || isDeclared) continue;
    for (const { nameSpan } of declarationsOf(assigned)) c.report(nameSpan, protocolMemberThroughSelf(name));
  }
}

/**
 * A protocol is compared by its members, so the variance that it declares must be the one that they imply. To find
 * that, the members are compared with the variable set to `Never` and to `object`.
 */
function checkProtocolVariance(c: Checker, cls: ClassHandle, at: Span): void {
  const parameters = classTypeParameters(cls);
  if (parameters.length === 0) return;
  const self = selfTypeOf(c, cls);
  for (const parameter of parameters) {
    if (parameter.kind !== TypeKind.TypeVar || parameter.variance === Variance.Inferred) continue;
    const withValue = (value: Type): Type => substitute(c, self, new Map([[parameter.variableId, value]]));
    const [bottom, top] = [withValue(NEVER), withValue(objectType(c))];
    const standsInFor = (left: Type, right: Type): boolean => relates(c, left, right, Relation.ByMembers);
    let implied = Variance.Invariant;
    if (standsInFor(bottom, top)) implied = Variance.Covariant;
    else if (standsInFor(top, bottom)) implied = Variance.Contravariant;
    if (implied !== parameter.variance) {
      c.report(at, protocolVariance(parameter.name, varianceName(parameter.variance), varianceName(implied)));
    }
  }
}
