import type {
  CancellationToken,
  Location,
  ServerCapabilities,
  TextDocumentPositionParams,
} from "vscode-languageserver/node";
import type { Analysis } from "../../../shared/ide/analysis";
import {
  declarationsAt,
  definitionsAt,
  implementationsAt,
  typeDefinitionsAt,
} from "../../../shared/ide/navigation/definitions";
import type { Place } from "../../../shared/ide/source/place";
import type { Module } from "../../../shared/names/handles";
import { documentHandler } from "../request";
import { searchHandler } from "../search";
import type { Session } from "../session";

export function serveNavigation(session: Session, capabilities: ServerCapabilities): void {
  const { connection } = session;
  const goTo = (
    find: (analysis: Analysis, module: Module, offset: number) => Place[],
  ): ((params: TextDocumentPositionParams, token: CancellationToken) => Location[]) =>
    documentHandler(session, (view, { position }) =>
      find(view.analysis, view.module, view.offsetAt(position)).map((place) => view.locate(place)),
    );
  capabilities.definitionProvider = true;
  connection.onDefinition(goTo(definitionsAt));
  capabilities.declarationProvider = true;
  connection.onDeclaration(goTo(declarationsAt));
  capabilities.typeDefinitionProvider = true;
  connection.onTypeDefinition(goTo(typeDefinitionsAt));
  capabilities.implementationProvider = true;
  connection.onImplementation(
    searchHandler(session, function* (view, { position }: TextDocumentPositionParams) {
      return yield* view.locateAll(yield* implementationsAt(view.analysis, view.module, view.offsetAt(position)));
    }),
  );
}
