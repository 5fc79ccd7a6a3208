// What the features share: from a request's document to the core, and from the core's offsets back to the client.

import {
  type CancellationToken,
  ErrorCodes,
  type Location,
  LSPErrorCodes,
  type MarkupContent,
  type MarkupKind,
  type Position,
  ResponseError,
  type TextDocumentIdentifier,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver/node";
import { Analysis } from "../../shared/ide/analysis";
import { docstringAsMarkdown, escapeMarkdown, fencedCode } from "../../shared/ide/describe/markdown";
import type { Edit, Place } from "../../shared/ide/source/place";
import type { Steps } from "../../shared/ide/steps";
import { flatMapInSteps } from "../../shared/ide/steps";
import type { Module } from "../../shared/names/handles";
import type { OpenProject } from "./projects";
import type { Session } from "./session";
import type { SourceText } from "./source-text";

/** One request's view of a document. */
export class RequestView {
  readonly source: SourceText;
  readonly project: OpenProject;
  readonly module: Module;
  readonly analysis: Analysis;
  private readonly sources: Map<string, SourceText> = new Map();

  constructor(
    private readonly session: Session,
    readonly uri: string,
  ) {
    const path = session.documents.pathOf(uri);
    this.source = this.sourceOf(path);
    this.project = session.projects.projectOf(path);
    this.module = this.project.workspace.moduleAt(path);
    this.analysis = new Analysis(this.project.index);
  }

  offsetAt(position: Position | undefined): number {
    if (typeof position?.line !== "number" || typeof position.character !== "number") throw invalidParams("a position");
    return this.source.offsetAt(this.uri, position);
  }

  sourceOf(path: string): SourceText {
    const source = this.sources.get(path) ?? this.session.sourceOf(path);
    this.sources.set(path, source);
    return source;
  }

  locate(place: Place): Location {
    return this.sourceOf(place.path).locate(place);
  }

  locateAll(places: readonly Place[]): Steps<Location[]> {
    return flatMapInSteps(places, (place) => [this.locate(place)]);
  }

  /** Reads the files that these places are in, which `locate` would otherwise do without a pause. */
  *readFilesOf(places: readonly Place[]): Steps<void> {
    for (const path of new Set(places.map((place) => place.path))) {
      this.sourceOf(path);
      yield;
    }
  }

  textEdit(edit: Edit): TextEdit {
    return { range: this.locate(edit).range, newText: edit.text };
  }

  workspaceEdit(edits: readonly Edit[]): WorkspaceEdit {
    const changes: Record<string, TextEdit[]> = {};
    for (const edit of edits) {
      const { uri, range } = this.locate(edit);
      changes[uri] ??= [];
      changes[uri].push({ range, newText: edit.text });
    }
    if (!this.session.client.workspace?.workspaceEdit?.documentChanges) return { changes };
    const documentChanges = Object.entries(changes).map(([uri, edits]) => ({
      textDocument: { uri, version: this.session.documents.documentOf(uri)?.version ?? null },
      edits,
    }));
    return { documentChanges };
  }
}

function invalidParams(what: string): ResponseError {
  return new ResponseError(ErrorCodes.InvalidParams, `This request needs ${what}`);
}

export function throwIfCancelled(token: CancellationToken): void {
  if (token.isCancellationRequested)
    throw new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled");
}

export function uriOfRequest(params: { textDocument?: TextDocumentIdentifier } | undefined): string {
  const uri = params?.textDocument?.uri;
  if (typeof uri !== "string") throw invalidParams("a text document");
  return uri;
}

/** Answers with the disk's changes taken in. A failure is logged, and goes no further than this request. */
export function guarded<Result>(session: Session, token: CancellationToken, work: () => Result): Result {
  throwIfCancelled(token);
  try {
    session.takeDiskChanges();
    return work();
  } catch (failure) {
    if (!(failure instanceof ResponseError)) session.logFailure(failure);
    throw failure;
  }
}

export function documentHandler<Params extends { textDocument: TextDocumentIdentifier }, Result>(
  session: Session,
  answer: (view: RequestView, params: Params) => Result,
): (params: Params, token: CancellationToken) => Result {
  return (params, token) =>
    guarded(session, token, () => answer(new RequestView(session, uriOfRequest(params)), params));
}

/** Code, short notes and a docstring, in the first format that the client lists. */
export function markupOf(
  formats: readonly MarkupKind[] | undefined,
  { code, notes = [], docstring }: { code?: string; notes?: readonly string[]; docstring?: string },
): MarkupContent {
  const isMarkdown = formats?.[0] === "markdown";
  const parts = isMarkdown
    ? [
        code && fencedCode(code),
        ...notes.map((note) => `*${escapeMarkdown(note)}*`),
        code && docstring && "---",
        docstring && docstringAsMarkdown(docstring),
      ]
    : [code, ...notes, docstring];
  return { kind: isMarkdown ? "markdown" : "plaintext", value: parts.filter(Boolean).join("\n\n") };
}
