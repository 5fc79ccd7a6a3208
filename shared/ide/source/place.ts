// Places and edits, and small questions about text.

import type { Module } from "../../names/handles";
import { moduleSyntax } from "../../names/module-syntax";
import { isLineBreak, isNameCharacter } from "../../syntax/tokens";
import type { Span } from "../../text/span";

export interface Place extends Span {
  readonly path: string;
}

export interface Edit extends Place {
  readonly text: string;
}

export function placeIn({ path }: Module, { start, end }: Span): Place {
  return { path, start, end };
}

export function insertionIn({ path }: Module, offset: number, text: string): Edit {
  return { path, start: offset, end: offset, text };
}

/** Both ends count, as they do for a cursor. */
export function holdsOffset({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}

export function moduleText(module: Module): string {
  return moduleSyntax(module).file.text;
}

export function lineStartAt(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !isLineBreak(text.charCodeAt(start - 1))) start--;
  return start;
}

export function lineEndAt(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && !isLineBreak(text.charCodeAt(end))) end++;
  return end;
}

/** The white space that the offset's line starts with, up to the offset. */
export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, offset), offset))?.[0] ?? "";
}

export function lineBreakOf(text: string): string {
  return /\r\n|\r|\n/.exec(text)?.[0] ?? "\n";
}

export function wordStartAt(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && isNameCharacter(text.charCodeAt(start - 1))) start--;
  return start;
}

export function wordEndAt(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && isNameCharacter(text.charCodeAt(end))) end++;
  return end;
}

/** Where `word` stands in the text as a whole word. */
export function offsetsOfWord(text: string, word: string): number[] {
  const offsets: number[] = [];
  if (word === "") return offsets;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
    const end = at + word.length;
    if (wordStartAt(text, at) === at && wordEndAt(text, end) === end) offsets.push(at);
  }
  return offsets;
}

/** A node's source on one line, without comments. */
export function oneLineSource(module: Module, { start, end }: Span): string {
  const source = moduleText(module).slice(start, end);
  if (!/[\r\n]/.test(source)) return source;
  return source
    .replace(/\s+#[^\r\n"']*$/gm, "")
    .replace(/,?\s*\n\s*(?=[)\]}])|(?<=[([{])\s*\n\s*/g, "")
    .replace(/\\?\s*\n\s*/g, " ");
}
