// Errors in annotations and other type expressions.

import type { ErrorCode } from "../codes";
import type { Message } from "../diagnostic";
import { blockingError, error, note } from "../diagnostic";

export function notATypeExpression(): Message {
  return error("valid-type", "This expression is not a type");
}

export function listIsNotAType(): Message {
  return error("valid-type", "A list display is not a type", 'Write "list[T]" for a list of T');
}

export function tupleIsNotAType(): Message {
  return error("syntax", "A tuple display is not a type", 'Write "tuple[A, B]" for a pair');
}

export function valueIsNotAType(): Message {
  return error("valid-type", "A value is not a type", 'Write "Literal[...]" around it to allow that value alone');
}

export function misplacedEllipsis(): Message {
  return error("misc", '"..." has no meaning here', 'It belongs in "tuple[T, ...]" and "Callable[..., R]"');
}

export function nameIsNotAType(kind: string, name: string): Message {
  return error("valid-type", `${kind} "${name}" is not a type`);
}

export function variableIsNotAType(name: string): Message {
  return error(
    "valid-type",
    `"${name}" is a variable, not a type`,
    `To define an alias, write "${name}: TypeAlias = ..."`,
  );
}

export function formIsNotAType(form: string): Message {
  return error("valid-type", `"${form}" is not a type`);
}

export function formTakesOneArgument(form: string): Message {
  return error("valid-type", `"${form}" takes exactly one type argument`);
}

export function finalTakesOneArgument(): Message {
  return error("misc", '"Final" takes one type argument at most');
}

export function unpackTakesOneArgument(): Message {
  return error("misc", '"Unpack" takes exactly one type argument');
}

export function localRecursiveType(name: string): Message {
  return error(
    "misc",
    `"${name}" is defined in terms of itself, inside a function`,
    "Move the definition to the top level",
  );
}

export function quotedUnionOperand(): Message {
  return error("valid-type", 'A string can\'t be an operand of "|"', "Put the whole union in quotes");
}

export function emptyLiteral(): Message {
  return error("valid-type", '"Literal" needs at least one value');
}

export function invalidLiteralArgument(): Message {
  return error("valid-type", '"Literal" takes only ints, strings, bytes, booleans, enum members and None');
}

export function annotatedNeedsMetadata(): Message {
  return error("valid-type", '"Annotated" takes a type and then at least one annotation');
}

export function misplacedQualifier(form: string): Message {
  return error("valid-type", `"${form}" can't be used here`);
}

export function missingTypeArguments(name: string): Message {
  return error("type-arg", `Generic type "${name}" is missing its type arguments`);
}

export function severalVariadicParts(): Message {
  return error("misc", "Only one unpacked part can have a variable length");
}

export function misplacedUnpack(): Message {
  return error("valid-type", "A type can't be unpacked here");
}

export function cannotUnpackType(type: string): Message {
  return error("valid-type", `Only a tuple or a TypeVarTuple can be unpacked, not "${type}"`);
}

export function splitTypeVarTuple(): Message {
  return error("type-arg", "A TypeVarTuple can't supply an ordinary type parameter");
}

export function kwargsUnpackNeedsTypedDict(): Message {
  return error("misc", 'Only a TypedDict can be unpacked for "**kwargs"');
}

export function typeOfNonClass(): Message {
  return error("valid-type", 'The argument of "type" must be a class');
}

export function noneTypeInAnnotation(): Message {
  return error("nonetype-type", 'Write "None" instead of "NoneType" in a type');
}

export function selfTakesNoArguments(): Message {
  return error("misc", '"Self" takes no type arguments');
}

export function selfNotAllowedIn(place: string): Message {
  return error("misc", `"Self" can't be used in this ${place}`);
}

export function selfOutsideClass(): Message {
  return error("misc", '"Self" can be used only inside a class');
}

export function malformedCallable(): Message {
  return error(
    "misc",
    '"Callable" takes its parameters and a return type',
    'Write "Callable[[A, B], R]" or "Callable[..., R]"',
  );
}

export function invalidCallableParameters(): Message {
  return error("valid-type", 'The parameters of a "Callable" must be a list of types, a ParamSpec or "..."');
}

