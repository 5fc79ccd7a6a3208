// A `callee` or a `parameter` here is a ready phrase: a quoted name, `this callable` or `parameter 2`.

import type { ErrorCode } from "../codes";
import type { Message } from "../diagnostic";
import { error, note } from "../diagnostic";

function quotedList(items: readonly string[], conjunction: string): string {
  return phraseList(
    items.map((item) => `"${item}"`),
    conjunction,
  );
}

function phraseList(items: readonly string[], conjunction: string): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

function opening(phrase: string): string {
  return phrase.charAt(0).toUpperCase() + phrase.slice(1);
}

function positionalCount(count: number): string {
  return `${count === 0 ? "no" : count} positional argument${count === 1 ? "" : "s"}`;
}

export function notCallable(type: string, code: "operator" | "misc"): Message {
  if (type === "None") return error(code, '"None" can\'t be called; check for it first');
  return error(code, `A value of type "${type}" can't be called`);
}

export function typeNotInstantiable(type: string): Message {
  return error("misc", `"${type}" has no constructor that can be checked`);
}

export function tooManyArguments(callee: string, given: number, taken: number): Message {
  return error(
    "call-arg",
    `${opening(callee)} takes ${positionalCount(taken)}, but is given ${given > taken ? given : "more"}`,
  );
}

/** `name` is that of the method's first parameter, which takes the instance or the class. */
export function withSelfForgotten(message: Message, name: string): Message {
  return {
    ...message,
    notes: [`Its first parameter, "${name}", stands for "self". Is that missing?`],
    noteCode: "misc",
  };
}

export function missingArguments(callee: string, parameters: readonly string[]): Message {
  return error("call-arg", `The call of ${callee} has no value for ${phraseList(parameters, "or")}`);
}

export function unknownKeyword(callee: string, name: string, suggestion: string | undefined): Message {
  const hint = suggestion === undefined ? "" : `; did you mean "${suggestion}"?`;
  return error("call-arg", `${opening(callee)} has no parameter "${name}"${hint}`);
}

export function positionalOnlyArgument(callee: string, name: string): Message {
  return error("call-arg", `${opening(callee)} takes "${name}" by position only; remove "${name}="`);
}

export function keywordOnlyArgument(callee: string, name: string, code: ErrorCode): Message {
  return {
    ...error(code, `${opening(callee)} takes "${name}" by keyword only; write "${name}=" before the value`),
    parent: "misc",
  };
}

export function unknownUnpackedKey(callee: string, key: string): Message {
  return error("misc", `The unpacked TypedDict has the key "${key}", but ${callee} has no such parameter`);
}

export function repeatedArgument(callee: string, name: string): Message {
  return error("misc", `The call of ${callee} has more than one value for "${name}"`);
}

export function forwardedTwice(component: string): Message {
  return error("misc", `"${component}" is passed on more than once`);
}

export function wrongVariadicCount(callee: string, expected: string): Message {
  return error("call-arg", `The number of arguments does not fit the "${expected}" that ${callee} takes`);
}

export function severalVariadicArguments(): Message {
  return error("call-arg", "Only one argument of unknown length can go to a variadic parameter");
}

export function starArgumentNotIterable(type: string): Message {
  return error("misc", `"*" needs an iterable, but found "${type}"`);
}

export function starArgumentNotMapping(type: string): Message {
  return error("arg-type", `"**" needs a mapping, but found "${type}"`);
}

export function starArgumentKeysNotStr(type: string, code: ErrorCode): Message {
  return error(code, `"**" needs keys of type "str", but found "${type}"`);
}

export const AWAIT_ARGUMENT_HINT = 'Write "await" before the argument';

export function wrongArgumentType(
  callee: string,
  parameter: string,
  actual: string,
  expected: string,
  notes: readonly string[],
): Message {
  return error("arg-type", `Found "${actual}", but ${callee} expects "${expected}" for ${parameter}`, ...notes);
}

export function abstractClassPassed(cls: string, expected: string): Message {
  return error("type-abstract", `"${cls}" is abstract, but "${expected}" stands for a class that can be instantiated`);
}

export function protocolInstantiated(cls: string): Message {
  return error("misc", `"${cls}" is a protocol and can't be instantiated; use a class that implements it`);
}

export function abstractClassInstantiated(cls: string, members: readonly string[]): Message {
  return error("abstract", `"${cls}" can't be instantiated: it does not implement ${quotedList(members, "or")}`);
}

export function conflictingArguments(callee: string, variable: string): Message {
  return error("misc", `No single type for "${variable}" fits all the arguments of ${callee}`);
}

export function valueOutsideBound(callee: string, variable: string, value: string, bounds: readonly string[]): Message {
  return error(
    "type-var",
    `"${variable}" would be "${value}" here, but ${callee} needs a subtype of ${quotedList(bounds, "and")}`,
  );
}

