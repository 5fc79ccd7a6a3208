import { Urgency } from "./scheduler";
import type { Session } from "./session";

/** Reads the workspace's words in idle time, so that the first completion need not. */
export function serveIndexing({ scheduler, projects }: Session): undefined {
  scheduler.add(Urgency.Index, () => projects.all().some(({ index }) => index.advance()));
}
