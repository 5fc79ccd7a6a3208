import type {
  FoldingRangeParams,
  SelectionRange,
  SelectionRangeParams,
  ServerCapabilities,
} from "vscode-languageserver/node";
import { foldsOf, selectionSpansAt } from "../../../shared/ide/display/folding";
import { holdsOffset } from "../../../shared/ide/source/place";
import { documentHandler } from "../request";
import type { Session } from "../session";

export function serveRanges(session: Session, capabilities: ServerCapabilities): void {
  capabilities.foldingRangeProvider = true;
  session.connection.onFoldingRanges(
    documentHandler(session, ({ module, source, uri }, _: FoldingRangeParams) => {
      const whole = source.spanOf(uri);
      return foldsOf(module)
        .filter((fold) => holdsOffset(whole, fold.start))
        .map((fold) => {
          const { start, end } = source.rangeOf(fold);
          return { startLine: start.line, endLine: end.line, kind: fold.kind };
        })
        .slice(0, session.client.textDocument?.foldingRange?.rangeLimit);
    }),
  );
  capabilities.selectionRangeProvider = true;
  session.connection.onSelectionRanges(
    documentHandler(session, (view, { positions }: SelectionRangeParams) =>
      positions.map((position) => {
        const whole = view.source.spanOf(view.uri);
        return selectionSpansAt(view.module, view.offsetAt(position))
          .filter(({ start, end }) => start >= whole.start && end <= whole.end)
          .reduce((parent: SelectionRange, span) => ({ range: view.source.rangeOf(span), parent }), {
            range: view.source.rangeOf(whole),
          });
      }),
    ),
  );
}
