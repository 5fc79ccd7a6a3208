// Messages about a `class` statement, and about members that override those of a base.

import { error, type Message } from "../diagnostic";
import { quotedNames } from "./functions";

export const finalBaseClass = (base: string): Message => error("misc", `"${base}" is final, so it can't be subclassed`);

export const disjointBases = (first: string, second: string): Message =>
  error("misc", `No class can derive from both "${first}" and "${second}": their instance layouts conflict`);

export const disjointBaseMisuse = (what: string): Message => error("misc", `@disjoint_base can't decorate a ${what}`);

export const finalClassIsAbstract = (name: string, members: readonly string[]): Message =>
  error("misc", `"${name}" is final, but leaves ${quotedNames(members)} abstract`);

export const stubClassIsAbstract = (name: string, members: readonly string[]): Message =>
  error(
    "misc",
    `"${name}" leaves ${quotedNames(members)} abstract`,
    'If that is meant, declare it with "metaclass=abc.ABCMeta"',
  );

export const varianceAgainstBase = (variable: string, variance: string, base: string, expected: string): Message =>
  error("type-var", `"${variable}" is ${variance}, but "${base}" is ${expected} in that position`);

export const protocolVariance = (variable: string, declared: string, used: string): Message =>
  error("misc", `"${variable}" is declared ${declared}, but the protocol's members make it ${used}`);

export const basesDisagree = (name: string, first: string, second: string, types: readonly string[]): Message =>
  error(
    "misc",
    `Bases "${first}" and "${second}" define "${name}" incompatibly`,
    `In "${first}": ${types[0]}`,
    `In "${second}": ${types[1]}`,
  );

export const overridesFinal = (name: string, base: string): Message =>
  error("misc", `"${name}" is final in "${base}", so it can't be overridden`);

export const finalOverridesWritable = (name: string, base: string): Message =>
  error("misc", `"${name}" can be assigned in "${base}", so it can't be final here`);

export const readOnlyOverridesVariable = (name: string, base: string): Message =>
  error("override", `"${name}" can be assigned in "${base}", but a read-only property replaces it`, "Add a setter");

export const readOnlyOverridesProperty = (name: string, base: string): Message =>
  error("misc", `Property "${name}" has a setter in "${base}", but none here`);

export const classVarOverridesInstanceVar = (name: string, base: string): Message =>
  error("misc", `"${name}" is an instance variable in "${base}", so it can't be a ClassVar here`);

export const instanceVarOverridesClassVar = (name: string, base: string): Message =>
  error("misc", `"${name}" is a ClassVar in "${base}", so it must be one here`);

export const variableOverrideType = (name: string, base: string, actual: string, expected: string): Message =>
  error("assignment", `"${name}" is "${actual}" here, but "${base}" declares it as "${expected}"`);

export const mutableOverride = (name: string, base: string, actual: string, expected: string): Message =>
  error("mutable-override", `"${name}" is narrowed to "${actual}", but "${base}" lets any "${expected}" be assigned`);

export const setterOverride = (name: string, base: string, actual: string, expected: string): Message =>
  error("override", `Only "${actual}" can be assigned to "${name}" here, but "${base}" accepts "${expected}"`);

export const overrideSignature = (name: string, base: string, actual: string, expected: string): Message =>
  error("override", `"${name}" can't stand in for the one in "${base}"`, `Base: ${expected}`, `Here: ${actual}`);

export const overrideNeedsClassMethod = (name: string, base: string): Message =>
  error("override", `"${name}" can be called on the class in "${base}", but here it needs an instance`);

export const overrideParameter = (parameter: string, base: string, actual: string, expected: string): Message =>
  error(
    "override",
    `Parameter ${parameter} takes "${actual}", but in "${base}" it takes "${expected}"`,
    "An override must accept every argument that the base accepts",
  );

export const overrideReturn = (name: string, base: string, actual: string, expected: string): Message =>
  error("override", `"${name}" returns "${actual}", but in "${base}" it returns "${expected}"`);

export const overrideWidensOperator = (name: string, base: string): Message =>
  error("override", `The overloads of "${name}" take operands that "${base}" leaves to the reverse operator`);

export const overridesNothing = (name: string, suggestion: string | undefined): Message =>
  error(
    "misc",
    `"${name}" is marked @override, but no base class defines it`,
    ...(suggestion === undefined ? [] : [`Did you mean "${suggestion}"?`]),
  );

export const overrideNotMarked = (name: string, base: string): Message =>
  error("explicit-override", `"${name}" overrides a member of "${base}", but lacks @override`);

export const notInSlots = (name: string, cls: string): Message =>
  error("misc", `"${cls}" has "__slots__", and "${name}" is not among them`);

export const enumHasMembers = (base: string): Message =>
  error("misc", `Enum "${base}" has members, so it can't be subclassed`);

export const mixinAfterEnum = (mixin: string, base: string): Message =>
  error("misc", `Mixin "${mixin}" must come before the enum base "${base}"`);

export const secondEnumDataType = (extra: string): Message =>
  error("misc", `An enum can have one data type that defines "__new__", and "${extra}" is a second`);

export const enumMembersAssigned = (): Message =>
  error("misc", '"Enum" replaces whatever is assigned to "__members__"');

export const annotatedEnumMember = (name: string): Message =>
  error("misc", `Enum member "${name}" must not have an annotation`, 'Annotate "_value_" to give the values a type');

export const stubEnumWithoutMembers = (name: string): Message =>
  error("misc", `Enum "${name}" has no members`, 'In a stub, write a member as "NAME = ...", not as "NAME: type"');

export const enumValueType = (name: string, actual: string, expected: string): Message =>
  error("assignment", `The value of "${name}" is "${actual}", but "_value_" is declared as "${expected}"`);

export const genericEnum = (): Message => error("misc", "An enum can't be generic");

export const varianceInMethod = (variable: string, variance: string, position: string): Message =>
  error("misc", `"${variable}" is ${variance}, but this method uses it where it must be ${position}`);

export const protocolWithNominalBase = (base: string): Message =>
  error("misc", `A protocol can extend only protocols, and "${base}" is not one`);

export const runtimeCheckableNonProtocol = (): Message =>
  error("misc", '@runtime_checkable needs a class that lists "Protocol" among its bases');

export const protocolMemberNeedsType = (name: string): Message =>
  error("misc", `Protocol member "${name}" needs a type annotation`);

export const protocolMemberThroughSelf = (name: string): Message =>
  error("misc", `"${name}" is not a member of this protocol`, "Declare it in the class body");
