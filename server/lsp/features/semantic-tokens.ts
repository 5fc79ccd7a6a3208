import {
  type Range,
  type SemanticTokens,
  SemanticTokensBuilder,
  type SemanticTokensParams,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { classifyNames } from "../../../shared/ide/display/name-classes";
import type { NameKind } from "../../../shared/ide/referents";
import { documentHandler } from "../request";
import { ignoreOutcome, type Session } from "../session";

const TOKEN_TYPES = [
  "namespace",
  "class",
  "function",
  "method",
  "property",
  "variable",
  "parameter",
  "enumMember",
  "typeParameter",
];
const TOKEN_MODIFIERS = ["declaration", "readonly", "defaultLibrary"];
const OTHER_NAMES: Partial<Record<NameKind, string>> = { module: "namespace", field: "property", constant: "variable" };

export function serveSemanticTokens(session: Session, capabilities: ServerCapabilities): void {
  const { semanticTokens } = session.connection.languages;
  capabilities.semanticTokensProvider = {
    legend: { tokenTypes: TOKEN_TYPES, tokenModifiers: TOKEN_MODIFIERS },
    full: true,
    range: true,
  };
  const answer = documentHandler(
    session,
    ({ module, source, uri }, { range }: SemanticTokensParams & { range?: Range }): SemanticTokens => {
      const builder = new SemanticTokensBuilder();
      for (const token of classifyNames(module, source.spanOf(uri, range))) {
        const { start, end } = source.rangeOf(token);
        const modifiers =
          Number(token.isDefinition) | (Number(token.kind === "constant") << 1) | (Number(token.isStandard) << 2);
        builder.push(
          start.line,
          start.character,
          end.character - start.character,
          TOKEN_TYPES.indexOf(OTHER_NAMES[token.kind] ?? token.kind),
          modifiers,
        );
      }
      return { data: builder.build().data };
    },
  );
  semanticTokens.on(answer);
  semanticTokens.onRange(answer);
  session.listeners.push({
    restarted() {
      if (session.client.workspace?.semanticTokens?.refreshSupport) ignoreOutcome(semanticTokens.refresh());
    },
  });
}
