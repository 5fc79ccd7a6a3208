import { expect, test } from "vitest";
import { openWorkspace } from "../support/live-workspace";

/** The first overload hides all the others. */
function codesFor(count: number, release: string): Record<string, number> {
  const types = ["int", ...Array.from({ length: count - 1 }, (_, index) => `Literal[${index}]`)];
  const overloads = types.map((type) => `@overload\ndef pick(key: ${type}) -> int: ...\n`);
  const text = `from typing import Literal, overload\n${overloads.join("")}`;
  const { workspace } = openWorkspace({ "main.pyi": text }, [`--mypy-version=${release}`]);
  const counts: Record<string, number> = {};
  for (const { code = "" } of workspace.diagnostics("/project/main.pyi")) counts[code] = (counts[code] ?? 0) + 1;
  return counts;
}

test("from mypy 2.5, overloads that are far apart are not compared, and an error says so", () => {
  expect(codesFor(60, "2.4")).toEqual({ "overload-cannot-match": 59 });
  expect(codesFor(49, "2.5")).toEqual({ "overload-cannot-match": 48 });
  expect(codesFor(60, "2.5")).toEqual({ "overload-cannot-match": 50, "performance-limit": 1 });
});