export function misplacedConcatenate(): Message {
  return error("valid-type", '"Concatenate" can stand only for a list of parameters');
}

export function concatenateNeedsParamSpec(): Message {
  return error("valid-type", '"Concatenate" must end with a ParamSpec or "..."');
}

export function nestedConcatenate(): Message {
  return error("valid-type", 'One "Concatenate" can\'t be inside another');
}

export function nestedParameterList(): Message {
  return error("valid-type", "One list of parameters can't be inside another");
}

export function paramSpecNeedsList(code: ErrorCode): Message {
  return error(code, 'The argument for a ParamSpec must be a list of types, a ParamSpec or "..."');
}

export function listForOrdinaryVariable(): Message {
  return error("valid-type", "A list of parameters can be the argument only for a ParamSpec");
}

export function misplacedParamSpec(name: string): Message {
  return error(
    "valid-type",
    `ParamSpec "${name}" can stand only for a list of parameters, as in "Callable[${name}, R]"`,
  );
}

export function misplacedParamSpecComponent(name: string): Message {
  return error("valid-type", `"${name}" can annotate only "*args" or "**kwargs"`);
}

export function wrongParamSpecComponent(name: string, flavor: string): Message {
  return error("valid-type", `Expected "${name}.${flavor}" for this parameter`);
}

export function unpairedParamSpecComponents(name: string): Message {
  return error("valid-type", `The parameters must end with "*args: ${name}.args, **kwargs: ${name}.kwargs"`);
}

export function unknownArgumentConstructor(name: string): Message {
  return error("misc", `"${name}" does not describe a parameter`, 'Use "Arg" or one of its kin from "mypy_extensions"');
}

export function namedStarConstructor(): Message {
  return error("misc", '"VarArg" and "KwArg" take no name');
}

export function repeatedCallableParameter(name: string): Message {
  return error("misc", `Two parameters are named "${name}"`);
}

export function callableParametersOutOfOrder(): Message {
  return error("misc", 'The parameters are not in an order that a "def" could have');
}

export function argumentOutsideBound(argument: string, name: string, bound: string): Message {
  return error("type-var", `"${name}" takes a subtype of "${bound}" here, not "${argument}"`);
}

export function argumentNotAmongValues(argument: string, name: string, values: readonly string[]): Message {
  return error("type-var", `"${name}" takes one of (${values.join(", ")}) here, not "${argument}"`);
}

export function inlineTypedDictIsOff(): Message {
  return error("misc", "An inline TypedDict needs --enable-incomplete-feature=InlineTypedDict");
}

export function explicitAnyInDeclaration(): Message {
  return error("explicit-any", 'This declaration has an explicit "Any"');
}

export function unimportedAnyInDeclaration(what: string, type: string): Message {
  return error("no-any-unimported", `${what} is "${type}", because an import was not followed`);
}

export function malformedArgumentConstructor(): Message {
  return blockingError("syntax", "A parameter is described by a type and a name, each given once");
}

export function wrongTypeArgumentCount(name: string, least: number, most: number | undefined, given: number): Message {
  const range = most === undefined ? `at least ${least}` : least === most ? `${least || "no"}` : `${least} to ${most}`;
  return error(
    "type-arg",
    `"${name}" takes ${range} type argument${(most ?? least) === 1 ? "" : "s"}, but got ${given}`,
  );
}

export function deprecatedClassInType(name: string, reason: string, asNote: boolean): Message {
  const text = `Class "${name}" is deprecated: ${reason}`;
  return asNote ? note(text, "deprecated") : error("deprecated", text);
}

export function typeFormIsOff(): Message {
  return error("misc", '"TypeForm" is incomplete in this release of mypy', "Pass --enable-incomplete-feature=TypeForm");
}

export function stringNotTakenAsTypeForm(): Message {
  return error("maybe-unrecognized-str-typeform", "A string is not read as a type here", "Wrap it in TypeForm(...)");
}

export function unionOperatorTooNew(): Message {
  return error("syntax", '"X | Y" needs Python 3.10 or newer', 'Use "Union", or "from __future__ import annotations"');
}
