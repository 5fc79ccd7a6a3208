import type { Message } from "../diagnostic";
import { error } from "../diagnostic";

export function anyExpression(type: string): Message {
  return error(
    "misc",
    type === "Any" ? 'This expression is "Any"' : `This expression is "${type}", which involves "Any"`,
  );
}

export function listItemMismatch(actual: string, expected: string): Message {
  return error("list-item", `List item is "${actual}", expected "${expected}"`);
}

export function setItemMismatch(actual: string, expected: string): Message {
  return error("arg-type", `Set item is "${actual}", expected "${expected}"`);
}

export function tupleItemMismatch(actual: string, expected: string): Message {
  return error("arg-type", `Tuple item is "${actual}", expected "${expected}"`);
}

export function dictKeyMismatch(actual: string, expected: string): Message {
  return error("dict-item", `Dict key is "${actual}", expected "${expected}"`);
}

export function dictValueMismatch(actual: string, expected: string): Message {
  return error("dict-item", `Dict value is "${actual}", expected "${expected}"`);
}

export function unpackedMappingMismatch(actual: string, expected: string): Message {
  return error("dict-item", `The value after "**" is "${actual}", expected "${expected}"`);
}

export function unpackedKeysDiffer(unpacked: string, other: string): Message {
  return error("misc", `"**" gives keys of exactly "${unpacked}", but others are "${other}"; annotate the result`);
}

export function starredNotIterable(actual: string): Message {
  return error("misc", `The value after "*" is "${actual}", expected an iterable`);
}

export function comprehensionItemMismatch(actual: string, expected: string): Message {
  return error("misc", `This comprehension produces "${actual}", expected "${expected}"`);
}

export function conditionNeverVaries(value: boolean): Message {
  return error("redundant-expr", `This condition is always ${value}`);
}

export function redundantOperand(operator: "and" | "or"): Message {
  return error("redundant-expr", `This operand of "${operator}" is always ${operator === "and"}, so it has no effect`);
}

export function operandNeverEvaluated(operator: "and" | "or"): Message {
  return error(
    "unreachable",
    `This is never evaluated: what comes before "${operator}" is always ${operator === "or"}`,
  );
}

export function unsupportedOperands(operator: string, left: string, right: string): Message {
  return error("operator", `"${operator}" isn't supported between "${left}" and "${right}"`);
}

export function inPlaceOperandMismatch(operator: string, actual: string, expected: string): Message {
  return error("arg-type", `The operand of "${operator}=" is "${actual}", expected "${expected}"`);
}

export function operatorNotDefined(operator: string, type: string, method: string): Message {
  return error("operator", `"${type}" doesn't support ${operator}: it has no "${method}"`);
}

export function noCallAttribute(type: string): Message {
  return error(
    "operator",
    `No attribute "__call__" on "${type}"`,
    'To test whether a value can be called, use "callable"',
  );
}

export function nonOverlappingComparison(
  kind: "equality" | "identity" | "membership",
  left: string,
  right: string,
): Message {
  const relation = {
    equality: "never equals",
    identity: "is never the same object as",
    membership: "is never among items of type",
  }[kind];
  return error("comparison-overlap", `"${left}" ${relation} "${right}"`);
}

export function notSubscriptable(type: string): Message {
  return error("index", `"${type}" can't be indexed`);
}

export function classNotSubscriptable(type: string): Message {
  return error("misc", `"${type}" isn't generic, so it takes no type arguments`);
}

export function typeArgumentsOnNonClass(name: string): Message {
  return error("misc", `"${name}" isn't a class, and in a value only generic classes take type arguments`);
}

export function typeArgumentsNotTypes(name: string): Message {
  return error("misc", `"${name}" takes types in its brackets, and this is computed at run time`);
}

export function typeVariableAsValue(name: string): Message {
  return error("misc", `Here "${name}" stands for a type, so it can't be used as a value`);
}

export function aliasUsedWithoutArguments(name: string): Message {
  return error("type-arg", `The alias "${name}" is generic, so it needs type arguments`);
}

export function itemsNotAssignable(type: string): Message {
  return error("index", `The items of "${type}" can't be assigned to`);
}

export function indexMismatch(container: string, actual: string, expected: string): Message {
  return error("index", `Index is "${actual}", but "${container}" expects "${expected}"`);
}

export function assignedItemMismatch(actual: string, expected: string): Message {
  return error("assignment", `The value is "${actual}", but the item must be "${expected}"`);
}

export function enumIndexMismatch(actual: string): Message {
  return error("misc", `Index is "${actual}", but an enum is indexed by the name of a member`);
}

export function tupleIndexOutOfRange(index: number, tuple: string): Message {
  return error("misc", `Index ${index} is out of range for "${tuple}"`);
}

export function ambiguousTupleSlice(tuple: string): Message {
  return error("misc", `Can't tell which items of "${tuple}" this slice takes`);
}

export function notAwaitable(actual: string): Message {
  return error("misc", `"${actual}" can't be awaited`);
}

export function noValueProduced(keyword: string): Message {
  return error("func-returns-value", `This "${keyword}" only ever gives None, but its value is used`);
}

export function yieldMismatch(actual: string, expected: string): Message {
  return error("misc", `This yields "${actual}", expected "${expected}"`);
}

export function yieldValueMissing(expected: string): Message {
  return error("misc", `This yields None, expected "${expected}"`);
}

export function delegatedSendMismatch(actual: string, expected: string): Message {
  return error("misc", `This generator may be sent "${actual}", but the one it delegates to expects "${expected}"`);
}

export function yieldFromNotIterable(actual: string): Message {
  return error("misc", `The value after "yield from" is "${actual}", expected an iterable`);
}

export function sliceBoundNotAnIndex(actual: string): Message {
  return error("misc", `The bound of a slice is "${actual}", expected an integer or "None"`);
}
