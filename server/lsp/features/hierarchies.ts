// An item is found again by the position of its name, so the server remembers nothing between requests.

import type {
  CallHierarchyItem,
  CancellationToken,
  ServerCapabilities,
  TextDocumentPositionParams,
} from "vscode-languageserver/node";
import type { Analysis } from "../../../shared/ide/analysis";
import type { HierarchyEntry } from "../../../shared/ide/navigation/hierarchy";
import {
  hierarchyEntriesAt,
  incomingCallsAt,
  outgoingCallsAt,
  subtypesAt,
  supertypesAt,
} from "../../../shared/ide/navigation/hierarchy";
import type { Steps } from "../../../shared/ide/steps";
import { flatMapInSteps } from "../../../shared/ide/steps";
import type { Module } from "../../../shared/names/handles";
import { documentHandler, type RequestView, uriOfRequest } from "../request";
import { searchFromDocument } from "../search";
import type { Session } from "../session";
import { SYMBOL_KINDS } from "./symbols";

function itemOf(view: RequestView, { name, kind, container, place, span }: HierarchyEntry): CallHierarchyItem {
  const source = view.sourceOf(place.path);
  const { uri, range } = source.locate(place);
  return { name, kind: SYMBOL_KINDS[kind], detail: container, uri, range: source.rangeOf(span), selectionRange: range };
}

export function serveHierarchies(session: Session, capabilities: ServerCapabilities): void {
  const { callHierarchy, typeHierarchy } = session.connection.languages;
  const prepare = (
    only?: "class",
  ): ((params: TextDocumentPositionParams, token: CancellationToken) => CallHierarchyItem[] | null) =>
    documentHandler(session, (view, { position }) => {
      const entries = hierarchyEntriesAt(view.analysis, view.module, view.offsetAt(position)).filter(
        ({ kind }) => only === undefined || kind === only,
      );
      return entries.length === 0 ? null : entries.map((entry) => itemOf(view, entry));
    });
  const follow =
    <Found, Result>(
      find: (analysis: Analysis, module: Module, offset: number) => Steps<Found[]>,
      convert: (view: RequestView, found: Found) => Result,
    ) =>
    ({ item }: { item: CallHierarchyItem }, token: CancellationToken): Promise<Result[]> =>
      searchFromDocument(session, token, uriOfRequest({ textDocument: item }), function* (view) {
        const all = yield* find(view.analysis, view.module, view.offsetAt(item.selectionRange?.start));
        return yield* flatMapInSteps(all, (found) => [convert(view, found)]);
      });

  capabilities.callHierarchyProvider = true;
  callHierarchy.onPrepare(prepare());
  callHierarchy.onIncomingCalls(
    follow(incomingCallsAt, (view, { entry, sites }) => ({
      from: itemOf(view, entry),
      fromRanges: sites.map((site) => view.locate(site).range),
    })),
  );
  callHierarchy.onOutgoingCalls(
    follow(outgoingCallsAt, (view, { entry, sites }) => ({
      to: itemOf(view, entry),
      fromRanges: sites.map((site) => view.locate(site).range),
    })),
  );

  capabilities.typeHierarchyProvider = true;
  typeHierarchy.onPrepare(prepare("class"));
  typeHierarchy.onSupertypes(follow(supertypesAt, itemOf));
  typeHierarchy.onSubtypes(follow(subtypesAt, itemOf));
}
