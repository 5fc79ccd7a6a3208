// Reads source bytes as CPython does (PEP 263): UTF-8, unless a comment on one of the first two lines names an encoding.

import { LineIndex } from "./line-index";

export type DecodedSource = { text: string } | { failure: string; line: number };

const CODING_LINE = /^[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)/;
const BLANK_OR_COMMENT = /^[ \t\f]*(#|$)/;
const UTF_8_NAMES = /^(utf[-_]?8([-_].*)?|u8|utf|cp65001)$/;
const LATIN_1_NAMES = /^(latin[-_]?1|iso[-_]?8859[-_]1|iso[-_]latin[-_]1|l1|latin)([-_].*)?$/;

const strictUtf8 = new TextDecoder("utf-8", { fatal: true });
const lenientUtf8 = new TextDecoder("utf-8");

/** `decodeLegacy` returns undefined for an encoding that it doesn't know, or bytes that don't fit it. */
export function decodeSource(
  bytes: Uint8Array,
  decodeLegacy: (bytes: Uint8Array, encoding: string) => string | undefined,
): DecodedSource {
  const hasByteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const declared = hasByteOrderMark ? undefined : declaredEncoding(bytes);
  if (!declared || UTF_8_NAMES.test(declared.name)) return decodeUtf8(bytes);
  if (LATIN_1_NAMES.test(declared.name)) return { text: decodeLatin1(bytes) };
  const text = decodeLegacy(bytes, declared.name);
  if (text !== undefined) return { text };
  return {
    failure: `The file can't be read as "${declared.name}", the encoding that it declares`,
    line: declared.line,
  };
}

function declaredEncoding(bytes: Uint8Array): { name: string; line: number } | undefined {
  const secondLineEnd = bytes.indexOf(10, bytes.indexOf(10) + 1);
  const head = lenientUtf8.decode(secondLineEnd < 0 ? bytes : bytes.subarray(0, secondLineEnd));
  for (const [index, line] of head.split(/\r\n?|\n/, 2).entries()) {
    const name = CODING_LINE.exec(line)?.[1];
    if (name) return { name: name.toLowerCase(), line: index + 1 };
    if (!BLANK_OR_COMMENT.test(line)) break;
  }
  return undefined;
}

function decodeUtf8(bytes: Uint8Array): DecodedSource {
  try {
    return { text: strictUtf8.decode(bytes) };
  } catch {
    const text = lenientUtf8.decode(bytes);
    return {
      failure: 'The file is not valid UTF-8. Save it as UTF-8, or name its encoding in a "# coding:" comment',
      line: new LineIndex(text).lineOf(text.indexOf("\ufffd")),
    };
  }
}

/** By hand, because `TextDecoder` takes "latin1" to mean Windows-1252. */
function decodeLatin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}
