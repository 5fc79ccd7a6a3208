import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { quickFixesIn } from "../../../shared/ide/edits/quick-fixes";
import { isLibraryPath } from "../../../shared/ide/source/library-paths";
import { applyBaseline } from "../../../shared/project/baseline";
import { documentHandler } from "../request";
import type { Session } from "../session";

export function serveCodeActions(session: Session, capabilities: ServerCapabilities): void {
  // Without literals a client takes only commands, and a fix is an edit.
  if (session.client.textDocument?.codeAction?.codeActionLiteralSupport)
    capabilities.codeActionProvider = { codeActionKinds: [CodeActionKind.QuickFix] };
  session.connection.onCodeAction(
    documentHandler(session, (view, { range, context }: CodeActionParams): CodeAction[] => {
      if (context?.only && !context.only.includes(CodeActionKind.QuickFix)) return [];
      const { source, project, analysis, module } = view;
      if (isLibraryPath(project.live.project, source.path)) return [];
      const span = source.spanOf(view.uri, range);
      const diagnostics = applyBaseline(
        project.live.baseline,
        source.path,
        source.text,
        project.workspace.diagnostics(source.path),
      );
      return quickFixesIn(analysis, module, span, diagnostics).map(({ title, edits, isPreferred, diagnostic }) => {
        const line = diagnostic && source.positionAt(diagnostic.start).line;
        const fixed = context?.diagnostics?.filter(
          (item) => item.code === diagnostic?.code && item.range.start.line === line,
        );
        return {
          title,
          kind: CodeActionKind.QuickFix,
          isPreferred,
          diagnostics: fixed,
          edit: view.workspaceEdit(edits),
        };
      });
    }),
  );
}
