import type { ServerCapabilities, SignatureHelpParams, SignatureInformation } from "vscode-languageserver/node";
import { signatureHelpAt } from "../../../shared/ide/signature-help";
import { documentHandler, markupOf } from "../request";
import type { Session } from "../session";

export function serveSignatureHelp(session: Session, capabilities: ServerCapabilities): void {
  capabilities.signatureHelpProvider = { triggerCharacters: ["(", ","], retriggerCharacters: [")", "="] };
  const support = session.client.textDocument?.signatureHelp?.signatureInformation;
  const documentationOf = (docstring: string | undefined): SignatureInformation["documentation"] =>
    docstring && support?.documentationFormat ? markupOf(support.documentationFormat, { docstring }) : docstring;
  session.connection.onSignatureHelp(
    documentHandler(session, (view, { position }: SignatureHelpParams) => {
      const help = signatureHelpAt(view.analysis, view.module, view.offsetAt(position));
      if (help === undefined) return null;
      const signatures = help.signatures.map(
        ({ label, parameters, activeParameter, docstring }): SignatureInformation => ({
          label,
          documentation: documentationOf(docstring),
          parameters: parameters.map(({ start, end, description }) => ({
            label: support?.parameterInformation?.labelOffsetSupport ? [start, end] : label.slice(start, end),
            documentation: documentationOf(description),
          })),
          activeParameter,
        }),
      );
      return {
        signatures,
        activeSignature: help.active,
        activeParameter: help.signatures[help.active].activeParameter,
      };
    }),
  );
}
