// Errors in the declarations of variables and in signatures.

import type { Message } from "../diagnostic";
import { error } from "../diagnostic";

export function annotatedSubscript(): Message {
  return error("misc", "An item can't be given a type");
}

export function annotatedForeignAttribute(): Message {
  return error("misc", 'Only an attribute of "self" can be given a type');
}

export function finalClassVar(): Message {
  return error("misc", 'A variable can\'t be both "Final" and "ClassVar"', '"Final" alone makes it a class variable');
}

export function classVarOutsideClassBody(): Message {
  return error("misc", '"ClassVar" can be used only for a name in a class body');
}

export function genericClassVar(name: string): Message {
  return error("misc", `A class variable of a generic class can't use "${name}"`);
}

export function invalidFinalTarget(): Message {
  return error("misc", '"Final" can declare only one name, or one attribute of "self"');
}

export function bareFinalNeedsValue(): Message {
  return error("misc", '"Final" needs a type argument, or a value to infer the type from');
}

export function finalAttributeOutsideInit(): Message {
  return error("misc", 'A final attribute must be declared in the class body or in "__init__"');
}

export function finalProtocolVariable(): Message {
  return error("misc", "A protocol's variable can't be final");
}

export function typeCommentLength(types: number, targets: number): Message {
  return error("misc", `The number of types in the comment is ${types}, but that of targets is ${targets}`);
}

export function twoSignatures(): Message {
  return error("syntax", "The function has both annotations and a signature comment");
}

export function signatureCommentLength(types: number, parameters: number): Message {
  return error(
    "syntax",
    `The number of types in the signature comment is ${types}, but that of parameters is ${parameters}`,
  );
}

export function ellipsisAsParameterType(): Message {
  return error("syntax", '"..." is not a type for a parameter');
}

export function redundantSelfAnnotation(): Message {
  return error("redundant-self", 'The first parameter needs no "Self" annotation');
}

export function selfWithOtherReceiver(): Message {
  return error("misc", 'A method that uses "Self" can\'t give its first parameter another type');
}

export function guardNeedsParameter(form: string): Message {
  return error("valid-type", `A function that returns "${form}" needs a positional parameter to narrow`);
}

export function keywordClashesWithUnpack(name: string): Message {
  return error("misc", `"${name}" is both a parameter and a key of the unpacked TypedDict`);
}

export function latePositionalOnlyName(name: string): Message {
  return error("misc", `Positional-only parameter "${name}" follows one that takes a keyword`);
}

export function finalInitVar(): Message {
  return error("misc", 'An "InitVar" is no attribute, so it can\'t be final');
}
