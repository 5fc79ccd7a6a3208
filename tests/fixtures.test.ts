import { describe, expect, test } from "vitest";
import { fixturePaths, readFixture } from "./support/fixture-file";
import { runFixture } from "./support/run-fixture";

for (const path of fixturePaths("fixtures/checker")) {
  describe(path, () => {
    for (const fixture of readFixture(path)) test(fixture.title, () => expect(runFixture(fixture)).toEqual([]));
  });
}
