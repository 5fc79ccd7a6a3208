import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionParams,
  CompletionTriggerKind,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { completionsAt } from "../../../shared/ide/completion/completion";
import type { Suggestion, SuggestionKind } from "../../../shared/ide/completion/suggestion";
import { describeSuggestion } from "../../../shared/ide/completion/suggestion";
import { documentHandler, guarded, markupOf, RequestView } from "../request";
import type { Session } from "../session";

const ITEM_KINDS: Readonly<Record<SuggestionKind, CompletionItemKind>> = {
  module: CompletionItemKind.Module,
  class: CompletionItemKind.Class,
  function: CompletionItemKind.Function,
  method: CompletionItemKind.Method,
  property: CompletionItemKind.Property,
  field: CompletionItemKind.Field,
  variable: CompletionItemKind.Variable,
  parameter: CompletionItemKind.Variable,
  constant: CompletionItemKind.Constant,
  enumMember: CompletionItemKind.EnumMember,
  typeParameter: CompletionItemKind.TypeParameter,
  keyword: CompletionItemKind.Keyword,
  value: CompletionItemKind.Value,
  word: CompletionItemKind.Text,
};

export function serveCompletion(session: Session, capabilities: ServerCapabilities): void {
  capabilities.completionProvider = { triggerCharacters: [".", '"', "'", "["], resolveProvider: true };
  const support = session.client.textDocument?.completion?.completionItem;
  /** Details are worked out only for the item that the user looks at, so the last list is kept. */
  let last: { uri: string; suggestions: readonly Suggestion[] } | undefined;

  const itemOf = (view: RequestView, suggestion: Suggestion, rank: number): CompletionItem => {
    const { label, kind, edit, importEdit, origin } = suggestion;
    const item: CompletionItem = { label, kind: ITEM_KINDS[kind], sortText: String(rank).padStart(4, "0") };
    if (edit) item.textEdit = view.textEdit(edit);
    if (suggestion.filterText) item.filterText = suggestion.filterText;
    if (edit?.text.includes("\n") && support?.insertTextModeSupport) item.insertTextMode = 1;
    if (importEdit && view.locate(importEdit).uri === view.source.partNamed(view.uri).document.uri)
      item.additionalTextEdits = [view.textEdit(importEdit)];
    if (origin && support?.labelDetailsSupport) item.labelDetails = { description: origin };
    else if (origin) item.detail = origin;
    return item;
  };

  session.connection.onCompletion(
    documentHandler(session, (view, { position, context }: CompletionParams) => {
      const trigger =
        context?.triggerKind === CompletionTriggerKind.TriggerCharacter ? context.triggerCharacter : undefined;
      const { suggestions, isIncomplete } = completionsAt(view.analysis, view.module, view.offsetAt(position), trigger);
      last = { uri: view.uri, suggestions };
      return { isIncomplete, items: suggestions.map((suggestion, rank) => itemOf(view, suggestion, rank)) };
    }),
  );
  session.connection.onCompletionResolve((item, token) =>
    guarded(session, token, () => {
      const suggestion = last?.suggestions[Number(item.sortText)];
      if (last === undefined || suggestion?.label !== item.label) return item;
      const details = describeSuggestion(new RequestView(session, last.uri).analysis, suggestion);
      if (details === undefined) return item;
      const documentation =
        details.docstring && markupOf(support?.documentationFormat, { docstring: details.docstring });
      return {
        ...item,
        detail: details.code,
        documentation: documentation && !support?.documentationFormat ? documentation.value : documentation,
      };
    }),
  );
}
