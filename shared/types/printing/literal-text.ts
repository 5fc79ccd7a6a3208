// Literal values as Python writes them.

import type { ClassHandle } from "../class-handle";
import type { TypeContext } from "../context";
import { isEnumLiteral } from "../shapes/literals";
import type { LiteralType } from "../type";

const ESCAPES: Readonly<Record<string, string>> = { "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

function escapeCode(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  const [letter, width] = code < 0x100 ? ["x", 2] : code < 0x10000 ? ["u", 4] : ["U", 8];
  return `\\${letter}${code.toString(16).padStart(width, "0")}`;
}

/** What `repr` gives for a string. */
export function pythonRepr(text: string, isBytes = false): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const unprintable = isBytes ? /[^ -~]/ : /[\p{C}\p{Z}]/u;
  let body = "";
  for (const character of text) {
    if (character === quote) body += `\\${quote}`;
    else
      body +=
        ESCAPES[character] ?? (character !== " " && unprintable.test(character) ? escapeCode(character) : character);
  }
  return `${quote}${body}${quote}`;
}

/** What goes between the brackets of `Literal[...]`. */
export function literalText(cx: TypeContext, type: LiteralType, className: (cls: ClassHandle) => string): string {
  const { value, fallback } = type;
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value !== "string") return String(value);
  if (isEnumLiteral(cx, type)) return `${className(fallback.cls)}.${value}`;
  return fallback.cls.fullName === "builtins.bytes" ? `b${pythonRepr(value, true)}` : pythonRepr(value);
}
