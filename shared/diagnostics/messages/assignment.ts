import { error, type Message } from "../diagnostic";

export function incompatibleAssignment(target: string, actual: string, expected: string): Message {
  return error("assignment", `Can't assign "${actual}" to ${target}, which has type "${expected}"`);
}

export function incompatibleImport(name: string, actual: string, expected: string): Message {
  return error(
    "assignment",
    `The imported "${name}" has type "${actual}", but the name already has type "${expected}"`,
  );
}

export function incompatibleDefault(name: string, actual: string, expected: string): Message {
  const text = `The default of "${name}" has type "${actual}", expected "${expected}"`;
  return actual === "None"
    ? error("assignment", text, `Annotate it as "${expected} | None"`)
    : error("assignment", text);
}

export function incompatibleInPlaceResult(operator: string, actual: string, expected: string): Message {
  return error("misc", `"${operator}=" gives "${actual}", but its target has type "${expected}"`);
}

export function incompatibleStarItem(actual: string, expected: string): Message {
  return error("list-item", `The starred target collects "${actual}", expected "${expected}"`);
}

export function annotationNeeded(name: string, suggestion: string | undefined): Message {
  const text = `Can't infer the type of "${name}"`;
  return error(
    "var-annotated",
    text,
    suggestion === undefined ? "Annotate it" : `Annotate it, as in "${name}: ${suggestion}"`,
  );
}

export function assignmentToClass(name: string): Message {
  return error("misc", `"${name}" names a type, so it can't be assigned`);
}

export function abstractClassAssigned(actual: string, expected: string): Message {
  return error("type-abstract", `"${actual}" is abstract, but a variable of type "${expected}" needs a concrete class`);
}

export function deletedVariableRead(name: string): Message {
  return error("misc", `"${name}" has been deleted here`);
}

export function exceptionVariableRead(name: string): Message {
  return error(
    "misc",
    `"${name}" was deleted at the end of its "except" block`,
    "Copy it to another name inside the block",
  );
}

export function exceptionVariableAssigned(name: string): Message {
  return error("misc", `"${name}" belongs to an earlier "except" block`, "Use another name here");
}

export function unpackCountMismatch(targets: number, values: number, hasStar: boolean): Message {
  const found = `${values} ${values === 1 ? "value" : "values"}`;
  return error("misc", `Found ${found} to unpack, expected ${hasStar ? "at least " : ""}${targets}`);
}

export function unpackNeedsStar(): Message {
  return error("misc", "This tuple has no fixed length, so unpacking it needs a starred target");
}

export function unpackPastFixedItems(): Message {
  return error("misc", "There are more targets on one side of the star than the tuple has fixed items on that side");
}

export function unpackAmbiguousStars(): Message {
  return error(
    "misc",
    "Can't tell which targets these starred values fill",
    "Keep them next to each other, with one item type",
  );
}

export function unpackNotIterable(type: string): Message {
  return error("misc", `Can't unpack "${type}", which is not iterable`);
}

export function unpackString(): Message {
  return error("str-unpack", "This unpacks a string into its characters", "If that is intended, wrap it in list()");
}

export function finalNameAssigned(name: string): Message {
  return error("misc", `"${name}" is final, so it can't be assigned again`);
}

export function finalAfterDefinition(name: string): Message {
  return error("misc", `"${name}" is already defined, so it can't be declared final here`);
}

export function finalInLoop(name: string): Message {
  return error("misc", `"${name}" is final, so it can't be declared in a loop`);
}

export function finalWithoutValue(name: string, isInClass: boolean): Message {
  return error(
    "misc",
    `"${name}" is final but has no value`,
    isInClass ? "Assign it here or in __init__" : "Assign it here",
  );
}

export function finalOfTypeVariable(name: string): Message {
  return error("misc", `"${name}" is final and set in the class body, so its type can't use a type variable`);
}

export function fieldDeleted(name: string, cls: string): Message {
  return error("misc", `"${name}" is a field of the named tuple "${cls}", so it can't be deleted`);
}
