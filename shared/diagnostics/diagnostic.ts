import type { Span } from "../text/span";
import type { ErrorCode } from "./codes";

export type Severity = "error" | "note";

/** What is wrong, apart from where. The functions in `messages/` make these. */
export interface Message {
  readonly severity: Severity;
  readonly code: ErrorCode | undefined;
  readonly text: string;
  /** Further lines: the reason, or the fix. */
  readonly notes?: readonly string[];
  /** A wider code that an ignore comment may name instead, where it isn't the usual parent of `code`. */
  readonly parent?: ErrorCode;
  /** mypy gives one of the notes this code, so an ignore comment that names it is not unused. */
  readonly noteCode?: ErrorCode;
  /** Never shown. mypy has an error here that Eider does without, so an ignore comment for it is not unused. */
  readonly isHidden?: boolean;
  /** Whether mypy would stop here. Such an error can't be ignored, and makes the exit status 2. */
  readonly isBlocking?: boolean;
  /** An error about an ignore comment, which that comment must not silence. */
  readonly isUnignorable?: boolean;
}

export function error(code: ErrorCode, text: string, ...notes: string[]): Message {
  return { severity: "error", code, text, notes };
}

export function note(text: string, code?: ErrorCode): Message {
  return { severity: "note", code, text };
}

export function blockingError(code: ErrorCode | undefined, text: string): Message {
  return { severity: "error", code, text, isBlocking: true };
}

/** A message, or a function that builds it only if it will be shown. */
export type LazyMessage = Message | (() => Message);

export interface RelatedSpan extends Span {
  readonly text: string;
}

export interface ReportDetails {
  /** The squiggle, where it is smaller than the place reported. Used only if both start on one line. */
  readonly focus?: Span;
  /** Other places on whose first line an ignore comment also silences this. */
  readonly alsoIgnoredAt?: readonly Span[];
  /** Dropped if an earlier diagnostic of the file had the first of these keys, as for a module that is missing. */
  readonly oncePerFile?: readonly string[];
  /** Places in the same target that explain the error. */
  readonly related?: readonly RelatedSpan[];
  /** The full name of a definition elsewhere that explains the error, with the words to show beside it. */
  readonly declaration?: { readonly module: string; readonly path: readonly string[]; readonly text: string };
}

/**
 * Takes a diagnostic. It is shown on the first line of `at`. An ignore comment on any line of `at` silences it
 * if `at` is an expression node, and otherwise only one on that first line.
 */
export type Report = (at: Span, message: LazyMessage, details?: ReportDetails) => void;

export const ignoreReports: Report = () => {};

/** Lines count from 1, and columns from 0 in UTF-16 units. */
export interface Location extends Span {
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** A diagnostic as users get it: placed in its file, and past ignore comments and disabled codes. */
export interface Diagnostic extends Location {
  readonly severity: Severity;
  readonly code: ErrorCode | undefined;
  readonly message: string;
  readonly notes: readonly string[];
  readonly related: readonly (Location & { readonly message: string })[];
  readonly isBlocking: boolean;
}
