import { type ServerCapabilities, TextDocumentSyncKind } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Session } from "./session";
import { applyContentChanges } from "./source-text";

export function serveDocuments(session: Session, capabilities: ServerCapabilities): undefined {
  const { connection, documents } = session;
  capabilities.textDocumentSync = { openClose: true, change: TextDocumentSyncKind.Incremental, save: true };
  const show = (document: TextDocument): void =>
    session.setBuffer(documents.pathOf(document.uri), document.getText(), [{ document, start: 0 }]);

  connection.onDidOpenTextDocument(({ textDocument: { uri, languageId, version, text } }) => {
    if (typeof text !== "string") throw new Error(`${uri} was opened without its text`);
    show(TextDocument.create(uri, languageId, version, text));
  });
  connection.onDidChangeTextDocument(({ textDocument: { uri, version }, contentChanges }) => {
    const document = documents.documentOf(uri);
    if (document === undefined) return;
    applyContentChanges(document, contentChanges, version, documents.encoding);
    show(document);
  });
  connection.onDidSaveTextDocument(({ textDocument }) => session.noteDiskChanges([documents.pathOf(textDocument.uri)]));
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    if (documents.documentOf(uri)) session.closeBuffer(documents.pathOf(uri));
  });
}
