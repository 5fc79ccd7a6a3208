// Errors in class headers, and in the definitions of named tuples, TypedDicts, NewTypes and enums.

import type { ErrorCode } from "../codes";
import type { Message } from "../diagnostic";
import { error } from "../diagnostic";

export function invalidBase(name: string): Message {
  return error("misc", `"${name}" is not a class that can be inherited from`);
}

export function dynamicBase(): Message {
  return error("misc", "A base class can't be worked out from this expression");
}

export function baseIsAny(name: string): Message {
  return error("misc", `Base class "${name}" has type "Any"`);
}

export function duplicateBase(name: string): Message {
  return error("misc", `"${name}" is listed twice as a base`);
}

export function inconsistentMro(name: string): Message {
  return error(
    "misc",
    `The bases of "${name}" can't be put in one method resolution order`,
    "List each class before its own bases",
  );
}

export function severalTupleBases(): Message {
  return error("misc", "Only one base can be a tuple of fixed length");
}

export function aliasStatementAsBase(name: string): Message {
  return error("misc", `"${name}" comes from a "type" statement, so it can't be a base class`);
}

export function newTypeAsBase(name: string): Message {
  return error("misc", `NewType "${name}" can't be a base class`);
}

export function dynamicMetaclass(): Message {
  return error("metaclass", "A metaclass can't be worked out from this expression");
}

export function invalidMetaclass(name: string): Message {
  return error("metaclass", `Metaclass "${name}" is not a subclass of "type"`);
}

export function metaclassIsAny(name: string): Message {
  return error("metaclass", `Metaclass "${name}" has type "Any"`);
}

export function definingCallArguments(form: string, expected: string): Message {
  return error("misc", `"${form}()" takes ${expected}`);
}

export function definingCallNeedsName(form: string): Message {
  return error("misc", `The first argument of "${form}()" must be a string literal`);
}

export function definedNameMismatch(form: string, given: string, assigned: string, code: ErrorCode): Message {
  return error(code, `"${form}()" is given the name "${given}", but is assigned to "${assigned}"`);
}

export function unexpectedDefiningKeyword(form: string, keyword: string): Message {
  return error("misc", `"${form}()" can't be given "${keyword}"`);
}

export function typeDefinedAsAttribute(form: string): Message {
  return error("misc", `The result of "${form}()" must be assigned to a plain name`);
}

export function annotatedDefinition(form: string): Message {
  return error("misc", `The result of "${form}()" can't be annotated`);
}

export function classDefinedAgain(name: string): Message {
  return error("no-redef", `"${name}" is already defined; the first definition is the one that counts`);
}

export function redefinedAsType(name: string, form: string): Message {
  return error("misc", `"${name}" is already defined, so "${form}()" can't define it`);
}

export function fieldsNeedDisplay(form: string): Message {
  return error("misc", `The second argument of "${form}()" must be written out, with string literals for names`);
}

export function malformedField(form: string): Message {
  return error("misc", `This is not a field that "${form}()" can take`);
}

export function invalidFieldName(name: string, problem: string): Message {
  return error("misc", `Field name "${name}" ${problem}`);
}

export function fieldNeedsDefault(name: string): Message {
  return error("misc", `Field "${name}" needs a default, because one before it has one`);
}

export function defaultsNeedDisplay(): Message {
  return error("arg-type", '"defaults" must be written out as a list or a tuple');
}

export function renameNeedsBoolean(): Message {
  return error("arg-type", '"rename" must be True or False');
}

export function tooManyFieldDefaults(): Message {
  return error("misc", "There are more defaults than fields");
}

export function invalidNamedTupleStatement(): Message {
  return error("misc", 'A named tuple\'s body can have only methods, and fields written "name: type"');
}

export function namedTupleWithOtherBases(): Message {
  return error("misc", 'A named tuple can have no other base than "Generic"');
}

export function reservedNamedTupleMember(name: string): Message {
  return error("misc", `A named tuple can't define its own "${name}"`);
}

export function invalidTypedDictStatement(): Message {
  return error("misc", 'A TypedDict\'s body can have only keys written "name: type"');
}

export function repeatedTypedDictKey(name: string): Message {
  return error("misc", `Key "${name}" is defined twice`);
}

export function nestedItemQualifier(): Message {
  return error("valid-type", 'A key can have one of "Required" and "NotRequired", and one "ReadOnly"');
}

export function keywordNeedsBoolean(name: string): Message {
  return error("literal-required", `"${name}" must be True or False`);
}

export function keywordUnknownToMypy(name: string, code: ErrorCode): Message {
  return { severity: "note", code, text: `mypy doesn't know "${name}"`, isHidden: true };
}

export function unexpectedTypedDictKeyword(name: string, code: ErrorCode): Message {
  return error(code, `Keyword "${name}" is repeated, or is not one that a TypedDict takes`);
}

export function closedWithExtraItems(): Message {
  return error("misc", 'A TypedDict can\'t have both "closed" and "extra_items"');
}

export function typedDictBaseMismatch(): Message {
  return error("misc", "A TypedDict can extend only other TypedDicts");
}

export function keyAddedToClosed(name: string, base: string): Message {
  return error("misc", `Key "${name}" can't be added, because "${base}" is closed`);
}

export function incompatibleTypedDictKey(name: string, base: string, problem: string): Message {
  return error("misc", `Key "${name}" conflicts with "${base}", where it ${problem}`);
}

export function incompatibleExtraItems(base: string): Message {
  return error("misc", `The extra keys that this allows conflict with those of "${base}"`);
}

export function newTypeNeedsType(): Message {
  return error("misc", 'The second argument of "NewType()" must be a type');
}

export function newTypeNeedsClass(type: string): Message {
  return error("valid-newtype", `A NewType must be based on a class, not on "${type}"`);
}

export function newTypeOfProtocol(): Message {
  return error("misc", "A NewType can't be based on a protocol");
}

export function enumNeedsMembers(): Message {
  return error("misc", '"Enum()" needs at least one member');
}

export function metaclassConflict(first: string, second: string): Message {
  return error(
    "metaclass",
    `Metaclasses "${first}" and "${second}" conflict`,
    "Give the class a metaclass that derives from both",
  );
}

export function namedTupleKeyword(name: string): Message {
  return error("call-arg", `A named tuple takes no class keyword, but got "${name}"`);
}

export function genericNamedTupleBase(): Message {
  return error("misc", "A named tuple made by a call among the bases can't be generic", "Use a class statement for it");
}

export function finalTypedDictBase(name: string): Message {
  return error("misc", `TypedDict "${name}" is final, so it can't be extended`);
}

export function outerClassVariable(name: string): Message {
  return error("misc", `"${name}" belongs to the class around this one`, "Use another type variable");
}

export function conflictingBaseArguments(inherited: string, written: string): Message {
  return error("misc", `The class derives from both "${inherited}" and "${written}"`);
}

export function hiddenNamedTupleField(name: string): Message {
  return error("misc", `"${name}" is a field of the named tuple, so a subclass can't declare it again`);
}

export function tooManyAncestors(name: string, limit: number): Message {
  return error("misc", `"${name}" has more than ${limit} ancestors, so what it inherits is not checked`);
}
