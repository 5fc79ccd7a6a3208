// A notebook is checked as one module: its Python cells, in order.

import {
  type NotebookCell,
  NotebookCellKind,
  type ServerCapabilities,
  type TextDocumentItem,
} from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Session } from "./session";
import type { SourcePart } from "./source-text";
import { applyContentChanges } from "./source-text";

/** Cells await at the top level, and use a name again for something else. */
const NOTEBOOK_SETTINGS = '# mypy: allow-redefinition, disable-error-code="top-level-await,no-redef"\n';

interface Notebook {
  readonly path: string;
  readonly cells: NotebookCell[];
  readonly texts: Map<string, TextDocument>;
}

/** Hides IPython's own syntax, and keeps every offset as it is. */
function withoutMagics(cell: string): string {
  if (/^\s*%%(?!time|capture|prun)/.test(cell)) return cell.replace(/[^\r\n]/g, "#");
  return cell
    .replace(/^([ \t]*)(?:%%?[a-zA-Z]|![^=\s]|\?\??\w).*|^([ \t]*)[\w.]+\?\??$/gm, (line, a, b) =>
      `${a ?? b}0`.padEnd(line.length, "#"),
    )
    .replace(/^([ \t]*\w+ *= *)[%!]\w.*/gm, (line, start) =>
      (line.length < start.length + 8 ? `${start}0` : `${start}eval("")`).padEnd(line.length, "#"),
    );
}

export function serveNotebooks(session: Session, capabilities: ServerCapabilities): undefined {
  const { synchronization } = session.connection.notebooks;
  const notebooks = new Map<string, Notebook>();
  capabilities.notebookDocumentSync = { notebookSelector: [{ notebook: "*", cells: [{ language: "python" }] }] };

  const addTexts = ({ texts }: Notebook, items: readonly TextDocumentItem[] = []): void => {
    for (const { uri, languageId, version, text } of items)
      texts.set(uri, TextDocument.create(uri, languageId, version, text));
  };
  const show = ({ path, cells, texts }: Notebook): void => {
    const parts: SourcePart[] = [];
    let text = "";
    for (const cell of cells) {
      const document = texts.get(cell.document);
      if (cell.kind !== NotebookCellKind.Code || document?.languageId !== "python") continue;
      parts.push({ document, start: text.length });
      text += `${withoutMagics(document.getText())}\n`;
    }
    if (parts.length === 0) session.closeBuffer(path);
    else session.setBuffer(path, text + NOTEBOOK_SETTINGS, parts);
  };

  synchronization.onDidOpenNotebookDocument(({ notebookDocument: { uri, cells }, cellTextDocuments }) => {
    const notebook = {
      path: `${session.documents.pathOf(uri).replace(/\.ipynb$/, "")}-notebook.py`,
      cells,
      texts: new Map(),
    };
    notebooks.set(uri, notebook);
    addTexts(notebook, cellTextDocuments);
    show(notebook);
  });
  synchronization.onDidChangeNotebookDocument(({ notebookDocument, change }) => {
    const notebook = notebooks.get(notebookDocument.uri);
    if (notebook === undefined) return;
    const { structure, data = [], textContent = [] } = change.cells ?? {};
    if (structure !== undefined) {
      notebook.cells.splice(structure.array.start, structure.array.deleteCount, ...(structure.array.cells ?? []));
      for (const { uri } of structure.didClose ?? []) notebook.texts.delete(uri);
      addTexts(notebook, structure.didOpen);
    }
    for (const cell of data) {
      const index = notebook.cells.findIndex(({ document }) => document === cell.document);
      if (index >= 0) notebook.cells[index] = cell;
    }
    for (const {
      document: { uri, version },
      changes,
    } of textContent) {
      const document = notebook.texts.get(uri);
      if (document !== undefined) applyContentChanges(document, changes, version, session.documents.encoding);
    }
    show(notebook);
  });
  synchronization.onDidCloseNotebookDocument(({ notebookDocument: { uri } }) => {
    const notebook = notebooks.get(uri);
    notebooks.delete(uri);
    if (notebook !== undefined) session.closeBuffer(notebook.path);
  });
}
