import {
  DocumentHighlightKind,
  type DocumentHighlightParams,
  type ReferenceParams,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { highlightsAt, referencesAt } from "../../../shared/ide/navigation/references";
import { holdsOffset } from "../../../shared/ide/source/place";
import { documentHandler } from "../request";
import { searchHandler } from "../search";
import type { Session } from "../session";

export function serveReferences(session: Session, capabilities: ServerCapabilities): void {
  capabilities.referencesProvider = true;
  session.connection.onReferences(
    searchHandler(session, function* (view, { position, context }: ReferenceParams) {
      const references = yield* referencesAt(view.analysis, view.module, view.offsetAt(position));
      return yield* view.locateAll(
        references.filter(({ isDefinition }) => context?.includeDeclaration !== false || !isDefinition),
      );
    }),
  );
  capabilities.documentHighlightProvider = true;
  session.connection.onDocumentHighlight(
    documentHandler(session, (view, { position }: DocumentHighlightParams) => {
      const whole = view.source.spanOf(view.uri);
      return highlightsAt(view.analysis, view.module, view.offsetAt(position))
        .filter((reference) => holdsOffset(whole, reference.start))
        .map((reference) => ({
          range: view.source.rangeOf(reference),
          kind: reference.isWrite ? DocumentHighlightKind.Write : DocumentHighlightKind.Read,
        }));
    }),
  );
}
