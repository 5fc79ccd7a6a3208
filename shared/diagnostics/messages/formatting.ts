import type { Message } from "../diagnostic";
import { error } from "../diagnostic";

export function bytesFormattedAsText(): Message {
  return error(
    "str-bytes-safe",
    `Bytes are formatted with their prefix and quotes, as in "b'text'"`,
    'Decode them, or ask for that with "!r" or "%r"',
  );
}

export function mixedPlaceholders(): Message {
  return error("str-format", "A format with keys can't also take values by position");
}

export function formatValueCount(needed: number, given: number): Message {
  return error("str-format", `The format takes ${needed} ${needed === 1 ? "value" : "values"}, but is given ${given}`);
}

export function formatNeedsMapping(actual: string, expected: string): Message {
  return error("str-format", `The values are "${actual}", but a format with keys expects "${expected}"`);
}

export function formatValueMissing(field: string): Message {
  return error("str-format", `No value is given for the field "${field}" of the format`);
}

export function formatValueUnused(): Message {
  return error("str-format", "An argument has no field in the format");
}

export function unknownFormatConversion(conversion: string): Message {
  return error(
    "str-format",
    conversion === ""
      ? "A placeholder has no conversion"
      : `"${conversion}" is not a conversion of this kind of format`,
  );
}

export function unknownFormatSpec(spec: string): Message {
  return error(
    "str-format",
    `"${spec}" is not a standard format specification, and the value has no "__format__" of its own`,
  );
}

export function formatValueMismatch(conversion: string, actual: string, expected: string): Message {
  return error("str-format", `The value for "${conversion}" in the format is "${actual}", expected "${expected}"`);
}

export function formatNeedsOneCharacter(): Message {
  return error("str-format", 'The value for "c" in the format must be an integer or one character');
}

export function numericFormatFlags(flags: string): Message {
  return error("str-format", `The format flags "${flags}" apply only to numbers`);
}

export function invalidFormatTemplate(problem: string): Message {
  return error("str-format", `Invalid format: ${problem}`);
}
