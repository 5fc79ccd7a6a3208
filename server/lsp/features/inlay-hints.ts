import { InlayHintKind, type InlayHintParams, type ServerCapabilities } from "vscode-languageserver/node";
import { inlayHintsIn } from "../../../shared/ide/display/inlay-hints";
import { documentHandler } from "../request";
import { ignoreOutcome, type Session } from "../session";

export function serveInlayHints(session: Session, capabilities: ServerCapabilities): void {
  const { inlayHint } = session.connection.languages;
  capabilities.inlayHintProvider = true;
  inlayHint.on(
    documentHandler(session, ({ analysis, module, source, uri }, { range }: InlayHintParams) => {
      const settings = session.settingsFor(session.documents.folderOf(source.path));
      const wanted = {
        variable: settings.variableTypeHints,
        return: settings.returnTypeHints,
        parameter: settings.parameterNameHints,
      };
      return inlayHintsIn(analysis, module, source.spanOf(uri, range), wanted).map(({ offset, kind, label }) => ({
        position: source.positionAt(offset),
        label,
        kind: kind === "parameter" ? InlayHintKind.Parameter : InlayHintKind.Type,
        paddingLeft: kind === "return",
      }));
    }),
  );
  session.listeners.push({
    restarted() {
      if (session.client.workspace?.inlayHint?.refreshSupport) ignoreOutcome(inlayHint.refresh());
    },
  });
}
