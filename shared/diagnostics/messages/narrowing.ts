import { error, type Message } from "../diagnostic";

export function functionAlwaysTrue(name: string | undefined): Message {
  return error(
    "truthy-function",
    `${name ? `"${name}" is a function, which` : "A function"} is always true. Did you mean to call it?`,
  );
}

export function classAlwaysTrue(name: string | undefined): Message {
  return error("truthy-function", `${name ? `"${name}" is a class, which` : "A class"} is always true`);
}

export function iterableAlwaysTrue(type: string): Message {
  return error(
    "truthy-iterable",
    `"${type}" may be true even when it is empty, as a generator is. Declare it as a "Collection"`,
  );
}

export function objectAlwaysTrue(type: string): Message {
  return error("truthy-bool", `"${type}" has no "__bool__" or "__len__", so it is always true`);
}

export function impossibleInstance(first: string, second: string, reason: string): Message {
  return error("unreachable", `Nothing can be both "${first}" and "${second}": ${reason}`);
}

export function guardNeedsPlainArgument(): Message {
  return error("misc", "A type guard can't narrow an unpacked argument. Pass the value itself");
}

export function alternativesBindDifferently(): Message {
  return error("misc", "Every alternative of a pattern must capture the same names");
}

export function capturedTwice(name: string): Message {
  return error("misc", `This pattern captures "${name}" more than once`);
}

export function captureMismatch(name: string, captured: string, declared: string): Message {
  return error("misc", `This pattern captures "${captured}", but "${name}" has type "${declared}". Use another name`);
}

export function tooManyPositionalPatterns(className: string, allowed: number): Message {
  if (allowed === 0)
    return error("misc", `"${className}" names no attributes in "__match_args__", so it takes only keyword patterns`);
  return error("misc", `"${className}" takes at most ${allowed} positional ${allowed === 1 ? "pattern" : "patterns"}`);
}

export function attributeMatchedTwice(name: string): Message {
  return error("misc", `This pattern already matches the attribute "${name}"`);
}

export function patternAttributeMissing(type: string, name: string): Message {
  return error("misc", `"${type}" has no attribute "${name}" to match`);
}

export function patternIsNotAClass(type: string): Message {
  return error("misc", `A class pattern needs a class, but this is "${type}"`);
}

export function subscriptedAliasInPattern(): Message {
  return error("misc", "A class pattern can't use an alias that has type arguments. Name the class itself");
}

export function matchNotExhaustive(unhandled: string): Message {
  return error("exhaustive-match", `No case handles "${unhandled}". Add one, or end with "case _"`);
}
