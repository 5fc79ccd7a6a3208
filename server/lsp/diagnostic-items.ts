// A file's diagnostics in the protocol's terms.

import { DiagnosticSeverity, DiagnosticTag, type Diagnostic as Item } from "vscode-languageserver/node";
import type { Diagnostic } from "../../shared/diagnostics/diagnostic";
import { advanceCodeMarks, codeMarksOf } from "../../shared/ide/display/code-marks";
import { isLibraryPath } from "../../shared/ide/source/library-paths";
import { lineEndAt } from "../../shared/ide/source/place";
import { applyBaseline } from "../../shared/project/baseline";
import type { Span } from "../../shared/text/span";
import type { Session } from "./session";
import type { SourceText } from "./source-text";

/** By the URI of each of the file's documents. */
export type FileItems = Map<string, Item[]>;

/** Libraries are read, never judged. Nor is a file that is gone. */
function isReported(session: Session, path: string): boolean {
  const exists = session.documents.open.has(path) || session.host.kindOf(path) === "file";
  return exists && !isLibraryPath(session.projects.projectOf(path).live.project, path);
}

function wantsFadedCode({ client, documents }: Session, path: string): boolean {
  const { publishDiagnostics, diagnostic } = client.textDocument ?? {};
  return (publishDiagnostics?.tagSupport ?? diagnostic?.tagSupport) !== undefined && documents.open.has(path);
}

/** Checks one more target of the file. False when its errors are ready. */
export function advanceErrors(session: Session, path: string): boolean {
  const { live, workspace } = session.projects.projectOf(path);
  return !isLibraryPath(live.project, path) && workspace.advance(path);
}

export function advanceTags(session: Session, path: string): boolean {
  if (!wantsFadedCode(session, path) || !isReported(session, path)) return false;
  return advanceCodeMarks(session.projects.projectOf(path).workspace.moduleAt(path));
}

export function itemsOfFile(session: Session, path: string, withTags = true): FileItems {
  const open = session.documents.open.get(path);
  const uris = open?.parts.map(({ document }) => document.uri) ?? [session.documents.uriOf(path)];
  const items: FileItems = new Map(uris.map((uri) => [uri, []]));
  if (!isReported(session, path)) return items;
  const { live, workspace } = session.projects.projectOf(path);
  const found = workspace.diagnostics(path);
  const marks = withTags && wantsFadedCode(session, path) ? codeMarksOf(workspace.moduleAt(path)) : [];
  if (found.length + marks.length === 0) return items;

  const sources = new Map<string, SourceText>();
  const sourceOf = (file: string): SourceText => {
    if (!sources.has(file)) sources.set(file, session.sourceOf(file));
    return sources.get(file) as SourceText;
  };
  const source = sourceOf(path);
  const add = (span: Span, item: Omit<Item, "range">): void => {
    const { uri, range } = source.locate(span);
    items.get(uri)?.push({ range, source: "eider", ...item });
  };
  const showsRelated = session.client.textDocument?.publishDiagnostics?.relatedInformation === true;
  for (const diagnostic of applyBaseline(live.baseline, path, source.text, found)) {
    const { severity, code, message, notes, related } = diagnostic;
    add(squiggleOf(diagnostic, source.text), {
      severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Information,
      code,
      message: [message, ...notes].join("\n"),
      relatedInformation:
        showsRelated && related.length > 0
          ? related.map((place) => ({ location: sourceOf(place.path).locate(place), message: place.message }))
          : undefined,
    });
  }
  for (const mark of marks) {
    const tag = mark.kind === "deprecated" ? DiagnosticTag.Deprecated : DiagnosticTag.Unnecessary;
    add(mark, { severity: DiagnosticSeverity.Hint, message: mark.message, tags: [tag] });
  }
  return items;
}

/** An error about a whole block underlines its first line alone. */
function squiggleOf({ start, end, line, endLine }: Diagnostic, text: string): Span {
  return line === endLine ? { start, end } : { start, end: lineEndAt(text, start) };
}
