import { ownMemberNames } from "../../declarations/classes/members";
import type { Diagnostic } from "../../diagnostics/diagnostic";
import { closestName } from "../../diagnostics/suggest";
import { equalData } from "../../engine/equal-data";
import { DeclarationKind } from "../../names/declaration";
import { type Module, ReferentKind, ScopeKind } from "../../names/handles";
import { importedFrom } from "../../names/imports";
import { moduleSyntax } from "../../names/module-syntax";
import { declarationsOf } from "../../names/syntax-access";
import { NodeKind } from "../../syntax/tree";
import { pathTo } from "../../syntax/walk";
import type { Span } from "../../text/span";
import { keywordName } from "../../types/shapes/signatures";
import type { Analysis } from "../analysis";
import { importablesNamed } from "../completion/auto-import";
import { visibleNames } from "../completion/names";
import { offeredModuleNames } from "../insight/untyped-modules";
import { lineageOf } from "../members";
import { holdersAt, signaturesAt, writtenReferents } from "../referents";
import { cursorAt } from "../source/cursor";
import type { Occurrence } from "../source/occurrences";
import { occurrenceAt, occurrencesIn } from "../source/occurrences";
import type { Edit } from "../source/place";
import { insertionIn, lineEndAt, lineStartAt, moduleText, placeIn } from "../source/place";
import { importEditFor } from "./add-import";
import { annotationIn } from "./annotation";
import { ignoreFixes } from "./ignore-fixes";
import { annotateFunction } from "./signatures/annotate-function";

export interface QuickFix {
  readonly title: string;
  readonly edits: readonly Edit[];
  readonly isPreferred?: boolean;
  readonly diagnostic?: Diagnostic;
}

/** More choices than this for one name are no quick fix. */
const MAX_IMPORT_FIXES = 5;

/** The fixes for the diagnostics on the lines of a span. */
export function quickFixesIn(
  analysis: Analysis,
  module: Module,
  span: Span,
  diagnostics: readonly Diagnostic[],
): QuickFix[] {
  const text = moduleText(module);
  const [from, to] = [lineStartAt(text, span.start), lineEndAt(text, span.end)];
  const errors = diagnostics.filter(({ start, severity }) => severity === "error" && start >= from && start <= to);
  const fixes = [
    ...errors.flatMap((diagnostic) => fixesFor(analysis, module, diagnostic).map((fix) => ({ ...fix, diagnostic }))),
    ...annotationFixes(analysis, module, span.start),
    ...errors.flatMap((diagnostic) => ignoreFixes(module, diagnostic).map((fix) => ({ ...fix, diagnostic }))),
  ];
  return fixes.filter(
    (fix, index) => fixes.findIndex(({ title, edits }) => title === fix.title && equalData(edits, fix.edits)) === index,
  );
}

function fixesFor(analysis: Analysis, module: Module, diagnostic: Diagnostic): QuickFix[] {
  const occurrences = occurrencesIn(module, diagnostic).filter(
    ({ start, end }) => start >= diagnostic.start && end <= diagnostic.end,
  );
  const last = occurrences.at(-1);
  switch (diagnostic.code) {
    case "name-defined":
      return last?.role === "name"
        ? [...importFixes(analysis, module, last.id), ...respelling(module, last, visibleNames(last.site.scope).keys())]
        : [];
    case "attr-defined":
    case "union-attr":
      return occurrences
        .filter((occurrence) => occurrence === last || occurrence.role === "imported")
        .flatMap((occurrence) =>
          writtenReferents(analysis, occurrence).length > 0
            ? []
            : respelling(module, occurrence, alternativesFor(analysis, occurrence)),
        );
    case "call-arg":
    case "call-overload":
      return occurrencesIn(
        module,
        pathTo(moduleSyntax(module).file.module, diagnostic.start).findLast(({ kind }) => kind === NodeKind.Call) ??
          diagnostic,
      ).flatMap((occurrence) =>
        occurrence.role === "keyword" ? respelling(module, occurrence, alternativesFor(analysis, occurrence)) : [],
      );
    case "var-annotated":
      return last === undefined ? [] : variableAnnotation(analysis, module, last);
    case "no-untyped-def": {
      const { statement } = cursorAt(module, diagnostic.start);
      return statement?.kind === NodeKind.FunctionDef ? annotationFixes(analysis, module, statement.name.start) : [];
    }
    default:
      return [];
  }
}

function importFixes({ index }: Analysis, module: Module, name: string): QuickFix[] {
  return importablesNamed(index, module, name)
    .slice(0, MAX_IMPORT_FIXES)
    .map(({ from }, position) => ({
      title: `Add "${from === undefined ? "" : `from ${from} `}import ${name}"`,
      edits: [importEditFor(module, from, name)],
      isPreferred: position === 0,
    }));
}

function alternativesFor(analysis: Analysis, occurrence: Occurrence): readonly string[] {
  const { site } = occurrence;
  if (occurrence.role === "keyword")
    return signaturesAt(analysis, occurrence.callee, site).flatMap(({ parameters }) =>
      parameters.flatMap((parameter) => keywordName(parameter) ?? []),
    );
  if (occurrence.role === "imported") {
    const source = importedFrom(site.scope.module, occurrence.declaration.statement);
    return source === undefined ? [] : offeredModuleNames(source);
  }
  const holders = occurrence.role === "attribute" ? holdersAt(analysis, occurrence.node.value, site) : [];
  return holders.flatMap((holder) =>
    holder.cls ? lineageOf(holder.cls).flatMap((owner) => ownMemberNames(owner)) : offeredModuleNames(holder.module),
  );
}

function respelling(module: Module, occurrence: Occurrence, names: Iterable<string>): QuickFix[] {
  const candidates = [...names];
  const text = candidates.includes(occurrence.id) ? undefined : closestName(occurrence.id, candidates);
  return text === undefined
    ? []
    : [{ title: `Change to "${text}"`, edits: [{ ...placeIn(module, occurrence), text }] }];
}

function variableAnnotation(analysis: Analysis, module: Module, occurrence: Occurrence): QuickFix[] {
  const [symbol] = writtenReferents(analysis, occurrence);
  const declaration = symbol?.kind === ReferentKind.Symbol ? declarationsOf(symbol).at(0) : undefined;
  if (
    symbol?.kind !== ReferentKind.Symbol ||
    declaration?.kind !== DeclarationKind.Variable ||
    declaration.form !== "assignment"
  )
    return [];
  if (declaration.statement?.kind !== NodeKind.Assign || declaration.statement.targets.length > 1) return [];
  const written = annotationIn(
    module,
    analysis.typeOfSymbol(symbol).type,
    symbol.binder.kind === ScopeKind.Function ? undefined : occurrence.start,
  );
  return written === undefined
    ? []
    : [
        {
          title: `Annotate as ${written.text}`,
          edits: [insertionIn(module, occurrence.end, `: ${written.text}`), ...written.imports],
          isPreferred: true,
        },
      ];
}

/** Offered on the name of a function, whether or not there is an error. */
function annotationFixes(analysis: Analysis, module: Module, offset: number): QuickFix[] {
  const occurrence = occurrenceAt(module, offset);
  const definition = occurrence?.role === "binding" ? occurrence.definition : undefined;
  const edits = definition?.kind === ScopeKind.Function ? annotateFunction(analysis, definition) : [];
  return edits.length === 0 ? [] : [{ title: `Add the inferred annotations to "${definition?.name}"`, edits }];
}
