import {
  LSPErrorCodes,
  type PrepareRenameParams,
  type RenameParams,
  ResponseError,
  type ServerCapabilities,
} from "vscode-languageserver/node";
import { importEditsForMoves } from "../../../shared/ide/edits/move-files";
import type { RenameRefusal } from "../../../shared/ide/edits/rename";
import { renameAt, renameRangeAt } from "../../../shared/ide/edits/rename";
import { documentHandler, RequestView } from "../request";
import { answerInSteps, searchHandler } from "../search";
import type { Session } from "../session";

function unlessRefused<Result extends object>(result: Result | RenameRefusal): Result {
  if ("refusal" in result) throw new ResponseError(LSPErrorCodes.RequestFailed, result.refusal);
  return result;
}

export function serveRename(session: Session, capabilities: ServerCapabilities): void {
  const { connection, client, documents } = session;
  capabilities.renameProvider = client.textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true;
  connection.onPrepareRename(
    documentHandler(session, (view, { position }: PrepareRenameParams) =>
      view.source.rangeOf(unlessRefused(renameRangeAt(view.analysis, view.module, view.offsetAt(position)))),
    ),
  );
  connection.onRenameRequest(
    searchHandler(session, function* (view, { position, newName }: RenameParams) {
      const edits = unlessRefused(
        yield* renameAt(view.analysis, view.module, view.offsetAt(position), String(newName)),
      );
      yield* view.readFilesOf(edits);
      return view.workspaceEdit(edits);
    }),
  );

  const filters = [
    { scheme: "file", pattern: { glob: "**/*.{py,pyi}", matches: "file" as const } },
    { scheme: "file", pattern: { glob: "**", matches: "folder" as const } },
  ];
  capabilities.workspace = { ...capabilities.workspace, fileOperations: { willRename: { filters } } };
  connection.workspace.onWillRenameFiles(({ files }, token) =>
    answerInSteps(session, token, function* () {
      if (files.length === 0) return null;
      const view = new RequestView(session, files[0].oldUri);
      const moves = files.map(({ oldUri, newUri }) => ({
        from: documents.pathOf(oldUri),
        to: documents.pathOf(newUri),
      }));
      const edits = yield* importEditsForMoves(view.analysis, moves);
      yield* view.readFilesOf(edits);
      return edits.length === 0 ? null : view.workspaceEdit(edits);
    }),
  );
}
