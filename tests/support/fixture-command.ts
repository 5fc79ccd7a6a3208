// `npm run fixtures -- [files or folders] [-t words]`: runs fixtures without vitest, and prints only what fails.

import { parseArgs } from "node:util";
import { fixturePaths, readFixture } from "./fixture-file";
import { runFixture } from "./run-fixture";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { title: { type: "string", short: "t" } },
});
const paths = (positionals.length > 0 ? positionals : ["fixtures/checker"]).flatMap(fixturePaths);
const cases = paths.flatMap((path) => readFixture(path)).filter(({ title }) => title.includes(values.title ?? ""));
let passed = 0;
for (const fixture of cases) {
  let faults: string[];
  try {
    faults = runFixture(fixture);
  } catch (failure) {
    faults = [`${fixture.path}:${fixture.line}: ${failure instanceof Error ? failure.stack : failure}`];
  }
  if (faults.length === 0) passed++;
  else console.log([fixture.title, ...faults].join("\n  "));
}
console.log(`${passed} of ${cases.length} cases pass`);
process.exitCode = passed === cases.length && passed > 0 ? 0 : 1;
