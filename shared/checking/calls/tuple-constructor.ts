// `tuple.__new__` takes any iterable. A subclass of a fixed tuple that is given a tuple gets its items checked.

import { ArgumentKind, ParameterKind } from "../../syntax/tree";
import { plainTuple } from "../../types/builtins";
import { copyCallable, parameterOf } from "../../types/create";
import type { CallableType } from "../../types/type";
import { TypeKind } from "../../types/type";
import type { CallSite } from "./call-site";
import { evaluateArgument } from "./call-site";

export function isInheritedTupleConstructor({ constructs, definition }: CallableType): boolean {
  return constructs?.kind === TypeKind.Tuple && definition?.parent?.fullName === "builtins.tuple";
}

export function tupleConstructorFor(site: CallSite, signature: CallableType): CallableType {
  const { constructs } = signature;
  if (constructs?.kind !== TypeKind.Tuple || site.args.length !== 1 || site.args[0].kind !== ArgumentKind.Positional)
    return signature;
  if (evaluateArgument(site, 0, undefined).type.kind !== TypeKind.Tuple) return signature;
  return copyCallable(signature, {
    parameters: [parameterOf(ParameterKind.PositionalOnly, undefined, plainTuple(site.c, constructs.items))],
  });
}
