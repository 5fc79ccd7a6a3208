// When an argument is left out in the middle, all that follow it land on the wrong parameters. That is one mistake.

import { ArgumentKind, ParameterKind } from "../../syntax/tree";
import { isSubtype } from "../../types/relations/subtype";
import type { CallableType } from "../../types/type";
import type { CallSite } from "./call-site";
import { evaluateArgument } from "./call-site";

/** The index of the one parameter whose argument, if it were there, would make the whole call fit. */
export function omittedParameter(site: CallSite, { parameters }: CallableType): number | undefined {
  const { c, args } = site;
  if (args.length < 2 || parameters.length !== args.length + 1 || !c.options.rules.omittedArgumentIsOneError)
    return undefined;
  if (args.some(({ kind }) => kind !== ArgumentKind.Positional)) return undefined;
  if (parameters.some(({ kind, hasDefault }) => kind !== ParameterKind.Ordinary || hasDefault)) return undefined;
  const types = args.map((_, index) => evaluateArgument(site, index, parameters[index].type).type);
  const gap = types.findIndex((type, index) => !isSubtype(c, type, parameters[index].type));
  const restFits = types.every((type, index) => index < gap || isSubtype(c, type, parameters[index + 1].type));
  return gap >= 0 && restFits ? gap : undefined;
}
