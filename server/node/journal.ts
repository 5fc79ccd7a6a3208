// Notes all that this thread learns of the machine, so that a later run can tell that it would learn the same.
// Only the command keeps a journal: it does one check, so there is one journal for each thread.

import type { Stats } from "node:fs";
import type { Observation, Question } from "./observations";
import { kindOfStats, stampOf } from "./observations";

/** A file's times move in ticks, so a second write in the same tick leaves its stamp as it was. */
const FINE_TICK_MS = 100;
/** Where a disk keeps whole seconds. FAT keeps every other one. */
const COARSE_TICK_MS = 2000 + FINE_TICK_MS;

export class Journal {
  private readonly answers: Map<Question, Map<string, string | null>> = new Map();
  private isComplete = true;

  constructor(private readonly startedMs: number) {}

  note(question: Question, subject: string, answer: string | null = null): void {
    const answers = this.answers.get(question) ?? new Map<string, string | null>();
    this.answers.set(question, answers);
    // The machine changed during the run, which saw some of each state.
    if (answers.has(subject) && answers.get(subject) !== answer) this.giveUp();
    answers.set(subject, answer);
  }

  /** The stats must be from before the file is read. */
  noteFile(path: string, stats: Stats): void {
    const tick = stats.ctimeMs % 1000 === 0 || stats.mtimeMs % 2000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
    const isFresh = stats.ctimeMs > this.startedMs - tick || Math.abs(stats.mtimeMs - this.startedMs) < tick;
    if (isFresh) this.giveUp();
    this.note("kind", path, kindOfStats(stats));
    this.note("stamp", path, stampOf(stats));
  }

  /** Any failure but a file's absence may pass without a trace in its stamp. */
  noteFailedRead(path: string, failure: unknown): void {
    const { code } = failure as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") this.note("stamp", path);
    else this.giveUp();
  }

  /** Takes in the journal of another thread. */
  merge(observations: readonly Observation[] | undefined): void {
    if (observations === undefined) this.giveUp();
    for (const [question, subject, answer] of observations ?? []) this.note(question, subject, answer);
  }

  /** The run did something that no observation stands for. */
  giveUp(): void {
    this.isComplete = false;
  }

  /** Absent if they don't settle the run's result. */
  observations(): Observation[] | undefined {
    if (!this.isComplete) return undefined;
    return [...this.answers].flatMap(([question, answers]) =>
      [...answers].map(([subject, answer]): Observation => [question, subject, answer]),
    );
  }
}

/** A file's stamp vouches for its kind, which spares asking twice. */
export function withoutImplied(observations: readonly Observation[]): Observation[] {
  const stamped = new Set(
    observations.flatMap(([question, path, answer]) => (question === "stamp" && answer ? path : [])),
  );
  return observations.filter(([question, path]) => question !== "kind" || !stamped.has(path));
}

let current: Journal | undefined;

export function startJournal(): void {
  current = new Journal(Date.now());
}

export function dropJournal(): void {
  current = undefined;
}

export function journal(): Journal | undefined {
  return current;
}
