// A generic function passed to a generic function: `logged(first)` is as generic as `first` was.
//
// The variables of the callee and of the arguments are solved together, and some are left free. Each of those is then
// bound by the outermost callable that has it among its parameters. If one occurs outside any such callable, as in
// `list[T]`, the result can't be written as a type, and the call takes them to be `Never`.

import type { ClassHandle } from "../../types/class-handle";
import { copyCallable, copyInstance, copyVariable, parameterOf, parametersOf } from "../../types/create";
import { callbackSignatureOf } from "../../types/relations/protocols";
import type { Solution } from "../../types/solving/solve";
import { includesVariable, isTypeVariable, mapType, someType } from "../../types/traverse";
import type { CallableType, Instance, Parameter, Type, TypeVariable } from "../../types/type";
import { TypeFlags, TypeKind } from "../../types/type";
import type { Checker } from "../checker";
import type { Attempt } from "./attempt";
import { applySolutions } from "./generic-call";

export function generalizeSolution(
  attempt: Attempt,
  signature: CallableType,
  { solutions, free }: Solution,
): CallableType | undefined {
  const { c } = attempt.site;
  if (solutions.some((type) => type === undefined || type.kind === TypeKind.Never)) return undefined;

  // A variable of the callee that stays free must no longer look like one that a call is solving for.
  const freshness = Math.min(0, ...free.map((variable) => variable.freshness)) - 1;
  const isOwn = (variable: TypeVariable): boolean => includesVariable(signature.variables, variable);
  const retire = (variable: TypeVariable): TypeVariable =>
    isOwn(variable) ? copyVariable(variable, { freshness }) : variable;
  const retireIn = (type: Type): Type =>
    mapType(c, type, (part) => (isTypeVariable(part) && isOwn(part) ? retire(part) : undefined));
  const applied = applySolutions(
    attempt,
    signature,
    solutions.map((type) => type && retireIn(type)),
  );

  const binder: Binder = { c, unbound: free.map(retire), hasEscaped: false, protocols: [] };
  const bound = mapSignature(applied, (type) => bindFreeVariables(binder, type, binder.unbound), []);
  return binder.hasEscaped ? undefined : bound;
}

interface Binder {
  readonly c: Checker;
  readonly unbound: readonly TypeVariable[];
  hasEscaped: boolean;
  /** The callback protocols being unfolded, which may refer to themselves. */
  readonly protocols: ClassHandle[];
}

function mapParameters(parameters: readonly Parameter[], change: (type: Type) => Type): Parameter[] {
  return parameters.map(({ kind, name, type, hasDefault }) => parameterOf(kind, name, change(type), hasDefault));
}

function mapSignature(
  signature: CallableType,
  change: (type: Type) => Type,
  variables: readonly TypeVariable[],
): CallableType {
  return copyCallable(signature, {
    parameters: mapParameters(signature.parameters, change),
    returns: change(signature.returns),
    variables,
  });
}

function occurringIn(types: readonly Type[], candidates: readonly TypeVariable[]): TypeVariable[] {
  const found: TypeVariable[] = [];
  for (const type of types) {
    someType(type, (part) => {
      const variable = isTypeVariable(part)
        ? candidates.find(({ variableId }) => variableId === part.variableId)
        : undefined;
      if (variable !== undefined && !found.includes(variable)) found.push(variable);
      return false;
    });
  }
  return found;
}

function bindFreeVariables(binder: Binder, type: Type, unbound: readonly TypeVariable[]): Type {
  if (binder.unbound.length === 0) return type;
  return mapType(binder.c, type, (part) => {
    if (!(part.flags & TypeFlags.HasTypeVariable)) return part;
    if (isTypeVariable(part)) {
      binder.hasEscaped ||= includesVariable(unbound, part);
      return part;
    }
    if (part.kind === TypeKind.Instance) return bindInInstance(binder, part, unbound);
    if (part.kind !== TypeKind.Callable) return undefined;
    const own = occurringIn(
      part.parameters.map((parameter) => parameter.type),
      unbound,
    );
    const rest = unbound.filter((variable) => !own.includes(variable));
    const variables = [...part.variables.filter((variable) => !includesVariable(own, variable)), ...own];
    return mapSignature(part, (inner) => bindFreeVariables(binder, inner, rest), variables);
  });
}

/** The value of a class's ParamSpec can bind variables too, and a callback protocol can as the callable that it stands for. */
function bindInInstance(binder: Binder, instance: Instance, unbound: readonly TypeVariable[]): Type | undefined {
  const { c, protocols } = binder;
  const value = instance.args.find((argument) => argument.kind === TypeKind.Parameters);
  if (value !== undefined) {
    const own = occurringIn(
      value.parameters.map((parameter) => parameter.type),
      unbound,
    );
    const rest = unbound.filter((variable) => !own.includes(variable));
    const bindRest = (type: Type): Type => bindFreeVariables(binder, type, rest);
    const variables = [...value.variables.filter((variable) => !includesVariable(own, variable)), ...own];
    const generic = parametersOf(mapParameters(value.parameters, bindRest), {
      variables,
      isEllipsis: value.isEllipsis,
    });
    return copyInstance(instance, {
      args: instance.args.map((argument) => (argument === value ? generic : bindRest(argument))),
    });
  }
  const call = callbackSignatureOf(c, instance);
  if (call === undefined) return undefined;
  if (protocols.includes(instance.cls)) {
    binder.hasEscaped = true;
    return instance;
  }
  protocols.push(instance.cls);
  const bound = bindFreeVariables(binder, call, unbound);
  protocols.pop();
  return bound;
}