export function valueNotAmongRestrictions(
  callee: string,
  variable: string,
  value: string,
  allowed: readonly string[],
): Message {
  return error(
    "type-var",
    `"${variable}" would be "${value}" here, but ${callee} allows only ${quotedList(allowed, "or")}`,
  );
}

export interface ClosestOverload {
  readonly index: number;
  readonly reason: string;
}

export interface OverloadFailure {
  readonly callee: string;
  readonly given: readonly string[];
  readonly isOperator: boolean;
  readonly closest: ClosestOverload | undefined;
  readonly signatures: readonly string[];
}

/** A longer list of overloads would bury the reason, so it is left out. */
const MAX_OVERLOAD_LIST_CHARACTERS = 600;

export function noOverloadAccepts({ callee, given, isOperator, closest, signatures }: OverloadFailure): Message {
  const call = given.length === 0 ? "a call without arguments" : `(${given.join(", ")})`;
  const isShort = signatures.join("").length <= MAX_OVERLOAD_LIST_CHARACTERS;
  return error(
    isOperator ? "operator" : "call-overload",
    `No overload of ${callee} accepts ${call}`,
    ...(closest === undefined
      ? []
      : [`The closest is overload ${closest.index + 1} of ${signatures.length}. ${closest.reason}`]),
    ...(isShort ? signatures.map((signature, index) => `    ${index + 1}. ${signature}`) : []),
  );
}

export function tooManyUnionArguments(callee: string): Message {
  return error("misc", `Too many arguments of ${callee} are unions to try each combination; narrow some of them first`);
}

export function lambdaDoesNotFit(expected: string): Message {
  return error("misc", `The parameters of this lambda don't line up with "${expected}", so their types are unknown`);
}

export function wrongLambdaResult(actual: string, expected: string): Message {
  return error("return-value", `The lambda returns "${actual}", but "${expected}" is expected`);
}

export function noneResultUsed(callee: string): Message {
  return error("func-returns-value", `The result of ${callee} is used, but it is always None`);
}

export function untypedFunctionCalled(callee: string): Message {
  return error("no-untyped-call", `${opening(callee)} has no annotations, so this call can't be checked`);
}

export function wrongDirectiveArguments(name: string, count: number): Message {
  return error("misc", `"${name}" takes exactly ${positionalCount(count)}`);
}

export function revealedType(type: string): Message {
  return note(`Revealed type is "${type}"`);
}

export function revealedInUncheckedFunction(): Message {
  return note("Everything is Any in a function without annotations; annotate it, or use --check-untyped-defs");
}

export function revealedLocals(variables: readonly string[]): Message {
  if (variables.length === 0) return note("No local variable is defined yet");
  return { ...note("The local variables are:"), notes: variables.map((variable) => `    ${variable}`) };
}

export function revealNotImported(name: string): Message {
  const fix = name === "reveal_type" ? 'import it from "typing" or remove it' : "remove it";
  return error("unimported-reveal", `"${name}" is not defined at run time; ${fix}`);
}

export function redundantCast(type: string): Message {
  return error("redundant-cast", `The value is already of type "${type}"; remove the cast`);
}

export function castToUnimportedAny(type: string): Message {
  return error("no-any-unimported", `The cast is to "${type}", because an import could not be followed`);
}

export function castToExplicitAny(): Message {
  return error("explicit-any", 'The cast has "Any" in its type');
}

export function assertedTypeDiffers(actual: string, asserted: string): Message {
  return error("assert-type", `Found "${actual}", but the type is asserted to be "${asserted}"`);
}

export function notARuntimeClass(test: string, what: string): Message {
  return error("misc", `"${test}" can't test for ${what}: it is not a class at run time`);
}

export function parameterizedClassTested(test: string): Message {
  return error("misc", `"${test}" can't test type arguments; use the class alone`);
}

export function protocolNotRuntimeCheckable(test: string, protocol: string): Message {
  return error("misc", `"${test}" can't test for the protocol "${protocol}"; decorate it with @runtime_checkable`);
}

export function dataProtocolInIssubclass(protocol: string, members: readonly string[]): Message {
  return error(
    "misc",
    `"issubclass" can test only for methods, but "${protocol}" also has ${quotedList(members, "and")}`,
  );
}

export function constructorRejectsClass(type: string): Message {
  return error("misc", `The constructor's first parameter is annotated with a type that "${type}" does not fit`);
}

export function unsafeProtocolTest(type: string, protocol: string): Message {
  return error("misc", `"${type}" would pass this test, but its members have other types than those of "${protocol}"`);
}

export function keywordsInDictOfOtherKeys(key: string): Message {
  return error("misc", `Keywords give a dict keys of type "str", but its keys are "${key}"`);
}

export function lambdasTooDeep(): Message {
  return error(
    "misc",
    "Too many lambdas are nested in this one to check it",
    "Make an inner one an annotated function",
  );
}
