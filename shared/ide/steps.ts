// Work that may cover the whole workspace is a generator, which pauses after each small step. It pauses only between
// queries, so other work may run there, and it may be dropped at any pause. It must be dropped once a text changes.

export type Steps<Result> = Generator<void, Result, void>;

/** As `flatMap`, with a pause after each item. */
export function* flatMapInSteps<Item, Found>(
  items: Iterable<Item>,
  find: (item: Item) => readonly Found[],
): Steps<Found[]> {
  const all: Found[] = [];
  for (const item of items) {
    for (const found of find(item)) all.push(found);
    yield;
  }
  return all;
}

export function withoutPausing<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
