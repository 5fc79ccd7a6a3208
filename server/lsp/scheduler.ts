// Runs background work in slices, and looks at the client's messages between them. There is no debounce: work starts
// as soon as no message is waiting.

/** Does one small step, such as checking one target. False if there was nothing to do. */
export type Worker = () => boolean;

export enum Urgency {
  /** A request that takes several slices. */
  Request,
  OpenFiles,
  /** A request that covers the workspace, and may take seconds. */
  Search,
  Index,
  Workspace,
}

/** Long enough that going round the event loop costs little, and too short for a typist to notice. */
const SLICE_MS = 1;

export class Scheduler {
  private workers: { readonly urgency: Urgency; readonly step: Worker }[] = [];
  private isAwake = false;

  constructor(
    private readonly hasWaitingMessages: () => boolean,
    private readonly beforeSlice: () => void,
    private readonly onFailure: (failure: unknown) => void,
  ) {}

  add(urgency: Urgency, step: Worker): void {
    this.workers = [...this.workers, { urgency, step }].sort((a, b) => a.urgency - b.urgency);
  }

  /** Steps until there is nothing left to do. The first slice runs at once, and is all that most requests need. */
  finish(step: Worker, urgency: Urgency = Urgency.Request): Promise<void> | undefined {
    if (!runSlice(step)) return undefined;
    return new Promise((resolve, reject) => {
      const worker = (): boolean => {
        try {
          if (step()) return true;
          resolve();
        } catch (failure) {
          reject(failure);
        }
        this.workers = this.workers.filter((other) => other.step !== worker);
        return true;
      };
      this.add(urgency, worker);
      this.wake();
    });
  }

  wake(): void {
    if (this.isAwake) return;
    this.isAwake = true;
    setImmediate(() => {
      this.isAwake = false;
      if (this.hasWaitingMessages() || this.work()) this.wake();
    });
  }

  stop(): void {
    this.workers = this.workers.filter(({ urgency }) => urgency === Urgency.Request || urgency === Urgency.Search);
  }

  private work(): boolean {
    try {
      this.beforeSlice();
      return runSlice(() => this.workers.some(({ step }) => step()));
    } catch (failure) {
      // Workers drop an item that fails, so going on makes progress.
      this.onFailure(failure);
      return true;
    }
  }
}

/** Whether work may be left. */
function runSlice(step: Worker): boolean {
  const deadline = performance.now() + SLICE_MS;
  while (step()) if (performance.now() >= deadline) return true;
  return false;
}
