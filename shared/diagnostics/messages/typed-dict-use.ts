import type { Message } from "../diagnostic";
import { error } from "../diagnostic";

function keyList(keys: readonly string[]): string {
  return `${keys.length === 1 ? "key" : "keys"} ${keys.map((key) => `"${key}"`).join(", ")}`;
}

export function typedDictCallForm(name: string): Message {
  return error("misc", `"${name}" takes keyword arguments, or one dict display`);
}

export function typedDictKeyNotLiteral(): Message {
  return error("misc", "The key of a TypedDict must be a string literal");
}

export function typedDictIndexNotLiteral(actual: string, keys: readonly string[]): Message {
  const notes = keys.length === 0 ? [] : [`It has the ${keyList(keys)}`];
  return error("literal-required", `Key is "${actual}", but a TypedDict needs a string literal`, ...notes);
}

export function typedDictKeysMissing(type: string, keys: readonly string[]): Message {
  return error("typeddict-item", `"${type}" requires the ${keyList(keys)}`);
}

export function typedDictKeysUnknown(type: string, keys: readonly string[], suggestion: string | undefined): Message {
  const hint = suggestion === undefined ? "" : `; did you mean "${suggestion}"?`;
  return error("typeddict-unknown-key", `No ${keyList(keys)} in "${type}"${hint}`);
}

export function typedDictValueMismatch(key: string, actual: string, expected: string): Message {
  return error("typeddict-item", `The value for "${key}" is "${actual}", expected "${expected}"`);
}

export function typedDictUpdateMismatch(type: string, actual: string): Message {
  return error("typeddict-item", `"${type}" can't be updated from "${actual}"`);
}

export function typedDictUnpackMismatch(actual: string): Message {
  return error("typeddict-item", `The value after "**" is "${actual}", expected a TypedDict`);
}

export function openTypedDictUnpacked(): Message {
  return error("typeddict-item", "This may have keys that its type doesn't list, and the result is a closed TypedDict");
}

export function unpackedKeysUnknown(keys: readonly string[]): Message {
  return error("typeddict-item", `This may have the ${keyList(keys)}, with a value of any type`);
}

export function noTypedDictFits(types: readonly string[]): Message {
  return error("misc", `The values here fit none of ${types.map((type) => `"${type}"`).join(", ")}`);
}

export function readOnlyKeysAssigned(keys: readonly string[]): Message {
  return error("typeddict-readonly-mutated", `This changes the read-only ${keyList(keys)}`);
}

export function keyNotRemovable(type: string, key: string, isRequired: boolean): Message {
  return error("misc", `Key "${key}" of "${type}" is ${isRequired ? "required" : "read-only"}, so it can't be removed`);
}

export function typedDictKeyNotString(actual: string): Message {
  return error("typeddict-item", `Key is "${actual}", but the keys of a TypedDict are strings`);
}
