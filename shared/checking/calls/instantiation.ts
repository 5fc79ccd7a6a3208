// Abstract classes and protocols can't be instantiated, nor passed where a class that can be is expected.

import { classHierarchy } from "../../declarations/classes/hierarchy";
import { abstractMembers } from "../../declarations/classes/obligations";
import { signatureOf } from "../../declarations/functions/signature";
import type { LazyMessage, Message } from "../../diagnostics/diagnostic";
import {
  abstractClassInstantiated,
  constructorRejectsClass,
  protocolInstantiated,
} from "../../diagnostics/messages/calls";
import type { ClassHandle } from "../../types/class-handle";
import { eraseVariables } from "../../types/erase";
import { showType } from "../../types/printing/show";
import { isSubtype } from "../../types/relations/subtype";
import { properType } from "../../types/shapes/aliases";
import { classOfClassObject, isClassObject } from "../../types/shapes/signatures";
import { includesVariable } from "../../types/traverse";
import type { CallableType, Type } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { Checker } from "../checker";

export function instantiationProblem(c: Checker, signature: CallableType): LazyMessage | undefined {
  // A `type[C]` may be a concrete subclass.
  if (signature.constructs === undefined || signature.isFromTypeOf) return undefined;
  const cls = classOfClassObject(c, signature);
  if (cls === undefined) return undefined;
  if (c.options.rules.constructorChecksReceiver && !suitsReceiver(c, signature, signature.constructs)) {
    const { constructs } = signature;
    return () => constructorRejectsClass(showType(c, constructs));
  }
  const { isProtocol, hasAnyBase } = classHierarchy(cls);
  if (isProtocol) return () => protocolInstantiated(cls.name);
  const missing = abstractMembers(cls);
  return missing.length === 0 || hasAnyBase ? undefined : (): Message => abstractClassInstantiated(cls.name, missing);
}

/** Whether `C[str]()` suits a constructor written for `self: C[int]`. mypy does not look. */
function suitsReceiver(c: Checker, { definition, variables }: CallableType, constructs: Type): boolean {
  const written = definition && signatureOf(definition).parameters.at(0)?.type;
  const receiver = written?.kind === TypeKind.TypeOf ? written.item : written;
  if (receiver?.kind !== TypeKind.Instance || receiver.args.length === 0) return true;
  const known = eraseVariables(c, constructs, (variable) => includesVariable(variables, variable));
  return isSubtype(c, known, eraseVariables(c, receiver));
}

function isAbstractOrProtocol(cls: ClassHandle): boolean {
  return classHierarchy(cls).isProtocol || abstractMembers(cls).length > 0;
}

/** The abstract class that `actual` is, or has as a tuple item, where `expected` is the `type[...]` of such a class. */
export function abstractClassArgument(c: Checker, actual: Type, expected: Type): ClassHandle | undefined {
  if (expected.kind === TypeKind.Tuple && actual.kind === TypeKind.Tuple) {
    const found = expected.items.map((item, index) => {
      const given = actual.items[index];
      return given && item.kind === TypeKind.TypeOf ? abstractClassArgument(c, given, item) : undefined;
    });
    return found.find((cls) => cls !== undefined);
  }
  if (expected.kind !== TypeKind.TypeOf || expected.isTypeForm || !isClassObject(actual)) return undefined;
  const wanted = properType(c, expected.item);
  if (wanted.kind !== TypeKind.Instance || !isAbstractOrProtocol(wanted.cls)) return undefined;
  const cls = classOfClassObject(c, actual);
  return cls !== undefined && isAbstractOrProtocol(cls) ? cls : undefined;
}
