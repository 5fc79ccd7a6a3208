import { DeclarationKind } from "../../names/declaration";
import type { Referent } from "../../names/handles";
import { ReferentKind } from "../../names/handles";
import { declarationsOf } from "../../names/syntax-access";
import type { Analysis } from "../analysis";
import type { Description } from "../describe/description";
import { describeReferent } from "../describe/description";
import { importDeclarationOf, reachReferent } from "../insight/untyped-modules";
import type { NameKind } from "../referents";
import { kindOfReferent } from "../referents";
import type { Cursor } from "../source/cursor";
import type { Edit } from "../source/place";

export type SuggestionKind = NameKind | "keyword" | "value" | "word";

export interface Suggestion {
  readonly label: string;
  readonly kind: SuggestionKind;
  /** The higher, the earlier. */
  readonly score: number;
  /** What its details are worked out from, when they are asked for. */
  readonly referent?: Referent;
  /** Where accepting it does more than complete the word. */
  readonly edit?: Edit;
  readonly filterText?: string;
  readonly importEdit?: Edit;
  /** The module that it would be imported from, or the class that the value is guessed to be. */
  readonly origin?: string;
}

/** A cursor with the word that is being typed at it. */
export interface Typing extends Cursor {
  readonly analysis: Analysis;
  readonly wordStart: number;
  readonly prefix: string;
}

/** Scores. Evidence from use adds up to about 20. */
export const SCORE = { fitsExactly: 40, fitsType: 4, unimported: -30, private: -50, word: -100, dunder: -150 };

export function privacyScore(name: string): number {
  return name[0] !== "_" ? 0 : name.startsWith("__") && name.endsWith("__") ? SCORE.dunder : SCORE.private;
}

/** Whether the letters of `typed` come in the name in order, as editors match them. */
export function matchesLoosely(name: string, typed: string): boolean {
  const lower = name.toLowerCase();
  let at = -1;
  for (const letter of typed.toLowerCase()) {
    at = lower.indexOf(letter, at + 1);
    if (at < 0) return false;
  }
  return true;
}

export function describeSuggestion(analysis: Analysis, { referent }: Suggestion): Description | undefined {
  if (referent === undefined) return undefined;
  // The text may have changed since the list was made.
  const isGone = referent.kind === ReferentKind.Symbol && declarationsOf(referent).length === 0;
  return isGone ? undefined : describeReferent(analysis, reachReferent(referent));
}

/** What a name is, by its own declaration alone: following imports would read a file for each name in a list. */
export function quickKindOf(referent: Referent): NameKind {
  const declaration = referent.kind === ReferentKind.Symbol ? importDeclarationOf(referent) : undefined;
  if (declaration?.kind !== DeclarationKind.ImportFrom) return kindOfReferent(referent);
  const { id } = declaration.imported.name;
  return /^_*[A-Z][A-Z\d_]+$/.test(id) ? "constant" : /^_*[A-Z]/.test(id) ? "class" : "function";
}
