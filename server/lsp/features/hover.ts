import type { HoverParams, ServerCapabilities } from "vscode-languageserver/node";
import { hoverAt } from "../../../shared/ide/hover";
import { documentHandler, markupOf } from "../request";
import type { Session } from "../session";

export function serveHover(session: Session, capabilities: ServerCapabilities): void {
  capabilities.hoverProvider = true;
  const formats = session.client.textDocument?.hover?.contentFormat;
  session.connection.onHover(
    documentHandler(session, (view, { position }: HoverParams) => {
      const hover = hoverAt(view.analysis, view.module, view.offsetAt(position));
      return hover ? { range: view.source.rangeOf(hover.span), contents: markupOf(formats, hover) } : null;
    }),
  );
}
