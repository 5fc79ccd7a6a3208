import type { CancellationToken, Location, ServerCapabilities, TextDocumentPositionParams } from "vscode-languageserver/node";

export function serveNavigation(session: Session, capabilities: ServerCapabilities): void {
  const { connection } = session;
  const goTo = (find: (analysis: Analysis, module: Module, offset: number) => Place[]): ((params: TextDocumentPositionParams, token: CancellationToken) => Location[]) =>
    documentHandler(session, (view, { position }) => find(view.analysis, view.module, view.offsetAt(position)).map((place) => view.locate(place)));
  capabilities.definitionProvider = true;
  connection.onDefinition(goTo(definitionsAt));
  capabilities.declarationProvider = true;
  connection.onDeclaration(goTo(declarationsAt));
  capabilities.typeDefinitionProvider = true;
  connection.onTypeDefinition(goTo(typeDefinitionsAt));
  capabilities.implementationProvider = true;
  connection.onImplementation(goTo(implementationsAt));
}
