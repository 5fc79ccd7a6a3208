// Decides what is being typed, gathers what may go there, and puts it in order.

import type { Module } from "../../names/handles";
import { NodeKind } from "../../syntax/tree";
import type { Analysis } from "../analysis";
import { cursorAt } from "../source/cursor";
import { lineStartAt, wordStartAt } from "../source/place";
import { memberSuggestions } from "./attributes";
import { importSuggestions } from "./import-paths";
import { nameSuggestions } from "./names";
import { overrideSuggestions } from "./overrides";
import type { Suggestion, Typing } from "./suggestion";
import { keywordArguments, valueSuggestions } from "./values";

export interface Completions {
  readonly suggestions: readonly Suggestion[];
  /** Whether typing on may bring names that are not in the list. */
  readonly isIncomplete: boolean;
}

/** `trigger` is the character that made the editor ask, if one did. */
export function completionsAt(analysis: Analysis, module: Module, offset: number, trigger?: string): Completions {
  const cursor = cursorAt(module, offset);
  analysis.isFocused = true;
  const wordStart = wordStartAt(cursor.text, offset);
  const typing: Typing = { ...cursor, analysis, wordStart, prefix: cursor.text.slice(wordStart, offset) };
  const special = specialSuggestions(typing, trigger);
  const best = new Map<string, Suggestion>();
  for (const suggestion of special ?? [
    ...valueSuggestions(typing),
    ...keywordArguments(typing),
    ...nameSuggestions(typing),
  ]) {
    const key = suggestion.importEdit ? `${suggestion.label} ${suggestion.origin}` : suggestion.label;
    if (suggestion.score > (best.get(key)?.score ?? Number.NEGATIVE_INFINITY)) best.set(key, suggestion);
  }
  const suggestions = [...best.values()].sort((a, b) => b.score - a.score || (a.label < b.label ? -1 : 1));
  return { suggestions, isIncomplete: special === undefined };
}

/** Absent where an ordinary expression or statement starts. */
function specialSuggestions(typing: Typing, trigger: string | undefined): Suggestion[] | undefined {
  const { text, wordStart, prefix } = typing;
  if (typing.isInComment) return [];
  if (typing.string !== undefined || trigger === "[") return trigger === "." ? [] : valueSuggestions(typing);
  if (/^\d/.test(prefix)) return [];
  const imports = importSuggestions(typing);
  if (imports !== undefined) return imports;
  const before = text.slice(lineStartAt(text, wordStart), wordStart);
  if (before.trimEnd().endsWith(".")) return memberSuggestions(typing, text.lastIndexOf(".", wordStart - 1));
  if (trigger !== undefined || /\b(class|as)\s+$/.test(before)) return [];
  if (/^\s*(async\s+)?def\s+$/.test(before)) return overrideSuggestions(typing);
  return isParameterName(typing) ? [] : undefined;
}

function isParameterName({ statement, site, brackets, text, wordStart }: Typing): boolean {
  if (
    statement?.kind !== NodeKind.FunctionDef ||
    site.header === undefined ||
    brackets.length !== 1 ||
    brackets[0].offset < statement.name.end
  )
    return false;
  return text[brackets[0].offset] === "(" && /^[\s*]*$/.test(text.slice(brackets[0].itemStarts.at(-1), wordStart));
}
