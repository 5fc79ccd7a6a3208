import { expect, test } from "vitest";
import { readFixture } from "../support/fixture-file";
import { runFixture } from "../support/run-fixture";

const fixture = (prose: string, code: string) =>
  readFixture("f.md", `# Case\n${prose}\n\`\`\`py\n${code}\n\`\`\`\n`)[0];

test("flags reach the headings below theirs, and blocks of one name are joined", () => {
  const markdown =
    "# A\nFlags: `--x`\n## B\nFlags: `--y 1`\n```py\n# no heading\n```\n```py\nb\n```\n## C\n```pyi c.pyi\n```\n";
  const cases = readFixture("f.md", markdown).map(({ title, flags, files }) => [
    title,
    flags,
    [...files].map(([name, lines]) => [name, lines.length]),
  ]);
  expect(cases).toEqual([
    ["B", ["--x", "--y", "1"], [["main.py", 2]]],
    ["C", ["--x"], [["c.pyi", 0]]],
  ]);
});

test("a case fails on what is missing and on what is unexpected", () => {
  expect(runFixture(fixture("", "lost  # error: [name-defined]"))).toEqual([]);
  expect(runFixture(fixture("", "lost  # error: [index]"))).toEqual([
    "f.md:4: missing error: [index]",
    expect.stringContaining("f.md:4: unexpected error: [name-defined]"),
  ]);
});

test("a case known to be wrong fails once it is right", () => {
  expect(runFixture(fixture("Known wrong: yes", "lost"))).toEqual([]);
  expect(runFixture(fixture("Known wrong: yes", "pass"))).toHaveLength(1);
});
