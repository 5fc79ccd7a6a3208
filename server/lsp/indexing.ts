import { linkNewCells } from "../../shared/engine/edges";
import { Urgency } from "./scheduler";
import type { Session } from "./session";

const CELLS_PER_STEP = 100;

/** Does in idle time what the next edit and the first completion would otherwise wait for. */
export function serveIndexing({ scheduler, projects }: Session): undefined {
  scheduler.add(Urgency.Index, () => linkNewCells(CELLS_PER_STEP));
  scheduler.add(Urgency.Index, () => projects.all().some(({ index }) => index.advance()));
}
