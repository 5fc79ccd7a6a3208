// A protocol is compared by its members, so the variance that it declares must be the one that they imply. To find
// that, the members are compared with the variable set to `Never` and to `object`.

import { classTypeParameters } from "../../declarations/generics/class-parameters";
import { protocolVariance } from "../../diagnostics/messages/classes";
import type { Span } from "../../text/span";
import { objectType } from "../../types/builtins";
import type { ClassHandle } from "../../types/class-handle";
import { NEVER } from "../../types/create";
import { isSubtype } from "../../types/relations/subtype";
import { selfTypeOf } from "../../types/shapes/instances";
import { substitute } from "../../types/substitute";
import type { Type } from "../../types/type";
import { TypeKind, Variance } from "../../types/type";
import type { Checker } from "../checker";
import { varianceName } from "./variance";

export function checkProtocolVariance(c: Checker, cls: ClassHandle, at: Span): void {
  const parameters = classTypeParameters(cls);
  if (parameters.length === 0) return;
  const self = selfTypeOf(c, cls);
  for (const parameter of parameters) {
    if (parameter.kind !== TypeKind.TypeVar || parameter.variance === Variance.Inferred) continue;
    const withValue = (value: Type): Type => substitute(c, self, new Map([[parameter.variableId, value]]));
    const [bottom, top] = [withValue(NEVER), withValue(objectType(c))];
    const standsInFor = (left: Type, right: Type): boolean =>
      isSubtype(c, left, right, { ignoreDeclaredVariance: true });
    let implied = Variance.Invariant;
    if (standsInFor(bottom, top)) implied = Variance.Covariant;
    else if (standsInFor(top, bottom)) implied = Variance.Contravariant;
    if (implied !== parameter.variance) {
      c.report(at, protocolVariance(parameter.name, varianceName(parameter.variance), varianceName(implied)));
    }
  }
}
