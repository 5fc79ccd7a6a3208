// Messages about dataclasses, attrs classes and other classes whose methods are generated.

import { error, type Message } from "../diagnostic";

export const flagNotLiteral = (name: string, allowsNone = false): Message =>
  error("literal-required", `"${name}" must be written as ${allowsNone ? "True, False or None" : "True or False"}`);

export const fieldFlagNotLiteral = (name: string): Message =>
  error("misc", `"${name}" must be written as True or False`);

export const aliasNotLiteral = (): Message => error("literal-required", '"alias" must be written as a string');

export const unknownTransformParameter = (name: string): Message =>
  error("misc", `"dataclass_transform" has no parameter "${name}"`);

export const fieldSpecifiersShape = (): Message =>
  error("misc", '"field_specifiers" must be written as a tuple of names');

export const orderWithoutEquality = (): Message => error("misc", '"order=True" needs "eq=True"');

export const cmpWithEqOrOrder = (): Message =>
  error("misc", '"cmp" stands for both "eq" and "order", so give one or the other');

export const orderMethodDefined = (name: string): Message =>
  error("misc", `"order=True" generates "${name}", so the class can't define it`);

export const frozenMismatch = (isFrozen: boolean, base: string): Message =>
  error(
    "misc",
    `Base "${base}" is ${isFrozen ? "not frozen, so this class can't be" : "frozen, so this class must be too"}`,
  );

export const namedTupleAsDataclass = (): Message => error("misc", "A named tuple can't also be a dataclass");

export const slotsDefinedTwice = (name: string): Message =>
  error("misc", `"slots=True" generates "__slots__", but "${name}" defines it`);

export const requiredAfterDefault = (name: string, earlier: string): Message =>
  error(
    "misc",
    `Field "${name}" has no default, but comes after "${earlier}", which has one`,
    "Give it a default, or make it keyword-only",
  );

export const secondKeywordOnlyMarker = (): Message => error("misc", 'A dataclass can have only one "KW_ONLY" marker');

export const fieldReplacedByNonField = (name: string, base: string): Message =>
  error("misc", `"${name}" is a field of "${base}", so only another field can override it`);

export const initVarRedefined = (name: string): Message =>
  error("misc", `This replaces the default value of the "InitVar" "${name}"`);

export const aliasInDataclass = (name: string): Message =>
  error("misc", `Alias "${name}" becomes a field at run time`, "Move it out of the dataclass");

export const fieldArgumentsNotNamed = (): Message => error("misc", 'Pass each argument of "field" by its keyword');

export const finalFieldNeedsType = (name: string): Message =>
  error("misc", `The default of field "${name}" is not a literal, so write its type as "Final[...]"`);

export const unusableDescriptorSetter = (descriptor: string): Message =>
  error("misc", `"__set__" of "${descriptor}" must be one signature that takes an instance and a value`);

export const postInitNotMethod = (): Message => error("misc", '"__post_init__" must be a plain method');

export const attributeNeedsAnnotation = (name: string): Message =>
  error("var-annotated", `Attribute "${name}" needs a type annotation`);

export const attributeWithSeveralNames = (): Message =>
  error("misc", "One attribute can't be assigned to several names");

export const defaultAndFactory = (): Message => error("misc", 'Give either "default" or "factory", not both');

export const attributeTypeInvalid = (): Message => error("misc", '"type" must be a type expression');

export const converterNotNamed = (): Message =>
  error("misc", "The type that this converter takes is unknown", "Use an undecorated function, a class or a lambda");

export const converterTakesNoValue = (): Message => error("misc", "This converter can't be called with one argument");

export const notAnAttrsInstance = (callee: string, type: string): Message =>
  error("misc", `"${callee}" needs an instance of an attrs class, not "${type}"`);

export const noOrderingMethod = (): Message =>
  error("misc", '@total_ordering needs one of "__lt__", "__le__", "__gt__" and "__ge__"');
