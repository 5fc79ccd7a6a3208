// Answers a request that may cover the whole workspace in slices, so that it can be cancelled and holds up no other.

import {
  type CancellationToken,
  LSPErrorCodes,
  ResponseError,
  type TextDocumentIdentifier,
} from "vscode-languageserver/node";
import type { Steps } from "../../shared/ide/steps";
import { guarded, RequestView, uriOfRequest } from "./request";
import { Urgency } from "./scheduler";
import type { Session, SessionListener } from "./session";

/** While files keep changing, a search would never end. */
const MAX_SEARCH_RESTARTS = 20;

function contentModified(): ResponseError {
  return new ResponseError(LSPErrorCodes.ContentModified, "The code changed during the search");
}

/** A change to any file starts the search again, so its answer is always of one state: the latest. */
export async function answerInSteps<Result>(
  session: Session,
  token: CancellationToken,
  search: () => Steps<Result>,
): Promise<Result> {
  let steps = guarded(session, token, search);
  let answer: Result | undefined;
  let isOutdated = false;
  let restarts = 0;
  const outdate = (): void => {
    isOutdated = true;
  };
  const advance = (): boolean => {
    if (isOutdated) {
      if (++restarts > MAX_SEARCH_RESTARTS) throw contentModified();
      isOutdated = false;
      steps = search();
    }
    const step = steps.next();
    if (step.done) answer = step.value;
    return !step.done;
  };
  const listener: SessionListener = { bufferChanged: outdate, diskChanged: outdate, restarted: outdate };
  session.listeners.push(listener);
  try {
    await session.scheduler.finish(() => guarded(session, token, advance), Urgency.Search);
    return answer as Result;
  } finally {
    session.listeners.splice(session.listeners.indexOf(listener), 1);
  }
}

/** For a search that starts at a position. That means nothing once its own document has changed. */
export function searchFromDocument<Result>(
  session: Session,
  token: CancellationToken,
  uri: string,
  search: (view: RequestView) => Steps<Result>,
): Promise<Result> {
  let text: string | undefined;
  return answerInSteps(session, token, () => {
    const view = new RequestView(session, uri);
    text ??= view.source.text;
    if (view.source.text !== text) throw contentModified();
    return search(view);
  });
}

export function searchHandler<Params extends { textDocument: TextDocumentIdentifier }, Result>(
  session: Session,
  search: (view: RequestView, params: Params) => Steps<Result>,
): (params: Params, token: CancellationToken) => Promise<Result> {
  return (params, token) => searchFromDocument(session, token, uriOfRequest(params), (view) => search(view, params));
}
