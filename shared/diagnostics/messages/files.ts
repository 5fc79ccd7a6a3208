import type { Message } from "../diagnostic";
import { blockingError, error } from "../diagnostic";

export function unreadableFile(cause: string): Message {
  return blockingError("syntax", cause);
}

export function syntaxError(text: string, isBlocking: boolean): Message {
  return { ...error("syntax", text), isBlocking };
}

export function internalError(target: string, cause: string): Message {
  return {
    ...error(
      "internal-error",
      `Eider failed while checking "${target}": ${cause}`,
      "This is a bug in Eider. The rest of the file was checked",
    ),
    isBlocking: true,
  };
}

export function tooDeeplyNested(target: string): Message {
  return {
    ...error("misc", `"${target}" is nested too deeply, or depends on too long a chain of definitions, to be checked`),
    isBlocking: true,
  };
}

export function unusedIgnore(unusedCodes: readonly string[], narrower: readonly string[]): Message {
  const subject =
    unusedCodes.length === 0 ? "This ignore comment" : `Ignoring ${unusedCodes.map((code) => `"${code}"`).join(", ")}`;
  const fix = narrower.length === 0 ? "remove it" : `name the narrower [${narrower.join(", ")}] instead`;
  return error(
    "unused-ignore",
    `${subject} silences ${narrower.length === 0 ? "nothing" : "no error of that very code"}; ${fix}`,
  );
}

export function ignoreWithoutCode(codes: readonly string[]): Message {
  return error(
    "ignore-without-code",
    `This ignore comment names no error code${codes.length === 0 ? "" : `; write "# type: ignore[${codes.join(", ")}]"`}`,
  );
}

export function fileIgnoreWithCodes(): Message {
  return error("syntax", `An ignore comment for a whole file can't name codes; write "# mypy: disable-error-code=..."`);
}

export function notCoveredByIgnore(code: string): string {
  return `The ignore comment here does not name "${code}"`;
}
