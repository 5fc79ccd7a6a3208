import { expect, it } from "vitest";
import { automaticThreads } from "../../server/cli/jobs/effort";

it.each([
  [1, 16, 1],
  [5, 1, 1],
  [5, 2, 1],
  [5, 4, 2],
  [5, 3, 2],
  [16, 2, 1],
  [24, 2, 2],
  [16, 16, 4],
  [1000, 1, 1],
  [1000, 64, 8],
])("checks %i MB on %i cores with %i threads", (megabytes, cores, threads) => {
  expect(automaticThreads(megabytes * 1e6, cores)).toBe(threads);
});
