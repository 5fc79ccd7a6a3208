import type { Message, Report } from "../../diagnostics/diagnostic";
import { ignoreReports } from "../../diagnostics/diagnostic";
import { optionsOf } from "../../names/fingerprints";
import type { Scope, SymbolHandle } from "../../names/handles";
import type { Span } from "../../text/span";
import { ERROR_ANY, isNonType, nonType } from "../../types/create";
import type { AnyType, Type, TypeVariable } from "../../types/type";
import type { Context } from "../context";
import { contextOf } from "../context";

/** Where a type expression is written. */
export interface TypeSite {
  readonly scope: Scope;
  /** The `def`, `class` or `type` statement whose header it is in. */
  readonly header?: Scope;
  readonly report: Report;
  /** The variables that the definition being evaluated, or a `Callable` around the expression, is generic in. */
  readonly ownVariables?: ReadonlyMap<SymbolHandle, TypeVariable>;
  /** The alias, named tuple or TypedDict that the expression is part of. */
  readonly defining?: SymbolHandle;
  /** The construct that it is part of, where that has rules of its own. */
  readonly within?: TypeHost;
  /** Inside a string. */
  readonly isQuoted?: boolean;
  /** The brackets of `C[int]` in a value expression. */
  readonly isApplication?: boolean;
  /** Read while types are checked, when those of the module's own variables are known. */
  readonly seesInferredTypes?: boolean;
  /** Called for each `Self`. */
  readonly onSelf?: () => void;
  /** Makes it a draft, which applies no rule that could lead back to its own declaration, and calls this instead. */
  readonly onSkippedRule?: () => void;
}

export type TypeHost =
  | "alias"
  /** `type A = ...` or `TypeAliasType(...)`, which list their parameters. */
  | "declared alias"
  | "NamedTuple"
  | "TypedDict"
  | "base class"
  /** A bound, a restriction or a default. */
  | "type variable";

/** What a position takes besides ordinary types. */
export enum Allowed {
  Types = 0,
  Unpack = 1,
  /** A ParamSpec, `[A, B]`, `...` or `Concatenate[...]`. */
  Parameters = 2,
}

/** Rules that change no type are skipped where nobody listens. Ask last, once the rule is known to apply. */
export function isReporting(site: TypeSite): boolean {
  site.onSkippedRule?.();
  return site.report !== ignoreReports && site.onSkippedRule === undefined;
}

export function siteContext(site: TypeSite): Context {
  return contextOf(site.scope.module);
}

export function rejectType(site: TypeSite, at: Span, message: Message): AnyType {
  site.report(at, message);
  return ERROR_ANY;
}

/** For a name that stands for something other than a type. The specification leaves no further errors to follow. */
export function rejectName(site: TypeSite, at: Span, name: string, message: Message): AnyType {
  site.report(at, message);
  return siteContext(site).options.rules.invalidAnnotationsAreAny ? ERROR_ANY : nonType(name);
}

export function isRejected(type: Type): boolean {
  return type === ERROR_ANY || isNonType(type);
}

/**
 * An error in an annotation can be ignored only on the line that shows it. With Python's parser that is the line of
 * `anchor`, however many lines the annotation takes. With the native parser it is where the faulty part starts.
 */
export function annotationReport(report: Report, anchor: Span, scope: Scope): Report {
  if (report === ignoreReports || !optionsOf(scope.module).nativeParser) return anchoredReport(report, anchor);
  return (at, message, details) => report({ start: at.start, end: at.end }, message, details);
}

/** Puts every error on the first line of `anchor`. */
export function anchoredReport(report: Report, anchor: Span): Report {
  if (report === ignoreReports) return report;
  const place = { start: anchor.start, end: anchor.end };
  return (at, message, details) => report(place, message, { focus: at, ...details });
}
