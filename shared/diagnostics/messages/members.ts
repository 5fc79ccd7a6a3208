import type { Message } from "../diagnostic";
import { error, note } from "../diagnostic";

function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? "" : `; did you mean "${suggestion}"?`;
}

export const FORGOTTEN_AWAIT = 'It would fit after an "await"';

export function annotatedWithNonType(name: string): string {
  return `This value is annotated with "${name}", which is not a type`;
}

export function missingAttribute(type: string, name: string, suggestion: string | undefined): Message {
  return error("attr-defined", `No attribute "${name}" on "${type}"${didYouMean(suggestion)}`);
}

export function missingAttributeBeforeAwait(type: string, name: string): Message {
  return error("attr-defined", `No attribute "${name}" on "${type}"`, 'Its result has one: add "await"');
}

export function missingUnionAttribute(item: string, union: string, name: string): Message {
  const fix = item === "None" ? 'Check for "None" first' : 'Narrow it first, as with "isinstance"';
  return error("union-attr", `No attribute "${name}" when this "${union}" is "${item}"`, fix);
}

export function missingModuleAttribute(module: string, name: string, suggestion: string | undefined): Message {
  return error("attr-defined", `No attribute "${name}" in module "${module}"${didYouMean(suggestion)}`);
}

export function attributeNotExported(module: string, name: string): Message {
  return error(
    "attr-defined",
    `Module "${module}" imports "${name}" but doesn't export it`,
    "Import it from where it is defined",
  );
}

export function circularValueType(name: string): Message {
  return error("has-type", `The type of "${name}" depends on itself`, "Annotate it");
}

export function initOnInstance(): Message {
  return error("misc", 'The "__init__" of an instance may be that of any subclass', "Call it on the class instead");
}

export function methodAssigned(name: string): Message {
  return error("method-assign", `"${name}" is a method, and can't be assigned to`);
}

export function nestedClassAssigned(name: string): Message {
  return error("misc", `"${name}" is a class, and can't be assigned to`);
}

export function finalAttributeAssigned(name: string): Message {
  return error("misc", `"${name}" is final, and can't be assigned again`);
}

export function readOnlyAttributeAssigned(name: string, owner: string, isProperty: boolean): Message {
  return error("misc", isProperty ? `Property "${owner}.${name}" has no setter` : `"${owner}.${name}" is read-only`);
}

export function classVariableAssignedOnInstance(name: string, owner: string): Message {
  return error("misc", `"${name}" is a class variable, but is assigned on an instance`, `Assign to "${owner}.${name}"`);
}

export function instanceAttributeOnClass(name: string, cls: string): Message {
  return error("misc", `"${name}" is set on instances of "${cls}", not on the class`);
}

export function genericAttributeOnClass(name: string): Message {
  return error("misc", `The type of "${name}" differs between instances, so it can't be used through the class`);
}

export function methodTakesNoSelf(name: string, type: string): Message {
  return error("misc", `"${name}" is used as a method, but "${type}" has no parameter for "self"`);
}

export function invalidSelfArgument(name: string, actual: string, expected: string): Message {
  return error("misc", `"${name}" is used on "${actual}", but its first parameter expects "${expected}"`);
}

export function descriptorMethodNotCallable(cls: string, name: string): Message {
  return error("misc", `"${cls}.${name}" must be a method for "${cls}" to be a descriptor`);
}

export function deprecatedUse(fullName: string, reason: string, asNote: boolean): Message {
  const text = `"${fullName}" is deprecated: ${reason}`;
  return asNote ? note(text, "deprecated") : error("deprecated", text);
}

export function undefinedInSuperclass(name: string): Message {
  return error("misc", `No base class defines "${name}"`);
}

export function abstractSuperCall(name: string, owner: string): Message {
  return error("safe-super", `"${owner}.${name}" is abstract and has no body for "super()" to run`);
}

export function superWithoutBase(cls: string): Message {
  return error("misc", `"${cls}" has no base class for "super" to look in`);
}

export function superOutsideMethod(): Message {
  return error("misc", '"super()" without arguments works only inside a method');
}

export function superWithoutSelf(): Message {
  return error("misc", '"super()" without arguments needs a function that takes "self" or "cls"');
}

export function superArgumentCount(): Message {
  return error("misc", '"super" takes no arguments here, or two positional ones');
}

export function superNeedsClass(actual: string): Message {
  return error("arg-type", `The first argument of "super" is "${actual}", expected a class`);
}

export function superUnsupportedArgument(actual: string): Message {
  return error("misc", `"super" can't work with "${actual}"`);
}

export function superObjectMismatch(actual: string, cls: string): Message {
  return error("misc", `The second argument of "super" is "${actual}", expected an instance or subclass of "${cls}"`);
}

export function superAttributeAssigned(): Message {
  return error("misc", `An attribute can't be assigned through "super()"`);
}

export function setterValueMismatch(name: string, actual: string, expected: string): Message {
  return error("assignment", `The value is "${actual}", but the setter of "${name}" expects "${expected}"`);
}

export function typeUnknownToMypy(name: string): Message {
  return { severity: "note", code: "has-type", text: `mypy can't tell the type of "${name}" here`, isHidden: true };
}
