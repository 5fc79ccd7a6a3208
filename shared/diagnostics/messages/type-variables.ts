// Errors in the definitions of type variables and aliases, and in lists of type parameters.

import type { Message } from "../diagnostic";
import { error } from "../diagnostic";

export function unboundTypeVariable(name: string): Message {
  return error(
    "valid-type",
    `No class or function here is generic in "${name}"`,
    "Use it in the signature, or list it among the class's type parameters",
  );
}

export function undeclaredTypeParameter(name: string): Message {
  return error("valid-type", `"${name}" is not among the declared type parameters`);
}

export function aliasOfBoundVariable(name: string): Message {
  return error("valid-type", `An alias can't use "${name}", which belongs to the class or function around it`);
}

export function subscriptedTypeVariable(name: string): Message {
  return error("valid-type", `Type variable "${name}" takes no type arguments`);
}

export function typeVarTupleNeedsUnpack(name: string): Message {
  return error("valid-type", `TypeVarTuple "${name}" must be unpacked, as in "*${name}"`);
}

export function variablePartNeedsType(role: string): Message {
  return error("misc", `A type variable's ${role} must be a type`);
}

export function genericVariablePart(role: string): Message {
  return error("misc", `A type variable's ${role} can't use type variables`);
}

export function invalidVariadicDefault(form: string): Message {
  return error(
    "misc",
    `A ${form}'s default must be ${form === "ParamSpec" ? 'a list of types, a ParamSpec or "..."' : "an unpacked tuple"}`,
  );
}

export function varianceNeedsBoolean(keyword: string): Message {
  return error("misc", `"${keyword}" must be True or False`);
}

export function conflictingVariances(first: string, second: string): Message {
  return error("misc", `A type variable can't have both "${first}" and "${second}"`);
}

export function boundWithRestrictions(): Message {
  return error("misc", "A type variable can't have both a bound and a list of values");
}

export function tooFewRestrictions(): Message {
  return error("misc", "A type variable needs two values or more", "For one, use a bound");
}

export function defaultOutsideBound(fallback: string, bound: string): Message {
  return error("misc", `The default "${fallback}" is not a subtype of the bound "${bound}"`);
}

export function defaultNotAmongValues(fallback: string): Message {
  return error("misc", `The default "${fallback}" is not one of the type variable's values`);
}

export function repeatedTypeParameter(name: string): Message {
  return error("misc", `There is already a type parameter named "${name}"`);
}

export function parameterNeedsDefault(name: string, previous: string): Message {
  return error("misc", `"${name}" needs a default, because "${previous}" before it has one`);
}

export function defaultAfterTypeVarTuple(name: string): Message {
  return error("type-var", `"${name}" can't have a default, because it follows a TypeVarTuple`);
}

export function defaultOutOfScope(name: string, stray: string): Message {
  return error("misc", `The default of "${name}" uses "${stray}", which is not an earlier type parameter`);
}

export function severalTypeVarTuples(hasOwnCode: boolean): Message {
  return error(hasOwnCode ? "type-var" : "misc", "Only one type parameter can be a TypeVarTuple");
}

export function redundantGenericBase(form: string): Message {
  return error("misc", `The type parameters are already declared in brackets, so "${form}[...]" must not list them`);
}

export function severalGenericBases(): Message {
  return error("misc", 'Only one "Generic[...]" or "Protocol[...]" can list the type parameters');
}

export function repeatedGenericArgument(): Message {
  return error("misc", "A type variable is listed twice");
}

export function incompleteGenericBase(name: string): Message {
  return error("misc", `A base uses "${name}", which "Generic[...]" or "Protocol[...]" does not list`);
}

export function genericNeedsFreeVariables(form: string): Message {
  return error("misc", `"${form}[...]" takes only type variables that are not yet bound`);
}

export function aliasParametersNeedTuple(): Message {
  return error("misc", '"type_params" must be written out as a tuple');
}

export function invalidAliasParameter(): Message {
  return error("type-var", '"type_params" takes distinct type variables, with one TypeVarTuple at most');
}

export function invalidAliasTarget(): Message {
  return error("valid-type", "An alias must be given a type");
}

export function aliasStatementInFunction(): Message {
  return error("misc", 'A "type" statement can\'t be inside a function');
}

export function aliasInProtocol(): Message {
  return error(
    "misc",
    "A protocol can't define an alias by a plain assignment",
    'Annotate the name, with "TypeAlias" if it is one',
  );
}

export function aliasReassigned(name: string): Message {
  return error(
    "misc",
    `Alias "${name}" can't be assigned again`,
    'To make it a variable, annotate it with "type[...]"',
  );
}

export function aliasOfBareVariable(name: string): Message {
  return error("misc", `An alias can't stand for type variable "${name}" alone`);
}

export function unionAliasOfBareVariable(name: string): Message {
  return error(
    "misc",
    `A union with type variable "${name}" as an item is an alias only if it is annotated "TypeAlias"`,
  );
}

export function circularDefinition(name: string): Message {
  return error("misc", `"${name}" is defined in terms of itself`);
}

export function invalidRecursiveAlias(name: string, fault: string): Message {
  return error(
    "misc",
    `Alias "${name}" ${fault === "diverging" ? "grows each time that it refers to itself" : "has itself as one of its own items"}`,
  );
}

export function hiddenTypeParameter(name: string): Message {
  return error("name-defined", `Type parameter "${name}" is not in scope here`);
}

export function typeVariableReassigned(name: string): Message {
  return error("misc", `Type variable "${name}" can't be assigned again`);
}

export function unquotedSelfReference(name: string): Message {
  return error("used-before-def", `"${name}" is not bound yet here`, "Put the reference in quotes");
}
