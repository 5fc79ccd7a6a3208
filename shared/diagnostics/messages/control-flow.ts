import { error, type Message, note } from "../diagnostic";

export function unreachableStatement(): Message {
  return error("unreachable", "This statement can never run");
}

export function assertOnTuple(): Message {
  return error("misc", "This asserts a tuple, which is always true", "Remove the parentheses");
}

export function resultNotAwaited(code: "unused-coroutine" | "unused-awaitable", type: string): Message {
  return error(code, `This "${type}" is never awaited`, 'Add "await", or keep the value');
}

export function notAnException(type: string): Message {
  return error("misc", `Can't raise "${type}": expected an instance or a subclass of "BaseException"`);
}

export function notImplementedRaised(): Message {
  return error("misc", '"NotImplemented" is not an exception', 'Raise "NotImplementedError"');
}

export function notAnExceptionClass(type: string): Message {
  return error("misc", `Can't catch "${type}": expected a subclass of "BaseException", or a tuple of them`);
}

export function groupCaughtByStar(type: string): Message {
  return error("misc", `"except*" can't catch the exception group "${type}"`, 'Use a plain "except"');
}

export function incompatibleReturn(actual: string, expected: string): Message {
  return error("return-value", `Returns "${actual}", expected "${expected}"`);
}

export function unexpectedReturnValue(actual: string): Message {
  return error("return-value", `Returns "${actual}" from a function that is declared to return None`);
}

export function returnValueMissing(expected: string): Message {
  return error("return-value", `Returns nothing, expected "${expected}"`);
}

export function anyReturned(expected: string): Message {
  return error("no-any-return", `Returns "Any" from a function that is declared to return "${expected}"`);
}

export function returnFromNever(): Message {
  return error("misc", "Returns from a function that is declared never to return");
}

export function returnValueInAsyncGenerator(): Message {
  return error("misc", "An async generator can't return a value");
}

export function fallsOffEnd(
  code: "return" | "return-value",
  name: string,
  expected: string,
  reasons: string[],
): Message {
  return error(code, `"${name}" can end without returning "${expected}"`, ...reasons);
}

export function fallsOffNever(name: string, reasons: string[]): Message {
  return error("misc", `"${name}" is declared never to return, but can reach its end`, ...reasons);
}

export function emptyBodyReturns(name: string, expected: string): Message {
  const fix = "Implement it, raise NotImplementedError, or mark a method @abstractmethod";
  return error("empty-body", `"${name}" has an empty body, so it doesn't return "${expected}"`, fix);
}

export function unhandledValues(reference: string, type: string): string {
  return `No branch returns when "${reference}" is "${type}"`;
}

export const ROUTE_LABELS = {
  "condition-false": "Nothing is returned when this is false",
  "branch-ends": "This branch ends without returning",
  "no-case-matches": "Nothing is returned when no case matches this",
  "loop-ends": "Nothing is returned when this loop ends",
  "exception-swallowed": "This context manager may swallow an exception, as its exit method returns bool",
} as const;

export function annotationUnchecked(): Message {
  const text = "This function has no annotations, so its body is not checked: annotate it, or use --check-untyped-defs";
  return note(text, "annotation-unchecked");
}

export function revealedInUnchecked(): Message {
  return { ...note('Revealed type is "Any"'), notes: ["Everything is Any in a function without annotations"] };
}

export function nestedTooDeeply(): Message {
  return error(
    "misc",
    "The loops in this statement are nested too deeply to check in full",
    "Move the inner ones into a function",
  );
}
