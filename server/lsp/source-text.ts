// A file as the core sees it, one text with offsets, and as the client does: documents with lines and columns.
// A notebook is one text made of several documents.

import type { Location, Position, Range, TextDocumentContentChangeEvent } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../../shared/text/span";

export type PositionEncoding = "utf-16" | "utf-8" | "utf-32";

export interface SourcePart {
  readonly document: TextDocument;
  /** Where it starts in the whole text. */
  readonly start: number;
}

export class SourceText {
  constructor(
    readonly path: string,
    readonly text: string,
    readonly parts: readonly SourcePart[],
    private readonly encoding: PositionEncoding,
  ) {}

  partNamed(uri: string): SourcePart {
    return this.parts.find((part) => part.document.uri === uri) ?? this.parts[0];
  }

  partAt(offset: number): SourcePart {
    return this.parts.findLast((part) => part.start <= offset) ?? this.parts[0];
  }

  spanOf(uri: string, range?: Range): Span {
    if (range) return { start: this.offsetAt(uri, range.start), end: this.offsetAt(uri, range.end) };
    const { document, start } = this.partNamed(uri);
    return { start, end: start + document.getText().length };
  }

  offsetAt(uri: string, position: Position): number {
    const { document, start } = this.partNamed(uri);
    return start + document.offsetAt(inUtf16(document, position, this.encoding));
  }

  positionAt(offset: number, { document, start }: SourcePart = this.partAt(offset)): Position {
    const position = document.positionAt(offset - start);
    if (this.encoding === "utf-16") return position;
    const before = document.getText({ start: { line: position.line, character: 0 }, end: position });
    return { line: position.line, character: widthOf(before, this.encoding) };
  }

  rangeOf({ start, end }: Span): Range {
    const part = this.partAt(start);
    return { start: this.positionAt(start, part), end: this.positionAt(end, part) };
  }

  locate(span: Span): Location {
    return { uri: this.partAt(span.start).document.uri, range: this.rangeOf(span) };
  }
}

function widthOf(text: string, encoding: PositionEncoding): number {
  return encoding === "utf-8" ? Buffer.byteLength(text) : [...text].length;
}

function inUtf16(document: TextDocument, position: Position, encoding: PositionEncoding): Position {
  if (encoding === "utf-16") return position;
  const { line } = position;
  let [character, left] = [0, position.character];
  for (const point of document.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } })) {
    left -= widthOf(point, encoding);
    if (left < 0) break;
    character += point.length;
  }
  return { line, character };
}

export function applyContentChanges(
  document: TextDocument,
  changes: readonly TextDocumentContentChangeEvent[],
  version: number,
  encoding: PositionEncoding,
): void {
  for (const change of changes) {
    const range =
      "range" in change && change.range
        ? { start: inUtf16(document, change.range.start, encoding), end: inUtf16(document, change.range.end, encoding) }
        : undefined;
    TextDocument.update(document, [range ? { range, text: change.text } : { text: change.text }], version);
  }
}
