import {
  type DocumentSymbol,
  type DocumentSymbolParams,
  type ServerCapabilities,
  type SymbolInformation,
  SymbolKind,
} from "vscode-languageserver/node";
import type { OutlineEntry } from "../../../shared/ide/navigation/outline";
import { outlineEntries, workspaceSymbols } from "../../../shared/ide/navigation/outline";
import type { NameKind } from "../../../shared/ide/referents";
import { holdsOffset } from "../../../shared/ide/source/place";
import { documentHandler } from "../request";
import { answerInSteps } from "../search";
import type { Session } from "../session";
import type { SourceText } from "../source-text";

export const SYMBOL_KINDS: Readonly<Record<NameKind, SymbolKind>> = {
  module: SymbolKind.Module,
  class: SymbolKind.Class,
  function: SymbolKind.Function,
  method: SymbolKind.Method,
  property: SymbolKind.Property,
  field: SymbolKind.Field,
  variable: SymbolKind.Variable,
  parameter: SymbolKind.Variable,
  constant: SymbolKind.Constant,
  enumMember: SymbolKind.Constant,
  typeParameter: SymbolKind.Variable,
};

export function serveSymbols(session: Session, capabilities: ServerCapabilities): void {
  capabilities.documentSymbolProvider = true;
  const nests = session.client.textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport === true;
  session.connection.onDocumentSymbol(
    documentHandler(session, ({ source, module, uri }, _: DocumentSymbolParams) => {
      const whole = source.spanOf(uri);
      const entries = outlineEntries(module).filter(({ nameSpan }) => holdsOffset(whole, nameSpan.start));
      const nested = ({ name, kind, span, nameSpan, children }: OutlineEntry): DocumentSymbol => ({
        name,
        kind: SYMBOL_KINDS[kind],
        range: source.rangeOf(span),
        selectionRange: source.rangeOf(nameSpan),
        children: children.map(nested),
      });
      const flat = ({ name, kind, span, children }: OutlineEntry, containerName?: string): SymbolInformation[] => [
        { name, kind: SYMBOL_KINDS[kind], location: source.locate(span), containerName },
        ...children.flatMap((child) => flat(child, name)),
      ];
      return nests ? entries.map(nested) : entries.flatMap((entry) => flat(entry));
    }),
  );

  capabilities.workspaceSymbolProvider = true;
  session.connection.onWorkspaceSymbol(({ query }, token) =>
    answerInSteps(session, token, function* () {
      session.projects.rootProjects();
      const found = new Map<string, SymbolInformation>();
      const sources = new Map<string, SourceText>();
      for (const { index } of session.projects.all()) {
        const symbols = yield* workspaceSymbols(index, String(query ?? ""));
        for (const { name, kind, place, container } of symbols) {
          const source = sources.get(place.path) ?? session.sourceOf(place.path);
          sources.set(place.path, source);
          found.set(`${place.start} ${place.path}`, {
            name,
            kind: SYMBOL_KINDS[kind],
            location: source.locate(place),
            containerName: container,
          });
          yield;
        }
      }
      return [...found.values()];
    }),
  );
}
