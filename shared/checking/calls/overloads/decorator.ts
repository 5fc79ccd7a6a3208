// A generic function from one callable to another, given an overloaded function, is applied to each overload.

import { NodeKind } from "../../../syntax/tree";
import { overloadedOf } from "../../../types/create";
import type { CallableType } from "../../../types/type";
import { TypeKind } from "../../../types/type";
import type { CallResult } from "../argument";
import { attemptSignature, commitArguments, fits } from "../attempt";
import type { CallSite } from "../call-site";
import { evaluateArgument, isSpread, withArgumentTypes } from "../call-site";

/** Returns nothing where the call is not of that form, or where no overload fits. */
export function decorateEachOverload(site: CallSite, decorator: CallableType): CallResult | undefined {
  const { parameters, returns, variables } = decorator;
  if (returns.kind !== TypeKind.Callable || variables.length === 0 || parameters.length !== 1) return undefined;
  if (parameters[0].type.kind !== TypeKind.Callable || site.args.length !== 1 || isSpread(site.args[0]))
    return undefined;
  if (site.args[0].node?.kind === NodeKind.Lambda) return undefined;
  const argument = evaluateArgument(site, 0, undefined);
  if (argument.type.kind !== TypeKind.Overloaded) return undefined;
  const decorated = argument.type.items
    .map((item) => attemptSignature(withArgumentTypes(site, [item]), decorator, true))
    .filter(fits)
    .map((attempt) => attempt.signature.returns)
    .filter((type) => type.kind === TypeKind.Callable);
  if (decorated.length === 0) return undefined;
  commitArguments(site, [argument]);
  site.c.observer?.called(site.c, site.at, decorator);
  return { returns: overloadedOf(decorated), callee: decorator };
}
