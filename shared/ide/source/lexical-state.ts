// What the text alone says about a cursor: whether it is in a comment or a string, and which brackets are open.
// Half-typed code often ends before the cursor, so the tree can't tell.

import { isLineBreak } from "../../syntax/tokens";
import { lineEndAt, wordStartAt } from "./place";

export interface OpenBracket {
  readonly offset: number;
  /** Where each item so far starts: after the bracket, and after each comma. */
  readonly itemStarts: number[];
}

export interface LexicalState {
  readonly isInComment: boolean;
  /** The string that the cursor is in, unless it is in the braces of an f-string. */
  readonly string: { readonly contentStart: number; readonly quote: string } | undefined;
  /** Outermost first. */
  readonly brackets: readonly OpenBracket[];
}

interface OpenString {
  readonly contentStart: number;
  readonly quote: string;
  readonly hasFields: boolean;
}

/** `from` must be outside any string or comment. */
export function lexicalStateAt(text: string, from: number, offset: number): LexicalState {
  const open: (OpenBracket | OpenString)[] = [];
  let isInComment = false;
  for (let at = from; at < offset; at++) {
    const top = open.at(-1);
    const character = text[at];
    if (top !== undefined && "quote" in top) at = stepInString(text, at, top, open);
    else if (character === "#" && !open.some((part) => "quote" in part)) {
      at = lineEndAt(text, at);
      isInComment = at >= offset;
    } else if (character === '"' || character === "'") {
      const quote = text.startsWith(character.repeat(3), at) ? character.repeat(3) : character;
      const hasFields = /^r?[ft]r?$/i.test(text.slice(wordStartAt(text, at), at));
      open.push({ contentStart: at + quote.length, quote, hasFields });
      at += quote.length - 1;
    } else if ("([{".includes(character)) open.push({ offset: at, itemStarts: [at + 1] });
    else if (")]}".includes(character)) open.pop();
    else if (character === ",") top?.itemStarts.push(at + 1);
  }
  const top = open.at(-1);
  return {
    isInComment,
    string: top !== undefined && "quote" in top ? top : undefined,
    brackets: open.filter((part) => "offset" in part),
  };
}

/** Returns the last offset that it has read. */
function stepInString(
  text: string,
  at: number,
  { quote, hasFields }: OpenString,
  open: (OpenBracket | OpenString)[],
): number {
  if (text[at] === "\\") return at + 1;
  if (text.startsWith(quote, at) || (quote.length === 1 && isLineBreak(text.charCodeAt(at)))) {
    open.pop();
    return at + quote.length - 1;
  }
  if (!hasFields || text[at] !== "{") return at;
  if (text[at + 1] === "{") return at + 1;
  open.push({ offset: at, itemStarts: [at + 1] });
  return at;
}
